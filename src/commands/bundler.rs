//! What a bundler needs beyond `check`: which packages are in its bundle, and which files to watch.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::discover::{App, Package, Role};
use crate::hash::hash_of;
use crate::survey::Survey;

fn is_installed(path: &Path) -> bool {
    path.iter().any(|step| step == "node_modules")
}

/// The libraries that have no file among `bundled`.
pub fn absent_packages(app: &App, survey: &Survey, bundled: &[PathBuf]) -> BTreeSet<String> {
    let is_absent = |package: &&Package| {
        // A local module is the app's own code, and its JS can be anywhere in the app.
        let is_local =
            package.root.strip_prefix(&app.root).is_ok_and(|inside| !is_installed(inside));
        // Another copy of the package talks to the same native code.
        let holds = |file: &PathBuf| {
            let folder = file.ancestors().find(|folder| folder.ends_with("node_modules"));
            let copy = folder.map(|folder| folder.join(&package.name));
            [Some(&package.root), copy.as_ref()]
                .into_iter()
                .flatten()
                .any(|root| file.strip_prefix(root).is_ok_and(|inside| !is_installed(inside)))
        };
        package.role == Role::Library && !is_local && !bundled.iter().any(holds)
    };
    survey
        .packages()
        .map(|sources| &sources.package)
        .filter(is_absent)
        .map(|package| package.name.clone())
        .collect()
}

/// The files whose change calls for another check. Native sources in `node_modules` are too many
/// to look at on every edit.
pub fn inputs(app: &App, survey: &Survey) -> Vec<PathBuf> {
    const IN_APP: &str = "app.json android/gradle.properties ios/Podfile react-native.config.js package-lock.json yarn.lock pnpm-lock.yaml bun.lock \
        node_modules/.package-lock.json modules";
    let mut inputs: Vec<_> = IN_APP.split(' ').map(|name| app.root.join(name)).collect();
    inputs.extend(app.not_installed().map(|name| app.root.join("node_modules").join(name)));
    for sources in survey.packages() {
        let root = &sources.package.root;
        inputs.push(root.join("package.json"));
        inputs.extend(sources.specs.values().map(|spec| spec.path.clone()));
        if sources.package.role == Role::App || !is_installed(root) {
            inputs.extend(sources.native.files.iter().map(|file| file.path.clone()));
        }
    }
    inputs
}

/// Changes when one of the files changes, appears or goes.
pub fn stamp<'p>(paths: impl Iterator<Item = &'p str>) -> String {
    let state = |path| {
        let metadata = std::fs::metadata(path).ok()?;
        Some([
            metadata.len().into(),
            metadata.modified().ok()?.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_nanos(),
        ])
    };
    let bytes: Vec<u8> = paths
        .flat_map(|path| state(path).unwrap_or_default())
        .flat_map(u128::to_le_bytes)
        .collect();
    hash_of(&bytes)
}
