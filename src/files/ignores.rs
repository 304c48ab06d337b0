//! What a project's `.gitignore` files leave out.
//!
//! A user's global excludes and `.git/info/exclude` are never read: the same sources must give the
//! same snapshot on every machine.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::paths::is_installed;
use super::read::read_lossy;
use super::workspace::{repository_root, workspace_root};

/// The `.gitignore` files in, under and above a package. Each is read at most once.
pub struct Ignores {
    /// The highest folder whose file counts.
    top: PathBuf,
    folders: Mutex<FxHashMap<PathBuf, Arc<Folder>>>,
}

struct Folder {
    parent: Option<Arc<Folder>>,
    rules: Gitignore,
    /// Git does not look inside such a folder, so no negation brings its files back.
    is_ignored: bool,
}

impl Folder {
    /// The nearest file that speaks of a path decides.
    fn ignores(&self, path: &Path, is_folder: bool) -> bool {
        let mut answers = std::iter::successors(Some(self), |folder| folder.parent.as_deref())
            .map(|folder| folder.rules.matched(path, is_folder));
        self.is_ignored || answers.find(|it| !it.is_none()).is_some_and(|it| it.is_ignore())
    }
}

impl Ignores {
    /// For the package in the real folder `root`. Files above it count up to the top of its
    /// repository, or of its workspace where the sources came without `.git`.
    pub fn of(root: &Path) -> Self {
        let up_to = |top: &Path| Self { top: top.to_owned(), folders: Mutex::default() };
        let top = || repository_root(root).or_else(|| workspace_root(root));
        let whole = (!is_installed(root)).then(top).flatten().map(up_to);
        // A repository that ignores the whole package, as one of dotfiles does, is not its own.
        whole.filter(|whole| !whole.is_ignored(root, true)).unwrap_or_else(|| up_to(root))
    }

    /// `path` is absolute, has no `..`, and need not exist.
    pub fn is_ignored(&self, path: &Path, is_folder: bool) -> bool {
        let parent = path.parent().filter(|parent| parent.starts_with(&self.top));
        parent.is_some_and(|parent| self.folder(parent).ignores(path, is_folder))
    }

    /// Whether a tool makes a folder: `ios/` says so, and so does `ios/*` with some exceptions.
    pub fn is_generated(&self, folder: &Path) -> bool {
        self.is_ignored(&folder.join("any name"), true)
    }

    fn folder(&self, path: &Path) -> Arc<Folder> {
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(path) {
            return Arc::clone(known);
        }
        let parent = path.parent().filter(|_| path != self.top).map(|parent| self.folder(parent));
        let is_ignored = parent.as_ref().is_some_and(|parent| parent.ignores(path, true));
        let folder = Arc::new(Folder { parent, rules: rules_of(path), is_ignored });
        folders().insert(path.to_owned(), Arc::clone(&folder));
        folder
    }
}

/// A file or a line that cannot be read ignores nothing, which is the stricter answer.
fn rules_of(folder: &Path) -> Gitignore {
    let Ok(text) = read_lossy(&folder.join(".gitignore")) else { return Gitignore::empty() };
    let mut builder = GitignoreBuilder::new(folder);
    for line in text.lines() {
        _ = builder.add_line(None, line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
