//! Strings and numbers with JavaScript's behaviour.

use std::cmp::Ordering;
use std::fmt::Write;

/// A Rust string cannot hold half a surrogate pair, and a JavaScript string can. Such a half is
/// kept as this noncharacter followed by the half plus `SHIFT`, which is a private-use character.
const HALF: char = '\u{FDD0}';
const SHIFT: u32 = 0x1000;

/// Resolves the escapes of a string that the parser has accepted.
pub(super) fn unescape(raw: &str) -> String {
    let mut units = Vec::with_capacity(raw.len());
    let mut rest = raw;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or(0xFFFD), 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            other => (u16::from(other), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());

    let mut text = String::with_capacity(raw.len());
    for decoded in char::decode_utf16(units) {
        match decoded {
            Ok(whole) => text.push(whole),
            Err(half) => {
                text.push(HALF);
                text.extend(char::from_u32(u32::from(half.unpaired_surrogate()) + SHIFT));
            }
        }
    }
    text
}

/// Turns the stand-ins for surrogate halves in JSON text back into escapes.
fn restore_halves(json: String) -> String {
    if json.is_ascii() || !json.contains(HALF) {
        return json;
    }
    let mut restored = String::with_capacity(json.len());
    let mut chars = json.chars().peekable();
    while let Some(next) = chars.next() {
        let half = chars.next_if(|after| next == HALF && ('\u{E800}'..='\u{EFFF}').contains(after));
        match half {
            Some(half) => _ = write!(restored, "\\u{:04x}", u32::from(half) - SHIFT),
            None => restored.push(next),
        }
    }
    restored
}

/// Serializes a value that holds strings from a schema.
///
/// # Panics
///
/// If the value has a map whose keys are not strings.
pub fn to_text(value: &(impl serde::Serialize + ?Sized)) -> String {
    restore_halves(serde_json::to_string(value).expect("map keys are strings"))
}

pub fn push_quoted(out: &mut String, text: &str) {
    out.push_str(&to_text(text));
}

/// The order of JavaScript's `<` on strings.
pub fn compare_utf16(a: &str, b: &str) -> Ordering {
    match a.bytes().zip(b.bytes()).find(|(x, y)| x != y) {
        None => a.len().cmp(&b.len()),
        // UTF-8 puts U+E000..=U+FFFF before the astral planes, and UTF-16 after them.
        Some((0xEE..=0xEF, 0xF0..)) => Ordering::Greater,
        Some((0xF0.., 0xEE..=0xEF)) => Ordering::Less,
        Some((x, y)) => x.cmp(&y),
    }
}

/// JavaScript's `String(number)`.
pub fn number_to_string(number: f64) -> String {
    ryu_js::Buffer::new().format(number).to_owned()
}
