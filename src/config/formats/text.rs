//! What all text formats share.

use std::path::Path;

use serde_json::Value;

use crate::error::{Code, Error, Result};
use crate::files;

/// The deepest nesting that is parsed. The parsers recurse, and real files stay below 20.
pub const MAX_NESTING: usize = 100;

/// A file's text with plain line endings. Empty where there is no such file.
pub fn text_of(path: &Path) -> Result<String> {
    if !path.is_file() {
        return Ok(String::new());
    }
    Ok(files::read_lossy(path)?.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether brackets nest too deeply to parse.
pub fn nests_too_deeply(text: &str) -> bool {
    let mut depth = 0_usize;
    text.bytes().any(|byte| {
        match byte {
            b'{' | b'[' | b'(' => depth += 1,
            b'}' | b']' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

/// Null where there is no such file.
pub fn read_json5(path: &Path) -> Result<Value> {
    if !path.is_file() {
        return Ok(Value::Null);
    }
    let text = text_of(path)?;
    let refuse = |cause: String| Error::new(Code::InvalidProject, cause).in_file(path);
    if nests_too_deeply(&text) {
        return Err(refuse(format!("it nests more than {MAX_NESTING} levels deep")));
    }
    json5::from_str(&text).map_err(|error| refuse(format!("not valid JSON5: {error}")))
}
