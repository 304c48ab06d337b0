//! Property lists in XML, binary or the text form of Xcode projects, as JSON values.

use std::borrow::Cow;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

use serde_json::Value;

use super::text::{MAX_NESTING, text_of};
use crate::files;
use crate::hash::hash_of;

/// A binary list can refer to one object from many places, and so stand for a far larger tree.
const MAX_BINARY_WORK: usize = 16 << 20;

const CDATA: [&str; 2] = ["<![CDATA[", "]]>"];

pub fn read(path: &Path) -> Option<Value> {
    let bytes = files::read(path).ok()?;
    if !bytes.starts_with(b"bplist") {
        return parse(&text_of(path).ok()?);
    }
    let reader = Rationed { bytes: Cursor::new(&bytes), left: MAX_BINARY_WORK };
    (bytes.len() <= 256 << 10).then(|| converted(plist::Value::from_reader(reader).ok()?))?
}

pub fn parse(text: &str) -> Option<Value> {
    let text = text.trim_start();
    let parsed = if text.starts_with('<') {
        plist::Value::from_reader_xml(with_cdata_escaped(text).as_bytes())
    } else {
        plist::Value::from_reader_ascii(text.as_bytes())
    };
    converted(parsed.ok()?)
}

/// A list that has CDATA, as revision 1 read it: without that text.
pub fn read_without_cdata(path: &Path) -> Option<Value> {
    let text = text_of(path).ok().filter(|text| text.contains(CDATA[0]))?;
    converted(plist::Value::from_reader_xml(text.trim_start().as_bytes()).ok()?)
}

/// The parser passes over CDATA.
fn with_cdata_escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(CDATA[0]) {
        return text.into();
    }
    let (mut escaped, mut rest) = (String::new(), text);
    while let Some((before, from)) = rest.find("<!").map(|at| rest.split_at(at)) {
        escaped.push_str(before);
        if let Some(inside) = from.strip_prefix(CDATA[0]) {
            let (data, after) = inside.split_once(CDATA[1]).unwrap_or((inside, ""));
            escaped.push_str(&data.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
            rest = after;
        } else if from.starts_with("<!--") {
            rest = from.split_once("-->").map_or("", |(_, after)| after);
        } else {
            escaped.push_str("<!");
            rest = &from[2..];
        }
    }
    (escaped + rest).into()
}

/// Fails once too much has been read, counting again what is read again.
struct Rationed<'b> {
    bytes: Cursor<&'b Vec<u8>>,
    left: usize,
}

impl Read for Rationed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let cost = buffer.len().max(32);
        self.left = self.left.checked_sub(cost).ok_or(io::ErrorKind::FileTooLarge)?;
        self.bytes.read(buffer)
    }
}

impl Seek for Rationed<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

/// The parser does not recurse, but dropping what it gives would.
fn converted(list: plist::Value) -> Option<Value> {
    let json = to_json(&list, 0);
    let mut pending = vec![list];
    while let Some(value) = pending.pop() {
        match value {
            plist::Value::Array(all) => pending.extend(all),
            plist::Value::Dictionary(all) => pending.extend(all.into_iter().map(|(_, it)| it)),
            _ => {}
        }
    }
    json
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
