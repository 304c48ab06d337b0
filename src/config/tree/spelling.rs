//! Finds a file that a Mac would find, or that the machine which wrote its path would.

use std::path::{Component, Path, PathBuf};

use crate::files;
use crate::unicode::composed;

/// The real place of a path that is not there as it is spelled. `app` is the app's folder.
pub fn elsewhere(app: &Path, spelled: &Path) -> Option<PathBuf> {
    if spelled.exists() {
        return None;
    }
    let top = files::workspace_root(app).unwrap_or(app);
    if spelled.starts_with(top) {
        return in_any_case(top, spelled.strip_prefix(top).ok()?);
    }
    let there = spelled.ancestors().find(|above| above.exists())?;
    // Of another machine's path, the longest end that this one has.
    let steps: Vec<_> =
        spelled.components().filter(|it| matches!(it, Component::Normal(_))).collect();
    let ends = (0..steps.len()).map(|start| steps[start..].iter().collect::<PathBuf>());
    let mut candidates = ends.flat_map(|end| [in_any_case(top, &end), in_any_case(app, &end)]);
    in_any_case(there, spelled.strip_prefix(there).ok()?).or_else(|| candidates.find_map(|it| it))
}

fn in_any_case(folder: &Path, inside: &Path) -> Option<PathBuf> {
    let caseless = |name: &std::ffi::OsStr| composed(&name.to_string_lossy()).to_lowercase();
    inside.iter().try_fold(folder.to_owned(), |folder, step| {
        let exact = Some(folder.join(step)).filter(|path| path.exists());
        exact.or_else(|| {
            let entries = folder.read_dir().ok()?.flatten();
            entries
                .filter(|it| caseless(&it.file_name()) == caseless(step))
                .map(|it| it.path())
                .min()
        })
    })
}
