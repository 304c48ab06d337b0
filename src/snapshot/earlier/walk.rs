//! Lists the files under a folder, once for each way that links lead to them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files::failure;

/// Folders that link to each other have more ways through them than can be walked.
const MAX_LINKS: usize = 2000;

/// The files under `root` as sorted paths with forward slashes, relative to it.
///
/// `enter` is asked about each folder, by its relative path and its name. Hidden files and folders
/// and `node_modules` are left out. Links are followed, except those that lead back up or nowhere.
pub fn list_files(root: &Path, enter: &dyn Fn(&str, &str) -> bool) -> Result<Vec<String>> {
    let (mut files, mut followed) = (Vec::new(), 0);
    // With each folder, the real folders in which a link was followed on the way to it.
    let mut pending = vec![(String::new(), Vec::<PathBuf>::new())];
    while let Some((prefix, links)) = pending.pop() {
        let folder = root.join(&prefix);
        // No snapshot was taken of a folder that could not be read.
        for entry in fs::read_dir(&folder).into_iter().flatten() {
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
                    if followed > MAX_LINKS
                        || links.iter().any(|inside| inside.starts_with(&target))
                    {
                        continue;
                    }
                    followed += 1;
                }
                pending.push((relative + "/", links));
            }
        }
    }
    files.sort_unstable();
    Ok(files)
}
