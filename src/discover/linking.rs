//! Whether an autolinker would link one package.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::dependencies::Installed;
use super::manifest::{Manifest, strings};
use super::package::Package;
use super::resolve;
use crate::error::{Code, Result};
use crate::files;
use crate::host::Host;
use crate::platform::Platform;

/// An app that Expo's autolinking builds.
pub struct Expo {
    /// From SDK 54, it links the React Native libraries of other packages too.
    pub is_transitive: bool,
}

impl Expo {
    pub fn of(root: &Path, app: &Manifest) -> Result<Option<Self>> {
        let is_named = ["dependencies", "devDependencies"]
            .iter()
            .any(|key| app.names(key).any(|name| name == "expo"));
        let Some(expo) = resolve::package(root, "expo").filter(|_| is_named) else {
            return Ok(None);
        };
        let sdk = Manifest::read(&expo)?.text("version").and_then(crate::version::major);
        Ok(Some(Self { is_transitive: sdk.is_none_or(|sdk| sdk >= 54) }))
    }

    /// `expo.autolinking`, with the platform's settings laid over it.
    pub fn options(app: &Manifest, platform: Platform) -> Value {
        let all = &app.0["expo"]["autolinking"];
        let apple = if platform.is_apple() { &all["apple"] } else { &Value::Null };
        let layers = [all, apple, &all[platform.as_str()]].into_iter().filter_map(Value::as_object);
        Value::Object(layers.flatten().map(|(key, value)| (key.clone(), value.clone())).collect())
    }
}

/// Whether a package supports the platform as an Expo module. `None` if it is not one.
pub fn expo_module(root: &Path, platform: Platform) -> Result<Option<bool>> {
    let config = root.join("expo-module.config.json");
    if !config.is_file() {
        return Ok(None);
    }
    let config: Value = files::read_json(&config, Code::InvalidProject)?;
    let supports = |name| name == platform.as_str() || (name == "apple" && platform.is_apple());
    Ok(Some(strings(&config["platforms"]).any(supports)))
}

pub fn config_file(root: &Path) -> Option<PathBuf> {
    ["js", "cjs", "mjs", "ts"]
        .iter()
        .map(|ending| root.join(format!("react-native.config.{ending}")))
        .find(|file| file.is_file())
}

/// Runs a `react-native.config.js`, and gives the settings that affect linking.
pub fn load_config(file: &Path, host: &dyn Host) -> Result<Value> {
    host.ask("loadConfig", &json!({"file": file.to_string_lossy()}))
}

fn has_child(root: &Path, test: impl Fn(&str) -> bool) -> bool {
    std::fs::read_dir(root)
        .into_iter()
        .flatten()
        .flatten()
        .any(|entry| test(&entry.file_name().to_string_lossy()))
}

pub fn has_podspec(root: &Path) -> bool {
    has_child(root, |name| name.ends_with(".podspec"))
}

/// A quick test that rules out the hundreds of packages that are plain JavaScript.
pub fn may_be_native(package: &Installed, platform: Platform) -> bool {
    package.manifest.codegen_config(platform).is_some()
        || has_child(&package.root, |name| {
            matches!(name, "android" | "ios" | "expo-module.config.json")
                || name.ends_with(".podspec")
                || name.starts_with("react-native.config.")
        })
}

/// Whether a React Native library is linked. `overrides` is the app's setting for the platform.
pub fn link_library(library: &mut Package, overrides: Option<&Value>, host: &dyn Host) -> bool {
    let platform = library.platform;
    let config = own_config(&library.root, host);
    let own = config["dependency"]["platforms"].get(platform.as_str());
    if overrides.or(own).is_some_and(Value::is_null) {
        return false;
    }
    let setting =
        |key| [overrides, own].into_iter().flatten().find_map(|settings| settings[key].as_str());
    let root = library.root.clone();
    let has_gradle = |folder: &Path| {
        ["build.gradle", "build.gradle.kts", "src/main/AndroidManifest.xml"]
            .iter()
            .any(|file| folder.join(file).is_file())
    };
    let android = root.join(setting("sourceDir").unwrap_or("android"));
    let is_declared = if platform == Platform::Android {
        library.source_folders = vec![android.clone()];
        has_gradle(&android) || setting("cxxModuleCMakeListsPath").is_some()
    } else {
        has_podspec(&root) || setting("podspecPath").is_some_and(|path| root.join(path).is_file())
    };
    // A package that declares specs and has no build file at all is built by some other means.
    let is_built_elsewhere = || {
        library.manifest.codegen_config(platform).is_some()
            && !has_podspec(&root)
            && !has_gradle(&android)
            && (root.join(platform.as_str()).is_dir()
                || !has_child(&root, |name| matches!(name, "android" | "ios")))
    };
    is_declared || is_built_elsewhere()
}

/// A library's `react-native.config.js`. It is run only if it can affect linking, and one that
/// throws counts as none.
fn own_config(root: &Path, host: &dyn Host) -> Value {
    let matters = |file: &PathBuf| {
        let text = files::read_lossy(file).unwrap_or_default();
        ["null", "sourceDir", "podspecPath", "cxxModule"].iter().any(|word| text.contains(word))
    };
    config_file(root)
        .filter(matters)
        .and_then(|file| load_config(&file, host).ok())
        .unwrap_or_default()
}
