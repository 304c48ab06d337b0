//! What a snapshot holds. A section that is `None` was not recorded, which is not the same as
//! empty.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::asked::Asked;
use super::readers::Readers;
use crate::config::{self, Architecture, Engine, Hermes};
use crate::hash::HashedSet;
use crate::native::usage::{AppUseRecord, UsageRecord};
use crate::native::{Boundary, ScriptRecord};
use crate::platform::Platform;
use crate::release::{Reconstructed, Release};
use crate::specs::{Imports, Lookup, SpecFile};
use crate::surface::declared::Declarations;

pub const FORMAT: &str = "rn-compat-check snapshot";
pub const FORMAT_VERSION: u32 = 4;

/// What format 3 has in place of `readers`.
pub(super) const HASH_RECIPE_OF_FORMAT_3: u32 = 3;

pub type SchemaText = Arc<RawValue>;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Snapshot {
    pub(super) format: String,
    pub(super) format_version: u32,
    #[serde(skip_serializing)]
    pub(super) hash_recipe: Option<u32>,
    #[serde(default)]
    pub readers: Readers,
    /// That of the file, once it is written.
    pub(super) digest: Option<String>,
    pub label: Option<String>,
    pub platform: Platform,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub release: Option<Release>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reconstructed: Option<Reconstructed>,
    /// Taken by `init` with no label: it stands in until a real build is recorded.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub provisional: bool,
    pub react_native: String,
    pub codegen: Option<String>,
    pub hermes: Hermes,
    pub architecture: Option<Architecture>,
    pub engine: Option<Engine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub asked: Option<Asked>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub app_use: Option<AppUseRecord>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub config: Option<Arc<config::Record>>,
    /// By name. The app's own is under `.`. Builds that have the same package share it.
    #[serde(skip_deserializing)]
    pub packages: BTreeMap<String, Arc<PackageRecord>>,
}

impl Snapshot {
    pub fn package(&self, key: &str) -> Option<&PackageRecord> {
        self.packages.get(key).map(Arc::as_ref)
    }

    /// Formats 1 and 2 have one hash for all of a package's native files.
    pub fn is_earlier_format(&self) -> bool {
        self.format_version < 3
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct PackageRecord {
    pub version: Option<String>,
    /// The versions of its second copies, whose JS the binary was built with.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub copies: BTreeSet<String>,
    /// Of all its native files, comments and all.
    #[serde(deserialize_with = "Option::deserialize")]
    pub native_hash: Option<String>,
    pub boundaries: BTreeSet<Boundary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub script: Option<ScriptRecord>,
    #[serde(rename = "use", skip_serializing_if = "Option::is_none")]
    pub usage: Option<UsageRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub words: Option<HashedSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dependencies: Option<HashedSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub files: Option<BTreeMap<String, String>>,
    /// The identity of each of those files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sources: Option<HashedSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declared: Option<Declarations>,
    pub specs: BTreeMap<String, SpecRecord>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpecRecord {
    pub hash: String,
    pub lookup: Option<Lookup>,
    #[serde(default, skip_serializing_if = "Imports::is_empty")]
    pub imports: Imports,
    pub schema: SchemaText,
}

impl SpecRecord {
    pub fn is_of(&self, file: &SpecFile) -> bool {
        self.hash == file.hash && file.still_has(&self.imports)
    }
}
