//! The items of one Xcode target.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::plists::{entitlement_items, plist_items};
use super::settings::Settings;
use super::xcode::{Xcode, text};
use crate::config::formats::{canonical, digest, ending, file_name, plist};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section, UNUSED};
use crate::config::tree::{Tree, files_at, is_code, normal};
use crate::discover::strings;
use crate::error::Result;

const PLIST_KEY: &str = "INFOPLIST_KEY_";

/// Their effect is read, so they are no items themselves.
const UNDERSTOOD_SETTINGS: [&str; 2] = ["INFOPLIST_FILE", "GENERATE_INFOPLIST_FILE"];

/// The file that a setting such as `INFOPLIST_FILE` names.
pub fn file_of(project: &Xcode, settings: &Settings, name: &str) -> Option<PathBuf> {
    let path = settings.get(name).filter(|path| !path.is_empty())?;
    Some(normal(&project.folder.join(path.trim_matches('"'))))
}

/// What differs by configuration: the property lists and the build settings.
pub fn configured(tree: &Tree<'_>, project: &Xcode, settings: &Settings) -> Result<Vec<Section>> {
    let is_blank = |text: &str| settings.expand(text).is_some_and(|text| text.trim().is_empty());
    let mut sections = Vec::new();
    let mut info = Value::Null;
    let existing = |name| file_of(project, settings, name).filter(|path| path.is_file());
    if let Some(path) = existing("INFOPLIST_FILE") {
        info = plist::read(&path).unwrap_or_default();
        let items = plist_items(&info, &is_blank);
        sections.push(if info.is_null() { tree.file(&path)? } else { tree.section(&path, items) });
    }
    if let Some(path) = existing("CODE_SIGN_ENTITLEMENTS") {
        let items = plist::read(&path).map(|entitlements| entitlement_items(&entitlements));
        sections.push(items.map_or_else(|| tree.file(&path), |it| Ok(tree.section(&path, it)))?);
    }

    let cosmetic = cosmetic(settings, &info);
    let is_generated = settings.get("GENERATE_INFOPLIST_FILE").as_deref() == Some("YES");
    for (name, setting) in settings.iter() {
        let mut items = Items::default();
        if let Some(key) = name.strip_prefix(PLIST_KEY) {
            let value = plist_value(key, &setting.value);
            for (kind, name, value) in plist_items(&json!({key: value}), &is_blank).iter() {
                let is_unused = kind == Kind::UsageText && !is_generated;
                items.set(kind, name, if is_unused { UNUSED } else { value }.to_owned());
            }
        } else if !cosmetic.contains(name) {
            add_setting(&mut items, name, &setting.value);
        }
        if !items.is_empty() {
            sections.push(tree.section(&setting.file, items));
        }
    }
    Ok(sections)
}

fn plist_value(key: &str, setting: &str) -> Value {
    match setting {
        "YES" | "NO" => (setting == "YES").into(),
        _ if key.starts_with("UISupportedInterface") => setting.split(' ').collect(),
        _ => setting.into(),
    }
}

pub fn add_setting(items: &mut Items, name: &str, value: &str) {
    let plain_name = name.split('[').next().unwrap_or(name);
    let words: Vec<_> = (value.split_whitespace())
        .filter(|word| !harmless::is_xcode_flag(word.trim_matches('"')))
        .collect();
    if !words.is_empty()
        && !harmless::is_xcode_setting(plain_name)
        && !UNDERSTOOD_SETTINGS.contains(&name)
    {
        items.hash(Kind::Setting, name, words.join(" "));
    }
}

/// The settings that are used, and only for harmless things such as a version or a usage text.
fn cosmetic(settings: &Settings, info: &Value) -> BTreeSet<String> {
    let is_harmless_key =
        |key: &str| harmless::is_plist_key(key) || key.ends_with("UsageDescription");
    let in_settings = settings.iter().map(|(name, setting)| {
        let is_key = name.strip_prefix(PLIST_KEY).is_some_and(is_harmless_key);
        (setting.value.clone(), is_key || harmless::is_identity(name))
    });
    let in_plist = info.as_object().into_iter().flatten();
    let in_plist = in_plist.map(|(key, value)| (value.to_string(), is_harmless_key(key)));
    let mut is_cosmetic = BTreeMap::new();
    for (text, is_harmless) in in_settings.chain(in_plist) {
        for reference in text.split('$').skip(1).filter_map(|it| it.strip_prefix(['(', '{'])) {
            let name = reference.split([')', '}', ':']).next().unwrap_or_default();
            *is_cosmetic.entry(name.to_owned()).or_insert(true) &= is_harmless;
        }
    }
    is_cosmetic.into_iter().filter_map(|(name, is_cosmetic)| is_cosmetic.then_some(name)).collect()
}

