//! The autolinker of `@react-native-community/cli`. Expo's judges a library in the same way.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::REACT_NATIVE;
use super::installed::{Installed, Origin};
use super::package::Package;
use super::rn_config::{self, config_file};
use super::search::{Libraries, Search};
use super::variants::Variants;
use crate::files::normalize;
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

    fn get(&self, key: &str) -> Option<&Value> {
        self.of_app.into_iter().chain(&self.of_library).find_map(|layer| layer.get(key))
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }
}

/// How the app's settings for a library meet the library's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merge {
    Deep,
    /// The app's `platforms` replace all of the library's.
    Shallow,
}

/// Adds the libraries among the packages that the app's `package.json` or config names.
pub fn load_config(search: &Search<'_>, libraries: &mut Libraries) {
    let is_named = |name: &str, package: &Installed| {
        package.origin == Origin::Direct || search.config["dependencies"].get(name).is_some()
    };
    let named = search.dependencies.iter().filter(|(name, package)| is_named(name, package));
    link_each(search, named, Merge::Deep, libraries);
}

/// Adds those of some packages that are libraries, and are not linked in another way already.
pub fn link_each<'p>(
    search: &Search<'_>,
    packages: impl IntoIterator<Item = (&'p String, &'p Installed)>,
    merge: Merge,
    libraries: &mut Libraries,
) {
    for (name, package) in packages {
        if !libraries.contains_key(name) && may_be_library(search, name, package) {
            let mut settings = Settings::of(search, name, package);
            let has_overrides = search.config["dependencies"][name].get("platforms").is_some();
            settings.of_library.take_if(|_| merge == Merge::Shallow && has_overrides);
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
    // Every Expo module has a Gradle project, and few have a React Native package in it.
    let is_expo_only = || {
        package.expo_module_config().is_some()
            && !package.has_podspec()
            && (search.platform != Platform::Android
                || !find_package_class(search, &package.root.join("android/src/main"), 16))
    };
    has_sign && name != REACT_NATIVE && !FORKS.contains(&name) && !is_expo_only()
}

fn dependency_config(
    search: &Search<'_>,
    name: &str,
    package: &Installed,
    settings: &Settings<'_>,
) -> Option<Package> {
    let android = find_android_dir(search, package, settings);
    let is_android = search.platform == Platform::Android;
    let is_declared = if is_android {
        has_gradle_project(search, &android)
            || find_manifest(search, &android)
            || settings.text("cxxModuleCMakeListsPath").is_some()
    } else {
        find_podspec(search, package, settings)
    };
    let is_linked = is_declared || is_built_elsewhere(search, package, &android);
    (is_linked && !settings.is_off()).then(|| Package {
        source_folders: is_android.then_some(android).into_iter().collect(),
        only_in: Variants::of(|key| settings.get(key)),
        ..search.library(name, package)
    })
}

/// A library's setting is a path from the library. The app's is handed to Gradle or `CocoaPods` as
/// it is, so that it starts at the native project, but Expo takes that too from the library.
fn meanings(search: &Search<'_>, package: &Installed, path: &str) -> [PathBuf; 2] {
    [package.root.join(path), normalize(&search.project.folder.join(path))]
}

fn find_android_dir(search: &Search<'_>, package: &Installed, settings: &Settings<'_>) -> PathBuf {
    let named = settings.text("sourceDir").unwrap_or("android");
    let [from_library, from_project] = meanings(search, package, named);
    let is_from_project = settings.of_app.is_some_and(|it| it["sourceDir"].is_string())
        && from_project != search.project.folder
        && !has_gradle_project(search, &from_library)
        && has_gradle_project(search, &from_project);
    if is_from_project { from_project } else { from_library }
}

pub fn has_gradle_project(search: &Search<'_>, folder: &Path) -> bool {
    let marks = ["build.gradle", "build.gradle.kts", "src/main/AndroidManifest.xml"];
    search.fs.first_file(folder, &marks).is_some()
}

/// The manifest may be at the top, or in a module such as `android/lib`.
fn find_manifest(search: &Search<'_>, android: &Path) -> bool {
    let has_manifest = |module: &str| {
        let names = ["AndroidManifest.xml", "src/main/AndroidManifest.xml"];
        module != "build" && search.fs.first_file(&android.join(module), &names).is_some()
    };
    has_manifest("") || search.fs.subfolders(android).iter().any(|module| has_manifest(module))
}

fn find_package_class(search: &Search<'_>, folder: &Path, depth: usize) -> bool {
    let is_package = |name: &String| {
        (name.ends_with("Package.java") || name.ends_with("Package.kt"))
            && search.fs.read(&folder.join(name)).is_ok_and(|text| text.contains("ReactPackage"))
    };
    let is_inside = |name: &String| {
        let folder = folder.join(name);
        search.fs.real(&folder).as_ref() == Some(&folder)
            && find_package_class(search, &folder, depth - 1)
    };
    search.fs.children(folder).iter().any(is_package)
        || (depth > 0 && search.fs.subfolders(folder).iter().any(is_inside))
}

fn find_podspec(search: &Search<'_>, package: &Installed, settings: &Settings<'_>) -> bool {
    let mut named =
        settings.text("podspecPath").into_iter().flat_map(|it| meanings(search, package, it));
    package.has_podspec() || named.any(|file| search.fs.is_file(&file))
}

/// A package that declares specs and has no build file at all is built by some other means.
pub fn is_built_elsewhere(search: &Search<'_>, package: &Installed, android: &Path) -> bool {
    package.manifest.codegen_config(search.platform).is_some()
        && !package.has_podspec()
        && !has_gradle_project(search, android)
        && (package.has(search.platform.as_str()) || !package.has("android") && !package.has("ios"))
}
