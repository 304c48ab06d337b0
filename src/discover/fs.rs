//! The files that discovery looks at. Its tests have them in memory.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::error::{Code, Result};
use crate::files;

pub trait FileSystem: Send + Sync {
    /// A file's text. Stray bytes are replaced, because Node too reads past a Latin-1 name.
    fn read(&self, path: &Path) -> Result<String>;

    fn is_file(&self, path: &Path) -> bool;

    fn is_dir(&self, path: &Path) -> bool;

    /// The names in a folder, sorted. What cannot be listed has none.
    fn children(&self, folder: &Path) -> Vec<String>;

    /// A path with its links resolved.
    fn real(&self, path: &Path) -> Option<PathBuf>;

    /// Whether `.gitignore` leaves out a file of the app in `root`.
    fn is_ignored(&self, root: &Path, file: &Path) -> bool;

    fn read_json(&self, path: &Path) -> Result<Value> {
        let parsed = files::parse_json(&self.read(path)?, Code::InvalidProject);
        parsed.map_err(|error| error.in_file(path))
    }

    /// The first of some names that is a file in a folder.
    fn first_file(&self, folder: &Path, names: &[&str]) -> Option<PathBuf> {
        names.iter().map(|name| folder.join(name)).find(|file| self.is_file(file))
    }

    /// The names of the folders in a folder, but for hidden ones and `node_modules`.
    fn subfolders(&self, folder: &Path) -> Vec<String> {
        let mut names = self.children(folder);
        names.retain(|name| {
            !name.starts_with('.') && name != "node_modules" && self.is_dir(&folder.join(name))
        });
        names
    }

    /// Where a package is in `node_modules`, as seen from the real folder `from`.
    fn find_package(&self, from: &Path, name: &str) -> Option<PathBuf> {
        let mut folders = from.ancestors().map(|folder| folder.join("node_modules").join(name));
        folders.find(|folder| self.is_file(&folder.join("package.json")))
    }

    /// The real folder of a package.
    fn resolve_package(&self, from: &Path, name: &str) -> Option<PathBuf> {
        self.real(&self.find_package(from, name)?)
    }
}

pub struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> Result<String> {
        files::read_lossy(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn is_dir(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn children(&self, folder: &Path) -> Vec<String> {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let mut names: Vec<_> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort_unstable();
        names
    }

    fn real(&self, path: &Path) -> Option<PathBuf> {
        dunce::canonicalize(path).ok()
    }

    fn is_ignored(&self, root: &Path, file: &Path) -> bool {
        files::Ignores::of(root).is_ignored(file, false)
    }
}
