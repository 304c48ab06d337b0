//! The rules for a value that crosses, and is ignored, cut or taken for another.

use super::crossing::Misfit;
use super::spell;
use crate::diff::Problem;
use crate::rules::{Level, Rule, RuleId, Violation};
use crate::schema::Type;

pub const RULES: &[Rule] = &[
    LooseType::RULE,
    PrecisionLoss::RULE,
    IgnoredValue::RULE,
    IgnoredAddition::RULE,
    MissingProp::RULE,
    DefaultChanged::RULE,
    MovedArgument::RULE,
    UndefinedForNull::RULE,
];

pub struct MovedArgument;

impl Violation for MovedArgument {
    const RULE: Rule = Rule {
        id: RuleId::MovedArgument,
        level: Level::Warning,
        effect: "Arguments go by position. One has moved to a position of the same type, so its \
            value is taken for another's.",
        native: "f(from: string, to: string): void",
        js: "f(to: string, from: string): void",
        fix: "Put the arguments back in the binary's order.",
    };

    fn message(&self) -> String {
        "JS and the binary have these arguments in different orders, so one value is taken for \
            another."
            .to_owned()
    }
}

pub struct UndefinedForNull<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for UndefinedForNull<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::UndefinedForNull,
        level: Level::Warning,
        effect: "One side may leave out a value that the other takes as nullable. A schema does \
            not tell `T | null` from `T | undefined`. JS that tests `=== null` misses it, and so \
            does `isNull` on Android.",
        native: "f(): {a?: string}",
        js: "f(): {a: string | null}",
        fix: "Check that the receiving code treats a missing value like null.",
    };

    fn message(&self) -> String {
        let (js, _) = self.0.types();
        if self.0.place.to_native {
            "JS can leave this field out, but the binary expects a value or null. On Android an \
                isNull check throws on a missing field."
                .to_owned()
        } else {
            format!("The binary can leave this out, so JS gets undefined where it expects {js}.")
        }
    }
}

pub struct LooseType<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for LooseType<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::LooseType,
        level: Level::Warning,
        effect: "The specs cannot tell. The sender's type is wider than the receiver's, as with \
            `Object`, or the codegen that read one of them did not record its members.",
        native: "f(): Object",
        js: "f(): {id: string}",
        fix: "Check the values that are really sent. If they fit, add a waiver.",
    };

    fn message(&self) -> String {
        let (place, (js, native)) = (self.0.place, self.0.types());
        let sides = if place.to_native {
            format!("JS sends {js}, and the binary takes {native}.")
        } else {
            format!("The binary sends {native}, and JS expects {js}.")
        };
        let source = if place.is_from_spec { "specs" } else { "declarations" };
        format!("{sides} The {source} cannot tell whether the values fit.")
    }
}

pub struct PrecisionLoss<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for PrecisionLoss<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::PrecisionLoss,
        level: Level::Warning,
        effect: "The receiver's number is narrower. Native code truncates a fraction to an \
            `Int32`, and may round a module's `Float`. From native, a fraction may reach JS that \
            expects an integer.",
        native: "f(a: Int32): void",
        js: "f(a: number): void",
        fix: "Round the value in JS.",
    };

    fn message(&self) -> String {
        let (js, native) = self.0.types();
        match (self.0.problem, self.0.place.to_native) {
            (Problem::Rounding, _) => {
                format!("JS sends {js}, but the binary takes Float. The value may be rounded.")
            }
            (_, true) => {
                format!("JS sends {js}, but the binary takes Int32. A fraction is cut off.")
            }
            (_, false) => {
                format!("The binary sends {native}, so a fraction can reach JS that expects Int32.")
            }
        }
    }
}

pub enum IgnoredValue {
    /// A field or prop, by that noun.
    Required(&'static str),
    Property,
    Assignment,
}

impl Violation for IgnoredValue {
    const RULE: Rule = Rule {
        id: RuleId::IgnoredValue,
        level: Level::Warning,
        effect: "JS has to send a field or prop that the binary does not know, and it is ignored. \
            Or it assigns to a property that the binary only lets it read, or reads a nullable \
            one that the binary lacks.",
        native: "f(options: {id: string}): void",
        js: "f(options: {id: string, retries: number}): void",
        fix: "Check that the feature is of use without it, or ship a new binary.",
    };

    fn message(&self) -> String {
        match self {
            Self::Required(noun) => {
                format!("JS requires this {noun}, but the binary does not know it and ignores it.")
            }
            Self::Property => {
                "The binary does not have this property, so it is always undefined.".to_owned()
            }
            Self::Assignment => {
                "The binary has no setter for this, so what JS assigns is lost.".to_owned()
            }
        }
    }
}

pub enum IgnoredAddition {
    /// A method or emitter, by that noun.
    Lacks(&'static str),
    /// A field or prop.
    Ignores(&'static str),
    Event,
}

impl Violation for IgnoredAddition {
    const RULE: Rule = Rule {
        id: RuleId::IgnoredAddition,
        level: Level::Note,
        effect: "The binary does not have an optional method, emitter, field, prop or event. JS \
            that follows its spec runs without it. Expo Modules and Nitro ignore an unknown field \
            or prop as well.",
        native: "f(): void",
        js: "f(): void; g?: () => void",
        fix: "Nothing, unless the feature has to work on this binary.",
    };

    fn message(&self) -> String {
        match self {
            Self::Lacks(noun) => format!("The binary does not have this optional {noun}."),
            Self::Ignores(noun) => format!("The binary ignores this optional {noun}."),
            Self::Event => "The binary never emits this event.".to_owned(),
        }
    }
}

pub struct MissingProp;

impl Violation for MissingProp {
    const RULE: Rule = Rule {
        id: RuleId::MissingProp,
        level: Level::Warning,
        effect: "The binary requires a prop that JS may not set, so the view keeps its native \
            default.",
        native: "view title: string",
        js: "view title?: string",
        fix: "Keep setting the prop, or check that the view works without it.",
    };

    fn message(&self) -> String {
        "The binary requires this prop, and JS may not set it. The view then keeps its native \
            default."
            .to_owned()
    }
}

pub struct DefaultChanged<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for DefaultChanged<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::DefaultChanged,
        level: Level::Warning,
        effect: "Defaults are compiled into the binary, so a prop that is not set keeps the \
            binary's.",
        native: "view size?: WithDefault<Int32, 1>",
        js: "view size?: WithDefault<Int32, 2>",
        fix: "Set the prop in JS instead of relying on its default.",
    };

    fn message(&self) -> String {
        let default = |ty: Option<&Type<'_>>| ty.map(spell::default_of).unwrap_or_default();
        let (js, native) = (default(self.0.js), default(self.0.native));
        format!("When it is not set, the binary uses {native}, and JS expects {js}.")
    }
}
