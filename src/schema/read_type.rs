//! Reads type annotations, in each of their spellings from codegen 0.72 to 0.89.

use std::borrow::Cow;
use std::cell::Cell;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::model::Age;
use super::types::{Definition, Enum, Field, Function, Gap, Kind, Number, Object, Type, Unknown};
use crate::error::{Code, Result};
use crate::json::{Json, to_text};
use crate::limits::deeper;

pub type Definitions<'a> = FxHashMap<&'a str, &'a Definition<'a>>;

/// Reads the types of one schema entry.
pub struct TypeReader<'a> {
    pub arena: &'a Bump,
    pub aliases: Definitions<'a>,
    pub enums: Definitions<'a>,
    /// False where the entry may come from codegen 0.72, which writes a dictionary as `Object`.
    pub records_dictionaries: bool,
    pub age: Cell<Age>,
}

#[inline]
pub fn keep<'a>(arena: &'a Bump, text: Cow<'a, str>) -> &'a str {
    match text {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => arena.alloc_str(&text),
    }
}

impl<'a> TypeReader<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        let (aliases, enums) = Default::default();
        Self { arena, aliases, enums, records_dictionaries: true, age: Cell::new(Age::Current) }
    }

    pub fn saw_spelling(&self, age: Age) {
        self.age.set(self.age.get().max(age));
    }

    #[inline]
    pub fn text(&self, json: Json<'_, 'a>) -> Result<&'a str> {
        json.as_str().map(|text| keep(self.arena, text)).ok_or_else(|| json.expected("a string"))
    }

    #[inline]
    pub fn text_of(&self, json: Json<'_, 'a>, key: &str) -> Result<&'a str> {
        self.text(json.require(key)?)
    }

    pub fn list<'t, T>(
        &self,
        json: Json<'t, 'a>,
        read: impl Fn(Json<'t, 'a>) -> Result<T>,
    ) -> Result<&'a [T]> {
        let mut items = json.items()?;
        let count = items.clone().count();
        Ok(self.arena.alloc_slice_try_fill_with(count, |_| read(items.next().unwrap_or(json)))?)
    }

    pub fn fields(&self, json: Json<'_, 'a>) -> Result<&'a [Field<'a>]> {
        self.list(json, |field| {
            let [name, optional, ty] = field.pick(["name", "optional", "typeAnnotation"]);
            Ok(Field {
                name: self.text(name.ok_or_else(|| field.lacks("name"))?)?,
                optional: flag(optional)?,
                ty: self.read(ty.ok_or_else(|| field.lacks("typeAnnotation"))?)?,
                source: field.source(),
            })
        })
    }

    pub fn implied(&self, kind: Kind<'a>) -> &'a Type<'a> {
        self.arena.alloc(Type::implied(kind))
    }

    pub fn read(&self, json: Json<'_, 'a>) -> Result<&'a Type<'a>> {
        let [tag, default, unrecorded] = json.pick(["type", "default", "unrecorded"]);
        let tag = self.text(tag.ok_or_else(|| json.lacks("type"))?)?;
        let kind = match simple_kind(tag) {
            Some(kind) => kind,
            None => deeper(|| self.compound_kind(tag, json))?,
        };
        let default = default.and_then(|value| self.literal(value));
        let default = default.map(|literal| &*self.arena.alloc(literal));
        let unrecorded = unrecorded
            .and_then(Json::as_str)
            .map(|hash| &*self.arena.alloc(keep(self.arena, hash)));
        Ok(self.arena.alloc(Type { kind, source: json.source(), default, unrecorded }))
    }

    fn compound_kind(&self, tag: &'a str, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        Ok(match tag {
            "FunctionTypeAnnotation" => Kind::Function(self.arena.alloc(Function {
                params: self.fields(json.require("params")?)?,
                returns: self.read(json.require("returnTypeAnnotation")?)?,
            })),
            "ObjectTypeAnnotation" => Kind::Object(self.arena.alloc(Object {
                fields: self.fields(json.require("properties")?)?,
                base_types: json.get("baseTypes").map(Json::source),
            })),
            "NullableTypeAnnotation" => Kind::Nullable(self.read(json.require("typeAnnotation")?)?),
            "EventEmitterTypeAnnotation" => {
                Kind::Emitter(self.read(json.require("typeAnnotation")?)?)
            }
            "ArrayTypeAnnotation" => Kind::Array(self.element(json)?),
            "PromiseTypeAnnotation" => Kind::Promise(self.element(json)?),
            "GenericObjectTypeAnnotation" => match json.get("dictionaryValueType") {
                Some(values) => Kind::Map(Some(self.read(values)?)),
                None if self.records_dictionaries => Kind::Map(None),
                None => Kind::Unrecorded(Gap::MapValues),
            },
            "ReservedTypeAnnotation" | "ReservedPropTypeAnnotation" => {
                Kind::Reserved(self.text_of(json, "name")?)
            }
            "TypeAliasTypeAnnotation" => {
                Kind::Alias(self.look_up(json, &self.aliases, "aliasMap")?)
            }
            "EnumDeclaration" => Kind::EnumName(
                self.look_up(json, &self.enums, "enumMap")?,
                self.arena.alloc(self.text_of(json, "memberType")?),
            ),
            "EnumDeclarationWithMembers" => self.enumeration(json)?,
            "UnionTypeAnnotation" => self.union(json)?,
            "StringLiteralUnionTypeAnnotation" => {
                self.saw_spelling(Age::UpTo83);
                self.union(json)?
            }
            // A named type in a command's array.
            "GenericTypeAnnotation" => {
                self.saw_spelling(Age::UpTo77);
                Kind::Mixed
            }
            "StringEnumTypeAnnotation" => Kind::Union(self.options(json, Self::string)?),
            "Int32EnumTypeAnnotation" => Kind::Int32Enum(self.options(json, Self::number)?),
            "StringLiteralTypeAnnotation" => self.string(json.require("value")?)?,
            "NumberLiteralTypeAnnotation" => self.number(json.require("value")?)?,
            "BooleanLiteralTypeAnnotation" => {
                Kind::BooleanLiteral(boolean(json.require("value")?)?)
            }
            _ => self.unknown(tag, json)?,
        })
    }

    fn string(&self, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        self.text(json).map(Kind::StringLiteral)
    }

    fn number(&self, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        let literal = self.literal(json).filter(|kind| matches!(kind, Kind::NumberLiteral(_)));
        literal.ok_or_else(|| json.expected("a number"))
    }

    fn literal(&self, json: Json<'_, 'a>) -> Option<Kind<'a>> {
        (json.as_bool().map(Kind::BooleanLiteral))
            .or_else(|| json.as_number().map(Kind::NumberLiteral))
            .or_else(|| json.as_str().map(|text| Kind::StringLiteral(keep(self.arena, text))))
    }

    fn options(
        &self,
        json: Json<'_, 'a>,
        literal: fn(&Self, Json<'_, 'a>) -> Result<Kind<'a>>,
    ) -> Result<&'a [&'a Type<'a>]> {
        self.list(json.require("options")?, |option| Ok(self.implied(literal(self, option)?)))
    }

    fn element(&self, json: Json<'_, 'a>) -> Result<&'a Type<'a>> {
        json.get("elementType").map_or_else(
            || {
                self.saw_spelling(Age::UpTo76);
                Ok(self.implied(Kind::Unrecorded(Gap::Element)))
            },
            |element| self.read(element),
        )
    }

    fn union(&self, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        let (None, Some(member_type)) = (json.get("types"), json.get("memberType")) else {
            return Ok(Kind::Union(self.list(json.require("types")?, |member| self.read(member))?));
        };
        let member_type = self.text(member_type)?;
        self.saw_spelling(if member_type == "StringTypeAnnotation" {
            Age::UpTo76
        } else {
            Age::UpTo83
        });
        Ok(Kind::Unrecorded(match member_type {
            "StringTypeAnnotation" => Gap::Strings,
            "NumberTypeAnnotation" => Gap::Numbers,
            "BooleanLiteralTypeAnnotation" | "BooleanTypeAnnotation" => Gap::Booleans,
            "ObjectTypeAnnotation" => Gap::Others,
            _ => return self.unknown("UnionTypeAnnotation", json),
        }))
    }

    fn enumeration(&self, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        let member_type = self.text_of(json, "memberType")?;
        let members = self.list(json.require("members")?, |member| {
            let value = member.require("value")?;
            // Up to codegen 0.77 the value is bare, and a number may be in quotes.
            let ty = match self.literal(value).inspect(|_| self.saw_spelling(Age::UpTo77)) {
                Some(Kind::StringLiteral(text)) if member_type == "NumberTypeAnnotation" => self
                    .implied(text.parse().map_or(Kind::StringLiteral(text), Kind::NumberLiteral)),
                Some(bare) => self.implied(bare),
                None => self.read(value)?,
            };
            Ok(Field {
                name: self.text_of(member, "name")?,
                optional: false,
                ty,
                source: member.source(),
            })
        })?;
        Ok(Kind::Enum(self.arena.alloc(Enum { member_type, members })))
    }

    fn look_up(
        &self,
        json: Json<'_, 'a>,
        names: &Definitions<'a>,
        map: &str,
    ) -> Result<&'a Definition<'a>> {
        let name = self.text_of(json, "name")?;
        names.get(name).copied().ok_or_else(|| {
            json.error(
                Code::UndefinedType,
                format!("{} is not defined in \"{map}\"", to_text(name)),
            )
        })
    }

    #[cold]
    fn unknown(&self, tag: &'a str, json: Json<'_, 'a>) -> Result<Kind<'a>> {
        let written = |sort_keys| {
            let mut out = String::new();
            json.write(&mut out, sort_keys);
            &*self.arena.alloc_str(&out)
        };
        let mut references = Vec::new();
        let mut pending = vec![json];
        while let Some(value) = pending.pop() {
            match value.get("type").and_then(Json::as_str).as_deref() {
                Some("TypeAliasTypeAnnotation" | "EnumDeclaration") => {
                    references.push(self.read(value)?);
                }
                _ => pending.extend(value.children()),
            }
        }
        references.sort_by_key(|reference| match reference.kind {
            Kind::Alias(named) => (named.name, false),
            Kind::EnumName(named, _) => (named.name, true),
            _ => ("", false),
        });
        let references = self.arena.alloc_slice_copy(&references);
        let unknown = Unknown { tag, text: written(false), canonical: written(true), references };
        Ok(Kind::Unknown(self.arena.alloc(unknown)))
    }
}

#[inline]
fn simple_kind<'a>(tag: &str) -> Option<Kind<'a>> {
    Some(match tag {
        "StringTypeAnnotation" => Kind::String,
        "BooleanTypeAnnotation" => Kind::Boolean,
        "VoidTypeAnnotation" => Kind::Void,
        "NumberTypeAnnotation" => Kind::Number(Number::Plain),
        "DoubleTypeAnnotation" => Kind::Number(Number::Double),
        "FloatTypeAnnotation" => Kind::Number(Number::Float),
        "Int32TypeAnnotation" => Kind::Number(Number::Int32),
        "AnyTypeAnnotation" => Kind::Any,
        "MixedTypeAnnotation" => Kind::Mixed,
        "ArrayBufferTypeAnnotation" => Kind::ArrayBuffer,
        _ => return None,
    })
}

fn boolean(json: Json<'_, '_>) -> Result<bool> {
    json.as_bool().ok_or_else(|| json.expected("a boolean"))
}

#[inline]
pub fn flag(json: Option<Json<'_, '_>>) -> Result<bool> {
    json.map_or(Ok(false), boolean)
}
