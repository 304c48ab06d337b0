//! All that one build offers, by the names that JS asks for.

use rustc_hash::FxHashMap;

use super::declared::{ObjectKind, System};
use super::offer::{Key, Offer, Origin};

#[derive(Clone, Copy)]
pub struct Registered<'a> {
    /// The key of its package in a snapshot.
    pub package: &'a str,
    pub offer: &'a Offer<'a>,
}

/// A binary has one registry, so it does not matter which package a module is in.
#[derive(Default)]
pub struct Registry<'a>(FxHashMap<Key<'a>, Vec<Registered<'a>>>);

impl<'a> Registry<'a> {
    pub fn add(&mut self, package: &'a str, offers: &'a [Offer<'a>]) {
        for offer in offers {
            self.0.entry(offer.key).or_default().push(Registered { package, offer });
        }
    }

    /// A module may be there twice: by its spec, and by its export macros.
    pub fn find<'r>(&'r self, key: Key<'a>) -> &'r [Registered<'a>] {
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Registered<'a>> {
        self.0.values().flatten()
    }

    /// What a js offer may stand for. Among namesakes, those of its own system come first, then
    /// those of its own package, and then one from a file of the same name.
    pub fn candidates(&self, package: &str, js: &Offer<'a>) -> Vec<&'a Offer<'a>> {
        let stands_in = |other: &&Registered<'a>| {
            js.kind == ObjectKind::View || other.offer.system == System::Bridge
        };
        let all: Vec<_> = match (self.find(js.key), js.fallback) {
            ([], Some(fallback)) => self.find(fallback).iter().filter(stands_in).copied().collect(),
            (all, _) => all.to_vec(),
        };
        let closeness = |other: &Registered<'a>| {
            let same_file = match (other.offer.origin, js.origin) {
                (Origin::Spec(a), Origin::Spec(b)) => a.key == b.key && other.offer.name == js.name,
                _ => false,
            };
            (other.offer.system == js.system, other.package == package, same_file)
        };
        let best = all.iter().map(closeness).max();
        all.iter().filter(|other| Some(closeness(other)) == best).map(|other| other.offer).collect()
    }
}
