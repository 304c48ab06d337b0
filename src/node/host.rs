//! The engine's requests to JavaScript, which `js/host/` answers.

use std::path::Path;

use napi::bindgen_prelude::Function;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::error::{Code, Error, Result};
use crate::host::Host;
use crate::project::SpecFile;

/// Takes a request as JSON, and gives a `Reply` as JSON.
pub struct NodeHost<'env>(pub Function<'env, String, String>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Reply<T> {
    Value(T),
    Error { code: Code, cause: String, file: Option<String>, location: Option<String> },
}

impl NodeHost<'_> {
    fn ask<T: DeserializeOwned>(&self, request: &serde_json::Value) -> Result<T> {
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

impl Host for NodeHost<'_> {
    fn load_config(&self, file: &Path) -> Result<serde_json::Value> {
        self.ask(&json!({"job": "loadConfig", "file": file.to_string_lossy()}))
    }

    fn progress(&self, activity: &str) {
        _ = self.ask::<()>(&json!({"job": "progress", "activity": activity}));
    }

    fn parse_specs(&self, codegen: &Path, files: &[&SpecFile]) -> Result<Vec<String>> {
        let files: Vec<_> = files
            .iter()
            .map(|file| json!({"path": file.path.to_string_lossy(), "text": file.text}))
            .collect();
        self.ask(
            &json!({"job": "parseSpecs", "codegen": codegen.to_string_lossy(), "files": files}),
        )
    }
}
