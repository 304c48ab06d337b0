//! Whether snapshots of formats 1 and 2 have a package. Their search was narrower, so one that
//! lacks a package may still be of a binary that has it. What this gives must never change.

use serde_json::Value;

use super::community::{Settings, has_gradle_project, is_built_elsewhere};
use super::expo::Expo;
use super::installed::{Installed, Origin};
use super::manifest::strings;
use super::search::Search;
use crate::platform::Platform;

/// `given` is the value of `--config-json`.
pub fn records(
    search: &Search<'_>,
    expo: Option<&Expo>,
    given: Option<&Value>,
    name: &str,
) -> bool {
    let platform = search.platform.as_str();
    if search.platform.fork() == Some(name)
        || given.is_some_and(|it| it["dependencies"][name]["platforms"][platform].is_object())
    {
        return true;
    }
    let searched = expo.and_then(|expo| expo.in_search_paths.get(name));
    let mut found = searched.into_iter().chain(search.dependencies.get(name));
    let Some(package) = found.find(|it| it.origin != Origin::Elsewhere) else { return false };
    if expo.is_some() && strings(option(search, "exclude")).any(|it| it == name) {
        return false;
    }
    let module = search.fs.read_json(&package.root.join("expo-module.config.json")).ok();
    let supports = |name| name == platform || (name == "apple" && search.platform.is_apple());
    if expo.is_some() && module.as_ref().is_some_and(|it| strings(&it["platforms"]).any(supports)) {
        return true;
    }
    let follows = expo.is_some_and(|expo| expo.sdk >= 54)
        && option(search, "legacy_shallowReactNativeLinking") != true;
    given.is_none()
        && (package.origin != Origin::Transitive || follows)
        && (module.is_none() || package.has_podspec())
        && is_library(search, name, package)
}

fn option<'a>(search: &Search<'a>, key: &str) -> &'a Value {
    let all = &search.app.manifest.0["expo"]["autolinking"];
    let apple = all["apple"].get(key).filter(|_| search.platform.is_apple());
    all[search.platform.as_str()].get(key).or(apple).unwrap_or(&all[key])
}

fn is_library(search: &Search<'_>, name: &str, package: &Installed) -> bool {
    let settings = Settings::of(search, name, package);
    let android = package.root.join(settings.text("sourceDir").unwrap_or("android"));
    let is_declared = if search.platform == Platform::Android {
        has_gradle_project(search, &android) || settings.text("cxxModuleCMakeListsPath").is_some()
    } else {
        let named = settings.text("podspecPath").map(|path| package.root.join(path));
        package.has_podspec() || named.is_some_and(|file| search.fs.is_file(&file))
    };
    !settings.is_off() && (is_declared || is_built_elsewhere(search, package, &android))
}
