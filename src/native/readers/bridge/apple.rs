//! The bridge's macros in Objective-C, and the Swift classes behind them.

use std::collections::BTreeMap;

use super::common::{STAND_INS, leave_to_spec, without_prefix};
use super::shapes;
use crate::native::readers::found::{Draft, Reader, Site, field, object};
use crate::native::readers::lex::{Kind, Language};
use crate::native::readers::outline::{Decl, DeclKind, Type, selector};
use crate::native::readers::source::{Code, is_export_macro};
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::{
    Answer, Case, Definition, Literal, Member, MemberKind, Object, ObjectKind, Shape, System,
};

/// What a class declares itself, in either language.
#[derive(Default)]
struct Class<'a> {
    members: Vec<&'a Decl<'a>>,
    supers: Vec<&'a str>,
}

type Classes<'a> = BTreeMap<&'a str, Class<'a>>;

pub fn read(reader: &mut Reader<'_>) {
    let package = reader.package;
    let uses =
        package.all().filter(|decl| decl.kind == DeclKind::Macro && is_export_macro(decl.name));
    for used in uses {
        if used.name.ends_with("ENUM_CONVERTER") {
            converter(reader, used);
        }
        if package.parent(used).is_some_and(|parent| parent.kind != DeclKind::File) {
            reader.claim(used.code);
        }
    }
    let classes = classes(reader);
    for name in classes.keys() {
        module(reader, &classes, name);
    }
    reader.refuse_unclaimed("an export macro in a place that is not known", |code| {
        code.first_word().is_some_and(is_export_macro)
    });
}

/// By the name that Objective-C knows.
fn classes<'a>(reader: &Reader<'a>) -> Classes<'a> {
    let package = reader.package;
    let objc_name = |class: &'a Decl<'a>| {
        let main = package.parts(class).into_iter().find_map(|part| part.annotation("objc"));
        main.and_then(|mark| mark.arguments.first_word()).unwrap_or(class.name)
    };
    let mut classes = Classes::new();
    for part in
        package.all().filter(|decl| matches!(decl.kind, DeclKind::Class | DeclKind::Extension))
    {
        let class = classes.entry(objc_name(part)).or_default();
        class.members.extend(package.children(part));
        let bases = part
            .supers
            .iter()
            .map(|base| package.find_base(base, part).map_or(base.path.name, objc_name));
        class.supers.extend(bases);
    }
    classes
}

/// The names of a class and of all that it inherits from, nearest first.
fn lineage<'a>(classes: &Classes<'a>, name: &'a str) -> Vec<&'a str> {
    let (mut names, mut next) = (vec![name], 0);
    while let Some(heir) = names.get(next) {
        next += 1;
        for base in classes.get(heir).iter().flat_map(|class| class.supers.iter().take(64)) {
            if names.len() < 64 && !names.contains(base) {
                names.push(base);
            }
        }
    }
    names
}

