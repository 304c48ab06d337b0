//! Reads the app's `ios` or `macos` folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::phases::Phases;
use super::plists::{self, entitlement_items, plist_items};
use super::settings::Settings;
use super::xcode::{Configuration, Product, Xcode, text};
use super::{pods, target};
use crate::config::android::property_items;
use crate::config::folder::{self, Folder};
use crate::config::formats::{canonical, ending, file_name, read_json5, text_of, xml};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Origin, Section, items_of};
use crate::config::tree::{OtherTargets, Tree, entries_of, target_of};
use crate::discover::strings;
use crate::error::Result;
use crate::native::readers::code_hash;

/// Tuist and `XcodeGen` make the Xcode project from these.
const GENERATORS: [&str; 2] = ["Project.swift", "project.yml"];

/// An app target in a configuration that is not for debugging.
pub struct AppVariant {
    pub target: String,
    pub configuration: String,
    pub settings: Settings,
    pub info_plist: Option<PathBuf>,
}

fn is_generated(folder: &Path) -> bool {
    GENERATORS.iter().any(|name| folder.join(name).is_file())
}

fn projects(tree: &Tree<'_>, folder: &Path) -> Vec<Xcode> {
    if is_generated(folder) {
        return Vec::new();
    }
    let files = entries_of(folder).into_iter().map(|entry| entry.join("project.pbxproj"));
    let kept = files.filter(|file| file.is_file() && !tree.is_ignored(file));
    kept.filter_map(|file| Xcode::read(&file)).collect()
}

pub fn app_variants(root: &Path, folder: &Path) -> Vec<AppVariant> {
    let (tree, mut variants) = (Tree::new(root), Vec::new());
    for project in projects(&tree, folder) {
        for native in project.all("PBXNativeTarget") {
            let mut configurations = project.configurations(&tree, native);
            if Xcode::product(native, &configurations) != Product::App {
                continue;
            }
            configurations.retain(|it| !harmless::is_debug_only(&it.name));
            variants.extend(configurations.into_iter().map(|it| AppVariant {
                target: text(native, "name").to_owned(),
                info_plist: target::file_of(&tree, &project, &it.settings, "INFOPLIST_FILE"),
                configuration: it.name,
                settings: it.settings,
            }));
        }
    }
    variants
}

#[derive(Default)]
pub struct AppleProject {
    /// What each app target has in each configuration.
    pub variants: BTreeMap<String, Vec<Section>>,
    pub sections: Vec<Section>,
    /// Those of the local pods that ask for other pods.
    pub versions: BTreeMap<String, String>,
    pub other_targets: OtherTargets,
    /// The files and folders that the app's targets use.
    of_app: BTreeSet<PathBuf>,
    /// The files and folders that the targets account for.
    claimed: BTreeSet<PathBuf>,
}

pub fn read(tree: &Tree<'_>, folder: &Folder<'_>) -> Result<AppleProject> {
    let mut read = AppleProject::default();
    for project in projects(tree, folder.path) {
        read.claimed.insert(project.file.clone());
        for native in project.all("PBXNativeTarget") {
            read.add_target(tree, folder, &project, native)?;
        }
        if project.all("PBXNativeTarget").next().is_none() {
            read.sections.push(loose_settings(tree, &project));
        }
    }
    let of_app = &read.of_app;
    read.other_targets.retain(|path, _| !of_app.iter().any(|used| used.starts_with(path)));
    for (name, path) in folder.list(tree)? {
        let is_claimed = path.ancestors().any(|path| read.claimed.contains(path));
        if !is_claimed || tree.is_located(&path) {
            let target = target_of(&read.other_targets, &path);
            for mut section in read.other_file(tree, folder, &path, &name)? {
                section.origin.target.clone_from(&target);
                // Revision 1 did not find that the project names it.
                if is_claimed {
                    (section.origin.since, section.origin.until) = (None, Some(1));
                }
                read.sections.push(section);
            }
        }
    }
    Ok(read)
}

