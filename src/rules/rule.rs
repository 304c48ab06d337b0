//! What every rule has.

use serde::{Deserialize, Serialize};

use super::id::RuleId;

/// Worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Error,
    Unverified,
    Warning,
    Note,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Error, Self::Unverified, Self::Warning, Self::Note];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Unverified => "unverified",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A rule's level, and the text that `explain` and `docs/rules.md` show.
#[derive(Clone, Copy, Serialize)]
pub struct Rule {
    pub id: RuleId,
    pub level: Level,
    /// What happens at run time.
    pub effect: &'static str,
    /// The example's two sides.
    pub native: &'static str,
    pub js: &'static str,
    /// What to change.
    pub fix: &'static str,
}

/// One breach of a rule, with what its message needs.
pub trait Violation {
    const RULE: Rule;

    fn message(&self) -> String;

    fn help(&self) -> &'static str {
        Self::RULE.fix
    }
}
