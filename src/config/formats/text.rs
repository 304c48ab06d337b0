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

/// Whether brackets nest too deeply, wherever they stand.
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

/// Whether the brackets of JSON5 nest too deeply to parse. Those in strings and comments are text.
fn json5_nests_too_deeply(mut text: &str) -> bool {
    let mut depth = 0_usize;
    while let Some(at) = text.find(['{', '[', '}', ']', '"', '\'', '/']) {
        text = &text[at..];
        let length = match text.as_bytes() {
            [b'{' | b'[', ..] => {
                depth += 1;
                1
            }
            [b'}' | b']', ..] => {
                depth = depth.saturating_sub(1);
                1
            }
            [b'/', b'/', ..] => text.find(['\n', '\u{2028}', '\u{2029}']).unwrap_or(text.len()),
            [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |end| end + 4),
            [b'/', ..] => 1,
            _ => string_length(text),
        };
        if depth > MAX_NESTING {
            return true;
        }
        text = &text[length..];
    }
    false
}

/// Null where there is no such file.
pub fn read_json5(path: &Path) -> Result<Value> {
    if !path.is_file() {
        return Ok(Value::Null);
    }
    let text = text_of(path)?;
    let refuse = |cause: String| Error::new(Code::InvalidProject, cause).in_file(path);
    if json5_nests_too_deeply(&text) {
        return Err(refuse(format!("it nests more than {MAX_NESTING} levels deep")));
    }
    json5::from_str(&text).map_err(|error| refuse(format!("not valid JSON5: {error}")))
}

/// JSON text that is the same whatever the order of keys.
pub fn canonical(value: &Value) -> String {
    let mut sorted = value.clone();
    sorted.sort_all_objects();
    sorted.to_string()
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// In lower case, and empty where there is none.
pub fn ending(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase()
}

/// The length of the quoted string that `text` starts with. An open one ends with its line.
pub fn string_length(text: &str) -> usize {
    let quote = if text.starts_with("\"\"\"") || text.starts_with("'''") { 3 } else { 1 };
    let (quote, rest) = text.split_at(quote);
    let mut characters = rest.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '\n' if quote.len() == 1 => return 1 + at,
            _ if rest[at..].starts_with(quote) => return at + 2 * quote.len(),
            _ => {}
        }
    }
    text.len()
}

/// What stands between quotes in code that has no comments.
pub fn strings_in(mut code: &str) -> Vec<&str> {
    let mut strings = Vec::new();
    while let Some(at) = code.find(['"', '\'']) {
        let (string, rest) = code[at..].split_at(string_length(&code[at..]));
        strings.push(string.trim_matches(char::from(string.as_bytes()[0])));
        code = rest;
    }
    strings
}
