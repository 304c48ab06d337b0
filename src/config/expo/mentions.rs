//! The files that the code of one of the app's own plugins may read.

use std::path::{Path, PathBuf};

use super::values::has_ending;
use crate::config::formats::file_name;
use crate::config::formats::javascript::{Script, is_javascript};
use crate::config::harmless;
use crate::config::tree::{Tree, entries_of, normal};

/// What its strings name, alone or joined as by `path.join`, and the files beside it.
pub fn mentioned(tree: &Tree<'_>, file: &Path, script: &Script) -> Vec<PathBuf> {
    let beside = file.parent().unwrap_or(file);
    let mut paths = Vec::new();
    for start in 0..script.strings.len() {
        let steps = &script.strings[start..];
        for base in [beside, tree.root] {
            let Some(path) = longest_path(tree, base, steps) else { continue };
            // A word such as `assets` names a folder of the native project as often as of the app.
            let is_word =
                path.is_dir() && path == tree.root.join(&steps[0]) && !steps[0].contains('/');
            let is_from_root = ["projectRoot", "__dirname"].iter().any(|root| {
                ['\'', '"']
                    .iter()
                    .any(|quote| script.code.contains(&format!("{root}, {quote}{}", steps[0])))
            });
            paths.extend((!is_word || is_from_root).then_some(path));
        }
    }
    if !tree.root.starts_with(beside) && !beside.join("package.json").exists() {
        tree.depend_on(&beside.join(""));
        paths.extend(entries_of(beside).into_iter().filter(|path| path.is_file()));
    }
    paths.retain(|path| is_input(tree, path));
    paths
}

fn longest_path(tree: &Tree<'_>, base: &Path, steps: &[String]) -> Option<PathBuf> {
    let is_step =
        |text: &&String| (1..200).contains(&text.len()) && !text.contains(['\n', '\0', ':']);
    let mut longest: Option<PathBuf> = None;
    for step in steps.iter().take_while(is_step) {
        let path = normal(&longest.as_deref().unwrap_or(base).join(step.trim_start_matches('/')));
        if !path.exists() {
            // It may be one that git ignores, or one that is yet to come.
            if has_ending(step)
                && step.contains('/')
                && path.starts_with(tree.root)
                && is_input(tree, &path)
            {
                tree.depend_on(&path);
            }
            break;
        }
        longest = Some(path);
    }
    longest
}

fn is_input(tree: &Tree<'_>, path: &Path) -> bool {
    let shown = tree.shown(path);
    let name = file_name(&shown);
    let is_generated = ["ios", "android"].iter().any(|it| path.starts_with(tree.root.join(it)));
    let is_package = path.is_dir() && (name.starts_with('@') || path.join("package.json").exists());
    !(is_generated
        || is_package
        || is_javascript(name)
        || harmless::is_file(name)
        || harmless::is_artwork_file(name)
        || name.starts_with('.')
        || ["package.json", "app.json", "tsconfig.json", "node_modules"].contains(&name))
}
