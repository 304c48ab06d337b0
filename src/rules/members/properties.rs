//! The rules for the properties and constants of a module or object.

use super::checker::{Checker, Compared, pair_members};
use super::crossing::Site;
use super::lost_values::IgnoredValue;
use crate::diff::underlying;
use crate::limits::Spent;
use crate::rules::{Level, Rule, RuleId, Violation};
use crate::schema::{Field, Kind};
use crate::surface::Members;
use crate::surface::declared::MemberKind;

pub const RULES: &[Rule] = &[MissingProperty::RULE];

struct MissingProperty;

impl Violation for MissingProperty {
    const RULE: Rule = Rule {
        id: RuleId::MissingProperty,
        level: Level::Error,
        effect: "The binary's Expo module, Nitro object or legacy module has no such property or \
            constant, so JS reads undefined.",
        native: "(no constant)",
        js: "Constant(\"limit\") { 10 }",
        fix: "Ship a new binary, or handle undefined where it is read.",
    };

    fn message(&self) -> String {
        "The binary does not have this property or constant, so JS reads undefined.".to_owned()
    }
}

pub fn check(checker: &mut Checker<'_, '_>) -> Result<(), Spent> {
    let (js, native) = (checker.js.members, checker.native.members);
    for (js, native) in pair_members(js.properties, readable(native)) {
        let kind = checker.js.declared(js.name).map(|member| member.kind);
        let kind =
            kind.filter(|&kind| kind == MemberKind::Constant).unwrap_or(MemberKind::Property);
        let member = Compared::of(kind, js, native);
        match native {
            Some(native) => checker.value(Site::Result, member, "", js.into(), native.into())?,
            None if matches!(js.ty.kind, Kind::Nullable(_)) => {
                checker.report(&IgnoredValue::Property, member);
            }
            None => checker.report_missing(&MissingProperty, member),
        }
    }
    for (js, setter) in pair_members(js.setters, native.setters) {
        let member = Compared::of(MemberKind::Setter, js, setter);
        match setter {
            Some(setter) => checker.value(Site::Argument, member, "", js.into(), setter.into())?,
            // Without a getter either, that has been said.
            None if checker.native.has_member(js.name) => {
                checker.report(&IgnoredValue::Assignment, member);
            }
            None => {}
        }
    }
    Ok(())
}

/// A module with a spec has its constants in what `getConstants` returns.
fn readable(members: Members<'_>) -> &[Field<'_>] {
    let in_spec = || {
        let method = members.functions.iter().find(|method| method.name == "getConstants")?;
        let Kind::Function(function) = underlying(method.ty).kind else { return None };
        let Kind::Object(constants) = underlying(function.returns).kind else { return None };
        Some(constants.fields)
    };
    in_spec().filter(|_| members.properties.is_empty()).unwrap_or(members.properties)
}