impl AppleProject {
    fn add_target(
        &mut self,
        tree: &Tree<'_>,
        folder: &Folder<'_>,
        project: &Xcode,
        native: &Value,
    ) -> Result<()> {
        let name = text(native, "name");
        let mut configurations = project.configurations(tree, native);
        let product = Xcode::product(native, &configurations);
        let phases = Phases::of(tree, folder, project, native)?;
        let mut used = phases.paths;
        for Configuration { settings, .. } in &configurations {
            let lists = ["INFOPLIST_FILE", "CODE_SIGN_ENTITLEMENTS"];
            used.extend(
                lists.iter().filter_map(|name| target::file_of(tree, project, settings, name)),
            );
            used.extend(settings.files().cloned());
        }
        self.claimed.extend(used.iter().cloned());
        let folders = strings(&native["fileSystemSynchronizedGroups"]);
        used.extend(folders.filter_map(|id| project.path(id)));
        if matches!(product, Product::App | Product::Library) {
            self.of_app.extend(used);
        } else {
            self.other_targets.extend(used.into_iter().map(|path| (path, name.to_owned())));
        }

        configurations.retain(|it| product != Product::Tests && !harmless::is_debug_only(&it.name));
        for Configuration { name: configuration, settings } in &configurations {
            let mut sections = target::configured(tree, project, settings)?;
            sections.extend(phases.sections.iter().cloned());
            for source in sections.iter().map(|it| &it.origin.source).collect::<BTreeSet<_>>() {
                tree.note(source.clone(), |it| {
                    it.roles.insert(format!("{name} {configuration}"));
                });
            }
            if product == Product::App {
                self.variants.insert(format!("{name} {configuration}"), sections);
            } else if product == Product::Library {
                self.sections.extend(as_one_item(tree, project, name, configuration, &sections));
            } else {
                for section in &mut sections {
                    section.origin.target = Some(name.to_owned());
                }
                self.sections.extend(sections);
            }
        }
        Ok(())
    }

    /// A file that no target names.
    fn other_file(
        &mut self,
        tree: &Tree<'_>,
        folder: &Folder<'_>,
        path: &Path,
        name: &str,
    ) -> Result<Vec<Section>> {
        let shown = tree.shown(path);
        // With no project to say which lists the app uses, all are read.
        let list = match (file_name(name), ending(name).as_str()) {
            ("Expo.plist", _) => plists::sections(tree, path, plain_list),
            _ if !self.variants.is_empty() => None,
            ("Info.plist", _) => plists::sections(tree, path, plain_list),
            (_, "entitlements") => plists::sections(tree, path, entitlement_items),
            _ => None,
        };
        if let Some(sections) = list {
            return Ok(sections);
        }
        let items = match (file_name(name), ending(name).as_str()) {
            ("Podfile", _) => {
                let podfile = pods::podfile(&text_of(path)?, &shown);
                let mut sections = folder.named_by(tree, path, &podfile.code)?;
                sections.push(tree.section(path, podfile.items));
                return Ok(sections);
            }
            ("Podfile.lock", _) => {
                tree.depend_on(path);
                let locked = pods::lockfile(&text_of(path)?, &shown);
                self.versions.extend(locked.versions);
                return Ok(locked.sections);
            }
            ("Podfile.properties.json", _) => {
                read_json5(path).ok().map(|it| podfile_properties(&it))
            }
            ("Package.resolved", _) => read_json5(path).ok().map(|it| swift_packages(&it)),
            _ if GENERATORS.contains(&name) => Some(generator(&text_of(path)?, &shown)),
            _ if name.contains(".xcodeproj/") && is_generated(folder.path) => return Ok(vec![]),
            (_, "xcscheme") => xml::read(path).map(|it| scheme(&it, file_name(name))),
            (_, "pbxproj") => None,
            _ if name.contains(".xcodeproj/") || name.contains(".xcworkspace/") => {
                return Ok(vec![]);
            }
            _ => None,
        };
        match items {
            Some(items) => Ok(vec![tree.section(path, items)]),
            None => Ok(folder::unknown_file(tree, path)?.into_iter().collect()),
        }
    }
}

