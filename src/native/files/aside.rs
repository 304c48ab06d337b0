//! Native code that lies among a package's sources, and that no shipped mobile binary has.

use std::path::Path;

use super::kind::Family;
use super::output::is_in_source_set;
use crate::discover::{Package, Role};
use crate::files;

const ANYWHERE: &[&str] = &["Tuist", "__fixtures__", "__mocks__", "__tests__"];

const ENDINGS: &[&str] = &["src/test", ".xcassets", ".xcodeproj", ".xcworkspace"];

/// These are also fine names for an Xcode target.
const OUTSIDE_PLATFORMS: &[&str] = &["Example", "Examples", "docs", "example", "examples"];

const TOP_OF_CORE: &[&str] =
    &["flow", "scripts", "sdks", "src", "template", "types", "types_generated"];

/// Expo's prebuilt copies of the sources beside them have its version in their names.
const TOP_OF_EXPO_MODULE: &[&str] = &["local-maven-repo", "prebuilds"];

/// Folders at the top of an app that hold other programs.
const OTHER_PROGRAMS: &[&str] = &[
    "backend",
    "desktop",
    "e2e",
    "electron",
    "fastlane",
    "firmware",
    "functions",
    "scripts",
    "server",
    "src-tauri",
    "test",
    "tools",
    "wasm",
    "web",
];

/// Files that make their folder a desktop app, a server, a Node addon or firmware.
const MARKS_OF_OTHER_PROGRAMS: &[&str] =
    &["binding.gyp", "go.mod", "platformio.ini", "pom.xml", "pyproject.toml", "tauri.conf.json"];

/// Tests, examples and the like. `folder` is from the package's root.
pub fn is_aside(package: &Package, folder: &str) -> bool {
    let name = folder.rsplit('/').next().unwrap_or(folder);
    let is_test = matches!(name, "tests" | "Tests")
        || (name.ends_with("Tests") && is_test_target(&package.root.join(folder), name));
    let is_example = OUTSIDE_PLATFORMS.contains(&name)
        && !folder.contains("src/")
        && !folder.contains("include/")
        && Family::of_path(folder).is_none();
    ANYWHERE.contains(&name)
        || ENDINGS.iter().any(|ending| folder.ends_with(ending))
        || (is_test && !is_in_source_set(folder))
        || is_example
        || is_unshipped_source_set(folder)
        || (package.role == Role::Core && TOP_OF_CORE.contains(&folder))
        || (TOP_OF_EXPO_MODULE.contains(&folder)
            && package.root.join("expo-module.config.json").exists())
}

/// Gradle's `src/debug`, `src/freeDebug`, `src/testFixtures`, `src/androidTest` and their like.
fn is_unshipped_source_set(folder: &str) -> bool {
    let Some((module, name)) = folder.split_once("/src/") else { return false };
    let starts_with = |word: &&str| {
        let rest = name.strip_prefix(word);
        rest.is_some_and(|rest| rest.chars().next().is_none_or(char::is_uppercase))
    };
    Family::of_path(module) == Some(Family::Android)
        && !name.contains('/')
        && (["debug", "test", "androidTest"].iter().any(starts_with) || name.ends_with("Debug"))
}

/// `AppTests` is one beside `App`, or by what it imports. `ABTests` may be a feature.
fn is_test_target(folder: &Path, name: &str) -> bool {
    const IMPORTS: &[&str] = &["import XCTest", "<XCTest/", "import Testing", "@testable import"];
    let tested = ["UITests", "UnitTests", "Tests"].iter().find_map(|end| name.strip_suffix(end));
    let imports_tests = |name: &String| {
        let text = files::read_lossy(&folder.join(name)).unwrap_or_default();
        IMPORTS.iter().any(|import| text.contains(import))
    };
    tested.is_some_and(|tested| !tested.is_empty() && folder.with_file_name(tested).is_dir())
        || files::list_files(folder, &|_, _| true).is_ok_and(|all| all.iter().any(imports_tests))
}

/// For a folder that is not named for a platform: an example app, or a package of a monorepo.
pub fn is_another_package(package: &Package, folder: &Path) -> bool {
    let has = |name| folder.join(name).exists();
    package.is_foreign(folder)
        || (package.role != Role::Core
            && has("package.json")
            && (package.role == Role::App || has("android") || has("ios")))
}

/// For an app's folder that is not named for a platform. Where this is in doubt, the code counts.
pub fn is_another_program(root: &Path, folder: &str) -> bool {
    // Programs lie near the top, as `services/api` does, and JavaScript has thousands of folders.
    if folder.split('/').count() > 2 {
        return false;
    }
    let path = root.join(folder);
    let has = |name: &str| path.join(name).exists();
    let is_for_jvm_alone = |script: &&str| {
        let text = files::read_lossy(&path.join(script));
        text.is_ok_and(|text| !text.contains("android") && !text.contains("multiplatform"))
    };
    OTHER_PROGRAMS.contains(&folder)
        || MARKS_OF_OTHER_PROGRAMS.iter().any(|mark| has(mark))
        || (has("src/main.rs") && !has("src/lib.rs"))
        || (has("src/main") && ["build.gradle", "build.gradle.kts"].iter().any(is_for_jvm_alone))
}
