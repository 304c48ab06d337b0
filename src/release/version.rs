//! The versions that update services deliver by, in forms that are safe to print for a script.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::record::Release;
use crate::suggest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", try_from = "String")]
pub enum By {
    /// `hot-updater` and `CodePush`.
    AppVersion,
    /// `expo-updates`.
    RuntimeVersion,
}

impl By {
    pub const ALL: [Self; 2] = [Self::AppVersion, Self::RuntimeVersion];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::AppVersion => "app-version",
            Self::RuntimeVersion => "runtime-version",
        }
    }

    pub fn noun(self) -> String {
        self.as_str().replace('-', " ")
    }

    /// The version as the project spelled it.
    pub fn recorded(self, release: &Release) -> Option<&str> {
        match self {
            Self::AppVersion => release.app_version.as_deref(),
            Self::RuntimeVersion => release.runtime_version.as_deref(),
        }
    }

    /// `None` where none was recorded, or an update cannot be addressed to the one that was.
    pub fn version(self, release: &Release) -> Option<Version> {
        let text = self.recorded(release)?;
        match self {
            Self::AppVersion => coerce(text).map(Version::App),
            Self::RuntimeVersion => is_plain(text).then(|| Version::Runtime(text.to_owned())),
        }
    }
}

impl TryFrom<String> for By {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|by| by.as_str() == name);
        found.ok_or_else(|| suggest::unknown("version", &name, &Self::ALL.map(Self::as_str)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    App(semver::Version),
    Runtime(String),
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::App(version) => version.fmt(f),
            Self::Runtime(text) => f.write_str(text),
        }
    }
}

/// As node-semver's `coerce`, which hot-updater applies to a binary's version: the first one to
/// three numbers. So `1.4`, `1.4.0.7` and `1.4.0-beta` are all `1.4.0`.
fn coerce(text: &str) -> Option<semver::Version> {
    const MAX_DIGITS: usize = 16;
    const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
    fn digits(text: &str) -> &str {
        text.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default()
    }
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| !c.is_ascii_digit());
        match digits(rest).len() {
            0 => return None,
            1..=MAX_DIGITS => break,
            too_many => rest = &rest[too_many..],
        }
    }
    let mut parts = ["0"; 3];
    for part in &mut parts {
        let number = digits(rest);
        if !(1..=MAX_DIGITS).contains(&number.len()) {
            break;
        }
        *part = number;
        rest = rest[number.len()..].strip_prefix('.').unwrap_or_default();
    }
    let version = semver::Version::parse(&parts.join(".")).ok()?;
    (version.major.max(version.minor).max(version.patch) <= MAX_SAFE_INTEGER).then_some(version)
}

/// One word to a shell, and never an option or a pattern. Expo's policies write `1.0(3)` and
/// `exposdk:57.0.0`.
fn is_plain(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "._+-():".contains(c))
}

#[cfg(test)]
mod tests {
    use super::{coerce, is_plain};

    #[test]
    fn an_app_version_is_its_first_numbers() {
        let coerced = |text| coerce(text).map(|version| version.to_string());
        for text in ["1.4", "1.4.0.7", "v1.4.0-beta", "1.4.x", "1.4 || *", "1.4.12345678901234567"]
        {
            assert_eq!(coerced(text).as_deref(), Some("1.4.0"), "{text}");
        }
        for text in ["", "*", "beta", "1.04", "9999999999999999"] {
            assert_eq!(coerced(text), None, "{text}");
        }
    }

    #[test]
    fn a_runtime_version_is_one_plain_word() {
        assert!(["1.0.0(12)", "exposdk:57.0.0", "0f3a"].into_iter().all(is_plain));
        assert!(!["", "-p", "1 2", "1\n2", "1;id", "1$(id)", "1*"].into_iter().any(is_plain));
    }
}
