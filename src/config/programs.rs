//! The app's own programs that a hook or a script phase runs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::formats::{ending, file_name, javascript, shell, text_of};
use super::tree::{Tree, normal};

/// These run the file that follows them.
#[rustfmt::skip]
const INTERPRETERS: [&str; 17] = [
    "node", "bun", "tsx", "ts-node", "zx", "$NODE_BINARY", "${NODE_BINARY}", "sh", "bash", "zsh",
    "source", ".", "ruby", "require_relative", "python", "python3", "exec",
];

const IMPORTS: [&str; 4] = ["require(", "import(", "import ", "from "];

/// Those that a shell script runs from one of these folders, and all that they load or run in turn.
/// A file that is only an argument, as the bundler's entry is, is not among them.
pub fn run_by(tree: &Tree<'_>, folders: &[&Path], script: &str) -> BTreeSet<PathBuf> {
    let mut found = BTreeSet::new();
    let mut pending: Vec<_> = started(script).flat_map(|it| files(tree, folders, it)).collect();
    while let Some(path) = pending.pop() {
        if !found.insert(path.clone()) {
            continue;
        }
        let (name, text) = (tree.shown(&path), text_of(&path).unwrap_or_default());
        let folders = [folders, &[path.parent().unwrap_or(&path)]].concat();
        let names: BTreeSet<String> = if javascript::is_javascript(&name) {
            let script = javascript::parse(&name, &text);
            let commands =
                script.strings.iter().filter(|it| it.contains(' ') || ending(it) == "sh");
            imported(&script.code)
                .chain(commands.flat_map(|it| started(it)))
                .map(Into::into)
                .collect()
        } else {
            started(&text).map(Into::into).collect()
        };
        pending.extend(names.iter().flat_map(|name| files(tree, &folders, name)));
    }
    found
}

/// The first word of each command, and the first argument of each interpreter.
fn started(script: &str) -> impl Iterator<Item = &str> {
    let lines = script.lines().filter(|line| !line.trim_start().starts_with('#'));
    lines.flat_map(shell::commands).flat_map(|command| {
        let words = shell::words(command.text);
        let words: Vec<_> = words.filter(|it| !it.starts_with('-') && !it.contains('=')).collect();
        let is_run = |at: usize| {
            let is_assigned = command.text.contains(&format!("=\"{}", words[at]));
            !is_assigned && (at == 0 || INTERPRETERS.contains(&file_name(words[at - 1])))
        };
        (0..words.len().min(64)).filter(|&at| is_run(at)).map(|at| words[at]).collect::<Vec<_>>()
    })
}

fn imported(code: &str) -> impl Iterator<Item = &str> {
    let after = IMPORTS.iter().flat_map(|start| code.split(start).skip(1));
    let quoted = after.filter_map(|rest| rest.trim_start().strip_prefix(['"', '\'', '`']));
    quoted.filter_map(|it| it.split(['"', '\'', '`']).next()).filter(|it| it.starts_with('.'))
}

fn files(tree: &Tree<'_>, folders: &[&Path], word: &str) -> Vec<PathBuf> {
    // A variable in front stands for one of the folders.
    let in_folder = word.strip_prefix('$').and_then(|it| it.split_once('/')).map(|it| it.1);
    let word = in_folder.unwrap_or(word.trim_start_matches('/'));
    let endings: &[&str] = if word.contains('/') {
        &["", ".js", ".ts", ".cjs", ".mjs", ".rb", "/index.js"]
    } else {
        &[""]
    };
    let is_program = |path: &PathBuf| {
        let name = tree.shown(path);
        (javascript::is_javascript(&name) || matches!(&*ending(&name), "sh" | "bash" | "rb" | "py"))
            && path.is_file()
            && !tree.is_installed(path)
            && !tree.is_ignored(path)
    };
    let names = || endings.iter().map(|ending| format!("{word}{ending}"));
    let paths = folders.iter().flat_map(|folder| names().map(|name| normal(&folder.join(name))));
    paths.filter(is_program).collect()
}
