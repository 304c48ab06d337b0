//! What a snapshot stores of Expo's config.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::sections::Section;

/// Hashes by name. `None` stands for a variable that is not set, or a file that is absent.
pub type Hashes = BTreeMap<String, Option<String>>;

/// In place of a profile's name, for a prebuild by hand in an app that has no profiles.
pub const DEVELOPMENT: &str = "NODE_ENV=development";

/// What Expo's config gave, and all that it took to give it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    /// The config's file.
    pub source: String,
    /// It gave no result. `sections` then has the hash of its files, and of those that they name.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub failed: bool,
    /// Why it failed.
    #[serde(skip)]
    pub cause: Option<String>,
    /// Versions, ids and the settings for engine and architecture.
    pub public: serde_json::Value,
    /// The version of each package that has a plugin.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    /// The variables and git-ignored files that the config read.
    pub surroundings: Hashes,
    /// The variables that a profile's run failed without, and got a placeholder for.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub guessed: BTreeSet<String>,
    /// `None` where it is the same, or was not asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_fresh_clone: Option<FreshClone>,
    /// `None` where they cannot be listed, as when the config runs a program.
    pub inputs: Option<Inputs>,
    /// The build profiles for which the config gives this.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub profiles: BTreeSet<String>,
    /// The first run has this machine's variables alone. These are of profiles that differ from it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_runs: Vec<Self>,
    /// The profile that was named. No other counts then.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    /// It was taken from a snapshot, with that one's salt.
    #[serde(skip)]
    pub is_sealed: bool,
}

/// How an evaluation differs with no variables set and no git-ignored files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FreshClone {
    pub surroundings: Hashes,
    /// What it gives in place of the sections that are `local`.
    pub sections: Vec<Section>,
}

impl Evaluation {
    pub fn runs(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.other_runs)
    }

    pub fn run_for(&self, profile: &str) -> Option<&Self> {
        self.runs().find(|run| run.profiles.contains(profile))
    }

    /// The runs that a binary may be of. A config may refuse to run without a profile.
    pub fn of_builds(&self) -> Vec<&Self> {
        if let Some(named) = self.profile.as_ref().and_then(|name| self.run_for(name)) {
            return vec![named];
        }
        let needs_profile = self.failed && self.profiles.is_empty() && !self.other_runs.is_empty();
        self.runs().skip(usize::from(needs_profile)).collect()
    }

    /// One run, without what relates it to others.
    #[must_use]
    pub fn alone(&self) -> Self {
        Self { profiles: BTreeSet::new(), other_runs: Vec::new(), profile: None, ..self.clone() }
    }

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
    /// Those of them that a profile or the mode gave.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub given: BTreeSet<String>,
    /// Whether the config itself read `NODE_ENV`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reads_mode: bool,
    /// Files, and the listings of folders, which end with a slash.
    pub files: Hashes,
    /// The folders of the packages that ran, other than plugins.
    pub tools: Vec<String>,
    /// The digest of those packages, the linked ones, the lockfile and the patches.
    pub installed: String,
}
