//! Nitro: the C++ that nitrogen generates, and what is registered by hand.

mod shapes;

use std::collections::BTreeSet;

use shapes::{is_optional, shape, spec_name};

use super::found::{Draft, Reader, Site, object};
use super::lex::Language;
use super::outline::{Decl, DeclKind, Type};
use super::source::Code;
use super::values::Frame;
use crate::surface::declared::{Answer, Field, Member, MemberKind, ObjectKind, Shape, System};

const LOADER: &str = "loadHybridMethods";

fn registered_kind(code: Code<'_>) -> Option<MemberKind> {
    match code.first_word().filter(|_| code.skip(1).starts("("))? {
        "registerHybridMethod" | "registerRawHybridMethod" => Some(MemberKind::Function),
        "registerHybridGetter" => Some(MemberKind::Property),
        "registerHybridSetter" => Some(MemberKind::Setter),
        _ => None,
    }
}

pub fn read(reader: &mut Reader<'_>) {
    let package = reader.package;
    if !package
        .files
        .iter()
        .any(|file| file.holds_any(&[LOADER, "registerHybridObjectConstructor"]))
    {
        let mut heirs = package
            .all()
            .filter(|decl| decl.supers.iter().any(|base| spec_name(base.path.name).is_some()));
        if let Some(heir) = heirs.next() {
            reader.refuse(Site::of(heir), "a hybrid object whose generated code is missing", None);
        }
        return;
    }
    shapes::read_types(reader);
    let is_class =
        |decl: &&Decl<'_>| decl.kind == DeclKind::Class && decl.language() == Language::C;
    let hybrids: Vec<_> =
        package.all().filter(is_class).filter(|class| loader(reader, class).is_some()).collect();
    let mut created = BTreeSet::new();
    for file in package.files {
        for code in file
            .code
            .suffixes()
            .filter(|code| code.starts_all(&["registerHybridObjectConstructor", "("]))
        {
            let site = Site { file, code: code.skip(1).group(b'(').unwrap_or_default() };
            created.extend(module(reader, &hybrids, site));
        }
    }
    for &class in &hybrids {
        let draft = members(reader, class);
        if !created.contains(&class.id) {
            let name = spec_name(class.name).unwrap_or(class.name).to_owned();
            reader.add(object(System::Nitro, ObjectKind::Class, name, class.place()), draft);
        }
    }
    for props in package.all().filter(is_class) {
        view(reader, props);
    }
    reader.refuse_unclaimed("a hybrid member in a place that is not known", |code| {
        registered_kind(code).is_some()
            && code.skip(1).group(b'(').is_some_and(|list| list.first_string().is_some())
    });
}

/// A class's own `loadHybridMethods`, in the class or apart from it.
fn loader<'a>(reader: &Reader<'a>, class: &'a Decl<'a>) -> Option<&'a Decl<'a>> {
    let declared = reader.package.children(class).find(|member| member.name == LOADER)?;
    let apart =
        || reader.package.named(LOADER).find(|function| function.receiver == Some(class.name));
    declared.body.map(|_| declared).or_else(apart)
}

/// Reads a registered constructor. Gives the classes that the object is made of.
fn module<'a>(reader: &mut Reader<'a>, hybrids: &[&'a Decl<'a>], site: Site<'a>) -> Vec<usize> {
    let package = reader.package;
    let Some(factory) = site.code.argument(1).filter(|_| !site.code.starts("const")) else {
        return Vec::new();
    };
    let scope = package.all().find(|decl| package.afford(0) && decl.file.name == site.file.name);
    let name = scope
        .and_then(|scope| reader.values.text(site.code.argument(0)?, &mut Frame::new(scope, None)));
    let Some(name) = name else {
        reader.refuse(site, "a hybrid object whose name is computed", Some(ObjectKind::Module));
        return Vec::new();
    };
    // Android's is `JHybridNameSpecImpl`. One that is made elsewhere goes by its name.
    let words = package.paid(factory).words().map(|word| word.trim_end_matches("Impl"));
    let by_name = [format!("Hybrid{name}"), format!("Hybrid{name}Spec")];
    let mut candidates = words
        .flat_map(|word| [word, word.trim_start_matches('J')])
        .chain(by_name.iter().map(String::as_str));
    let is_hybrid = |class: &'a Decl<'a>| {
        package.afford(hybrids.len()) && hybrids.iter().any(|hybrid| hybrid.id == class.id)
    };
    let class = candidates.find_map(|word| {
        let mut classes = package
            .named(word)
            .filter(|decl| decl.kind == DeclKind::Class && decl.language() == Language::C);
        classes.find(|class| package.lineage(class).into_iter().any(is_hybrid))
    });
    let Some(class) = class else {
        let unread = vec![site.unread("a hybrid object whose class is not found", None)];
        reader.add(
            object(System::Nitro, ObjectKind::Module, name, site.place()),
            Draft { members: Vec::new(), unread },
        );
        return Vec::new();
    };
    // A spec's one implementation may add raw methods.
    let heirs = hybrids.iter().filter(|heir| {
        package.afford(0) && heir.supers.iter().any(|base| base.path.name == class.name)
    });
    let heirs: Vec<_> = heirs.filter(|heir| spec_name(heir.name).is_none()).collect();
    let class = if let [heir] = heirs[..] { heir } else { class };
    let lineage = package.lineage(class);
    let spec = lineage.iter().find(|class| spec_name(class.name).is_some()).unwrap_or(&class);
    let draft = members(reader, class);
    reader.add(object(System::Nitro, ObjectKind::Module, name, spec.place()), draft);
    vec![class.id, spec.id]
}

