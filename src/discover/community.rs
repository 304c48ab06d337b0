//! The autolinker of `@react-native-community/cli`. Expo's judges a library in the same way.

use std::path::Path;

use serde_json::Value;

use super::installed::{Installed, Origin};
use super::package::Package;
use super::rn_config::{self, config_file};
use super::search::{Libraries, Search};
use crate::platform::Platform;

/// Forks for other platforms. They have podspecs, and are not linked as libraries.
pub const FORKS: [&str; 3] =
    ["react-native-macos", "react-native-windows", "@callstack/react-native-visionos"];

/// What configs set for one library on one platform.
pub struct Settings<'a> {
    pub of_app: Option<&'a Value>,
    pub of_library: Option<Value>,
}

impl<'a> Settings<'a> {
    pub fn of(search: &'a Search<'_>, name: &str, package: &Installed) -> Self {
        let load = |file: &Path| rn_config::load_config(file, &search.app.root, search.host);
        let platforms = search.library_configs.platforms(search.fs, package, load);
        let of_library = platforms.get(search.platform.as_str()).cloned();
        Self { of_app: search.overrides(name), of_library }
    }

    pub fn is_off(&self) -> bool {
        self.of_app.or(self.of_library.as_ref()).is_some_and(Value::is_null)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.of_app.into_iter().chain(&self.of_library).find_map(|layer| layer[key].as_str())
    }
}

/// Adds the app's direct dependencies that are libraries.
pub fn load_config(search: &Search<'_>, libraries: &mut Libraries) {
    let direct = search.dependencies.iter().filter(|(_, it)| it.origin == Origin::Direct);
    link_each(search, direct, libraries);
}

/// Adds those of some packages that are libraries, and are not linked in another way already.
pub fn link_each<'p>(
    search: &Search<'_>,
    packages: impl Iterator<Item = (&'p String, &'p Installed)>,
    libraries: &mut Libraries,
) {
    for (name, package) in packages {
        if !libraries.contains_key(name) && may_be_library(search, name, package) {
            let settings = Settings::of(search, name, package);
            let library = dependency_config(search, name, package, &settings);
            libraries.extend(library.map(|library| (name.clone(), library)));
        }
    }
}

/// A quick test that rules out the hundreds of packages that are plain JavaScript.
fn may_be_library(search: &Search<'_>, name: &str, package: &Installed) -> bool {
    let has_sign = search.overrides(name).is_some()
        || package.manifest.codegen_config(search.platform).is_some()
        || package.has("android")
        || package.has_podspec()
        || config_file(package).is_some();
    let is_expo_only = package.has("expo-module.config.json") && !package.has_podspec();
    has_sign && !is_expo_only && name != super::REACT_NATIVE && !FORKS.contains(&name)
}

fn dependency_config(
    search: &Search<'_>,
    name: &str,
    package: &Installed,
    settings: &Settings<'_>,
) -> Option<Package> {
    let android = package.root.join(settings.text("sourceDir").unwrap_or("android"));
    let is_android = search.platform == Platform::Android;
    let is_declared = if is_android {
        has_gradle_project(search, &android) || settings.text("cxxModuleCMakeListsPath").is_some()
    } else {
        let named = settings.text("podspecPath").map(|path| package.root.join(path));
        package.has_podspec() || named.is_some_and(|file| search.fs.is_file(&file))
    };
    let is_linked = is_declared || is_built_elsewhere(search, package, &android);
    (is_linked && !settings.is_off()).then(|| Package {
        source_folders: is_android.then_some(android).into_iter().collect(),
        ..search.library(name, package)
    })
}

pub fn has_gradle_project(search: &Search<'_>, folder: &Path) -> bool {
    let marks = ["build.gradle", "build.gradle.kts", "src/main/AndroidManifest.xml"];
    search.fs.first_file(folder, &marks).is_some()
}

/// A package that declares specs and has no build file at all is built by some other means.
pub fn is_built_elsewhere(search: &Search<'_>, package: &Installed, android: &Path) -> bool {
    package.manifest.codegen_config(search.platform).is_some()
        && !package.has_podspec()
        && !has_gradle_project(search, android)
        && (package.has(search.platform.as_str()) || !package.has("android") && !package.has("ios"))
}
