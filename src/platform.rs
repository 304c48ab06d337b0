//! The platforms that a binary can be for.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::suggest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Platform {
    Ios,
    Android,
    Macos,
    Windows,
}

impl Platform {
    /// The platforms meant when none is named.
    pub const DEFAULT: [Self; 2] = [Self::Ios, Self::Android];
    pub const ALL: [Self; 4] = [Self::Ios, Self::Android, Self::Macos, Self::Windows];

    pub fn or_default(platform: Option<Self>) -> Vec<Self> {
        platform.map_or_else(|| Self::DEFAULT.to_vec(), |platform| vec![platform])
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ios => "ios",
            Self::Android => "android",
            Self::Macos => "macos",
            Self::Windows => "windows",
        }
    }

    pub fn is_apple(self) -> bool {
        matches!(self, Self::Ios | Self::Macos)
    }

    /// The package that brings an out-of-tree platform's half of React Native.
    pub fn fork(self) -> Option<&'static str> {
        match self {
            Self::Ios | Self::Android => None,
            Self::Macos => Some("react-native-macos"),
            Self::Windows => Some("react-native-windows"),
        }
    }
}

impl TryFrom<String> for Platform {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let found =
            Self::ALL.into_iter().find(|platform| platform.as_str().eq_ignore_ascii_case(&name));
        found.ok_or_else(|| suggest::unknown("platform", &name, &Self::ALL.map(Self::as_str)))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
