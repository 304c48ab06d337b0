//! What builds and their setup write among the sources.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::facts::{FACTS, Fact, REWRITES, Rewrite, Source};
use super::kind::Family;
use super::written::{is_within, written_by_scripts};
use crate::discover::{Package, Role, resolve};
use crate::files::{Ignores, is_installed, normalize};
use crate::platform::Platform;

const ANYWHERE: &[&str] =
    &["CMakeFiles", "Carthage", "Derived", "DerivedData", "Pods", "SourcePackages", "xcuserdata"];

const ENDINGS: &[&str] = &[".app", ".dSYM", ".xcarchive", "vendor/bundle"];

/// Visual Studio builds beside the sources.
const OF_VISUAL_STUDIO: &[&str] = &[
    "ARM64",
    "Debug",
    "Generated Files",
    "Release",
    "Win32",
    "bin",
    "obj",
    "packages",
    "x64",
    "x86",
];

/// Paths are from the package's root, with forward slashes.
pub struct BuildOutput<'p> {
    package: &'p Package,
    fact: Option<&'static Fact>,
    /// An installed package's `.gitignore` is about its repository, not about what is published.
    ignores: Option<Ignores>,
}

impl<'p> BuildOutput<'p> {
    pub fn of(package: &'p Package) -> Self {
        let applies = |fact: &&Fact| match fact.source {
            _ if !is_named(package, fact.package) => false,
            Source::Dependencies(prefix) => dependencies(package, prefix).next().is_some(),
            _ => true,
        };
        // An app's `ios/` line also matches its local modules, which no tool generates.
        let hides_sources = |ignores: &Ignores| {
            let folders = ["android", "apple", "ios"].map(|name| package.root.join(name));
            package.role != Role::App && folders.iter().any(|it| ignores.matches(it, true))
        };
        let ignores = (!is_installed(&package.root)).then(|| Ignores::of(&package.root));
        Self {
            package,
            fact: FACTS.iter().find(applies),
            ignores: ignores.filter(|ignores| !hides_sources(ignores)),
        }
    }

    /// Those of a package's files that are build output.
    pub fn among<'n>(&self, names: &[&'n str]) -> BTreeSet<&'n str> {
        let mut output = self.files_among(names);
        output.extend(names.iter().filter(|name| self.is_in_folder(name)));
        output
    }

    /// A file as it was before a build rewrote part of it.
    pub fn as_published(&self, name: &str, bytes: Vec<u8>) -> Vec<u8> {
        self.rewrite_of(name).map(|rewrite| rewrite.undo(&bytes)).unwrap_or(bytes)
    }

    pub(super) fn rewrite_of(&self, name: &str) -> Option<&'static Rewrite> {
        REWRITES.iter().find(|it| it.file == name && is_named(self.package, it.package))
    }

    /// `among`, for files whose folders are known not to be output.
    pub(super) fn files_among<'n>(&self, names: &[&'n str]) -> BTreeSet<&'n str> {
        let (mut output, rest): (Vec<_>, Vec<_>) =
            names.iter().partition(|name| self.is_listed(name) || self.is_ignored(name, false));
        if self.package.role == Role::Library {
            output.extend(written_by_scripts(self.package, &rest));
        }
        output.into_iter().collect()
    }

    pub(super) fn is_in_folder(&self, path: &str) -> bool {
        path.match_indices('/').any(|(end, _)| self.is_folder(&path[..end]))
    }

    pub(super) fn is_folder(&self, folder: &str) -> bool {
        let name = folder.rsplit('/').next().unwrap_or(folder);
        let root = &self.package.root;
        let is_beside = |file: &str| root.join(folder).with_file_name(file).is_file();
        let is_by_name = match name {
            "build" => !is_in_source_set(folder),
            // Editors' Java support, ndk-build and Cargo.
            "bin" | "obj" => is_beside("build.gradle") || is_beside("build.gradle.kts"),
            "target" => is_beside("Cargo.toml"),
            _ => ANYWHERE.contains(&name) || name.starts_with("cmake-build-"),
        };
        is_by_name
            || (ENDINGS.iter().any(|ending| folder.ends_with(ending)) && !is_in_source_set(folder))
            || (self.package.platform == Platform::Windows && OF_VISUAL_STUDIO.contains(&name))
            || self.is_listed(folder)
            || self.is_ignored(folder, true)
    }

    fn is_listed(&self, path: &str) -> bool {
        self.fact.is_some_and(|fact| fact.writes.iter().any(|written| is_within(path, written)))
    }

    pub(super) fn is_ignored(&self, path: &str, is_folder: bool) -> bool {
        self.ignores.as_ref().is_some_and(|ignores| {
            !is_in_build_package(path)
                && ignores.is_ignored(&normalize(&self.package.root.join(path)), is_folder)
        })
    }

    /// Whether a file counts only because git tracks it.
    pub(super) fn is_forced(&self, path: &str) -> bool {
        self.ignores.as_ref().is_some_and(|ignores| {
            !is_in_build_package(path)
                && ignores.matches(&normalize(&self.package.root.join(path)), false)
        })
    }

    /// Files that count in place of prebuilt libraries that a build fetches, each with its name.
    pub(super) fn stand_ins(&self) -> Vec<(String, PathBuf)> {
        let package = self.package;
        let is_for_platform = |name: &&str| {
            let mut families = name.split('-').filter_map(Family::of_path);
            families.all(|family| family.has(package.platform))
        };
        let manifest_of = |name: &str| {
            let file = resolve::link(&package.root, name)?.join("package.json");
            Some((format!("node_modules/{name}/package.json"), file))
        };
        let mut files = match self.fact.map(|fact| &fact.source) {
            Some(&Source::Script(name)) => vec![(name.to_owned(), package.root.join(name))],
            Some(Source::Dependencies(prefix)) => dependencies(package, prefix)
                .filter(is_for_platform)
                .filter_map(manifest_of)
                .collect(),
            _ => Vec::new(),
        };
        files.retain(|(_, path)| path.is_file());
        files
    }
}

/// A `build/` line is not meant for a Java package of that name.
fn is_in_build_package(path: &str) -> bool {
    let in_sources = path.split_once("/src/").map_or("", |(_, inside)| inside);
    in_sources.split('/').any(|name| name == "build")
}

/// There any word is a fine name for a Java package.
pub fn is_in_source_set(folder: &str) -> bool {
    folder.contains("/src/")
}

/// A package may be installed under an alias.
fn is_named(package: &Package, name: &str) -> bool {
    package.role != Role::App
        && (package.name == name || package.manifest.text("name") == Some(name))
}

fn dependencies<'p>(package: &'p Package, prefix: &str) -> impl Iterator<Item = &'p str> {
    package.manifest.names("dependencies").filter(move |name| name.starts_with(prefix))
}
