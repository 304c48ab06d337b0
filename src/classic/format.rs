//! The JS package's message text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::change::{Fault, Item};
use crate::json::number_to_string;
use crate::limits::{Budget, Spent, deeper};
use crate::schema::{Field, Gap, Kind, Number, Type};

/// In abridged messages: the longest type, in bytes, and the deepest indent.
const TYPE_LENGTH: usize = 160;
const INDENT: usize = 40;

/// The message for each fault. If they are longer than `bytes` allows, long types are cut and a
/// shared explanation is given once.
pub fn messages<'a>(faults: &[(&str, &'a Fault<'a>)], bytes: &mut Budget) -> Vec<String> {
    let run = |bytes: &mut Budget, abridged| {
        let mut writer = Writer { out: String::new(), bytes, abridged };
        let message = |&(name, fault)| {
            writer.out = format!("{name}: ");
            writer.fault(fault, 0)?;
            Ok(std::mem::take(&mut writer.out))
        };
        faults.iter().map(message).collect::<Result<_, Spent>>()
    };
    run(bytes, None)
        .or_else(|Spent| run(&mut { Budget::UNLIMITED }, Some(Abridged::default())))
        .unwrap_or_default()
}

#[derive(Default)]
struct Abridged<'a> {
    explained: FxHashSet<*const Fault<'a>>,
    types: FxHashMap<usize, String>,
}

struct Writer<'a, 'b> {
    out: String,
    bytes: &'b mut Budget,
    abridged: Option<Abridged<'a>>,
}

impl<'a> Writer<'a, '_> {
    fn push(&mut self, text: &str) -> Result<(), Spent> {
        self.out.push_str(text);
        self.bytes.spend(text.len())
    }

    fn line(&mut self, indent: usize, start: &str) -> Result<(), Spent> {
        self.push("\n")?;
        let indent = if self.abridged.is_some() { indent.min(INDENT) } else { indent };
        self.out.extend(std::iter::repeat_n("  ", indent));
        self.bytes.spend(2 * indent)?;
        self.push(start)
    }

    fn fault(&mut self, fault: &'a Fault<'a>, indent: usize) -> Result<(), Spent> {
        if self.abridged.as_mut().is_some_and(|abridged| !abridged.explained.insert(fault)) {
            return self.push("(as above)");
        }
        deeper(|| match *fault {
            Fault::Types { message, js, native, previous } => {
                self.push(message)?;
                self.line(indent + 1, "--new: ")?;
                self.ty(js)?;
                self.line(indent + 1, "--old: ")?;
                self.ty(native)?;
                previous.map_or(Ok(()), |previous| {
                    self.line(indent + 1, "")?;
                    self.fault(previous, indent + 2)
                })
            }
            Fault::Properties { message, items, previous } => {
                if let Some(previous) = previous {
                    self.fault(previous, indent)?;
                    self.line(indent + 1, "")?;
                }
                self.items(message, "-- ", items, indent)
            }
            Fault::Members { message, items } => self.items(message, "-- Member ", items, indent),
        })
    }

    fn items(
        &mut self,
        message: &str,
        bullet: &str,
        items: &[Item<'a>],
        indent: usize,
    ) -> Result<(), Spent> {
        self.push(message)?;
        for &(name, fault) in items {
            self.line(indent + 1, bullet)?;
            self.push(name)?;
            if let Some(fault) = fault {
                self.push(": ")?;
                self.fault(fault, indent + 2)?;
            }
        }
        Ok(())
    }

    fn ty(&mut self, ty: &'a Type<'a>) -> Result<(), Spent> {
        let Some(abridged) = &mut self.abridged else {
            let before = self.out.len();
            write_type(&mut self.out, ty);
            return self.bytes.spend(self.out.len() - before);
        };
        self.out.push_str(abridged.types.entry(ty.id()).or_insert_with(|| {
            let mut text = String::new();
            write_type(&mut text, ty);
            match text.char_indices().nth(TYPE_LENGTH) {
                Some((end, _)) => format!("{}...", &text[..end]),
                None => text,
            }
        }));
        Ok(())
    }
}

