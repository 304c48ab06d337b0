//! A hash of a snapshot's content, whatever its spacing, escapes and order of keys.
//!
//! Git can merge two snapshots without a conflict into one that describes no binary. Their digests
//! do conflict, and neither fits the mixture.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::error::Result;
use crate::json::{Json, Parser};
use crate::limits::deeper;

/// The label is left out, so that a build can be renamed by hand.
pub const LEFT_OUT: [&str; 2] = ["digest", "label"];

/// The seed for each kind of value.
#[derive(Clone, Copy)]
enum Seed {
    Object = 1,
    Array,
    String,
    Number,
    Keyword,
}

fn hash(bytes: &[u8], seed: Seed) -> u64 {
    xxh3_64_with_seed(bytes, seed as u64)
}

pub fn of_text(text: &str) -> Result<u64> {
    Ok(of_value(Parser::new(text)?.value()?))
}

/// From the digests of its members.
pub fn of_object<K: AsRef<str>>(members: impl Iterator<Item = (K, u64)>) -> u64 {
    let members = members.map(|(key, value)| xxh3_64_with_seed(key.as_ref().as_bytes(), value));
    hash(&members.fold(0, u64::wrapping_add).to_le_bytes(), Seed::Object)
}

pub fn of_value(json: Json<'_, '_>) -> u64 {
    if let Some(text) = json.as_str() {
        hash(text.as_bytes(), Seed::String)
    } else if let Some(number) = json.as_number() {
        // Adding zero turns -0 into 0, as `JSON.stringify` does.
        hash(&(number + 0.0).to_le_bytes(), Seed::Number)
    } else if json.is_object() {
        let members = json.members();
        deeper(|| {
            of_object(
                members.map(|(key, value)| (key.as_str().unwrap_or_default(), of_value(value))),
            )
        })
    } else if json.is_array() {
        let add = |so_far, item| xxh3_64_with_seed(&of_value(item).to_le_bytes(), so_far);
        deeper(|| json.children().fold(hash(&[], Seed::Array), add))
    } else {
        hash(json.source().as_bytes(), Seed::Keyword)
    }
}
