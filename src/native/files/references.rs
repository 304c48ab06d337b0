//! The folders that a build takes code from, besides its own.

use std::path::{Path, PathBuf};

use super::kind::FileKind;
use crate::discover::statements::{Syntax, statements};
use crate::discover::{APP_CONFIGS, Package, resolve};
use crate::files::{self, is_installed, normalize};

/// The files of a native project that no ending marks as build scripts.
pub fn project_files(project: &Path) -> Vec<PathBuf> {
    let entries = project.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let of_xcode = entries.filter(|path| path.extension().is_some_and(|it| it == "xcodeproj"));
    let named = ["Podfile", "project.yml"].map(|name| project.join(name));
    of_xcode.map(|folder| folder.join("project.pbxproj")).chain(named).collect()
}

/// The real files and folders that a build script leads to with `..`.
///
/// A path may start at the script, at the native project, or at a module or group of that, and
/// often does so by a variable. Each is tried.
pub fn of_script(package: &Package, project: &Path, script: &Path) -> Vec<PathBuf> {
    let text = files::read_lossy(script).unwrap_or_default();
    if !text.contains("../") {
        return Vec::new();
    }
    let ending = script.extension().and_then(|it| it.to_str()).unwrap_or_default();
    let has_slashes = matches!(ending, "gradle" | "kts" | "pbxproj" | "swift");
    let all = statements(&text, if has_slashes { Syntax::Slashes } else { Syntax::Hash });
    let words = all.iter().flat_map(|statement| {
        let bare = statement.code.split(|c: char| c.is_whitespace() || "()=,\"".contains(c));
        bare.chain(statement.strings.iter().flat_map(|string| string.split('=')))
    });
    let mut paths: Vec<_> = words.filter_map(relative_path).collect();
    paths.sort_unstable();
    paths.dedup();
    let bases = [script.with_file_name(""), project.to_owned(), project.join("module")];
    let tried = paths.iter().flat_map(|path| bases.iter().map(move |base| base.join(path)));
    tried
        .filter(|path| !normalize(path).starts_with(project))
        .filter_map(|path| target(package, &path))
        .collect()
}

/// From the first `../`, up to the last folder before a glob or a variable.
fn relative_path(word: &str) -> Option<&str> {
    let path = &word[word.find("../")?..];
    let open = path.find(['*', '{', '$', '#']);
    Some(open.and_then(|at| path[..at].rfind('/')).map_or(path, |end| &path[..end]))
}

/// Expo's inline modules, and the folders of local config plugins, which may copy sources.
pub fn of_app_config(app: &Package) -> Vec<PathBuf> {
    let texts = APP_CONFIGS.iter().filter_map(|name| files::read_lossy(&app.root.join(name)).ok());
    let mut paths = Vec::new();
    for text in texts {
        let text = text.replace("\"watchedDirectories\"", "watchedDirectories");
        for statement in statements(&text, Syntax::Slashes) {
            let local = statement.strings.iter().filter_map(|string| string.strip_prefix("./"));
            let local = local.filter_map(|path| Some(path.split_once('/')?.0));
            let watched = statement.value_of("watchedDirectories").iter().map(String::as_str);
            paths.extend(local.chain(watched).filter_map(|path| target(app, &app.root.join(path))));
        }
    }
    paths
}

/// A source file brings its folder, where its headers are, unless that holds the whole package.
fn target(package: &Package, path: &Path) -> Option<PathBuf> {
    let path = Some(normalize(path)).filter(|path| !is_installed(path))?;
    let mut real = resolve::real(&path).filter(|real| !is_installed(real))?;
    let is_around = |folder: &Path| package.root.starts_with(folder);
    if !real.is_dir() {
        FileKind::of(&files::portable(&real)).filter(|kind| *kind != FileKind::BuildScript)?;
        if !real.parent().is_some_and(is_around) {
            real.pop();
        }
    }
    let is_anothers = |other: &PathBuf| real.starts_with(other) && !is_around(other);
    (!is_around(&real) && !package.foreign.iter().any(is_anothers)).then_some(real)
}
