//! Finds installed packages by walking up through `node_modules`, whatever their `exports` say.

use std::path::{Path, PathBuf};

/// A path with its links resolved.
pub fn real(path: &Path) -> Option<PathBuf> {
    dunce::canonicalize(path).ok()
}

/// Where a package is in `node_modules`, as seen from the real folder `from`.
pub fn link(from: &Path, name: &str) -> Option<PathBuf> {
    let mut folders = from.ancestors().map(|folder| folder.join("node_modules").join(name));
    folders.find(|folder| folder.join("package.json").is_file())
}

/// The real folder of a package.
pub fn package(from: &Path, name: &str) -> Option<PathBuf> {
    real(&link(from, name)?)
}
