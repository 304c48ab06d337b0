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
