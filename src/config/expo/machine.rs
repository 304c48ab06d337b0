//! Tells which of an evaluation's items depend on the machine, by comparing it with another run.

use std::collections::BTreeSet;

use crate::config::record::{
    Evaluation, FreshClone, Hashes, Item, Key, Origin, Section, VARIES, grouped, items_of,
};

fn values(sections: &[Section]) -> BTreeSet<(Key, &str)> {
    items_of(sections).map(|item| (item.key(), item.value)).collect()
}

/// `again` is of a run with the same files and variables.
pub fn mark_what_varies(evaluation: &mut Evaluation, again: &Evaluation) {
    let stable = values(&again.sections);
    let marked = items_of(&evaluation.sections).map(|item| {
        let is_stable = stable.contains(&(item.key(), item.value));
        if is_stable { item } else { Item { value: VARIES, ..item } }
    });
    evaluation.sections = grouped(marked);
}

/// `fresh` is of a run with no variables set. `is_local` tells the git-ignored files by their name.
pub fn mark_what_is_local(
    evaluation: &mut Evaluation,
    mut fresh: Evaluation,
    is_local: &dyn Fn(&str) -> bool,
) {
    let differing = evaluation.surroundings.iter().filter_map(|(name, hash)| {
        let there = fresh.surroundings.get(name).filter(|_| !is_local(name)).cloned().flatten();
        (there != *hash).then(|| (name.clone(), there))
    });
    let surroundings: Hashes = differing.collect();
    if surroundings.is_empty() {
        return;
    }
    fresh.sections.retain(|section| !section.origin.local);
    let (here, there) = (values(&evaluation.sections), values(&fresh.sections));
    let instead =
        items_of(&fresh.sections).filter(|item| !here.contains(&(item.key(), item.value)));
    let (shared, local): (Vec<_>, Vec<_>) = items_of(&evaluation.sections)
        .partition(|item| item.value == VARIES || there.contains(&(item.key(), item.value)));
    let local = grouped(local).into_iter().map(|Section { origin, items }| Section {
        origin: Origin { local: true, ..origin },
        items,
    });
    evaluation.in_fresh_clone = Some(FreshClone { surroundings, sections: grouped(instead) });
    evaluation.sections = grouped(shared).into_iter().chain(local).collect();
}
