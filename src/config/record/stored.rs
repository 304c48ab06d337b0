//! The `config` key of a snapshot.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::evaluation::Evaluation;
use super::sections::{Item, Key, Section, items_of};
use crate::hash::{HashedSet, Salt};

/// The revision of the readers. It goes up when the same files would give other items.
pub const RECIPE: u32 = 2;

/// The Android variant that has no source set of its own.
pub const MAIN_VARIANT: &str = "main";

/// An app's configuration for one platform.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Record {
    pub recipe: u32,
    /// That of its hashes, if they are salted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub salt: Option<Salt>,
    /// The identity of each file that was looked at, whether or not it gave items.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sources: Option<HashedSet>,
    /// Taken after the build, from a commit: git-ignored files and variables are unknown.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub reconstructed: bool,
    /// Read from a native project that is kept with the sources.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub native_project: bool,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub variants: BTreeSet<String>,
    /// The version of each package and local pod that can own items.
    pub versions: BTreeMap<String, String>,
    pub sections: Vec<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expo: Option<Evaluation>,
}

impl Record {
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        items_of(self.expo.iter().flat_map(|expo| &expo.sections).chain(&self.sections))
    }

    /// What makes one of its items the same as one of a record with the same salt.
    pub fn key_of(&self, item: Item<'_>) -> Key {
        item.key_with(self.salt.as_ref())
    }

    /// A record that was just read, in the terms of one that has this recipe and salt.
    #[must_use]
    pub fn in_terms_of(&self, recipe: u32, salt: Option<&Salt>) -> Self {
        let mut record = self.clone();
        let applies = |section: &Section| section.origin.until.is_none_or(|last| recipe <= last);
        record.sections.retain(applies);
        if let Some(expo) = &mut record.expo {
            expo.sections.retain(applies);
        }
        if let Some(salt) = salt {
            record.sections = salt.sections(&record.sections);
            record.expo = record.expo.map(|expo| salt.evaluation(&expo));
        }
        Self { salt: salt.cloned(), ..record }
    }

    /// Whether it has just the items of a stored record, apart from what that could not have.
    pub fn has_items_of(&self, stored: &Self) -> bool {
        let [own, other] = [self, stored].map(|record| {
            let known = record.items().filter(|it| it.origin.since <= Some(stored.recipe));
            known
                .map(|it| (record.key_of(it), it.value, &it.origin.variants))
                .collect::<BTreeSet<_>>()
        });
        own == other
    }

    pub fn version_of(&self, owner: &str) -> Option<&String> {
        self.versions.get(owner).or_else(|| self.expo.as_ref()?.versions.get(owner))
    }
}
