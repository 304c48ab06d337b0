//! The ways between JavaScript and a package's native code that no spec describes.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::readers::without_comments;
use crate::discover::{Package, Role};
use crate::platform::Platform;
use crate::specs::SpecFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Boundary {
    ExpoModules,
    Nitro,
    Jsi,
    NoSpec,
    BridgeMethods,
    StringEvents,
}

impl Boundary {
    /// Completes "it ...".
    pub fn reason(self) -> &'static str {
        match self {
            Self::ExpoModules => "is an Expo module",
            Self::Nitro => "is a Nitro module",
            Self::Jsi => "has hand-written JSI bindings",
            Self::NoSpec => "has no spec",
            Self::BridgeMethods => "exports methods that are in no spec",
            Self::StringEvents => "sends events named by string",
        }
    }
}

/// What one source file shows.
#[derive(Default)]
pub struct Signs {
    boundaries: Vec<Boundary>,
    /// The methods that it exports through the legacy bridge's macros and annotations.
    exported: Vec<String>,
}

const JSI: [&str; 3] = ["createFromHostFunction", "createFromHostObject", "jsi::HostObject"];
const APPLE_EVENTS: [&str; 5] = [
    "RCTEventEmitter",
    "sendEventWithName",
    "sendDeviceEventWithName",
    "sendAppEventWithName",
    "RCTDeviceEventEmitter",
];
/// Android's `RCTEventEmitter` sends view events, which specs do describe.
const ANDROID_EVENTS: [&str; 3] =
    ["RCTDeviceEventEmitter", "RCTNativeAppEventEmitter", "emitDeviceEvent"];
const WINDOWS_EVENTS: [&str; 3] = ["REACT_EVENT(", "EmitJSEvent", "[ReactEvent"];
const EXPORT_MACROS: [&str; 7] = [
    "RCT_EXPORT_METHOD(",
    "RCT_REMAP_METHOD(",
    "RCT_EXPORT_BLOCKING_SYNCHRONOUS_METHOD(",
    "RCT_REMAP_BLOCKING_SYNCHRONOUS_METHOD(",
    "RCT_EXTERN_METHOD(",
    "RCT_EXTERN_REMAP_METHOD(",
    "RCT_EXTERN__BLOCKING_SYNCHRONOUS_METHOD(",
];

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Signs {
    pub fn in_source(name: &str, text: &str, platform: Platform) -> Self {
        let events: &[&str] = match platform {
            Platform::Ios | Platform::Macos => &APPLE_EVENTS,
            Platform::Android => &ANDROID_EVENTS,
            Platform::Windows => &WINDOWS_EVENTS,
        };
        if !JSI
            .iter()
            .chain(events)
            .chain(&["_METHOD(", "@ReactMethod"])
            .any(|word| text.contains(word))
        {
            return Self::default();
        }
        // This one names the route of view events, which specs describe.
        let code = without_comments(name, text).replace("RCTEventEmitter.receiveEvent", "");
        // An import alone is no use.
        let uses = |words: &[&str]| {
            let mut lines = code
                .lines()
                .map(str::trim_start)
                .filter(|line| !line.starts_with('#') || line.starts_with("#define"));
            lines.any(|line| words.iter().any(|word| line.contains(word)))
        };
        let found = [(Boundary::Jsi, uses(&JSI)), (Boundary::StringEvents, uses(events))];
        let after = |marker: &'static str| code.split(marker).skip(1);
        let by_macro = EXPORT_MACROS
            .into_iter()
            .flat_map(after)
            .filter_map(|rest| rest.trim_start().split(|c| !is_word(c)).next());
        let by_annotation = after("@ReactMethod").filter_map(annotated_method);
        Self {
            boundaries: found
                .into_iter()
                .filter_map(|(boundary, found)| found.then_some(boundary))
                .collect(),
            exported: by_macro.chain(by_annotation).map(str::to_owned).collect(),
        }
    }
}

/// The first name before a parenthesis that is not an annotation's.
fn annotated_method(text: &str) -> Option<&str> {
    text.split('(').take(8).find_map(|before| {
        let before = before.trim_end();
        let start = before.trim_end_matches(is_word);
        (start.len() < before.len() && !start.ends_with('@')).then(|| &before[start.len()..])
    })
}

pub fn of<'s>(
    package: &Package,
    specs: &BTreeMap<String, SpecFile>,
    signs: impl Iterator<Item = &'s Signs>,
) -> BTreeSet<Boundary> {
    if package.role == Role::Core {
        return [Boundary::Jsi, Boundary::StringEvents].into();
    }
    let has = |name| package.root.join(name).exists();
    if has("expo-module.config.json") {
        return [Boundary::ExpoModules].into();
    }
    if has("nitro.json") || has("nitrogen") {
        return [Boundary::Nitro].into();
    }
    let words: BTreeSet<_> =
        specs.values().flat_map(|spec| spec.text.split(|c| !is_word(c))).collect();
    // `NativeEventEmitter` asks for the last two, and they carry nothing of the package's own.
    let is_described = |name: &String| {
        words.contains(name.as_str()) || matches!(name.as_str(), "addListener" | "removeListeners")
    };
    let mut found = BTreeSet::new();
    for signs in signs {
        found.extend(&signs.boundaries);
        if !specs.is_empty() && !signs.exported.iter().all(is_described) {
            found.insert(Boundary::BridgeMethods);
        }
    }
    found.extend(specs.is_empty().then_some(Boundary::NoSpec));
    found
}

#[cfg(test)]
mod tests {
    use super::{Boundary, Platform, Signs};

    #[test]
    fn finds_exported_methods() {
        let java = "@ReactMethod(isBlockingSynchronousMethod = true)\n@Suppress(\"x\") public \
            int a() {}\n\
            @ReactMethod override fun b(c: Int) {}\n// @ReactMethod void gone() {}";
        assert_eq!(Signs::in_source("A.kt", java, Platform::Android).exported, ["a", "b"]);
        let objc = "RCT_EXPORT_METHOD( a : (int)x) {}\nRCT_REMAP_METHOD(b, c:(int)x) {}";
        assert_eq!(Signs::in_source("A.m", objc, Platform::Ios).exported, ["a", "b"]);
    }

    #[test]
    fn only_events_outside_specs_count() {
        let found = |text: &str, platform| Signs::in_source("A.m", text, platform).boundaries;
        assert_eq!(
            found("@interface A : RCTEventEmitter", Platform::Ios),
            [Boundary::StringEvents]
        );
        assert_eq!(found("return @\"RCTEventEmitter.receiveEvent\";", Platform::Ios), []);
        assert_eq!(found("#import <React/RCTEventEmitter.h>", Platform::Ios), []);
        assert_eq!(found("getJSModule(RCTEventEmitter.class)", Platform::Android), []);
        assert_eq!(
            found("context.emitDeviceEvent(\"a\")", Platform::Android),
            [Boundary::StringEvents]
        );
    }
}
