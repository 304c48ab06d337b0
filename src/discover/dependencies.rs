//! The installed packages that an app reaches, as the autolinkers walk them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::manifest::Manifest;
use super::resolve;
use crate::error::Result;

/// How deep Expo's autolinking goes.
const MAX_DEPTH: usize = 9;

#[derive(Clone)]
pub struct Installed {
    /// The real folder.
    pub root: PathBuf,
    pub manifest: Manifest,
    /// The app names it, in its `package.json` or in a config.
    pub direct: bool,
}

/// Tooling that Expo's autolinking does not look into.
fn is_tooling(name: &str) -> bool {
    const SCOPES: &str =
        "@babel @types @eslint @typescript-eslint @testing-library @aws-crypto @aws-sdk";
    const NAMES: &str = "@expo/cli @expo/config @expo/metro-config @expo/package-manager @expo/prebuild-config \
        @expo/webpack-config @expo/env @react-native/codegen @react-native/community-cli-plugin eslint \
        eslint-config-expo eslint-plugin-expo eslint-plugin-import jest-expo jest metro ts-node typescript webpack";
    NAMES.split(' ').any(|known| known == name)
        || SCOPES.split(' ').any(|scope| name.split('/').next() == Some(scope))
}

/// The app's dependencies by name, and theirs if `transitive`. Of several copies, the one nearest
/// to the app wins.
pub fn installed(
    root: &Path,
    app: &Manifest,
    transitive: bool,
) -> Result<BTreeMap<String, Installed>> {
    let direct = ["dependencies", "devDependencies", "peerDependencies"]
        .into_iter()
        .flat_map(|key| app.names(key));
    let mut wanted: Vec<_> = direct.map(|name| (name.to_owned(), root.to_owned())).collect();
    let (mut found, mut entered) = (BTreeMap::new(), FxHashSet::default());
    for depth in 0..if transitive { MAX_DEPTH } else { 1 } {
        let located = wanted
            .into_par_iter()
            .filter_map(|(name, from)| Some((resolve::link(&from, &name)?, name)));
        let mut located: Vec<_> = located.collect();
        located.sort_by_cached_key(|(link, _)| {
            (link.iter().filter(|&step| step == "node_modules").count(), link.clone())
        });
        located.retain(|(link, _)| entered.insert(link.clone()));

        let read = located.into_par_iter().filter_map(|(link, name)| {
            let root = resolve::real(&link)?;
            Some(
                Manifest::read(&root)
                    .map(|manifest| (name, Installed { root, manifest, direct: depth == 0 })),
            )
        });
        wanted = Vec::new();
        for (name, package) in read.collect::<Result<Vec<_>>>()? {
            if !is_tooling(&name) {
                let names =
                    package.manifest.names("dependencies").chain(package.manifest.required_peers());
                wanted.extend(
                    names
                        .filter(|name| !is_tooling(name))
                        .map(|name| (name.to_owned(), package.root.clone())),
                );
            }
            found.entry(name).or_insert(package);
        }
    }
    Ok(found)
}

/// The packages directly inside a folder, such as Expo's `modules`.
pub fn in_folder(folder: &Path) -> Result<Vec<(String, Installed)>> {
    let children = |folder: &Path| {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.retain(|name| {
            !name.starts_with('.') && name != "node_modules" && folder.join(name).is_dir()
        });
        names.sort_unstable();
        names
    };
    let mut found = Vec::new();
    for child in children(folder) {
        let scoped = |name| format!("{child}/{name}");
        let names = if child.starts_with('@') {
            children(&folder.join(&child)).into_iter().map(scoped).collect()
        } else {
            vec![child]
        };
        for name in names {
            let Some(root) = resolve::real(&folder.join(&name)) else { continue };
            let manifest = Manifest::read_if_present(&root)?;
            let name = manifest.text("name").map_or_else(|| name.to_lowercase(), str::to_owned);
            found.push((name, Installed { root, manifest, direct: true }));
        }
    }
    Ok(found)
}
