use serde_json::{Value, json};

use super::any_of;
use super::memory::Memory;
use crate::platform::Platform::{Android, Ios};

/// `direct` and `deep` are libraries, and `font` and `mine` are Expo modules.
fn app_on(sdk: u32, options: &Value) -> Memory {
    let manifest =
        json!({"dependencies": any_of(&["expo", "direct"]), "expo": {"autolinking": options}});
    let expo = json!({"version": format!("{sdk}.0.0"), "dependencies": any_of(&["font", "deep"])});
    Memory::app(&manifest)
        .package("expo", &expo)
        .libraries(&["direct", "deep"])
        .expo_module("node_modules/font", &["apple", "android"])
        .expo_module("modules/mine", &["ios"])
}

#[test]
fn libraries_of_other_packages_are_linked_from_sdk_54() {
    assert_eq!(app_on(54, &json!({})).names(Ios), ["deep", "direct", "font", "mine"]);
    assert_eq!(app_on(53, &json!({})).names(Android), ["direct", "font"]);
    let shallow = json!({"legacy_shallowReactNativeLinking": true});
    assert_eq!(app_on(57, &shallow).names(Android), ["direct", "font"]);
}

#[test]
fn a_platforms_options_replace_the_general_ones() {
    let app = app_on(57, &json!({"exclude": ["font"], "android": {"exclude": ["deep"]}}));
    assert_eq!(app.names(Ios), ["deep", "direct", "mine"]);
    assert_eq!(app.names(Android), ["direct", "font"]);
}

#[test]
fn the_nearest_copy_wins() {
    let nested = json!({"version": "0.1.0"});
    let app = app_on(57, &json!({}))
        .package("deep", &json!({"dependencies": any_of(&["direct"])}))
        .library_at("node_modules/deep/node_modules/direct", &nested);
    assert_eq!(app.linked(Ios).libraries[1].version(), None);
}
