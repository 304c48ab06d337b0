//! What git has and the checkout lacks.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::files;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Absence {
    /// Left out by a sparse checkout, or by `skip-worktree`.
    Skipped,
    Submodule,
    LfsPointer,
}

/// The files and submodules of the app's repository that are not on disk.
pub fn absent_files(app: &Path) -> Vec<(PathBuf, Absence)> {
    let Some(top) = top_of(app) else { return Vec::new() };
    // Most repositories can have neither, and need no run of git.
    if !top.join(".gitmodules").exists() && !may_skip_files(top) {
        return Vec::new();
    }
    let listed = git(top, &["ls-files", "-z", "-t", "--stage"]).unwrap_or_default();
    let absent = |line: &str| {
        let (about, path) = line.split_once('\t')?;
        if about.get(2..8) == Some("160000") {
            let is_fetched = top.join(path).read_dir().is_ok_and(|mut it| it.next().is_some());
            return (!is_fetched).then(|| (top.join(path), Absence::Submodule));
        }
        let path = about.starts_with('S').then(|| top.join(path))?;
        path.symlink_metadata().is_err().then_some((path, Absence::Skipped))
    };
    String::from_utf8_lossy(&listed).split('\0').filter_map(absent).collect()
}

/// Those of some files that LFS has not replaced with their content.
pub fn lfs_pointers<'p>(app: &Path, files: impl Iterator<Item = &'p PathBuf>) -> Vec<PathBuf> {
    let inside =
        app.ancestors().take_while(|it| top_of(app).is_some_and(|top| it.starts_with(top)));
    let mut attributes = inside.filter_map(|it| files::read_lossy(&it.join(".gitattributes")).ok());
    if !attributes.any(|text| text.contains("filter=lfs")) {
        return Vec::new();
    }
    let is_pointer =
        |file: &&PathBuf| start_of(file).is_some_and(|it| it == *b"version https://git-lfs");
    files.filter(|it| !files::is_installed(it)).filter(is_pointer).cloned().collect()
}

/// Whether the index has for a path what a commit has.
pub fn is_as_in(commit: &str, path: &Path) -> bool {
    let Some(top) = top_of(path) else { return false };
    let path = format!(":(literal){}", files::relative(top, path));
    commit.bytes().all(|it| it.is_ascii_hexdigit())
        && git(top, &["diff-index", "--cached", "--quiet", commit, "--", &path]).is_some()
}

fn top_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|it| it.join(".git").exists())
}

fn start_of<const N: usize>(file: &Path) -> Option<[u8; N]> {
    let mut start = [0; N];
    files::open(file).ok()?.read_exact(&mut start).ok().map(|()| start)
}

/// Version 2 of the index has no room for the flag. A linked work tree has its index elsewhere.
fn may_skip_files(top: &Path) -> bool {
    let header = start_of(&top.join(".git/index"));
    top.join(".git").is_file() || header.is_some_and(|it| it != *b"DIRC\0\0\0\x02")
}

fn git(top: &Path, args: &[&str]) -> Option<Vec<u8>> {
    let mut command = Command::new("git");
    // A hook has these set, perhaps relative to another folder.
    for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(name);
    }
    let output = command.args(args).current_dir(top).stdin(Stdio::null()).output().ok()?;
    output.status.success().then_some(output.stdout)
}
