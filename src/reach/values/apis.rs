//! What is known of the language's built-ins, and of a few packages by how they are imported.
//! `docs/reach.md` lists those.

use crate::reach::source::summary::{Request, Summary};
use crate::surface::declared::System;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    ReactNative,
    React,
    Expo,
    Nitro,
    SafeModule,
    Global,
    Process,
    Environment,
    Platform,
    TurboModuleRegistry,
    ComponentRegistry,
    UiManager,
    NitroModules,
    /// `globalThis.expo`.
    ExpoGlobal,
    /// An object that has each module under its name.
    Modules(System),
    /// Gives the module of a name.
    Lookup {
        system: System,
        throws: bool,
    },
    /// Gives the view of a name.
    View(System),
    /// Says whether the binary has the module or view of a name.
    Has,
    ViewConfig,
    Select,
    /// Gives something that does what its first argument does.
    Wrap,
    Lazy,
    Context,
    UseMemo,
    UseCallback,
    UseContext,
    UseRef,
    UseState,
    /// What JSX is compiled to.
    Element,
    Emitter,
    Commands,
    SafeCreate,
    SafeComponent,
    /// Takes a component, and gives a tag for templates that makes one which renders it.
    Styled,
    MobX,
    Promise,
    Resolve,
    Reject,
    All,
    Proxy,
    Array,
    IsArray,
    Json,
    /// Makes a text of any value.
    Stringify,
    Convert(Conversion),
    DeviceInfo,
    /// A package that has the binary's version as constants.
    Application,
    VersionNumber,
    Getter(Field),
    Constant(Field),
    Semver,
    Compare(Comparison),
}

/// `Number`, `parseInt` and `parseFloat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Whole,
    Integer,
    Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Version,
    BuildNumber,
}

/// A function of the packages semver and compare-versions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Gives -1, 0 or 1, or applies the operator that is its third argument.
    Order,
    Operator(&'static str),
    /// Gives its argument, as far as comparisons go.
    Parse,
}

/// Every way to ask for a module or view by name has one of these words in it.
pub const LOOKUP_WORDS: [&str; 13] = [
    "getEnforcing",
    "NativeModules",
    "NativeModulesProxy",
    "TurboModuleRegistry",
    "requireNativeModule",
    "requireOptionalNativeModule",
    "requireNativeComponent",
    "requireNativeView",
    "requireNativeViewManager",
    "codegenNativeComponent",
    "NativeComponentRegistry",
    "NitroModules",
    "getHostComponent",
];

pub fn spells_lookup(summary: &Summary) -> bool {
    let is_deep = |request: &Request| request.specifier.starts_with("react-native/");
    LOOKUP_WORDS.iter().any(|word| summary.name_id(word).is_some())
        || summary.requests.iter().any(is_deep)
}

impl Api {
    pub fn of_import(specifier: &str) -> Option<Self> {
        Some(match specifier {
            "react-native" => Self::ReactNative,
            "react" | "react/jsx-runtime" | "react/jsx-dev-runtime" => Self::React,
            "expo" | "expo-modules-core" => Self::Expo,
            "react-native-nitro-modules" => Self::Nitro,
            "rn-compat-check/safe-module"
            | "react-native-safe-module"
            | "react-native-safe-modules" => Self::SafeModule,
            "styled-components" | "styled-components/native" | "@emotion/native" => Self::Styled,
            "mobx-react" | "mobx-react-lite" => Self::MobX,
            "react-native-device-info" => Self::DeviceInfo,
            "expo-application" => Self::Application,
            "react-native-version-number" => Self::VersionNumber,
            "semver" => Self::Semver,
            "compare-versions" => Self::Compare(Comparison::Order),
            _ if let Some(name) = specifier.strip_prefix("semver/functions/") => {
                return Self::Semver.member(name);
            }
            _ => {
                let file = specifier.strip_prefix("react-native/")?.rsplit('/').next()?;
                return Self::ReactNative.member(file.trim_end_matches(".js"));
            }
        })
    }

    pub fn of_global(name: &str) -> Option<Self> {
        match name {
            "globalThis" | "global" | "window" => Some(Self::Global),
            "process" => Some(Self::Process),
            _ => Self::Global.member(name),
        }
    }

