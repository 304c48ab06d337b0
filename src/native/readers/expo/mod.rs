//! Expo Modules, in Swift and Kotlin.

mod definition;
mod dsl;
mod macros;
mod records;
mod shapes;
mod signature;

use definition::Definition;
use dsl::{Dsl, type_literal};
use shapes::Shapes;
use xxhash_rust::xxh3::xxh3_64;

use super::found::{Reader, Site, object, unread};
use super::outline::{Decl, DeclKind};
use super::values::Frame;
use crate::surface::declared::{Object, ObjectKind, System};

/// `registered` has the classes that the package's configuration lists, if it has one.
pub fn read(reader: &mut Reader<'_>, registered: Option<&[String]>) {
    let package = reader.package;
    if registered.is_none()
        && !package.files.iter().any(|file| file.holds_any(&["ModuleDefinition", "@ExpoModule"]))
    {
        return;
    }
    let shapes = Shapes::new(package);
    let mut missing: Vec<_> = registered.unwrap_or_default().iter().collect();
    for class in package.all().filter(|decl| decl.kind == DeclKind::Class) {
        let is_marked = class.annotation("ExpoModule").is_some();
        if !is_marked && (class.has("abstract") || definition_of(reader, class).is_none()) {
            continue;
        }
        let is_this = |name: &String| name.rsplit(['.', '$']).next() == Some(class.name);
        package.afford(registered.map_or(0, <[_]>::len));
        missing.retain(|name| !is_this(name));
        if is_marked || registered.is_none_or(|names| names.iter().any(is_this)) {
            let module = module(reader, &shapes, class);
            add(reader, class, module);
        }
    }
    reader.found.unread.extend(missing.into_iter().map(|name| {
        let form = "a module whose definition is not in the sources";
        unread("expo-module.config.json", 1, form, xxh3_64(name.as_bytes()))
    }));
    records::read(reader, &shapes);
    for mark in package.all().flat_map(|decl| &decl.annotations) {
        reader.claim(mark.code);
    }
    reader.refuse_unclaimed("an Expo mark on something that is not known", |code| {
        code.mark() == b'@' && code.skip(1).starts_any(&["JS", "ExpoModule", "Field"])
    });
}

fn definition_of<'a>(reader: &Reader<'a>, class: &'a Decl<'a>) -> Option<&'a Decl<'a>> {
    let mut functions = reader.package.find_members(class, "definition").into_iter();
    functions.find(|function| {
        let body = reader.package.paid(function.implementation());
        function.body.is_some() && function.ty.mentions("ModuleDefinition")
            || body.mentions("ModuleDefinition")
    })
}

fn module<'a>(reader: &Reader<'a>, shapes: &Shapes<'a>, class: &'a Decl<'a>) -> Definition<'a> {
    let package = reader.package;
    let mut module = Definition::new(ObjectKind::Module, class.name, class.place());
    if let Some(mark) = class.annotation("ExpoModule") {
        module.name = macros::name(reader, mark, class, class.name);
        macros::read(reader, shapes, class, &mut module);
        let listed = mark.arguments.labelled("classes").and_then(|mut list| list.group(b'['));
        for code in listed.unwrap_or_default().split(",") {
            let Some(shared) = type_literal(code).and_then(|ty| package.find_type(ty.path, class))
            else {
                module.refuse(
                    Site { file: class.file, code },
                    "a class that is not in the sources",
                    None,
                );
                continue;
            };
            let mut inner = Definition::new(ObjectKind::Class, shared.name, shared.place());
            let mark = shared.annotation("SharedObject").or(shared.annotation("ExpoSharedObject"));
            inner.name =
                mark.map_or(inner.name, |mark| macros::name(reader, mark, shared, shared.name));
            module.inner.push(inner);
        }
    }
    if let Some(function) = definition_of(reader, class) {
        let mut frame = Frame::new(function, Some(class));
        Dsl { reader, shapes, depth: 0 }.read(function.implementation(), &mut frame, &mut module);
    }
    // A class may have marked members beside those of its block.
    for inner in module.inner.iter_mut().filter(|inner| inner.kind == ObjectKind::Class) {
        if let Some(shared) = package.named(inner.owner).find(|decl| decl.kind == DeclKind::Class) {
            macros::read(reader, shapes, shared, inner);
        }
    }
    module
}

fn add<'a>(reader: &mut Reader<'a>, class: &'a Decl<'a>, module: Definition<'a>) {
    let Some(name) = module.name else {
        return reader.refuse(Site::of(class), "a module whose name is computed", None);
    };
    let mut has_default_view = false;
    for inner in module.inner {
        let is_default = inner.kind == ObjectKind::View && !has_default_view;
        has_default_view |= is_default;
        for inner_name in inner.name.into_iter().chain(is_default.then(String::new)) {
            let object = object(System::Expo, inner.kind, inner_name, inner.at.clone());
            reader.add(Object { owner: Some(name.clone()), ..object }, inner.draft.clone());
        }
    }
    reader.add(object(System::Expo, ObjectKind::Module, name, module.at), module.draft);
}
