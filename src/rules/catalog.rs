//! Every rule, with the text that `explain` and `docs/rules.md` show.

use serde::Serialize;

use super::finding::Level;

#[derive(Serialize)]
pub struct Rule {
    pub id: &'static str,
    pub level: Level,
    /// What happens at run time.
    pub effect: &'static str,
    /// The example's two sides.
    pub native: &'static str,
    pub js: &'static str,
    /// What to change. It is also a finding's `help`, unless `values::help` has one for the direction.
    pub fix: &'static str,
}

macro_rules! rules {
    ($($name:ident $id:literal $level:ident { $($field:ident: $text:literal,)* })*) => {
        $(pub static $name: Rule = Rule { id: $id, level: Level::$level, $($field: $text,)* };)*
        pub static ALL: &[&Rule] = &[$(&$name),*];
    };
}

/// The rules that only `audit` applies, and those that it shares with `check`.
pub static OF_AUDIT: [&Rule; 3] = [&NO_NEW_ARCHITECTURE, &LEGACY_PACKAGE, &INVALID_MANIFEST];
pub static OF_BOTH: [&Rule; 2] = [&PACKAGE_NOT_INSTALLED, &MANIFEST_CONFLICT];

pub fn ids() -> Vec<&'static str> {
    ALL.iter().map(|rule| rule.id).collect()
}

pub fn find(id: &str) -> Option<&'static Rule> {
    ALL.iter().copied().find(|rule| rule.id == id)
}