    pub fn member(self, name: &str) -> Option<Self> {
        use System::{Bridge, Codegen, Expo, Nitro};
        Some(match (self, name) {
            (_, "default") | (Self::Styled, "styled") => self,
            (Self::ReactNative, "NativeModules") | (Self::Global, "nativeModuleProxy") => {
                Self::Modules(Bridge)
            }
            (Self::ReactNative, "TurboModuleRegistry") => Self::TurboModuleRegistry,
            (Self::ReactNative, "NativeComponentRegistry") => Self::ComponentRegistry,
            (Self::ReactNative, "UIManager") => Self::UiManager,
            (Self::ReactNative, "NativeEventEmitter") => Self::Emitter,
            (Self::ReactNative, "codegenNativeCommands") => Self::Commands,
            (Self::ReactNative, "requireNativeComponent") => Self::View(Bridge),
            (Self::ReactNative, "codegenNativeComponent") | (Self::ComponentRegistry, "get") => {
                Self::View(Codegen)
            }
            (Self::ReactNative | Self::Expo, "Platform") => Self::Platform,
            (Self::TurboModuleRegistry, "get") | (Self::Global, "__turboModuleProxy") => {
                Self::Lookup { system: Codegen, throws: false }
            }
            (Self::TurboModuleRegistry, "getEnforcing") => {
                Self::Lookup { system: Codegen, throws: true }
            }
            (Self::UiManager, "hasViewManagerConfig") | (Self::NitroModules, "hasHybridObject") => {
                Self::Has
            }
            (Self::UiManager, "getViewManagerConfig") => Self::ViewConfig,
            (Self::Platform, "select") => Self::Select,
            (Self::React, "forwardRef" | "memo") | (Self::MobX, "observer") => Self::Wrap,
            (Self::React, "useCallback") => Self::UseCallback,
            (Self::React, "useContext" | "use") => Self::UseContext,
            (Self::React, "useRef") => Self::UseRef,
            (Self::React, "useState") => Self::UseState,
            (Self::React, "createContext") => Self::Context,
            (Self::React, "lazy") => Self::Lazy,
            (Self::React, "useMemo") => Self::UseMemo,
            (Self::React, "createElement" | "jsx" | "jsxs" | "jsxDEV") => Self::Element,
            (Self::Expo, "requireNativeModule") => Self::Lookup { system: Expo, throws: true },
            (Self::Expo, "requireOptionalNativeModule") => {
                Self::Lookup { system: Expo, throws: false }
            }
            (Self::Expo, "requireNativeView" | "requireNativeViewManager") => Self::View(Expo),
            (Self::Expo, "NativeModulesProxy") | (Self::ExpoGlobal, "modules") => {
                Self::Modules(Expo)
            }
            (Self::Global, "expo") => Self::ExpoGlobal,
            (Self::Nitro, "NitroModules") => Self::NitroModules,
            (Self::Nitro, "getHostComponent") => Self::View(Nitro),
            (Self::NitroModules, "createHybridObject") => {
                Self::Lookup { system: Nitro, throws: true }
            }
            (Self::SafeModule, "create" | "module") => Self::SafeCreate,
            (Self::SafeModule, "component") => Self::SafeComponent,
            (Self::Process, "env") => Self::Environment,
            _ => return self.built_in(name).or_else(|| self.of_versions(name)),
        })
    }

    fn built_in(self, name: &str) -> Option<Self> {
        const NUMBER: Api = Api::Convert(Conversion::Whole);
        Some(match (self, name) {
            (Self::Global, "Promise") => Self::Promise,
            (Self::Promise, "resolve") => Self::Resolve,
            (Self::Promise, "reject") => Self::Reject,
            (Self::Promise, "all") => Self::All,
            (Self::Global, "Proxy") => Self::Proxy,
            (Self::Global, "Array") => Self::Array,
            (Self::Array, "isArray") => Self::IsArray,
            (Self::Global, "JSON") => Self::Json,
            (Self::Global, "String") | (Self::Json, "stringify") => Self::Stringify,
            (Self::Global, "Number") => NUMBER,
            (Self::Global | NUMBER, "parseInt") => Self::Convert(Conversion::Integer),
            (Self::Global | NUMBER, "parseFloat") => Self::Convert(Conversion::Decimal),
            _ => return None,
        })
    }

    /// `Constants.expoConfig.version` is not among these: it comes with the update.
    fn of_versions(self, name: &str) -> Option<Self> {
        const ORDER: Api = Api::Compare(Comparison::Order);
        let operator = |spelling| Self::Compare(Comparison::Operator(spelling));
        Some(match (self, name) {
            (Self::DeviceInfo, "getVersion") => Self::Getter(Field::Version),
            (Self::DeviceInfo, "getBuildNumber") => Self::Getter(Field::BuildNumber),
            (Self::Application, "nativeApplicationVersion")
            | (Self::VersionNumber, "appVersion") => Self::Constant(Field::Version),
            (Self::Application, "nativeBuildVersion") | (Self::VersionNumber, "buildVersion") => {
                Self::Constant(Field::BuildNumber)
            }
            (Self::Semver | ORDER, "compare") | (ORDER, "compareVersions") => ORDER,
            (Self::Semver | ORDER, "satisfies") => operator("satisfies"),
            (Self::Semver, "gt") => operator(">"),
            (Self::Semver, "gte") => operator(">="),
            (Self::Semver, "lt") => operator("<"),
            (Self::Semver, "lte") => operator("<="),
            (Self::Semver, "coerce") => Self::Compare(Comparison::Parse),
            _ => return None,
        })
    }
}