fn module<'a>(reader: &mut Reader<'a>, classes: &Classes<'a>, name: &'a str) {
    let package = reader.package;
    let names_module = |member: &&&Decl<'_>| match member.kind {
        DeclKind::Macro => is_export_macro(member.name) && member.name.contains("MODULE"),
        _ => member.name == "moduleName" && member.has("static") && member.body.is_some(),
    };
    let Some(&export) = classes[name].members.iter().find(names_module) else { return };
    let Some(class) = package.parent(export) else { return };
    let exported = match exported_name(reader, export, class) {
        Value::Text(name) => name,
        Value::Null => return,
        _ if STAND_INS.contains(&name) => return,
        _ => return reader.refuse(Site::of(export), "a module whose name is computed"),
    };
    let lineage = lineage(classes, name);
    let owners: Vec<_> = lineage.iter().filter_map(|name| classes.get(name)).collect();
    if !package.afford(owners.iter().map(|owner| owner.members.len()).sum()) {
        return;
    }
    let implemented = |name: &str| {
        let mut members = owners.iter().flat_map(|owner| &owner.members).copied();
        members.find(|member| member.name == name && !member.implementation().is_empty())
    };
    let (mut module, mut view) = (Draft::default(), Draft::default());
    for owner in &owners {
        let (methods, props) = exports(reader, owner);
        module.inherit(methods);
        view.inherit(props);
    }
    for (method, kind) in
        [("constantsToExport", MemberKind::Constant), ("supportedEvents", MemberKind::Event)]
    {
        if let Some(method) = implemented(method) {
            let this = package.parent(method).filter(|_| method.language() == Language::Swift);
            module.add_named(
                kind,
                reader.values.result(method, this.unwrap_or(class)),
                Site::of(method),
            );
        }
    }
    let implements_spec = implemented("getTurboModule").is_some();
    if implements_spec {
        leave_to_spec(&mut module);
    }
    let system = if export.name.starts_with("EX_") { System::Expo } else { System::Bridge };
    let object = |kind, name: &str| object(system, kind, name.to_owned(), export.place());
    let is_view =
        lineage[1..].iter().any(|base| base.ends_with("ViewManager")) || !view.members.is_empty();
    if is_view {
        view.members.extend(module.members.iter().filter_map(command));
        let name = exported.strip_suffix("Manager").unwrap_or(&exported);
        reader.add(object(ObjectKind::View, name), view);
    }
    if !is_view || !module.members.is_empty() || !module.unread.is_empty() {
        let name = without_prefix(&exported);
        reader.add(Object { implements_spec, ..object(ObjectKind::Module, name) }, module);
    }
}

fn exported_name<'a>(reader: &Reader<'a>, export: &'a Decl<'a>, class: &'a Decl<'a>) -> Value<'a> {
    if export.kind != DeclKind::Macro {
        return reader.values.result(export, class);
    }
    let is_class_first = export.name == "RCT_EXTERN_MODULE" || export.value.starts(",");
    match export.value.argument(0).filter(|_| !is_class_first).map(|given| given.0) {
        None => Value::Text(class.name.to_owned()),
        Some([name]) if name.kind == Kind::Word => Value::Text(name.text.to_owned()),
        Some(_) => Value::Unknown,
    }
}

/// A class's own methods, and its own props.
fn exports<'a>(reader: &Reader<'a>, class: &Class<'a>) -> (Draft, Draft) {
    let (mut methods, mut props) = (Draft::default(), Draft::default());
    let uses = class.members.iter().filter(|member| member.kind == DeclKind::Macro);
    for used in uses.filter(|used| reader.package.afford(used.code.len())) {
        let has = |part| used.name.contains(part);
        let (member, draft) = match (is_export_macro(used.name), has("METHOD"), has("PROPERTY")) {
            (true, true, _) => (method(reader, class, used), &mut methods),
            (true, _, true) => (prop(reader, used), &mut props),
            // Another package's wrapper.
            (false, true, _) if has("EXPORT") => (None, &mut methods),
            (false, _, true) if has("EXPORT") || has("VIEW") => (None, &mut props),
            _ => continue,
        };
        match member {
            Some(member) => draft.members.push(member),
            None => {
                draft.unread.push(Site::of(used).unread("an export macro that is not known", None));
            }
        }
    }
    (methods, props)
}

fn method<'a>(reader: &Reader<'a>, class: &Class<'a>, used: &'a Decl<'a>) -> Option<Member> {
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
        let members = class.members.iter().filter(|_| reader.package.afford(0));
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
fn command(method: &Member) -> Option<Member> {
    let (tag, params) = method.params.as_ref()?.split_first()?;
    let is_command = method.answer == Some(Answer::Nothing) && tag.shape == Shape::Number;
    is_command.then(|| Member {
        kind: MemberKind::Command,
        params: Some(params.to_vec()),
        ..method.clone()
    })
}

/// `RCT_ENUM_CONVERTER(Type, (@{ @"name": … }), …)`. One that is computed stays a converted type.
fn converter<'a>(reader: &mut Reader<'a>, used: &'a Decl<'a>) {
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
