//! The files that a package's one hash covers.

use std::path::{Path, PathBuf};

use super::recipe::Recipe;
use super::walk::list_files;
use crate::discover::{Package, Role, resolve};
use crate::error::Result;
use crate::files;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Code,
    /// Says how to build, and with which native dependencies.
    BuildScript,
    Binary,
}

pub struct NativeFile {
    /// Relative to the package.
    pub name: String,
    pub path: PathBuf,
    pub kind: FileKind,
    /// No folder and no ending ties it to a platform.
    pub shared: bool,
}

/// A set of platforms.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Android,
    Apple,
    Macos,
    Windows,
    /// Such as tvOS or the web.
    Other,
}

impl Family {
    fn of_folder(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "android" | "reactandroid" => Self::Android,
            "apple" | "ios" | "darwin" | "reactapple" => Self::Apple,
            "macos" | "osx" => Self::Macos,
            "windows" => Self::Windows,
            "tvos" | "visionos" | "harmony" => Self::Other,
            _ => return None,
        })
    }

    /// That of the outermost folder that is named for a platform.
    fn of_path(path: &str) -> Option<Self> {
        path.split('/').find_map(Self::of_folder)
    }

    fn has(self, platform: Platform) -> bool {
        match self {
            Self::Android => platform == Platform::Android,
            Self::Apple => platform.is_apple(),
            Self::Macos => platform == Platform::Macos,
            Self::Windows => platform == Platform::Windows,
            Self::Other => false,
        }
    }
}

fn classify(path: &str, recipe: Recipe) -> Option<(FileKind, Option<Family>)> {
    use {
        Family::{Android, Apple, Windows},
        FileKind::{Binary, BuildScript, Code},
    };
    let name = path.rsplit('/').next().unwrap_or(path);
    Some(match name.rsplit_once('.').map_or("", |(_, ending)| ending) {
        "c" | "cc" | "cpp" | "cxx" | "h" | "hh" | "hpp" | "inc" | "inl" | "ipp" | "rs" => {
            (Code, None)
        }
        "java" | "kt" | "aidl" => (Code, Some(Android)),
        // The manifests of Tuist and of Swift packages.
        "swift"
            if recipe > Recipe::Format1
                && matches!(
                    name,
                    "Project.swift" | "Workspace.swift" | "Tuist.swift" | "Package.swift"
                ) =>
        {
            (BuildScript, Some(Apple))
        }
        "m" | "mm" | "swift" | "metal" => (Code, Some(Apple)),
        "cs" | "idl" => (Code, Some(Windows)),
        "vcxproj" | "csproj" => (BuildScript, Some(Windows)),
        "gradle" | "kts" | "cmake" | "mk" | "pro" => (BuildScript, Some(Android)),
        "podspec" | "modulemap" => (BuildScript, Some(Apple)),
        "aar" | "jar" | "so" if name != "gradle-wrapper.jar" => (Binary, Some(Android)),
        "a" | "dylib" => (Binary, None),
        "" if path.contains(".framework/") => (Binary, Some(Apple)),
        _ if matches!(name, "CMakeLists.txt" | "gradle.properties") => (BuildScript, Some(Android)),
        _ => return None,
    })
}

