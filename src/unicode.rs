//! Names that are spelled in more than one way.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A file's name as git has it. A Mac's disk can keep the same name with its accents apart.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}
