//! What EAS's build profiles put in a binary.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use super::formats::{canonical, read_json5};
use super::harmless;
use super::record::{Item, Items, Kind, Origin, Record, Section, grouped, items_of};
use super::tree::Tree;
use crate::discover::eas_profiles;
use crate::error::{Code, Error, Result};
use crate::platform::Platform;
use crate::suggest::unknown;

/// The variables that React Native's and Expo's native builds read start so.
const BUILD_VARIABLES: [&str; 5] = ["RCT_", "USE_", "ENVFILE", "ORG_GRADLE_PROJECT_", "EXPO_USE_"];

/// The keys of a build profile that choose what is built.
const PROFILE_KEYS: [&str; 5] =
    ["gradleCommand", "scheme", "buildConfiguration", "prebuildCommand", "config"];

/// Refuses the name of a profile that the app does not have.
fn require(root: &Path, name: &str) -> Result<()> {
    let path = root.join("eas.json");
    let profiles = eas_profiles(&read_json5(&path)?, Platform::Ios);
    let names: Vec<_> = profiles.keys().map(String::as_str).collect();
    if names.contains(&name) {
        return Ok(());
    }
    Err(Error::new(Code::InvalidOption, unknown("build profile", name, &names)).in_file(&path))
}

/// The profile that the user named, or that this machine is building for EAS.
pub fn chosen(root: &Path, named: Option<&str>) -> Result<Option<String>> {
    named.map(|name| require(root, name)).transpose()?;
    let built = std::env::var("EAS_BUILD").and(std::env::var("EAS_BUILD_PROFILE")).ok();
    let of_builder = || built.filter(|name| require(root, name).is_ok());
    Ok(named.map(str::to_owned).or_else(of_builder))
}

/// `is_read` tells whether Expo's config reads a variable. No binary is of a profile that is new.
pub fn build_profiles(
    tree: &Tree<'_>,
    platform: Platform,
    chosen: Option<&str>,
    is_read: &dyn Fn(&str) -> bool,
) -> Vec<Section> {
    let path = tree.root.join("eas.json");
    tree.depend_on(&path);
    let eas = read_json5(&path).unwrap_or_default();
    let counts = |key: &str| is_read(key) || is_of_build(key);
    let items = |name: &str, scopes: &[&Value]| {
        let mut items = Items::default();
        for scope in scopes {
            let variables = entries(&scope["env"]).filter(|(key, _)| counts(key));
            let choices = entries(scope).filter(|(key, _)| PROFILE_KEYS.contains(&key.as_str()));
            for (key, value) in
                variables.chain(choices).filter(|(key, _)| !harmless::is_identity(key))
            {
                items.hash(Kind::Setting, format!("{key} of profile {name}"), canonical(value));
            }
        }
        items
    };
    let mut sections = Vec::new();
    for (name, resolved) in eas_profiles(&eas, platform) {
        if !chosen.map_or(resolved["developmentClient"] != true, |chosen| chosen == name) {
            continue;
        }
        let written = &eas["build"][&name];
        let written = items(&name, &[written, &written[platform.as_str()]]);
        let [mut own, mut inherited, mut overruled]: [Items; 3] = Default::default();
        own.has(Kind::Marker, &name);
        for (kind, key, value) in items(&name, &[&resolved]).iter() {
            match written.get(kind, key) {
                Some(same) if same == value => own.set(kind, key, value.to_owned()),
                other => {
                    inherited.set(kind, key, value.to_owned());
                    other.inspect(|&other| overruled.set(kind, key, other.to_owned()));
                }
            }
        }
        let section = |items| Section { origin: Origin::new(format!("eas.json ({name})")), items };
        sections.extend([section(own), section(inherited).since(2), section(overruled).until(1)]);
    }
    sections
}

/// Takes out the variables that only count for being read by Expo's config, among `names`.
pub fn forget_variables(record: &mut Record, names: &BTreeSet<&str>) {
    let is_forgotten = |item: &Item<'_>| {
        let key = item.name.split_once(" of profile ").map(|(key, _)| key);
        item.origin.source.starts_with("eas.json (")
            && key.is_some_and(|key| names.contains(key) && !is_of_build(key))
    };
    if items_of(&record.sections).any(|item| is_forgotten(&item)) {
        record.sections = grouped(items_of(&record.sections).filter(|item| !is_forgotten(item)));
    }
}

fn is_of_build(variable: &str) -> bool {
    BUILD_VARIABLES.iter().any(|start| variable.starts_with(start))
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}
