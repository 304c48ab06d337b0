//! An entry of `ignore`.

use serde::{Deserialize, Serialize};

use crate::rules::{Finding, Hashes, RuleId};

/// Covers the findings that match every key that it has. A finding with hashes is covered only by
/// a waiver with the same ones, so that a review holds for the code that was reviewed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Waiver {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<RuleId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub package: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hashes: Option<Hashes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Waiver {
    /// The entry to paste for a finding that has hashes.
    pub fn for_reviewed(finding: &Finding) -> Option<Self> {
        let package = finding.package_name()?;
        Some(Self {
            rule: Some(finding.rule),
            package: Some(package.to_owned()),
            path: Some(finding.path.clone()).filter(|path| path != package),
            hashes: Some(finding.hashes.clone()?),
            reason: Some("Say here why this change is safe".to_owned()),
        })
    }

    pub(super) fn covers(&self, finding: &Finding) -> bool {
        self.rule.is_none_or(|rule| rule == finding.rule)
            && self.package.as_deref().is_none_or(|name| Some(name) == finding.package_name())
            && self.hashes == finding.hashes
            && self.path.as_ref().is_none_or(|path| covers_path(path, &finding.path))
    }
}

/// A pattern covers a path and everything under it. `*` stands for any text.
fn covers_path(pattern: &str, path: &str) -> bool {
    let ends_step = |rest: &str| rest.is_empty() || rest.starts_with(['.', '(', '[']);
    let mut parts = pattern.split('*');
    let Some(mut rest) = parts.next().and_then(|first| path.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = parts.next_back() else { return ends_step(rest) };
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { return false };
        rest = after;
    }
    rest.match_indices(last).any(|(at, _)| ends_step(&rest[at + last.len()..]))
}

#[cfg(test)]
mod tests {
    use super::covers_path;

    #[test]
    fn a_pattern_covers_whole_steps() {
        let path = "Analytics.log(options).retries";
        for pattern in [
            path,
            "Analytics",
            "Analytics.log",
            "Analytics.log(options)",
            "*",
            "Ana*",
            "*.retries",
            "*.log(*)",
        ] {
            assert!(covers_path(pattern, path), "{pattern}");
        }
        for pattern in
            ["Analytic", "Analytics.lo", "log", "*.retrie", "*.send(*)", "Analytics.log()"]
        {
            assert!(!covers_path(pattern, path), "{pattern}");
        }
    }
}
