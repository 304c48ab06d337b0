//! Where a value crosses between JS and native code, and what that place does with a wrong one.

use super::spell;
use crate::diff::{Problem, Step};
use crate::platform::Platform;
use crate::schema::Type;
use crate::surface::declared::System;

/// Which part of React Native carries the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// An argument of a method, or what is assigned to a property.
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
    pub spec: &'p str,
    /// The path that `steps` start from.
    pub root: &'p str,
    pub site: Site,
    pub steps: &'p [Step<'a>],
    pub to_native: bool,
    pub platform: Platform,
    /// The binary's.
    pub system: System,
    /// The js side is a spec. Otherwise it is the native source that goes with the JS.
    pub is_from_spec: bool,
}

impl Place<'_, '_> {
    pub fn is_in_field(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Field(_)))
    }

    pub fn is_prop(&self) -> bool {
        self.site == Site::Props && self.steps.len() == 1
    }

    pub fn noun(&self) -> &'static str {
        match (self.is_prop(), self.is_in_field()) {
            (true, _) => "prop",
            (false, true) => "field",
            (false, false) => "argument",
        }
    }

    /// What the binary does with a value that it cannot take.
    pub fn on_wrong_value(&self) -> &'static str {
        match (self.system, self.site) {
            (System::Expo, Site::Props) => "Expo leaves the whole prop unset, and says nothing.",
            (System::Expo, _) => "Expo throws, or rejects the promise.",
            (System::Nitro, Site::Props) => "Nitro throws while it parses the props.",
            (System::Nitro, _) => "Nitro throws.",
            (_, Site::Props) if self.is_prop() => {
                "Setting it crashes Android, and iOS falls back to the default."
            }
            (_, Site::Props) => "Reading it can crash Android, and iOS falls back to the default.",
            (_, Site::Command) => "Android drops the command, and release builds on iOS can crash.",
            _ if self.steps.is_empty() => {
                "The call throws on Android, and iOS reads a wrong value or crashes."
            }
            _ => "Reading it can throw on Android, and iOS reads a wrong value or crashes.",
        }
    }

    /// What the binary does with a value that its enum does not list.
    pub fn on_unlisted_value(&self) -> &'static str {
        match (self.system, self.site) {
            (System::Expo, _) => self.on_wrong_value(),
            (System::Nitro, _) => {
                "Nitro throws on such a string, and casts such a number unchecked."
            }
            (System::Bridge, _) => {
                "iOS takes the enum's default, and Android does as the library does."
            }
            (_, Site::Props) => "The app aborts when such a value is set, in release builds too.",
            _ => {
                "The call throws if the binary uses the generated enum, and otherwise reaches code \
                    that does not expect it."
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Misfit<'p, 'a> {
    pub place: &'p Place<'p, 'a>,
    pub problem: Problem<'a>,
    pub js: Option<&'a Type<'a>>,
    pub native: Option<&'a Type<'a>>,
}

impl Misfit<'_, '_> {
    /// The js side's and the native side's.
    pub fn types(&self) -> (String, String) {
        let spelled = |ty: Option<&Type<'_>>| ty.map(spell::ty).unwrap_or_default();
        (spelled(self.js), spelled(self.native))
    }
}
