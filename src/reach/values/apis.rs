//! What is known of React Native, React, Expo, Nitro and safe-module, by how they are imported.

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
    /// What JSX is compiled to.
    Element,
    Emitter,
    Commands,
    SafeCreate,
    SafeComponent,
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
            "rn-compat-check/safe-module" => Self::SafeModule,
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
            (_, "default") => self,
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
            (Self::React, "forwardRef" | "memo" | "useCallback") => Self::Wrap,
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
            _ => return None,
        })
    }
}
