//! The platforms that a binary can be for.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::suggest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Platform {
    Ios,
    Android,
}

impl Platform {
    /// The platforms meant when none is named.
    pub const DEFAULT: [Self; 2] = [Self::Ios, Self::Android];
    const ALL: [Self; 2] = [Self::Ios, Self::Android];

    pub fn or_default(platform: Option<Self>) -> Vec<Self> {
        platform.map_or_else(|| Self::DEFAULT.to_vec(), |platform| vec![platform])
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ios => "ios",
            Self::Android => "android",
        }
    }

    pub fn is_apple(self) -> bool {
        self == Self::Ios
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
