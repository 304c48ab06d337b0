//! The rules for methods, constructors and emitters.

use super::checker::{Checker, Compared, pair_members};
use super::crossing::Site;
use super::lost_values::IgnoredAddition;
use super::spell;
use crate::diff::{takes_anything, underlying};
use crate::limits::Spent;
use crate::rules::{Level, Rule, RuleId, Violation};
use crate::schema::{Body, Field, Function, Gap, Kind, Type};
use crate::surface::Origin;
use crate::surface::declared::{MemberKind, ObjectKind, System};

pub const RULES: &[Rule] = &[
    MissingMethod::RULE,
    MissingEventEmitter::RULE,
    UnimplementedMethod::RULE,
    ArgumentCount::RULE,
    ReturnKind::RULE,
];

pub struct MissingMethod {
    pub system: System,
}

impl Violation for MissingMethod {
    const RULE: Rule = Rule {
        id: RuleId::MissingMethod,
        level: Level::Error,
        effect: "The method is undefined on the binary's module or object, so calling it throws. \
            That holds for specs, Expo Modules, Nitro and the legacy bridge. `getConstants(): {}` \
            generates no method, and counts as none.",
        native: "f(): void",
        js: "f(): void; g(): void",
        fix: "Ship a new binary, or declare the method optional, and check for it or mock it with \
            `create` from rn-compat-check/safe-module.",
    };

    fn message(&self) -> String {
        "The binary does not have this method, so calling it throws.".to_owned()
    }

    fn help(&self) -> &'static str {
        match self.system {
            System::Codegen => Self::RULE.fix,
            _ => "Ship a new binary, or check for the method before calling it.",
        }
    }
}

struct MissingEventEmitter;

impl Violation for MissingEventEmitter {
    const RULE: Rule = Rule {
        id: RuleId::MissingEventEmitter,
        level: Level::Error,
        effect: "The emitter is undefined on the binary's module, so subscribing throws.",
        native: "f(): void",
        js: "f(): void; readonly onDone: EventEmitter<string>",
        fix: "Ship a new binary, or declare the emitter optional and check for it before \
            subscribing.",
    };

    fn message(&self) -> String {
        "The binary does not have this emitter, so subscribing throws.".to_owned()
    }
}

struct UnimplementedMethod;

impl Violation for UnimplementedMethod {
    const RULE: Rule = Rule {
        id: RuleId::UnimplementedMethod,
        level: Level::Warning,
        effect: "The binary's spec has the method as optional, so it may have no implementation, \
            although JS always sees a function. On iOS the call then raises an exception. On \
            Android it returns an empty value, or a promise that never settles.",
        native: "f?: () => void",
        js: "f: () => void",
        fix: "Check that the native code in the binary implements the method.",
    };

    fn message(&self) -> String {
        "The binary's spec has this method as optional. If it is not implemented, the call raises \
            an exception on iOS and does nothing on Android."
            .to_owned()
    }
}

pub struct ArgumentCount<'a> {
    pub passed: &'a [Field<'a>],
    pub taken: &'a [Field<'a>],
    pub site: Site,
    pub system: System,
}

impl Violation for ArgumentCount<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ArgumentCount,
        level: Level::Error,
        effect: "A method is called with more or fewer arguments than the binary takes, optional \
            or not. Android throws. iOS throws on an extra argument; with one too few, a \
            promise's callbacks land in the wrong places. A command with too few arguments \
            crashes release builds on iOS. The legacy bridge does the same. Expo Modules and \
            Nitro let JS leave out trailing optional arguments, and throw on an extra one, even \
            if it is `undefined`. So a new optional argument breaks a wrapper that passes it on.",
        native: "f(a: string): void",
        js: "f(a: string, b?: string): void",
        fix: "Keep the binary's arguments, and put the new signature in a new, optional method.",
    };

    fn message(&self) -> String {
        let verb = match self.passed.last() {
            Some(last) if last.optional && self.site == Site::Argument => "can pass",
            _ => "passes",
        };
        let effect = match (self.site, self.system) {
            (Site::Command, _) => "Release builds on iOS crash, and Android drops the command.",
            (_, System::Expo) => "Expo counts an undefined too, and the call throws or rejects.",
            (_, System::Nitro) => "Nitro counts an undefined too, and the call throws at once.",
            _ => "The call throws on Android, and fails or crashes on iOS.",
        };
        let passed = spell::count(self.passed.len(), "argument");
        format!("JS {verb} {passed}, but the binary takes {}. {effect}", self.taken.len())
    }
}

struct ReturnKind<'a> {
    js: &'a Type<'a>,
    native: &'a Type<'a>,
}

impl Violation for ReturnKind<'_> {
    const RULE: Rule = Rule {
        id: RuleId::ReturnKind,
        level: Level::Error,
        effect: "Whether a method returns nothing, a value or a promise is compiled into the \
            binary. `.then` throws on what is no promise, and a promise is not the value. No \
            system checks it.",
        native: "f(): void",
        js: "f(): Promise<void>",
        fix: "Keep the binary's return type, and put the new one in a new, optional method.",
    };

    fn message(&self) -> String {
        let effect = match (underlying(self.js).kind, underlying(self.native).kind) {
            (Kind::Promise(_), Kind::Void) => {
                "Calling .then on it throws, and await goes on before the work is done."
            }
            (Kind::Promise(_), _) => "Calling .then on it throws.",
            (_, Kind::Void) => "JS gets undefined.",
            _ => "JS gets the promise in place of its value.",
        };
        let (js, native) = (spell::ty(self.js), spell::ty(self.native));
        format!("JS expects {js}, but the binary returns {native}. {effect}")
    }
}

