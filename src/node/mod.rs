//! The Node binding: type conversion and nothing else.
//!
//! Every function takes bytes or text, returns text and keeps nothing. Node frees an addon's
//! objects only between turns of the event loop, so kept state would pile up in a synchronous loop.

#![expect(clippy::needless_pass_by_value, reason = "napi hands arguments over by value")]

mod host;

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{Either, Env, Function, JsObjectValue, JsValue};
use napi_derive::napi;

use self::host::NodeHost;
use crate::error::{Code, Error, Result};
use crate::policy::{Origin, Policy};
use crate::report::{self, Report};
use crate::{classic, commands, json, rules};

/// Runs a job, and turns its error or panic into an `Error` with a `code`.
fn run<T>(env: Env, job: impl FnOnce() -> Result<T>) -> napi::Result<T> {
    let result = catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let cause = (panic.downcast_ref::<String>().map(String::as_str))
            .or_else(|| panic.downcast_ref::<&str>().copied())
            .unwrap_or("no message");
        Err(Error::internal(cause))
    });
    result.or_else(|error| {
        let mut thrown = env.create_error(napi::Error::from_reason(error.to_string()))?;
        thrown.set_named_property("code", serde_json::json!(error.code).as_str())?;
        if let Some(file) = &error.file {
            thrown.set_named_property("file", file.as_str())?;
        }
        if let Some(side) = error.side {
            thrown.set_named_property("schema", side.as_str())?;
        }
        if let Some(location) = &error.location {
            thrown.set_named_property("location", location.as_str())?;
        }
        Err(thrown.to_unknown().into())
    })
}

#[napi(string_enum = "camelCase")]
#[derive(Clone, Copy)]
pub enum ClassicView {
    UnabridgedErrors,
    Summary,
    DebugInfo,
}

/// One view of the JS package's result. `collate` ranks the words of a JSON array.
#[napi]
pub fn classic_view(
    env: Env,
    js: Either<&[u8], String>,
    native: Either<&[u8], String>,
    view: ClassicView,
    collate: Function<'_, String, Vec<u32>>,
) -> napi::Result<String> {
    let view = match view {
        ClassicView::UnabridgedErrors => classic::View::UnabridgedErrors,
        ClassicView::Summary => classic::View::Summary,
        ClassicView::DebugInfo => classic::View::DebugInfo,
    };
    run(env, || classic::render(js.as_ref(), native.as_ref(), view, &collator(collate)))
}

/// `getErrors()`, and then the texts of the two schemas without what can change no result.
#[napi(ts_return_type = "[errors: string, js: string, native: string]")]
pub fn errors_and_rest(
    env: Env,
    js: Either<&[u8], String>,
    native: Either<&[u8], String>,
    collate: Function<'_, String, Vec<u32>>,
) -> napi::Result<Vec<String>> {
    run(env, || {
        commands::errors_and_rest(js.as_ref(), native.as_ref(), &collator(collate)).map(Vec::from)
    })
}

fn collator(collate: Function<'_, String, Vec<u32>>) -> impl Fn(&[&str]) -> Result<Vec<u32>> {
    move |words| collate.call(json::to_text(words)).map_err(Error::internal)
}

fn from_json<T: serde::de::DeserializeOwned>(text: &str) -> Result<T> {
    crate::files::parse_json(text, Code::InvalidOption)
        .map_err(|error| Error::new(error.code, &error.cause))
}

fn to_json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(Error::internal)
}

/// Throws unless the JSON text is a valid third argument of `compareSchemas`.
#[napi]
pub fn check_options(env: Env, options: String) -> napi::Result<()> {
    run(env, || Policy::from_json(&from_json(&options)?, Origin::Comparison).map(drop))
}

/// The message for an unknown name, with the nearest known one.
#[napi]
pub fn unknown_name(
    env: Env,
    what: String,
    name: String,
    known: Vec<String>,
) -> napi::Result<String> {
    run(env, || {
        Ok(crate::suggest::unknown(
            &what,
            &name,
            &known.iter().map(String::as_str).collect::<Vec<_>>(),
        ))
    })
}

/// The report for two schemas, as JSON.
#[napi]
pub fn findings(
    env: Env,
    js: Either<&[u8], String>,
    native: Either<&[u8], String>,
    options: String,
) -> napi::Result<String> {
    run(env, || {
        let policy = Policy::from_json(&from_json(&options)?, Origin::Comparison)?;
        to_json(&commands::findings(js.as_ref(), native.as_ref(), &policy)?)
    })
}

/// The name that Fabric makes of each view name.
#[napi]
pub fn fabric_names(env: Env, names: Vec<String>) -> napi::Result<Vec<String>> {
    run(env, || Ok(names.iter().map(|name| crate::surface::fabric_name(name).to_owned()).collect()))
}

#[napi(string_enum = "camelCase")]
#[derive(Clone, Copy)]
pub enum Command {
    Compare,
    Snapshot,
    Audit,
    Check,
    CheckGraph,
    Targets,
    Waive,
}

/// Runs a command that reads files. The request and the result are JSON.
#[napi]
pub fn run_command(
    env: Env,
    command: Command,
    request: String,
    host: Function<'_, String, String>,
) -> napi::Result<String> {
    let host = NodeHost(host);
    run(env, || match command {
        Command::Snapshot => to_json(&commands::snapshot(&from_json(&request)?, &host)?),
        Command::Audit => to_json(&commands::audit(&from_json(&request)?, &host)?),
        Command::Check => to_json(&commands::check(&from_json(&request)?, &host)?.report),
        Command::CheckGraph => to_json(&commands::check(&from_json(&request)?, &host)?),
        Command::Targets => to_json(&commands::targets(&from_json(&request)?, &host)?),
        Command::Waive => to_json(&commands::waive(&from_json(&request)?, &host)?),
        Command::Compare => to_json(&commands::compare(&from_json(&request)?, &host)?),
    })
}

/// A text that changes when one of the files does. The paths are joined by NUL.
#[napi]
pub fn stamp_of(env: Env, paths: String) -> napi::Result<String> {
    run(env, || Ok(commands::stamp(paths.split('\0'))))
}

/// A report in one of its formats. Both arguments are JSON.
#[napi]
pub fn render(env: Env, report: String, style: String) -> napi::Result<String> {
    run(env, || from_json::<Report>(&report)?.render(&from_json(&style)?))
}

/// One rule's documentation, or the list of rules.
#[napi]
pub fn explain(env: Env, rule: Option<String>) -> napi::Result<String> {
    run(env, || report::explain(rule.as_deref()))
}

/// Every rule, as JSON.
#[napi]
pub fn rule_catalog(env: Env) -> napi::Result<String> {
    run(env, || to_json(&rules::catalog::all()))
}

/// Every rule, as Markdown.
#[napi]
pub fn rules_page(env: Env) -> napi::Result<String> {
    run(env, || Ok(report::rules_page()))
}
