//! What the app's JS gets from outside its own files: packages, patches and settings.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::discover::{Manifest, Package, REACT_NATIVE, Role, resolve};
use crate::files::{self, Ignores, is_installed};
use crate::native::Script;

/// The exports of React Native that only draw, or that hand on what the user does.
#[rustfmt::skip]
const ONLY_DRAWN: &[&str] = &[
    "View", "Text", "StyleSheet", "ScrollView", "FlatList", "SectionList", "Pressable", "Button",
    "TouchableOpacity", "TouchableHighlight", "ActivityIndicator", "Platform",
];
/// These packages look up any module by its name.
const REGISTRIES: &[&str] = &["expo", "expo-modules-core", "react-native-nitro-modules"];
/// So do these exports of React Native, or they hear from any.
#[rustfmt::skip]
const LOOKUPS: &[&str] = &[
    "NativeModules", "TurboModuleRegistry", "requireNativeComponent", "codegenNativeComponent",
    "codegenNativeCommands", "UIManager", "DeviceEventEmitter", "NativeEventEmitter",
    "NativeAppEventEmitter", "AppRegistry", "default",
];
/// How the files start that decide what Babel and Metro make of the sources, or ship with them.
const SETTINGS: &[&str] =
    &["babel.config.", ".babelrc", "metro.config.", "app.config.", "tsconfig.json", ".env"];

pub fn is_only_drawn(specifier: &str, name: &str) -> bool {
    specifier == REACT_NATIVE && ONLY_DRAWN.contains(&name)
}

pub fn is_lookup(name: &str) -> bool {
    LOOKUPS.contains(&name)
}

/// A package that the app imports.
pub struct Imported {
    /// Of its version, or of its JS if it is in the workspace.
    pub own: u64,
    /// The same, for the packages that it brings.
    pub brought: u64,
    /// Its own name, and all that it may import.
    uses: BTreeSet<String>,
    /// A package of the workspace can import what it does not list.
    is_in_workspace: bool,
}

impl Imported {
    pub fn may_use(&self, package: &str) -> bool {
        self.is_in_workspace || self.uses.contains(package)
    }

    pub fn may_ask_for(&self, name: &str, package: &str) -> bool {
        REGISTRIES.contains(&name) || self.may_use(package)
    }
}

struct Installed {
    hash: u64,
    names: Vec<String>,
    brings: Vec<PathBuf>,
}

pub struct Packages<'p> {
    pub app: &'p Package,
    read: FxHashMap<PathBuf, Installed>,
}

impl<'p> Packages<'p> {
    pub fn new(app: &'p Package) -> Self {
        Self { app, read: FxHashMap::default() }
    }

    pub fn imported(&mut self, name: &str, root: &Path) -> Imported {
        let (mut hashes, mut uses) = (BTreeSet::new(), BTreeSet::from([name.to_owned()]));
        let (mut seen, mut pending) = (BTreeSet::new(), vec![root.to_owned()]);
        while let Some(folder) = pending.pop() {
            if seen.insert(folder.clone()) {
                let read = self.read.entry(folder).or_insert_with_key(|it| read(self.app, it));
                hashes.insert(read.hash);
                uses.extend(read.names.iter().cloned());
                pending.extend(read.brings.iter().cloned());
            }
        }
        let own = self.read[root].hash;
        hashes.remove(&own);
        let brought = hashes.iter().fold(0, |all, it| xxh3_64_with_seed(&it.to_le_bytes(), all));
        Imported {
            own,
            brought,
            uses,
            is_in_workspace: seen.iter().any(|folder| !is_installed(folder)),
        }
    }
}

fn read(app: &Package, root: &Path) -> Installed {
    let manifest = Manifest::read(root).unwrap_or_default();
    let text = |key| manifest.text(key).unwrap_or_default();
    let keys = ["dependencies", "peerDependencies", "optionalDependencies"];
    let names: Vec<_> = keys.iter().flat_map(|key| manifest.names(key)).map(String::from).collect();
    let identity = if is_installed(root) {
        text("version").to_owned()
    } else {
        let package = Package { root: root.to_owned(), role: Role::App, ..app.clone() };
        Script::hash_with_data(&package)
    };
    // What React Native itself depends on is tooling. Optional packages differ by machine.
    let needed = manifest.names("dependencies").chain(manifest.required_peers());
    let needed = needed.filter(|_| text("name") != REACT_NATIVE);
    Installed {
        hash: xxh3_64(format!("{} {identity}", text("name")).as_bytes()),
        brings: needed.filter_map(|name| resolve::package(root, name)).collect(),
        names,
    }
}

/// A hash of each value that a variable has, in the environment or in a `.env` file.
pub fn variable(app: &Package, name: &str) -> u64 {
    let mut values = BTreeSet::from_iter(std::env::var(name).ok());
    for file in [".env", ".env.local", ".env.production", ".env.production.local"] {
        let text = files::read_lossy(&app.root.join(file)).unwrap_or_default();
        let pairs = text.lines().filter_map(|line| line.split_once('='));
        let own = pairs.filter(|(key, _)| key.trim().trim_start_matches("export ") == name);
        values.extend(own.map(|(_, value)| value.trim().trim_matches(['"', '\'']).to_owned()));
    }
    values.iter().fold(0, |all, value| xxh3_64_with_seed(value.as_bytes(), all))
}

/// A hash of the settings that git keeps, and of the patches to JS.
pub fn settings(app: &Package, ignores: &Ignores) -> u64 {
    let listed = |folder: PathBuf| {
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
    };
    let text = |path: &Path| files::read_lossy(path).unwrap_or_default().replace('\r', "");
    let is_setting = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        SETTINGS.iter().any(|start| name.starts_with(start)) && !ignores.is_ignored(path, false)
    };
    let mut parts: BTreeSet<_> = (listed(app.root.clone()).filter(is_setting))
        .map(|path| format!("{}\n{}", files::relative(&app.root, &path), text(&path)))
        .collect();
    let config: serde_json::Value =
        serde_json::from_str(&text(&app.root.join("app.json"))).unwrap_or_default();
    parts.insert(format!("{} {}", config["expo"]["extra"], app.manifest.0["main"]));
    for root in [Some(&*app.root), files::workspace_root(&app.root)].into_iter().flatten() {
        for patch in ["patches", ".yarn/patches"].iter().flat_map(|it| listed(root.join(it))) {
            let is_to_js = |diff: &&str| {
                let ending = diff.lines().next().and_then(|line| line.rsplit('.').next());
                matches!(ending, Some("js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx"))
            };
            parts.extend(text(&patch).split("diff --git ").filter(is_to_js).map(str::to_owned));
        }
    }
    parts.iter().fold(0, |all, part| xxh3_64_with_seed(part.as_bytes(), all))
}