fn members<'a>(reader: &mut Reader<'a>, class: &'a Decl<'a>) -> Draft {
    let mut all = Draft::default();
    for owner in reader.package.lineage(class) {
        let Some(loader) = loader(reader, owner) else { continue };
        let mut draft = Draft::default();
        for code in reader.package.paid(loader.implementation()).suffixes() {
            let Some(kind) = registered_kind(code) else { continue };
            reader.claim(code);
            let site =
                Site { file: loader.file, code: code.skip(1).group(b'(').unwrap_or_default() };
            let is_raw = code.starts("registerRawHybridMethod");
            let name = site
                .code
                .argument(0)
                .and_then(|name| reader.values.text(name, &mut Frame::new(loader, None)));
            let method = site.code.words().next_back().and_then(|name| method(reader, owner, name));
            match (name, method) {
                (Some(name), method) if is_raw => {
                    let body = method.and_then(|method| body(reader, owner, method));
                    draft.members.push(Member { body, ..site.member(kind, name) });
                }
                (Some(name), Some(method)) => {
                    let member = Member {
                        body: body(reader, owner, method),
                        ..Site::of(method).member(kind, name)
                    };
                    draft.members.push(typed(reader, method, member));
                }
                _ => {
                    draft.unread.push(site.unread("a hybrid member that is not known", Some(kind)));
                }
            }
        }
        all.inherit(draft);
    }
    all
}

fn method<'a>(reader: &Reader<'a>, class: &'a Decl<'a>, name: &str) -> Option<&'a Decl<'a>> {
    reader
        .package
        .find_members(class, name)
        .into_iter()
        .find(|member| member.kind == DeclKind::Function)
}

/// The hash of a hand-written method's body, in its class or apart from it.
fn body<'a>(reader: &Reader<'a>, class: &'a Decl<'a>, method: &'a Decl<'a>) -> Option<String> {
    let apart = || {
        reader
            .package
            .named(method.name)
            .find(|function| function.receiver == Some(class.name))?
            .body
    };
    method.body.or_else(apart).map(|body| reader.package.paid(body).hash())
}

fn typed<'a>(reader: &Reader<'a>, method: &'a Decl<'a>, member: Member) -> Member {
    let ty = |code| Type::of(reader.package.paid(code));
    let result = shape(reader, &ty(method.ty));
    let mut params: Vec<_> = (method.params.iter().map(|param| (param.name, ty(param.ty))))
        .map(|(name, ty)| Field {
            name: name.to_owned(),
            optional: is_optional(&ty),
            shape: shape(reader, &ty),
        })
        .collect();
    match (member.kind, result) {
        (MemberKind::Setter, _) => {
            Member { value: params.pop().map(|param| param.shape), ..member }
        }
        (MemberKind::Property, result) => Member { value: Some(result), ..member },
        (_, Shape::Promise(result)) => Member {
            params: Some(params),
            answer: Some(Answer::Promise),
            value: Some(*result),
            ..member
        },
        (_, result) => Member {
            params: Some(params),
            answer: Some(Answer::Sync),
            value: Some(result),
            ..member
        },
    }
}

/// A view's props are the fields of its generated `HybridNameProps`.
fn view<'a>(reader: &mut Reader<'a>, props: &'a Decl<'a>) {
    let name = props.name.strip_prefix("Hybrid").and_then(|name| name.strip_suffix("Props"));
    let Some(name) = name.filter(|_| props.supers.iter().any(|base| base.path.name == "ViewProps"))
    else {
        return;
    };
    let mut draft = Draft::default();
    for field in reader.package.children(props).filter(|member| member.kind == DeclKind::Variable) {
        let site = Site::of(field);
        match Type::of(field.ty).arguments.as_slice() {
            [ty] => draft.members.push(Member {
                value: Some(shape(reader, ty)),
                ..site.member(MemberKind::Prop, field.name)
            }),
            _ => draft.unread.push(site.unread("a prop that is not known", Some(MemberKind::Prop))),
        }
    }
    reader.add(object(System::Nitro, ObjectKind::View, name.to_owned(), props.place()), draft);
}
