//! What a file's name and folders say about it.

use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Code,
    /// Says how to build, and with which native dependencies.
    BuildScript,
    Binary,
}

impl FileKind {
    /// `None` for a file that is no native source on any platform.
    pub fn of(path: &str) -> Option<Self> {
        classify(path).map(|(kind, _)| kind)
    }
}

/// A set of platforms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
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
    pub fn of_path(path: &str) -> Option<Self> {
        path.split('/').find_map(Self::of_folder)
    }

    pub fn has(self, platform: Platform) -> bool {
        match self {
            Self::Android => platform == Platform::Android,
            Self::Apple => platform.is_apple(),
            Self::Macos => platform == Platform::Macos,
            Self::Windows => platform == Platform::Windows,
            Self::Other => false,
        }
    }
}

/// A file's kind, and the platforms that its ending ties it to.
pub fn classify(path: &str) -> Option<(FileKind, Option<Family>)> {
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
