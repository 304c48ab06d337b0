//! The statements of a module's `definition()`, and of the views and classes in it.

use super::definition::{Definition, Element};
use super::records;
use super::shapes::Shapes;
use super::signature::Signature;
use crate::native::readers::found::{Reader, Site};
use crate::native::readers::lex::Language;
use crate::native::readers::outline::{Decl, DeclKind, Param, Type};
use crate::native::readers::source::{Call, Code};
use crate::native::readers::values::Frame;
use crate::surface::declared::{Answer, Member, MemberKind, ObjectKind};

const DEEPEST: usize = 12;

#[rustfmt::skip]
const DECLARING: [&str; 14] = [
    "Function", "AsyncFunction", "StaticFunction", "StaticAsyncFunction", "Constructor", "Property",
    "Constant", "Constants", "Events", "Prop", "PropGroup", "View", "Class", "this",
];

/// These declare nothing that JavaScript sees.
#[rustfmt::skip]
const SILENT: [&str; 20] = [
    "OnCreate", "OnDestroy", "OnStartObserving", "OnStopObserving", "OnAppContextDestroys",
    "OnAppEntersForeground", "OnAppEntersBackground", "OnAppBecomesActive", "OnActivityDestroys",
    "OnActivityEntersForeground", "OnActivityEntersBackground", "OnActivityResult", "OnNewIntent",
    "OnUserLeavesActivity", "RegisterActivityContracts", "OnViewDidUpdateProps", "OnViewDestroys",
    "GroupView", "Content", "TypeConverter",
];

#[derive(Clone, Copy)]
pub struct Dsl<'d, 'a> {
    pub reader: &'d Reader<'a>,
    pub shapes: &'d Shapes<'a>,
    pub depth: usize,
}

