//! The builds that a check was against.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::verdict::{Counts, Verdict};
use crate::platform::Platform;
use crate::release::{By, Client, Reconstructed, Release, Version};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BuildInfo {
    /// Unique in one report.
    pub name: String,
    pub file: String,
    pub label: Option<String>,
    pub platform: Platform,
    pub react_native: String,
    #[serde(default, skip_serializing_if = "Release::is_unknown")]
    pub release: Release,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reconstructed: Option<Reconstructed>,
    /// Its snapshot is of a format that has no permissions or other configuration.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub config_not_recorded: bool,
    /// Its snapshot is a stand-in that `init` took, and of no real binary.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub provisional: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub update_clients: Vec<Client>,
    /// The native changes that are not in the binary, whether or not the JS needs them.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub pending_changes: BTreeSet<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BuildVerdict {
    #[serde(flatten)]
    pub info: BuildInfo,
    pub verdict: Verdict,
    /// Whether `failOn` was reached for it.
    #[serde(default)]
    pub failed: bool,
    #[serde(default)]
    pub needs_build: bool,
    pub counts: Counts,
}

pub const COLUMNS: &[&str] = &["Build", "Platform", "React Native", "Verdict", "Findings"];

impl BuildVerdict {
    pub(super) fn versions(&self, by: By) -> Vec<Version> {
        by.readings(&self.info.release, &self.info.update_clients).into_iter().flatten().collect()
    }

    /// It has no recorded version, so an update for `other` may reach it too.
    pub(super) fn may_share_version(&self, other: &Self, by: By) -> bool {
        let asks = |build: &Self| build.info.update_clients.contains(&Client::ExpoUpdates);
        let is_before_expo_updates = by == By::RuntimeVersion && asks(other) && !asks(self);
        by.recorded(&self.info.release).is_none() && !is_before_expo_updates
    }

    pub(super) fn row(&self) -> Vec<String> {
        let BuildInfo { name, platform, react_native, reconstructed, .. } = &self.info;
        let origin = reconstructed.as_ref().map(|Reconstructed { commit, .. }| {
            format!(", reconstructed from {}", commit.get(..7).unwrap_or(commit))
        });
        vec![
            format!("{name}{}", origin.unwrap_or_default()),
            platform.to_string(),
            react_native.clone(),
            self.verdict.as_str().to_owned(),
            self.counts.to_string(),
        ]
    }
}
