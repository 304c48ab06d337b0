//! The `config` key of a snapshot.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::evaluation::Evaluation;
use super::sections::{Item, Section, items_of};

/// The version of what is recorded and how it is hashed.
pub const RECIPE: u32 = 1;

/// The Android variant that has no source set of its own.
pub const MAIN_VARIANT: &str = "main";

/// An app's configuration for one platform.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Record {
    pub recipe: u32,
    /// Taken after the build, from a commit: git-ignored files and variables are unknown.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reconstructed: bool,
    /// Read from a native project that is kept with the sources.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub native_project: bool,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub variants: BTreeSet<String>,
    /// The version of each package and local pod that can own items.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expo: Option<Evaluation>,
}

impl Record {
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        items_of(self.expo.iter().flat_map(|expo| &expo.sections).chain(&self.sections))
    }

    pub fn version_of(&self, owner: &str) -> Option<&String> {
        self.versions.get(owner).or_else(|| self.expo.as_ref()?.versions.get(owner))
    }
}
