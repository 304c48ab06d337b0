//! What a set of findings comes to.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::words::counted;
use crate::rules::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Compatible,
    Unverified,
    Incompatible,
}

impl Verdict {
    pub(super) fn of(levels: &[Level]) -> Self {
        match levels.iter().min() {
            Some(Level::Error) => Self::Incompatible,
            Some(Level::Unverified) => Self::Unverified,
            _ => Self::Compatible,
        }
    }

    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Compatible => "compatible",
            Self::Unverified => "unverified",
            Self::Incompatible => "incompatible",
        }
    }

    pub(super) fn capitalised(self) -> String {
        let (first, rest) = self.as_str().split_at(1);
        first.to_uppercase() + rest
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Counts {
    pub error: usize,
    pub unverified: usize,
    pub warning: usize,
    pub note: usize,
    pub waived: usize,
}

impl Counts {
    pub(super) fn of(levels: &[Level], waived: usize) -> Self {
        let [error, unverified, warning, note] =
            Level::ALL.map(|level| levels.iter().filter(|&&other| other == level).count());
        Self { error, unverified, warning, note, waived }
    }
}

/// "2 errors, 1 warning", or "no findings".
impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = vec![
            counted(self.error, "error"),
            format!("{} unverified", self.unverified),
            counted(self.warning, "warning"),
            counted(self.note, "note"),
            format!("{} waived", self.waived),
        ];
        parts.retain(|part| !part.starts_with('0'));
        if parts.is_empty() { f.write_str("no findings") } else { f.write_str(&parts.join(", ")) }
    }
}
