//! A table that says whether what stands under a key has changed, and gives neither away.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

/// In the order of their bytes, so that entries sort as their keys do.
const DIGITS: &[u8; 64] = b"-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
const KEY: usize = 5;
const DIGEST: usize = 3;
const ENTRY: usize = KEY + DIGEST + 1;

/// A short digest of some facts, and in how many places they stand, up to 63.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    digest: [u8; DIGEST],
    pub places: usize,
}

impl Tally {
    /// Neither their order nor a repeat counts.
    pub fn of(facts: impl Iterator<Item = u64>, places: impl Iterator<Item = u64>) -> Self {
        let digest = distinct(facts).into_iter().fold(0, u64::wrapping_add);
        Self { digest: spell(digest), places: distinct(places).len().min(DIGITS.len() - 1) }
    }
}

fn distinct(hashes: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut all: Vec<_> = hashes.collect();
    all.sort_unstable();
    all.dedup();
    all
}

fn spell<const N: usize>(hash: u64) -> [u8; N] {
    std::array::from_fn(|at| DIGITS[usize::from((hash >> (6 * at)).to_le_bytes()[0] % 64)])
}

/// Spelled as sorted entries of nine characters: the key's hash, the digest and the places.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Tallies(String);

impl Tallies {
    pub fn get(&self, key: &str) -> Option<Tally> {
        let wanted = spell::<KEY>(xxh3_64(key.as_bytes()));
        let (entries, _) = self.0.as_bytes().as_chunks::<ENTRY>();
        let entry = &entries[entries.binary_search_by(|it| it[..KEY].cmp(&wanted)).ok()?];
        Some(Tally {
            digest: std::array::from_fn(|at| entry[KEY + at]),
            places: DIGITS.binary_search(&entry[ENTRY - 1]).ok()?,
        })
    }
}

impl FromIterator<(String, Tally)> for Tallies {
    fn from_iter<Entries: IntoIterator<Item = (String, Tally)>>(entries: Entries) -> Self {
        // Of two keys with one hash, the same one is kept whatever their order.
        let by_key: BTreeMap<_, _> = entries.into_iter().collect();
        let hashed = by_key.iter().map(|(key, it)| (spell::<KEY>(xxh3_64(key.as_bytes())), it));
        let bytes = hashed.collect::<BTreeMap<_, _>>().into_iter().flat_map(|(key, tally)| {
            key.into_iter().chain(tally.digest).chain([DIGITS[tally.places]])
        });
        Self(bytes.map(char::from).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::{Tallies, Tally};

    #[test]
    fn a_table_gives_back_what_it_was_given() {
        let tally = |n: u64| Tally::of([n, 7, n].into_iter(), 0..n);
        let table: Tallies = (0..200).map(|n| (format!("key{n}"), tally(n))).collect();
        assert!((0..200).all(|n| table.get(&format!("key{n}")) == Some(tally(n))));
        assert_eq!((table.get("other"), tally(5).places, tally(199).places), (None, 5, 63));
        assert_eq!(Tallies("é".repeat(20)).get("key1"), None);
    }
}
