//! What can be asked of a bundle, and what the answer is.

use std::path::PathBuf;

use crate::snapshot::Revision;

/// Does the bundle get to this part of this package?
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub home: Home,
    pub goal: Goal,
}

/// What an answer depends on besides the bundle.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    pub version: AppVersion,
    /// For a name that no binary has: the revision whose rules are to be applied.
    pub baseline: Option<Revision>,
}

/// Of the binary, as far as its snapshot says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AppVersion {
    pub version: Option<String>,
    pub build_number: Option<String>,
}

/// The package that the native code is in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    App,
    /// Other installed copies of the same name count too, since they talk to the same native code.
    Library {
        name: String,
        root: PathBuf,
    },
    /// One copy, and no other.
    Copy {
        root: PathBuf,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    /// The binary lacks it, so a test for it is a guard.
    Missing,
    Differs,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// Any of these modules and views, and any file of the package unless all that its native code
    /// offers `is_by_name`.
    Package { names: Vec<String>, problem: Problem, is_by_name: bool },
    /// `methods` are those that a mock needs in order to stand in for it.
    Module { name: String, methods: Vec<String>, problem: Problem },
    /// An Expo view has a module as its `owner`.
    View { name: String, owner: Option<String>, problem: Problem },
    /// What is read from a module by these names, such as a method, or a class and then a static.
    Member { module: String, names: Vec<String>, usage: Usage, problem: Problem },
    /// A member of objects that native code hands out, or a field of a payload. No lookup leads to
    /// those, so it goes by its name.
    Named { name: String, usage: Usage, problem: Problem, from: Option<Origin> },
}

impl Goal {
    /// Each module, view and member that it is about.
    pub fn names(&self) -> Vec<&str> {
        let names: Vec<_> = match self {
            Self::Package { names, .. } => names.iter().collect(),
            Self::Module { name, .. } => vec![name],
            Self::View { name, owner, .. } => owner.iter().chain([name]).collect(),
            Self::Member { module, names, .. } => [module].into_iter().chain(names).collect(),
            Self::Named { name, from, .. } => {
                from.iter().map(|origin| &origin.module).chain([name]).collect()
            }
        };
        names.into_iter().map(String::as_str).filter(|name| !name.is_empty()).collect()
    }
}

/// The module that gives such an object, and the member that does if only one is meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub module: String,
    pub member: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    /// To read or copy it does nothing.
    Called,
    /// A property or a constant of a native object.
    Read,
    /// A field of a plain object.
    Field,
}

/// A place in a file, in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spot {
    pub file: PathBuf,
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub enum Answer {
    /// A chain goes from the app's code to the native member.
    Reached {
        chain: Vec<Spot>,
    },
    Unknown {
        chain: Vec<Spot>,
        at: Option<Spot>,
        doubt: Doubt,
    },
    /// It would be lowered, but the bundler's graph may not be the one that was read.
    Unconfirmed {
        at: Option<Spot>,
        reason: String,
    },
    Guarded {
        chain: Vec<Spot>,
        guard: Spot,
    },
    Unreached,
}

/// Why the analysis gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    Escapes,
    ComputedName,
    ByName,
    FallbackMayFail,
    Unparsed,
    Unresolved,
    NoEntry,
    TooMuchWork,
}

impl Answer {
    pub fn lowers(&self) -> bool {
        matches!(self, Self::Guarded { .. } | Self::Unreached)
    }

    /// Higher for an answer that lowers a finding less.
    pub fn weight(&self) -> u8 {
        match self {
            Self::Unreached => 0,
            Self::Guarded { .. } => 1,
            Self::Unknown { .. } | Self::Unconfirmed { .. } => 2,
            Self::Reached { .. } => 3,
        }
    }
}

impl Doubt {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Escapes => "a value that leads to it is passed on where it cannot be followed",
            Self::ComputedName => "a name is computed",
            Self::ByName => "from here it could be followed only by its name",
            Self::FallbackMayFail => "the code that runs instead calls a function that may throw",
            Self::Unparsed => "the file could not be parsed",
            Self::Unresolved => "an import could not be resolved",
            Self::NoEntry => "no entry file was found. Name it with --entry",
            Self::TooMuchWork => "there were too many ways to follow",
        }
    }
}
