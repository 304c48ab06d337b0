//! The engine's requests to JavaScript, which `js/host/` answers.

use std::path::Path;

use napi::bindgen_prelude::Function;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::{Code, Error, Result};
use crate::host::Host;

/// Takes a request as JSON, and gives a `Reply` as JSON.
pub struct NodeHost<'env>(pub Function<'env, String, String>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Reply {
    Value(Value),
    Error { code: Code, cause: String, file: Option<String>, location: Option<String> },
}

impl Host for NodeHost<'_> {
    fn run(&self, job: &str, request: &Value) -> Result<Value> {
        let request = json!({"job": job, "request": request});
        let reply = self.0.call(request.to_string()).map_err(Error::internal)?;
        match serde_json::from_str(&reply).map_err(Error::internal)? {
            Reply::Value(value) => Ok(value),
            Reply::Error { code, cause, file, location } => {
                let error = location.into_iter().fold(Error::new(code, cause), Error::at);
                Err(file.iter().fold(error, |error, file| error.in_file(Path::new(file))))
            }
        }
    }
}
