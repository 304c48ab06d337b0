//! Records and enums, and the classes that hold the props of `SwiftUI` and Compose views.

use super::shapes::Shapes;
use crate::native::readers::found::{Draft, Reader, Site};
use crate::native::readers::lex::Language;
use crate::native::readers::outline::{CONSTRUCTOR, Decl, DeclKind, Type};
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::{
    Case, Definition, Field, Literal, Member, MemberKind, Shape, Unread,
};

pub fn read<'a>(reader: &mut Reader<'a>, shapes: &Shapes<'a>) {
    for (key, &decl) in &shapes.named {
        let (at, mut unread) = (decl.place(), Vec::new());
        let definition = if decl.kind == DeclKind::Enum {
            Definition::Enum { at, cases: cases(reader, decl, &mut unread) }
        } else {
            let fields = fields(reader, shapes, decl, &mut unread);
            Definition::Record { at, fields: fields.into_iter().map(|(field, _)| field).collect() }
        };
        reader.found.types.insert(key.clone(), definition);
        let scoped =
            unread.into_iter().map(|unread| Unread { object: Some(key.clone()), ..unread });
        reader.found.unread.extend(scoped);
    }
}

/// The props and events that a `SwiftUI` or Compose view takes from a class.
pub fn props<'a>(reader: &Reader<'a>, shapes: &Shapes<'a>, class: &'a Decl<'a>) -> Draft {
    let mut draft = Draft::default();
    for (field, decl) in fields(reader, shapes, class, &mut draft.unread) {
        let prop = Site::of(decl).member(MemberKind::Prop, field.name);
        draft.members.push(Member { value: Some(field.shape), ..prop });
    }
    for variable in variables(reader, class) {
        if variable.value.starts("EventDispatcher") || variable.ty.starts("EventDispatcher") {
            let name = variable.value.first_string().unwrap_or_else(|| variable.name.to_owned());
            draft.members.push(Site::of(variable).member(MemberKind::Event, name));
        }
    }
    draft
}

fn variables<'a>(
    reader: &Reader<'a>,
    class: &'a Decl<'a>,
) -> impl Iterator<Item = &'a Decl<'a>> + use<'a> {
    let package = reader.package;
    let members = package.lineage(class).into_iter().flat_map(|class| package.children(class));
    members.filter(|member| member.kind == DeclKind::Variable && !member.has("static"))
}

fn fields<'a>(
    reader: &Reader<'a>,
    shapes: &Shapes<'a>,
    class: &'a Decl<'a>,
    unread: &mut Vec<Unread>,
) -> Vec<(Field, &'a Decl<'a>)> {
    // With these, a field needs no mark.
    let takes_all =
        class.annotation("Record").is_some() || reader.package.inherits(class, &["ComposeProps"]);
    let is_stored = |variable: &Decl<'_>| {
        !["get", "lazy", "private", "fileprivate"].iter().any(|word| variable.has(word))
    };
    let mut fields = Vec::new();
    for variable in variables(reader, class) {
        let mark = variable.annotation("Field");
        if mark.is_none() && !(takes_all && is_stored(variable)) {
            continue;
        }
        let options = reader.package.paid(mark.map(|mark| mark.arguments).unwrap_or_default());
        let key = options
            .arguments()
            .map(|option| option.value)
            .find(|option| !option.mentions("required"));
        let key =
            key.map(|key| key.find_group(b'(').filter(|_| key.mentions("keyed")).unwrap_or(key));
        let name = match key {
            Some(key) => reader.values.text(key, &mut Frame::new(variable, None)),
            None => Some(variable.name.to_owned()),
        };
        let Some(name) = name else {
            unread.push(Site::of(variable).unread("a field whose key is computed", None));
            continue;
        };
        let shape = shapes.of_variable(variable);
        let ty = Type::of(variable.ty);
        let has_default = !variable.value.is_empty()
            || ty.is_nullable
            || ty.name() == "ValueOrUndefined"
            || matches!(shape, Shape::Nullable(_))
            || mark.is_some() && class.language() == Language::Swift;
        let is_required = options.mentions("required") || variable.annotation("Required").is_some();
        fields.push((Field { name, optional: has_default && !is_required, shape }, variable));
    }
    fields.sort_by(|(one, _), (other, _)| one.name.cmp(&other.name));
    fields.dedup_by(|(one, _), (other, _)| one.name == other.name);
    fields
}

pub fn cases<'a>(reader: &Reader<'a>, class: &'a Decl<'a>, unread: &mut Vec<Unread>) -> Vec<Case> {
    let members = || reader.package.children(class);
    let field =
        members().find(|member| member.kind == DeclKind::Variable && member.has(CONSTRUCTOR));
    let is_numbered = class.supers.first().is_some_and(|raw| raw.path.name.contains("Int"));
    let (mut cases, mut next) = (Vec::new(), 0.0);
    for case in members().filter(|member| member.kind == DeclKind::Case) {
        let value = match (class.language(), field) {
            (Language::Swift, _) if !case.value.is_empty() => {
                reader.values.value(case.value, &mut Frame::new(case, None))
            }
            (Language::Swift, _) if is_numbered => Value::Number(next),
            (_, Some(field)) => {
                let mut given = reader.values.case_fields(case).into_iter();
                given
                    .find(|(name, _)| *name == field.name)
                    .map(|(_, value)| value)
                    .unwrap_or_default()
            }
            _ => Value::Text(case.name.to_owned()),
        };
        let value = match value {
            Value::Text(text) => Literal::String(text),
            Value::Number(number) => {
                next = number + 1.0;
                Literal::Number(number)
            }
            _ => {
                unread.push(Site::of(case).unread("an enum case whose value is computed", None));
                continue;
            }
        };
        cases.push(Case { name: case.name.to_owned(), value });
    }
    cases
}
