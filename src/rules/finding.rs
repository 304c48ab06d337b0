//! One thing that goes wrong, or differently, on the device.

mod cause;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::cause::Cause;
use super::id::RuleId;
use super::rule::{Level, Violation};
use super::subject::{Reach, Subject};
use crate::platform::Platform;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Finding {
    pub rule: RuleId,
    pub level: Level,
    pub spec: String,
    pub path: String,
    pub message: String,
    pub help: String,
    pub js_type: Option<String>,
    pub native_type: Option<String>,
    pub platforms: Vec<Platform>,
    /// Where the js side declares it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub package: Option<PackageVersions>,
    /// The names of the builds that it affects.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub builds: Vec<String>,
    /// What has to be reviewed, for an unverified finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hashes: Option<Hashes>,
    /// The members, words and files behind it, a line for each.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub evidence: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reach: Option<Reach>,
    /// `None` for what matters whatever the app's JS does.
    #[serde(skip)]
    pub subject: Option<Subject>,
    /// What it may have in common with other findings, which are then told as one.
    #[serde(skip)]
    pub cause: Option<Cause>,
    /// The findings that it tells as one.
    #[serde(skip)]
    pub parts: Vec<Finding>,
    /// Its path and hashes in a waiver from before they had a salt.
    #[serde(skip)]
    pub unsalted: Option<(String, Hashes)>,
    /// An edit of the app's own native code or a patch, which passes only because the JS uses it
    /// as before. A check against a ref fails on it, and a review of it as unverified still holds.
    #[serde(skip)]
    pub once_unverified: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PackageVersions {
    pub name: String,
    pub js_version: Option<String>,
    /// One for each version that the affected builds have.
    pub native_versions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hashes {
    pub js: String,
    pub native: String,
}

impl Finding {
    pub fn new<V: Violation>(violation: &V, spec: &str, path: String, platform: Platform) -> Self {
        Self {
            rule: V::RULE.id,
            level: V::RULE.level,
            spec: spec.to_owned(),
            path,
            message: violation.message(),
            help: violation.help().to_owned(),
            js_type: None,
            native_type: None,
            platforms: vec![platform],
            file: None,
            line: None,
            package: None,
            builds: Vec::new(),
            hashes: None,
            evidence: Vec::new(),
            reach: None,
            subject: None,
            cause: None,
            parts: Vec::new(),
            unsalted: None,
            once_unverified: false,
        }
    }

    pub fn package_name(&self) -> Option<&str> {
        self.package.as_ref().map(|package| package.name.as_str())
    }

    fn identity(&self) -> impl std::hash::Hash + Eq + use<> {
        let Self { rule, level, path, message, js_type, native_type, package, hashes, .. } =
            self.clone();
        (
            rule,
            level,
            path,
            message,
            js_type,
            native_type,
            package.map(|package| package.name),
            hashes,
        )
    }

    fn rank(&self) -> impl Ord {
        let Self { level, spec, path, rule, message, .. } = self;
        (level, self.package_name(), spec, path, rule.as_str(), message)
    }

    /// Adds where else the same thing was found.
    pub fn absorb(&mut self, other: Self) {
        extend_unique(&mut self.platforms, other.platforms);
        self.platforms.sort();
        extend_unique(&mut self.builds, other.builds);
        extend_unique(&mut self.evidence, other.evidence);
        self.parts.extend(other.parts);
        self.once_unverified |= other.once_unverified;
        self.reach = self.reach.take().into_iter().chain(other.reach).min_by_key(|it| it.status);
        if let (Some(own), Some(other)) = (&mut self.package, other.package) {
            extend_unique(&mut own.native_versions, other.native_versions);
        }
    }
}

fn extend_unique<T: PartialEq>(list: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

/// Lists each finding once, worst first, and then by package, spec and path.
pub fn merge(findings: impl IntoIterator<Item = Finding>) -> Vec<Finding> {
    let mut merged: Vec<Finding> = Vec::new();
    let mut places = FxHashMap::default();
    for finding in findings {
        let place = *places.entry(finding.identity()).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(first) => first.absorb(finding),
            None => merged.push(finding),
        }
    }
    merged.sort_by(|a, b| a.rank().cmp(&b.rank()));
    merged
}
