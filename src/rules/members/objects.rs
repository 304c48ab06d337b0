//! The rules for a module, view or class that the binary lacks.

use super::checker::{UnreadMember, use_of};
use crate::platform::Platform;
use crate::rules::{Finding, Level, ObjectUse, Rule, RuleId, Subject, Violation};
use crate::schema::Body;
use crate::specs::{Lookup, SpecSource};
use crate::surface::declared::{ObjectKind, System, Unread};
use crate::surface::{Offer, Origin};

pub const RULES: &[Rule] =
    &[MissingModule::RULE, MissingOptionalModule::RULE, MissingClass::RULE, MissingComponent::RULE];

struct MissingModule {
    system: System,
    /// The spec's text was seen, and with it how the module is looked up.
    has_source: bool,
}

impl Violation for MissingModule {
    const RULE: Rule = Rule {
        id: RuleId::MissingModule,
        level: Level::Error,
        effect: "The binary has no module of this name. `TurboModuleRegistry.getEnforcing` throws \
            as soon as the spec file is imported. A schema does not say whether `get` or \
            `getEnforcing` is used, so with schemas alone every missing module is an error. \
            Expo's `requireNativeModule` and Nitro's `createHybridObject` throw too. On the \
            legacy bridge the module is null, and its first use throws.",
        native: "(no spec)",
        js: "f(): void",
        fix: "Ship a new binary, or guard the module with `create` from \
            rn-compat-check/safe-module.",
    };

    fn message(&self) -> String {
        let effect = match self.system {
            System::Codegen if self.has_source => "importing its spec throws",
            System::Codegen => "importing its spec throws if it uses getEnforcing",
            System::Expo => "requireNativeModule throws",
            System::Nitro => "createHybridObject throws",
            System::Bridge | System::Jsi => "it is null in NativeModules, and its first use throws",
        };
        format!("The binary does not have this module, so {effect}.")
    }
}

struct MissingOptionalModule;

impl Violation for MissingOptionalModule {
    const RULE: Rule = Rule {
        id: RuleId::MissingOptionalModule,
        level: Level::Warning,
        effect: "The binary has no module of this name, and `TurboModuleRegistry.get` returns \
            null.",
        native: "(no spec)",
        js: "f(): void [get]",
        fix: "Check that every use handles null, and that the app is of use without the module.",
    };

    fn message(&self) -> String {
        "The binary does not have this module, so TurboModuleRegistry.get returns null.".to_owned()
    }
}

struct MissingClass;

impl Violation for MissingClass {
    const RULE: Rule = Rule {
        id: RuleId::MissingClass,
        level: Level::Error,
        effect: "The class is undefined on the binary's Expo module, so `new` and `extends` \
            throw.",
        native: "(no class)",
        js: "Class(Player.self) { ... }",
        fix: "Ship a new binary, or check for the class before using it.",
    };

    fn message(&self) -> String {
        "The binary does not have this class, so making or extending it throws.".to_owned()
    }
}

struct MissingComponent<'n> {
    name: &'n str,
    system: System,
}

impl Violation for MissingComponent<'_> {
    const RULE: Rule = Rule {
        id: RuleId::MissingComponent,
        level: Level::Error,
        effect: "The binary has no view of this name. Rendering it crashes Android, and shows a \
            placeholder on iOS. The name is `paperComponentName` where there is one, without a \
            leading `RCT`. An Expo or Nitro view does the same, and a legacy view throws at its \
            first render.",
        native: "view (no spec)",
        js: "view title?: string",
        fix: "Ship a new binary, or guard the view with `component` from \
            rn-compat-check/safe-module.",
    };

    fn message(&self) -> String {
        let effect = match self.system {
            System::Bridge => "throws",
            _ => "crashes Android, and shows a placeholder on iOS",
        };
        format!("The binary has no view named {}. Rendering it {effect}.", self.name)
    }
}

pub fn missing(
    js: &Offer<'_>,
    source: Option<&SpecSource>,
    gap: Option<&Unread>,
    platform: Platform,
) -> Option<Finding> {
    let (system, name, path) = (js.system, js.name, js.name.to_owned());
    let is_optional = source.is_some_and(|source| source.lookup() == Some(Lookup::Get));
    let finding = match (js.kind, gap) {
        // JS only gets such an object from a function, and that is where it shows.
        (ObjectKind::Class, _) if system == System::Nitro => return None,
        (ObjectKind::Module, _) if is_optional => {
            Finding::new(&MissingOptionalModule, name, path, platform)
        }
        (_, Some(gap)) => Finding::new(&UnreadMember(gap), name, path, platform),
        (ObjectKind::Module, None) => {
            let violation = MissingModule { system, has_source: source.is_some() };
            Finding::new(&violation, name, path, platform)
        }
        (ObjectKind::Class, None) => Finding::new(&MissingClass, name, path, platform),
        (ObjectKind::View, None) => {
            let violation = MissingComponent { name: paper_name(js).unwrap_or(name), system };
            Finding::new(&violation, name, path, platform)
        }
    };
    let functions = js.members.functions.iter().filter(|function| !function.optional);
    let functions = functions.map(|function| function.name.to_owned()).collect();
    let used = ObjectUse { is_missing: true, functions, ..use_of(js) };
    Some(Finding { subject: Some(Subject::Object(used)), ..finding })
}

fn paper_name<'a>(view: &Offer<'a>) -> Option<&'a str> {
    let Origin::Spec(entry) = view.origin else { return None };
    let Body::Components(components) = entry.body else { return None };
    components.iter().find(|component| component.name == view.name)?.paper_name
}
