//! What in a library's build script can reach the binary.

use super::readers::without_comments;

/// A line with one of these words, in any case, sets the version of a build tool or of the library.
const TOOL_WORDS: &[&str] = &[
    "classpath",
    "kotlinversion",
    "kotlin_version",
    "compilesdk",
    "targetsdk",
    "buildtools",
    "ndkversion",
    "gradleversion",
    "gradleplugin",
    "cmake_minimum_required",
    "swift_version",
    "javaversion",
    "jvmtarget",
    "versioncode",
    "versionname",
    "spotless",
    "ktlint",
];

/// A line with one of these has a version, and names no dependency.
const PLATFORM_WORDS: &[&str] = &[
    "platform",
    "deployment_target",
    ":ios",
    ":tvos",
    ":osx",
    ":visionos",
    ":macos",
    ":watchos",
    "minsdk",
];

/// The platform's own libraries, which know nothing of what a package's JS sends.
const GENERAL_LIBRARIES: &[&str] = &[
    "androidx.",
    "com.android.",
    "com.google.android.material",
    "com.google.guava",
    "org.jetbrains.",
    "com.facebook.react:",
];

const NOT_SHIPPED: &[&str] = &[
    "testimplementation",
    "debugimplementation",
    "compileonly",
    "kapt",
    "ksp",
    "annotationprocessor",
    "test_spec",
];

/// The script without comments, and without the versions of build tools and of the library itself.
/// The version of a dependency stays, even where it is the same number.
pub fn essence(name: &str, text: &str, version: Option<&str>) -> String {
    let mask = |line: &str| {
        let key = line.trim_start().split([' ', '=', '(']).next().unwrap_or_default();
        let is_own = key.rsplit('.').next() == Some("version");
        match version {
            _ if has_any(line, TOOL_WORDS) && !names_dependency(line) => {
                line.replace(|c: char| c.is_ascii_digit() || c == '.', "")
            }
            Some(version) if is_own => line.replace(version, ""),
            _ => line.to_owned(),
        }
    };
    without_comments(name, text).split_inclusive('\n').map(mask).collect()
}

/// The lines of an `essence` that name a pod or a Maven dependency, or hold a version for one.
pub fn dependency_lines(essence: &str) -> impl Iterator<Item = (&str, u32)> {
    let counts = move |line: &str| {
        if names_dependency(line) {
            return !has_any(line, GENERAL_LIBRARIES);
        }
        let users = variable_of(line).into_iter().flat_map(|name| {
            essence.lines().filter(move |other| other.contains(name) && other.trim() != line)
        });
        let users: Vec<_> = users.collect();
        let is_harmless =
            |line: &str| has_any(line, GENERAL_LIBRARIES) || has_any(line, NOT_SHIPPED);
        !is_harmless(line)
            && !has_any(line, PLATFORM_WORDS)
            && (users.is_empty() || !users.into_iter().all(is_harmless))
    };
    let lines = essence.lines().map(str::trim).zip(1..);
    lines.filter(move |(line, _)| has_version(line) && counts(line))
}

/// The name that a line assigns to.
fn variable_of(line: &str) -> Option<&str> {
    line.split_once('=')?.0.split([' ', '.']).rfind(|word| !word.is_empty())
}

fn has_any(line: &str, words: &[&str]) -> bool {
    let line = line.to_ascii_lowercase();
    words.iter().any(|word| line.contains(word))
}

fn names_dependency(line: &str) -> bool {
    let first = line.trim_start().split([' ', '(']).next().unwrap_or_default();
    matches!(
        first.rsplit('.').next(),
        Some("dependency" | "implementation" | "api" | "runtimeOnly")
    )
}

pub fn has_version(line: &str) -> bool {
    let is_dotted = |three: &[u8]| matches!(three, [b'0'..=b'9', b'.', b'0'..=b'9']);
    line.as_bytes().windows(3).any(is_dotted)
}

#[cfg(test)]
mod tests {
    use super::{dependency_lines, essence};

    #[test]
    fn only_the_versions_of_dependencies_are_left() {
        let script = "version = '1.2.0'\nclasspath 'tools:gradle:8.1'\napi 'sdk:core:1.2.0' // \
            2.0\n\
            def media = '1.4.1'\nminSdkVersion 24.0\ntestImplementation 'junit:junit:4.13'\n\
            def camera = '1.5.0'\napi \"androidx.camera:core:$camera\"\n";
        let essence = essence("build.gradle", script, Some("1.2.0"));
        let lines: Vec<_> = dependency_lines(&essence).collect();
        assert_eq!(lines, [("api 'sdk:core:1.2.0'", 3), ("def media = '1.4.1'", 4)]);
    }
}
