//! Walks a package, and the folders that its build refers to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::aside::{is_another_package, is_another_program, is_aside};
use super::facts::Rewrite;
use super::kind::{Family, FileKind, classify};
use super::output::BuildOutput;
use super::references;
use crate::discover::{Package, Role, resolve};
use crate::error::Result;
use crate::files::{self, Entry, EntryKind, is_installed, normalize};

/// Folders at the top of a package that are for native code, whatever can be seen in them.
const NATIVE_FOLDERS: &[&str] = &["common", "cpp", "jni", "native", "nitrogen", "shared"];

pub struct NativeFile {
    /// Relative to the package.
    pub name: String,
    pub path: PathBuf,
    pub kind: FileKind,
    /// No folder and no ending ties it to a platform.
    pub shared: bool,
    /// The revision of the readers that began to list it, if that is not the first.
    pub since: Option<u32>,
    rewrite: Option<&'static Rewrite>,
}

impl NativeFile {
    /// Its bytes, with the lines that a build rewrites as they were published.
    pub fn as_it_counts(&self, bytes: Vec<u8>) -> Vec<u8> {
        self.rewrite.map(|rewrite| rewrite.undo(&bytes)).unwrap_or(bytes)
    }
}

/// Sorted by name.
pub fn native_files(package: &Package) -> Result<Vec<NativeFile>> {
    let mut list = List {
        package,
        output: BuildOutput::of(package),
        projects: package.source_folders.iter().filter_map(|it| resolve::real(it)).collect(),
        files: BTreeMap::new(),
        unreadable: Vec::new(),
    };
    list.add_tree(&package.root)?;
    for project in list.projects.clone().iter().filter(|it| !it.starts_with(&package.root)) {
        list.add_tree(project)?;
    }
    if package.role == Role::App || !is_installed(&package.root) {
        list.add_references()?;
    }
    list.finish()
}

struct List<'p> {
    package: &'p Package,
    output: BuildOutput<'p>,
    /// The real folders where a config puts the native projects.
    projects: Vec<PathBuf>,
    files: BTreeMap<String, NativeFile>,
    /// What is no regular file, or cannot be listed.
    unreadable: Vec<Entry>,
}

