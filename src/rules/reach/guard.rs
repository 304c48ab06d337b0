//! The guard that would lower a finding, as code to paste.

use super::{Ask, Names, Thing};
use crate::rules::{Finding, RuleId, Subject};
use crate::surface::declared::{MemberKind, ObjectKind, System};

/// The first line of a help is prose, and the rest is code.
pub fn add(finding: &mut Finding, code: &str) {
    let help = &finding.help;
    finding.help = format!("{help} To ship it behind a guard, put each use inside this:\n{code}");
}

fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n"))
}

fn property(name: &str) -> String {
    let is_word = |it: char| it.is_ascii_alphanumeric() || matches!(it, '_' | '$');
    let is_plain = name.chars().all(is_word) && name.starts_with(|it: char| !it.is_ascii_digit());
    if is_plain { name.to_owned() } else { format!("[{}]", quoted(name)) }
}

fn code(import: (&str, &str), test: &str, inside: &str) -> String {
    let (name, package) = import;
    format!("import {{{name}}} from '{package}';\nif ({test}) {{\n  // {inside}\n}}")
}

fn for_module(system: System, name: &str, member: Option<&str>, inside: &str) -> Option<String> {
    let name = quoted(name);
    let (import, lookup) = match (system, member) {
        (System::Expo, _) => (
            ("requireOptionalNativeModule", "expo"),
            format!("requireOptionalNativeModule({name})"),
        ),
        (System::Nitro, None) => (
            ("NitroModules", "react-native-nitro-modules"),
            format!("NitroModules.hasHybridObject({name})"),
        ),
        (System::Nitro, Some(_)) => (
            ("NitroModules", "react-native-nitro-modules"),
            format!("NitroModules.createHybridObject({name})"),
        ),
        (System::Jsi, _) => return None,
        _ => (("TurboModuleRegistry", "react-native"), format!("TurboModuleRegistry.get({name})")),
    };
    let test = match member {
        Some(member) => format!("{lookup}?.{} !== undefined", property(member)),
        None => lookup,
    };
    Some(code(import, &test, inside))
}

fn for_view(name: &str) -> String {
    let test = format!("UIManager.hasViewManagerConfig({})", quoted(name));
    code(("UIManager", "react-native"), &test, "Render it here.")
}

const CALL: &str = "Call it, or what leads to it, here.";
const REQUIRE: &str = "require() it here. An import would run on every binary.";

pub fn for_ask(ask: &Ask) -> Option<String> {
    match &ask.thing {
        Thing::View { name, owner: None } => Some(for_view(name)),
        Thing::View { name, .. } if !name.is_empty() => None,
        Thing::View { .. } | Thing::Module { .. } => {
            for_module(ask.system, ask.thing.object(), None, "Look it up and use it here.")
        }
        Thing::Method { module, name } => for_module(ask.system, module, Some(name), CALL),
    }
}

/// Nothing where the binary has the thing in another form, which no test can tell.
pub fn for_finding(finding: &Finding, names: &Names) -> Option<String> {
    let used = match finding.subject.as_ref()? {
        Subject::Package { name, .. } if finding.rule == RuleId::MissingPackage => {
            let (system, module) = names.get(name)?.module.as_ref()?;
            return for_module(*system, module, None, REQUIRE);
        }
        Subject::Object(used) if used.is_missing => used,
        _ => return None,
    };
    let name = used.names.first()?;
    match (used.kind, &used.member, used.fields.last()) {
        (.., Some(field)) => {
            let test = format!("result?.{} !== undefined", property(field));
            Some(format!("if ({test}) {{\n  // Use the field here.\n}}"))
        }
        (ObjectKind::Module, None, _) => for_module(used.system, name, None, REQUIRE),
        (ObjectKind::Module, Some((MemberKind::Event, _)), _) => None,
        (ObjectKind::Module, Some((_, member)), _) => {
            for_module(used.system, name, Some(member), CALL)
        }
        (ObjectKind::View, None, _) if used.owner.is_none() => Some(for_view(name)),
        (ObjectKind::Class, None, _) => {
            for_module(used.system, used.owner.as_ref()?, Some(used.names.last()?), CALL)
        }
        _ => None,
    }
}
