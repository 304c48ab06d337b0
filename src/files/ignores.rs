//! What a project's `.gitignore` files leave out, and its `.easignore`.
//!
//! A user's global excludes and `.git/info/exclude` are never read: the same sources must give the
//! same snapshot on every machine.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::paths::is_installed;
use super::read::read_lossy;
use super::tracked::Tracked;
use super::workspace::{repository_root, workspace_root};

/// The `.gitignore` files in, under and above a package. Each is read at most once.
#[derive(Default)]
pub struct Ignores {
    /// The highest folder whose file counts.
    top: PathBuf,
    folders: Mutex<FxHashMap<PathBuf, Arc<Folder>>>,
    repository: Option<PathBuf>,
    tracked: OnceLock<Arc<Tracked>>,
    /// The native projects that this build has generated.
    prebuilt: Vec<PathBuf>,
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
        let repository = repository_root(root).filter(|_| !is_installed(root)).map(Path::to_owned);
        let mut ignores = Self { repository, ..Self::by_patterns(root) };
        // EAS's hooks run after prebuild, whose folders an app need not have in `.gitignore`.
        let is_on_eas = std::env::var_os("EAS_BUILD").is_some_and(|it| it == "true" || it == "1");
        if is_on_eas && ignores.is_tracked(&root.join("package.json")) {
            let folders = ["android", "ios"].map(|name| root.join(name));
            ignores.prebuilt = folders.into_iter().filter(|it| !ignores.is_tracked(it)).collect();
        }
        ignores
    }

    /// As if git tracked no file.
    pub fn by_patterns(root: &Path) -> Self {
        let up_to = |top: &Path| Self { top: top.to_owned(), ..Self::default() };
        let top = || repository_root(root).or_else(|| workspace_root(root));
        let whole = (!is_installed(root)).then(top).flatten().map(up_to);
        // A repository that ignores the whole package, as one of dotfiles does, is not its own.
        whole.filter(|whole| !whole.matches(root, true)).unwrap_or_else(|| up_to(root))
    }

    /// `path` is absolute, has no `..`, and need not exist. A tracked file is never ignored, and
    /// neither is a folder that has one.
    pub fn is_ignored(&self, path: &Path, is_folder: bool) -> bool {
        self.prebuilt.iter().any(|folder| path.starts_with(folder))
            || (self.matches(path, is_folder) && !self.is_tracked(path))
    }

    /// Whether a pattern says to ignore a path.
    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let parent = path.parent().filter(|parent| parent.starts_with(&self.top));
        parent.is_some_and(|parent| self.folder(parent).ignores(path, is_folder))
    }

    /// Whether git tracks a file in a folder against the patterns.
    pub fn has_forced_file(&self, folder: &Path) -> bool {
        self.tracked().is_some_and(|it| it.inside(folder).any(|file| self.matches(&file, false)))
    }

    fn is_tracked(&self, path: &Path) -> bool {
        self.tracked().is_some_and(|tracked| tracked.has(path))
    }

    fn tracked(&self) -> Option<&Tracked> {
        let top = self.repository.as_ref()?;
        Some(self.tracked.get_or_init(|| Tracked::of(top)))
    }

    fn folder(&self, path: &Path) -> Arc<Folder> {
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(path) {
            return Arc::clone(known);
        }
        let parent = path.parent().filter(|_| path != self.top).map(|parent| self.folder(parent));
        let is_ignored = parent.as_ref().is_some_and(|parent| parent.ignores(path, true));
        let folder = Arc::new(Folder { parent, rules: rules_of(path, ".gitignore"), is_ignored });
        folders().insert(path.to_owned(), Arc::clone(&folder));
        folder
    }
}

/// What EAS leaves out of a build, tracked or not. It reads the one at the top of the repository.
pub struct EasIgnore {
    top: PathBuf,
    rules: Gitignore,
}

impl EasIgnore {
    pub fn of(root: &Path) -> Self {
        let top = repository_root(root).or_else(|| workspace_root(root)).unwrap_or(root);
        Self { top: top.to_owned(), rules: rules_of(top, ".easignore") }
    }

    pub fn leaves_out(&self, file: &Path) -> bool {
        let mut steps =
            file.ancestors().take_while(|it| it.starts_with(&self.top) && *it != self.top);
        steps.any(|step| self.rules.matched(step, step != file).is_ignore())
    }
}

/// A file or a line that cannot be read ignores nothing, which is the stricter answer.
fn rules_of(folder: &Path, name: &str) -> Gitignore {
    let Ok(text) = read_lossy(&folder.join(name)) else { return Gitignore::empty() };
    let mut builder = GitignoreBuilder::new(folder);
    for line in text.lines() {
        _ = builder.add_line(None, line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
