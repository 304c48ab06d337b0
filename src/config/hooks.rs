//! What runs around a native build: the scripts of `package.json`, and EAS's build profiles.

use serde_json::Value;

use super::formats::{canonical, read_json5};
use super::harmless;
use super::record::{Items, Kind, Origin, Section};
use super::runtime::{Settings, in_scripts};
use super::tree::{Tree, normal};
use crate::discover::App;
use crate::error::Result;
use crate::platform::Platform;

/// These run before every build, and can edit what it compiles.
const HOOKS: [&str; 6] = [
    "preinstall",
    "install",
    "postinstall",
    "prepare",
    "eas-build-pre-install",
    "eas-build-post-install",
];

/// The variables that React Native's and Expo's native builds read start so.
const BUILD_VARIABLES: [&str; 5] = ["RCT_", "USE_", "ENVFILE", "ORG_GRADLE_PROJECT_", "EXPO_USE_"];

/// The keys of a build profile that choose what is built.
const PROFILE_KEYS: [&str; 5] =
    ["gradleCommand", "scheme", "buildConfiguration", "prebuildCommand", "config"];

/// Each command of a hook is an item, and so is each file that it names.
pub fn scripts(tree: &Tree<'_>, app: &App, platform: Platform) -> Result<Vec<Section>> {
    let scripts = &app.manifest.0["scripts"];
    let (mut sections, mut items) = (Vec::new(), Items::default());
    let mut reached = HOOKS.to_vec();
    let mut done = 0;
    while let Some(&name) = reached.get(done) {
        done += 1;
        for command in scripts[name].as_str().unwrap_or_default().split(['&', '|', ';']) {
            let words: Vec<_> = command.split_whitespace().collect();
            match words[..] {
                [_, "run", other] | ["yarn" | "pnpm" | "bun", other]
                    if scripts[other].is_string() =>
                {
                    reached.extend((!reached.contains(&other)).then_some(other));
                }
                _ if harmless::is_install_command(command) => {}
                _ => {
                    items.has_concealed(Kind::File, &format!("script {name}"), &words.join(" "));
                    let named = words
                        .iter()
                        .filter(|word| !word.contains("node_modules") && !word.starts_with('/'));
                    let named = named.map(|word| normal(&app.root.join(word)));
                    for path in
                        named.filter(|path| path.is_file() && !path.ends_with("package.json"))
                    {
                        sections.push(tree.file(&path)?);
                    }
                }
            }
        }
    }
    disputed_settings(&mut items, &in_scripts(&app.manifest, platform));
    sections.push(tree.section(&app.root.join("package.json"), items));
    Ok(sections)
}

/// Where scripts choose different architectures or engines, nothing tells which one builds.
fn disputed_settings(items: &mut Items, scripts: &[Settings]) {
    for (name, of) in Settings::FIELDS {
        let stated: Vec<_> = scripts.iter().filter_map(|script| of(script).as_ref()).collect();
        if stated.iter().any(|setting| setting.enabled != stated[0].enabled) {
            let mut sources: Vec<_> = stated.iter().map(|setting| &*setting.source).collect();
            sources.sort_unstable();
            items.hash(Kind::Setting, format!("{name} in scripts"), sources.concat());
        }
    }
}

/// `is_read` tells whether Expo's config reads a variable. No binary is of a profile that is new.
pub fn build_profiles(
    tree: &Tree<'_>,
    platform: Platform,
    is_read: &dyn Fn(&str) -> bool,
) -> Vec<Section> {
    let path = tree.root.join("eas.json");
    tree.depend_on(&path);
    let eas = read_json5(&path).unwrap_or_default();
    let counts = |key: &str| is_read(key) || BUILD_VARIABLES.iter().any(|it| key.starts_with(it));
    let section = |(name, profile): (&String, &Value)| {
        let mut items = Items::default();
        items.has(Kind::Marker, name);
        for scope in [profile, &profile[platform.as_str()]] {
            let variables = entries(&scope["env"]).filter(|(key, _)| counts(key));
            let choices = entries(scope).filter(|(key, _)| PROFILE_KEYS.contains(&key.as_str()));
            for (key, value) in
                variables.chain(choices).filter(|(key, _)| !harmless::is_identity(key))
            {
                items.hash(Kind::Setting, format!("{key} of profile {name}"), canonical(value));
            }
        }
        Section { origin: Origin::new(format!("eas.json ({name})")), items }
    };
    entries(&eas["build"]).filter(|(_, it)| it["developmentClient"] != true).map(section).collect()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}
