//! The words that are new in a package's native code. Options, payload keys and string values are
//! in no signature, and show only like this.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::inventory::{names_in, reached_types, words_of};
use super::sides::Sides;
use crate::rules::Finding;
use crate::surface::declared::{Definition, Place};

/// Those that the binary lacks, and that neither the subtype check nor `found` has dealt with.
pub fn new_words<'s>(sides: &Sides<'s>, found: &[Finding]) -> BTreeMap<&'s str, &'s Place> {
    let (Some((js, native)), Some(built)) = (sides.declarations(), &sides.native.words) else {
        return BTreeMap::new();
    };
    if js == native && sides.js.words.keys().all(|word| built.contains(word)) {
        return BTreeMap::new();
    }
    let reached = reached_types(js);
    let mut known = names_in(native, |_| true);
    known.extend(native.names.iter().map(|name| name.name.as_str()));
    let judged = names_in(js, |name| reached.contains(name));
    let is_new =
        |word: &str| !built.contains(word) && !known.contains(word) && !judged.contains(word);

    let literals = sides.js.words.iter().map(|(word, at)| (word.as_str(), at));
    let exposed = js.names.iter().map(|name| (name.name.as_str(), &name.at));
    let mut new: BTreeMap<_, _> =
        literals.chain(exposed).filter(|(word, _)| is_new(word)).collect();
    // Most results have no written type, so records are compared by name too.
    for (name, definition) in &js.types {
        let Definition::Record { at, .. } = definition else { continue };
        let before = native.types.get(name).map(words_of);
        let is_added =
            |word: &&str| before.as_ref().map_or_else(|| is_new(word), |all| !all.contains(word));
        new.extend(words_of(definition).into_iter().filter(is_added).map(|word| (word, at)));
    }
    let told: FxHashSet<_> =
        found.iter().filter_map(|finding| finding.path.rsplit('.').next()).collect();
    new.retain(|word, _| !told.contains(word));
    new
}
