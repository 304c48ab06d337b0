//! What an Xcode target's build phases and synchronised folders add.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::bundle::{resource, resources_as};
use super::xcode::{Xcode, text};
use crate::config::folder::Folder;
use crate::config::formats::{canonical, ending, file_name};
use crate::config::harmless;
use crate::config::programs;
use crate::config::record::{ABSENT, Items, Kind, Section};
use crate::config::tree::{Tree, all_files_at, files_at, is_code, is_in_harmless_folder};
use crate::discover::strings;
use crate::error::Result;

pub struct Phases<'p> {
    pub sections: Vec<Section>,
    /// The files and folders that they name.
    pub paths: BTreeSet<PathBuf>,
    tree: &'p Tree<'p>,
    project: &'p Xcode,
    /// What the project's own file says, and the part of it that revision 1 did not record.
    items: Items,
    gained: Items,
}

impl<'p> Phases<'p> {
    pub fn of(
        tree: &'p Tree<'p>,
        folder: &Folder<'_>,
        project: &'p Xcode,
        target: &Value,
    ) -> Result<Self> {
        let (sections, paths, items, gained) = Default::default();
        let mut phases = Self { sections, paths, tree, project, items, gained };
        let mut seen = BTreeSet::new();
        for phase in project.listed(target, "buildPhases") {
            if phase["isa"] == "PBXShellScriptBuildPhase" {
                phases.add_script(folder, phase)?;
            }
            for id in project.listed(phase, "files").map(|built| text(built, "fileRef")) {
                if seen.insert((text(phase, "isa"), id)) {
                    phases.add_file(text(phase, "isa"), id)?;
                }
            }
        }
        for product in project.listed(target, "packageProductDependencies") {
            let package = canonical(project.object(text(product, "package")));
            phases.items.hash(Kind::Dependency, text(product, "productName"), package);
        }
        phases.add_synchronised(folder, target)?;
        let [items, gained] = [&mut phases.items, &mut phases.gained].map(std::mem::take);
        phases.sections.push(tree.section(&project.file, items));
        phases.sections.push(tree.section(&project.file, gained).since(2));
        Ok(phases)
    }

    fn add_script(&mut self, folder: &Folder<'_>, phase: &Value) -> Result<()> {
        let name = phase["name"].as_str().unwrap_or("Run Script");
        let lines = strings(&phase["shellScript"]).flat_map(str::lines).map(str::trim);
        let lines: Vec<_> = lines.filter(|it| !it.is_empty() && !it.starts_with('#')).collect();
        let script = lines.join("\n");
        let items = match harmless::is_xcode_script(name) {
            false => &mut self.items,
            true if !name.starts_with('[') && harmless::edits_files(&script) => &mut self.gained,
            true => return Ok(()),
        };
        items.has_concealed(Kind::File, &format!("script phase {name}"), &script);
        let named = programs::run_by(self.tree, &[&self.project.folder], &script);
        for path in named.iter().filter(|path| !path.starts_with(folder.path)) {
            self.sections.push(self.tree.file(path)?.since(2));
        }
        Ok(())
    }

