//! The app's files, as the readers of its configuration see them.

mod spelling;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::formats::{digest, ending, plist};
use super::harmless;
use super::record::{Items, Kind, Origin, Section};
use crate::error::Result;
use crate::files::{self, Enter, Ignores};
use crate::native::FileKind;
use crate::unicode::composed;

pub struct Tree<'a> {
    pub root: &'a Path,
    ignores: Arc<Ignores>,
    /// The files that were read.
    read: Mutex<BTreeSet<OsString>>,
    /// By the name that their sections have.
    sources: Mutex<BTreeMap<String, Source>>,
    /// What `locate` found in another place than a project says.
    located: Mutex<BTreeSet<PathBuf>>,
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
        let (read, sources, located) = Default::default();
        Self { root, ignores: ignores.into(), read, sources, located }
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
        let since = self.is_located(path).then_some(2);
        Section { origin: Origin { local, since, ..Origin::new(self.source_name(path)) }, items }
    }

    /// Where this machine has a path of an Xcode project. As it is spelled, if nowhere.
    pub fn locate(&self, spelled: &Path) -> PathBuf {
        let Some(found) = spelling::elsewhere(self.root, spelled) else {
            return spelled.to_owned();
        };
        if let Ok(mut located) = self.located.lock() {
            located.insert(found.clone());
        }
        found
    }

    pub fn is_located(&self, path: &Path) -> bool {
        self.located.lock().is_ok_and(|all| path.ancestors().any(|step| all.contains(step)))
    }

    /// The same where revision 1 made other items of the file, if `before` has those.
    pub fn corrected(&self, path: &Path, items: Items, before: Option<Items>) -> Vec<Section> {
        let Some(before) = before.filter(|before| *before != items) else {
            return vec![self.section(path, items)];
        };
        let (gained, lost) = (items.without(&before), before.without(&items));
        let section = |items| self.section(path, items);
        vec![section(items.without(&gained)), section(gained).since(2), section(lost).until(1)]
    }

    /// A file as one item.
    pub fn hashed(&self, kind: Kind, name: &str, path: &Path) -> Result<Section> {
        let mut items = Items::default();
        items.set(kind, name, digest(path)?);
        let section = self.section(path, items);
        let is_list = matches!(&*ending(&self.shown(path)), "plist" | "stringsdict");
        let has_cdata = is_list && plist::read_without_cdata(path).is_some();
        Ok(if has_cdata { section.since(2) } else { section })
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

/// A file itself, or the files in a folder, each with its path from the parent of `path`. Folders
/// that are named like build output or tests are left out.
pub fn files_at(path: &Path) -> Result<Vec<(String, PathBuf)>> {
    list(path, &|_, name| !harmless::is_folder(name))
}

/// The same for a folder that a build copies whole.
pub fn all_files_at(path: &Path) -> Result<Vec<(String, PathBuf)>> {
    list(path, &|_, _| true)
}

/// Whether `files_at` leaves out a file that has this name from `all_files_at`.
pub fn is_in_harmless_folder(name: &str) -> bool {
    let steps = name.rsplit_once('/').map_or("", |(folders, _)| folders).split('/');
    steps.skip(1).any(harmless::is_folder)
}

fn list(path: &Path, enter: Enter<'_>) -> Result<Vec<(String, PathBuf)>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if !path.is_dir() {
        return Ok(path.is_file().then(|| (name.into(), path.to_owned())).into_iter().collect());
    }
    let inside = files::list_files(path, enter)?;
    Ok(inside.iter().map(|file| (format!("{name}/{file}"), path.join(file))).collect())
}

/// Where the lockfile and the patches are.
pub fn workspace_root(app: &Path) -> &Path {
    files::workspace_root(app).unwrap_or(app)
}
