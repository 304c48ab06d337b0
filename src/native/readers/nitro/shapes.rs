//! The JavaScript values that Nitro converts a C++ type from and to, and its structs and enums.

use crate::native::readers::found::{Reader, Site};
use crate::native::readers::lex::Kind;
use crate::native::readers::outline::{Decl, DeclKind, FUNCTION, Type};
use crate::native::readers::source::Code;
use crate::native::readers::values::{Frame, Value};
use crate::surface::declared::{Case, Definition, Field, Literal, Shape, Unread};

/// Whether it takes `undefined`. It does not take null.
pub fn is_optional(ty: &Type<'_>) -> bool {
    ty.name() == "optional"
}

/// `MMKV` for `HybridMMKVSpec`.
pub fn spec_name(class: &str) -> Option<&str> {
    class.strip_prefix("Hybrid")?.strip_suffix("Spec")
}

pub fn shape(reader: &Reader<'_>, ty: &Type<'_>) -> Shape {
    let inner = |ty| shape(reader, ty);
    let last = || ty.arguments.last().map_or(Shape::Any, inner);
    match ty.name() {
        "void" => Shape::Void,
        "bool" => Shape::Boolean,
        "string" => Shape::String,
        "double" | "float" => Shape::Number,
        "int" => Shape::Integer,
        "" | "Value" => Shape::Any,
        "ArrayBuffer" => Shape::ArrayBuffer,
        "AnyMap" => Shape::Map(Box::new(Shape::Any)),
        "optional" | "shared_ptr" | "function" => last(),
        "vector" => Shape::Array(Box::new(last())),
        "unordered_map" => Shape::Map(Box::new(last())),
        "Promise" | "future" => Shape::Promise(Box::new(last())),
        FUNCTION => Shape::Callback(Some(ty.arguments.iter().map(inner).collect())),
        "variant" => variant(reader, ty),
        "time_point" => Shape::Converted("Date".to_owned()),
        "tuple" => Shape::Converted(format!("tuple of {}", ty.arguments.len())),
        name if reader.found.types.contains_key(name) => Shape::Named(name.to_owned()),
        name => match spec_name(name) {
            Some(spec) => Shape::Instance(spec.to_owned()),
            None => Shape::Converted(name.to_owned()),
        },
    }
}

fn variant(reader: &Reader<'_>, ty: &Type<'_>) -> Shape {
    let arms = ty.arguments.iter().filter(|arm| arm.name() != "NullType");
    let mut arms: Vec<_> = arms.map(|arm| shape(reader, arm)).collect();
    let takes_null = arms.len() < ty.arguments.len();
    // Versions of the generator order them differently.
    arms.sort_by_cached_key(|arm| format!("{arm:?}"));
    let shape = if arms.len() == 1 { arms.remove(0) } else { Shape::Either(arms) };
    if takes_null { Shape::Nullable(Box::new(shape)) } else { shape }
}

/// Reads each generated `JSIConverter<T>`, whose `fromJSI` has the keys and values on the wire.
pub fn read_types(reader: &mut Reader<'_>) {
    let package = reader.package;
    let converters = package
        .named("JSIConverter")
        .filter(|decl| decl.kind == DeclKind::Class && decl.file.name.contains("generated/"));
    let converters: Vec<_> =
        converters.map(|converter| (Type::of(converter.ty).name(), converter)).collect();
    // A field may be of a type that comes later.
    for &(name, converter) in &converters {
        reader.found.types.insert(
            name.to_owned(),
            Definition::Record { at: converter.place(), fields: Vec::new() },
        );
    }
    for (name, converter) in converters {
        let body = package
            .children(converter)
            .find(|method| method.name == "fromJSI")
            .and_then(|method| method.body);
        let declared = package
            .named(name)
            .find(|decl| decl.is_type() && decl.file.name == converter.file.name);
        let read =
            body.zip(declared).and_then(|(body, declared)| definition(reader, declared, body));
        if let Some(definition) = read {
            reader.found.types.insert(name.to_owned(), definition);
        } else {
            let unread = Site::of(converter).unread("a converter that is not known", None);
            reader.found.unread.push(Unread { object: Some(name.to_owned()), ..unread });
        }
    }
}

fn definition<'a>(
    reader: &Reader<'a>,
    declared: &'a Decl<'a>,
    body: Code<'a>,
) -> Option<Definition> {
    let at = declared.place();
    if declared.kind != DeclKind::Enum {
        let returned =
            body.statements(declared.language()).find(|statement| statement.starts("return"))?;
        let fields = returned.find_group(b'(')?.split(",").map(|mut conversion| {
            let ty = Type::of(conversion.call()?.types);
            Some(Field {
                name: conversion.first_string()?,
                optional: is_optional(&ty),
                shape: shape(reader, &ty),
            })
        });
        return Some(Definition::Record { at, fields: fields.collect::<Option<_>>()? });
    }
    let is_string = |rest: &Code<'_>| {
        rest.starts_all(&["case", "hashString", "("])
            && rest.skip(3).0.first().is_some_and(|token| matches!(token.kind, Kind::Text(..)))
    };
    let strings = body.suffixes().filter(is_string).filter_map(Code::first_string);
    let mut cases: Vec<_> =
        strings.map(|name| Case { value: Literal::String(name.clone()), name }).collect();
    if cases.is_empty() {
        for case in reader.package.children(declared) {
            let Value::Number(number) =
                reader.values.value(case.value, &mut Frame::new(case, None))
            else {
                return None;
            };
            cases.push(Case { name: case.name.to_owned(), value: Literal::Number(number) });
        }
    }
    Some(Definition::Enum { at, cases })
}
