//! The files in a repository's index, as git lists them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use super::paths::relative;
use super::read::read_lossy;
use crate::unicode::composed;

/// A git hook has these set, for a repository that need not be the one asked about.
const OF_ANOTHER_REPOSITORY: [&str; 4] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

#[derive(Default)]
pub struct Tracked {
    top: PathBuf,
    /// From the top, with forward slashes.
    files: BTreeSet<String>,
}

impl Tracked {
    /// Empty where there is no git, or it refuses the repository.
    pub fn of(top: &Path) -> Arc<Self> {
        // Each package of a workspace asks, so git runs once for each state of the index.
        static KNOWN: Mutex<BTreeMap<PathBuf, (String, Arc<Tracked>)>> =
            Mutex::new(BTreeMap::new());
        let Some(state) = state_of_index(top) else { return Arc::default() };
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, tracked)) = known.get(top).filter(|(listed, _)| *listed == state) {
            return Arc::clone(tracked);
        }
        let tracked = Arc::new(Self { top: top.to_owned(), files: list(top).unwrap_or_default() });
        known.retain(|top, _| top.exists());
        known.insert(top.to_owned(), (state, Arc::clone(&tracked)));
        tracked
    }

    /// Whether it is a tracked file, or a folder with one.
    pub fn has(&self, path: &Path) -> bool {
        self.files.contains(&self.name_of(path)) || self.inside(path).next().is_some()
    }

    /// Git on a Mac composes the accents that the disk keeps apart.
    fn name_of(&self, path: &Path) -> String {
        composed(&relative(&self.top, path)).into_owned()
    }

    pub fn inside(&self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        let start = self.name_of(folder) + "/";
        let after = self.files.range(start.clone()..);
        after.take_while(move |file| file.starts_with(&start)).map(|file| self.top.join(file))
    }
}

/// `None` where there is no index. In a linked work tree, `.git` is a file that names its folder.
fn state_of_index(top: &Path) -> Option<String> {
    let mut folder = top.join(".git");
    if folder.is_file() {
        folder = top.join(read_lossy(&folder).ok()?.strip_prefix("gitdir:")?.trim());
    }
    let about = std::fs::metadata(folder.join("index")).ok()?;
    Some(format!("{} {:?} {:?}", about.len(), about.modified(), about.created()))
}

fn list(top: &Path) -> Option<BTreeSet<String>> {
    let mut git = Command::new("git");
    git.arg("-C").arg(top).args(["-c", "core.fsmonitor=false", "ls-files", "-z"]);
    for name in OF_ANOTHER_REPOSITORY {
        git.env_remove(name);
    }
    let output = git.stdin(Stdio::null()).output().ok().filter(|it| it.status.success())?;
    Some(
        composed(&String::from_utf8_lossy(&output.stdout))
            .split_terminator('\0')
            .map(Into::into)
            .collect(),
    )
}
