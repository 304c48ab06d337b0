//! Reads users' files, with errors that name them.

use std::io;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{Code, Error, Result};
use crate::json;

pub fn failure(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        kind => kind.to_string(),
    };
    Error::new(Code::File, cause).in_file(path)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| failure(path, &error))
}

/// Reads text in any encoding that `json::decode` takes.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    Ok(json::decode(&bytes).map_err(|error| error.in_file(path))?.into_owned())
}

pub fn parse_json<'t, T: serde::Deserialize<'t>>(text: &'t str, code: Code) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let location = format!("line {}, column {}", error.line(), error.column());
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause = match error.classify() {
            _ if text.trim().is_empty() => "the file is empty".to_owned(),
            serde_json::error::Category::Eof => "the JSON is cut off".to_owned(),
            serde_json::error::Category::Syntax => format!("not valid JSON: {cause}"),
            _ => cause.to_owned(),
        };
        Error::new(code, cause).at(location)
    })
}

pub fn read_json<T: DeserializeOwned>(path: &Path, code: Code) -> Result<T> {
    parse_json(&read_text(path)?, code).map_err(|error| error.in_file(path))
}

/// Reads text in which stray bytes do no harm, such as a Latin-1 name in a comment.
pub fn read_lossy(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    Ok(json::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes)).into_owned())
}
