//! Versions as packages spell them.

use semver::Version;

/// `None` for what is no semantic version.
pub fn parse(text: &str) -> Option<Version> {
    Version::parse(text.trim().trim_start_matches('v')).ok()
}

pub fn major(text: &str) -> Option<u64> {
    parse(text).map(|version| version.major)
}

/// Whether a version is of that minor release or a later one. A prerelease counts as its release.
pub fn is_since(text: &str, major: u64, minor: u64) -> bool {
    parse(text).is_some_and(|version| (version.major, version.minor) >= (major, minor))
}

/// What is no semantic version is only the same as itself.
pub fn is_same_minor(a: &str, b: &str) -> bool {
    let minor = |text| parse(text).map(|version| (version.major, version.minor));
    a == b || minor(a).is_some_and(|a| Some(a) == minor(b))
}

/// `x.y.z` and nothing more.
pub fn is_plain(text: &str) -> bool {
    parse(text).is_some_and(|version| version.pre.is_empty() && version.build.is_empty())
}

#[cfg(test)]
mod tests {
    use super::{is_same_minor, is_since};

    #[test]
    fn minors_are_compared_as_numbers() {
        assert!(is_since("0.82.0-rc.1", 0, 82) && is_since("1.0.0", 0, 82));
        assert!(!is_since("0.9.0", 0, 82) && !is_since("nightly", 0, 82));
        assert!(is_same_minor("0.86.0", "0.86.3-0") && is_same_minor("nightly", "nightly"));
        assert!(!is_same_minor("4.1.0", "4.10.0") && !is_same_minor("a", "b"));
    }
}
