//! The architecture and JavaScript engine of a build.

use serde::{Deserialize, Serialize};

use crate::platform::Platform;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Architecture {
    New,
    Legacy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Hermes,
    Jsc,
}

impl Architecture {
    pub(super) fn new_if(enabled: bool) -> Self {
        if enabled { Self::New } else { Self::Legacy }
    }

    pub fn name(self) -> &'static str {
        if self == Self::New { "the New Architecture" } else { "the legacy architecture" }
    }
}

impl Engine {
    pub(super) fn hermes_if(enabled: bool) -> Self {
        if enabled { Self::Hermes } else { Self::Jsc }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Hermes { "Hermes" } else { "JavaScriptCore" }
    }
}

/// The two lines of Hermes. Neither loads the other's bytecode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HermesLine {
    Legacy,
    V1,
}

#[derive(Clone, Copy)]
pub enum HermesChoice {
    /// By a setting.
    Stated(HermesLine),
    /// By the version of React Native.
    Default(HermesLine),
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Runtime {
    pub platform: Platform,
    pub architecture: Architecture,
    pub architecture_evidence: String,
    pub engine: Engine,
    pub engine_evidence: String,
    /// `None` before React Native 0.82, which has one line.
    #[serde(skip)]
    pub hermes: Option<HermesChoice>,
    /// Where the manifest and a build file disagree: the capability, and a sentence.
    #[serde(skip)]
    pub conflicts: Vec<(&'static str, String)>,
}
