//! What the app's JS asked for in vain when a snapshot was taken.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// Lines such as `module Torch`, `view Chart` and `method Torch.toggle`.
///
/// The binary was shipped with JS that asks for these, so they are no news in a later check.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Asked(BTreeSet<String>);

impl Asked {
    pub fn contains(&self, line: &str) -> bool {
        self.0.contains(line)
    }
}

impl FromIterator<String> for Asked {
    fn from_iter<Lines: IntoIterator<Item = String>>(lines: Lines) -> Self {
        Self(lines.into_iter().collect())
    }
}
