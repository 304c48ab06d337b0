//! What an app's files say about how it is bundled.

use std::path::{Path, PathBuf};

use crate::files::read_lossy;

const METRO_CONFIGS: [&str; 6] = [
    "metro.config.js",
    "metro.config.cjs",
    "metro.config.mjs",
    "metro.config.ts",
    "metro.config.cts",
    "metro.config.mts",
];

const BABEL_CONFIGS: [&str; 8] = [
    "babel.config.js",
    "babel.config.cjs",
    "babel.config.mjs",
    "babel.config.json",
    ".babelrc",
    ".babelrc.js",
    ".babelrc.cjs",
    ".babelrc.json",
];

/// Keys of a Metro config that can send an import that resolves here to another file.
const REDIRECTING: [&str; 5] = [
    "resolveRequest",
    "resolverMainFields",
    "unstable_conditionNames",
    "unstable_conditionsByPlatform",
    "disableHierarchicalLookup",
];

/// Where a build or a script can name an entry file, and the words that it does so after.
const NAMING_ENTRIES: [&str; 4] =
    ["package.json", "android/app/build.gradle", "android/app/build.gradle.kts", "ios/.xcode.env"];
const ENTRY_KEYS: [&str; 3] = ["--entry-file", "entryFile", "ENTRY_FILE"];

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
#[derive(Clone)]
pub struct Setting {
    pub file: PathBuf,
    pub offset: usize,
    /// From the key to the end of the line.
    pub text: String,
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
                found.push(Setting { file: file.clone(), offset, text });
            }
        }
    }
    found
}

impl Project {
    fn metro_setting(&self, key: &str) -> Option<Setting> {
        settings(&self.root, &METRO_CONFIGS, key).into_iter().next()
    }

    /// The setting by which Metro may resolve imports otherwise than this does.
    pub fn custom_resolution(&self) -> Option<Setting> {
        REDIRECTING.iter().find_map(|key| self.metro_setting(key))
    }

    /// Whether Metro may find a package that is not installed under its name.
    pub fn maps_packages(&self) -> bool {
        self.metro_setting("extraNodeModules").is_some()
    }

    pub fn reads_exports(&self) -> bool {
        let setting = self.metro_setting("unstable_enablePackageExports");
        setting.map_or(self.has_modern_metro, |setting| !setting.text.contains("false"))
    }

    /// The Babel config, if it has the plugin that rewrites imports.
    pub fn babel_aliases(&self) -> Option<Setting> {
        settings(&self.root, &BABEL_CONFIGS, "module-resolver").into_iter().next()
    }

    /// The entry files that the native projects and the scripts name.
    pub fn named_entries(&self) -> Vec<PathBuf> {
        let mut entries = Vec::new();
        for setting in ENTRY_KEYS.iter().flat_map(|key| settings(&self.root, &NAMING_ENTRIES, key))
        {
            let mut words = setting.text.split([' ', '=', '(', ')', '"', '\'', '\\']);
            let is_script = |word: &&str| {
                let extension = word.rsplit_once('.').map(|(_, extension)| extension);
                matches!(extension, Some("js" | "jsx" | "ts" | "tsx"))
            };
            let Some(name) = words.find(is_script) else { continue };
            let folders = setting.file.parent().into_iter().chain([self.root.as_path()]);
            entries
                .extend(folders.filter_map(|it| dunce::canonicalize(it.join(name)).ok()).take(1));
        }
        entries
    }

    /// The folders that Expo Router may take its routes from.
    pub fn router_roots(&self) -> Vec<PathBuf> {
        const CONFIGS: [&str; 4] =
            ["app.json", "app.config.json", "app.config.js", "app.config.ts"];
        let named = settings(&self.root, &CONFIGS, "root").into_iter().filter_map(|setting| {
            let value = setting.text.split_once(':')?.1.split(['"', '\'', '`']).nth(1)?;
            dunce::canonicalize(self.root.join(value)).ok().filter(|it| *it != self.root)
        });
        let usual = ["src/app", "app"].map(|name| self.root.join(name));
        let usual = usual.into_iter().find(|folder| folder.is_dir());
        named.filter(|folder| folder.is_dir()).chain(usual).collect()
    }
}