impl List<'_> {
    /// Within a tree, the outermost folder that is named for a platform decides.
    fn add_tree(&mut self, tree: &Path) -> Result<()> {
        let is_root = tree == self.package.root;
        let prefix = if is_root { String::new() } else { self.name_of(tree) + "/" };
        let enter = |inside: &str, _: &str| {
            let folder = format!("{prefix}{inside}");
            let family = Family::of_path(inside);
            family.is_none_or(|family| family.has(self.package.platform))
                && !self.output.is_folder(&folder)
                && !is_aside(self.package, &folder)
                && (family.is_some() || self.is_own(&folder, is_root))
        };
        for entry in files::walk(tree, &enter)? {
            let family = Family::of_path(&entry.name);
            self.add(Entry { name: format!("{prefix}{}", entry.name), ..entry }, family);
        }
        Ok(())
    }

    fn name_of(&self, path: &Path) -> String {
        files::relative(&self.package.root, path)
    }

    /// What a build refers to is its own, whatever else it may look like.
    fn is_own(&self, folder: &str, is_under_root: bool) -> bool {
        let Package { root, role, .. } = self.package;
        let path = normalize(&root.join(folder));
        let is_apart = || {
            is_under_root
                && *role == Role::App
                && !self.projects.iter().any(|project| path.starts_with(project))
                && is_another_program(root, folder)
        };
        self.projects.iter().any(|project| project.starts_with(&path))
            || !(is_another_package(self.package, &path) || is_apart())
    }

    fn add(&mut self, entry: Entry, by_folder: Option<Family>) {
        if matches!(entry.kind, EntryKind::UnreadableFolder(_)) {
            return self.unreadable.push(entry);
        }
        let Some((kind, by_ending)) = classify(&entry.name) else { return };
        let families = [by_folder, by_ending];
        if !families.iter().flatten().all(|family| family.has(self.package.platform)) {
            return;
        }
        match entry.kind {
            EntryKind::File => {
                let Entry { name, path, .. } = entry;
                let (shared, rewrite) = (families == [None; 2], self.output.rewrite_of(&name));
                let since = self.output.is_forced(&name).then_some(2);
                let file = NativeFile { name: name.clone(), path, kind, shared, since, rewrite };
                self.files.entry(name).or_insert(file);
            }
            EntryKind::Special => self.unreadable.push(entry),
            // No build can have a file that is not there.
            _ => {}
        }
    }

    /// Follows the build scripts out of the native project, and then the scripts found there.
    fn add_references(&mut self) -> Result<()> {
        let package = self.package;
        let default = || package.root.join(package.platform.as_str());
        let project = self.projects.first().cloned().unwrap_or_else(default);
        let is_app = package.role == Role::App;
        let mut targets = if is_app { references::of_app_config(package) } else { Vec::new() };
        let mut scripts = if is_app { references::project_files(&project) } else { Vec::new() };
        let (mut read, mut followed) = (BTreeSet::new(), BTreeSet::new());
        loop {
            let found = self.files.values().filter(|file| file.kind == FileKind::BuildScript);
            scripts.extend(found.map(|file| file.path.clone()));
            for script in scripts.drain(..).filter(|script| read.insert(script.clone())) {
                if !self.output.is_ignored(&self.name_of(&script), false) {
                    targets.extend(references::of_script(package, &project, &script));
                }
            }
            targets.sort_unstable();
            targets.retain(|target| followed.insert(target.clone()));
            if targets.is_empty() {
                return Ok(());
            }
            for target in targets.drain(..) {
                self.add_target(target)?;
            }
        }
    }

    fn add_target(&mut self, path: PathBuf) -> Result<()> {
        let name = self.name_of(&path);
        // A library's scripts name its tests and examples too.
        let is_judged = self.package.role != Role::App && path.starts_with(&self.package.root);
        if is_judged || self.output.is_in_folder(&name) {
            return Ok(());
        }
        if !path.is_dir() {
            self.add(Entry { name, path, kind: EntryKind::File }, None);
        } else if !self.output.is_folder(&name) {
            self.add_tree(&path)?;
        }
        Ok(())
    }

    fn is_among_sources(&self, entry: &Entry) -> bool {
        let top = entry.name.split_once('/').map_or(&*entry.name, |(top, _)| top);
        entry.kind == EntryKind::Special
            || Family::of_path(&entry.name).is_some()
            || NATIVE_FOLDERS.contains(&top)
            || self.projects.iter().any(|project| entry.path.starts_with(project))
            || self.files.keys().any(|name| name.starts_with(&format!("{top}/")))
    }

    fn finish(mut self) -> Result<Vec<NativeFile>> {
        let unreadable = self.unreadable.iter().find(|entry| self.is_among_sources(entry));
        if let Some(fault) = unreadable.and_then(Entry::fault) {
            return Err(fault);
        }
        let names: Vec<_> = self.files.keys().map(String::as_str).collect();
        let output = self.output.files_among(&names);
        for name in output.into_iter().map(str::to_owned).collect::<Vec<_>>() {
            self.files.remove(&name);
        }
        for (name, path) in self.output.stand_ins() {
            let (kind, since, rewrite) = (FileKind::Binary, None, None);
            self.files.insert(
                name.clone(),
                NativeFile { name, path, kind, shared: false, since, rewrite },
            );
        }
        // An app's build files are its configuration, which is read in its own way.
        let is_app = self.package.role == Role::App;
        let counts = |file: &NativeFile| !is_app || file.kind != FileKind::BuildScript;
        Ok(self.files.into_values().filter(counts).collect())
    }
}
