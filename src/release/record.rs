//! What a snapshot says about where it came from, and about how updates find its binary.

use serde::{Deserialize, Serialize};

/// What an update service knows a binary by. `None` is "not known". None of it is compared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Release {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub app_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub app_version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub build_number: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<String>,
    /// Resolved: never a policy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runtime_version: Option<String>,
}

impl Release {
    pub fn is_unknown(&self) -> bool {
        *self == Self::default()
    }

    /// With what `other` knows and this does not.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            app_id: self.app_id.or(other.app_id),
            app_version: self.app_version.or(other.app_version),
            build_number: self.build_number.or(other.build_number),
            channel: self.channel.or(other.channel),
            runtime_version: self.runtime_version.or(other.runtime_version),
        }
    }
}

/// The app and the channel that an update is for. `None` is any.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Audience {
    pub app_id: Option<String>,
    pub channel: Option<String>,
}

impl Audience {
    pub fn of(release: &Release) -> Self {
        Self { app_id: release.app_id.clone(), channel: release.channel.clone() }
    }

    /// The release is known to be in it.
    pub fn has(&self, release: &Release) -> bool {
        self.pairs(release).iter().all(|(wanted, known)| wanted.is_none() || wanted == known)
    }

    /// The release is not known to be outside it.
    pub fn may_have(&self, release: &Release) -> bool {
        let pairs = self.pairs(release);
        pairs.iter().all(|(wanted, known)| wanted.zip(*known).is_none_or(|(a, b)| a == b))
    }

    fn pairs<'a>(&'a self, release: &'a Release) -> [(Option<&'a str>, Option<&'a str>); 2] {
        [
            (self.app_id.as_deref(), release.app_id.as_deref()),
            (self.channel.as_deref(), release.channel.as_deref()),
        ]
    }
}

/// Marks a snapshot that was made from a commit, and not where the binary was built.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reconstructed {
    pub commit: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unknown: Vec<Unknown>,
    /// Only for a check against a ref.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub behind: Option<Behind>,
}

/// What a ref has that the branch being checked lacks.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Behind {
    pub commits: usize,
    pub merge_base: String,
}

/// A file or folder that the commit refers to, and whose content git could not give.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unknown {
    /// From the app's folder.
    pub path: String,
    pub kind: UnknownKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum UnknownKind {
    Submodule,
    LfsFile,
    /// A dependency on a folder that is outside the repository, or that git ignores.
    UntrackedPackage,
}

impl UnknownKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Submodule => "submodule",
            Self::LfsFile => "LFS file",
            Self::UntrackedPackage => "untracked package",
        }
    }
}
