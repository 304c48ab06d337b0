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

#[test]
fn the_apple_options_are_for_modules_alone() {
    let app = app_on(57, &json!({"apple": {"exclude": ["font", "deep"]}}));
    assert_eq!(app.names(Ios), ["deep", "direct", "mine"]);
    assert_eq!(app.newly_linked(Ios), ["deep"]);
}

#[test]
fn a_search_path_may_be_a_module_itself() {
    let app =
        app_on(57, &json!({"nativeModulesDir": "../torch"})).expo_module("../torch", &["android"]);
    assert_eq!(app.names(Android), ["deep", "direct", "font", "torch"]);
    assert_eq!(app.newly_linked(Android), ["torch"]);
}

#[test]
fn a_module_may_be_for_debug_builds_or_be_a_library_on_the_other_platform() {
    let config = json!({"platforms": ["apple"], "apple": {"debugOnly": true}});
    let app = app_on(57, &json!({}))
        .json("node_modules/font/expo-module.config.json", &config)
        .file("node_modules/font/android/build.gradle", "");
    assert_eq!(app.names(Ios), ["deep", "direct", "mine"]);
    assert_eq!(app.names(Android), ["deep", "direct"]);
    let class = "node_modules/font/android/src/main/java/FontPackage.kt";
    assert_eq!(app.file(class, "class FontPackage : ReactPackage").newly_linked(Android), ["font"]);
}

#[test]
fn until_sdk_53_exclude_is_for_modules_alone() {
    let options = json!({"exclude": ["direct", "font", "mine"]});
    assert_eq!(app_on(52, &options).names(Ios), ["direct", "mine"]);
    assert_eq!(app_on(52, &options).newly_linked(Ios), ["direct", "mine"]);
    assert_eq!(app_on(53, &options).names(Ios), ["direct"]);
    assert_eq!(app_on(54, &options).names(Ios), ["deep"]);
}

#[test]
fn until_sdk_53_any_installed_module_is_linked_outside_a_monorepo() {
    let app = |sdk| app_on(sdk, &json!({})).expo_module("node_modules/@a/stray", &["android"]);
    assert_eq!(app(53).newly_linked(Android), ["@a/stray"]);
    assert_eq!(app(53).file("../package.json", "{}").names(Android), ["direct", "font"]);
    assert_eq!(app(54).names(Android), ["deep", "direct", "font"]);
}

#[test]
fn sdk_53_links_edge_to_edge_where_it_is_enabled() {
    let name = "react-native-edge-to-edge";
    let app = app_on(53, &json!({}))
        .package("expo", &json!({"version": "53.0.0", "dependencies": any_of(&[name])}))
        .libraries(&[name]);
    assert_eq!(app.names(Android), ["direct", "font"]);
    let config = json!({"expo": {"android": {"edgeToEdgeEnabled": true}}});
    assert_eq!(app.json("app.json", &config).names(Android), ["direct", "font", name]);
}

#[test]
fn the_native_projects_choose_the_autolinkers() {
    let names = |podfile: &str| app_on(57, &json!({})).file("ios/Podfile", podfile).names(Ios);
    let template = "use_expo_modules!\nconfig = use_native_modules!(command)";
    assert_eq!(names(template), ["deep", "direct", "font", "mine"]);
    assert_eq!(
        names("use_expo_modules!\nconfig = use_native_modules!"),
        ["direct", "font", "mine"]
    );
    assert_eq!(names("# use_expo_modules!\nuse_native_modules!()"), ["direct"]);
    let variable = "EXPO_USE_COMMUNITY_AUTOLINKING";
    assert_eq!(names(&format!("ENV['{variable}'] = '1'\n{template}")).len(), 3);
    assert_eq!(names(&format!("if ENV['{variable}'] == '1'\n{template}")).len(), 4);

    let profiles = json!({"production": {"extends": "base"}, "base": {"env": {variable: "1"}}});
    let app = app_on(57, &json!({})).json("eas.json", &json!({"build": profiles}));
    assert_eq!(app.names(Android), ["direct", "font"]);
}

#[test]
fn a_module_is_excluded_where_every_target_excludes_it() {
    let podfile =
        "use_expo_modules!(exclude: ['font'])\nuse_expo_modules!(exclude: ['font', 'mine'])";
    let settings = "expoAutolinking.exclude = [\"font\"]\nexpoAutolinking.useExpoModules()";
    let app = app_on(57, &json!({}))
        .file("ios/Podfile", podfile)
        .file("android/settings.gradle", settings);
    assert_eq!(app.names(Ios), ["deep", "direct", "mine"]);
    assert_eq!(app.names(Android), ["deep", "direct"]);
    assert_eq!(app.file(".gitignore", "android").names(Android), ["deep", "direct", "font"]);
}
