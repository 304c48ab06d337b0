//! What particular packages' builds write into their own folders, where no general rule finds it.
//!
//! `docs/linking.md` repeats this table.

pub struct Fact {
    pub package: &'static str,
    /// Files and folders, from the package's root.
    pub writes: &'static [&'static str],
    pub source: Source,
}

/// Where the output comes from. A change of that must still be seen.
pub enum Source {
    /// The package's other native files, or the app's configuration.
    Counted,
    /// A script of the package's names what it downloads.
    Script(&'static str),
    /// The dependencies whose names start so. A release that has none publishes the files itself.
    Dependencies(&'static str),
}

pub const FACTS: &[Fact] = &[
    // The podspec copies the prebuilt libraries, and before that a postinstall script did.
    Fact {
        package: "@shopify/react-native-skia",
        writes: &["libs"],
        source: Source::Dependencies("react-native-skia-"),
    },
    // The podspec and Gradle copy the app's own `c_sources`.
    Fact {
        package: "@op-engineering/op-sqlite",
        writes: &["c_sources", "android/c_sources"],
        source: Source::Counted,
    },
    // `pod install` makes a stub of the framework, and Xcode builds it.
    Fact { package: "expo-modules-jsi", writes: &["apple/Products"], source: Source::Counted },
    // These two podspecs copy from `vendor`.
    Fact {
        package: "expo-sqlite",
        writes: &["ios/sqlite3.c", "ios/sqlite3.h"],
        source: Source::Counted,
    },
    Fact { package: "expo-updates", writes: &["ios/EXUpdates/BSPatch"], source: Source::Counted },
    // Codegen runs for React Native's own specs too.
    Fact {
        package: "react-native",
        writes: &[
            "Libraries/FBReactNativeSpec/FBReactNativeSpec",
            "React/FBReactNativeSpec",
            "React/Fabric/RCTThirdPartyFabricComponentsProvider.h",
            "React/Fabric/RCTThirdPartyFabricComponentsProvider.mm",
            "ReactCommon/react/renderer/components/FBReactNativeSpec",
            "ReactCommon/react/renderer/components/rncore",
        ],
        source: Source::Counted,
    },
    Fact {
        package: "react-native-audio-api",
        writes: &[
            "android/src/main/jniLibs",
            "common/cpp/audioapi/external/android",
            "common/cpp/audioapi/external/arm64-v8a",
            "common/cpp/audioapi/external/armeabi-v7a",
            "common/cpp/audioapi/external/ffmpeg_ios",
            "common/cpp/audioapi/external/iphoneos",
            "common/cpp/audioapi/external/iphonesimulator",
            "common/cpp/audioapi/external/macosx",
            "common/cpp/audioapi/external/x86",
            "common/cpp/audioapi/external/x86_64",
        ],
        source: Source::Script("scripts/download-prebuilt-binaries.sh"),
    },
    // A build phase writes it from `.env`. Older podspecs do not declare that.
    Fact {
        package: "react-native-config",
        writes: &["ios/ReactNativeConfig/GeneratedDotEnv.m"],
        source: Source::Counted,
    },
    // A build phase writes whether the Podfile has Google Maps.
    Fact {
        package: "react-native-maps",
        writes: &["ios/AirMaps/RNMapsDefines.h"],
        source: Source::Counted,
    },
];

/// A file of which a build rewrites some lines.
pub struct Rewrite {
    pub package: &'static str,
    pub file: &'static str,
    /// As they are published. Each is known by what it sets.
    pub lines: &'static [&'static str],
}

pub const REWRITES: &[Rewrite] = &[
    // `setup_permissions` writes in the handlers that the Podfile lists.
    Rewrite {
        package: "react-native-permissions",
        file: "RNPermissions.podspec",
        lines: &["s.source_files = \"ios/*.{h,mm}\"", "# s.frameworks = <frameworks>"],
    },
];

impl Rewrite {
    pub fn undo(&self, bytes: &[u8]) -> Vec<u8> {
        fn key(line: &str) -> Option<&str> {
            Some(line.split_once('=')?.0.trim_matches([' ', '\t', '#']))
        }
        let restore = |line: &str| {
            let published = self.lines.iter().find(|published| key(published) == key(line));
            published.map_or_else(|| line.to_owned(), |it| line.replacen(line.trim(), it, 1))
        };
        String::from_utf8_lossy(bytes).split_inclusive('\n').map(restore).collect::<String>().into()
    }
}