/// What a target's build phases add.
#[derive(Default)]
pub struct Phases {
    pub sections: Vec<Section>,
    /// The files and folders that they name.
    pub paths: BTreeSet<PathBuf>,
}

pub fn phases(tree: &Tree<'_>, project: &Xcode, target: &Value) -> Result<Phases> {
    let (mut found, mut items) = (Phases::default(), Items::default());
    for phase in project.listed(target, "buildPhases") {
        if phase["isa"] == "PBXShellScriptBuildPhase" {
            let name = phase["name"].as_str().unwrap_or("Run Script");
            let script = strings(&phase["shellScript"]).flat_map(str::lines).map(str::trim);
            let script: Vec<_> =
                script.filter(|it| !it.is_empty() && !it.starts_with('#')).collect();
            if !harmless::is_xcode_script(name) {
                items.has_concealed(
                    Kind::File,
                    &format!("script phase {name}"),
                    &script.join("\n"),
                );
            }
        }
        for built in project.listed(phase, "files") {
            let id = text(built, "fileRef");
            let name = file_name(text(project.object(id), "path"));
            found.paths.extend(project.paths(id).into_iter().filter(|_| !is_prebuilt(name)));
            match text(phase, "isa") {
                _ if harmless::is_file(name) || is_product_of_pods(name) => {}
                "PBXSourcesBuildPhase" => {
                    items.has(Kind::Compiled, name);
                    // Models and intents are compiled too, and code can lie outside the app.
                    let is_hashed = |path: &PathBuf| is_code(name) && path.starts_with(tree.root);
                    for path in project.paths(id).iter().filter(|path| !is_hashed(path)) {
                        found.sections.extend(whole(tree, path)?);
                    }
                }
                _ if is_prebuilt(name) => items.has(Kind::Dependency, name),
                "PBXResourcesBuildPhase" | "PBXCopyFilesBuildPhase" => {
                    for path in project.paths(id) {
                        found.sections.extend(resources(tree, &path)?);
                    }
                }
                _ if name.is_empty() => {}
                _ => items.has(Kind::Dependency, name),
            }
        }
    }
    for product in project.listed(target, "packageProductDependencies") {
        let package = canonical(project.object(text(product, "package")));
        items.hash(Kind::Dependency, text(product, "productName"), package);
    }
    for id in strings(&target["fileSystemSynchronizedGroups"]) {
        let group = project.object(id);
        let exceptions = project.listed(group, "exceptions").map(|it| &it["membershipExceptions"]);
        let name = format!("synchronised folder {}", text(group, "path"));
        items.hash(Kind::File, name, exceptions.map(canonical).collect::<String>());
    }
    found.sections.push(tree.section(&project.file, items));
    Ok(found)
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

/// A bundled file, or each file of a bundled folder, by its name in the binary.
pub fn resources(tree: &Tree<'_>, path: &Path) -> Result<Vec<Section>> {
    let language = path.parent().and_then(Path::file_name).map(|name| name.to_string_lossy());
    let language = language.filter(|name| name.ends_with(".lproj")).map(|name| name + "/");
    let mut sections = Vec::new();
    for (name, file) in files_at(path)? {
        // Every folder of an asset catalog has this file, and only that of a set says anything.
        let is_set = |step: &&str| ending(step).ends_with("set") || ending(step) == "icon";
        let set = name.split('/').find(is_set);
        let is_index = file_name(&name) == "Contents.json" && set.is_none();
        if is_index || harmless::is_js_bundle(&name) || harmless::is_artwork_file(&name) {
            continue;
        }
        let mut items = Items::default();
        match set.filter(|set| matches!(&*ending(set), "appiconset" | "icon")) {
            // JS can switch to another icon by its name.
            Some(icon) => items.has(Kind::Resource, icon),
            None if file_name(&name) == "Expo.plist" && plist::read(&file).is_some() => {
                items = plist_items(&plist::read(&file).unwrap_or_default(), &str::is_empty);
            }
            None if file_name(&name).starts_with("InfoPlist.") => continue,
            None => {
                let name = format!("{}{name}", language.as_deref().unwrap_or_default());
                items.set(Kind::of_resource(&name), name, digest(&file)?);
            }
        }
        sections.push(tree.section(&file, items));
    }
    Ok(sections)
}
