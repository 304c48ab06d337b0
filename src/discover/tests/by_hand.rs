use serde_json::json;

use super::memory::Memory;
use crate::platform::Platform::{Android, Ios};

fn app() -> Memory {
    Memory::app(&json!({}))
        .library_at("node_modules/@a/b", &json!({"name": "@a/b"}))
        .file("node_modules/react-native/ReactCommon/yoga/Yoga.podspec", "")
        .file("native/Own.podspec", "")
}

#[test]
fn settings_gradle_links_a_project_by_its_folder() {
    let forms = [
        "project(':b').projectDir = new File(rootDir, '../node_modules/@a/b/android')",
        "project(\":b\").projectDir =\n  file(\"$rootDir/../node_modules/@a/b/android\")",
        "def all = '../node_modules'\nproject(':b').projectDir = file(\"${all}/@a/b/android\")",
        "val all = file(\"../node_modules\")\n\
         project(\":b\").projectDir = File(all, \"@a/b/android\")",
        "project(':b').projectDir = new File(['node', '--print', \
         \"require.resolve('@a/b/package.json')\"].execute().text.trim(), '../android')",
        "apply from: 'more.gradle'",
    ];
    for settings in forms {
        let app = app().file("android/more.gradle", forms[0]);
        let app = app.file("android/settings.gradle", settings);
        assert_eq!(app.newly_linked(Android), ["@a/b"], "{settings}");
        assert!(app.linked(Android).libraries[0].source_folders[0].ends_with("b/android"));
    }
    let app = app().file("android/settings.gradle", forms[0]);
    let names = |script| app.clone().file("android/app/build.gradle", script).names(Android);
    assert_eq!(names("dependencies { implementation project(':b') }"), ["@a/b"]);
    assert!(names("dependencies { debugImplementation(project(\":b\")) }").is_empty());
}

#[test]
fn the_podfile_links_a_pod_by_its_path() {
    let names = |podfile| app().file("ios/Podfile", podfile).names(Ios);
    for podfile in [
        "pod 'B', :path => '../node_modules/@a/b'",
        "pod 'B/Sub',\n  podspec: '../node_modules/@a/b/A.podspec', configurations: ['Release']",
        "b_path = '../node_modules/@a/b'\npod 'B', :path => b_path",
        "all = '../node_modules'\npod 'B', path: \"#{all}/@a/b\"",
        "pod 'B', path: File.dirname(`node --print \"require.resolve('@a/b/package.json')\"`)",
    ] {
        assert_eq!(names(podfile), ["@a/b"], "{podfile}");
    }
    for podfile in [
        "# pod 'B', :path => '../node_modules/@a/b'",
        "pod 'B', :path => '../node_modules/@a/b', :configuration => 'Debug'",
        "pod 'Yoga', :path => '../node_modules/react-native/ReactCommon/yoga'",
        "pod 'Own', :path => '../native'",
        "pod 'Gone', :path => '../node_modules/gone'",
    ] {
        assert!(names(podfile).is_empty(), "{podfile}");
    }
}
