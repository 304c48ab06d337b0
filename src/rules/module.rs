//! The rules for a module's methods and emitters.

use super::catalog as rules;
use super::checker::{Checker, count_arguments, pair_members};
use super::spell;
use super::values::Site;
use crate::diff::{takes_anything, underlying};
use crate::limits::Spent;
use crate::schema::{Field, Function, Kind, Module, Type};

pub fn check<'a>(
    checker: &mut Checker<'a, '_>,
    js: &Module<'a>,
    native: &Module<'a>,
) -> Result<(), Spent> {
    // A C++ module does not compile without its optional methods.
    let is_cxx = native.excluded.ios && native.excluded.android;
    for (js, native) in pair_members(js.methods, native.methods) {
        let types = (Some(js.ty), None);
        match native.filter(|native| !is_empty_constants(native)) {
            _ if is_empty_constants(js) => {}
            Some(native) => {
                if is_optional(native) && !is_optional(js) && !is_cxx {
                    let message = "The binary's spec has this method as optional. If it is not implemented, the call \
                        raises an exception on iOS and does nothing on Android.";
                    checker.report(
                        &rules::UNIMPLEMENTED_METHOD,
                        js.name,
                        message,
                        (Some(js.ty), Some(native.ty)),
                    );
                }
                method(checker, js, native)?;
            }
            None if is_optional(js) => {
                checker.report(
                    &rules::IGNORED_ADDITION,
                    js.name,
                    "The binary does not have this optional method.",
                    types,
                );
            }
            None => {
                checker.report(
                    &rules::MISSING_METHOD,
                    js.name,
                    "The binary does not have this method, so calling it throws.",
                    types,
                );
            }
        }
    }
    for (js, native) in pair_members(js.emitters, native.emitters) {
        let types = (Some(js.ty), None);
        match native {
            Some(native) => {
                checker.value(Site::Result, js.name, "", js.ty.into(), native.ty.into())?;
            }
            None if is_optional(js) => {
                checker.report(
                    &rules::IGNORED_ADDITION,
                    js.name,
                    "The binary does not have this optional emitter.",
                    types,
                );
            }
            None => {
                let message = "The binary does not have this emitter, so subscribing throws.";
                checker.report(&rules::MISSING_EVENT_EMITTER, js.name, message, types);
            }
        }
    }
    Ok(())
}

fn is_optional(member: &Field<'_>) -> bool {
    member.optional || matches!(member.ty.kind, Kind::Nullable(_))
}

/// No method is generated for `getConstants(): {}`.
fn is_empty_constants(method: &Field<'_>) -> bool {
    let Kind::Function(function) = underlying(method.ty).kind else { return false };
    method.name == "getConstants"
        && matches!(underlying(function.returns).kind, Kind::Object(constants) if constants.fields.is_empty())
}

fn method<'a>(
    checker: &mut Checker<'a, '_>,
    js: &Field<'a>,
    native: &Field<'a>,
) -> Result<(), Spent> {
    let (name, types) = (js.name, (Some(js.ty), Some(native.ty)));
    let (js, native) = (underlying(js.ty), underlying(native.ty));
    let (Kind::Function(js), Kind::Function(native)) = (js.kind, native.kind) else {
        return checker.value(Site::Result, name, "", js.into(), native.into());
    };

    if js.params.len() == native.params.len() {
        checker.arguments(Site::Argument, name, js.params, native.params, types)?;
    } else {
        let passes = match js.params.last() {
            Some(last) if last.optional => "can pass",
            _ => "passes",
        };
        let message = format!(
            "JS {passes} {}, but the binary takes {}. The call throws on Android, and fails or crashes on iOS.",
            count_arguments(js.params),
            native.params.len(),
        );
        checker.report(&rules::ARGUMENT_COUNT, name, message, types);
        checker.shifted_arguments(Site::Argument, name, js.params, native.params)?;
    }

    match wrong_return_kind(js, native) {
        Some(effect) => {
            let (js, native) = (spell::ty(js.returns), spell::ty(native.returns));
            checker.report(
                &rules::RETURN_KIND,
                name,
                format!("JS expects {js}, but the binary returns {native}. {effect}"),
                types,
            );
            Ok(())
        }
        None => checker.value(Site::Result, name, "()", js.returns.into(), native.returns.into()),
    }
}

fn wrong_return_kind<'a>(js: &Function<'a>, native: &Function<'a>) -> Option<&'static str> {
    let (js, native): (&Type<'a>, &Type<'a>) = (underlying(js.returns), underlying(native.returns));
    match (js.kind, native.kind) {
        (Kind::Void | Kind::Unknown(_), _)
        | (_, Kind::Unknown(_))
        | (Kind::Promise(_), Kind::Promise(_)) => None,
        (Kind::Promise(_), Kind::Void) => {
            Some("Calling .then on it throws, and await goes on before the work is done.")
        }
        (Kind::Promise(_), _) => Some("Calling .then on it throws."),
        _ if takes_anything(js) => None,
        (_, Kind::Void) => Some("JS gets undefined."),
        (_, Kind::Promise(_)) => Some("JS gets the promise in place of its value."),
        _ => None,
    }
}
