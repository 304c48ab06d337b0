//! What a build reads and JS cannot depend on. `docs/configuration.md` lists the same.

use super::formats::{ending, file_name};

/// A name in lower case, without its separators.
fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// Whether a name fits one of the patterns. Each may start or end with `*`.
fn among(name: &str, patterns: &[&str]) -> bool {
    patterns.iter().any(|pattern| match (pattern.strip_prefix('*'), pattern.strip_suffix('*')) {
        (Some(_), Some(_)) => name.contains(pattern.trim_matches('*')),
        (Some(end), None) => name.ends_with(end),
        (None, Some(start)) => name.starts_with(start),
        (None, None) => name == *pattern,
    })
}

/// What tells one binary from another, and so which updates it asks for. As `plain` spells it.
#[rustfmt::skip]
const IDENTITY: &[&str] = &[
    "*versioncode", "*versionname", "versionnamesuffix", "*buildnumber", "*appversion",
    "*appversionnumber", "marketingversion", "currentprojectversion", "versionmajor",
    "versionminor", "versionpatch", "versionbuild", "majorversion", "minorversion", "patchversion",
    "*bundleidentifier", "*bundledisplayname", "appname", "*runtimeversion",
    "*updatesrequestheaders", "*updatesconfigurationrequestheaderskey", "*codepushdeploymentkey",
    "*hotupdaterchannel", "*hotupdaterfingerprinthash",
];

/// Whether a key of any kind holds a version, an app id, a display name or an update channel.
pub fn is_identity(name: &str) -> bool {
    among(&plain(name), IDENTITY)
}

/// Whether a resource belongs to the app's icon or splash screen.
pub fn is_artwork(name: &str) -> bool {
    #[rustfmt::skip]
    const ARTWORK: &[&str] = &[
        "iclauncher*", "iconbackground", "*splashscreen*", "*bootsplash*", "launchscreen*",
        "launchimage*", "appicon", "itunesartwork*",
    ];
    let has_word = name.contains("Splash") || name.split(['_', '-', '.']).any(|it| it == "splash");
    has_word || among(&plain(name), ARTWORK)
}

/// The same for a picture or a layout, by its name or that of the set that it is in.
pub fn is_artwork_file(path: &str) -> bool {
    #[rustfmt::skip]
    const ENDINGS: &[&str] = &[
        "png", "jpg", "jpeg", "webp", "svg", "pdf", "storyboard", "xib", "icon", "launchimage",
        "*set",
    ];
    let stem = |step: &str| step.split(['.', '@']).next().unwrap_or_default().to_owned();
    path.split('/').any(|step| among(&ending(step), ENDINGS) && is_artwork(&stem(step)))
}

/// Whether a build type, source set or Xcode configuration is for debugging or tests.
pub fn is_debug_only(name: &str) -> bool {
    among(name, &["debug*", "*Debug*", "*-debug", "*.debug", "*_debug", "DEBUG*"])
        || ["test", "androidTest", "screenshotTest"].iter().any(|start| {
            name.strip_prefix(start).is_some_and(|rest| !rest.starts_with(char::is_lowercase))
        })
}

pub fn is_plist_key(key: &str) -> bool {
    #[rustfmt::skip]
    const KEYS: &[&str] = &[
        // Names, versions and the store's questions.
        "CFBundleName", "CFBundleVersion", "CFBundleShortVersionString", "CFBundleExecutable",
        "CFBundlePackageType", "CFBundleSignature", "CFBundleInfoDictionaryVersion",
        "NSHumanReadableCopyright", "LSApplicationCategoryType", "ITS*",
        // The icon and the splash screen.
        "CFBundleIconName", "CFBundleIconFile*", "UILaunchStoryboardName", "UILaunchScreen",
        // Written by `pod install`, or for the dev server.
        "RCTNewArchEnabled", "RCTMetroPort",
    ];
    is_identity(key) || among(key, KEYS)
}

