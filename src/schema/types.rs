//! The types of values that cross between JavaScript and native code.

use std::cell::Cell;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub kind: Kind<'a>,
    /// The annotation's JSON text. Empty for a type that the schema only implies.
    pub source: &'a str,
    /// A prop's default, as a literal.
    pub default: Option<&'a Kind<'a>>,
    /// A hash of the source of a type that codegen did not record, where that source was at hand.
    pub unrecorded: Option<&'a &'a str>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    /// An array element that codegen could not read.
    Any,
    Mixed,
    Void,
    Boolean,
    String,
    ArrayBuffer,
    Number(Number),
    BooleanLiteral(bool),
    StringLiteral(&'a str),
    NumberLiteral(f64),
    Array(&'a Type<'a>),
    Promise(&'a Type<'a>),
    Nullable(&'a Type<'a>),
    Emitter(&'a Type<'a>),
    /// A dictionary with its value type, or a plain `Object` without.
    Map(Option<&'a Type<'a>>),
    Object(&'a Object<'a>),
    Function(&'a Function<'a>),
    Union(&'a [&'a Type<'a>]),
    /// A prop that takes one of these number literals.
    Int32Enum(&'a [&'a Type<'a>]),
    Alias(&'a Definition<'a>),
    /// A use of an enum, with its `memberType`.
    EnumName(&'a Definition<'a>, &'a &'a str),
    Enum(&'a Enum<'a>),
    /// A type built into React Native, such as `RootTag` or `ColorPrimitive`.
    Reserved(&'a str),
    Unrecorded(Gap),
    Unknown(&'a Unknown<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Plain,
    Double,
    Float,
    Int32,
}

/// What the codegen that wrote the schema left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// The element of an array or the result of a promise.
    Element,
    /// Whether an `Object` is a dictionary.
    MapValues,
    /// The members of a union of string literals.
    Strings,
    /// The members of a union of number literals.
    Numbers,
    /// The members of a union of boolean literals.
    Booleans,
    /// The members of any other union, such as `string | number` or one of objects.
    Others,
}

/// A property, parameter, method, prop or enum member.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub name: &'a str,
    pub optional: bool,
    pub ty: &'a Type<'a>,
    pub source: &'a str,
}

pub struct Object<'a> {
    pub fields: &'a [Field<'a>],
    /// The JSON text of `baseTypes`.
    pub base_types: Option<&'a str>,
}

pub struct Function<'a> {
    pub params: &'a [Field<'a>],
    pub returns: &'a Type<'a>,
}

pub struct Enum<'a> {
    pub member_type: &'a str,
    pub members: &'a [Field<'a>],
}

/// A named alias or enum. An alias may be part of its own target.
pub struct Definition<'a> {
    pub name: &'a str,
    target: Cell<&'a Type<'a>>,
}

/// A kind of type that this version does not know.
pub struct Unknown<'a> {
    pub tag: &'a str,
    /// Its JSON, without white space.
    pub text: &'a str,
    /// Its JSON with sorted keys, for telling whether two are identical.
    pub canonical: &'a str,
    /// The aliases and enums that it names, whose meaning its text does not show.
    pub references: &'a [&'a Type<'a>],
}

impl<'a> Definition<'a> {
    /// A name that is yet to be defined.
    pub fn declare(arena: &'a Bump, name: &'a str) -> &'a Self {
        arena.alloc(Self { name, target: Cell::new(arena.alloc(Type::implied(Kind::Void))) })
    }

    pub fn define(&self, target: &'a Type<'a>) {
        self.target.set(target);
    }

    /// What the name stands for, which is never itself an alias.
    pub fn target(&self) -> &'a Type<'a> {
        self.target.get()
    }
}

impl<'a> Type<'a> {
    pub fn implied(kind: Kind<'a>) -> Self {
        Self { kind, source: "", default: None, unrecorded: None }
    }

