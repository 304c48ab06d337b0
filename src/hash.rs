//! The hash that snapshots and waivers hold.

use xxhash_rust::xxh3::xxh3_128;

pub fn hash_of(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}
