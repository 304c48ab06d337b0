//! Which files are a package's native sources on a platform.
//!
//! Snapshots hold hashes of these files, so a change here makes every stored hash look changed.

use std::path::{Path, PathBuf};

use crate::discover::{Package, Role, resolve};
use crate::error::Result;
use crate::files::{self, list_files};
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

fn classify(path: &str) -> Option<(FileKind, Option<Family>)> {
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
            if matches!(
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
fn is_left_out(folder: &str, name: &str) -> bool {
    const ANYWHERE: &str =
        "Pods Derived DerivedData Tuist Carthage xcuserdata __tests__ __mocks__ __fixtures__";
    // These are also fine names for a Java package.
    const OUTSIDE_SOURCE_SETS: &str = "build tests Tests";
    // And these for an Xcode target.
    const OUTSIDE_PLATFORMS: &str = "docs example Example examples Examples";
    let among = |names: &str| names.split(' ').any(|known| known == name);
    among(ANYWHERE)
        || (among(OUTSIDE_SOURCE_SETS) && !folder.contains("/src/"))
        || (among(OUTSIDE_PLATFORMS)
            && !folder.contains("src/")
            && Family::of_path(folder).is_none())
        || ["src/test", "src/androidTest", "vendor/bundle"].iter().any(|end| folder.ends_with(end))
        || [".xcodeproj", ".xcworkspace", ".xcassets"].iter().any(|end| name.ends_with(end))
}

/// `pod install` and Gradle write into React Native's own folder.
fn is_left_out_of_core(path: &str) -> bool {
    const PATHS: &str = "sdks scripts src flow types types_generated template React/FBReactNativeSpec \
        ReactCommon/react/renderer/components/rncore ReactCommon/react/renderer/components/FBReactNativeSpec \
        Libraries/FBReactNativeSpec/FBReactNativeSpec React/Fabric/RCTThirdPartyFabricComponentsProvider.h \
        React/Fabric/RCTThirdPartyFabricComponentsProvider.mm";
    PATHS.split(' ').any(|known| known == path)
}

/// Visual Studio builds beside the sources.
fn is_windows_output(name: &str) -> bool {
    matches!(
        name,
        "x64"
            | "x86"
            | "Win32"
            | "ARM64"
            | "Debug"
            | "Release"
            | "Generated Files"
            | "bin"
            | "obj"
            | "packages"
    )
}

/// Whether a package's `.gitignore` lists a folder. Expo's prebuild makes such folders in an app,
/// and `includesGeneratedCode` in a library that is being developed.
pub fn is_generated(root: &Path, folder: &str) -> bool {
    let ignored = files::read_lossy(&root.join(".gitignore")).unwrap_or_default();
    ignored.lines().any(|line| line.trim().trim_end_matches('*').trim_matches('/') == folder)
}

pub fn native_files(package: &Package) -> Result<Vec<NativeFile>> {
    let (root, platform, role) = (&package.root, package.platform, package.role);
    let is_another_package = |folder: &str| {
        let folder = root.join(folder);
        let has = |name| folder.join(name).exists();
        package.is_foreign(&folder)
            || (role != Role::Core
                && has("package.json")
                && (role == Role::App || has("android") || has("ios")))
    };
    let own_folders: Vec<_> =
        package.source_folders.iter().filter_map(|folder| resolve::real(folder)).collect();
    let is_output = |folder: &str, name: &str| {
        is_left_out(folder, name)
            || (platform == Platform::Windows && is_windows_output(name))
            // Expo's prebuilt copies of the sources beside them have its version in their names.
|| (matches!(folder, "local-maven-repo" | "prebuilds") && root.join("expo-module.config.json").exists())
|| (name == "generated" && is_generated(root, folder))
    };
    let enter = |folder: &str, name: &str| {
        let family = Family::of_path(folder);
        !is_output(folder, name)
            && match (role, family) {
                (_, Some(family)) if !family.has(platform) => false,
                (Role::Core, _) => !is_left_out_of_core(folder),
                (Role::App, Some(_)) => folder != name || !is_generated(root, folder),
                (_, Some(_)) => true,
                (_, None) => {
                    own_folders.iter().any(|own| own.starts_with(root.join(folder)))
                        || !is_another_package(folder)
                }
            }
    };

    let mut names = list_files(root, &enter)?;
    for outside in own_folders.iter().filter(|own| !own.starts_with(root)) {
        let prefix = files::relative(root, outside);
        names.extend(
            list_files(outside, &|folder, name| !is_output(folder, name))?
                .iter()
                .map(|name| format!("{prefix}/{name}")),
        );
    }
    names.sort_unstable();
    names.dedup();
    let files = names.into_iter().filter_map(|name| {
        let (kind, by_ending) = classify(&name)?;
        let family = Family::of_path(&name).or(by_ending);
        let counts = match role {
            // An app's build files change with every release, for its version number.
            Role::App => kind != FileKind::BuildScript,
            Role::Core => !is_left_out_of_core(&name),
            Role::Library => true,
        };
        let applies = [family, by_ending].iter().flatten().all(|family| family.has(platform));
        (counts && applies).then(|| NativeFile {
            path: root.join(&name),
            name,
            kind,
            shared: family.is_none(),
        })
    });
    Ok(files.collect())
}
