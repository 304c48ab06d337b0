//! An entry of `ignore`.

use serde::{Deserialize, Serialize};

use crate::rules::Finding;

/// Covers the findings that match every key that it has.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Waiver {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub package: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Waiver {
    pub(super) fn covers(&self, finding: &Finding) -> bool {
        self.rule.as_ref().is_none_or(|rule| *rule == finding.rule)
            && self.package.is_none()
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
