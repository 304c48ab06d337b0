//! What native sources offer, in the types that the subtype check takes.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::declared::{self, Answer, Declarations, Literal, Member, MemberKind, Shape};
use super::offer::{Key, Members, Offer, Origin};
use crate::limits::deeper;
use crate::schema::{
    Definition, Enum, Event, Field, Function, Gap, Kind, Number, Object, Type, Unknown,
};

pub fn offers_of_source<'a>(types: &SourceTypes<'a>) -> Vec<Offer<'a>> {
    let Declarations { objects, unread, .. } = types.declarations;
    let offers = objects.iter().map(|object| {
        let owner = object.owner.as_deref();
        Offer {
            system: object.system,
            kind: object.kind,
            // An Expo module's first view goes by the module's name.
            name: owner.filter(|_| object.name.is_empty()).unwrap_or(&object.name),
            key: Key::new(object.system, object.kind, owner, &object.name),
            fallback: None,
            members: types.members(&object.members),
            origin: Origin::Source(object, unread),
        }
    });
    offers.collect()
}

/// The types of one package.
pub struct SourceTypes<'a> {
    arena: &'a Bump,
    declarations: &'a Declarations,
    named: FxHashMap<&'a str, &'a Definition<'a>>,
}

impl<'a> SourceTypes<'a> {
    pub fn new(arena: &'a Bump, declarations: &'a Declarations) -> Self {
        // Names first, because definitions refer to each other in any order.
        let declare = |name: &'a String| (name.as_str(), Definition::declare(arena, name));
        let named = declarations.types.keys().map(declare).collect();
        let types = Self { arena, declarations, named };
        for (name, definition) in &declarations.types {
            types.named[name.as_str()].define(types.definition(definition));
        }
        types
    }

    fn members(&self, all: &'a [Member]) -> Members<'a> {
        let of = |kinds: &'static [MemberKind]| {
            all.iter().filter(move |member| kinds.contains(&member.kind))
        };
        let fields = |kinds| self.list(of(kinds).map(|member| self.member(member)));
        let events = of(&[MemberKind::Event]).map(|event| Event {
            name: &event.name,
            paper_name: None,
            optional: false,
            payload: self.value(event),
        });
        Members {
            functions: fields(&[MemberKind::Function, MemberKind::Constructor]),
            static_functions: fields(&[MemberKind::StaticFunction]),
            emitters: &[],
            properties: fields(&[MemberKind::Property, MemberKind::Constant]),
            setters: fields(&[MemberKind::Setter]),
            events: self.list(events),
            props: fields(&[MemberKind::Prop]),
            commands: fields(&[MemberKind::Command]),
        }
    }

    fn member(&self, member: &'a Member) -> Field<'a> {
        let ty = match &member.params {
            Some(params) => {
                let returns = match member.answer {
                    Some(Answer::Promise) => self.implied(Kind::Promise(self.value(member))),
                    Some(Answer::Nothing) => self.implied(Kind::Void),
                    Some(Answer::Sync) | None => self.value(member),
                };
                let function = Function { params: self.fields(params), returns };
                self.implied(Kind::Function(self.arena.alloc(function)))
            }
            None => self.value(member),
        };
        Field { name: &member.name, optional: member.kind == MemberKind::Prop, ty, source: "" }
    }

    fn value(&self, member: &'a Member) -> &'a Type<'a> {
        let unwritten = || self.implied(Kind::Unrecorded(Gap::Element));
        member.value.as_ref().map_or_else(unwritten, |shape| self.shape(shape))
    }

    fn definition(&self, definition: &'a declared::Definition) -> &'a Type<'a> {
        self.implied(match definition {
            declared::Definition::Record { fields, .. } => {
                let object = Object { fields: self.fields(fields), base_types: None };
                Kind::Object(self.arena.alloc(object))
            }
            declared::Definition::Enum { cases, .. } => {
                let members = self.list(cases.iter().map(|case| {
                    let ty = self.implied(match &case.value {
                        Literal::String(text) => Kind::StringLiteral(text),
                        Literal::Number(number) => Kind::NumberLiteral(*number),
                    });
                    Field { name: &case.name, optional: false, ty, source: "" }
                }));
                Kind::Enum(self.arena.alloc(Enum { member_type: "", members }))
            }
        })
    }

    fn fields(&self, fields: &'a [declared::Field]) -> &'a [Field<'a>] {
        self.list(fields.iter().map(|field| Field {
            name: &field.name,
            optional: field.optional,
            ty: self.shape(&field.shape),
            source: "",
        }))
    }

    fn shape(&self, shape: &'a Shape) -> &'a Type<'a> {
        let inner = |shape| deeper(|| self.shape(shape));
        self.implied(match shape {
            Shape::Void => Kind::Void,
            Shape::Boolean => Kind::Boolean,
            Shape::String => Kind::String,
            Shape::Number => Kind::Number(Number::Plain),
            Shape::Integer => Kind::Number(Number::Int32),
            Shape::Any => Kind::Any,
            Shape::ArrayBuffer => Kind::ArrayBuffer,
            Shape::Bytes => Kind::Reserved("Uint8Array"),
            Shape::Nullable(value) => Kind::Nullable(inner(value)),
            Shape::Array(element) => Kind::Array(inner(element)),
            Shape::Promise(result) => Kind::Promise(inner(result)),
            Shape::Map(values) => Kind::Map(Some(inner(values))),
            Shape::Either(arms) => Kind::Union(self.list(arms.iter().map(inner))),
            Shape::Callback(params) => {
                let param =
                    |shape| Field { name: "value", optional: false, ty: inner(shape), source: "" };
                let params = self.list(params.iter().flatten().map(param));
                Kind::Function(
                    self.arena.alloc(Function { params, returns: self.implied(Kind::Void) }),
                )
            }
            Shape::Named(name) => match self.named.get(name.as_str()) {
                Some(definition) => Kind::Alias(definition),
                None => self.opaque(name),
            },
            // JS does not know the native class's name, which may change.
            Shape::Instance(_) => Kind::Reserved("NativeObject"),
            Shape::Converted(name) => self.converted(name),
        })
    }

    /// What the converters of Expo and React Native take for their commonest types.
    fn converted(&self, name: &'a str) -> Kind<'a> {
        match name {
            "URL" | "NSURL" => Kind::String,
            "Color" | "UIColor" => {
                let number = self.implied(Kind::Number(Number::Plain));
                let forms = [self.implied(Kind::String), number, self.implied(Kind::Array(number))];
                Kind::Union(self.list(forms.into_iter()))
            }
            _ => self.opaque(name),
        }
    }

    /// A type that is known to fit itself, and nothing more.
    fn opaque(&self, name: &'a str) -> Kind<'a> {
        let unknown = Unknown { tag: name, text: name, canonical: name, references: &[] };
        Kind::Unknown(self.arena.alloc(unknown))
    }

    fn implied(&self, kind: Kind<'a>) -> &'a Type<'a> {
        self.arena.alloc(Type::implied(kind))
    }

    fn list<T: Copy>(&self, items: impl Iterator<Item = T>) -> &'a [T] {
        self.arena.alloc_slice_copy(&items.collect::<Vec<_>>())
    }
}
