//! What every autolinker starts from.

use std::collections::BTreeMap;

use serde_json::Value;

use super::fs::FileSystem;
use super::installed::{Installed, Packages};
use super::package::{Package, Role};
use super::project::NativeProject;
use super::rn_config::LibraryConfigs;
use crate::host::Host;
use crate::platform::Platform;

/// Linked packages by name.
pub type Libraries = BTreeMap<String, Package>;

/// The search for one platform's libraries.
pub struct Search<'a> {
    pub fs: &'a dyn FileSystem,
    pub host: &'a dyn Host,
    pub platform: Platform,
    pub app: &'a Installed,
    /// The value of the app's `react-native.config.js`.
    pub config: &'a Value,
    pub library_configs: &'a LibraryConfigs,
    pub dependencies: &'a Packages,
    pub project: &'a NativeProject,
}

impl Search<'_> {
    pub fn library(&self, name: &str, package: &Installed) -> Package {
        Package::new(name, Role::Library, package, self.platform)
    }

    /// What the app's config sets for a library on the platform.
    pub fn overrides(&self, name: &str) -> Option<&Value> {
        self.config["dependencies"][name]["platforms"].get(self.platform.as_str())
    }
}
