//! The rules for a component's props, events and commands.

use rustc_hash::FxHashMap;

use super::catalog as rules;
use super::checker::{Checker, count_arguments, pair_members};
use super::values::Site;
use crate::diff::{Found, underlying};
use crate::limits::Spent;
use crate::schema::{Component, Event, Field, Kind};

pub fn check<'a>(
    checker: &mut Checker<'a, '_>,
    js: &Component<'a>,
    native: &Component<'a>,
) -> Result<(), Spent> {
    let mut found = Found::default();
    checker.fitter.fields(&mut found, js.props, native.props)?;
    checker.explain(Site::Props, checker.spec, None, &found);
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
    for event in js.iter().filter(|&event| std::ptr::eq(declared[&top_level_name(event)], event)) {
        if let Some(native) = emitted.get(&top_level_name(event)) {
            checker.value(
                Site::Event,
                event.name,
                "",
                event.payload.into(),
                native.payload.into(),
            )?;
        } else {
            let rule =
                if event.optional { &rules::IGNORED_ADDITION } else { &rules::MISSING_EVENT };
            checker.report(
                rule,
                event.name,
                "The binary never emits this event.",
                (Some(event.payload), None),
            );
        }
    }
    for event in native.iter().filter(|event| !declared.contains_key(&top_level_name(event))) {
        let message = "The binary can emit this event, which JS does not declare. React Native 0.89 drops it, and 0.76 throws.";
        checker.report(&rules::UNHANDLED_EVENT, event.name, message, (None, Some(event.payload)));
    }
    Ok(())
}

fn command<'a>(
    checker: &mut Checker<'a, '_>,
    js: &Field<'a>,
    native: Option<&Field<'a>>,
) -> Result<(), Spent> {
    let (name, types) = (js.name, (Some(js.ty), native.map(|native| native.ty)));
    let Some(native) = native else {
        checker.report(
            &rules::MISSING_COMMAND,
            name,
            "The binary does not have this command, and ignores it.",
            types,
        );
        return Ok(());
    };
    let (Kind::Function(passed), Kind::Function(taken)) =
        (underlying(js.ty).kind, underlying(native.ty).kind)
    else {
        return checker.value(Site::Command, name, "", js.ty.into(), native.ty.into());
    };
    let (passed, taken) = (passed.params, taken.params);
    let counts =
        format!("JS passes {}, but the binary takes {}.", count_arguments(passed), taken.len());
    if passed.len() < taken.len() {
        let message =
            format!("{counts} Release builds on iOS crash, and Android drops the command.");
        checker.report(&rules::ARGUMENT_COUNT, name, message, types);
        return checker.shifted_arguments(Site::Command, name, passed, taken);
    }
    if passed.len() > taken.len() {
        let message = format!("{counts} It runs without the rest, except in debug builds on iOS.");
        checker.report(&rules::EXTRA_COMMAND_ARGUMENT, name, message, types);
    }
    checker.arguments(Site::Command, name, passed, taken, types)
}
