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

/// A set of texts that says whether it has one, and does not give them away.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct HashedSet(String);

impl HashedSet {
    const DIGITS: usize = 8;

    fn digits(text: &str) -> String {
        format!("{:08x}", xxh3_64(text.as_bytes()) >> 32)
    }

    pub fn of<'t>(texts: impl Iterator<Item = &'t str>) -> Self {
        Self(texts.map(Self::digits).collect::<BTreeSet<_>>().into_iter().collect())
    }

    pub fn contains(&self, text: &str) -> bool {
        let (sorted, _) = self.0.as_bytes().as_chunks::<{ Self::DIGITS }>();
        let wanted = Self::digits(text);
        sorted.binary_search_by(|digits| digits[..].cmp(wanted.as_bytes())).is_ok()
    }
}
