//! The rules for a value that one side cannot take.

use super::crossing::Misfit;
use super::spell;
use crate::diff::Problem;
use crate::json::to_text;
use crate::rules::{Level, Rule, RuleId, Violation};
use crate::surface::declared::System;

pub const RULES: &[Rule] = &[
    TypeMismatch::RULE,
    MissingValue::RULE,
    UnexpectedNull::RULE,
    UnknownValue::RULE,
    ChangedEnumValue::RULE,
    UnknownType::RULE,
    UnrecordedType::RULE,
];

const SEND_LISTED: &str = "Send only values that the binary lists, or ship a new binary.";

pub struct TypeMismatch<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for TypeMismatch<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::TypeMismatch,
        level: Level::Error,
        effect: "One side sends a kind of value that the other does not take. A call throws on \
            Android and in C++, and reads garbage or crashes on iOS. A prop crashes Android. \
            Values from native are not checked, so JS goes on with the wrong type. Expo Modules \
            and Nitro throw on a wrong argument. Expo leaves a wrong prop unset.",
        native: "f(a: string): void",
        js: "f(a: number): void",
        fix: "Keep the binary's type and convert in JS, or give the new type a new name.",
    };

    fn message(&self) -> String {
        let (place, (js, native)) = (self.0.place, self.0.types());
        if place.to_native {
            format!("JS sends {js}, but the binary takes {native}. {}", place.on_wrong_value())
        } else {
            format!("The binary sends {native}, which reaches JS that expects {js}.")
        }
    }
}

pub struct MissingValue<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for MissingValue<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::MissingValue,
        level: Level::Error,
        effect: "One side requires a value that the other may leave out. An omitted argument \
            throws. An omitted field makes Android's getters and C++ throw, and reads as zero or \
            nil on iOS. From native, JS gets undefined. Nitro throws on an omitted field. Expo \
            keeps the field's default, and throws only if it is marked as required.",
        native: "f(options: {retries: number}): void",
        js: "f(options: {retries?: number}): void",
        fix: "Have JS always send what the binary requires, and treat as optional what the binary \
            may not send.",
    };

    fn message(&self) -> String {
        let (place, (js, _)) = (self.0.place, self.0.types());
        let (noun, effect) = (place.noun(), place.on_wrong_value());
        match (self.0.problem, place.to_native) {
            (Problem::Absent { .. }, true) => {
                format!("JS can leave this {noun} out, but the binary requires it. {effect}")
            }
            (_, true) => format!("JS does not send this, but the binary requires it. {effect}"),
            (Problem::Absent { .. }, false) => {
                format!(
                    "The binary can leave this out, so JS gets undefined where it expects {js}."
                )
            }
            (_, false) => {
                format!(
                    "The binary does not send this, so JS gets undefined where it expects {js}."
                )
            }
        }
    }

    fn help(&self) -> &'static str {
        if self.0.place.to_native {
            "Have JS always send it, or ship a new binary."
        } else {
            "Declare it optional and handle its absence, or ship a new binary."
        }
    }
}

pub struct UnexpectedNull<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for UnexpectedNull<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::UnexpectedNull,
        level: Level::Error,
        effect: "One side may send null where the other does not take it. Optional is not \
            nullable: C++ throws on null for an optional argument, and on Android a null field \
            passes a `hasKey` check. Expo Modules and Nitro throw too.",
        native: "f(a: number): void",
        js: "f(a: number | null): void",
        fix: "Keep null out of what JS sends, and handle it in what the binary sends.",
    };

    fn message(&self) -> String {
        let (place, (js, native)) = (self.0.place, self.0.types());
        let is_optional = matches!(self.0.problem, Problem::Null { receiver_optional: true })
            && place.system == System::Codegen;
        if !place.to_native {
            format!("The binary can send null, which reaches JS that expects {js}.")
        } else if !is_optional {
            format!("JS can send null, but the binary takes {native}. {}", place.on_wrong_value())
        } else if place.is_in_field() {
            "JS can send null, but the binary expects a value or no field. On Android null passes \
                a hasKey check, and reading it can throw."
                .to_owned()
        } else {
            "JS can send null, but the binary expects a value or undefined. A C++ module throws."
                .to_owned()
        }
    }

    fn help(&self) -> &'static str {
        if self.0.place.to_native {
            "Keep null out of what JS sends, or ship a new binary."
        } else {
            "Keep it nullable and handle null, or ship a new binary."
        }
    }
}

