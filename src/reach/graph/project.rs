//! What an app's files say about how it is bundled.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::error::Code;
use crate::files::{read_json, read_lossy};

const METRO_CONFIGS: [&str; 2] = ["metro.config", ".config/metro"];
const BABEL_CONFIGS: [&str; 2] = ["babel.config", ".babelrc"];
const ENDINGS: [&str; 8] = ["", ".js", ".cjs", ".mjs", ".json", ".ts", ".cts", ".mts"];

const EXPO_CONFIGS: [&str; 4] = ["app.json", "app.config.json", "app.config.js", "app.config.ts"];
/// Expo's experiments that change the resolvers which its CLI adds to Metro's config.
const EXPERIMENTS: [&str; 4] = [
    "tsconfigPaths",
    "autolinkingModuleResolution",
    "reactServerFunctions",
    "reactServerComponentRoutes",
];

/// Packages that take Metro's place.
const OTHER_BUNDLERS: [&str; 8] = [
    "@callstack/repack",
    "@granite-js/mpack",
    "@granite-js/react-native",
    "@haul-bundler/cli",
    "@react-native-esbuild/cli",
    "react-native-esbuild",
    "rollipop",
    "vxrn",
];

/// Where a build or a script can name an entry file or a config, and after which words.
const COMMANDS: [&str; 4] =
    ["package.json", "android/app/build.gradle", "android/app/build.gradle.kts", "ios/.xcode.env"];
const ENTRY_KEYS: [&str; 3] = ["--entry-file", "entryFile", "ENTRY_FILE"];
const CONFIG_KEYS: [&str; 3] = ["--config", "bundleConfig", "BUNDLE_CONFIG"];

pub struct Project {
    /// The app's real folder.
    pub root: PathBuf,
    /// Expo's tools bundle it.
    pub is_expo: bool,
    /// The `main` of its package.json.
    pub main: Option<String>,
    /// What the user named, in place of the search.
    pub entries: Vec<PathBuf>,
    /// Its Metro reads `exports` unless told otherwise.
    pub has_modern_metro: bool,
}

/// A line of a config file.
struct Setting {
    file: PathBuf,
    /// What is on the line before the key.
    before: String,
    /// From the key to the end of the line.
    text: String,
}

/// Where `key` stands in one of the files, outside comments.
fn settings(root: &Path, files: &[&str], key: &str) -> Vec<Setting> {
    let mut found = Vec::new();
    for file in files.iter().map(|name| root.join(name)).filter(|file| file.is_file()) {
        let text = read_lossy(&file).unwrap_or_default();
        for (offset, _) in text.match_indices(key) {
            let before = text[..offset].rsplit('\n').next().unwrap_or_default().trim_start();
            if !["//", "/*", "*", "#"].iter().any(|mark| before.starts_with(mark)) {
                let text = text[offset..].lines().next().unwrap_or_default().to_owned();
                found.push(Setting { file: file.clone(), before: before.to_owned(), text });
            }
        }
    }
    found
}

/// Null for a folder that has none.
pub fn manifest(folder: &Path) -> Value {
    read_json(&folder.join("package.json"), Code::InvalidProject).unwrap_or_default()
}

/// The packages that it lists under any of the keys.
pub fn listed<'m>(manifest: &'m Value, keys: &[&str]) -> impl Iterator<Item = &'m String> {
    keys.iter().filter_map(|key| manifest[key].as_object()).flat_map(|list| list.keys())
}

/// The files that go by one of the names, and package.json if it has the key.
fn configs_in(folder: &Path, names: [&str; 2], key: &str) -> Vec<PathBuf> {
    let files = names.iter().flat_map(|it| ENDINGS.map(|end| folder.join(format!("{it}{end}"))));
    let inline = manifest(folder).get(key).map(|_| folder.join("package.json"));
    files.filter(|file| file.is_file()).chain(inline).collect()
}

pub fn babel_configs(folder: &Path) -> Vec<PathBuf> {
    configs_in(folder, BABEL_CONFIGS, "babel")
}

impl Project {
    /// The nearest, as Metro looks for it, and those that a bundling command names.
    pub fn metro_configs(&self) -> Vec<PathBuf> {
        let bundles = |it: &Setting| {
            let script = it.before.rsplit("\":").next().unwrap_or_default();
            let command = script.rsplit(['&', ';', '|']).next().unwrap_or_default();
            !it.text.starts_with("--") || command.split([' ', '"', '\'']).any(|it| it == "bundle")
        };
        let nearest = |folder| configs_in(folder, METRO_CONFIGS, "metro").into_iter().next();
        let mut configs = Vec::from_iter(self.root.ancestors().find_map(nearest));
        for named in self.named_files(CONFIG_KEYS, bundles) {
            if !configs.contains(&named) {
                configs.push(named);
            }
        }
        configs
    }

    pub fn other_bundler(&self) -> Option<String> {
        let manifest = manifest(&self.root);
        let mut names = listed(&manifest, &["dependencies", "devDependencies"]);
        // In a workspace, the root may be what depends on it.
        let has_rspack =
            || ENDINGS.iter().any(|it| self.root.join(format!("rspack.config{it}")).is_file());
        let found = names.find(|name| OTHER_BUNDLERS.contains(&name.as_str())).cloned();
        found.or_else(|| has_rspack().then(|| "Rspack".to_owned()))
    }

    /// The entry files that the native projects and the scripts name.
    pub fn named_entries(&self) -> Vec<PathBuf> {
        self.named_files(ENTRY_KEYS, |_| true)
    }

    fn named_files(&self, keys: [&str; 3], counts: impl Fn(&Setting) -> bool) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let all = keys.iter().flat_map(|key| settings(&self.root, &COMMANDS, key));
        for setting in all.filter(counts) {
            let mut words = setting.text.split([' ', '=', '(', ')', '"', '\'', '\\']);
            let is_script = |word: &&str| {
                let extension = word.rsplit_once('.').map(|(_, extension)| extension);
                matches!(extension, Some("js" | "jsx" | "cjs" | "mjs" | "ts" | "tsx"))
            };
            let Some(name) = words.find(is_script) else { continue };
            let folders = setting.file.parent().into_iter().chain([self.root.as_path()]);
            files.extend(folders.filter_map(|it| dunce::canonicalize(it.join(name)).ok()).take(1));
        }
        files
    }

    /// One that a config names, whatever it sets it to, and that config.
    pub fn expo_experiment(&self) -> Option<(&'static str, PathBuf)> {
        let named = |key| Some((key, settings(&self.root, &EXPO_CONFIGS, key).pop()?.file));
        EXPERIMENTS.into_iter().find_map(named)
    }

    /// The folders that Expo Router may take its routes from.
    pub fn router_roots(&self) -> Vec<PathBuf> {
        let named = settings(&self.root, &EXPO_CONFIGS, "root").into_iter().filter_map(|setting| {
            let value = setting.text.split_once(':')?.1.split(['"', '\'', '`']).nth(1)?;
            dunce::canonicalize(self.root.join(value)).ok().filter(|it| *it != self.root)
        });
        let usual = ["src/app", "app"].map(|name| self.root.join(name));
        let usual = usual.into_iter().find(|folder| folder.is_dir());
        named.filter(|folder| folder.is_dir()).chain(usual).collect()
    }
}
