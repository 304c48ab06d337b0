//! The hashes that snapshots and waivers hold.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

pub fn hash_of(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}
/// For the hashes that a snapshot has thousands of.
pub fn short(hash: u64) -> String {
    format!("{hash:016x}")
}

/// What makes an app's hashes its own, so that one table of guesses does not open every app's.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Salt(String);

impl Salt {
    pub fn of(identity: &str) -> Self {
        Self(short(xxh3_64(identity.as_bytes())))
    }

    /// In place of the unsalted `hash` of what has this name.
    pub fn hash(&self, name: &str, hash: &str) -> String {
        short(xxh3_64(format!("{}\0{name}\0{hash}", self.0).as_bytes()))
    }
}

/// A set of texts that says whether it has one, and does not give them away. It is spelled as
/// sorted hashes, after its salt and a colon if it has one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct HashedSet(String);

impl HashedSet {
    const DIGITS: usize = 8;

    fn digits(prefix: &str, text: &str) -> String {
        format!("{:08x}", xxh3_64([prefix, text].concat().as_bytes()) >> 32)
    }

    pub fn of(texts: impl Iterator<Item = impl AsRef<str>>, salt: Option<&Salt>) -> Self {
        let prefix = salt.map(|salt| format!("{}:", salt.0)).unwrap_or_default();
        let sorted: BTreeSet<_> = texts.map(|text| Self::digits(&prefix, text.as_ref())).collect();
        Self([prefix].into_iter().chain(sorted).collect())
    }

    pub fn contains(&self, text: &str) -> bool {
        let colon = self.0.bytes().take(2 * Self::DIGITS + 1).position(|byte| byte == b':');
        let (prefix, all) = self.0.split_at(colon.map_or(0, |at| at + 1));
        let (sorted, _) = all.as_bytes().as_chunks::<{ Self::DIGITS }>();
        let wanted = Self::digits(prefix, text);
        sorted.binary_search_by(|digits| digits[..].cmp(wanted.as_bytes())).is_ok()
    }
}