pub struct UnknownValue<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for UnknownValue<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::UnknownValue,
        level: Level::Error,
        effect: "One side may send a value that the other's union or enum does not list. For a \
            prop, the generated code calls `abort()`, in release builds too. For a module, a \
            generated C++ enum throws, and other code gets a case that it was not written for. \
            Enums are compared by value, not by name. Expo throws on such an argument, and leaves \
            such a prop unset. Nitro throws on such a string.",
        native: "f(mode: 'on' | 'off'): void",
        js: "f(mode: 'on' | 'off' | 'auto'): void",
        fix: "Send only values that the binary lists, and keep handling all those that it sends.",
    };

    fn message(&self) -> String {
        let (place, (js, native)) = (self.0.place, self.0.types());
        let effect = place.on_unlisted_value();
        match self.0.problem {
            Problem::Values(values) if place.to_native => {
                let values = spell::any_of(values);
                format!("JS can send {values}, which the binary does not list. {effect}")
            }
            Problem::Values(values) => {
                format!("The binary can send {}, which JS does not list.", spell::any_of(values))
            }
            _ => format!("JS can send any {js}, but the binary takes only {native}. {effect}"),
        }
    }

    fn help(&self) -> &'static str {
        if self.0.place.to_native {
            SEND_LISTED
        } else {
            "Keep listing and handling every value that the binary sends."
        }
    }
}

pub struct UnknownType;

impl Violation for UnknownType {
    const RULE: Rule = Rule {
        id: RuleId::UnknownType,
        level: Level::Unverified,
        effect: "A type of a kind that this version does not know has changed, so nothing can be \
            said about its values. In native sources that is a type with a converter of its own.",
        native: "a type from a newer codegen",
        js: "any other type",
        fix: "Compare the two types yourself and add a waiver. For a type from a newer codegen, \
            upgrade rn-compat-check.",
    };

    fn message(&self) -> String {
        "The type has changed, and is of a kind that this version does not know.".to_owned()
    }
}

pub struct ChangedEnumValue<'p, 'a>(pub Misfit<'p, 'a>);

impl Violation for ChangedEnumValue<'_, '_> {
    const RULE: Rule = Rule {
        id: RuleId::ChangedEnumValue,
        level: Level::Error,
        effect: "Only an enum's values cross. A member has kept its name and changed its value, \
            so one side takes it for another member, and nothing throws.",
        native: "enum Mode {Keep = 0, Erase = 1} :: f(mode: Mode): void",
        js: "enum Mode {Erase = 0, Keep = 1} :: f(mode: Mode): void",
        fix: "Give each member the value that the binary has for it, and add new members at the \
            end.",
    };

    fn message(&self) -> String {
        let Problem::Renumbered(sent, known) = self.0.problem else { return String::new() };
        let (js, native) = if self.0.place.to_native { (sent, known) } else { (known, sent) };
        format!(
            "{} is {} in JS and {} in the binary, so it is taken for another member.",
            js.name,
            spell::ty(js.ty),
            spell::ty(native.ty)
        )
    }
}

pub struct UnrecordedType;

impl Violation for UnrecordedType {
    const RULE: Rule = Rule {
        id: RuleId::UnrecordedType,
        level: Level::Unverified,
        effect: "Codegen does not record every type. It drops an array's element and a promise's \
            result if they are imported or have a part that it cannot read, and the members of \
            unions up to 0.83 (of string unions, up to 0.76). The source of such a type has \
            changed, or the snapshot is from before such sources were recorded.",
        native: "f(): Promise<Item>, where an imported Item is {id: number}",
        js: "f(): Promise<Item>, where it is {id: string}",
        fix: "Compare the type's source in the two versions. If the values still fit, add the \
            waiver.",
    };

    fn message(&self) -> String {
        "Codegen does not record this type, and its source is not the one that the binary was \
            built from."
            .to_owned()
    }
}

/// A string that native code matches by hand, in a function that throws on those it does not list.
pub struct RefusedString<'s> {
    pub value: &'s str,
    pub function: &'s str,
}

impl Violation for RefusedString<'_> {
    const RULE: Rule = UnknownValue::RULE;

    fn message(&self) -> String {
        let (value, function) = (to_text(self.value), self.function);
        format!("JS can send {value}, and the binary's {function} throws on what it does not list.")
    }

    fn help(&self) -> &'static str {
        SEND_LISTED
    }
}
