//! The installed packages that an app reaches, as the autolinkers walk them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::fs::FileSystem;
use super::manifest::Manifest;
use crate::error::Result;

/// How deep Expo's autolinking goes.
pub const MAX_DEPTH: usize = 9;

pub const EXPO_MODULE_CONFIGS: [&str; 2] = ["expo-module.config.json", "unimodule.json"];

/// How a package was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The app's `package.json` names it, or its config gives it a `root`.
    Direct,
    Transitive,
    /// It lies in one of Expo's search paths.
    SearchPath,
    /// In any other way, such as by its name alone in the app's config.
    Elsewhere,
}

#[derive(Clone)]
pub struct Installed {
    /// The real folder.
    pub root: PathBuf,
    pub manifest: Manifest,
    pub(super) origin: Origin,
    /// The names in its folder.
    children: Vec<String>,
}

/// Packages by name.
pub type Packages = BTreeMap<String, Installed>;

impl Installed {
    /// A local module needs no `package.json`.
    pub(super) fn read(fs: &dyn FileSystem, root: PathBuf, origin: Origin) -> Result<Self> {
        let has_manifest = fs.is_file(&root.join("package.json"));
        let manifest = has_manifest.then(|| Manifest::read_in(fs, &root)).transpose()?;
        let (manifest, children) = (manifest.unwrap_or_default(), fs.children(&root));
        Ok(Self { root, manifest, origin, children })
    }

    pub(super) fn has(&self, child: &str) -> bool {
        self.children.iter().any(|name| name == child)
    }

    /// The nearest folder whose `node_modules` may have its dependencies. Most packages share one,
    /// so a name is looked up once for them all.
    pub(super) fn looks_from(&self) -> &Path {
        let around = self.root.ancestors().skip(1).take(2).find(|it| it.ends_with("node_modules"));
        around.and_then(Path::parent).filter(|_| !self.has("node_modules")).unwrap_or(&self.root)
    }

    pub(super) fn expo_module_config(&self) -> Option<PathBuf> {
        EXPO_MODULE_CONFIGS.iter().find(|name| self.has(name)).map(|name| self.root.join(name))
    }

    pub(super) fn has_podspec(&self) -> bool {
        self.children.iter().any(|name| name.ends_with(".podspec"))
    }
}

/// Tooling that Expo's autolinking does not look into.
pub fn is_tooling(name: &str) -> bool {
    const SCOPES: &[&str] = &[
        "@aws-crypto",
        "@aws-sdk",
        "@babel",
        "@eslint",
        "@testing-library",
        "@types",
        "@typescript-eslint",
    ];
    const NAMES: &[&str] = &[
        "@expo/cli",
        "@expo/config",
        "@expo/env",
        "@expo/metro-config",
        "@expo/package-manager",
        "@expo/prebuild-config",
        "@expo/webpack-config",
        "@react-native/codegen",
        "@react-native/community-cli-plugin",
        "eslint",
        "eslint-config-expo",
        "eslint-plugin-expo",
        "eslint-plugin-import",
        "jest",
        "jest-expo",
        "metro",
        "ts-node",
        "typescript",
        "webpack",
    ];
    NAMES.contains(&name) || name.split_once('/').is_some_and(|(scope, _)| SCOPES.contains(&scope))
}

/// A dependency's name, and the real folder to look from.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Wanted {
    name: String,
    from: PathBuf,
}

/// The app's dependencies, and theirs down to `depth`. Of several copies, the nearest wins.
pub fn scan_dependencies(fs: &dyn FileSystem, app: &Installed, depth: usize) -> Result<Packages> {
    let direct = ["dependencies", "devDependencies", "peerDependencies"];
    let mut wanted = wanted_by(app, direct.into_iter().flat_map(|key| app.manifest.names(key)));
    let (mut found, mut entered) = (Packages::new(), FxHashSet::default());
    let mut asked = FxHashSet::default();
    for level in 0..depth {
        let origin = if level == 0 { Origin::Direct } else { Origin::Transitive };
        wanted.retain(|it| asked.insert(it.clone()));
        let mut located = resolve_dependencies(fs, std::mem::take(&mut wanted));
        located.retain(|(_, link)| entered.insert(link.clone()));
        let read = located.into_par_iter().filter_map(|(name, link)| {
            Some(Installed::read(fs, fs.real(&link)?, origin).map(|package| (name, package)))
        });
        for (name, package) in read.collect::<Result<Vec<_>>>()? {
            if !is_tooling(&name) {
                let manifest = &package.manifest;
                let names = manifest.names("dependencies").chain(manifest.required_peers());
                wanted.extend(wanted_by(&package, names.filter(|name| !is_tooling(name))));
            }
            found.entry(name).or_insert(package);
        }
    }
    Ok(found)
}

fn wanted_by<'n>(package: &Installed, names: impl Iterator<Item = &'n str>) -> Vec<Wanted> {
    names
        .map(|name| Wanted { name: name.to_owned(), from: package.looks_from().to_owned() })
        .collect()
}

/// Each name with its place in `node_modules`, the least nested first.
fn resolve_dependencies(fs: &dyn FileSystem, wanted: Vec<Wanted>) -> Vec<(String, PathBuf)> {
    let locate = |Wanted { name, from }| fs.find_package(&from, &name).map(|link| (name, link));
    let mut located: Vec<_> = wanted.into_par_iter().filter_map(locate).collect();
    located.sort_by_cached_key(|(_, link)| {
        (link.iter().filter(|&step| step == "node_modules").count(), link.clone())
    });
    located
}

/// The names of the packages directly inside a folder, with their scopes.
pub fn names_in(fs: &dyn FileSystem, folder: &Path) -> Vec<String> {
    let scoped = |name: String| {
        if !name.starts_with('@') {
            return vec![name];
        }
        fs.subfolders(&folder.join(&name)).iter().map(|child| format!("{name}/{child}")).collect()
    };
    fs.subfolders(folder).into_iter().flat_map(scoped).collect()
}

/// Adds the packages of a folder such as Expo's `modules`, or the folder if it is a package itself.
/// One that was found before wins.
pub fn scan_search_path(
    fs: &dyn FileSystem,
    folder: &Path,
    origin: Origin,
    found: &mut Packages,
) -> Result<()> {
    let is_package = fs.is_file(&folder.join("package.json"));
    let (names, origin) = if is_package {
        (vec![String::new()], Origin::Elsewhere)
    } else {
        (names_in(fs, folder), origin)
    };
    for name in names {
        let Some(root) = fs.real(&folder.join(&name)) else { continue };
        let package = Installed::read(fs, root, origin)?;
        let name = package.manifest.text("name").map_or_else(|| name.to_lowercase(), str::to_owned);
        found.entry(name).or_insert(package);
    }
    Ok(())
}
