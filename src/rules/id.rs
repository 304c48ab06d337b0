//! The name of each rule, in the order of the manual.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum RuleId {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl RuleId {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
            pub const NAMES: &[&str] = &[$($name),*];
        }
    };
}

ids! {
    MissingModule = "missing-module",
    MissingOptionalModule = "missing-optional-module",
    MissingClass = "missing-class",
    MissingMethod = "missing-method",
    MissingProperty = "missing-property",
    MissingEventEmitter = "missing-event-emitter",
    UnimplementedMethod = "unimplemented-method",
    ArgumentCount = "argument-count",
    MovedArgument = "moved-argument",
    ReturnKind = "return-kind",
    TypeMismatch = "type-mismatch",
    MissingValue = "missing-value",
    UnexpectedNull = "unexpected-null",
    UndefinedForNull = "undefined-for-null",
    UnknownValue = "unknown-value",
    ChangedEnumValue = "changed-enum-value",
    LooseType = "loose-type",
    PrecisionLoss = "precision-loss",
    IgnoredValue = "ignored-value",
    IgnoredAddition = "ignored-addition",
    MissingComponent = "missing-component",
    MissingProp = "missing-prop",
    DefaultChanged = "default-changed",
    MissingEvent = "missing-event",
    UnhandledEvent = "unhandled-event",
    MissingCommand = "missing-command",
    ExtraCommandArgument = "extra-command-argument",
    UnknownType = "unknown-type",
    UnrecordedType = "unrecorded-type",
    UnreadSpec = "unread-spec",
    UnreadMember = "unread-member",
    MissingPackage = "missing-package",
    PackageNotRecorded = "package-not-recorded",
    DuplicatePackage = "duplicate-package",
    NativeCodeChanged = "native-code-changed",
    UnverifiedNativeCode = "unverified-native-code",
    VersionLock = "version-lock",
    ReactNativeVersion = "react-native-version",
    ReactNativePatch = "react-native-patch",
    HermesBytecode = "hermes-bytecode",
    UnknownBytecode = "unknown-bytecode",
    PackageNotInstalled = "package-not-installed",
    StaleInstall = "stale-install",
    ArchitectureChanged = "architecture-changed",
    EngineChanged = "engine-changed",
    MissingConfig = "missing-config",
    ConfigChanged = "config-changed",
    ConfigNotCompared = "config-not-compared",
    ConfigNotRecorded = "config-not-recorded",
    ConfigOutOfReach = "config-out-of-reach",
    ConfigUnreadable = "config-unreadable",
    UnknownNativeName = "unknown-native-name",
    NameNotRecorded = "name-not-recorded",
    UnreadJavascript = "unread-javascript",
    NotReconstructed = "not-reconstructed",
    NotCheckedOut = "not-checked-out",
    ManifestConflict = "manifest-conflict",
    NoNewArchitecture = "no-new-architecture",
    LegacyPackage = "legacy-package",
    InvalidManifest = "invalid-manifest",
}

impl RuleId {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|id| id.as_str() == name)
    }

    pub fn as_str(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn is_of_audit(self) -> bool {
        self.is_only_of_audit()
            || matches!(
                self,
                Self::PackageNotInstalled | Self::StaleInstall | Self::ManifestConflict
            )
    }

    pub fn is_only_of_audit(self) -> bool {
        matches!(self, Self::NoNewArchitecture | Self::LegacyPackage | Self::InvalidManifest)
    }
}

impl fmt::Display for RuleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
