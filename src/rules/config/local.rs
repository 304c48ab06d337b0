//! What could not be compared, because one side lacks a variable or a git-ignored file.

use std::collections::BTreeSet;
use std::path::Path;

use super::compare::{Difference, Sides};
use super::violations::ConfigNotCompared;
use crate::config::record::{Evaluation, Item, Origin, Record, VARIES, items_of};

/// Names, each with why it was not compared.
pub type NotCompared<'r> = BTreeSet<(&'r str, ConfigNotCompared)>;

pub struct Local<'r> {
    native: &'r Record,
    /// The variables and files that the build had, and this machine lacks.
    lacked_here: BTreeSet<&'r str>,
    /// Those that this machine has, and a snapshot from a commit lacked.
    lacked_by_snapshot: BTreeSet<&'r str>,
    new_and_lacked: BTreeSet<&'r str>,
    /// Whether Expo's config had less here than in the build.
    config_had_less: bool,
    config_had_more: bool,
}

/// The git-ignored files of one side that the other has nothing from.
fn files_only_in<'r>(one: &'r Record, other: &Record) -> impl Iterator<Item = &'r str> {
    let known: BTreeSet<_> = other.items().map(|item| item.origin.source.clone()).collect();
    let local = one.items().map(|item| item.origin).filter(|origin| origin.local);
    local.map(|origin| origin.source.as_str()).filter(move |source| !known.contains(*source))
}

impl<'r> Local<'r> {
    /// `root` is the app's folder.
    pub fn of(sides: &Sides<'r>, root: &Path) -> Self {
        let Sides { js, native } = *sides;
        let configs = js.expo.as_ref().zip(native.expo.as_ref());
        let configs = configs.filter(|(js, native)| !js.failed && !native.failed);
        let less = configs.map(|(js, native)| native.had_more_than(js)).unwrap_or_default();
        let more = configs.map(|(js, native)| js.had_more_than(native)).unwrap_or_default();
        let mut local = Self {
            native,
            config_had_less: !less.is_empty(),
            config_had_more: native.reconstructed && !more.is_empty(),
            lacked_here: files_only_in(native, js)
                .filter(|it| !root.join(it).exists())
                .chain(less)
                .chain(configs.into_iter().flat_map(|(js, _)| &js.guessed).map(String::as_str))
                .collect(),
            lacked_by_snapshot: BTreeSet::new(),
            new_and_lacked: configs.map(|(js, native)| newly_read(js, native)).unwrap_or_default(),
        };
        if native.reconstructed {
            local.lacked_by_snapshot.extend(files_only_in(js, native).chain(more));
        }
        local
    }

    pub fn not_compared(&self) -> NotCompared<'r> {
        let varying = self.native.items().filter(|item| item.value == VARIES).map(|item| item.name);
        let varying = varying.map(|name| (name, ConfigNotCompared::Varies));
        let lists = [
            (&self.lacked_here, ConfigNotCompared::LackedHere),
            (&self.lacked_by_snapshot, ConfigNotCompared::LackedBySnapshot),
            (&self.new_and_lacked, ConfigNotCompared::NewAndLacked),
        ];
        let lacked =
            lists.into_iter().flat_map(|(names, why)| names.iter().map(move |&it| (it, why)));
        lacked.chain(varying).collect()
    }

    /// Whether a difference is only what one side's lack makes it.
    pub fn explains(&self, difference: &Difference<'_>) -> bool {
        let Difference { item, is_removed, native } = difference;
        let is_from = |origin: &Origin, files: &BTreeSet<&str>| {
            origin.local && files.contains(&*origin.source)
        };
        let is_unknown =
            |held: &Item<'_>| held.value == VARIES || is_from(held.origin, &self.lacked_here);
        if native.iter().any(is_unknown) {
            return true;
        }
        if *is_removed {
            return self.config_had_less && item.origin.local;
        }
        is_from(item.origin, &self.lacked_by_snapshot)
            || (self.config_had_more && item.origin.local)
            || (self.config_had_less && self.is_in_fresh_clone(item))
    }

    fn is_in_fresh_clone(&self, item: &Item<'_>) -> bool {
        let fresh = self.native.expo.iter().flat_map(|expo| &expo.in_fresh_clone);
        let mut items = items_of(fresh.flat_map(|fresh| &fresh.sections));
        items.any(|other| {
            other.value == item.value && self.native.key_of(other) == self.native.key_of(*item)
        })
    }
}

/// Expo's own switches are unset in most builds.
fn newly_read<'r>(js: &'r Evaluation, native: &Evaluation) -> BTreeSet<&'r str> {
    let is_switch = |name: &str| name.starts_with("EXPO_") && !name.starts_with("EXPO_PUBLIC_");
    let lacked = js.surroundings.iter().filter(|(_, hash)| hash.is_none()).map(|(name, _)| &**name);
    lacked.filter(|&name| !native.surroundings.contains_key(name) && !is_switch(name)).collect()
}
