//! What a statement of the app can refer to.

/// The name of the units that assign to `module.exports`. No variable can have it.
pub const COMMON_JS: &str = "module.exports";

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Target {
    /// A name at the top of the same file.
    Local(String),
    /// An export, or all of them.
    Import { specifier: String, name: Option<String> },
    /// The running of a file.
    Load(String),
    /// A variable of the environment that Expo writes into the bundle.
    Variable(String),
    /// A global, or anything else that any native code may see.
    Anyone,
    /// What only the app's own native code may see, such as a font's name.
    Host,
    /// What React Native only draws.
    Screen,
    /// A file whose name is computed.
    Unknown,
}

pub fn imported(specifier: &str, name: Option<&str>) -> Target {
    Target::Import { specifier: specifier.to_owned(), name: name.map(str::to_owned) }
}

pub struct Reference {
    pub target: Target,
    /// The statement only draws the target, and takes no value from it. This hash of that part and
    /// its position counts if the target does.
    pub drawn: Option<u64>,
}

impl Reference {
    pub fn to(target: Target) -> Self {
        Self { target, drawn: None }
    }
}
