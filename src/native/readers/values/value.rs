//! What an expression is known to be.

use crate::native::readers::outline::Decl;
use crate::native::readers::source::{Code, File};
use crate::surface::declared::Literal;

const LONGEST_TEXT: usize = 1000;
/// The local that holds the receiver of Kotlin's `apply`, or the enum case that a method runs on.
pub const RECEIVER: &str = "this";

#[derive(Clone, Default)]
pub enum Value<'a> {
    #[default]
    Unknown,
    Null,
    Text(String),
    Number(f64),
    Case(&'a Decl<'a>),
    /// A type of the package, or an instance of it.
    Type(&'a Decl<'a>),
    /// A type that is not of the package.
    Foreign(&'a str),
    /// A list, or a dictionary as the list of its entries. It holds `Unknown` if it may be short.
    List(Vec<Value<'a>>),
    Entry(Box<Entry<'a>>),
}

#[derive(Clone)]
pub struct Entry<'a> {
    pub key: Value<'a>,
    pub value: Value<'a>,
    /// The value as it is written.
    pub code: Code<'a>,
    pub file: &'a File<'a>,
}

impl Value<'_> {
    pub fn text(self) -> Option<String> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Its elements at any depth of lists, or itself.
    pub fn items(self) -> Vec<Self> {
        match self {
            Self::List(items) => items.into_iter().flat_map(Self::items).collect(),
            Self::Null => Vec::new(),
            other => vec![other],
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::List(items) => 1 + items.iter().map(Self::size).sum::<usize>(),
            Self::Entry(entry) => 1 + entry.key.size() + entry.value.size(),
            Self::Text(text) => 1 + text.len() / 32,
            _ => 1,
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::List(items) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            Self::Entry(entry) => 1 + entry.key.depth().max(entry.value.depth()),
            _ => 0,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Text(one), Self::Text(other)) if one.len() + other.len() <= LONGEST_TEXT => {
                Self::Text(one + &other)
            }
            (Self::List(mut items), other) | (other, Self::List(mut items)) => {
                items.extend(other.items());
                Self::List(items)
            }
            _ => Self::Unknown,
        }
    }

    /// What may be either. A list has the elements of both.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Null, only) | (only, Self::Null) => only,
            (Self::Text(one), Self::Text(other)) if one == other => Self::Text(one),
            (one @ Self::List(_), other) | (other, one @ Self::List(_)) => one.plus(other),
            _ => Self::Unknown,
        }
    }
}

impl From<Literal> for Value<'_> {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::String(text) => Self::Text(text),
            Literal::Number(number) => Self::Number(number),
        }
    }
}

/// Where an expression stands.
#[derive(Clone)]
pub struct Frame<'a> {
    /// The declaration round it.
    pub scope: &'a Decl<'a>,
    /// The class of the object that it runs on, which may be an heir of the one that it is in.
    pub this: Option<&'a Decl<'a>>,
    /// Later ones hide earlier ones.
    pub locals: Vec<(&'a str, Value<'a>)>,
}

impl<'a> Frame<'a> {
    pub fn new(scope: &'a Decl<'a>, this: Option<&'a Decl<'a>>) -> Self {
        Self { scope, this, locals: Vec::new() }
    }

    /// Declares the variable of a loop or a closure. `(key, value)` takes an entry apart.
    pub fn bind(&mut self, pattern: Code<'a>, value: Value<'a>) {
        let mut names = pattern.words().rev();
        match (pattern.starts("("), value) {
            (true, Value::Entry(entry)) => self.locals.extend(names.zip([entry.value, entry.key])),
            (true, _) => self.locals.extend(names.take(2).map(|name| (name, Value::Unknown))),
            (false, value) => self.locals.push((names.next().unwrap_or("it"), value)),
        }
    }

    pub fn local(&mut self, name: &str) -> Option<&mut Value<'a>> {
        self.locals.iter_mut().rev().find(|(local, _)| *local == name).map(|(_, value)| value)
    }
}
