//! A view of one parsed value.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::strings::{number_to_string, push_quoted, to_text, unescape};
use crate::error::{Code, Error, Result};
use crate::limits::deeper;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Null,
    True,
    False,
    Number,
    String,
    EscapedString,
    Array,
    Object,
}

/// A container's contents follow it; an object's alternate between key and value.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub tag: Tag,
    pub start: u32,
    pub end: u32,
    /// The index of the first token after this value.
    pub next: u32,
}

pub(super) struct Tape<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
}

impl<'a> Tape<'a> {
    pub fn root(&self) -> Json<'_, 'a> {
        Json { tape: self, index: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Json<'t, 'a> {
    tape: &'t Tape<'a>,
    index: usize,
}

impl<'a> Json<'_, 'a> {
    #[inline]
    fn token(self) -> Token {
        self.tape.tokens[self.index]
    }

    /// The value's text, as it was written.
    #[inline]
    pub fn source(self) -> &'a str {
        let token = self.token();
        &self.tape.text[token.start as usize..token.end as usize]
    }

    /// The number of keys and values in it, itself included.
    pub fn size(self) -> usize {
        self.token().next as usize - self.index
    }

    pub fn is_null(self) -> bool {
        self.token().tag == Tag::Null
    }

    pub fn is_object(self) -> bool {
        self.token().tag == Tag::Object
    }

    pub fn is_array(self) -> bool {
        self.token().tag == Tag::Array
    }

    pub fn as_bool(self) -> Option<bool> {
        match self.token().tag {
            Tag::True => Some(true),
            Tag::False => Some(false),
            _ => None,
        }
    }

    pub fn as_number(self) -> Option<f64> {
        (self.token().tag == Tag::Number).then(|| self.source().parse().ok())?
    }

    #[inline]
    pub fn as_str(self) -> Option<Cow<'a, str>> {
        let token = self.token();
        let raw = || &self.tape.text[token.start as usize + 1..token.end as usize - 1];
        match token.tag {
            Tag::String => Some(Cow::Borrowed(raw())),
            Tag::EscapedString => Some(Cow::Owned(unescape(raw()))),
            _ => None,
        }
    }

