//! Reads the app's `android` folder.

use std::collections::BTreeMap;
use std::path::Path;

use super::merge::merged;
use super::source_set::SourceFile;
use super::{manifest, scripts, shrinking};
use crate::config::folder::{self, Folder};
use crate::config::formats::{ending, properties, text_of, xml};
use crate::config::record::{MAIN_VARIANT, Origin, Section};
use crate::config::tree::{OtherTargets, Tree, entries_of, target_of};
use crate::error::Result;
use crate::files;

/// The source sets of every release build, the one that counts most first.
const SHARED_SETS: [&str; 2] = ["release", MAIN_VARIANT];

#[derive(Default)]
pub struct AndroidProject {
    /// The build's own files.
    pub sections: Vec<Section>,
    pub other_targets: OtherTargets,
    /// Manifests and resources by source set, the app's module first.
    sets: BTreeMap<String, Vec<Section>>,
}

impl AndroidProject {
    /// What each flavour or build type has, over the libraries.
    pub fn variants(&self, libraries: &[Section]) -> BTreeMap<String, Vec<Section>> {
        let own_sets = || self.sets.keys().map(String::as_str).filter(|s| !SHARED_SETS.contains(s));
        let variant = |name: &str| {
            // `prodRelease` has what `prod` has.
            let parts = own_sets().filter(|&set| set != name && is_part(set, name));
            let sets = own_sets().filter(|&set| set == name).chain(parts).chain(SHARED_SETS);
            let layers = sets.filter_map(|set| self.sets.get(set)).flatten();
            (name.to_owned(), merged(&[], layers.chain(libraries)))
        };
        own_sets().chain([MAIN_VARIANT]).map(variant).collect()
    }
}

fn is_part(set: &str, variant: &str) -> bool {
    let mut letters = set.chars();
    let capital: String =
        letters.next().map(|c| c.to_ascii_uppercase()).into_iter().chain(letters).collect();
    variant.contains(&capital)
        || variant.strip_prefix(set).is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

pub fn read(tree: &Tree<'_>, folder: &Folder<'_>) -> Result<AndroidProject> {
    let mut files = folder.list(tree)?;
    files.sort_by_key(|(name, _)| !name.starts_with("app/"));
    let is_manifest = |name| SourceFile::of(name).is_some_and(SourceFile::is_manifest);
    let manifests = files.iter().filter(|(name, _)| is_manifest(name));
    let manifests = manifests.filter_map(|(_, path)| xml::read(path));
    let icons: Vec<_> = manifests.flat_map(|root| manifest::icons(&root)).collect();

    let mut project =
        AndroidProject { other_targets: other_apps(folder.path)?, ..Default::default() };
    for (name, path) in &files {
        let file = SourceFile::of(name).filter(|it| it.is_manifest() || it.is_resource());
        let sections = match file {
            Some(file) if file.is_manifest() => vec![SourceFile::manifest(tree, path)?],
            Some(file) => file.resource(tree, path, &icons)?,
            None => build_file(tree, folder, path, name)?,
        };
        let target = target_of(&project.other_targets, path);
        let list = match file.filter(|_| target.is_none()) {
            Some(file) => project.sets.entry(file.set.to_owned()).or_default(),
            None => &mut project.sections,
        };
        for mut section in sections {
            section.origin.target.clone_from(&target);
            list.push(section);
        }
    }
    if !files.is_empty() {
        project.sections.extend(shrinking::sections(tree, folder.path)?);
    }
    Ok(project)
}

/// The modules that are apps of their own beside `app`, such as one for a watch.
fn other_apps(folder: &Path) -> Result<OtherTargets> {
    let (mut modules, mut found) = (entries_of(folder), OtherTargets::default());
    if !modules.remove(&folder.join("app")) {
        return Ok(found);
    }
    for module in modules {
        let script = |name| text_of(&module.join(name));
        let text = script("build.gradle")? + &script("build.gradle.kts")?;
        if text.contains("android.application") && !text.contains("com.facebook.react") {
            found.insert(module.clone(), files::relative(folder, &module));
        }
    }
    Ok(found)
}

fn build_file(
    tree: &Tree<'_>,
    folder: &Folder<'_>,
    path: &Path,
    name: &str,
) -> Result<Vec<Section>> {
    let shown = tree.shown(path);
    let items = match ending(name).as_str() {
        "gradle" | "kts" => {
            let script = scripts::script(path, &shown)?;
            let mut sections = folder.named_by(tree, path, &script.code)?;
            sections.extend(tree.corrected(path, script.items, Some(script.before)));
            for (items, version) in script.dependencies {
                let Section { origin, items } = tree.section(path, items);
                sections.push(Section { origin: Origin { version, ..origin }, items });
            }
            return Ok(sections);
        }
        "properties" => {
            let items = scripts::property_items(&properties::parse(&properties::text(path)?));
            let before = scripts::property_items(&properties::parse_as_written(&text_of(path)?));
            return Ok(tree.corrected(path, items, Some(before)));
        }
        "toml" => scripts::catalog(&text_of(path)?, &shown),
        _ => None,
    };
    match items {
        Some(items) => Ok(vec![tree.section(path, items)]),
        None => Ok(folder::unknown_file(tree, path)?.into_iter().collect()),
    }
}
