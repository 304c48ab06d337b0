//! The Objective-C macros that export a method, a prop or an enum.

use super::shapes;
use crate::native::readers::found::{Draft, Reader, Site, field};
use crate::native::readers::outline::{Decl, DeclKind, Type, selector};
use crate::native::readers::source::{Code, is_export_macro};
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::{Answer, Case, Definition, Literal, Member, MemberKind, Shape};

/// What a class offers as a module, and as a view's manager.
#[derive(Default)]
pub struct Exports {
    pub module: Draft,
    pub view: Draft,
}

impl Exports {
    /// By the macros among a class's own members.
    pub fn of<'a>(reader: &Reader<'a>, members: &[&'a Decl<'a>]) -> Self {
        let mut exports = Self::default();
        let uses = members.iter().filter(|member| member.kind == DeclKind::Macro);
        for used in uses.filter(|used| reader.package.afford(used.code.len())) {
            let has = |part| used.name.contains(part);
            let (member, draft) = match (is_export_macro(used.name), has("METHOD"), has("PROPERTY"))
            {
                (true, true, _) => (method(reader, members, used), &mut exports.module),
                (true, _, true) => (prop(reader, used), &mut exports.view),
                // Another package's wrapper.
                (false, true, _) if has("EXPORT") => (None, &mut exports.module),
                (false, _, true) if has("EXPORT") || has("VIEW") => (None, &mut exports.view),
                _ => continue,
            };
            match member {
                Some(member) => draft.members.push(member),
                None => {
                    draft
                        .unread
                        .push(Site::of(used).unread("an export macro that is not known", None));
                }
            }
        }
        exports
    }
}

fn method<'a>(reader: &Reader<'a>, members: &[&'a Decl<'a>], used: &'a Decl<'a>) -> Option<Member> {
    let mut arguments: Vec<_> = used.value.split(",").collect();
    let mut is_sync = used.name.contains("SYNCHRONOUS");
    if used.name.starts_with('_') {
        is_sync = arguments.pop()?.starts("YES");
    }
    let (native_name, mut params) = selector(arguments.pop()?)?;
    let mut others = arguments.into_iter();
    let is_remapped = used.name.contains("REMAP") || used.name.ends_with("_AS");
    let remapped = is_remapped.then(|| others.next()?.first_word()).flatten();
    let result = others.next().map_or(Shape::Any, |ty| shapes::objc(&Type::of(ty)));
    let has_promise =
        params.last().is_some_and(|last| Type::of(last.ty).name().ends_with("PromiseRejectBlock"));
    params.truncate(params.len().saturating_sub(if has_promise { 2 } else { 0 }));
    let in_swift = || {
        let members = members.iter().filter(|_| reader.package.afford(0));
        let mut namesakes = members.filter(|member| member.name == native_name);
        namesakes.find_map(|member| member.body.map(|body| reader.package.paid(body)))
    };
    let answer = match (is_sync, has_promise) {
        (_, true) => Answer::Promise,
        (true, false) => Answer::Sync,
        (false, false) => Answer::Nothing,
    };
    Some(Member {
        params: Some(
            params.iter().map(|param| field(param.name, shape(reader, param.ty))).collect(),
        ),
        answer: Some(answer),
        value: (answer == Answer::Sync).then_some(result),
        body: used.body.or_else(in_swift).map(Code::hash),
        ..Site::of(used).member(MemberKind::Function, remapped.unwrap_or(native_name))
    })
}

fn prop<'a>(reader: &Reader<'a>, used: &'a Decl<'a>) -> Option<Member> {
    let mut arguments = used.value.split(",");
    let name = arguments.next()?.first_word()?;
    let ty = arguments.nth(usize::from(used.name.contains("REMAP")))?;
    let site = Site::of(used);
    if Type::of(ty).name().ends_with("EventBlock") {
        return Some(site.member(MemberKind::Event, name));
    }
    let (value, body) = (Some(shape(reader, ty)), used.body.map(Code::hash));
    Some(Member { value, body, ..site.member(MemberKind::Prop, name) })
}

fn shape(reader: &Reader<'_>, ty: Code<'_>) -> Shape {
    match shapes::objc(&Type::of(ty)) {
        Shape::Converted(name) if reader.found.types.contains_key(&name) => Shape::Named(name),
        shape => shape,
    }
}

/// A view manager's method is a command too if it takes the view's tag first.
pub fn command(method: &Member) -> Option<Member> {
    let (tag, params) = method.params.as_ref()?.split_first()?;
    let is_command = method.answer == Some(Answer::Nothing) && tag.shape == Shape::Number;
    is_command.then(|| Member {
        kind: MemberKind::Command,
        params: Some(params.to_vec()),
        ..method.clone()
    })
}

/// `RCT_ENUM_CONVERTER(Type, (@{ @"name": … }), …)`. One that is computed stays a converted type.
pub fn converter<'a>(reader: &mut Reader<'a>, used: &'a Decl<'a>) {
    let (Some(name), Some(table)) = (used.value.first_word(), used.value.split(",").nth(1)) else {
        return;
    };
    let entries = reader.values.value(table, &mut Frame::new(used, None)).items().into_iter();
    let cases = entries.map(|entry| match entry {
        Value::Entry(entry) => {
            entry.key.text().map(|key| Case { name: key.clone(), value: Literal::String(key) })
        }
        _ => None,
    });
    if let Some(cases) = cases.collect::<Option<_>>().filter(|_| !used.name.contains("MULTI")) {
        reader.found.types.insert(name.to_owned(), Definition::Enum { at: used.place(), cases });
    }
}
