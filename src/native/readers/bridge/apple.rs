//! Modules and view managers in Objective-C, and the Swift classes behind them.

use std::collections::BTreeMap;

use super::apple_macros::{Exports, command, converter};
use super::common::{STAND_INS, leave_to_spec, without_prefix};
use crate::native::readers::found::{Draft, Reader, Site, field, nullable, object};
use crate::native::readers::lex::{Kind, Language};
use crate::native::readers::outline::{Decl, DeclKind};
use crate::native::readers::source::is_export_macro;
use crate::native::readers::values::Value;
use crate::surface::declared::{Answer, Member, MemberKind, Object, ObjectKind, Shape, System};

/// The method of a class that implements a codegen spec.
const SPEC_SIGN: &str = "getTurboModule";

/// What a class declares itself, in either language.
#[derive(Default)]
struct Class<'a> {
    members: Vec<&'a Decl<'a>>,
    supers: Vec<&'a str>,
}

type Classes<'a> = BTreeMap<&'a str, Class<'a>>;

pub fn read(reader: &mut Reader<'_>) {
    let package = reader.package;
    for used in package.all().filter(|decl| decl.kind == DeclKind::Macro) {
        if is_export_macro(used.name) && used.name.ends_with("ENUM_CONVERTER") {
            reader.claim(used.code);
            converter(reader, used);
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
    let names_module = |member: &&Decl<'_>| match member.kind {
        DeclKind::Macro => is_export_macro(member.name) && member.name.contains("MODULE"),
        _ => member.name == "moduleName" && member.has("static") && member.body.is_some(),
    };
    let own = || classes[name].members.iter().copied();
    let export = own().find(names_module);
    if export.is_none() && own().all(|member| member.name != SPEC_SIGN) {
        return;
    }
    let lineage = lineage(classes, name);
    let owners: Vec<_> = lineage.iter().filter_map(|name| classes.get(name)).collect();
    let members = || owners.iter().flat_map(|owner| &owner.members).copied();
    if !package.afford(members().count()) {
        return;
    }
    members().for_each(|member| reader.claim(member.code));
    // Without an export, only its spec names it.
    let Some((export, class)) = export.and_then(|export| Some((export, package.parent(export)?)))
    else {
        return;
    };
    let is_manager = lineage[1..].iter().any(|base| base.ends_with("ViewManager"));
    let exported = match exported_name(reader, export, class) {
        Value::Text(name) => name,
        Value::Null => return,
        _ if STAND_INS.contains(&class.name) => return,
        _ => {
            let kind = (!is_manager).then_some(ObjectKind::Module);
            return reader.refuse(Site::of(export), "a module whose name is computed", kind);
        }
    };
    let Exports { mut module, mut view } = inherited_exports(reader, &owners, class);
    let implements_spec = members().any(|member| member.name == SPEC_SIGN);
    if implements_spec {
        leave_to_spec(&mut module);
    } else if lineage.contains(&"RCTEventEmitter") {
        module.inherit(emitter_methods(Site::of(export)));
    }
    let system = if export.name.starts_with("EX_") { System::Expo } else { System::Bridge };
    let object = |kind, name: &str| object(system, kind, name.to_owned(), export.place());
    let is_view = is_manager || !view.members.is_empty();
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

/// What a class exports with its bases, which come after it in `owners`.
fn inherited_exports<'a>(
    reader: &Reader<'a>,
    owners: &[&Class<'a>],
    class: &'a Decl<'a>,
) -> Exports {
    const TABLES: [(&str, MemberKind); 2] =
        [("constantsToExport", MemberKind::Constant), ("supportedEvents", MemberKind::Event)];
    let mut all = Exports::default();
    for owner in owners {
        let own = Exports::of(reader, &owner.members);
        all.module.inherit(own.module);
        all.view.inherit(own.view);
    }
    for (name, kind) in TABLES {
        let mut members = owners.iter().flat_map(|owner| &owner.members);
        if let Some(table) =
            members.find(|member| member.name == name && !member.implementation().is_empty())
        {
            let in_swift =
                reader.package.parent(table).filter(|_| table.language() == Language::Swift);
            let names = reader.values.result(table, in_swift.unwrap_or(class));
            all.module.add_named(kind, names, Site::of(table));
        }
    }
    all
}

/// What `RCTEventEmitter` exports for its heirs.
fn emitter_methods(site: Site<'_>) -> Draft {
    let method = |name, param| Member {
        params: Some(vec![param]),
        answer: Some(Answer::Nothing),
        ..site.member(MemberKind::Function, name)
    };
    let members = vec![
        method("addListener", field("eventName", nullable(Shape::String))),
        method("removeListeners", field("count", Shape::Number)),
    ];
    Draft { members, unread: Vec::new() }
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
