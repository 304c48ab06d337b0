//! Merges source sets and libraries as Android's build does.

use std::collections::BTreeMap;

use crate::config::record::{Item, Kind, Section, grouped, items_of};

/// What is left of `layers`, each of which counts more than the next, beneath those of `above`.
pub fn merged<'s>(
    above: &'s [Section],
    layers: impl IntoIterator<Item = &'s Section>,
) -> Vec<Section> {
    let mut merger = Merger::default();
    for item in items_of(above) {
        merger.admits(item);
    }
    grouped(items_of(layers).filter(|&item| merger.admits(item)))
}

#[derive(Default)]
struct Merger<'s> {
    values: BTreeMap<(Kind, &'s str), &'s str>,
    removed: Vec<&'s str>,
}

impl<'s> Merger<'s> {
    fn admits(&mut self, Item { origin, kind, name, value }: Item<'s>) -> bool {
        let is_within = |element: &&str| {
            name.strip_prefix(element).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        match kind {
            Kind::Removed => {
                self.removed.push(name);
                origin.owners.is_empty()
            }
            Kind::Permission | Kind::Manifest | Kind::Intent
                if self.removed.iter().any(is_within) =>
            {
                false
            }
            Kind::Intent => true,
            _ => *self.values.entry((kind, name)).or_insert(value) == value,
        }
    }
}
