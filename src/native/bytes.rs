//! The bytes that stand for a file in a hash. Every snapshot format depends on these as they are.

use std::borrow::Cow;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use memchr::memmem;

use crate::error::Result;
use crate::files;

/// How much of each end of a prebuilt library is hashed. Some are hundreds of MB.
const SAMPLE: u64 = 1 << 20;

/// With LF, and without a byte-order mark.
pub fn with_plain_line_ends(bytes: &[u8]) -> Cow<'_, [u8]> {
    replace(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes), b"\r\n", b"\n")
}

pub fn replace<'t>(text: &'t [u8], from: &[u8], to: &[u8]) -> Cow<'t, [u8]> {
    let (mut out, mut done) = (Vec::new(), 0);
    for at in memmem::find_iter(text, from) {
        out.extend_from_slice(&text[done..at]);
        out.extend_from_slice(to);
        done = at + from.len();
    }
    if done == 0 { Cow::Borrowed(text) } else { Cow::Owned([&out, &text[done..]].concat()) }
}

/// A header that has no part for other compilers.
pub fn is_objective_c(text: &[u8]) -> bool {
    let has = |word: &[u8]| memmem::find(text, word).is_some();
    (has(b"#import ") || has(b"@interface "))
        && !has(b"__OBJC__")
        && !has(b"__APPLE__")
        && !has(b"ANDROID")
}

/// A file's length, and its two ends.
pub fn ends_of(path: &Path) -> Result<Vec<u8>> {
    let mut reader = files::open(path)?;
    let mut read = || -> io::Result<Vec<u8>> {
        let length = reader.metadata()?.len();
        let mut bytes = length.to_le_bytes().to_vec();
        (&reader).take(SAMPLE).read_to_end(&mut bytes)?;
        reader.seek(SeekFrom::Start(length.saturating_sub(SAMPLE).max(SAMPLE)))?;
        reader.read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| files::failure(path, &error))
}
