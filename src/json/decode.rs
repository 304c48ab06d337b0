//! Bytes to text, in the encodings that editors and shells write.

use std::borrow::Cow;

use crate::error::{Code, Error, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(invalid("the text is UTF-32")),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // JSON starts with an ASCII character, so a zero byte next to it gives the byte order.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => Ok(Cow::Borrowed(text.trim_start_matches('\u{FEFF}'))),
            Err(error) => {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                Err(invalid("the text is not valid UTF-8")
                    .at(format!("line {line}, byte {}", error.valid_up_to())))
            }
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>> {
    let (pairs, odd) = bytes.as_chunks();
    if !odd.is_empty() {
        return Err(invalid("the UTF-16 text is cut off").at(format!("byte {}", bytes.len())));
    }
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .collect::<std::result::Result<String, _>>()
        .map(Cow::Owned)
        .map_err(|_| invalid("the text is not valid UTF-16"))
}

fn invalid(cause: &str) -> Error {
    Error::new(Code::InvalidEncoding, format!("{cause}; save it as UTF-8"))
}
