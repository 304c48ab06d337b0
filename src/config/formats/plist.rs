//! Property lists in XML, binary or the text form of Xcode projects, as JSON values.

use std::io::Cursor;
use std::path::Path;

use serde_json::Value;

use super::text::{MAX_NESTING, nests_too_deeply, text_of};
use super::xml;
use crate::files;
use crate::hash::hash_of;

/// A larger binary list could nest deeply enough to overflow the stack when it is dropped.
const MAX_BINARY_BYTES: usize = 256 << 10;

pub fn read(path: &Path) -> Option<Value> {
    let bytes = files::read(path).ok()?;
    if !bytes.starts_with(b"bplist") {
        return parse(&text_of(path).ok()?);
    }
    let convert = || to_json(&plist::Value::from_reader(Cursor::new(&bytes)).ok()?, 0);
    (bytes.len() <= MAX_BINARY_BYTES)
        .then(|| stacker::grow((1 << 20) + bytes.len() * 256, convert))?
}

pub fn parse(text: &str) -> Option<Value> {
    let text = text.trim_start();
    let parsed = if text.starts_with('<') {
        (!xml::nests_too_deeply(text)).then(|| plist::Value::from_reader_xml(text.as_bytes()))
    } else {
        (!nests_too_deeply(text)).then(|| plist::Value::from_reader_ascii(text.as_bytes()))
    };
    to_json(&parsed?.ok()?, 0)
}

fn to_json(value: &plist::Value, depth: usize) -> Option<Value> {
    let inner = |value| to_json(value, depth + 1);
    Some(match value {
        _ if depth > MAX_NESTING => return None,
        plist::Value::Array(all) => Value::Array(all.iter().map(inner).collect::<Option<_>>()?),
        plist::Value::Dictionary(all) => {
            let entries = all.iter().map(|(key, value)| Some((key.clone(), inner(value)?)));
            Value::Object(entries.collect::<Option<_>>()?)
        }
        plist::Value::Boolean(value) => Value::Bool(*value),
        plist::Value::String(text) => text.as_str().into(),
        // The text form does not tell numbers from strings, and ids can look like numbers.
        plist::Value::Integer(number) => number.to_string().into(),
        plist::Value::Real(number) => number.to_string().into(),
        plist::Value::Data(bytes) => hash_of(bytes).into(),
        plist::Value::Date(date) => date.to_xml_format().into(),
        plist::Value::Uid(id) => id.get().into(),
        _ => return None,
    })
}
