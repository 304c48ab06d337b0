//! The rules for native code that has changed in ways that no declaration shows.

use std::collections::BTreeSet;

use super::packages::about_use;
use super::{Finding, Hashes, Level, Rule, RuleId, Violation};
use crate::discover::Package;
use crate::native::Boundary;
use crate::snapshot::PackageRecord;

pub const RULES: &[Rule] = &[NativeCodeChanged::RULE, UnverifiedNativeCode::RULE];

struct NativeCodeChanged;

impl Violation for NativeCodeChanged {
    const RULE: Rule = Rule {
        id: RuleId::NativeCodeChanged,
        level: Level::Warning,
        effect: "A package's native sources changed, and the binary runs the old ones. Specs \
            describe all of its boundary, so the other rules have checked what JS can send and \
            receive.",
        native: "react-native-svg, as published",
        js: "react-native-svg, with a fix in a Java file",
        fix: "Check that this JS does not count on the native changes.",
    };

    fn message(&self) -> String {
        "Its native sources changed, and those changes are not in the binary.".to_owned()
    }
}

struct UnverifiedNativeCode(Vec<&'static str>);

impl Violation for UnverifiedNativeCode {
    const RULE: Rule = Rule {
        id: RuleId::UnverifiedNativeCode,
        level: Level::Unverified,
        effect: "A package's native sources changed, and JS reaches them in a way that no spec \
            describes: there is no spec at all, or there are methods outside the specs, events \
            named by string, Expo Modules, Nitro or hand-written JSI. The app's own native code \
            counts as a package.",
        native: "expo-haptics, as published",
        js: "expo-haptics, with a change in a Swift file",
        fix: "Ship a new binary, or review the native changes and add the waiver to `ignore` in \
            rn-compat-check.config.json.",
    };

    fn message(&self) -> String {
        format!(
            "Its native sources changed, and specs cannot show what that means for JS: it {}.",
            self.0.join(", and ")
        )
    }
}

/// For a snapshot that has one hash for the whole package. `hash` is the js side's.
pub fn by_hash(
    js: &Package,
    hash: &str,
    boundaries: &BTreeSet<Boundary>,
    native: &PackageRecord,
) -> Finding {
    let reasons: Vec<_> = boundaries.union(&native.boundaries).map(|kind| kind.reason()).collect();
    let finding = if reasons.is_empty() {
        about_use(&NativeCodeChanged, js, Some(native))
    } else {
        about_use(&UnverifiedNativeCode(reasons), js, Some(native))
    };
    let native = native.native_hash.clone().unwrap_or_else(|| "none".to_owned());
    Finding { hashes: Some(Hashes { js: hash.to_owned(), native }), ..finding }
}
