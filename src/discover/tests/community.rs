use serde_json::json;

use super::any_of;
use super::memory::Memory;
use crate::platform::Platform::{Android, Ios};

fn app_with(names: &[&str]) -> Memory {
    Memory::app(&json!({"dependencies": any_of(names)})).libraries(names)
}

#[test]
fn only_the_apps_own_dependencies_are_linked() {
    let manifest = json!({
        "dependencies": any_of(&["direct", "plain", "absent"]),
        "devDependencies": any_of(&["dev"]),
        "peerDependencies": any_of(&["peer"]),
        "optionalDependencies": any_of(&["optional"]),
    });
    let app = Memory::app(&manifest)
        .libraries(&["direct", "dev", "peer", "optional", "deep"])
        .package("plain", &json!({"dependencies": any_of(&["deep"])}));
    assert_eq!(app.names(Ios), ["dev", "direct", "peer"]);
    assert_eq!(app.open().unwrap().not_installed().collect::<Vec<_>>(), ["absent"]);
}

#[test]
fn the_apps_config_wins_over_a_librarys() {
    let off = json!({"dependency": {"platforms": {"ios": null, "android": null}}});
    let app = app_with(&["a", "b"])
        .json("node_modules/b/react-native.config.js", &off)
        .overrides(&json!({"a": {"platforms": {"ios": null}}, "b": {"platforms": {"ios": {}}}}));
    assert_eq!(app.names(Ios), ["b"]);
    assert_eq!(app.names(Android), ["a"]);
}

#[test]
fn a_config_runs_once_for_both_platforms_and_only_if_it_matters() {
    let memory = app_with(&["a", "b"])
        .file("node_modules/a/react-native.config.js", r#"{"dependency": null}"#)
        .file("node_modules/b/react-native.config.js", r#"{"commands": []}"#);
    let (app, host) = (memory.open().unwrap(), memory.host());
    for platform in [Ios, Android] {
        assert_eq!(app.linked(platform, &host).unwrap().libraries.len(), 2);
    }
    assert_eq!(host.runs.get(), 1);
}

#[test]
fn an_override_may_start_at_the_native_project() {
    let android = json!({"sourceDir": "../node_modules/a/android"});
    let ios = json!({"podspecPath": "../node_modules/a/ios/A.podspec"});
    let app = Memory::app(&json!({"dependencies": any_of(&["a"])}))
        .package("a", &json!({}))
        .file("node_modules/a/android/build.gradle", "")
        .file("node_modules/a/ios/A.podspec", "")
        .overrides(&json!({"a": {"platforms": {"android": android, "ios": ios}}}));
    for platform in [Ios, Android] {
        assert_eq!(app.names(platform), ["a"]);
        assert_eq!(app.newly_linked(platform), ["a"]);
    }
}

#[test]
fn a_name_in_the_config_is_enough() {
    let app = app_with(&["a"]).libraries(&["deep"]).overrides(&json!({"deep": {}, "gone": {}}));
    assert_eq!(app.names(Ios), ["a", "deep"]);
    assert_eq!(app.newly_linked(Ios), ["deep"]);
}

#[test]
fn a_manifest_in_a_module_is_enough() {
    let app = Memory::app(&json!({"dependencies": any_of(&["a"])}))
        .package("a", &json!({}))
        .file("node_modules/a/android/lib/src/main/AndroidManifest.xml", "");
    assert_eq!(app.newly_linked(Android), ["a"]);
}

#[test]
fn what_only_debug_builds_have_is_not_linked() {
    let limited = |ios: &[&str], build_types: &[&str], configuration: Option<&str>| {
        let android = json!({"buildTypes": build_types, "dependencyConfiguration": configuration});
        json!({"platforms": {"ios": {"configurations": ios}, "android": android}})
    };
    let own = json!({"dependency": limited(&["Debug"], &["debug"], None)});
    let app = app_with(&["debug", "own", "staging", "all"])
        .json("node_modules/own/react-native.config.js", &own)
        .overrides(&json!({
            "debug": limited(&["Debug", "Dev.Debug"], &[], Some("debugImplementation")),
            "staging": limited(&["TestFlight", "Debug"], &["debug", "staging"], None),
            "all": limited(&[], &["debug"], Some("api")),
        }));
    for platform in [Ios, Android] {
        assert_eq!(app.names(platform), ["all", "staging"]);
    }
    let libraries = app.linked(Android).libraries;
    assert!(libraries[0].only_in.names().is_empty());
    assert_eq!(libraries[1].only_in.names(), ["debug", "staging"]);
}