    /// The items of an array, or the keys and values of an object.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let (mut index, end) = (self.index + 1, self.token().next as usize);
        std::iter::from_fn(move || {
            let child = (index < end).then_some(Self { tape: self.tape, index })?;
            index = child.token().next as usize;
            Some(child)
        })
    }

    pub fn items(self) -> Result<impl Iterator<Item = Self> + Clone> {
        if self.token().tag == Tag::Array {
            Ok(self.children())
        } else {
            Err(self.expected("an array"))
        }
    }

    /// An object's members as written. Other values have none.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = (Self, Self)> {
        let mut index = self.index + 1;
        let end = if self.is_object() { self.token().next as usize } else { 0 };
        std::iter::from_fn(move || {
            let key = (index < end).then_some(Self { tape: self.tape, index })?;
            let value = Self { tape: self.tape, index: index + 1 };
            index = value.token().next as usize;
            Some((key, value))
        })
    }

    /// An object's members, as `Object.entries` would give them.
    pub fn entries(self) -> Result<Vec<(Cow<'a, str>, Self)>> {
        if !self.is_object() {
            return Err(self.expected("an object"));
        }
        let members = self.members().map(|(key, value)| (key.as_str().unwrap_or_default(), value));
        Ok(in_property_order(members.collect()))
    }

    /// The values of some keys, unless they are missing or `null`. Of repeated keys, the last
    /// counts.
    #[expect(clippy::inline_always, reason = "constant keys then compare without a call")]
    #[inline(always)]
    pub fn pick<const N: usize>(self, names: [&str; N]) -> [Option<Self>; N] {
        let mut found = [None; N];
        for (key, value) in self.members() {
            let token = key.token();
            let raw = &self.tape.text.as_bytes()[token.start as usize + 1..token.end as usize - 1];
            let place = match token.tag {
                Tag::EscapedString => key.place_among(&names),
                _ => names.iter().position(|name| name.as_bytes() == raw),
            };
            if let Some(place) = place {
                found[place] = (!value.is_null()).then_some(value);
            }
        }
        found
    }

    #[cold]
    fn place_among(self, names: &[&str]) -> Option<usize> {
        let text = self.as_str()?;
        names.iter().position(|&name| name == text)
    }

    pub fn get(self, name: &str) -> Option<Self> {
        self.pick([name])[0]
    }

    pub fn require(self, name: &str) -> Result<Self> {
        self.get(name).ok_or_else(|| self.lacks(name))
    }

    #[cold]
    pub fn lacks(self, name: &str) -> Error {
        if self.is_object() {
            self.error(Code::InvalidSchema, format!("\"{name}\" is missing"))
        } else {
            self.expected("an object")
        }
    }

    #[cold]
    pub fn expected(self, wanted: &str) -> Error {
        let found = match self.token().tag {
            Tag::Null => "null",
            Tag::True | Tag::False => "a boolean",
            Tag::Number => "a number",
            Tag::String | Tag::EscapedString => "a string",
            Tag::Array => "an array",
            Tag::Object => "an object",
        };
        self.error(Code::InvalidSchema, format!("expected {wanted}, found {found}"))
    }

    /// An error located at this value, relative to the value that the parser returned.
    #[cold]
    pub fn error(self, code: Code, cause: String) -> Error {
        let holds = |value: Self| (value.index..value.token().next as usize).contains(&self.index);
        let mut path = String::new();
        let mut at = self.tape.root();
        while at.index != self.index {
            let step = if at.is_object() {
                let member = at.members().find(|&(_, value)| holds(value));
                member.map(|(key, value)| (path_step(&key.as_str().unwrap_or_default()), value))
            } else {
                let item = at.children().enumerate().find(|&(_, item)| holds(item));
                item.map(|(position, item)| (format!("[{position}]"), item))
            };
            let Some((step, child)) = step else { break };
            path.push_str(&step);
            at = child;
        }
        Error::new(code, cause).at(path)
    }

    /// Writes the value as `JSON.stringify` would, or with its keys sorted.
    pub fn write(self, out: &mut String, sort_keys: bool) {
        deeper(|| match self.token().tag {
            Tag::Null | Tag::True | Tag::False => out.push_str(self.source()),
            Tag::Number => out.push_str(&number_to_string(self.as_number().unwrap_or_default())),
            Tag::String | Tag::EscapedString => {
                push_quoted(out, &self.as_str().unwrap_or_default());
            }
            Tag::Array => {
                out.push('[');
                for (position, item) in self.children().enumerate() {
                    out.push_str(if position == 0 { "" } else { "," });
                    item.write(out, sort_keys);
                }
                out.push(']');
            }
            Tag::Object => {
                let mut entries = self.entries().unwrap_or_default();
                if sort_keys {
                    entries.sort_by(|a, b| a.0.cmp(&b.0));
                }
                out.push('{');
                for (position, (key, value)) in entries.iter().enumerate() {
                    out.push_str(if position == 0 { "" } else { "," });
                    push_quoted(out, key);
                    out.push(':');
                    value.write(out, sort_keys);
                }
                out.push('}');
            }
        });
    }
}

/// A key as one step of a property path: `.name` or `["a name"]`.
pub fn path_step(key: &str) -> String {
    let plain =
        !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c));
    if plain { format!(".{key}") } else { format!("[{}]", to_text(key)) }
}

/// Orders members as a JavaScript object does: a repeated key keeps its first place and its last
/// value, and keys that are array indices come first.
pub fn in_property_order<K: AsRef<str>, V>(members: Vec<(K, V)>) -> Vec<(K, V)> {
    if members.len() < 2 {
        return members;
    }
    let mut seen = FxHashMap::default();
    let mut places = Vec::with_capacity(members.len());
    for (key, _) in &members {
        let next = seen.len();
        places.push(match seen.entry(key.as_ref()) {
            Entry::Occupied(first) => Some(*first.get()),
            Entry::Vacant(slot) => {
                slot.insert(next);
                None
            }
        });
    }
    let mut ordered = Vec::with_capacity(seen.len());
    for (member, place) in members.into_iter().zip(places) {
        match place {
            Some(first) => ordered[first] = member,
            None => ordered.push(member),
        }
    }
    let index = |key: &str| key.parse::<u32>().ok().filter(|index| index.to_string() == key);
    ordered.sort_by_key(|(key, _)| index(key.as_ref()).unwrap_or(u32::MAX));
    ordered
}
