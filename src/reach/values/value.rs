//! What an expression is known to be, every time that it runs.

use super::apis::Api;
use crate::reach::graph::{At, FileId};
use crate::surface::declared::System;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'b> {
    Unknown,
    Undefined,
    Null,
    Boolean(bool),
    Text(&'b str),
    Truthy,
    Falsy,
    /// The function, class or object literal that a node makes.
    Made(At),
    /// An instance of what a node makes, or its prototype.
    Instance(At),
    Namespace(FileId),
    Api(Api),
    /// What a lookup gives, which may be nothing.
    Module(Module<'b>),
    Member(Module<'b>, &'b str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Module<'b> {
    pub system: System,
    pub name: &'b str,
}

impl Value<'_> {
    pub fn is_nullish(self) -> bool {
        matches!(self, Self::Undefined | Self::Null)
    }

    pub fn is_primitive(self) -> bool {
        self.is_nullish() || matches!(self, Self::Boolean(_) | Self::Text(_))
    }

    /// Whether it is true. React Native's stand-ins and native things can be absent.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Undefined | Self::Null | Self::Falsy => Some(false),
            Self::Boolean(value) => Some(value),
            Self::Text(text) => Some(!text.is_empty()),
            Self::Truthy | Self::Made(_) | Self::Instance(_) | Self::Namespace(_) => Some(true),
            Self::Unknown | Self::Api(_) | Self::Module(_) | Self::Member(..) => None,
        }
    }

    /// What is known of a value that is one of two.
    pub fn either(self, other: Self) -> Self {
        match (self, other, self.truth(), other.truth()) {
            _ if self == other => self,
            (Self::Module(a), Self::Module(b), ..) if a.name == b.name => self,
            (.., Some(true), Some(true)) => Self::Truthy,
            (.., Some(false), Some(false)) => Self::Falsy,
            _ => Self::Unknown,
        }
    }

    pub fn equals(self, other: Self, strict: bool) -> Option<bool> {
        let differs_from_nothing = |a: Self, b: Self| a.is_nullish() && b.truth() == Some(true);
        match (self, other) {
            _ if self.is_nullish() && other.is_nullish() => Some(!strict || self == other),
            _ if differs_from_nothing(self, other) || differs_from_nothing(other, self) => {
                Some(false)
            }
            (Self::Text(_), Self::Text(_)) | (Self::Boolean(_), Self::Boolean(_)) => {
                Some(self == other)
            }
            _ => (strict && self.is_primitive() && other.is_primitive()).then_some(false),
        }
    }

    pub fn type_name(self) -> Self {
        match self {
            Self::Undefined => Self::Text("undefined"),
            Self::Null => Self::Text("object"),
            Self::Boolean(_) => Self::Text("boolean"),
            Self::Text(_) => Self::Text("string"),
            _ => Self::Truthy,
        }
    }
}