    pub fn without_alias(&'a self) -> &'a Self {
        if let Kind::Alias(definition) = self.kind { definition.target() } else { self }
    }

    /// Tells one type from every other, for as long as the arena lives.
    pub fn id(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Whether some codegen would give up on this type as an array element or a promise result.
    pub fn defeats_older_codegen(&'a self) -> bool {
        let mut top = self;
        while let Kind::Nullable(inner) | Kind::Array(inner) = top.kind {
            top = inner;
        }
        let mut found =
            matches!(top.kind, Kind::Any | Kind::Void | Kind::Union(_) | Kind::Unrecorded(_));
        walk([self], |ty| {
            found |= ty.kind.is_literal()
                || matches!(
                    ty.kind,
                    Kind::Mixed | Kind::Map(None) | Kind::ArrayBuffer | Kind::Union(_)
                );
        });
        found
    }
}

impl Kind<'_> {
    pub fn is_literal(&self) -> bool {
        matches!(self, Self::BooleanLiteral(_) | Self::StringLiteral(_) | Self::NumberLiteral(_))
    }

    /// Whether both are one type that has no parts to compare.
    pub fn is_same_leaf(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Any, Self::Any)
            | (Self::Mixed, Self::Mixed)
            | (Self::Void, Self::Void)
            | (Self::Boolean, Self::Boolean)
            | (Self::String, Self::String)
            | (Self::ArrayBuffer, Self::ArrayBuffer)
            | (Self::Map(None), Self::Map(None)) => true,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Reserved(a), Self::Reserved(b)) => a == b,
            (Self::Unrecorded(a), Self::Unrecorded(b)) => a == b,
            (Self::Int32Enum(a), Self::Int32Enum(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.kind.is_same_leaf(&b.kind))
            }
            (a, b) => a.is_same_literal(&b),
        }
    }

    /// Whether both are literals of one value.
    #[expect(clippy::float_cmp, reason = "literals are equal or not, as with ===")]
    pub fn is_same_literal(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::BooleanLiteral(a), Self::BooleanLiteral(b)) => a == b,
            (Self::StringLiteral(a), Self::StringLiteral(b)) => a == b,
            (Self::NumberLiteral(a), Self::NumberLiteral(b)) => a == b,
            _ => false,
        }
    }
}

impl Gap {
    /// What a codegen that keeps no members records for a union of these.
    pub fn of_union(members: &[&Type<'_>]) -> Self {
        let all = |test: fn(&Kind<'_>) -> bool| members.iter().all(|member| test(&member.kind));
        if all(|kind| matches!(kind, Kind::StringLiteral(_))) {
            Self::Strings
        } else if all(|kind| matches!(kind, Kind::NumberLiteral(_))) {
            Self::Numbers
        } else if all(|kind| matches!(kind, Kind::BooleanLiteral(_))) {
            Self::Booleans
        } else {
            Self::Others
        }
    }
}

/// Visits every type that can be reached from `roots`, entering each alias and enum once.
pub fn walk<'a>(
    roots: impl IntoIterator<Item = &'a Type<'a>>,
    mut visit: impl FnMut(&'a Type<'a>),
) {
    let types = |fields: &'a [Field<'a>]| fields.iter().map(|field| field.ty);
    let mut pending: Vec<_> = roots.into_iter().collect();
    let mut entered = FxHashSet::default();
    while let Some(ty) = pending.pop() {
        visit(ty);
        match ty.kind {
            Kind::Array(inner)
            | Kind::Promise(inner)
            | Kind::Nullable(inner)
            | Kind::Emitter(inner)
            | Kind::Map(Some(inner)) => pending.push(inner),
            Kind::Object(object) => pending.extend(types(object.fields)),
            Kind::Function(function) => {
                pending.extend(types(function.params).chain([function.returns]));
            }
            Kind::Union(members) | Kind::Int32Enum(members) => pending.extend(members),
            Kind::Enum(declared) => pending.extend(types(declared.members)),
            Kind::Unknown(unknown) => pending.extend(unknown.references),
            Kind::Alias(named) | Kind::EnumName(named, _)
                if entered.insert(named.target().id()) =>
            {
                pending.push(named.target());
            }
            _ => {}
        }
    }
}