/// What builds, editors and tests put in or beside the sources.
fn is_left_out(package: &Package, folder: &str, name: &str, recipe: Recipe) -> bool {
    const ANYWHERE: &[&str] = &[
        "Pods",
        "DerivedData",
        "Carthage",
        "xcuserdata",
        "__tests__",
        "__mocks__",
        "__fixtures__",
    ];
    const FOLDER_ENDS: &[&str] = &[
        "src/test",
        "src/androidTest",
        "vendor/bundle",
        ".xcodeproj",
        ".xcworkspace",
        ".xcassets",
    ];
    const OF_VISUAL_STUDIO: &[&str] = &[
        "x64",
        "x86",
        "Win32",
        "ARM64",
        "Debug",
        "Release",
        "Generated Files",
        "bin",
        "obj",
        "packages",
    ];
    let is_test = matches!(name, "build" | "tests" | "Tests");
    let is_example = matches!(name, "docs" | "example" | "Example" | "examples" | "Examples");
    let is_prebuilt = matches!(folder, "local-maven-repo" | "prebuilds");
    let is_aside = if recipe >= Recipe::Format2 {
        (is_test && !folder.contains("/src/"))
            || (is_example && !folder.contains("src/") && Family::of_path(folder).is_none())
            || (is_prebuilt && package.root.join("expo-module.config.json").exists())
    } else {
        let in_source_set = folder.contains("/java/") || folder.contains("/kotlin/");
        is_prebuilt || ((is_test || is_example) && !in_source_set)
    };
    let is_output = matches!(name, "Derived" | "Tuist")
        || (package.platform == Platform::Windows && OF_VISUAL_STUDIO.contains(&name))
        || (name == "generated" && is_ignored(&package.root, folder));
    is_aside
        || (is_output && recipe > Recipe::Format1)
        || ANYWHERE.contains(&name)
        || FOLDER_ENDS.iter().any(|end| folder.ends_with(end))
}

/// `pod install` and Gradle write into React Native's own folder.
const LEFT_OUT_OF_CORE: &[&str] = &[
    "sdks",
    "scripts",
    "src",
    "flow",
    "types",
    "types_generated",
    "template",
    "React/FBReactNativeSpec",
    "ReactCommon/react/renderer/components/rncore",
    "ReactCommon/react/renderer/components/FBReactNativeSpec",
    "Libraries/FBReactNativeSpec/FBReactNativeSpec",
    "React/Fabric/RCTThirdPartyFabricComponentsProvider.h",
    "React/Fabric/RCTThirdPartyFabricComponentsProvider.mm",
];

/// Whether a line of a package's `.gitignore` is the folder's name.
fn is_ignored(root: &Path, folder: &str) -> bool {
    let ignored = files::read_lossy(&root.join(".gitignore")).unwrap_or_default();
    ignored.lines().any(|line| line.trim().trim_end_matches('*').trim_matches('/') == folder)
}

fn is_another_package(package: &Package, folder: &Path) -> bool {
    let has = |name| folder.join(name).exists();
    package.is_foreign(folder)
        || (has("package.json") && (package.role == Role::App || has("android") || has("ios")))
}

pub fn native_files(package: &Package, recipe: Recipe) -> Result<Vec<NativeFile>> {
    let (root, platform, role) = (&package.root, package.platform, package.role);
    let own_folders: Vec<_> =
        package.source_folders.iter().filter_map(|folder| resolve::real(folder)).collect();
    let counts = |folder: &str, name: &str| !is_left_out(package, folder, name, recipe);
    let enter = |folder: &str, name: &str| {
        counts(folder, name)
            && match (role, Family::of_path(folder)) {
                (_, Some(family)) if !family.has(platform) => false,
                (Role::Core, _) => !LEFT_OUT_OF_CORE.contains(&folder),
                (Role::App, Some(_)) => folder != name || !is_ignored(root, folder),
                (_, Some(_)) => true,
                (_, None) => {
                    let folder = root.join(folder);
                    own_folders.iter().any(|own| own.starts_with(&folder))
                        || !is_another_package(package, &folder)
                }
            }
    };

    let mut names = list_files(root, &enter)?;
    for outside in own_folders.iter().filter(|own| !own.starts_with(root)) {
        let prefix = files::relative(root, outside);
        names.extend(list_files(outside, &counts)?.iter().map(|name| format!("{prefix}/{name}")));
    }
    names.sort_unstable();
    names.dedup();
    let files = names.into_iter().filter_map(|name| {
        let (kind, by_ending) = classify(&name, recipe)?;
        let family = Family::of_path(&name).or(by_ending);
        let counts = match role {
            Role::App => kind != FileKind::BuildScript,
            Role::Core => !LEFT_OUT_OF_CORE.contains(&name.as_str()),
            Role::Library => true,
        };
        let applies = [family, by_ending].iter().flatten().all(|family| family.has(platform));
        let (path, shared) = (root.join(&name), family.is_none());
        (counts && applies).then_some(NativeFile { name, path, kind, shared })
    });
    Ok(files.collect())
}
