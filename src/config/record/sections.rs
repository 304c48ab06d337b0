//! Items, grouped by where they come from.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::items::{Items, Kind, concealed_hash, short_hash};
use crate::hash::Salt;
use crate::unicode::composed;

/// Where items come from, and where they apply.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Origin {
    /// A path from the app's folder, or a package's name and a path in it.
    pub source: String,
    /// The flavours, or Xcode targets and configurations, that have the items. Empty for all.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub variants: BTreeSet<String>,
    /// The packages or local pods that bring the items. `Record::versions` has each.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub owners: BTreeSet<String>,
    /// An extension, watch app or other target that does not run the app's JS.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// It is a git-ignored file or depends on a variable, so another machine may lack it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub local: bool,
    /// The revision of the readers that began to record these items, where a snapshot from an
    /// earlier one cannot show by the bytes of a file that they were there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub since: Option<u32>,
    /// The last revision that spelled these items so. They are only for comparing with its
    /// snapshots, and are not stored.
    #[serde(skip)]
    pub until: Option<u32>,
    /// The items are harmless unless the app's JS has this name.
    #[serde(default, rename = "ifNamed", skip_serializing_if = "Option::is_none")]
    pub if_named: Option<String>,
    /// That of a pod or a Maven library, for a report to show.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// The hook's command that the items are of, for a report to show.
    #[serde(skip)]
    pub command: Option<Command>,
}

/// A part of a script of `package.json`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Command {
    pub hook: String,
    pub text: String,
}

impl Origin {
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Section {
    #[serde(flatten)]
    pub origin: Origin,
    pub items: Items,
}

impl Section {
    #[must_use]
    pub fn since(mut self, revision: u32) -> Self {
        self.origin.since = self.origin.since.max(Some(revision));
        self
    }

    #[must_use]
    pub fn until(mut self, revision: u32) -> Self {
        self.origin.until = Some(revision);
        self
    }

    #[must_use]
    pub fn if_named(mut self, name: &str) -> Self {
        self.origin.if_named = Some(name.to_owned());
        self
    }
}

#[derive(Clone, Copy)]
pub struct Item<'r> {
    pub origin: &'r Origin,
    pub kind: Kind,
    pub name: &'r str,
    pub value: &'r str,
}

impl Item<'_> {
    /// What makes two items the same item, whether or not their names are concealed.
    pub fn key(&self) -> Key {
        self.key_with(None)
    }

    /// The same for an item of a record with this salt.
    pub(super) fn key_with(&self, salt: Option<&Salt>) -> Key {
        let conceal = || {
            let hash = short_hash(&*composed(self.name));
            salt.map(|salt| salt.hash("", &hash)).unwrap_or(hash)
        };
        let name = concealed_hash(self.name).map_or_else(conceal, str::to_owned);
        Key { kind: self.kind, name, target: self.origin.target.clone() }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    kind: Kind,
    name: String,
    target: Option<String>,
}

pub fn items_of<'r>(
    sections: impl IntoIterator<Item = &'r Section>,
) -> impl Iterator<Item = Item<'r>> {
    sections.into_iter().flat_map(|Section { origin, items }| {
        items.iter().map(move |(kind, name, value)| Item { origin, kind, name, value })
    })
}

/// One section for each origin, in order.
pub fn grouped<'r>(items: impl IntoIterator<Item = Item<'r>>) -> Vec<Section> {
    let mut groups = BTreeMap::<_, Items>::new();
    for Item { origin, kind, name, value } in items {
        groups.entry(origin).or_default().set(kind, name, value.to_owned());
    }
    groups.into_iter().map(|(origin, items)| Section { origin: origin.clone(), items }).collect()
}

/// Joins what each variant has. An item names its variants unless all have it.
pub fn joined(variants: &BTreeMap<String, Vec<Section>>) -> Vec<Section> {
    let mut holders = BTreeMap::<_, BTreeSet<String>>::new();
    for (variant, sections) in variants {
        for Item { origin, kind, name, value } in items_of(sections) {
            holders.entry((origin, kind, name, value)).or_default().insert(variant.clone());
        }
    }
    let mut groups = BTreeMap::<_, Items>::new();
    for ((origin, kind, name, value), mut holders) in holders {
        if holders.len() == variants.len() {
            holders.clear();
        }
        let origin = Origin { variants: holders, ..origin.clone() };
        groups.entry(origin).or_default().set(kind, name, value.to_owned());
    }
    groups.into_iter().map(|(origin, items)| Section { origin, items }).collect()
}