fn write_type(out: &mut String, ty: &Type<'_>) {
    let mut around = |open: &str, inner, close: &str| {
        out.push_str(open);
        deeper(|| write_type(out, inner));
        out.push_str(close);
    };
    match ty.kind {
        Kind::Array(inner) => around("Array<", inner, ">"),
        Kind::Promise(inner) => around("Promise<", inner, ">"),
        Kind::Emitter(inner) => around("EventEmitter<", inner, ">"),
        Kind::Nullable(inner) => around("?", inner, ""),
        // Quirk: the brace is never closed.
        Kind::Map(Some(inner)) => around("{[string]: ", inner, ""),
        Kind::Object(object) => write_fields(out, "{", object.fields, ": ", "}"),
        Kind::Function(function) => {
            write_fields(out, "(", function.params, ": ", ")=>");
            deeper(|| write_type(out, function.returns));
        }
        Kind::Enum(declared) => {
            out.push_str(enum_name(declared.member_type));
            write_fields(out, " {", declared.members, " = ", "}");
        }
        Kind::Union(members) | Kind::Int32Enum(members) => write_union(out, members),
        Kind::NumberLiteral(number) => out.push_str(&number_to_string(number)),
        Kind::StringLiteral(text) if text.contains(' ') || survives_parse_int(text) => {
            out.extend(["'", text, "'"]);
        }
        Kind::StringLiteral(text) | Kind::Reserved(text) => out.push_str(text),
        Kind::Alias(definition) => out.push_str(definition.name),
        Kind::EnumName(_, member_type) => out.push_str(enum_name(member_type)),
        Kind::Unknown(unknown) => out.push_str(unknown.text),
        Kind::ArrayBuffer => out.push_str(r#"{"type":"ArrayBufferTypeAnnotation"}"#),
        Kind::BooleanLiteral(value) => out.push_str(if value { "true" } else { "false" }),
        Kind::Any | Kind::Unrecorded(Gap::Element) => out.push_str("any"),
        Kind::Map(None) | Kind::Unrecorded(Gap::MapValues) => out.push_str("Object"),
        Kind::Unrecorded(Gap::Strings) => out.push_str("Union<string>"),
        Kind::Unrecorded(Gap::Numbers) => out.push_str("Union<number>"),
        Kind::Unrecorded(Gap::Booleans) => out.push_str("Union<boolean>"),
        Kind::Unrecorded(Gap::Others) => out.push_str("Union<Object>"),
        Kind::Mixed => out.push_str("mixed"),
        Kind::Void => out.push_str("void"),
        Kind::Boolean => out.push_str("boolean"),
        Kind::String => out.push_str("string"),
        Kind::Number(Number::Plain) => out.push_str("number"),
        Kind::Number(Number::Double) => out.push_str("double"),
        Kind::Number(Number::Float) => out.push_str("float"),
        Kind::Number(Number::Int32) => out.push_str("int"),
    }
}

fn write_fields(out: &mut String, open: &str, fields: &[Field<'_>], joint: &str, close: &str) {
    out.push_str(open);
    for (index, field) in fields.iter().enumerate() {
        out.extend([
            if index == 0 { "" } else { ", " },
            field.name,
            if field.optional { "?" } else { "" },
            joint,
        ]);
        deeper(|| write_type(out, field.ty));
    }
    out.push_str(close);
}

fn write_union(out: &mut String, members: &[&Type<'_>]) {
    let family = |member: &&Type<'_>| match member.kind {
        Kind::Boolean | Kind::BooleanLiteral(_) => "boolean",
        Kind::Number(Number::Plain) | Kind::NumberLiteral(_) => "number",
        Kind::String | Kind::StringLiteral(_) => "string",
        Kind::Object(_) => "Object",
        _ => "mixed",
    };
    let first = members.first().map_or("", family);
    if members.iter().any(|member| family(member) != first) {
        out.push_str("Union<mixed>");
    } else if members.iter().all(|member| member.kind.is_literal()) {
        out.push('(');
        for (index, member) in members.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { " | " });
            write_type(out, member);
        }
        out.push(')');
    } else {
        out.extend(["Union<", first, ">"]);
    }
}

fn enum_name(member_type: &str) -> &'static str {
    match member_type {
        "StringTypeAnnotation" => "Enum<string>",
        "NumberTypeAnnotation" => "Enum<number>",
        _ => "Enum<mixed>",
    }
}

/// Whether `String(parseInt(text, 10)) === text`.
fn survives_parse_int(text: &str) -> bool {
    let whole = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    text == "NaN" || (whole && text.parse().is_ok_and(|number| number_to_string(number) == text))
}

/// How a union's member is named. Quirk: only some messages give an alias by its name.
pub fn label(ty: &Type<'_>, name_aliases: bool) -> String {
    match ty.kind {
        Kind::StringLiteral(text) => format!("\"{text}\""),
        Kind::NumberLiteral(number) => number_to_string(number),
        Kind::BooleanLiteral(value) => value.to_string(),
        Kind::Nullable(inner) => format!("?{}", deeper(|| label(inner, name_aliases))),
        Kind::Alias(definition) if name_aliases => definition.name.to_owned(),
        kind => tag(kind).to_owned(),
    }
}

/// The `type` that current codegen writes for a kind.
pub fn tag(kind: Kind<'_>) -> &str {
    match kind {
        Kind::Any | Kind::Unrecorded(Gap::Element) => "AnyTypeAnnotation",
        Kind::Mixed => "MixedTypeAnnotation",
        Kind::Void => "VoidTypeAnnotation",
        Kind::Boolean => "BooleanTypeAnnotation",
        Kind::String => "StringTypeAnnotation",
        Kind::ArrayBuffer => "ArrayBufferTypeAnnotation",
        Kind::Number(Number::Plain) => "NumberTypeAnnotation",
        Kind::Number(Number::Double) => "DoubleTypeAnnotation",
        Kind::Number(Number::Float) => "FloatTypeAnnotation",
        Kind::Number(Number::Int32) => "Int32TypeAnnotation",
        Kind::BooleanLiteral(_) => "BooleanLiteralTypeAnnotation",
        Kind::StringLiteral(_) => "StringLiteralTypeAnnotation",
        Kind::NumberLiteral(_) => "NumberLiteralTypeAnnotation",
        Kind::Array(_) => "ArrayTypeAnnotation",
        Kind::Promise(_) => "PromiseTypeAnnotation",
        Kind::Nullable(_) => "NullableTypeAnnotation",
        Kind::Emitter(_) => "EventEmitterTypeAnnotation",
        Kind::Map(_) | Kind::Unrecorded(Gap::MapValues) => "GenericObjectTypeAnnotation",
        Kind::Object(_) => "ObjectTypeAnnotation",
        Kind::Function(_) => "FunctionTypeAnnotation",
        Kind::Union(_) | Kind::Unrecorded(_) => "UnionTypeAnnotation",
        Kind::Int32Enum(_) => "Int32EnumTypeAnnotation",
        Kind::Alias(_) => "TypeAliasTypeAnnotation",
        Kind::EnumName(..) => "EnumDeclaration",
        Kind::Enum(_) => "EnumDeclarationWithMembers",
        Kind::Reserved(_) => "ReservedTypeAnnotation",
        Kind::Unknown(unknown) => unknown.tag,
    }
}
