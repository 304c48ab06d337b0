//! What a library's build takes from its JSON files.

use std::collections::BTreeMap;

use serde_json::Value;

use super::script::is_json;
use crate::discover::{Package, Role, strings};
use crate::error::{Code, Result};
use crate::files;

/// The keys of `package.json` that podspecs and Gradle files read only to describe the library.
const DESCRIPTIVE: &[&str] = &[
    "name",
    "version",
    "description",
    "license",
    "author",
    "authors",
    "homepage",
    "repository",
    "bugs",
    "keywords",
    "contributors",
    "title",
    "summary",
    "dependencies",
    "devDependencies",
    "peerDependencies",
    "scripts",
    "files",
    "main",
    "module",
    "types",
    "source",
    "private",
    "exports",
    "react-native",
    "codegenConfig",
    "type",
    "bin",
    "engines",
    "jest",
];

pub const EXPO_CONFIG: &str = "expo-module.config.json";

#[derive(Default)]
pub struct Settings {
    /// Each stands among the native files, under a name such as `package.json#sdkVersions`.
    pub values: BTreeMap<String, String>,
    /// The names of those that come from another JSON file that a build script names.
    pub files: Vec<String>,
    /// The classes that an Expo module registers.
    pub expo_modules: Option<Vec<String>>,
}

impl Settings {
    pub fn of(package: &Package, scripts: &[&str], has_code: bool) -> Result<Self> {
        let mut settings = Self::default();
        if package.role != Role::Library {
            return Ok(settings);
        }
        for (key, value) in package.manifest.0.as_object().into_iter().flatten() {
            // With no code to read, the scripts fetch it, and only the version tells which.
            let is_fetched = key == "version" && !has_code;
            let is_read = || {
                !DESCRIPTIVE.contains(&key.as_str())
                    && scripts.iter().any(|script| reads_key(script, key))
            };
            if is_fetched || is_read() {
                let value = value.get(package.platform.as_str()).unwrap_or(value);
                settings.values.insert(format!("package.json#{key}"), value.to_string());
            }
        }
        for script in scripts {
            settings.add_named_files(package, script);
        }
        if let names @ [_, ..] = package.only_in.names() {
            settings.values.insert("the build types that link it".to_owned(), names.join(", "));
        }
        let file = package.root.join(EXPO_CONFIG);
        if file.is_file() {
            settings.add_expo_config(package, &files::read_json(&file, Code::InvalidProject)?);
        }
        Ok(settings)
    }

    /// The keys that a script has, of the JSON files at the top of the package that it names.
    fn add_named_files(&mut self, package: &Package, script: &str) {
        let paths = script.split(['"', '\'']).filter(|text| is_json(text));
        for name in paths.filter_map(|path| path.rsplit(['/', '\\']).next()) {
            let path = package.root.join(name);
            if matches!(name, "package.json" | EXPO_CONFIG) || !path.is_file() {
                continue;
            }
            let json: Value = files::read_json(&path, Code::InvalidProject).unwrap_or_default();
            let keys = json.as_object().into_iter().flatten();
            for (key, value) in keys.filter(|(key, _)| script.contains(key.as_str())) {
                let value = value.get(package.platform.as_str()).unwrap_or(value);
                self.files.push(format!("{name}#{key}"));
                self.values.insert(format!("{name}#{key}"), value.to_string());
            }
        }
    }

    fn add_expo_config(&mut self, package: &Package, config: &Value) {
        let apple = config.get("apple").filter(|_| package.platform.is_apple());
        let section = apple.unwrap_or(&config[package.platform.as_str()]);
        let mut modules = Vec::new();
        let projects = section["projects"].as_array().into_iter().flatten();
        for project in [section].into_iter().chain(projects) {
            for listed in [&project["modules"], &project["modulesClassNames"]] {
                let described = listed.as_array().into_iter().flatten();
                let classes = described.filter_map(|module| module["class"].as_str());
                modules.extend(strings(listed).chain(classes).map(str::to_owned));
            }
        }
        self.expo_modules = Some(modules);
        // The publication is the prebuilt copy of the sources, and has the package's version.
        let keys =
            section.as_object().into_iter().flatten().filter(|(key, _)| *key != "publication");
        self.values
            .extend(keys.map(|(key, value)| (format!("{EXPO_CONFIG}#{key}"), value.to_string())));
    }
}

/// As in `package['key']`, or `packageJson.key` in Groovy.
fn reads_key(script: &str, key: &str) -> bool {
    script.contains("ackage")
        && [format!("['{key}']"), format!("[\"{key}\"]"), format!("Json.{key}")]
            .iter()
            .any(|form| script.contains(form))
}
