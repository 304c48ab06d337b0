//! What an expression is known to be, every time that it runs.

use std::hash::{Hash, Hasher};

use super::apis::{Api, Conversion};
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::Outcome;
use crate::surface::declared::System;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'b> {
    Unknown,
    Undefined,
    Null,
    Boolean(bool),
    Text(&'b str),
    Number(f64),
    Truthy,
    Falsy,
    /// The function, class or object literal that a node makes.
    Made(At),
    /// An instance of what a node makes, or its prototype.
    Instance(At),
    /// An array literal, or what a call of a built-in or a hook makes.
    Built(At),
    /// Gives a value to the `useState` or the promise that a node makes.
    Setter(At),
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

// A number that is followed is never NaN.
impl Eq for Value<'_> {}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Text(text) => text.hash(state),
            Self::Number(number) => number.abs().to_bits().hash(state),
            Self::Made(at) | Self::Instance(at) | Self::Built(at) => at.hash(state),
            _ => {}
        }
    }
}

impl From<Option<bool>> for Value<'_> {
    fn from(truth: Option<bool>) -> Self {
        truth.map_or(Self::Unknown, Self::Boolean)
    }
}

impl<'b> Value<'b> {
    pub fn text(self) -> Option<&'b str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn is_nullish(self) -> bool {
        matches!(self, Self::Undefined | Self::Null)
    }

    pub fn is_primitive(self) -> bool {
        self.is_nullish() || matches!(self, Self::Boolean(_) | Self::Text(_) | Self::Number(_))
    }

    /// Whether it is true. React Native's stand-ins and native things can be absent.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Undefined | Self::Null | Self::Falsy => Some(false),
            Self::Boolean(value) => Some(value),
            Self::Text(text) => Some(!text.is_empty()),
            Self::Number(number) => Some(number != 0.0 && !number.is_nan()),
            Self::Unknown | Self::Api(_) | Self::Module(_) | Self::Member(..) => None,
            _ => Some(true),
        }
    }

    pub fn meets(self, outcome: Outcome) -> Option<bool> {
        match outcome {
            Outcome::Truthy => self.truth(),
            Outcome::Falsy => self.truth().map(|truth| !truth),
            Outcome::Nullish => self.equals(Self::Null, false),
            Outcome::NotNullish => self.equals(Self::Null, false).map(|is| !is),
            Outcome::Undefined => self.equals(Self::Undefined, true),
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
        let differs_from_nothing =
            |a: Self, b: Self| a.is_nullish() && (b.truth() == Some(true) || b.is_primitive());
        match (self, other) {
            _ if self.is_nullish() && other.is_nullish() => Some(!strict || self == other),
            _ if differs_from_nothing(self, other) || differs_from_nothing(other, self) => {
                Some(false)
            }
            (Self::Text(_), Self::Text(_))
            | (Self::Boolean(_), Self::Boolean(_))
            | (Self::Number(_), Self::Number(_)) => Some(self == other),
            (Self::Falsy, value) | (value, Self::Falsy)
                if strict && value.truth() == Some(true) =>
            {
                Some(false)
            }
            _ => (strict && self.is_primitive() && other.is_primitive()).then_some(false),
        }
    }

    pub fn is_less(self, other: Self, or_equal: bool) -> Option<bool> {
        let number = |value: Self| value.converted(Conversion::Whole);
        let order = match (self, other, number(self), number(other)) {
            (Self::Text(a), Self::Text(b), ..) if a.is_ascii() && b.is_ascii() => a.partial_cmp(b),
            (.., Self::Number(a), Self::Number(b)) => a.partial_cmp(&b),
            (Self::Undefined, ..) | (_, Self::Undefined, ..) => None,
            _ => return None,
        };
        Some(order.is_some_and(|order| order.is_lt() || (or_equal && order.is_eq())))
    }

    /// Of texts, only digits and dots are converted.
    pub fn converted(self, conversion: Conversion) -> Self {
        let is_plain = |text: &str| {
            text.split('.').all(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()))
        };
        match self {
            Self::Number(_) if conversion != Conversion::Integer => self,
            Self::Undefined => Self::Number(f64::NAN),
            Self::Text(text) if is_plain(text) => {
                let mut dots = text.match_indices('.').map(|(at, _)| at);
                let end = match conversion {
                    Conversion::Whole => None,
                    Conversion::Integer => dots.next(),
                    Conversion::Decimal => dots.nth(1),
                };
                Self::Number(text[..end.unwrap_or(text.len())].parse().unwrap_or(f64::NAN))
            }
            _ => Self::Unknown,
        }
    }

    pub fn type_name(self) -> Self {
        match self {
            Self::Undefined => Self::Text("undefined"),
            Self::Null => Self::Text("object"),
            Self::Boolean(_) => Self::Text("boolean"),
            Self::Text(_) => Self::Text("string"),
            Self::Number(_) => Self::Text("number"),
            _ => Self::Truthy,
        }
    }
}
