//! A package's `package.json`.

use std::path::Path;

use serde_json::Value;

use super::fs::{Disk, FileSystem};
use crate::error::Result;
use crate::platform::Platform;

/// Read loosely, because published manifests bend every rule.
#[derive(Clone, Default)]
pub struct Manifest(pub Value);

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        Self::read_in(&Disk, folder)
    }

    /// A local module needs no `package.json`.
    pub fn read_if_present(folder: &Path) -> Result<Self> {
        if folder.join("package.json").exists() { Self::read(folder) } else { Ok(Self::default()) }
    }

    pub(super) fn read_in(fs: &dyn FileSystem, folder: &Path) -> Result<Self> {
        fs.read_json(&folder.join("package.json")).map(Self)
    }

    /// Whether `dependencies` or `devDependencies` has a name.
    pub fn depends_on(&self, name: &str) -> bool {
        ["dependencies", "devDependencies"].iter().any(|key| self.0[key].get(name).is_some())
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.0[key].as_str()
    }

    /// The names under a key such as `dependencies`.
    pub fn names(&self, key: &str) -> impl Iterator<Item = &str> {
        self.0[key].as_object().into_iter().flat_map(|names| names.keys()).map(String::as_str)
    }

    pub fn required_peers(&self) -> impl Iterator<Item = &str> {
        self.names("peerDependencies")
            .filter(|&name| self.0["peerDependenciesMeta"][name]["optional"] != true)
    }

    /// That of `reactNativeManifest` is honoured even where the rest of the key is malformed,
    /// because a spec that is not found is never checked.
    pub fn codegen_config(&self, platform: Platform) -> Option<&Value> {
        let all = &self.0["reactNativeManifest"];
        [&all[platform.as_str()]["capabilities"], &all["capabilities"], &self.0]
            .into_iter()
            .map(|scope| &scope["codegenConfig"])
            .find(|config| config.is_object())
    }

    /// The folders that `codegenConfig` has specs in, relative to the package.
    pub fn spec_folders(&self, platform: Platform) -> Vec<&str> {
        let Some(config) = self.codegen_config(platform) else { return Vec::new() };
        let libraries =
            config["libraries"].as_array().map_or(std::slice::from_ref(config), Vec::as_slice);
        let mut folders: Vec<_> =
            libraries.iter().map(|library| library["jsSrcsDir"].as_str().unwrap_or(".")).collect();
        folders.sort_unstable();
        folders.dedup();
        folders
    }
}

/// A string, or an array of them.
pub fn strings(value: &Value) -> impl Iterator<Item = &str> {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str)
}
