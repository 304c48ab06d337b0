//! `expo-modules-autolinking`. It makes two lists: Expo modules, and React Native libraries.

use std::collections::BTreeMap;

use serde_json::Value;

use super::community::{self, FORKS};
use super::installed::{Installed, Origin, Packages, scan_search_path};
use super::manifest::strings;
use super::search::{Libraries, Search};
use crate::error::Result;

pub struct Expo {
    /// `expo.autolinking`, with the platform's settings laid over it.
    options: Value,
    /// From SDK 54, it links the React Native libraries of other packages too.
    is_transitive: bool,
    pub in_search_paths: Packages,
}

impl Expo {
    /// `None` unless the app depends on Expo.
    pub fn of(search: &Search<'_>) -> Result<Option<Self>> {
        let is_used = search.app.manifest.depends_on("expo");
        let Some(expo) = search.dependencies.get("expo").filter(|_| is_used) else {
            return Ok(None);
        };
        let options = parse_package_json_options(search);
        let local = options["nativeModulesDir"].as_str().unwrap_or("modules");
        let mut in_search_paths = Packages::new();
        for folder in [local].into_iter().chain(strings(&options["searchPaths"])) {
            scan_search_path(search.fs, &search.app.root.join(folder), &mut in_search_paths)?;
        }
        let sdk = expo.manifest.text("version").and_then(crate::version::major);
        let is_transitive =
            sdk.is_none_or(|sdk| sdk >= 54) && options["legacy_shallowReactNativeLinking"] != true;
        Ok(Some(Self { options, is_transitive, in_search_paths }))
    }

    /// A package in a search path stands in for the dependency of its name.
    fn resolutions<'a>(&'a self, search: &Search<'a>) -> BTreeMap<&'a String, &'a Installed> {
        let is_excluded = |name: &str| strings(&self.options["exclude"]).any(|it| it == name);
        let all = search.dependencies.iter().chain(&self.in_search_paths);
        all.filter(|(name, _)| !is_excluded(name) && !FORKS.contains(&name.as_str())).collect()
    }

    pub fn find_modules(&self, search: &Search<'_>, libraries: &mut Libraries) -> Result<()> {
        for (name, package) in self.resolutions(search) {
            if supports_platform(search, package)? {
                libraries.entry(name.clone()).or_insert_with(|| search.library(name, package));
            }
        }
        Ok(())
    }

    pub fn create_react_native_config(&self, search: &Search<'_>, libraries: &mut Libraries) {
        let mut resolutions = self.resolutions(search);
        resolutions.retain(|_, it| self.is_transitive || it.origin != Origin::Transitive);
        community::link_each(search, resolutions.into_iter(), libraries);
    }
}

fn parse_package_json_options(search: &Search<'_>) -> Value {
    let all = &search.app.manifest.0["expo"]["autolinking"];
    let apple = if search.platform.is_apple() { &all["apple"] } else { &Value::Null };
    let layers = [all, apple, &all[search.platform.as_str()]].map(Value::as_object);
    Value::Object(layers.into_iter().flatten().flat_map(Clone::clone).collect())
}

fn supports_platform(search: &Search<'_>, package: &Installed) -> Result<bool> {
    if !package.has("expo-module.config.json") {
        return Ok(false);
    }
    let config = search.fs.read_json(&package.root.join("expo-module.config.json"))?;
    let platform = search.platform;
    let supports = |name| name == platform.as_str() || (name == "apple" && platform.is_apple());
    Ok(strings(&config["platforms"]).any(supports))
}
