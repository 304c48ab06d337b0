//! What the app's JS asked for in vain when a snapshot was taken.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// Of the reader that lists such names. It goes up whenever that finds more in the same code, and
/// each way to find more says from which revision on it applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Revision(u32);

impl Revision {
    /// Read only names that the app's own files write out, and took any `catch` for a guard.
    pub const FIRST: Self = Self(1);
    /// Reads libraries too, and follows constants, arguments and fallbacks.
    pub const SECOND: Self = Self(2);
    pub const CURRENT: Self = Self::SECOND;
}

/// The binary was shipped with JS that asks for these, so they are no news in a later check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored")]
pub struct Asked {
    pub revision: Revision,
    /// Such as `module Torch`, `method Torch.toggle` and, of a library, `view Chart in charts`.
    pub names: BTreeSet<String>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "`asked` to have a revision and a list of names"
)]
enum Stored {
    First(BTreeSet<String>),
    Later { revision: Revision, names: BTreeSet<String> },
}

impl From<Stored> for Asked {
    fn from(stored: Stored) -> Self {
        match stored {
            Stored::First(names) => Self { revision: Revision::FIRST, names },
            Stored::Later { revision, names } => Self { revision, names },
        }
    }
}
