//! Whether a native project is kept with the sources or generated, and what git keeps of one that
//! is generated.

use std::path::{Path, PathBuf};

use super::values::config_file;
use crate::config::folder::{self, Folder};
use crate::config::record::Section;
use crate::config::tree::{Tree, entries_of, normal};
use crate::config::{android, apple};
use crate::discover::App;
use crate::error::Result;
use crate::files::EasIgnore;
use crate::platform::Platform;

const MANIFEST: &str = "app/src/main/AndroidManifest.xml";

/// Any of these makes a folder a native project.
const PROJECT_FILES: [&str; 11] = [
    "Podfile",
    "Project.swift",
    "project.yml",
    "gradle.properties",
    "build.gradle",
    "build.gradle.kts",
    "settings.gradle",
    "settings.gradle.kts",
    "app/build.gradle",
    "app/build.gradle.kts",
    MANIFEST,
];

/// The config from which Expo can generate the app's native projects.
pub fn config_of(app: &App) -> Option<PathBuf> {
    config_file(&app.root)
        .filter(|_| app.manifest.depends_on("expo"))
        .map(|name| app.root.join(name))
}

/// The native project that is kept with the sources. `None` where it is generated, or absent.
pub fn native_folder(app: &App, platform: Platform) -> Option<PathBuf> {
    let tree = Tree::new(&app.root);
    let folder = with_project_file(&tree, app, platform)?;
    let can_be_generated = Platform::DEFAULT.contains(&platform)
        && config_of(app).is_some()
        && !app.manifest.depends_on("react-native-test-app");
    (!can_be_generated || is_whole(&tree, &folder)).then_some(folder)
}

/// The platform's folder, if one of the files of a project is in it and not ignored.
pub fn with_project_file(tree: &Tree<'_>, app: &App, platform: Platform) -> Option<PathBuf> {
    let folder = folder::location(app, platform);
    let mut files = PROJECT_FILES.iter().map(|name| folder.join(name)).chain(xcode_files(&folder));
    files.any(|file| file.is_file() && !tree.is_ignored(&file)).then_some(folder)
}

fn xcode_files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    entries_of(folder).into_iter().map(|entry| entry.join("project.pbxproj"))
}

/// Whether a build gets enough of a project to do without prebuild.
fn is_whole(tree: &Tree<'_>, folder: &Path) -> bool {
    let eas = EasIgnore::of(tree.root);
    let is_left_out = |file: &Path| tree.is_ignored(file) || eas.leaves_out(file);
    let is_kept = |file: PathBuf| file.is_file() && !is_left_out(&file);
    let has = |name: &str| is_kept(folder.join(name));
    let has_script = |name: &str| has(name) || has(&format!("{name}.kts"));
    let is_xcodes = xcode_files(folder).any(is_kept) || has("Project.swift") || has("project.yml");
    let is_gradles = (has_script("app/build.gradle") && has(MANIFEST))
        || (has_script("settings.gradle") && has_script("build.gradle"));
    let lacks = |name: &str| !has_script(name) && is_left_out(&folder.join(name));
    (is_xcodes && !lacks("Podfile"))
        || (is_gradles && !["settings.gradle", "app/build.gradle", MANIFEST].into_iter().any(lacks))
}

/// The files that git keeps of a generated project. The rest is what a prebuild left.
pub fn kept_files(tree: &Tree<'_>, folder: &Folder<'_>) -> Result<Vec<Section>> {
    let eas = EasIgnore::of(tree.root);
    let is_kept = |path: &Path| !tree.is_ignored(path) && !eas.leaves_out(path);
    if !folder.list(tree)?.iter().any(|(_, path)| is_kept(path)) {
        return Ok(Vec::new());
    }
    // What a prebuild left must leave no trace in the record.
    let apart = tree.afresh();
    let (mut sections, variants) = if folder.own.platform == Platform::Android {
        let project = android::read(&apart, folder)?;
        let variants = project.variants(&[]);
        (project.sections, variants)
    } else {
        let project = apple::read(&apart, folder)?;
        (project.sections, project.variants)
    };
    sections.extend(variants.into_values().flatten());
    let path_of = |section: &Section| normal(&tree.root.join(&section.origin.source));
    sections.retain(|section| section.origin.until.is_none() && is_kept(&path_of(section)));
    for section in &sections {
        tree.depend_on(&path_of(section));
    }
    Ok(sections.into_iter().map(|section| section.since(2)).collect())
}
