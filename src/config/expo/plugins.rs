//! The items of plugins that edit native files which introspection does not show.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::child::{Outcome, Plugin};
use super::mentions::mentioned;
use super::values::{Values, named_files};
use crate::config::formats::{digest, javascript, text_of};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Origin, Section};
use crate::config::runtime::is_runtime_key;
use crate::config::tree::{Tree, installed_package};
use crate::discover::{Manifest, strings};
use crate::error::Result;
use crate::files;
use crate::platform::Platform;

/// A packaged file that has one of these words is where its plugin edits native files.
const EDITING_MODS: [&str; 9] = [
    "withDangerousMod",
    "withFinalizedMod",
    "withXcodeProject",
    "withAppDelegate",
    "withPodfile)",
    "withMain",
    "Gradle)",
    "withMod",
    "withBaseMod",
];

/// It does nothing but for its options.
const BUILD_PROPERTIES: &str = "expo-build-properties";

/// It writes its other options to files that introspection shows.
const UNSHOWN_BUILD_PROPERTIES: [&str; 3] =
    ["buildFromSource", "buildReactNativeFromSource", "reactNativeReleaseLevel"];

/// All that these options do shows in the generated files, though their plugins edit others too.
const SHOWN_OPTIONS: [(&str, &[&str]); 2] = [
    (
        "expo-location",
        &[
            "isIosBackgroundLocationEnabled",
            "isAndroidBackgroundLocationEnabled",
            "isAndroidForegroundServiceEnabled",
        ],
    ),
    (
        "expo-notifications",
        &["mode", "color", "defaultChannel", "enableBackgroundRemoteNotifications"],
    ),
];

#[derive(Default)]
pub struct Plugins {
    pub sections: Vec<Section>,
    pub versions: BTreeMap<String, String>,
}

pub struct Context<'a> {
    pub tree: &'a Tree<'a>,
    pub platform: Platform,
    pub outcome: &'a Outcome,
    pub config_file: &'a Path,
}

pub fn plugins(context: &Context<'_>) -> Result<Plugins> {
    let mut found = Plugins::default();
    let is_for = |platforms: &[String]| platforms.iter().any(|it| it == context.platform.as_str());
    for (index, plugin) in context.outcome.plugins.iter().enumerate() {
        let edits = is_for(&plugin.edits_files_of);
        if !edits && !is_for(&plugin.visits) {
            continue;
        }
        let (name, mut sections) = match installed_package(&plugin.entry) {
            Some((package, _)) if harmless::is_plugin(&package) => continue,
            Some((package, folder)) => {
                let version =
                    Manifest::read_if_present(&folder)?.text("version").map(str::to_owned);
                found.versions.insert(package.clone(), version.unwrap_or_default());
                let code = packaged_code(plugin, &package, &folder)?;
                (package, vec![code])
            }
            None => (context.tree.shown(&plugin.entry), own_code(context, plugin)?),
        };
        sections.extend(options(context, plugin, &name, &name)?);
        found.sections.extend(sections.into_iter().map(|it| if edits { it } else { it.since(2) }));
        // A later use of the same plugin takes the names of these options.
        let is_same = |other: &&Plugin| other.entry == plugin.entry && !other.options.is_null();
        let (earlier, rest) = context.outcome.plugins.split_at(index);
        if rest.iter().skip(1).any(|it| is_same(&it) && it.options != plugin.options) {
            let plain = name;
            let name = format!("{plain} (use {})", earlier.iter().filter(is_same).count() + 1);
            let apart = options(context, plugin, &name, &plain)?;
            found.sections.extend(apart.into_iter().map(|it| it.since(2)));
        }
    }
    Ok(found)
}

/// Adding or removing the plugin is one change, so its options count where both sides have it.
fn options(
    context: &Context<'_>,
    plugin: &Plugin,
    shown: &str,
    name: &str,
) -> Result<Vec<Section>> {
    let generated = &context.outcome.platforms[&context.platform].files;
    let info = generated["infoPlist"].as_object().into_iter().flatten();
    let texts: Vec<_> =
        info.filter(|(key, _)| key.ends_with("UsageDescription")).map(|it| it.1).collect();
    let has_handlers = name == "react-native-permissions";
    let is_left_out = |key: &str, value: &Value| {
        let last = key.rsplit('.').next().unwrap_or(key);
        let is_usage_text = texts.contains(&value)
            || (["Permission", "UsageDescription"].iter().any(|end| last.ends_with(end))
                && (*value == false || value.as_str().is_some_and(|text| text.contains(' '))));
        let is_shown = (name == BUILD_PROPERTIES && !UNSHOWN_BUILD_PROPERTIES.contains(&last))
            || SHOWN_OPTIONS.iter().any(|(plugin, keys)| *plugin == name && keys.contains(&key));
        !key.is_empty()
            && (is_usage_text
                || is_shown
                || is_runtime_key(last)
                || harmless::is_identity(last)
                || (has_handlers && key == "iosPermissions"))
    };
    let mut values = Values::new(context.tree, context.platform, &is_left_out);
    values.add(shown, "", &plugin.options)?;
    let Values { mut items, mut sections, .. } = values;
    for handler in strings(&plugin.options["iosPermissions"]).filter(|_| has_handlers) {
        items.has(Kind::Handler, handler);
    }
    if name != BUILD_PROPERTIES {
        items.has(Kind::Marker, shown);
    }
    let source = format!("{} ({shown})", context.tree.shown(context.config_file));
    sections.push(Section { origin: Origin::new(source), items });
    Ok(sections)
}

