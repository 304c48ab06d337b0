//! One thing that goes wrong, or differently, on the device.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::catalog::Rule;
use crate::platform::Platform;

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

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Finding {
    pub rule: String,
    pub level: Level,
    pub spec: String,
    pub path: String,
    pub message: String,
    pub help: String,
    pub js_type: Option<String>,
    pub native_type: Option<String>,
    pub platforms: Vec<Platform>,
    /// The js side's spec file.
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
    pub fn new(rule: &Rule, spec: &str, path: String, message: String, platform: Platform) -> Self {
        Self {
            rule: rule.id.to_owned(),
            level: rule.level,
            spec: spec.to_owned(),
            path,
            message,
            help: rule.fix.to_owned(),
            js_type: None,
            native_type: None,
            platforms: vec![platform],
            file: None,
            line: None,
            package: None,
            builds: Vec::new(),
            hashes: None,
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

    /// Adds where else the same thing was found.
    pub fn absorb(&mut self, other: Self) {
        extend_unique(&mut self.platforms, other.platforms);
        self.platforms.sort();
        extend_unique(&mut self.builds, other.builds);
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
    merged.sort_by(|a, b| {
        (a.level, a.package_name(), &a.spec, &a.path, &a.rule, &a.message).cmp(&(
            b.level,
            b.package_name(),
            &b.spec,
            &b.path,
            &b.rule,
            &b.message,
        ))
    });
    merged
}
