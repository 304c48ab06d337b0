//! Finds installed packages by walking up through `node_modules`, whatever their `exports` say.

use std::path::{Path, PathBuf};

use super::fs::{Disk, FileSystem};

/// The name that a bare specifier starts with.
pub fn package_of(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(at, _)| &specifier[..at])
}

/// A path with its links resolved.
pub fn real(path: &Path) -> Option<PathBuf> {
    Disk.real(path)
}

/// Where a package is in `node_modules`, as seen from the real folder `from`.
pub fn link(from: &Path, name: &str) -> Option<PathBuf> {
    Disk.find_package(from, name)
}

/// The real folder of a package.
pub fn package(from: &Path, name: &str) -> Option<PathBuf> {
    Disk.resolve_package(from, name)
}
