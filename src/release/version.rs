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

    /// What an update has to be addressed to, to reach a binary with these clients: one for each
    /// way in which they read its version. `None` where none was recorded, or none reaches it.
    pub fn readings(self, release: &Release, clients: &[Client]) -> Vec<Option<Version>> {
        let text = self.recorded(release);
        if self == Self::RuntimeVersion {
            return vec![text.filter(|it| is_plain(it)).map(|it| Version::Runtime(it.to_owned()))];
        }
        let mut readings = Vec::new();
        if clients.contains(&Client::CodePush) {
            readings.push(text.and_then(padded).map(Version::App));
        }
        if clients.contains(&Client::HotUpdater) || readings.is_empty() {
            readings.push(text.and_then(coerce).map(Version::App));
        }
        readings.dedup();
        readings
    }
}

/// The library in a binary that asks for updates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Client {
    CodePush,
    ExpoUpdates,
    HotUpdater,
}

impl Client {
    /// `CodePush` lives on in forks, which keep the word in their names.
    pub fn of_package(name: &str) -> Option<Self> {
        match name {
            "expo-updates" => Some(Self::ExpoUpdates),
            "@hot-updater/react-native" => Some(Self::HotUpdater),
            _ => name.replace('-', "").contains("codepush").then_some(Self::CodePush),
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

/// As `CodePush`'s server reads a binary's version: `1` and `1.4` are padded, a prerelease is kept,
/// and what is then no semantic version gets no update.
fn padded(text: &str) -> Option<semver::Version> {
    let (numbers, tag) = text.split_at(text.find(['-', '+']).unwrap_or(text.len()));
    let whole = match numbers.matches('.').count() {
        0 if tag.is_empty() => format!("{numbers}.0.0"),
        1 => format!("{numbers}.0{tag}"),
        _ => text.trim().strip_prefix('v').unwrap_or(text.trim()).to_owned(),
    };
    let version = semver::Version::parse(&whole).ok()?;
    Some(semver::Version { build: semver::BuildMetadata::EMPTY, ..version })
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
