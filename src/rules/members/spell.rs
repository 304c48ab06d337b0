//! Types and paths as a spec's author would write them, cut to a length that can be read.

use crate::diff::Step;
use crate::json::{number_to_string, path_step, to_text};
use crate::schema::{Field, Gap, Kind, Number, Type};

const TYPE_LENGTH: usize = 160;
/// The steps shown at each end of a longer path.
const PATH_ENDS: usize = 16;

pub fn ty(ty: &Type<'_>) -> String {
    any_of(&[ty])
}

pub fn any_of(types: &[&Type<'_>]) -> String {
    let mut out = String::new();
    write_union(&mut out, types.iter().copied());
    match out.char_indices().nth(TYPE_LENGTH) {
        Some((end, _)) => format!("{}...", &out[..end]),
        None => out,
    }
}

/// A prop's default.
pub fn default_of(ty: &Type<'_>) -> String {
    let holder = if let Kind::Array(element) = ty.kind { element } else { ty };
    holder.default.map_or_else(|| "null".to_owned(), |&literal| self::ty(&Type::implied(literal)))
}

/// `js_sends` says whose names the first function's arguments go by.
pub fn path(root: &str, steps: &[Step<'_>], mut js_sends: bool) -> String {
    let mut out = root.to_owned();
    let (start, end) = match steps.len() {
        long if long > 2 * PATH_ENDS => (&steps[..PATH_ENDS], &steps[long - PATH_ENDS..]),
        _ => (steps, &[][..]),
    };
    for (index, step) in start.iter().chain(end).enumerate() {
        out.push_str(if index == start.len() { ".." } else { "" });
        match *step {
            Step::Field(name) => out.push_str(&path_step(name)),
            Step::Element => out.push_str("[]"),
            Step::DictionaryValue => out.push_str("[key]"),
            Step::Content => {}
            Step::Return => out.push_str("()"),
            Step::Argument(sender, receiver) => {
                out.extend(["(", if js_sends { sender } else { receiver }, ")"]);
                js_sends = !js_sends;
            }
        }
    }
    out
}

fn is_full(out: &str) -> bool {
    out.len() > 4 * TYPE_LENGTH
}

fn write_union<'t, 'a: 't>(out: &mut String, members: impl Iterator<Item = &'t Type<'a>>) {
    for (index, member) in members.enumerate() {
        if is_full(out) {
            return;
        }
        out.push_str(if index == 0 { "" } else { " | " });
        write(out, member);
    }
}

fn write_fields(out: &mut String, open: &str, fields: &[Field<'_>], close: &str) {
    out.push_str(open);
    for (index, field) in fields.iter().enumerate() {
        if is_full(out) {
            return;
        }
        out.extend([
            if index == 0 { "" } else { ", " },
            field.name,
            if field.optional { "?: " } else { ": " },
        ]);
        write(out, field.ty);
    }
    out.push_str(close);
}

fn write(out: &mut String, ty: &Type<'_>) {
    if is_full(out) {
        return;
    }
    let mut around = |open, inner, close| {
        out.push_str(open);
        write(out, inner);
        out.push_str(close);
    };
    match ty.kind {
        Kind::Array(inner) => around("Array<", inner, ">"),
        Kind::Promise(inner) => around("Promise<", inner, ">"),
        Kind::Emitter(inner) => around("EventEmitter<", inner, ">"),
        Kind::Nullable(inner) if matches!(inner.kind, Kind::Function(_)) => {
            around("(", inner, ") | null");
        }
        Kind::Nullable(inner) => around("", inner, " | null"),
        Kind::Map(Some(inner)) => around("{[key: string]: ", inner, "}"),
        Kind::Object(object) => write_fields(out, "{", object.fields, "}"),
        Kind::Function(function) => {
            write_fields(out, "(", function.params, ") => ");
            write(out, function.returns);
        }
        Kind::Union(members) | Kind::Int32Enum(members) => {
            write_union(out, members.iter().copied());
        }
        Kind::Enum(declared) => write_union(out, declared.members.iter().map(|member| member.ty)),
        Kind::Alias(named) | Kind::EnumName(named, _) => out.push_str(named.name),
        Kind::StringLiteral(text) => out.push_str(&to_text(text)),
        Kind::NumberLiteral(number) => out.push_str(&number_to_string(number)),
        Kind::BooleanLiteral(value) => out.push_str(if value { "true" } else { "false" }),
        Kind::Reserved(name) => out.push_str(match name {
            "ColorPrimitive" => "ColorValue",
            "PointPrimitive" => "PointValue",
            "EdgeInsetsPrimitive" => "EdgeInsetsValue",
            "DimensionPrimitive" => "DimensionValue",
            other => other.trim_end_matches("Primitive"),
        }),
        Kind::Unknown(unknown) => out.push_str(unknown.text),
        Kind::Any | Kind::Unrecorded(Gap::Element) => out.push_str("any"),
        Kind::Map(None) | Kind::Unrecorded(Gap::MapValues) => out.push_str("Object"),
        Kind::Unrecorded(Gap::Strings) => out.push_str("a union of strings"),
        Kind::Unrecorded(Gap::Numbers) => out.push_str("a union of numbers"),
        Kind::Unrecorded(Gap::Booleans) => out.push_str("a union of booleans"),
        Kind::Unrecorded(Gap::Others) => out.push_str("a union"),
        Kind::Mixed => out.push_str("mixed"),
        Kind::Void => out.push_str("void"),
        Kind::Boolean => out.push_str("boolean"),
        Kind::String => out.push_str("string"),
        Kind::ArrayBuffer => out.push_str("ArrayBuffer"),
        Kind::Number(Number::Plain) => out.push_str("number"),
        Kind::Number(Number::Double) => out.push_str("Double"),
        Kind::Number(Number::Float) => out.push_str("Float"),
        Kind::Number(Number::Int32) => out.push_str("Int32"),
    }
}

/// "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
