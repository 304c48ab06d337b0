//! What a package's native sources say that they offer. Snapshots hold it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A way of exposing native code to JavaScript. It decides what a mismatch does at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum System {
    Codegen,
    Expo,
    Nitro,
    /// The legacy bridge.
    Bridge,
    /// Hand-written JSI.
    Jsi,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Declarations {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub objects: Vec<Object>,
    /// The records and enums that members lead to, by the name in `Shape::Named`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub types: BTreeMap<String, Definition>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<Name>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unread: Vec<Unread>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    /// Relative to the package.
    pub file: String,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ObjectKind {
    /// JS asks for it by name. That includes a Nitro hybrid object with a registered constructor.
    Module,
    View,
    /// An Expo class, or a hybrid object that JS only gets from another.
    Class,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    pub system: System,
    pub kind: ObjectKind,
    /// The name that it has at run time. An Expo module's first view also has the empty name.
    pub name: String,
    /// The Expo module that a view or class is declared in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
    pub at: Place,
    /// Its class implements a codegen spec, which has its members. `members` has only those that
    /// it also exports through the bridge's macros or annotations.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub implements_spec: bool,
    /// With those that it inherits from classes of the same package.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MemberKind {
    Function,
    StaticFunction,
    /// Named `constructor`.
    Constructor,
    /// A property's getter.
    Property,
    Setter,
    Constant,
    Event,
    Prop,
    Command,
}

/// How a function answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Answer {
    Sync,
    Promise,
    /// A bridge method or command that returns nothing, and runs later.
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    pub kind: MemberKind,
    pub name: String,
    /// The arguments that JS passes, so without an owner or a promise. `None` for what is no
    /// function, and for a raw one that takes whatever it gets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub params: Option<Vec<Field>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    /// A function's result inside any promise, or the type of anything else. `None` where the
    /// source does not write it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Shape>,
    /// A short hash of its implementation's tokens, where that is beside the declaration.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    /// Only where it is not the object's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub line: u32,
}

/// An argument, or a field of a record under its key on the wire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Field {
    pub name: String,
    /// The system lets JS leave it out. Whether it takes null is in its shape.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub optional: bool,
    pub shape: Shape,
}

/// The JavaScript values that a native type converts from and to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Void,
    Boolean,
    String,
    Number,
    Integer,
    /// The type says nothing, as with `Any`, `id`, `Dynamic` or `jsi::Value`.
    Any,
    ArrayBuffer,
    /// A `Uint8Array`.
    Bytes,
    Nullable(Box<Shape>),
    Array(Box<Shape>),
    Promise(Box<Shape>),
    /// A dictionary, with the shape of its values.
    Map(Box<Shape>),
    Either(Vec<Shape>),
    /// A function that native code calls. `None` where its arguments are not written.
    Callback(Option<Vec<Shape>>),
    /// A key of `Declarations::types`.
    Named(String),
    /// A native object that JS holds: a shared object, a hybrid object or a view.
    Instance(String),
    /// A type with a converter of its own, such as a URL or a colour, by its native name.
    Converted(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Definition {
    Record { at: Place, fields: Vec<Field> },
    Enum { at: Place, cases: Vec<Case> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    /// On the wire.
    pub value: Literal,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Literal {
    String(String),
    Number(f64),
}

/// A name that native code exposes outside any declaration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Name {
    pub kind: NameKind,
    pub name: String,
    /// For an accepted string, the function that takes it, as `Type.function`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<String>,
    pub at: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NameKind {
    /// A host function, or a property of a host object or of the global one.
    Jsi,
    /// An event that is sent by string.
    Event,
    /// A string that a function takes, where it throws on any that it does not list.
    Accepted,
}

/// A form that a reader does not know. What it declares is missing from the rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unread {
    pub at: Place,
    /// Such as "a function whose name is computed". It quotes no string from the source.
    pub form: String,
    /// The object whose members may be short, or the key of the record or enum that may be. `None`
    /// where whole objects may be missing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub object: Option<String>,
    /// Where whole objects may be missing: their kind, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub object_kind: Option<ObjectKind>,
    /// The kind of member that may be missing, where that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<MemberKind>,
    /// A short hash of the form's tokens.
    pub hash: String,
}
