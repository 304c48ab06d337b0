//! A schema's modules and components.

use rustc_hash::FxHashMap;

use super::types::{Field, Type};

#[derive(Default)]
pub struct Schema<'a> {
    pub entries: Vec<&'a Entry<'a>>,
}

impl<'a> Schema<'a> {
    pub fn by_key(&self) -> FxHashMap<&'a str, &'a Entry<'a>> {
        self.entries.iter().map(|&entry| (entry.key, entry)).collect()
    }

    /// Whether the codegen that wrote this schema can be seen to be older than `other`'s, so that
    /// its `Any` may stand for a type that the other spells out.
    pub(super) fn records_less_than(&self, other: &Self) -> bool {
        let age = |schema: &Self| schema.entries.iter().map(|entry| entry.age).max();
        age(self) > age(other).max(Some(Age::Current))
    }
}

/// What codegen read from one spec file.
pub struct Entry<'a> {
    /// The file's base name for a module, and the component's name for a component.
    pub key: &'a str,
    pub source: &'a str,
    /// The number of JSON keys and values, which white space and encoding do not change.
    pub size: usize,
    pub body: Body<'a>,
    pub(super) age: Age,
}

impl Entry<'_> {
    /// Whether it has no spelling that marks its schema as from an older codegen.
    pub fn is_current(&self) -> bool {
        self.age == Age::Current
    }
}

/// The newest codegen that could have written an entry. Schemas carry no version, so this comes
/// from the spellings that it uses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Age {
    Current,
    UpTo83,
    UpTo77,
    UpTo76,
}

pub enum Body<'a> {
    Module(Module<'a>),
    Components(&'a [Component<'a>]),
}

pub struct Module<'a> {
    pub name: &'a str,
    pub excluded: Excluded,
    pub methods: &'a [Field<'a>],
    pub emitters: &'a [Field<'a>],
}

pub struct Component<'a> {
    pub name: &'a str,
    pub paper_name: Option<&'a str>,
    pub deprecated_paper_name: Option<&'a str>,
    pub excluded: Excluded,
    pub props: &'a [Field<'a>],
    pub events: &'a [Event<'a>],
    pub commands: &'a [Field<'a>],
}

#[derive(Clone, Copy)]
pub struct Event<'a> {
    pub name: &'a str,
    /// The name that native emits, where the spec sets one.
    pub paper_name: Option<&'a str>,
    pub optional: bool,
    pub payload: &'a Type<'a>,
}

/// The `excludedPlatforms` of a spec.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Excluded {
    pub ios: bool,
    pub android: bool,
}