pub fn check(checker: &mut Checker<'_, '_>) -> Result<(), Spent> {
    let (js, native) = (checker.js.members, checker.native.members);
    for (js, native) in pair_members(js.functions, native.functions) {
        let is_constructor = checker.js.kind == ObjectKind::Class && js.name == "constructor";
        let kind = if is_constructor { MemberKind::Constructor } else { MemberKind::Function };
        function(checker, kind, js, native)?;
    }
    for (js, native) in pair_members(js.static_functions, native.static_functions) {
        function(checker, MemberKind::StaticFunction, js, native)?;
    }
    for (js, native) in pair_members(js.emitters, native.emitters) {
        let member = Compared::of(MemberKind::Function, js, native);
        match native {
            Some(native) => {
                checker.value(Site::Result, member, "", js.ty.into(), native.ty.into())?;
            }
            None if is_optional(js) => checker.report(&IgnoredAddition::Lacks("emitter"), member),
            None => checker.report(&MissingEventEmitter, member),
        }
    }
    Ok(())
}

fn function<'a>(
    checker: &mut Checker<'a, '_>,
    kind: MemberKind,
    js: &Field<'a>,
    native: Option<&Field<'a>>,
) -> Result<(), Spent> {
    let native = native.filter(|native| !is_empty_constants(native));
    let member = Compared::of(kind, js, native);
    match native {
        _ if is_empty_constants(js) => {}
        Some(native) => {
            if is_optional(native) && !is_optional(js) && !is_cxx(checker.native.origin) {
                checker.report(&UnimplementedMethod, member);
            }
            call(checker, member, js.ty, native.ty)?;
        }
        None if is_given_by_bridge(checker, js.name) => {}
        None if is_optional(js) => checker.report(&IgnoredAddition::Lacks("method"), member),
        None => checker.report_missing(&MissingMethod { system: checker.js.system }, member),
    }
    Ok(())
}

fn is_optional(member: &Field<'_>) -> bool {
    member.optional || matches!(member.ty.kind, Kind::Nullable(_))
}

/// A C++ module does not compile without its optional methods.
fn is_cxx(origin: Origin<'_>) -> bool {
    let Origin::Spec(entry) = origin else { return false };
    matches!(&entry.body, Body::Module(module) if module.excluded.ios && module.excluded.android)
}

/// The bridge gives every module `getConstants`. `NativeEventEmitter` asks for the other two, which
/// iOS has from a base class, and which Android does without.
fn is_given_by_bridge(checker: &Checker<'_, '_>, name: &str) -> bool {
    checker.system() == System::Bridge
        && matches!(name, "getConstants" | "addListener" | "removeListeners")
}

/// No method is generated for `getConstants(): {}`.
fn is_empty_constants(method: &Field<'_>) -> bool {
    let Kind::Function(function) = underlying(method.ty).kind else { return false };
    let Kind::Object(constants) = underlying(function.returns).kind else { return false };
    method.name == "getConstants" && constants.fields.is_empty()
}

pub fn call<'a>(
    checker: &mut Checker<'a, '_>,
    member: Compared<'a>,
    js: &'a Type<'a>,
    native: &'a Type<'a>,
) -> Result<(), Spent> {
    let (js, native) = (underlying(js), underlying(native));
    let (Kind::Function(js), Kind::Function(native)) = (js.kind, native.kind) else {
        return checker.value(Site::Result, member, "", js.into(), native.into());
    };
    let (passed, taken, site) = (js.params, native.params, Site::Argument);
    if takes_count(checker.system(), passed, taken) {
        checker.arguments(site, member, passed, taken)?;
    } else {
        checker.report(&ArgumentCount { passed, taken, site, system: checker.system() }, member);
        checker.shifted_arguments(site, member, passed, taken)?;
    }
    if has_other_return_kind(checker, js, native) {
        checker.report(&ReturnKind { js: js.returns, native: native.returns }, member);
        return Ok(());
    }
    checker.value(Site::Result, member, "()", js.returns.into(), native.returns.into())
}

fn takes_count(system: System, passed: &[Field<'_>], taken: &[Field<'_>]) -> bool {
    let may_be_left_out = |rest: &[Field<'_>]| {
        matches!(system, System::Expo | System::Nitro) && rest.iter().all(|param| param.optional)
    };
    passed.len() == taken.len() || taken.get(passed.len()..).is_some_and(may_be_left_out)
}

fn has_other_return_kind<'a>(
    checker: &Checker<'a, '_>,
    js: &Function<'a>,
    native: &Function<'a>,
) -> bool {
    let (js, native) = (underlying(js.returns), underlying(native.returns));
    match (js.kind, native.kind) {
        (Kind::Promise(_), Kind::Promise(_)) | (Kind::Void, _) => false,
        (Kind::Unknown(_), _) | (_, Kind::Unknown(_)) if checker.system() == System::Codegen => {
            false
        }
        // Native sources mostly leave a result's type unwritten, and still say that it is no
        // promise.
        (Kind::Promise(_), _) => true,
        (Kind::Unrecorded(Gap::Element), Kind::Promise(_)) => checker.js.system != System::Codegen,
        _ if takes_anything(js) => false,
        (_, native) => matches!(native, Kind::Void | Kind::Promise(_)),
    }
}