    fn add_file(&mut self, phase: &str, id: &str) -> Result<()> {
        let Self { tree, project, .. } = *self;
        let name = file_name(text(project.object(id), "path"));
        let spelled = project.paths(id);
        let paths: Vec<_> = spelled.iter().map(|path| tree.locate(path)).collect();
        self.paths.extend(paths.iter().filter(|_| !is_prebuilt(name)).cloned());
        let is_bundling = matches!(phase, "PBXResourcesBuildPhase" | "PBXCopyFilesBuildPhase");
        let is_absolute = project.object(id)["sourceTree"] == "<absolute>";
        let first = self.sections.len();
        match phase {
            _ if is_product_of_pods(name) || harmless::is_never_looked_up(name) => {}
            _ if harmless::is_file(name) && !is_bundling => {}
            "PBXSourcesBuildPhase" => {
                self.items.has(Kind::Compiled, name);
                for path in paths.iter().filter(|path| !is_hashed_as_code(tree, path)) {
                    self.sections.extend(whole(tree, path)?);
                }
            }
            _ if is_prebuilt(name) => self.items.has(Kind::Dependency, name),
            _ if is_bundling => {
                for (spelled, path) in spelled.iter().zip(&paths) {
                    let own_name = spelled.file_name().unwrap_or_default().to_string_lossy();
                    if path.exists() {
                        self.sections.extend(resources_as(tree, &own_name, path)?);
                    } else if !harmless::is_artwork_file(&own_name) && !harmless::is_file(&own_name)
                    {
                        self.gained.set(Kind::of_resource(&own_name), own_name, ABSENT.to_owned());
                    }
                }
            }
            _ if name.is_empty() => {}
            _ => self.items.has(Kind::Dependency, name),
        }
        for section in self.sections.iter_mut().skip(first) {
            section.origin.since =
                section.origin.since.or((is_absolute || harmless::is_file(name)).then_some(2));
        }
        Ok(())
    }

    /// From Xcode 16 a target has all the files of a folder but for its exceptions. In a folder of
    /// another target's, the exceptions are what it has.
    fn add_synchronised(&mut self, folder: &Folder<'_>, target: &Value) -> Result<()> {
        let Self { tree, project, .. } = *self;
        let own: BTreeSet<_> = strings(&target["fileSystemSynchronizedGroups"]).collect();
        for id in project.ids_of("PBXFileSystemSynchronizedRootGroup") {
            let (group, is_own) = (project.object(id), own.contains(id));
            let sets = || project.listed(group, "exceptions");
            if is_own {
                let name = format!("synchronised folder {}", text(group, "path"));
                let all = sets().map(|set| canonical(&set["membershipExceptions"]));
                self.items.hash(Kind::File, name, all.collect::<String>());
            }
            let for_target =
                sets().filter(|it| std::ptr::eq(project.object(text(it, "target")), target));
            let exceptions: Vec<_> =
                for_target.flat_map(|it| strings(&it["membershipExceptions"])).collect();
            let path = project.path(id).filter(|_| is_own || !exceptions.is_empty());
            let Some(path) = path.map(|path| tree.locate(&path)) else { continue };
            for (name, file) in all_files_at(&path)? {
                let is_exception = exceptions.iter().any(|it| file.starts_with(path.join(it)));
                // The native project's folder is read whole, but for what looks harmless.
                let is_read = file.starts_with(folder.path)
                    && !harmless::is_file(&name)
                    && !is_in_harmless_folder(&format!("/{name}"));
                if is_exception == is_own || is_read || is_hashed_as_code(tree, &file) {
                    continue;
                }
                let is_whole = |step: &&str| matches!(&*ending(step), "xcassets" | "bundle");
                let flat = name.split('/').find(is_whole).and_then(|step| name.find(step));
                let name = flat.map_or(file_name(&name), |at| &name[at..]);
                self.sections
                    .extend(resource(tree, name, &file)?.into_iter().map(|it| it.since(2)));
            }
        }
        Ok(())
    }
}

/// Models and intents are compiled too, and code can lie outside the app.
fn is_hashed_as_code(tree: &Tree<'_>, path: &Path) -> bool {
    is_code(&path.to_string_lossy()) && path.starts_with(tree.root)
}

fn is_product_of_pods(name: &str) -> bool {
    name.starts_with("libPods-") || name.starts_with("Pods_")
}

fn is_prebuilt(name: &str) -> bool {
    matches!(&*ending(name), "framework" | "xcframework" | "a" | "dylib")
}

fn whole(tree: &Tree<'_>, path: &Path) -> Result<Vec<Section>> {
    let is_of_pods = tree.shown(path).split('/').any(|step| step == "Pods");
    let files = if is_of_pods { Vec::new() } else { files_at(path)? };
    files.iter().map(|(name, file)| tree.hashed(Kind::File, name, file)).collect()
}
