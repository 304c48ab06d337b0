//! Differences between types, in the JS package's terms.

use crate::schema::{Field, Type};

/// `None` when the types match.
pub type Outcome<'a> = Option<&'a Change<'a>>;

pub struct Change<'a> {
    pub detail: Detail<'a>,
    /// What is wrong for an error, and the two types for every other change.
    pub fault: &'a Fault<'a>,
}

pub enum Detail<'a> {
    /// Incompatible whichever way the value flows.
    Error,
    Properties(&'a [PropertyChange<'a>]),
    Members(&'a [MemberChange<'a>]),
    Function {
        returns: Outcome<'a>,
        params: &'a [(usize, &'a Change<'a>)],
    },
    Nullable(Nullability<'a>),
}

#[derive(Clone, Copy)]
pub enum PropertyChange<'a> {
    Added(&'a Field<'a>),
    Missing(&'a Field<'a>),
    MadeOptional(&'a str, Outcome<'a>),
    MadeStrict(&'a str, Outcome<'a>),
    Nested(&'a str, &'a Change<'a>),
}

#[derive(Clone, Copy)]
pub struct MemberChange<'a> {
    /// Only the js side has it. Otherwise only the native side does.
    pub added: bool,
    pub member: Member<'a>,
}

#[derive(Clone, Copy)]
pub enum Member<'a> {
    OfEnum(&'a Field<'a>),
    OfUnion(&'a Type<'a>),
}

pub struct Nullability<'a> {
    pub js: &'a Type<'a>,
    pub native: &'a Type<'a>,
    /// One side is `void`, so nothing inside was compared.
    pub with_void: bool,
    /// The native side is the nullable one.
    pub reduced: bool,
    pub interior: Outcome<'a>,
}

/// An explanation, which `format` turns into a message.
pub enum Fault<'a> {
    Types {
        message: &'a str,
        js: &'a Type<'a>,
        native: &'a Type<'a>,
        previous: Option<&'a Fault<'a>>,
    },
    Properties {
        message: &'a str,
        items: &'a [Item<'a>],
        previous: Option<&'a Fault<'a>>,
    },
    Members {
        message: &'a str,
        items: &'a [Item<'a>],
    },
}

pub type Item<'a> = (&'a str, Option<&'a Fault<'a>>);

pub const PROPERTY_MISMATCH: &str = "Object contained a property with a type mismatch";
pub const CONFLICTING_TYPES: &str = "has conflicting type changes";

impl Change<'_> {
    pub fn is_error(&self) -> bool {
        matches!(self.detail, Detail::Error)
    }
}
