//! An entry of `ignore`.

use serde::{Deserialize, Serialize};

use crate::platform::Platform;
use crate::rules::{Finding, Hashes, RuleId};

const PLACEHOLDER: &str = "Say here why this change is safe";

/// No change to the app's JS helps with these, and a waiver for one has to name it.
pub fn stops_the_app(rule: RuleId) -> bool {
    matches!(
        rule,
        RuleId::ReactNativeVersion
            | RuleId::HermesBytecode
            | RuleId::EngineChanged
            | RuleId::ArchitectureChanged
            | RuleId::VersionLock
    )
}

/// Covers the findings that match every key that it has. A finding with hashes is covered only by
/// a waiver with the same ones, so that a review holds for the code that was reviewed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waiver {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<RuleId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub package: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub platform: Option<Platform>,
    /// Empty for every build.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub builds: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hashes: Option<Hashes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Waiver {
    /// The narrowest entry that covers a finding. Hashes tie it to what was reviewed. Without them
    /// it names the builds, so that it does not pass for binaries that nobody has thought about.
    pub fn for_finding(finding: &Finding) -> Self {
        let package = finding.package_name();
        Self {
            rule: Some(finding.rule),
            package: package.map(str::to_owned),
            path: Some(finding.path.clone()).filter(|path| Some(path.as_str()) != package),
            platform: match finding.platforms[..] {
                [platform] if finding.hashes.is_none() => Some(platform),
                _ => None,
            },
            builds: if finding.hashes.is_none() { finding.builds.clone() } else { Vec::new() },
            hashes: finding.hashes.clone(),
            reason: Some(PLACEHOLDER.to_owned()),
        }
    }

    /// The entry to paste for a finding that has hashes.
    pub fn for_reviewed(finding: &Finding) -> Option<Self> {
        finding.hashes.is_some().then(|| Self::for_finding(finding))
    }

    pub fn has_placeholder(&self) -> bool {
        self.reason.as_deref().is_some_and(|reason| reason.contains(PLACEHOLDER))
    }

    /// Whether it covers a finding on some platform and build.
    pub fn is_about(&self, finding: &Finding) -> bool {
        let covers = |path: &str, hashes: Option<&Hashes>| {
            self.hashes.as_ref() == hashes
                && self.path.as_ref().is_none_or(|pattern| covers_path(pattern, path))
        };
        let covers_unsalted = |(path, hashes): &(String, Hashes)| {
            covers(path, finding.hashes.as_ref().and(Some(hashes)))
        };
        let was = |rule| {
            finding.once_unverified
                && matches!(rule, RuleId::UnverifiedNativeCode | RuleId::ConfigChanged)
        };
        self.rule.is_none_or(|rule| rule == finding.rule || was(rule))
            && self.package.as_deref().is_none_or(|name| Some(name) == finding.package_name())
            && (covers(&finding.path, finding.hashes.as_ref())
                || finding.unsalted.as_ref().is_some_and(covers_unsalted))
    }

    /// For a finding of one platform and at most one build.
    pub(super) fn matches(&self, finding: &Finding) -> bool {
        self.is_about(finding)
            && self.platform.is_none_or(|platform| finding.platforms == [platform])
            && (self.builds.is_empty() || self.builds.iter().any(|name| is_in_build(finding, name)))
    }

    pub(super) fn lacks_rule_for(&self, finding: &Finding) -> bool {
        self.rule.is_none() && stops_the_app(finding.rule)
    }
}

/// A report adds the platform to a label only when another build in it has that label too.
fn is_in_build(finding: &Finding, name: &str) -> bool {
    let ([build], [platform]) = (&finding.builds[..], &finding.platforms[..]) else { return false };
    let suffix = format!(" ({platform})");
    name.strip_suffix(&suffix).unwrap_or(name) == build.strip_suffix(&suffix).unwrap_or(build)
}

/// A pattern covers a path and everything under it. `*` stands for any text.
pub(super) fn covers_path(pattern: &str, path: &str) -> bool {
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