fn plain_list(list: &Value) -> Items {
    plist_items(list, &str::is_empty)
}

/// A library target's plist is not the app's, so its items must not stand in for the app's.
fn as_one_item(
    tree: &Tree<'_>,
    project: &Xcode,
    target: &str,
    configuration: &str,
    sections: &[Section],
) -> Vec<Section> {
    let mut lines = BTreeMap::<_, BTreeSet<_>>::new();
    lines.entry(None).or_default();
    for item in items_of(sections).filter(|item| item.origin.if_named.is_none()) {
        lines
            .entry(item.origin.since)
            .or_default()
            .insert(format!("{} {}\n", item.name, item.value));
    }
    let section = |(since, lines): (Option<u32>, BTreeSet<String>)| {
        let mut items = Items::default();
        let name = format!("target {target} {configuration}");
        items.hash(Kind::File, name, lines.into_iter().collect::<String>());
        let Section { origin, items } = tree.section(&project.file, items);
        Section { origin: Origin { since, ..origin }, items }
    };
    lines.into_iter().map(section).collect()
}

/// The settings of a project that has no targets.
fn loose_settings(tree: &Tree<'_>, project: &Xcode) -> Section {
    let mut items = Items::default();
    for configuration in project.all("XCBuildConfiguration") {
        let stated = configuration["buildSettings"].as_object().into_iter().flatten();
        for (name, value) in
            stated.filter(|_| !harmless::is_debug_only(text(configuration, "name")))
        {
            target::add_setting(&mut items, name, &strings(value).collect::<Vec<_>>().join(" "));
        }
    }
    tree.section(&project.file, items)
}

pub fn podfile_properties(properties: &Value) -> Items {
    let text = |value: &Value| value.as_str().map_or_else(|| canonical(value), str::to_owned);
    let entries = properties.as_object().into_iter().flatten();
    property_items(&entries.map(|(key, value)| (key.clone(), text(value))).collect())
}

/// Hashed without its comments, and the lines that give a harmless setting a value.
fn generator(text: &str, shown: &str) -> Items {
    let counts = |line: &&str| {
        let key = line.split(':').next().unwrap_or(line).trim().trim_matches('"');
        let is_alone = line.matches(':').count() == 1;
        !(key.starts_with('#') || (is_alone && harmless::is_xcode_setting(key)))
    };
    let lines: Vec<_> =
        text.lines().filter(|line| !line.trim().is_empty()).filter(counts).collect();
    let mut items = Items::default();
    items.hash(Kind::File, shown, code_hash(shown, &lines.join("\n")).to_le_bytes());
    items
}

fn swift_packages(resolved: &Value) -> Items {
    let mut items = Items::default();
    for pin in resolved.get("object").unwrap_or(resolved)["pins"].as_array().into_iter().flatten() {
        let name = pin["identity"].as_str().unwrap_or(text(pin, "package"));
        items.hash(Kind::Dependency, format!("Swift package {name}"), canonical(&pin["state"]));
    }
    items
}

/// A scheme decides the configuration of an archive, and can run scripts before a build.
fn scheme(scheme: &xml::Element, name: &str) -> Items {
    let mut items = Items::default();
    items.has(Kind::Marker, name);
    for action in scheme.named("BuildAction").chain(scheme.named("ArchiveAction")) {
        for script in action.descendants().iter().filter_map(|it| it.attribute("scriptText")) {
            items.has_concealed(Kind::File, &format!("script of {name}"), script.trim());
        }
        if let Some(configuration) = action.attribute("buildConfiguration") {
            items.hash(Kind::Setting, format!("archive configuration of {name}"), configuration);
        }
    }
    items
}
