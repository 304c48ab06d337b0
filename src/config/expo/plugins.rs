//! The items of plugins that edit native files which introspection does not show.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::child::{Outcome, Plugin};
use super::values::{Values, is_path, named_files};
use crate::config::formats::{digest, ending, file_name, javascript, text_of};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Origin, Section, short_hash};
use crate::config::runtime::is_runtime_key;
use crate::config::tree::{Tree, entries_of, installed_package, normal};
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
    let edits =
        |plugin: &&Plugin| plugin.edits_files_of.iter().any(|it| it == context.platform.as_str());
    for plugin in context.outcome.plugins.iter().filter(edits) {
        let name = match installed_package(&plugin.entry) {
            Some((package, _)) if harmless::is_plugin(&package) => continue,
            Some((package, folder)) => {
                let version =
                    Manifest::read_if_present(&folder)?.text("version").map(str::to_owned);
                found.versions.insert(package.clone(), version.unwrap_or_default());
                found.sections.push(packaged_code(plugin, &package, &folder)?);
                package
            }
            None => {
                found.sections.extend(own_code(context, plugin)?);
                context.tree.shown(&plugin.entry)
            }
        };
        found.sections.extend(options(context, plugin, &name)?);
    }
    Ok(found)
}

/// Adding or removing the plugin is one change, so its options count where both sides have it.
fn options(context: &Context<'_>, plugin: &Plugin, name: &str) -> Result<Vec<Section>> {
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
            || SHOWN_OPTIONS.iter().any(|(plugin, shown)| *plugin == name && shown.contains(&key));
        !key.is_empty()
            && (is_usage_text
                || is_shown
                || is_runtime_key(last)
                || harmless::is_identity(last)
                || (has_handlers && key == "iosPermissions"))
    };
    let mut values = Values::new(context.tree, context.platform, &is_left_out);
    values.add(name, "", &plugin.options)?;
    let Values { mut items, mut sections, .. } = values;
    for handler in strings(&plugin.options["iosPermissions"]).filter(|_| has_handlers) {
        items.has(Kind::Handler, handler);
    }
    if name != BUILD_PROPERTIES {
        items.has(Kind::Marker, name);
    }
    let source = format!("{} ({name})", context.tree.shown(context.config_file));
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
        let script = javascript::parse(&shown, &text_of(file)?);
        let is_config = file == config_file;
        let code = if is_config { without_versions(&script.code) } else { script.code };
        let mut items = Items::default();
        items.hash(Kind::Plugin, &shown, &code);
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
                items.set(Kind::Plugin, format!("extra.{key}"), short_hash(value.to_string()));
            }
        }
        sections.push(tree.section(file, items));
        for path in mentioned(context, file, &script.strings) {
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

/// What a plugin's strings name, alone or joined as by `path.join`, and the files beside it.
fn mentioned(context: &Context<'_>, file: &Path, strings: &[String]) -> Vec<PathBuf> {
    let (root, beside) = (context.tree.root, file.parent().unwrap_or(file));
    let is_step =
        |text: &String| !text.is_empty() && text.len() < 200 && !text.contains(['\n', '\0']);
    let mut paths = Vec::new();
    for (base, start) in
        [beside, root].into_iter().flat_map(|it| (0..strings.len()).map(move |at| (it, at)))
    {
        let mut path = base.to_owned();
        let mut longest = None;
        for step in strings[start..].iter().take_while(|step| is_step(step)) {
            path = normal(&path.join(step.trim_start_matches('/')));
            if !path.exists() {
                // It may be one that git ignores, or one that is yet to come.
                if is_path(step) && !ending(step).is_empty() {
                    context.tree.depend_on(&path);
                }
                break;
            }
            longest = Some(path.clone());
        }
        paths.extend(longest);
    }
    if !root.starts_with(beside) && !beside.join("package.json").exists() {
        context.tree.depend_on(&beside.join(""));
        paths.extend(entries_of(beside).into_iter().filter(|path| path.is_file()));
    }
    paths.retain(|path| {
        let shown = context.tree.shown(path);
        let is_generated =
            ["ios", "android"].iter().any(|folder| path.starts_with(root.join(folder)));
        let name = file_name(&shown);
        !(is_generated
            || javascript::is_javascript(name)
            || harmless::is_file(name)
            || harmless::is_artwork_file(name)
            || name.starts_with('.')
            || ["package.json", "app.json", "tsconfig.json", "node_modules"].contains(&name)
            || (path.is_dir() && path.join("package.json").exists()))
    });
    paths
}
