//! Finds what the project has and a binary lacks.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::record::{
    ABSENT, Item, Key, Kind, MAIN_VARIANT, PREBUILT, Record, UNFILLED, UNUSED,
};

/// An item that the two sides do not agree on.
pub struct Difference<'r> {
    /// The project's, or the binary's where the project no longer has it.
    pub item: Item<'r>,
    pub is_removed: bool,
    /// What the binary has in its place.
    pub native: Vec<Item<'r>>,
}

/// What became of the packages or pods that bring an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Same,
    Upgraded,
    /// The binary was built without one.
    New,
}

/// A variant of the project, and the binary's that it is held against.
struct Pair<'r> {
    js: &'r str,
    native: &'r str,
}

pub struct Sides<'r> {
    pub js: &'r Record,
    pub native: &'r Record,
}

fn by_key(record: &Record) -> BTreeMap<Key, Vec<Item<'_>>> {
    let mut items = BTreeMap::<_, Vec<_>>::new();
    for item in record.items() {
        items.entry(record.key_of(item)).or_default().push(item);
    }
    items
}

fn is_in(item: &Item<'_>, variant: &str) -> bool {
    item.origin.variants.is_empty() || item.origin.variants.contains(variant)
}

fn markers(record: &Record) -> BTreeSet<&str> {
    let markers = record.items().filter(|item| item.kind == Kind::Marker);
    markers.map(|item| item.origin.source.as_str()).collect()
}

impl<'r> Sides<'r> {
    pub fn differences(&self) -> Vec<Difference<'r>> {
        let (js, native, pairs) = (by_key(self.js), by_key(self.native), self.pairs());
        let held = |items: &BTreeMap<Key, Vec<Item<'r>>>, key, variant| -> Vec<Item<'r>> {
            items.get(key).into_iter().flatten().filter(|it| is_in(it, variant)).copied().collect()
        };
        let (in_js, in_native) = (markers(self.js), markers(self.native));
        let on_one_side: BTreeSet<_> = in_js.symmetric_difference(&in_native).collect();
        let is_compared = |item: &&Item<'_>| {
            item.kind != Kind::Marker && !on_one_side.contains(&item.origin.source.as_str())
        };

        let mut found = Vec::new();
        for (key, items) in &js {
            for &item in items.iter().filter(is_compared) {
                let applying = pairs.iter().filter(|pair| is_in(&item, pair.js));
                let unmet = applying
                    .map(|pair| held(&native, key, pair.native))
                    .find(|held| !is_met(item, held));
                if let Some(mut native) = unmet {
                    native.retain(|held| ![UNFILLED, ABSENT].contains(&held.value));
                    found.push(Difference { item, is_removed: false, native });
                }
            }
        }
        for (key, items) in &native {
            let counts_when_gone = |it: &&Item<'_>| {
                matches!(it.kind, Kind::Setting | Kind::Removed) && it.origin.target.is_none()
            };
            for &item in items.iter().filter(is_compared).filter(counts_when_gone) {
                let mut applying = pairs.iter().filter(|pair| is_in(&item, pair.native));
                if applying.any(|pair| held(&js, key, pair.js).is_empty()) {
                    found.push(Difference { item, is_removed: true, native: vec![item] });
                }
            }
        }
        found
    }

    /// A snapshot does not say which variant its binary is, so all are compared.
    fn pairs(&self) -> Vec<Pair<'r>> {
        let names = |record: &'r Record| -> Vec<&'r str> {
            let unnamed = record.variants.is_empty().then_some(MAIN_VARIANT);
            record.variants.iter().map(String::as_str).chain(unnamed).collect()
        };
        let (js, native) = (names(self.js), names(self.native));
        let is_renamed = !js.iter().any(|variant| native.contains(variant));
        // A flavour with no source set of its own is built from the main one.
        let fits = |one: &str, other: &str, others: &[&str]| {
            other == MAIN_VARIANT && !others.contains(&one)
        };
        let all = js.iter().flat_map(|&js| native.iter().map(move |&native| Pair { js, native }));
        all.filter(|pair| {
            pair.js == pair.native
                || is_renamed
                || fits(pair.js, pair.native, &native)
                || fits(pair.native, pair.js, &js)
        })
        .collect()
    }

    pub fn standing(&self, item: Item<'_>) -> Standing {
        let of = |owner: &String| match self.native.version_of(owner) {
            None => Standing::New,
            version if version == self.js.version_of(owner) => Standing::Same,
            Some(_) => Standing::Upgraded,
        };
        item.origin.owners.iter().map(of).max().unwrap_or(Standing::Same)
    }
}

/// Whether what the binary has under an item's name is enough for it.
fn is_met(item: Item<'_>, held: &[Item<'_>]) -> bool {
    let is_enough = |native: &Item<'_>| match item.kind {
        _ if native.value == item.value => true,
        _ if item.value == ABSENT => true,
        Kind::UsageText => [UNUSED, UNFILLED].contains(&item.value),
        Kind::Permission => {
            let levels = item.value.parse::<u32>().ok().zip(native.value.parse::<u32>().ok());
            native.value.is_empty() || levels.is_some_and(|(js, native)| js <= native)
        }
        Kind::Intent => {
            item.value.split_whitespace().all(|word| native.value.split(' ').any(|it| it == word))
        }
        Kind::PatchedModule => item.value == PREBUILT,
        _ => false,
    };
    // Where the binary has neither the patch nor the plugin, other items say so.
    let is_told_elsewhere = matches!(item.kind, Kind::PatchedModule | Kind::PluginPackage);
    matches!(item.kind, Kind::Removed | Kind::Shrunk)
        || held.iter().any(is_enough)
        || (held.is_empty() && is_told_elsewhere)
}
