//! What a bundler needs beyond `check`: which files to watch.

use std::path::PathBuf;
use std::time::SystemTime;

use crate::discover::{App, Role};
use crate::files::is_installed;
use crate::hash::hash_of;
use crate::survey::Survey;

const IN_APP: [&str; 10] = [
    "app.json",
    "android/gradle.properties",
    "ios/Podfile",
    "react-native.config.js",
    "package-lock.json",
    "yarn.lock",
    "pnpm-lock.yaml",
    "bun.lock",
    "node_modules/.package-lock.json",
    "modules",
];

/// The files whose change calls for another check. Native sources in `node_modules` are too many
/// to look at on every edit.
pub fn inputs(app: &App, survey: &Survey) -> Vec<PathBuf> {
    let mut inputs = IN_APP.map(|name| app.root.join(name)).to_vec();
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
