//! What a snapshot stores of Expo's config.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sections::Section;

/// Hashes by name. `None` stands for a variable that is not set, or a file that is absent.
pub type Hashes = BTreeMap<String, Option<String>>;

/// What Expo's config gave, and all that it took to give it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    /// The config's file.
    pub source: String,
    /// It gave no result. `sections` then has the hash of its files.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub failed: bool,
    /// Versions, ids and the settings for engine and architecture.
    pub public: serde_json::Value,
    /// The version of each package that has a plugin.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    /// The variables and git-ignored files that the config read.
    pub surroundings: Hashes,
    /// `None` where it is the same, or was not asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_fresh_clone: Option<FreshClone>,
    /// `None` where they cannot be listed, as when the config runs a program.
    pub inputs: Option<Inputs>,
}

/// How an evaluation differs with no variables set and no git-ignored files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FreshClone {
    pub surroundings: Hashes,
    /// What it gives in place of the sections that are `local`.
    pub sections: Vec<Section>,
}

impl Evaluation {
    /// The variables and git-ignored files that this one had, and the other lacked.
    pub fn had_more_than<'e>(&'e self, other: &Self) -> Vec<&'e str> {
        let without = self.in_fresh_clone.iter().flat_map(|fresh| &fresh.surroundings);
        let lacked = without.filter(|(name, hash)| other.surroundings.get(*name) == Some(hash));
        lacked.map(|(name, _)| name.as_str()).collect()
    }
}

/// While all of these are the same, so is the evaluation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Inputs {
    /// The variables as the process had them, before any `.env` file.
    pub environment: Hashes,
    /// Files, and the listings of folders, which end with a slash.
    pub files: Hashes,
    /// The folders of the packages that ran, other than plugins.
    pub tools: Vec<String>,
    /// The digest of those packages, the linked ones, the lockfile and the patches.
    pub installed: String,
}
