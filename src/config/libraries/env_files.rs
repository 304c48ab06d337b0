//! The variables that react-native-config compiles into a binary.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::config::apple::app_variants;
use crate::config::folder::location;
use crate::config::formats::dotenv::{self, Variable};
use crate::config::formats::{file_name, read_json5, shell, strings_in, text_of, xml};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section};
use crate::config::tree::{Tree, entries_of, normal};
use crate::discover::{App, eas_profiles};
use crate::error::Result;
use crate::platform::Platform;

/// An env file with one of these in its name is not for release builds, unless one names it.
const NOT_FOR_RELEASE: [&str; 8] =
    ["development", "debug", "test", "example", "sample", "template", "dist", "ts"];

/// Which file a build reads is decided by `ENVFILE` or by its flavour, so each one counts.
pub fn sections(tree: &Tree<'_>, app: &App, platform: Platform) -> Result<Vec<Section>> {
    let at = |name: &str| normal(&app.root.join(name.trim_matches(['"', '\''])));
    let (listed, for_release) = named(app, platform)?;
    let mut paths: BTreeSet<_> = entries_of(&app.root);
    paths.retain(|path| tree.shown(path) == ".env" || tree.shown(path).starts_with(".env."));
    paths.extend(listed.iter().map(|name| at(name)));
    paths.retain(|path| {
        !file_name(&tree.shown(path)).split(['.', '-']).any(|it| NOT_FOR_RELEASE.contains(&it))
    });
    let only_named: BTreeSet<_> = for_release.iter().map(|name| at(name)).collect();
    let mut sections = Vec::new();
    for path in paths.union(&only_named).filter(|path| path.is_file()) {
        let read = of_file(tree, path)?.into_iter();
        sections.extend(read.map(|it| if paths.contains(path) { it } else { it.since(2) }));
    }
    Ok(sections)
}

fn of_file(tree: &Tree<'_>, path: &Path) -> Result<Vec<Section>> {
    let (shown, text) = (tree.shown(path), text_of(path)?);
    let last: BTreeMap<_, _> =
        dotenv::parse(&text).into_iter().map(|it| (it.name.clone(), it)).collect();
    let mut sections = Vec::new();
    for Variable { name: key, value, may_be_text, is_read_anew } in last.into_values() {
        let (name, is_identity) = (format!("{key} in {shown}"), harmless::is_identity(&key));
        let with = |kind, value: &str| {
            let mut items = Items::default();
            items.hash(kind, &name, value);
            tree.section(path, items)
        };
        let variable = with(Kind::Variable, if is_identity { "" } else { &value });
        if may_be_text {
            let mut items = Items::default();
            items.has_concealed(
                Kind::Variable,
                &format!("a line of {shown}"),
                &(key.clone() + &value),
            );
            sections.extend([tree.section(path, items).since(2), variable.until(1)]);
        } else {
            sections.push(if is_read_anew { variable.since(2) } else { variable });
        }
        sections.extend(is_identity.then(|| with(Kind::Identity, &value).if_named(&key).since(2)));
    }
    Ok(sections)
}

/// The files that `package.json` or Gradle lists, and those that a release build is told to read.
fn named(app: &App, platform: Platform) -> Result<(Vec<String>, Vec<String>)> {
    let (mut listed, mut for_release) = (Vec::new(), Vec::new());
    let scripts = app.manifest.0["scripts"].as_object().into_iter().flat_map(|all| all.values());
    for script in scripts.filter_map(Value::as_str) {
        let names = || script.split_whitespace().filter_map(|it| it.strip_prefix("ENVFILE="));
        listed.extend(names().map(str::to_owned));
        for_release.extend(names().filter(|_| builds_release(script)).map(str::to_owned));
    }
    let folder = location(app, platform);
    if platform == Platform::Android {
        let script = |name| text_of(&folder.join("app").join(name));
        let gradle = script("build.gradle")? + &script("build.gradle.kts")?;
        let list = gradle.split_once("envConfigFiles").map_or("", |(_, rest)| rest);
        let list = list.split([']', ')']).find(|part| part.contains('.')).unwrap_or_default();
        let entries = list.split(',').filter(|entry| !entry.to_lowercase().contains("debug"));
        let names: Vec<_> = entries.flat_map(strings_in).map(str::to_owned).collect();
        listed.extend(names.iter().cloned());
        let default = gradle.lines().filter(|line| line.contains("defaultEnvFile"));
        for_release
            .extend(names.into_iter().chain(default.flat_map(strings_in).map(str::to_owned)));
    } else {
        let variants = app_variants(&app.root, &folder);
        let stated = variants.iter().filter_map(|variant| variant.settings.get("ENVFILE"));
        for_release.extend(stated.chain(in_schemes(&folder)));
    }
    let eas = read_json5(&app.root.join("eas.json")).unwrap_or_default();
    let profiles =
        eas_profiles(&eas, platform).into_values().filter(|it| it["developmentClient"] != true);
    for_release.extend(profiles.filter_map(|it| it["env"]["ENVFILE"].as_str().map(str::to_owned)));
    Ok((listed, for_release))
}

fn builds_release(script: &str) -> bool {
    let script = script.to_lowercase();
    let is_for_debugging = ["run-", "run:", "debug", " start", "jest", "vitest", "detox"];
    script.contains("release") || !is_for_debugging.iter().any(|word| script.contains(word))
}

/// The env files that a scheme's scripts choose before a build.
fn in_schemes(folder: &Path) -> Vec<String> {
    let projects = entries_of(folder).into_iter();
    let files: Vec<PathBuf> =
        projects.flat_map(|it| entries_of(&it.join("xcshareddata/xcschemes"))).collect();
    let mut names = Vec::new();
    for scheme in files.iter().filter_map(|file| xml::read(file)) {
        let scripts = scheme.named("BuildAction").flat_map(xml::Element::descendants);
        let words = scripts.filter_map(|it| it.attribute("scriptText")).flat_map(shell::words);
        names.extend(words.map(file_name).filter(|it| it.starts_with(".env")).map(str::to_owned));
    }
    names
}
