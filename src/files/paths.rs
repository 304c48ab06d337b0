//! Paths as snapshots and reports spell them.

use std::path::{Component, Path, PathBuf};

/// A path with forward slashes, and without `.` steps.
pub fn portable(path: &Path) -> String {
    let steps: PathBuf = path.components().filter(|step| *step != Component::CurDir).collect();
    let text = steps.to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// The way from one absolute path to another, with forward slashes.
pub fn relative(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    portable(&up.chain(to.components().skip(shared)).collect::<PathBuf>())
}

/// Whether a package manager put the real folder there, so that it is not the project's source.
pub fn is_installed(folder: &Path) -> bool {
    folder.iter().any(|step| step == "node_modules")
}

/// Resolves `.` and `..` as text, as Node and Gradle do, so a folder on the way need not exist.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            step => normal.push(step),
        }
    }
    normal
}
