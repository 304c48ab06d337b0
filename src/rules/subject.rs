//! What JavaScript has to use for a finding to matter, and whether the app does.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::surface::declared::{MemberKind, ObjectKind, System};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Any of a package's native code.
    Package {
        name: String,
        folder: PathBuf,
    },
    Object(ObjectUse),
}

/// A module, view or class, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ObjectUse {
    /// The one that the js side declares it in.
    pub system: System,
    pub kind: ObjectKind,
    /// Each name that JS may know it by. A spec's own comes first.
    pub names: Vec<String>,
    /// The Expo module of a view or class.
    pub owner: Option<String>,
    /// An event emitter counts as a function.
    pub member: Option<(MemberKind, String)>,
    /// The fields that lead to the fault inside what the member gives JS. Empty where the fault
    /// is in what JS sends, or is inside an array, a dictionary or a callback.
    pub fields: Vec<String>,
    /// The innermost of these is not in the binary at all, so JS can test for it.
    pub is_missing: bool,
    /// Of a module that is missing, the functions that the js side declares.
    pub functions: Vec<String>,
    /// The js side's copy of the package, where it is a second one.
    pub copy: Option<PathBuf>,
}

/// Worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ReachStatus {
    Reached,
    Unknown,
    Guarded,
    Unreached,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Reach {
    pub status: ReachStatus,
    /// From the app's own file to the native member.
    pub chain: Vec<ReachStep>,
    /// The guard, or where the analysis gave up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<ReachStep>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ReachStep {
    pub file: String,
    pub line: Option<usize>,
    pub text: String,
}
