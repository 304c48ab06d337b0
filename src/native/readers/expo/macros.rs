//! Members that are marked with `@JS` or `@Event`.

use super::definition::{Definition, is_writable};
use super::shapes::Shapes;
use super::signature::Signature;
use crate::native::readers::found::{Reader, Site};
use crate::native::readers::outline::{CONSTRUCTOR, Decl, DeclKind, Type};
use crate::native::readers::source::Annotation;
use crate::native::readers::values::Frame;
use crate::surface::declared::{Answer, Member, MemberKind, Shape};

/// The name that a mark gives, or else the default. `None` if it is computed.
pub fn name<'a>(
    reader: &Reader<'a>,
    mark: &Annotation<'a>,
    decl: &'a Decl<'a>,
    default: &str,
) -> Option<String> {
    let mut arguments = mark.arguments.arguments();
    // An option such as `.concurrent` is no name.
    let given = arguments.find(|given| {
        matches!(given.label, None | Some("name")) && !b".[".contains(&given.value.mark())
    });
    match given {
        Some(given) => reader.values.text(given.value, &mut Frame::new(decl, None)),
        None => Some(default.to_owned()),
    }
}

pub fn read<'a>(
    reader: &Reader<'a>,
    shapes: &Shapes<'a>,
    class: &'a Decl<'a>,
    into: &mut Definition<'a>,
) {
    let package = reader.package;
    for decl in package.lineage(class).into_iter().flat_map(|class| package.members(class)) {
        let Some(mark) = decl.annotation("JS").or(decl.annotation("Event")) else { continue };
        let (kind, default) = match (mark.name, decl.kind) {
            ("Event", _) => (MemberKind::Event, event_name(decl.name)),
            (_, DeclKind::Function) if decl.name == CONSTRUCTOR => {
                (MemberKind::Constructor, "constructor".to_owned())
            }
            (_, DeclKind::Function) if decl.has("static") => {
                (MemberKind::StaticFunction, decl.name.to_owned())
            }
            (_, DeclKind::Function) => (MemberKind::Function, decl.name.to_owned()),
            _ if decl.annotation("Constant").is_some() => {
                (MemberKind::Constant, decl.name.to_owned())
            }
            _ => (MemberKind::Property, decl.name.to_owned()),
        };
        let site = Site { file: decl.file, code: package.paid(decl.code) };
        let Some(name) = name(reader, mark, decl, &default) else {
            into.refuse(site, "a member whose name is computed", Some(kind));
            continue;
        };
        let member = Member {
            body: Some(package.paid(decl.implementation()).hash()),
            ..site.member(kind, name)
        };
        let member = match kind {
            MemberKind::Event => Member { value: payload(shapes, decl), body: None, ..member },
            MemberKind::Property | MemberKind::Constant => {
                Member { value: Some(shapes.of_variable(decl)), ..member }
            }
            _ => function(shapes, decl, member),
        };
        if kind == MemberKind::Property && is_writable(decl) {
            into.draft.members.push(Member { kind: MemberKind::Setter, ..member.clone() });
        }
        into.draft.members.push(member);
    }
}

fn function<'a>(shapes: &Shapes<'a>, decl: &'a Decl<'a>, member: Member) -> Member {
    let mut signature = Signature::of_function(decl);
    let has_promise = signature.take_promise();
    let is_async = has_promise || decl.has("async") || decl.has("suspend");
    let value = shapes.written(decl.ty, decl).or(decl.body.map(|_| Shape::Void));
    Member {
        params: Some(signature.arguments(shapes)),
        answer: Some(if is_async { Answer::Promise } else { Answer::Sync }),
        value: value.filter(|_| !has_promise && member.kind != MemberKind::Constructor),
        ..member
    }
}

/// From Swift's `(Payload) -> Void`, or Kotlin's `event<Payload>()`.
fn payload<'a>(shapes: &Shapes<'a>, event: &'a Decl<'a>) -> Option<Shape> {
    let ty = Type::of(event.ty).arguments.pop();
    let ty = ty.or_else(|| Some(Type::of({ event.value }.call()?.types)));
    ty.map(|ty| shapes.of_type(&ty, event))
}

/// `onProgress` emits `progress`.
fn event_name(property: &str) -> String {
    match property
        .strip_prefix("on")
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_uppercase()))
    {
        Some(rest) => rest[..1].to_lowercase() + &rest[1..],
        None => property.to_owned(),
    }
}