/// Another version does the same if the files that edit native files are the same.
fn packaged_code(plugin: &Plugin, package: &str, folder: &Path) -> Result<Section> {
    let (mut all, mut editing) = (Vec::new(), Vec::new());
    for file in code_files(plugin) {
        let hash = digest(file)?;
        let text = text_of(file)?;
        if EDITING_MODS.iter().any(|name| text.contains(name)) {
            editing.push(hash.clone());
        }
        all.push(hash);
    }
    editing.sort_unstable();
    let name = format!("{package}/{}", files::relative(folder, &plugin.entry));
    let mut items = Items::default();
    items.hash(Kind::PluginPackage, &name, all.concat());
    if package != BUILD_PROPERTIES {
        items.hash(Kind::Plugin, &name, editing.concat());
    }
    Ok(Section {
        origin: Origin { owners: [package.to_owned()].into(), ..Origin::new(name) },
        items,
    })
}

/// A manifest is loaded for its version number.
fn code_files(plugin: &Plugin) -> impl Iterator<Item = &PathBuf> {
    plugin
        .files
        .iter()
        .filter(|file| !file.ends_with("package.json") && !file.ends_with("app.json"))
}

/// Its code, and the files, variables and `extra` that the code mentions.
fn own_code(context: &Context<'_>, plugin: &Plugin) -> Result<Vec<Section>> {
    let Context { tree, outcome, config_file, .. } = context;
    let mut sections = Vec::new();
    for file in code_files(plugin).filter(|file| installed_package(file).is_none()) {
        let shown = tree.shown(file);
        if !javascript::is_javascript(&shown) {
            sections.push(tree.file(file)?);
            continue;
        }
        let mut script = javascript::parse(&shown, &text_of(file)?);
        let is_config = file == config_file;
        if is_config {
            script.code = without_versions(&script.code);
            // The files that its values name are judged with those values.
            let options = outcome.plugins.iter().map(|plugin| &plugin.options);
            let values: String = options.chain([&outcome.config]).map(Value::to_string).collect();
            script.strings.retain(|text| !values.contains(&Value::from(&**text).to_string()));
        }
        let code = &script.code;
        let mut items = Items::default();
        items.hash(Kind::Plugin, &shown, code);
        let words: Vec<_> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        for (name, value) in
            outcome.variables.iter().filter(|(name, _)| words.contains(&name.as_str()))
        {
            if let Some(value) = value.as_ref().filter(|_| !harmless::is_identity(name)) {
                items.hash(Kind::Plugin, format!("variable {name}"), value);
            }
        }
        if !is_config && words.contains(&"extra") {
            let extra = outcome.config["extra"].as_object().into_iter().flatten();
            for (key, value) in extra.filter(|(key, _)| words.contains(&key.as_str())) {
                items.hash(Kind::Plugin, format!("extra.{key}"), value.to_string());
            }
        }
        sections.push(tree.section(file, items));
        for path in mentioned(tree, file, &script) {
            sections.extend(named_files(tree, &path)?);
        }
    }
    Ok(sections)
}

/// Leaves out the lines that give a harmless key a plain value.
fn without_versions(code: &str) -> String {
    let is_harmless = |line: &&str| {
        line.split_once([':', '=']).is_some_and(|(key, value)| {
            let key = key.split_whitespace().last().unwrap_or_default().trim_matches(['"', '\'']);
            let value = value.trim().trim_end_matches([',', ';']).trim_matches(['"', '\'']);
            (key.eq_ignore_ascii_case("version") || harmless::is_identity(key))
                && value.chars().all(|c| c.is_alphanumeric() || ".-".contains(c))
        })
    };
    code.lines().filter(|line| !is_harmless(line)).flat_map(|line| [line, "\n"]).collect()
}
