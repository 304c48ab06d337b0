//! The app's files, as the readers of its configuration see them.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::formats::digest;
use super::harmless;
use super::record::{Items, Kind, Origin, Section};
use crate::error::Result;
use crate::files::{self, Ignores};
use crate::native::FileKind;
use crate::unicode::composed;

pub struct Tree<'a> {
    pub root: &'a Path,
    ignores: Arc<Ignores>,
    /// The files that were read.
    read: Mutex<BTreeSet<OsString>>,
    /// By the name that their sections have.
    sources: Mutex<BTreeMap<String, Source>>,
}

/// All that the items of one source are derived from.
#[derive(Clone, Default)]
pub struct Source {
    pub files: BTreeSet<PathBuf>,
    /// The Xcode targets and configurations that use it.
    pub roles: BTreeSet<String>,
}

impl<'a> Tree<'a> {
    pub fn new(root: &'a Path) -> Self {
        Self::with(root, Ignores::of(root))
    }

    /// The same files, of which none has been read yet.
    pub fn afresh(&self) -> Self {
        Self::with(self.root, Arc::clone(&self.ignores))
    }

    pub fn with(root: &'a Path, ignores: impl Into<Arc<Ignores>>) -> Self {
        Self { root, ignores: ignores.into(), read: Mutex::default(), sources: Mutex::default() }
    }

    pub fn shown(&self, path: &Path) -> String {
        files::relative(self.root, path)
    }

    pub fn is_installed(&self, path: &Path) -> bool {
        files::is_installed(Path::new(&self.shown(path)))
    }

    /// Whether git ignores one of the app's own files or folders.
    pub fn is_ignored(&self, path: &Path) -> bool {
        !self.is_installed(path) && self.ignores.is_ignored(path, path.is_dir())
    }

    /// Notes a file that the result depends on, or with a final slash the listing of a folder.
    pub fn depend_on(&self, path: &Path) {
        if let Ok(mut read) = self.read.lock() {
            read.insert(path.into());
        }
    }

    pub fn into_read(self) -> Vec<PathBuf> {
        self.read.into_inner().unwrap_or_default().into_iter().map(PathBuf::from).collect()
    }

    /// An installed file is named by its package, wherever the package manager put that.
    pub fn source_name(&self, path: &Path) -> String {
        let shown = self.shown(path);
        composed(shown.rsplit("node_modules/").next().unwrap_or(&shown)).into_owned()
    }

    /// Adds to what is known of a source.
    pub fn note(&self, source: String, add: impl FnOnce(&mut Source)) {
        if let Ok(mut sources) = self.sources.lock() {
            add(sources.entry(source).or_default());
        }
    }

    /// Notes a file as a source, although it may give no item. A later reader may find one in it.
    pub fn look_at(&self, path: &Path) {
        self.note(self.source_name(path), |source| _ = source.files.insert(path.to_owned()));
    }

    pub fn sources(&self) -> BTreeMap<String, Source> {
        self.sources.lock().map(|sources| sources.clone()).unwrap_or_default()
    }

    /// A section for the items of one file.
    pub fn section(&self, path: &Path, items: Items) -> Section {
        self.depend_on(path);
        self.look_at(path);
        let local = self.is_ignored(path);
        let items = if local { items.concealing(|_| true) } else { items };
        Section { origin: Origin { local, ..Origin::new(self.source_name(path)) }, items }
    }

    /// A file as one item.
    pub fn hashed(&self, kind: Kind, name: &str, path: &Path) -> Result<Section> {
        let mut items = Items::default();
        items.set(kind, name, digest(path)?);
        Ok(self.section(path, items))
    }

    /// A file that nothing more is known about.
    pub fn file(&self, path: &Path) -> Result<Section> {
        self.hashed(Kind::File, &self.shown(path), path)
    }

    /// A file that goes into the binary, where it has a name.
    pub fn resource(&self, name: &str, path: &Path) -> Result<Section> {
        self.hashed(Kind::of_resource(name), name, path)
    }
}

/// The files and folders that only an extension, a watch app or tests use, with the target's name.
pub type OtherTargets = BTreeMap<PathBuf, String>;

pub fn target_of(targets: &OtherTargets, path: &Path) -> Option<String> {
    path.ancestors().find_map(|path| targets.get(path)).cloned()
}

/// The name and the folder of the installed package that a file is in.
pub fn installed_package(file: &Path) -> Option<(String, PathBuf)> {
    let store = file.ancestors().find(|folder| folder.ends_with("node_modules"))?;
    let inside = files::relative(store, file);
    let steps = if inside.starts_with('@') { 2 } else { 1 };
    let name = inside.split('/').take(steps).collect::<Vec<_>>().join("/");
    Some((name.clone(), store.join(name)))
}

/// Whether the hashes of native code cover a file of this name.
pub fn is_code(path: &str) -> bool {
    FileKind::of(path) == Some(FileKind::Code)
}

/// A path without its `.` and `..` steps.
pub fn normal(path: &Path) -> PathBuf {
    let mut steps = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps
}

/// What is directly in a folder, in order. Nothing where it cannot be listed.
pub fn entries_of(folder: &Path) -> BTreeSet<PathBuf> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// A file itself, or the files in a folder, each with its path from the parent of `path`.
pub fn files_at(path: &Path) -> Result<Vec<(String, PathBuf)>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if !path.is_dir() {
        return Ok(path.is_file().then(|| (name.into(), path.to_owned())).into_iter().collect());
    }
    let inside = files::list_files(path, &|_, name| !harmless::is_folder(name))?;
    Ok(inside.iter().map(|file| (format!("{name}/{file}"), path.join(file))).collect())
}

/// Where the lockfile and the patches are.
pub fn workspace_root(app: &Path) -> &Path {
    files::workspace_root(app).unwrap_or(app)
}