impl<'a> Dsl<'_, 'a> {
    pub fn read(self, body: Code<'a>, frame: &mut Frame<'a>, into: &mut Definition<'a>) {
        if self.depth > DEEPEST {
            return into.refuse(site(body, frame), "a definition that is nested too deep", None);
        }
        let known = frame.locals.len();
        for statement in self.reader.package.paid(body).statements(frame.scope.language()) {
            Self { depth: self.depth + 1, ..self }.statement(statement, frame, into);
        }
        frame.locals.truncate(known);
    }

    fn statement(self, mut code: Code<'a>, frame: &mut Frame<'a>, into: &mut Definition<'a>) {
        let site = site(code, frame);
        while code.annotation().is_some() || code.eat("return") || code.eat_all(&["this", "."]) {}
        if code.starts_any(&["val", "var", "let"]) && code.skip(2).starts("by") {
            return self.delegate(code, frame, into);
        }
        let mut rest = code;
        let call = rest
            .call()
            .filter(|call| !call.is_bare() && !["if", "when", "for"].contains(&call.name));
        let Some(call) = call else { return self.other(site, frame, into) };
        let mut chain = Vec::new();
        while !rest.is_empty() {
            rest.eat(".");
            let Some(next) = rest.call() else { return self.other(site, frame, into) };
            // The operand of an infix call may be a reference: `Coroutine Player::load`.
            let operand = next.is_bare().then(|| std::mem::take(&mut rest));
            chain.push(Call { arguments: operand.or(next.arguments), ..next });
        }
        let mut element =
            Element { reader: self.reader, shapes: self.shapes, frame, site, call, chain };
        match call.name {
            "ModuleDefinition" => self.read(call.closure.unwrap_or_default(), frame, into),
            "Name" | "ViewName" => into.name = element.text(call.argument(0)),
            "Function" | "AsyncFunction" => element.function(MemberKind::Function, into),
            "StaticFunction" | "StaticAsyncFunction" => {
                element.function(MemberKind::StaticFunction, into);
            }
            "Constructor" => element.function(MemberKind::Constructor, into),
            "Property" => element.property(MemberKind::Property, into),
            "Constant" => element.property(MemberKind::Constant, into),
            "Constants" => element.constants(into),
            "Events" => element.events(into),
            "Prop" => element.prop(into),
            "PropGroup" => element.prop_group(into),
            "Class" => self.nested(ObjectKind::Class, element, into),
            "View" => self.nested(ObjectKind::View, element, into),
            name if SILENT.contains(&name) => {}
            _ => self.helper(element, into),
        }
    }

    /// A statement that is no plain call. Kotlin allows any.
    fn other(self, site: Site<'a>, frame: &mut Frame<'a>, into: &mut Definition<'a>) {
        let code = site.code;
        let is_local = code.starts_any(&["val", "var", "let", "fun", "func", "suspend"]);
        let may_declare = code
            .suffixes()
            .any(|rest| rest.starts_any(&DECLARING) && b"(<{".contains(&rest.skip(1).mark()));
        let has_block = code.find_group(b'{').is_some();
        if may_declare
            || !is_local
                && (has_block || frame.scope.language() == Language::Swift || code.mentions("this"))
        {
            into.refuse(site, "a statement of a definition that is not known", None);
        } else if is_local {
            self.reader.values.statement(code, frame);
        }
    }

    /// Compose's `val onChange by Event<T>()` and `val focus by AsyncFunction()`.
    fn delegate(self, code: Code<'a>, frame: &mut Frame<'a>, into: &mut Definition<'a>) {
        let (site, name) = (site(code, frame), code.skip(1).first_word().unwrap_or_default());
        let call = code.skip(3).call().unwrap_or_default();
        let member = match call.name {
            "Event" => Member {
                value: self.shapes.written(call.types, frame.scope),
                ..site.member(MemberKind::Event, name)
            },
            "AsyncFunction" => {
                let params =
                    call.types.split(",").map(|ty| Param { name: "_", ty, ..Param::default() });
                let signature = Signature {
                    params: params.collect(),
                    result: Code::default(),
                    body: code,
                    scope: frame.scope,
                };
                let params = Some(signature.arguments(self.shapes));
                Member {
                    params,
                    answer: Some(Answer::Promise),
                    ..site.member(MemberKind::Function, name)
                }
            }
            _ => return self.other(site, frame, into),
        };
        into.draft.members.push(member);
    }

    /// A `View` or a `Class`. Kotlin lets one stand inside another, and gives both to the module.
    fn nested(self, kind: ObjectKind, mut element: Element<'_, 'a>, into: &mut Definition<'a>) {
        let (call, scope) = (element.call, element.frame.scope);
        let arguments = call.arguments.unwrap_or_default();
        // The closure of an early Compose view is its content, and takes its props.
        let content =
            call.closure.and_then(|closure| Signature::of_closure(closure, scope).params.pop());
        let written = call.types.split(",").next().or(content.map(|props| props.ty));
        let literal = arguments.arguments().find_map(|argument| type_literal(argument.value));
        let ty = literal.unwrap_or_else(|| Type::of(written.unwrap_or_default()));
        let mut inner = Definition::new(kind, ty.name(), element.site.place());
        if let Some(name) = call.argument(0).filter(|&first| type_literal(first).is_none()) {
            inner.name = element.text(Some(name));
        }
        let events = arguments.labelled("events").and_then(|mut events| events.group(b'{'));
        let body = events.or(call.closure.filter(|_| content.is_none()));
        self.read(body.unwrap_or_default(), element.frame, &mut inner);
        match self.reader.package.find_type(ty.path, scope) {
            _ if kind != ObjectKind::View => {}
            Some(class) => self.declarative_props(class, &mut inner),
            None if ty.name().len() > 1 => {}
            None => inner.refuse(element.site, "a view whose type is not known", None),
        }
        if inner.name.as_ref().is_none_or(|name| name.len() <= 1 && name == ty.name()) {
            into.refuse(element.site, "a view or class whose name is computed", None);
            inner.name = None;
        }
        let deeper = std::mem::take(&mut inner.inner);
        into.inner.extend([inner].into_iter().chain(deeper));
    }

    /// `SwiftUI` and Compose views take their props from a class.
    fn declarative_props(self, view: &'a Decl<'a>, into: &mut Definition<'a>) {
        let package = self.reader.package;
        let is_props =
            |class: &&'a Decl<'a>| package.inherits(class, &["ComposeProps", "ViewProps"]);
        let by_field = package
            .find_members(view, "props")
            .into_iter()
            .map(|props| if props.ty.is_empty() { props.value } else { props.ty });
        let by_base = package.ancestry(view).map(|base| base.types);
        let mut candidates =
            by_field.chain(by_base).filter_map(|mut ty| package.find_type(ty.path()?, view));
        if let Some(class) = Some(view).filter(is_props).or_else(|| candidates.find(is_props)) {
            into.draft.inherit(records::props(self.reader, self.shapes, class));
        }
    }

    /// A function of the package that adds to the definition.
    fn helper(self, element: Element<'_, 'a>, into: &mut Definition<'a>) {
        let Element { call, site, .. } = element;
        let package = self.reader.package;
        let mut functions = package
            .named(call.name)
            .filter(|decl| decl.kind == DeclKind::Function)
            .collect::<Vec<_>>();
        if functions.len() > 1
            && functions.iter().any(|function| function.file.name == site.file.name)
        {
            functions.retain(|function| function.file.name == site.file.name);
        }
        if !functions.is_empty()
            && functions.iter().all(|function| stands_for_view(function, &call))
        {
            return self.nested(ObjectKind::View, element, into);
        }
        match functions[..] {
            // An ordinary Kotlin function cannot get at the definition.
            [function]
                if function.language() == Language::Kotlin
                    && function.receiver.is_none()
                    && !site.code.mentions("this") => {}
            [function] => {
                let locals = self.reader.values.bind(
                    function,
                    call.arguments.unwrap_or_default(),
                    element.frame,
                );
                let mut frame = Frame { scope: function, this: element.frame.this, locals };
                self.read(function.implementation(), &mut frame, into);
            }
            _ => into.refuse(site, "a statement of a definition that is not known", None),
        }
    }
}

/// Whether a function wraps `View` for whichever type it is given.
fn stands_for_view(function: &Decl<'_>, call: &Call<'_>) -> bool {
    let is_given_type = !call.types.is_empty()
        || call.closure.is_some()
        || call.argument(0).and_then(type_literal).is_some();
    let mut body = function.implementation();
    body.eat("return");
    is_given_type && (function.ty.mentions("ViewDefinition") || body.starts("View"))
}

/// The type in `Name.self` or `Name::class`.
pub fn type_literal(code: Code<'_>) -> Option<Type<'_>> {
    let is_type = code.0.last()?.is_any(&["self", "class"]) && code.len() > 2;
    is_type.then(|| Type::of(code))
}

fn site<'a>(code: Code<'a>, frame: &Frame<'a>) -> Site<'a> {
    Site { file: frame.scope.file, code }
}
