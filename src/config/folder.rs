//! The files of one of the app's native projects.

use std::path::{Path, PathBuf};

use super::formats::{ending, file_name, javascript, strings_in};
use super::harmless;
use super::record::Section;
use super::tree::{Tree, all_files_at, files_at, is_code, is_in_harmless_folder, normal};
use crate::discover::{App, Package};
use crate::error::Result;
use crate::files::{self, Entry, EntryKind};
use crate::platform::Platform;

/// A git-ignored file with another ending is taken for build output.
const CONFIGURATION_ENDINGS: [&str; 12] = [
    "plist",
    "entitlements",
    "xcconfig",
    "json",
    "xml",
    "properties",
    "gradle",
    "kts",
    "rb",
    "env",
    "ttf",
    "otf",
];

/// Where a platform's project is, if there is one.
pub fn location(app: &App, platform: Platform) -> PathBuf {
    normal(&app.source_folder(platform).unwrap_or_else(|| app.root.join(platform.as_str())))
}

pub struct Folder<'a> {
    pub path: &'a Path,
    /// The app, which knows the folders in it that are other packages.
    pub own: &'a Package,
}

impl Folder<'_> {
    /// Its files, but for code, build output, tooling and what only debug builds have.
    pub fn list(&self, tree: &Tree<'_>) -> Result<Vec<(String, PathBuf)>> {
        if !self.path.is_dir() || tree.is_ignored(self.path) {
            return Ok(Vec::new());
        }
        let is_bundled = |path: &str| path.contains("/res/") || path.contains("/assets/");
        let enter = |folder: &str, name: &str| {
            let path = self.path.join(folder);
            let is_source_set = folder.rsplit('/').nth(1) == Some("src");
            is_bundled(&format!("{folder}/"))
                || !(harmless::is_folder(name)
                    || (is_source_set && harmless::is_debug_only(name))
                    || folder.ends_with("vendor/bundle")
                    || is_editors_copy(&path)
                    || self.own.is_foreign(&path)
                    || tree.is_ignored(&path))
        };
        let counts = |name: &String| {
            let is_output = || {
                !CONFIGURATION_ENDINGS.contains(&ending(name).as_str())
                    && tree.is_ignored(&self.path.join(name))
            };
            if is_bundled(name) {
                !harmless::is_js_bundle(name)
            } else {
                !is_code(name) && !harmless::is_file(name) && !is_output()
            }
        };
        let is_passed_over = |Entry { name, path, .. }: &Entry| {
            !is_code(name) && !harmless::is_output(name) && !tree.is_ignored(path)
        };
        let mut names = Vec::new();
        for entry in files::walk(self.path, &enter)? {
            // A link that leads nowhere is an absent file, and a pipe is no input of a build.
            match entry.kind {
                EntryKind::File if counts(&entry.name) => names.push((entry.name, entry.path)),
                EntryKind::File if is_passed_over(&entry) => tree.look_at(&entry.path),
                EntryKind::UnreadableFolder(_) => entry.fault().map_or(Ok(()), Err)?,
                _ => {}
            }
        }
        Ok(names)
    }

    /// The files outside the project that a build script names, such as a shared script.
    pub fn named_by(&self, tree: &Tree<'_>, script: &Path, code: &str) -> Result<Vec<Section>> {
        let beside = script.parent().unwrap_or(self.path);
        let mut sections = Vec::new();
        for line in code.lines() {
            for text in strings_in(line).into_iter().filter(|text| text.contains("../")) {
                // A variable in front stands for the project's folder, or for the script's.
                let text = &text[text.find("../").unwrap_or_default()..];
                let candidates = [beside, self.path].into_iter().flat_map(|base| {
                    [text.to_owned(), format!("{text}.rb")].map(|text| normal(&base.join(text)))
                });
                for path in candidates.filter(|path| self.is_outside(tree, path)) {
                    let takes_all = line.contains("srcDir");
                    sections.extend(named(tree, &path, takes_all)?);
                }
            }
        }
        Ok(sections)
    }

    fn is_outside(&self, tree: &Tree<'_>, path: &Path) -> bool {
        !path.starts_with(self.path)
            && !self.path.starts_with(path)
            && !tree.is_installed(path)
            && !self.own.is_foreign(path)
    }
}

/// VS Code's Java support copies a Gradle module into its `bin`.
fn is_editors_copy(folder: &Path) -> bool {
    let scripts = ["build.gradle", "build.gradle.kts"];
    folder.ends_with("bin") && scripts.iter().any(|name| folder.with_file_name(name).is_file())
}

/// Of a folder, only the build scripts count, unless the build takes all that is in it.
fn named(tree: &Tree<'_>, path: &Path, takes_all: bool) -> Result<Vec<Section>> {
    let counts = |name: &str| {
        let is_script = matches!(ending(name).as_str(), "podspec" | "gradle" | "kts" | "cmake")
            || file_name(name) == "CMakeLists.txt";
        let is_read_elsewhere = is_code(name)
            || javascript::is_javascript(name)
            || matches!(file_name(name), "package.json" | "app.json")
            || file_name(name).starts_with(".env");
        (path.is_file() || takes_all || is_script) && !is_read_elsewhere
    };
    let mut sections = Vec::new();
    for (name, file) in if takes_all { all_files_at(path)? } else { files_at(path)? } {
        let looks_harmless = harmless::is_file(&name) || is_in_harmless_folder(&name);
        if counts(&name) && !looks_harmless {
            sections.push(tree.file(&file)?);
        } else if counts(&name) && takes_all && !harmless::is_never_looked_up(&name) {
            sections.push(tree.file(&file)?.since(2));
        }
    }
    Ok(sections)
}

/// A file that no reader knows.
pub fn unknown_file(tree: &Tree<'_>, path: &Path) -> Result<Option<Section>> {
    let shown = tree.shown(path);
    if harmless::is_artwork_file(&shown) {
        return artwork(tree, &shown, path);
    }
    tree.file(path).map(Some)
}

/// A file that is named for the app's icon or splash screen. JS can still draw a picture by name.
pub fn artwork(tree: &Tree<'_>, name: &str, path: &Path) -> Result<Option<Section>> {
    let set = name.split('/').find(|step| ending(step).ends_with("set") || ending(step) == "icon");
    let is_picture = set.map_or_else(
        || !matches!(&*ending(name), "storyboard" | "xib") && !name.starts_with("res/layout"),
        |set| matches!(&*ending(set), "imageset" | "colorset"),
    );
    let stem = set.unwrap_or(file_name(name)).split(['.', '@']).next().unwrap_or_default();
    is_picture.then(|| Ok(tree.resource(name, path)?.if_named(stem).since(2))).transpose()
}
