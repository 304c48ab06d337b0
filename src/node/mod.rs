//! The Node binding: type conversion and nothing else.
//!
//! Every function takes bytes or text, returns text and keeps nothing. Node frees an addon's
//! objects only between turns of the event loop, so kept state would pile up in a synchronous loop.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{Either, Env, Function, JsObjectValue, JsValue};
use napi_derive::napi;

use crate::error::{Code, Error, Result};
use crate::{classic, json};

/// Runs a job, and turns its error or panic into an `Error` with a `code`.
fn run<T>(env: Env, job: impl FnOnce() -> Result<T>) -> napi::Result<T> {
    let result = catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let cause = (panic.downcast_ref::<String>().map(String::as_str))
            .or_else(|| panic.downcast_ref::<&str>().copied())
            .unwrap_or("no message");
        Err(Error::new(Code::Internal, format!("a fault in rn-compat-check: {cause}")))
    });
    result.or_else(|error| {
        let mut thrown = env.create_error(napi::Error::from_reason(error.to_string()))?;
        thrown.set_named_property("code", error.code.as_str())?;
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
    Errors,
    UnabridgedErrors,
    Summary,
    DebugInfo,
}

/// One view of the JS package's result. `collate` ranks the words of a JSON array.
#[napi]
#[expect(clippy::needless_pass_by_value, reason = "napi hands arguments over by value")]
pub fn classic_view(
    env: Env,
    js: Either<&[u8], String>,
    native: Either<&[u8], String>,
    view: ClassicView,
    collate: Function<'_, String, Vec<u32>>,
) -> napi::Result<String> {
    let view = match view {
        ClassicView::Errors => classic::View::Errors,
        ClassicView::UnabridgedErrors => classic::View::UnabridgedErrors,
        ClassicView::Summary => classic::View::Summary,
        ClassicView::DebugInfo => classic::View::DebugInfo,
    };
    let collate = |words: &[&str]| {
        collate
            .call(json::to_text(words))
            .map_err(|error| Error::new(Code::Internal, error.to_string()))
    };
    run(env, || classic::render(js.as_ref(), native.as_ref(), view, &collate))
}
