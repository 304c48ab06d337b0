//! Finds the snapshots that a check is against.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::read::{Shared, read_file};
use super::record::Snapshot;
use crate::discover::resolve;
use crate::error::{Code, Error, Result};
use crate::files::list_json_files;

/// Where snapshots go unless told otherwise, in the app's folder.
pub const DEFAULT_FOLDER: &str = "native-builds";

pub struct Build {
    pub file: PathBuf,
    pub snapshot: Snapshot,
}

/// Reads files, and the `.json` files under folders.
pub fn read_builds(paths: &[PathBuf]) -> Result<Vec<Build>> {
    let mut found = Vec::new();
    for path in paths {
        let none = |cause: &str| {
            let advice = "Take one with \"rn-compat-check snapshot\" when a binary is built";
            Error::new(Code::NoSnapshot, format!("no snapshot found: {cause}. {advice}"))
                .in_file(path)
        };
        if path.is_dir() {
            let inside = list_json_files(path)?;
            if inside.is_empty() {
                return Err(none("the folder has no .json file"));
            }
            found.extend(inside);
        } else if path.symlink_metadata().is_ok() {
            found.push(path.clone());
        } else {
            return Err(none("there is no such file or folder"));
        }
    }
    let mut seen = FxHashSet::default();
    found.retain(|file| seen.insert(resolve::real(file).unwrap_or_else(|| file.clone())));

    let shared = Shared::default();
    let builds: Vec<_> = found
        .into_par_iter()
        .map(|file| Ok(Build { snapshot: read_file(&file, &shared)?, file }))
        .collect();
    builds.into_iter().collect()
}

/// The few snapshots directly in a folder that were written last. Whatever else is there is
/// ignored.
pub fn read_newest(folder: &Path) -> Vec<Snapshot> {
    const COUNT: usize = 4;
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut files: Vec<_> =
        entries.map(|entry| entry.path()).filter(|file| is_json(file) && file.is_file()).collect();
    files.sort_by_cached_key(|file| file.metadata().and_then(|about| about.modified()).ok());
    let shared = Shared::default();
    files.par_iter().rev().take(COUNT).filter_map(|file| read_file(file, &shared).ok()).collect()
}

fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
}