rules! {
    MISSING_MODULE "missing-module" Error {
        effect: "The binary has no module of this name. `TurboModuleRegistry.getEnforcing` throws \
            as soon as the spec file is imported. A schema does not say whether `get` or \
            `getEnforcing` is used, so with schemas alone every missing module is an error.",
        native: "(no spec)",
        js: "f(): void",
        fix: "Ship a new binary, or guard the module with `create` from rn-compat-check/safe-module and add a waiver.",
    }
    MISSING_OPTIONAL_MODULE "missing-optional-module" Warning {
        effect: "The binary has no module of this name, and `TurboModuleRegistry.get` returns null.",
        native: "(no spec)",
        js: "f(): void [get]",
        fix: "Check that every use handles null, and that the app is of use without the module.",
    }
    MISSING_METHOD "missing-method" Error {
        effect: "The method is undefined on the binary's module, so calling it throws. \
            `getConstants(): {}` generates no method, and counts as none.",
        native: "f(): void",
        js: "f(): void; g(): void",
        fix: "Ship a new binary, or declare the method optional, and check for it or mock it with `create` from rn-compat-check/safe-module.",
    }
    MISSING_EVENT_EMITTER "missing-event-emitter" Error {
        effect: "The emitter is undefined on the binary's module, so subscribing throws.",
        native: "f(): void",
        js: "f(): void; readonly onDone: EventEmitter<string>",
        fix: "Ship a new binary, or declare the emitter optional and check for it before subscribing.",
    }
    UNIMPLEMENTED_METHOD "unimplemented-method" Warning {
        effect: "The binary's spec has the method as optional, so it may have no implementation, \
            although JS always sees a function. On iOS the call then raises an exception. On \
            Android it returns an empty value, or a promise that never settles.",
        native: "f?: () => void",
        js: "f: () => void",
        fix: "Check that the native code in the binary implements the method.",
    }
    ARGUMENT_COUNT "argument-count" Error {
        effect: "A method is called with more or fewer arguments than the binary takes, optional \
            or not. Android throws. iOS throws on an extra argument; with one too few, a promise's \
            callbacks land in the wrong places. A command with too few arguments crashes release \
            builds on iOS.",
        native: "f(a: string): void",
        js: "f(a: string, b?: string): void",
        fix: "Keep the binary's arguments, and put the new signature in a new, optional method.",
    }
    MOVED_ARGUMENT "moved-argument" Warning {
        effect: "Arguments go by position. One has moved to a position of the same type, so its \
            value is taken for another's.",
        native: "f(from: string, to: string): void",
        js: "f(to: string, from: string): void",
        fix: "Put the arguments back in the binary's order.",
    }
    RETURN_KIND "return-kind" Error {
        effect: "Whether a method returns nothing, a value or a promise is compiled into the \
            binary. `.then` throws on what is no promise, and a promise is not the value.",
        native: "f(): void",
        js: "f(): Promise<void>",
        fix: "Keep the binary's return type, and put the new one in a new, optional method.",
    }
    TYPE_MISMATCH "type-mismatch" Error {
        effect: "One side sends a kind of value that the other does not take. A call throws on \
            Android and in C++, and reads garbage or crashes on iOS. A prop crashes Android. Values \
            from native are not checked, so JS goes on with the wrong type.",
        native: "f(a: string): void",
        js: "f(a: number): void",
        fix: "Keep the binary's type and convert in JS, or give the new type a new name.",
    }
    MISSING_VALUE "missing-value" Error {
        effect: "One side requires a value that the other may leave out. An omitted argument \
            throws. An omitted field makes Android's getters and C++ throw, and reads as zero or nil \
            on iOS. From native, JS gets undefined.",
        native: "f(options: {retries: number}): void",
        js: "f(options: {retries?: number}): void",
        fix: "Have JS always send what the binary requires, and treat as optional what the binary may not send.",
    }
    UNEXPECTED_NULL "unexpected-null" Error {
        effect: "One side may send null where the other does not take it. Optional is not \
            nullable: C++ throws on null for an optional argument, and on Android a null field \
            passes a `hasKey` check.",
        native: "f(a: number): void",
        js: "f(a: number | null): void",
        fix: "Keep null out of what JS sends, and handle it in what the binary sends.",
    }
    UNDEFINED_FOR_NULL "undefined-for-null" Warning {
        effect: "One side may leave out a value that the other takes as nullable. A schema does \
            not tell `T | null` from `T | undefined`. JS that tests `=== null` misses it, and so \
            does `isNull` on Android.",
        native: "f(): {a?: string}",
        js: "f(): {a: string | null}",
        fix: "Check that the receiving code treats a missing value like null.",
    }
    UNKNOWN_VALUE "unknown-value" Error {
        effect: "One side may send a value that the other's union or enum does not list. For a \
            prop, the generated code calls `abort()`, in release builds too. For a module, a \
            generated C++ enum throws, and other code gets a case that it was not written for. \
            Enums are compared by value, not by name.",
        native: "f(mode: 'on' | 'off'): void",
        js: "f(mode: 'on' | 'off' | 'auto'): void",
        fix: "Send only values that the binary lists, and keep handling all those that it sends.",
    }
    LOOSE_TYPE "loose-type" Warning {
        effect: "The specs cannot tell. The sender's type is wider than the receiver's, as with \
            `Object`, or the codegen that read one of them did not record its members.",
        native: "f(): Object",
        js: "f(): {id: string}",
        fix: "Check the values that are really sent. If they fit, add a waiver.",
    }
    PRECISION_LOSS "precision-loss" Warning {
        effect: "The receiver's number is narrower. Native code truncates a fraction to an \
            `Int32`, and may round a module's `Float`. From native, a fraction may reach JS that \
            expects an integer.",
        native: "f(a: Int32): void",
        js: "f(a: number): void",
        fix: "Round the value in JS.",
    }
    IGNORED_VALUE "ignored-value" Warning {
        effect: "JS has to send a field or prop that the binary does not know, and it is ignored.",
        native: "f(options: {id: string}): void",
        js: "f(options: {id: string, retries: number}): void",
        fix: "Check that the feature is of use without it, or ship a new binary.",
    }
    IGNORED_ADDITION "ignored-addition" Note {
        effect: "The binary does not have an optional method, emitter, field, prop or event. JS \
            that follows its spec runs without it.",
        native: "f(): void",
        js: "f(): void; g?: () => void",
        fix: "Nothing, unless the feature has to work on this binary.",
    }
    MISSING_COMPONENT "missing-component" Error {
        effect: "The binary has no view of this name. Rendering it crashes Android, and shows a \
            placeholder on iOS. The name is `paperComponentName` where there is one, without a \
            leading `RCT`.",
        native: "view (no spec)",
        js: "view title?: string",
        fix: "Ship a new binary, or guard the view with `component` from rn-compat-check/safe-module and add a waiver.",
    }
    MISSING_PROP "missing-prop" Warning {
        effect: "The binary requires a prop that JS may not set, so the view keeps its native default.",
        native: "view title: string",
        js: "view title?: string",
        fix: "Keep setting the prop, or check that the view works without it.",
    }
    DEFAULT_CHANGED "default-changed" Warning {
        effect: "Defaults are compiled into the binary, so a prop that is not set keeps the binary's.",
        native: "view size?: WithDefault<Int32, 1>",
        js: "view size?: WithDefault<Int32, 2>",
        fix: "Set the prop in JS instead of relying on its default.",
    }
    MISSING_EVENT "missing-event" Warning {
        effect: "JS requires a handler for an event that the binary never emits.",
        native: "view title?: string",
        js: "view onLoad: DirectEventHandler<null>",
        fix: "Check that nothing waits for the event, or ship a new binary.",
    }
    UNHANDLED_EVENT "unhandled-event" Warning {
        effect: "The binary may emit an event that JS no longer declares. React Native 0.89 drops \
            it. React Native 0.76 throws \"Unsupported top level event type\", unless another \
            component declares an event of that name.",
        native: "view onLoad?: DirectEventHandler<null>",
        js: "view title?: string",
        fix: "Keep the event in the spec for as long as a binary in use emits it.",
    }
    MISSING_COMMAND "missing-command" Warning {
        effect: "The binary's view ignores a command that it does not know.",
        native: "view commands focus()",
        js: "view commands focus(); blur()",
        fix: "Check that the feature is of use without the command, or ship a new binary.",
    }
    EXTRA_COMMAND_ARGUMENT "extra-command-argument" Warning {
        effect: "The binary runs the command without the extra argument. Debug builds on iOS log \
            an error and drop the command.",
        native: "view commands scrollTo(x: Int32)",
        js: "view commands scrollTo(x: Int32, animated: boolean)",
        fix: "Keep the binary's arguments, and put the new signature in a new command.",
    }
    UNKNOWN_TYPE "unknown-type" Unverified {
        effect: "A type of a kind that this version does not know has changed, so nothing can be \
            said about its values.",
        native: "a type from a newer codegen",
        js: "any other type",
        fix: "Upgrade rn-compat-check, or compare the two types yourself and add a waiver.",
    }
    MISSING_PACKAGE "missing-package" Error {
        effect: "The app links a native package that the binary was built without. Its modules and \
            views do not exist there.",
        native: "expo-camera is not installed",
        js: "expo-camera is installed",
        fix: "Ship a new binary. If JS checks for the package before it imports it, add a waiver.",
    }
    NATIVE_CODE_CHANGED "native-code-changed" Warning {
        effect: "A package's native sources changed, and the binary runs the old ones. Specs \
            describe all of its boundary, so the other rules have checked what JS can send and receive.",
        native: "react-native-svg, as published",
        js: "react-native-svg, with a fix in a Java file",
        fix: "Check that this JS does not count on the native changes.",
    }
    UNVERIFIED_NATIVE_CODE "unverified-native-code" Unverified {
        effect: "A package's native sources changed, and JS reaches them in a way that no spec \
            describes: there is no spec at all, or there are methods outside the specs, events named \
            by string, Expo Modules, Nitro or hand-written JSI. The app's own native code counts as \
            a package.",
        native: "expo-haptics, as published",
        js: "expo-haptics, with a change in a Swift file",
        fix: "Ship a new binary, or review the native changes and add the waiver to `ignore` in rn-compat-check.config.json.",
    }
    VERSION_LOCK "version-lock" Error {
        effect: "Reanimated and Worklets compare their JS and native versions at start-up. They \
            throw unless the major and minor versions are equal, or for a prerelease the whole \
            version. Release builds skip the check, and run halves that were not made for each other.",
        native: "react-native-reanimated 4.1.0",
        js: "react-native-reanimated 4.2.0",
        fix: "Ship a new binary, or keep the library at the binary's minor version.",
    }
    REACT_NATIVE_VERSION "react-native-version" Error {
        effect: "React Native's JS and native halves share far more than specs describe, and only \
            work within one minor version. Release builds have no guard against a mismatch.",
        native: "react-native 0.85.3",
        js: "react-native 0.86.0",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    }
    REACT_NATIVE_PATCH "react-native-patch" Warning {
        effect: "The binary has another patch release of React Native. Its specs are checked by \
            the other rules.",
        native: "react-native 0.86.2",
        js: "react-native 0.86.3",
        fix: "Check the release notes for JS changes that count on native ones.",
    }
    HERMES_BYTECODE "hermes-bytecode" Error {
        effect: "Hermes refuses bytecode of another version, so the app does not start. Both the \
            project's compiler and the file given with `--bundle` are compared with the binary.",
        native: "bytecode version 96",
        js: "bytecode version 98",
        fix: "Compile the bundle with the Hermes of the binary's React Native, or ship a new binary.",
    }
    UNKNOWN_BYTECODE "unknown-bytecode" Unverified {
        effect: "The two sides have different releases of Hermes, or a bundle was given, and a \
            bytecode version is not known. `hermesc` is missing, or did not run on the machine: \
            React Native ships none for Linux on arm64.",
        native: "hermes-compiler 0.14.0, bytecode version unknown",
        js: "hermes-compiler 0.15.0",
        fix: "Take the snapshot and run the check where hermesc runs, or compare the versions yourself and add the waiver.",
    }
    PACKAGE_NOT_INSTALLED "package-not-installed" Warning {
        effect: "A dependency in package.json is not installed, so nothing is known about its \
            native code. No bundle made from this folder can contain it.",
        native: "any build",
        js: "a dependency was added, and the install was not run",
        fix: "Install the app's dependencies, and check again.",
    }
    ARCHITECTURE_CHANGED "architecture-changed" Error {
        effect: "The app has moved between the legacy and the New Architecture since the binary \
            was built. Modules and views are reached in different ways on the two, and this JS was \
            tested on the other one.",
        native: "newArchEnabled=false",
        js: "newArchEnabled=true",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    }
    ENGINE_CHANGED "engine-changed" Error {
        effect: "The app has moved between Hermes and JavaScriptCore since the binary was built. \
            JavaScriptCore cannot run Hermes bytecode, and the two have different built-ins.",
        native: "hermesEnabled=false",
        js: "hermesEnabled=true",
        fix: "Ship a new binary, and keep this JS away from the old one.",
    }
    MANIFEST_CONFLICT "manifest-conflict" Warning {
        effect: "The app's `reactNativeManifest` and a build file disagree on the architecture or \
            the engine. The manifest prevails here, but a build that does not read it follows the file.",
        native: "gradle.properties has newArchEnabled=false",
        js: "reactNativeManifest has newArchitecture.enabled true",
        fix: "Make the two agree.",
    }
    NO_NEW_ARCHITECTURE "no-new-architecture" Error {
        effect: "From `audit`. The app is on the New Architecture, and a library's \
            `reactNativeManifest` does not declare support for it.",
        native: "an app on React Native 0.82",
        js: "a library with newArchitecture.enabled false",
        fix: "Upgrade or replace the library.",
    }
    LEGACY_PACKAGE "legacy-package" Warning {
        effect: "From `audit`. Nothing in a library is written for the New Architecture, so there \
            it runs through the interop layer, which does not cover everything. Or it declares no \
            support, and the app has not moved yet.",
        native: "any app",
        js: "a library with native code and no codegen specs",
        fix: "Test the library on the New Architecture, and look for a release that supports it.",
    }
    INVALID_MANIFEST "invalid-manifest" Warning {
        effect: "From `audit`. A library's `reactNativeManifest` is malformed, so its support is \
            inferred as if it had none.",
        native: "any app",
        js: "a library whose reactNativeManifest has no type",
        fix: "Tell the library's authors.",
    }
}