pub fn is_xcode_setting(name: &str) -> bool {
    #[rustfmt::skip]
    const SETTINGS: &[&str] = &[
        // Names, signing and artwork.
        "PRODUCT_NAME", "VERSIONING_SYSTEM", "CODE_SIGN*", "DEVELOPMENT_TEAM", "PROVISIONING_*",
        "OTHER_CODE_SIGN_FLAGS", "ASSETCATALOG_COMPILER_APPICON_NAME",
        "ASSETCATALOG_COMPILER_LAUNCHIMAGE_NAME",
        // The compiler's warnings, optimisation and symbols.
        "CLANG_WARN*", "GCC_WARN*", "CLANG_ANALYZER*", "*_WARNINGS_AS_ERRORS",
        "*_OPTIMIZATION_LEVEL", "SWIFT_COMPILATION_MODE", "DEBUG_INFORMATION_FORMAT",
        "COPY_PHASE_STRIP", "STRIP_*", "DEAD_CODE_STRIPPING", "ENABLE_BITCODE",
        "ENABLE_TESTABILITY", "ONLY_ACTIVE_ARCH", "ENABLE_USER_SCRIPT_SANDBOXING",
        "VALIDATE_PRODUCT", "COMPILER_INDEX_STORE_ENABLE",
        // Written by `pod install`.
        "REACT_NATIVE_PATH", "PODFILE_DIR", "USE_HERMES", "CLANG_CXX_LANGUAGE_STANDARD", "CC",
        "CXX", "LD", "LDPLUSPLUS", "CCACHE_BINARY", "SWIFT_ENABLE_EXPLICIT_MODULES",
        "*_SEARCH_PATHS",
    ];
    is_identity(name) || among(name, SETTINGS)
}

/// Whether `pod install` adds this word to a list of flags.
pub fn is_xcode_flag(word: &str) -> bool {
    #[rustfmt::skip]
    const FLAGS: &[&str] = &[
        "$(inherited)", "$(OTHER_CFLAGS)", "-D", "-DNDEBUG", "-DFOLLY_*", "-DRCT_NEW_ARCH_ENABLED*",
        "-DRCT_REMOVE_LEGACY_ARCH*", "-DRN_FABRIC_ENABLED", "EXPO_CONFIGURATION_*", "-Wl",
        "-ld_classic", "-DRCT_DYNAMIC_FRAMEWORKS*", "_LIBCPP_ENABLE_*",
    ];
    among(word, FLAGS)
}

/// Whether a script phase is written by `pod install`, or only lints or uploads symbols.
pub fn is_xcode_script(name: &str) -> bool {
    among(name, &["[CP]*", "[CP-User]*", "[Expo]*"])
        || among(&plain(name), &["*lint*", "*swiftformat*", "*upload*", "startpackager"])
}

/// Whether a script that is named like those edits files all the same.
pub fn edits_files(script: &str) -> bool {
    let mut words = script.split(|c: char| c.is_whitespace() || "/;&|(\"'".contains(c));
    words.any(|word| among(word, &["cp", "mv", "ditto", "rsync", "PlistBuddy", "plutil", "-i"]))
}

/// Whether a name in a Gradle script, a version catalog or `gradle.properties` is harmless.
pub fn is_gradle_name(name: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        // The app's id, signing and shrinking.
        "applicationid", "applicationidsuffix", "*signingconfig*", "*keystore*", "*storefile",
        "*storepassword", "*keyalias", "*keypassword", "*proguard*", "*minify*",
        "*shrinkresources*", "*pngcrunch*", "*crunchpngs", "androidenabler8*",
        // Build tools, and where they download from.
        "orggradle*", "systemprop*", "*buildtoolsversion", "*ndkversion", "*kotlinversion", "agp",
        "agpversion", "kotlin", "kotlincodestyle", "kotlindaemon*", "kotlinincremental*",
        "repositories", "androidextramavenrepos", "*ccacheenabled", "println",
        // Tests and debugging.
        "lint", "lintoptions", "testoptions", "testbuildtype", "testinstrumentationrunner*",
        "junit*", "flipperversion", "exdevclientnetworkinspector", "reactnativedevserver*",
    ];
    is_identity(name) || among(&plain(name), NAMES)
}

/// Whether a Gradle plugin only compiles.
pub fn is_build_tool(coordinates: &str) -> bool {
    among(coordinates, &["com.android.tools.build:*", "org.jetbrains.kotlin:kotlin-gradle-plugin"])
}

/// Whether a folder of a native project holds build output, tools or tests.
pub fn is_folder(name: &str) -> bool {
    #[rustfmt::skip]
    const FOLDERS: &[&str] = &[
        "build", "Pods", "DerivedData", "Derived", "Tuist", "Carthage", "xcuserdata", "captures",
        "fastlane", "ci_scripts", "*Tests", "*.xcarchive", "*.dSYM", "*.app",
    ];
    among(name, FOLDERS)
}

