//! Fields that a constructor sets, of objects and of enum cases.

use super::references::fits;
use super::value::RECEIVER;
use super::{Evaluator, Frame, Value};
use crate::native::readers::outline::{CONSTRUCTOR, Decl, DeclKind};
use crate::native::readers::source::Call;

impl<'a> Evaluator<'a> {
    /// What a field is given by the constructors, from an heir's call of `super` on.
    pub(super) fn constructed(&self, field: &'a Decl<'a>, this: &'a Decl<'a>) -> Option<Value<'a>> {
        let package = self.package;
        let constructors =
            |class| package.children(class).filter(|child| child.name == CONSTRUCTOR);
        let (mut class, mut frame) = (this, Frame::new(this, None));
        let mut constructor = constructors(class).next();
        for _ in 0..8 {
            let body = package.paid(constructor.and_then(|found| found.body).unwrap_or_default());
            if field.parent == Some(class.id) {
                let assigned = body.statements(class.language()).find_map(|mut statement| {
                    statement.eat_all(&["this", "."]);
                    statement.eat_all(&[field.name, "="]).then_some(statement)
                });
                let passed = frame.local(field.name).filter(|_| field.has(CONSTRUCTOR)).cloned();
                return passed.or_else(|| Some(self.value(assigned?, &mut frame)));
            }
            let (base, next) = class.supers.iter().find_map(|base| {
                let found = package.find_base(base, class).filter(|found| !found.has("interface"));
                Some((base, found?))
            })?;
            let arguments =
                body.find_group(b'(').filter(|_| body.starts("super")).unwrap_or(base.arguments);
            let count = package.paid(arguments).split(",").count();
            constructor = constructors(next).find(|found| found.params.len() >= count);
            let locals = constructor.map(|found| self.bind(found, arguments, &mut frame));
            (class, frame) =
                (next, Frame { locals: locals.unwrap_or_default(), ..Frame::new(next, None) });
        }
        None
    }

    pub(super) fn case_member(
        &self,
        case: &'a Decl<'a>,
        call: &Call<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        let Some(class) = self.package.parent(case) else { return Value::Unknown };
        let members = self.package.find_members(class, call.name);
        let Some(member) = members.into_iter().find(|member| fits(self.package, member, call))
        else {
            return match call.name {
                "rawValue" if !case.value.is_empty() => {
                    self.value(case.value, &mut Frame::new(case, None))
                }
                "rawValue" | "name" | "toString" => Value::Text(case.name.to_owned()),
                _ => Value::Unknown,
            };
        };
        let mut locals = self.case_fields(case);
        locals.extend(self.bind(member, call.arguments.unwrap_or_default(), frame));
        locals.extend(["self", RECEIVER].map(|name| (name, Value::Case(case))));
        let mut frame = Frame { scope: member, this: None, locals };
        match frame.local(member.name) {
            Some(field) if member.kind == DeclKind::Variable => field.clone(),
            _ => self.implementation(member, &mut frame),
        }
    }

    /// What a Kotlin or Java enum's constructor gives the fields of a case.
    pub fn case_fields(&self, case: &'a Decl<'a>) -> Vec<(&'a str, Value<'a>)> {
        let mut members =
            self.package.parent(case).into_iter().flat_map(|class| self.package.children(class));
        let Some(constructor) = members.find(|member| member.name == CONSTRUCTOR) else {
            return Vec::new();
        };
        let locals = self.bind(constructor, case.value, &mut Frame::new(case, None));
        let mut frame = Frame { scope: constructor, this: None, locals };
        let body = self.package.paid(constructor.body.unwrap_or_default());
        for (field, value) in body.statements(case.language()).filter_map(|s| s.split_once(&["="]))
        {
            let value = self.value(value, &mut frame);
            frame.locals.extend(field.words().next_back().map(|field| (field, value)));
        }
        frame.locals
    }
}
