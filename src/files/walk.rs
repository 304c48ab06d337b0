//! Lists the files under a folder.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use ignore::{DirEntry, WalkBuilder, WalkState};
use rustc_hash::FxHashSet;

use super::read::{failure, not_regular};
use crate::error::{Code, Error, Result};

/// Says whether to look inside a folder, given its path from the root and its name.
pub type Enter<'e> = &'e (dyn Fn(&str, &str) -> bool + Sync);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    /// A pipe, a socket or a device.
    Special,
    DanglingLink,
    UnreadableFolder(io::ErrorKind),
}

pub struct Entry {
    /// From the root, with forward slashes. A byte that is not UTF-8 is spelled like `%E9`.
    pub name: String,
    pub path: PathBuf,
    pub kind: EntryKind,
}

impl Entry {
    /// Why it cannot be read, unless it is a file.
    pub fn fault(&self) -> Option<Error> {
        match self.kind {
            EntryKind::File => None,
            EntryKind::Special => Some(not_regular(&self.path)),
            EntryKind::DanglingLink => {
                Some(Error::new(Code::File, "the link leads nowhere").in_file(&self.path))
            }
            EntryKind::UnreadableFolder(kind) => Some(failure(&self.path, &kind.into())),
        }
    }
}

/// All that is under `root`, sorted by name, but for hidden files and folders and `node_modules`.
///
/// Links are followed, unless they lead back up. A folder that has several names is listed once,
/// under the one with the fewest links. `.gitignore` plays no part: `enter` may ask `Ignores`.
pub fn walk(root: &Path, enter: Enter<'_>) -> Result<Vec<Entry>> {
    fs::read_dir(root).map_err(|error| failure(root, &error))?;
    let real = dunce::canonicalize(root).map_err(|error| failure(root, &error))?;
    let mut walk = Walk {
        enter,
        entries: Vec::new(),
        entered: real.ancestors().skip(1).map(Path::to_owned).collect(),
        linked: BTreeMap::from([(String::new(), Tree { path: root.to_owned(), real })]),
    };
    while !walk.linked.is_empty() {
        for (prefix, tree) in std::mem::take(&mut walk.linked) {
            walk.list(&prefix, &tree);
        }
    }
    walk.entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(walk.entries)
}

/// The names of the files that `walk` finds and that Node could open by such a name.
pub fn list_files(root: &Path, enter: Enter<'_>) -> Result<Vec<String>> {
    let is_named = |entry: &Entry| entry.kind == EntryKind::File && entry.path.to_str().is_some();
    Ok(walk(root, enter)?.into_iter().filter(is_named).map(|entry| entry.name).collect())
}

/// The `.json` files under a folder. Whatever may stand for one and cannot be read is an error.
pub fn list_json_files(root: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walk(root, &|_, _| true)? {
        let is_json = entry.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
        match entry.fault() {
            Some(fault) if is_json || entry.kind != EntryKind::Special => return Err(fault),
            None if is_json => files.push(entry.path),
            _ => {}
        }
    }
    Ok(files)
}

/// The root, or a folder that a link leads to.
struct Tree {
    path: PathBuf,
    real: PathBuf,
}

struct Walk<'e> {
    enter: Enter<'e>,
    entries: Vec<Entry>,
    /// Real folders.
    entered: FxHashSet<PathBuf>,
    /// The trees that are yet to be listed, by the prefix of their names.
    linked: BTreeMap<String, Tree>,
}

impl Walk<'_> {
    /// Lists one tree, and puts off its links.
    fn list(&mut self, prefix: &str, tree: &Tree) {
        // Only the parallel walker lets a visitor borrow and skip. One thread keeps it in order.
        let walker = WalkBuilder::new(&tree.real).standard_filters(false).threads(1).clone();
        let this = std::sync::Mutex::new(self);
        walker.build_parallel().run(|| {
            Box::new(|found| {
                let mut this = this.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
                match found {
                    Ok(found) => this.visit(prefix, tree, &found),
                    Err(error) => this.fail(prefix, tree, &error),
                }
            })
        });
    }

    fn visit(&mut self, prefix: &str, tree: &Tree, found: &DirEntry) -> WalkState {
        let mut enter_once = |folder: &Path| {
            if self.entered.insert(folder.to_owned()) {
                WalkState::Continue
            } else {
                WalkState::Skip
            }
        };
        if found.depth() == 0 {
            return enter_once(found.path());
        }
        let own_name = found.file_name().to_string_lossy();
        if own_name.starts_with('.') || own_name == "node_modules" {
            return WalkState::Skip;
        }
        let (name, path) = tree.locate(prefix, found.path());
        let file_type = found.file_type().filter(|_| !found.path_is_symlink());
        let file_type = file_type.map_or_else(|| fs::metadata(&path).map(|it| it.file_type()), Ok);
        let kind = match file_type {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                EntryKind::UnreadableFolder(error.kind())
            }
            Err(_) => EntryKind::DanglingLink,
            Ok(it) if it.is_file() => EntryKind::File,
            Ok(it) if !it.is_dir() => EntryKind::Special,
            Ok(_) if !(self.enter)(&name, &own_name) => return WalkState::Skip,
            Ok(_) if !found.path_is_symlink() => return enter_once(found.path()),
            Ok(_) => {
                let real = dunce::canonicalize(&path).ok();
                let real = real.filter(|real| !found.path().starts_with(real));
                self.linked.extend(real.map(|real| (name + "/", Tree { path, real })));
                return WalkState::Skip;
            }
        };
        self.entries.push(Entry { name, path, kind });
        WalkState::Continue
    }

    fn fail(&mut self, prefix: &str, tree: &Tree, error: &ignore::Error) -> WalkState {
        let cause = error.io_error().map_or(io::ErrorKind::Other, io::Error::kind);
        let (name, path) = tree.locate(prefix, path_of(error).unwrap_or(&tree.real));
        let name = name.trim_end_matches('/').to_owned();
        self.entries.push(Entry { name, path, kind: EntryKind::UnreadableFolder(cause) });
        WalkState::Continue
    }
}

impl Tree {
    /// The name and the path of something in the real folder.
    fn locate(&self, prefix: &str, real: &Path) -> (String, PathBuf) {
        let inside = real.strip_prefix(&self.real).unwrap_or(real);
        (spell(prefix, inside.as_os_str()), self.path.join(inside))
    }
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}

fn spell(prefix: &str, path: &OsStr) -> String {
    let mut name = prefix.to_owned();
    for chunk in path.as_encoded_bytes().utf8_chunks() {
        name.push_str(chunk.valid());
        for byte in chunk.invalid() {
            _ = write!(name, "%{byte:02X}");
        }
    }
    if cfg!(windows) { name.replace('\\', "/") } else { name }
}