/// Whether a file of a native project is documentation, tooling, signing or build output.
pub fn is_file(path: &str) -> bool {
    #[rustfmt::skip]
    const ENDINGS: &[&str] = &[
        "md", "pro", "keystore", "jks", "p12", "mobileprovision", "xctestplan",
    ];
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        "README*", "LICENSE*", "gradlew*", "gradle-wrapper.*", "gradle-daemon-jvm.*", "Gemfile*",
        "key.properties", "*keystore.properties", "signing.properties", "sentry.properties",
        "lint*.xml", "ExportOptions*", "exportOptions*", "InfoPlist.strings", "InfoPlist.xcstrings",
        "version.properties",
    ];
    ENDINGS.contains(&ending(path).as_str()) || among(file_name(path), NAMES) || is_output(path)
}

/// Whether a build, an editor or `pod install` writes such a file into a native project.
pub fn is_output(path: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        "local.properties", "link-assets-manifest.json", "ExpoModulesProvider.swift",
        "tmp.xcconfig", "Thumbs.db", "output-metadata.json",
    ];
    among(&ending(path), &["log", "iml", "hprof", "orig", "apk", "aab", "ipa"])
        || among(file_name(path), NAMES)
        || is_never_looked_up(path)
}

/// Whether a file is harmless even where a build is told to bundle it.
pub fn is_never_looked_up(path: &str) -> bool {
    ending(path) == "xcprivacy" || is_js_bundle(path)
}

/// Whether a file is what the JS bundler, or Sentry's step after it, wrote into a native project.
pub fn is_js_bundle(path: &str) -> bool {
    among(file_name(path), &["index.android.bundle*", "*.jsbundle*"])
        || path.ends_with("/assets/modules.json")
}

/// Whether a key of Expo's config, such as `ios.buildNumber`, is harmless.
pub fn is_expo_key(key: &str) -> bool {
    #[rustfmt::skip]
    const KEYS: &[&str] = &[
        "name", "slug", "owner", "description", "version", "sdkVersion", "platforms", "githubUrl",
        "privacy", "currentFullName", "originalFullName", "$schema", "extra", "web", "hooks",
        "assetBundlePatterns", "buildCacheProvider", "experiments.buildCacheProvider",
        "experiments.typedRoutes", "experiments.tsconfigPaths", "experiments.reactCompiler",
        "experiments.baseUrl", "experiments.autolinkingModuleResolution", "icon", "splash",
        "adaptiveIcon", "package", "appleTeamId", "appStoreUrl", "playStoreUrl", "privacyManifests",
    ];
    is_identity(key) || among(key, KEYS)
}

/// Whether a plugin only draws the splash screen, or only serves development builds.
pub fn is_plugin(package: &str) -> bool {
    among(package, &["expo-splash-screen", "react-native-bootsplash", "expo-dev-*"])
}

/// Whether a program's work shows in the installed packages, or not in the build at all, as long as
/// its output goes nowhere.
pub fn is_install_tool(program: &str) -> bool {
    #[rustfmt::skip]
    const TOOLS: &[&str] = &[
        "*patch-package", "husky*", "lefthook", "simple-git-hooks", "jetify", "pod", "pod-install",
        "bundle", "cd", "echo", "tsc", "only-allow", "true", "exit",
    ];
    among(program, TOOLS)
}

/// Whether a command only lints, formats, checks types or runs tests. It can stop a build, and
/// cannot change one.
pub fn is_checker(program: &str, argument: &str) -> bool {
    #[rustfmt::skip]
    const CHECKERS: &[&str] = &[
        "eslint", "oxlint", "biome", "stylelint", "prettier", "oxfmt", "lint-staged", "commitlint",
        "markdownlint*", "cspell", "knip", "depcheck", "madge", "expo-doctor", "swiftlint",
        "ktlint", "tsc", "tsgo", "flow", "jest", "vitest", "mocha", "test", "[", "[[", ":",
        "printf",
    ];
    among(program, CHECKERS)
        || matches!((program, argument), ("expo", "lint") | ("node", "--test") | ("npm", "audit"))
}
