//! What a value that does not fit does at run time, given where it is and which way it flows.

use super::catalog::{self as rules, Rule};
use super::spell;
use crate::diff::{Leaf, Problem, Step};
use crate::platform::Platform;
use crate::schema::Type;

/// Which part of React Native carries the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// An argument of a module's method.
    Argument,
    /// What a method returns, or an emitter emits.
    Result,
    Props,
    Event,
    Command,
}

impl Site {
    pub fn js_sends(self) -> bool {
        matches!(self, Self::Argument | Self::Props | Self::Command)
    }
}

pub struct Place<'p, 'a> {
    pub site: Site,
    pub steps: &'p [Step<'a>],
    pub to_native: bool,
    pub platform: Platform,
}

type Effect = Option<(&'static Rule, String)>;

pub fn effect(place: &Place<'_, '_>, leaf: &Leaf<'_>) -> Effect {
    if place.to_native { to_native(place, leaf) } else { from_native(place, leaf) }
}

fn spelled(ty: Option<&Type<'_>>) -> String {
    ty.map(spell::ty).unwrap_or_default()
}

fn to_native(place: &Place<'_, '_>, leaf: &Leaf<'_>) -> Effect {
    let (js, native) = (spelled(leaf.sender), spelled(leaf.receiver));
    let site = place.site;
    let in_field = matches!(place.steps.last(), Some(Step::Field(_)));
    let noun = if site == Site::Props && place.steps.len() == 1 {
        "prop"
    } else if in_field {
        "field"
    } else {
        "argument"
    };
    let tells_null_from_absent = !place.platform.is_apple();
    let breaks = match site {
        Site::Props if noun == "prop" => {
            "Setting it crashes Android, and iOS falls back to the default."
        }
        Site::Props => "Reading it can crash Android, and iOS falls back to the default.",
        Site::Command => "Android drops the command, and release builds on iOS can crash.",
        _ if place.steps.is_empty() => {
            "The call throws on Android, and iOS reads a wrong value or crashes."
        }
        _ => "Reading it can throw on Android, and iOS reads a wrong value or crashes.",
    };
    let unlisted = match site {
        Site::Props => "The app aborts when such a value is set, in release builds too.",
        _ => {
            "The call throws if the binary uses the generated enum, and otherwise reaches code that does not expect it."
        }
    };
    Some(match leaf.problem {
        Problem::Kind => (&rules::TYPE_MISMATCH, format!("JS sends {js}, but the binary takes {native}. {breaks}")),
        Problem::Values(values) => (
            &rules::UNKNOWN_VALUE,
            format!("JS can send {}, which the binary does not list. {unlisted}", spell::any_of(values)),
        ),
        Problem::Unbounded => {
            (&rules::UNKNOWN_VALUE, format!("JS can send any {js}, but the binary takes only {native}. {unlisted}"))
        }
        Problem::Missing { .. } | Problem::Absent { .. } if noun == "prop" => (
            &rules::MISSING_PROP,
            "The binary requires this prop, and JS may not set it. The view then keeps its native default.".to_owned(),
        ),
        // iOS drops null fields, and C++ reads a null field and a missing one alike.
        Problem::Null { receiver_optional: true } if in_field => tells_null_from_absent.then_some((
            &rules::UNEXPECTED_NULL,
            "JS can send null, but the binary expects a value or no field. On Android null passes a hasKey check, and reading it can throw.".to_owned(),
        ))?,
        Problem::Missing { receiver_nullable: true } | Problem::Absent { receiver_nullable: true } if in_field => tells_null_from_absent.then_some((
            &rules::UNDEFINED_FOR_NULL,
            "JS can leave this field out, but the binary expects a value or null. On Android an isNull check throws on a missing field.".to_owned(),
        ))?,
        Problem::Null { receiver_optional: true } => (
            &rules::UNEXPECTED_NULL,
            "JS can send null, but the binary expects a value or undefined. A C++ module throws.".to_owned(),
        ),
        Problem::Null { .. } => (&rules::UNEXPECTED_NULL, format!("JS can send null, but the binary takes {native}. {breaks}")),
        Problem::Absent { .. } => {
            (&rules::MISSING_VALUE, format!("JS can leave this {noun} out, but the binary requires it. {breaks}"))
        }
        Problem::Missing { .. } => (&rules::MISSING_VALUE, format!("JS does not send this, but the binary requires it. {breaks}")),
        Problem::Extra { optional: true } => (&rules::IGNORED_ADDITION, format!("The binary ignores this optional {noun}.")),
        Problem::Extra { optional: false } => {
            (&rules::IGNORED_VALUE, format!("JS requires this {noun}, but the binary does not know it and ignores it."))
        }
        Problem::Fraction => {
            (&rules::PRECISION_LOSS, format!("JS sends {js}, but the binary takes Int32. A fraction is cut off."))
        }
        Problem::Rounding if matches!(site, Site::Props | Site::Command) => return None,
        Problem::Rounding => (&rules::PRECISION_LOSS, format!("JS sends {js}, but the binary takes Float. The value may be rounded.")),
        Problem::Default => {
            let (js, native) = (spell::default_of(leaf.sender?), spell::default_of(leaf.receiver?));
            (&rules::DEFAULT_CHANGED, format!("When it is not set, the binary uses {native}, and JS expects {js}."))
        }
        Problem::Moved => (&rules::MOVED_ARGUMENT, MOVED.to_owned()),
        Problem::Loose => (
            &rules::LOOSE_TYPE,
            format!("JS sends {js}, and the binary takes {native}. The specs cannot tell whether the values fit."),
        ),
        Problem::Unknown => (&rules::UNKNOWN_TYPE, UNKNOWN.to_owned()),
    })
}

fn from_native(place: &Place<'_, '_>, leaf: &Leaf<'_>) -> Effect {
    let (js, native) = (spelled(leaf.receiver), spelled(leaf.sender));
    Some(match leaf.problem {
        Problem::Kind => (
            &rules::TYPE_MISMATCH,
            format!("The binary sends {native}, which reaches JS that expects {js}."),
        ),
        Problem::Values(values) => (
            &rules::UNKNOWN_VALUE,
            format!("The binary can send {}, which JS does not list.", spell::any_of(values)),
        ),
        Problem::Null { .. } => (
            &rules::UNEXPECTED_NULL,
            format!("The binary can send null, which reaches JS that expects {js}."),
        ),
        // The generated emitters that iOS uses send every field. Android's events are written by hand.
        Problem::Absent { .. } if place.site == Site::Event && place.platform.is_apple() => {
            return None;
        }
        Problem::Absent { receiver_nullable: true } => (
            &rules::UNDEFINED_FOR_NULL,
            format!("The binary can leave this out, so JS gets undefined where it expects {js}."),
        ),
        Problem::Absent { .. } => (
            &rules::MISSING_VALUE,
            format!("The binary can leave this out, so JS gets undefined where it expects {js}."),
        ),
        Problem::Missing { .. } => (
            &rules::MISSING_VALUE,
            format!("The binary does not send this, so JS gets undefined where it expects {js}."),
        ),
        Problem::Fraction => (
            &rules::PRECISION_LOSS,
            format!("The binary sends {native}, so a fraction can reach JS that expects Int32."),
        ),
        Problem::Moved => (&rules::MOVED_ARGUMENT, MOVED.to_owned()),
        Problem::Unbounded | Problem::Loose => (
            &rules::LOOSE_TYPE,
            format!(
                "The binary sends {native}, and JS expects {js}. The specs cannot tell whether the values fit."
            ),
        ),
        Problem::Unknown => (&rules::UNKNOWN_TYPE, UNKNOWN.to_owned()),
        Problem::Extra { .. } | Problem::Rounding | Problem::Default => return None,
    })
}

pub const MOVED: &str = "JS and the binary have these arguments in different orders, so one value is taken for another.";
const UNKNOWN: &str = "The type has changed, and is of a kind that this version does not know.";

/// Advice for one direction, where a rule's own covers both.
pub fn help(rule: &'static Rule, to_native: bool) -> &'static str {
    let advice = [
        (
            &rules::MISSING_VALUE,
            "Have JS always send it, or ship a new binary.",
            "Declare it optional and handle its absence, or ship a new binary.",
        ),
        (
            &rules::UNEXPECTED_NULL,
            "Keep null out of what JS sends, or ship a new binary.",
            "Keep it nullable and handle null, or ship a new binary.",
        ),
        (
            &rules::UNKNOWN_VALUE,
            "Send only values that the binary lists, or ship a new binary.",
            "Keep listing and handling every value that the binary sends.",
        ),
    ];
    let found = advice.into_iter().find(|(other, ..)| other.id == rule.id);
    found.map_or(rule.fix, |(_, to, from)| if to_native { to } else { from })
}
