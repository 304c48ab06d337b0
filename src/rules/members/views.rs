//! The rules for props, events and commands.

use rustc_hash::FxHashMap;

use super::checker::{Checker, Compared, pair_members};
use super::crossing::Site;
use super::functions::{self, ArgumentCount, MissingMethod};
use super::lost_values::IgnoredAddition;
use super::spell;
use crate::diff::{Found, underlying};
use crate::limits::Spent;
use crate::rules::{Level, Rule, RuleId, Violation};
use crate::schema::{Event, Field, Kind};
use crate::surface::declared::{MemberKind, System};

pub const RULES: &[Rule] =
    &[MissingEvent::RULE, UnhandledEvent::RULE, MissingCommand::RULE, ExtraCommandArgument::RULE];

struct MissingEvent;

impl Violation for MissingEvent {
    const RULE: Rule = Rule {
        id: RuleId::MissingEvent,
        level: Level::Warning,
        effect: "JS requires a handler for an event that the binary never emits. With Expo \
            Modules and the legacy bridge too, subscribing works and nothing fires.",
        native: "view title?: string",
        js: "view onLoad: DirectEventHandler<null>",
        fix: "Check that nothing waits for the event, or ship a new binary.",
    };

    fn message(&self) -> String {
        "The binary never emits this event.".to_owned()
    }
}

struct UnhandledEvent;

impl Violation for UnhandledEvent {
    const RULE: Rule = Rule {
        id: RuleId::UnhandledEvent,
        level: Level::Warning,
        effect: "The binary may emit an event that JS no longer declares. React Native 0.89 drops \
            it. React Native 0.76 throws \"Unsupported top level event type\", unless another \
            component declares an event of that name.",
        native: "view onLoad?: DirectEventHandler<null>",
        js: "view title?: string",
        fix: "Keep the event in the spec for as long as a binary in use emits it.",
    };

    fn message(&self) -> String {
        "The binary can emit this event, which JS does not declare. React Native 0.89 drops it, \
            and 0.76 throws."
            .to_owned()
    }
}

struct MissingCommand;

impl Violation for MissingCommand {
    const RULE: Rule = Rule {
        id: RuleId::MissingCommand,
        level: Level::Warning,
        effect: "The binary's view ignores a command that it does not know.",
        native: "view commands focus()",
        js: "view commands focus(); blur()",
        fix: "Check that the feature is of use without the command, or ship a new binary.",
    };

    fn message(&self) -> String {
        "The binary does not have this command, and ignores it.".to_owned()
    }
}

struct ExtraCommandArgument {
    passed: usize,
    taken: usize,
}

impl Violation for ExtraCommandArgument {
    const RULE: Rule = Rule {
        id: RuleId::ExtraCommandArgument,
        level: Level::Warning,
        effect: "The binary runs the command without the extra argument. Debug builds on iOS log \
            an error and drop the command.",
        native: "view commands scrollTo(x: Int32)",
        js: "view commands scrollTo(x: Int32, animated: boolean)",
        fix: "Keep the binary's arguments, and put the new signature in a new command.",
    };

    fn message(&self) -> String {
        format!(
            "JS passes {}, but the binary takes {}. It runs without the rest, except in debug \
                builds on iOS.",
            spell::count(self.passed, "argument"),
            self.taken
        )
    }
}

pub fn check(checker: &mut Checker<'_, '_>) -> Result<(), Spent> {
    let (js, native) = (checker.js.members, checker.native.members);
    let mut found = Found::default();
    checker.session.fitter.fields(&mut found, js.props, native.props)?;
    checker.explain(Site::Props, checker.js.name, None, &found);
    events(checker, js.events, native.events)?;
    pair_members(js.commands, native.commands)
        .into_iter()
        .try_for_each(|(js, native)| command(checker, js, native))
}

/// The name under which native emits an event, and JS listens for it.
fn top_level_name(event: &Event<'_>) -> String {
    let name = event.paper_name.unwrap_or(event.name);
    if let Some(rest) = name.strip_prefix("on").or_else(|| name.strip_prefix("top")) {
        return rest.to_owned();
    }
    let mut chars = name.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

fn events<'a>(
    checker: &mut Checker<'a, '_>,
    js: &'a [Event<'a>],
    native: &'a [Event<'a>],
) -> Result<(), Spent> {
    let by_name = |events: &'a [Event<'a>]| -> FxHashMap<_, _> {
        events.iter().map(|event| (top_level_name(event), event)).collect()
    };
    let (declared, emitted) = (by_name(js), by_name(native));
    let compared = |name, js, native| Compared { kind: MemberKind::Event, name, js, native };
    for event in js.iter().filter(|&event| std::ptr::eq(declared[&top_level_name(event)], event)) {
        let sent = emitted.get(&top_level_name(event)).map(|native| native.payload);
        let member = compared(event.name, Some(event.payload), sent);
        match sent {
            Some(sent) => {
                checker.value(Site::Event, member, "", event.payload.into(), sent.into())?;
            }
            None if event.optional => checker.report(&IgnoredAddition::Event, member),
            None => checker.report(&MissingEvent, member),
        }
    }
    // Without a spec, JS takes its list of events from the binary.
    if checker.js.system == System::Codegen {
        for event in native.iter().filter(|event| !declared.contains_key(&top_level_name(event))) {
            checker.report(&UnhandledEvent, compared(event.name, None, Some(event.payload)));
        }
    }
    Ok(())
}

fn command<'a>(
    checker: &mut Checker<'a, '_>,
    js: &Field<'a>,
    native: Option<&Field<'a>>,
) -> Result<(), Spent> {
    let member = Compared::of(MemberKind::Command, js, native);
    let system = checker.system();
    // An Expo or Nitro view has plain functions on its ref.
    let is_function = matches!(system, System::Expo | System::Nitro);
    match native {
        None if is_function => checker.report_missing(&MissingMethod { system }, member),
        None => checker.report(&MissingCommand, member),
        Some(native) if is_function => functions::call(checker, member, js.ty, native.ty)?,
        Some(native) => match (underlying(js.ty).kind, underlying(native.ty).kind) {
            (Kind::Function(js), Kind::Function(native)) => {
                command_arguments(checker, member, js.params, native.params)?;
            }
            _ => checker.value(Site::Command, member, "", js.ty.into(), native.ty.into())?,
        },
    }
    Ok(())
}

fn command_arguments<'a>(
    checker: &mut Checker<'a, '_>,
    member: Compared<'a>,
    passed: &'a [Field<'a>],
    taken: &'a [Field<'a>],
) -> Result<(), Spent> {
    let site = Site::Command;
    if passed.len() < taken.len() {
        checker.report(&ArgumentCount { passed, taken, site, system: checker.system() }, member);
        return checker.shifted_arguments(site, member, passed, taken);
    }
    if passed.len() > taken.len() {
        checker.report(&ExtraCommandArgument { passed: passed.len(), taken: taken.len() }, member);
    }
    checker.arguments(site, member, passed, taken)
}
