//! The changes that no JS can depend on, and that a new build would have all the same.

use std::collections::BTreeSet;

use super::causes::cause;
use super::compare::{Difference, Sides};
use crate::config::record::{Kind, Record};
use crate::snapshot::Snapshot;
use crate::survey::Survey;

/// The app's artwork, and what it has taken out of its own configuration.
pub fn harmless_changes(survey: &Survey, build: &Snapshot) -> BTreeSet<String> {
    let config = &survey.config;
    let is_other = |native: &&Record| {
        let js = config.reading.comparable(&config.record, native);
        js.recipe == native.recipe && (js.sections != native.sections || js.expo != native.expo)
    };
    let Some(native) = build.config.as_deref().filter(is_other) else { return BTreeSet::new() };
    // A package takes its pods, plugins and permissions with it.
    let has_lost_package =
        build.packages.keys().any(|key| survey.packages().all(|it| it.key() != key));
    let name = |difference: &Difference<'_>| {
        cause(difference).map_or_else(|| difference.item.name.to_owned(), |cause| cause.path)
    };
    let mut names = BTreeSet::new();
    for (js, native) in config.pairings(native) {
        let is_own =
            |it: &Difference<'_>| it.item.origin.owners.is_empty() && !it.item.origin.local;
        let is_artwork = |it: &Difference<'_>| {
            it.item.origin.if_named.is_some() && it.item.kind == Kind::Resource
        };
        let added = Sides { js: &js, native: &native }.differences().into_iter();
        names.extend(added.filter(is_own).filter(is_artwork).map(|it| name(&it)));

        let has_failed =
            [&js, &native].iter().any(|it| it.expo.as_ref().is_some_and(|it| it.failed));
        let is_gone = |it: &Difference<'_>| {
            it.native.is_empty()
                && !matches!(it.item.kind, Kind::Pod | Kind::KeepRule | Kind::Identity)
        };
        if !has_lost_package && !has_failed {
            let gone = Sides { js: &native, native: &js }.differences().into_iter();
            names.extend(
                gone.filter(is_own)
                    .filter(is_gone)
                    .map(|it| format!("the removal of {}", name(&it))),
            );
        }
    }
    names
}
