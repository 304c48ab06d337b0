//! Lists the files under a folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::read::failure;
use crate::error::Result;

/// The files under `root` as sorted paths with forward slashes, relative to it.
///
/// `enter` is asked about each folder, by its relative path and its name. Hidden files and folders
/// and `node_modules` are left out. Links are followed, except those that lead back up or nowhere.
pub fn list_files(root: &Path, enter: &dyn Fn(&str, &str) -> bool) -> Result<Vec<String>> {
    let mut files = Vec::new();
    // With each folder, the real folders in which a link was followed on the way to it.
    let mut pending = vec![(String::new(), Vec::<PathBuf>::new())];
    while let Some((prefix, links)) = pending.pop() {
        let folder = root.join(&prefix);
        for entry in fs::read_dir(&folder).map_err(|error| failure(&folder, &error))? {
            let entry = entry.map_err(|error| failure(&folder, &error))?;
            let name = entry.file_name();
            let name = name.to_string_lossy();
            if name.starts_with('.') || name == "node_modules" {
                continue;
            }
            let own_kind = entry.file_type().map_err(|error| failure(&entry.path(), &error))?;
            let kind = if own_kind.is_symlink() {
                fs::metadata(entry.path()).map_or(own_kind, |target| target.file_type())
            } else {
                own_kind
            };
            let relative = format!("{prefix}{name}");
            if kind.is_file() {
                files.push(relative);
            } else if kind.is_dir() && enter(&relative, &name) {
                let mut links = links.clone();
                if own_kind.is_symlink() {
                    let real =
                        |path: &Path| fs::canonicalize(path).map_err(|error| failure(path, &error));
                    let target = real(&entry.path())?;
                    links.push(real(&folder)?);
                    if links.iter().any(|inside| inside.starts_with(&target)) {
                        continue;
                    }
                }
                pending.push((relative + "/", links));
            }
        }
    }
    files.sort_unstable();
    Ok(files)
}
