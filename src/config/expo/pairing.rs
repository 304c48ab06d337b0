//! Which run of the project's config is held against which of a snapshot's.

use std::collections::BTreeSet;

use serde_json::Value;

use super::environment::variable;
use crate::config::profiles::forget_variables;
use crate::config::record::{DEVELOPMENT, Evaluation, Record};

/// A run of each side, and the profile that they are compared for.
type Pair<'e> = (&'e Evaluation, &'e Evaluation, Option<&'e str>);

/// The two records, once for each pair of runs. Each then has one run.
pub fn pairings(js: &Record, native: &Record) -> Vec<(Record, Record)> {
    let (Some(ours), Some(theirs)) = (&js.expo, &native.expo) else {
        let alone = |record: &Record| {
            let run = record.expo.as_ref().and_then(|it| it.of_builds().into_iter().next());
            run.map_or_else(|| record.clone(), |run| with_run(record, run, None))
        };
        return vec![(alone(js), alone(native))];
    };
    // Where the sides read other variables, the runs tell what comes of that.
    let (here, there) = (names_read(ours), names_read(theirs));
    let mut one_sided: BTreeSet<_> = here.symmetric_difference(&there).copied().collect();
    if native.recipe == 1 && !ours.failed && !theirs.failed {
        one_sided.retain(|name| here.contains(name) && !ours.surroundings.contains_key(*name));
    }
    let [js, native] = &[js, native].map(|record| {
        let mut record = record.clone();
        forget_variables(&mut record, &one_sided);
        record
    });
    if native.recipe == 1 {
        // It has the first run alone. What the others add is named as not compared.
        let mut first = with_run(js, ours, None);
        let others = ours.of_builds().into_iter().filter(|run| !run.failed);
        let others = others.filter(|run| !std::ptr::eq(*run, ours)).flat_map(|run| &run.sections);
        if let Some(expo) = first.expo.as_mut().filter(|it| !it.failed) {
            expo.sections.extend(others.map(|section| section.clone().since(2)));
        }
        return vec![(first, native.clone())];
    }
    let mut seen = BTreeSet::new();
    let mut pairs = pairs(ours, theirs);
    pairs.retain(|&(one, other, _)| seen.insert([one, other].map(std::ptr::from_ref)));
    let records = |(one, other, name)| (with_run(js, one, name), with_run(native, other, name));
    pairs.into_iter().map(records).collect()
}

fn names_read(evaluation: &Evaluation) -> BTreeSet<&str> {
    evaluation.runs().flat_map(|run| run.surroundings.keys()).map(String::as_str).collect()
}

fn pairs<'e>(js: &'e Evaluation, native: &'e Evaluation) -> Vec<Pair<'e>> {
    let named = js.profile.as_ref().or(native.profile.as_ref());
    if let Some(name) = named {
        // A side that does not have the profile may be any of its builds.
        let runs = |side: &'e Evaluation| {
            let run = side.run_for(side.profile.as_ref().unwrap_or(name));
            run.map_or_else(|| side.of_builds(), |run| vec![run])
        };
        let theirs = runs(native);
        let with = |one| theirs.iter().map(move |&other| (one, other, Some(name.as_str())));
        return runs(js).into_iter().flat_map(with).collect();
    }
    let is_new = |name: &&String| *name != DEVELOPMENT && native.run_for(name).is_none();
    let mut pairs = Vec::new();
    for run in native.of_builds() {
        if std::ptr::eq(run, native) {
            pairs.push((js, run, None));
        }
        for name in &run.profiles {
            match js.run_for(name) {
                Some(ours) => pairs.push((ours, run, Some(name.as_str()))),
                None if name == DEVELOPMENT => {}
                // It may have been renamed.
                None => {
                    let new = js.runs().filter(|it| it.profiles.iter().any(|it| is_new(&it)));
                    let new: Vec<_> = new.collect();
                    let is_kept = new.iter().any(|it| it.public == run.public);
                    let likely = new.into_iter().filter(|it| !is_kept || it.public == run.public);
                    pairs.extend(likely.map(|ours| (ours, run, Some(name.as_str()))));
                }
            }
        }
    }
    if pairs.is_empty() {
        let ours = js.of_builds().into_iter();
        pairs.extend(
            ours.flat_map(|it| native.of_builds().into_iter().map(move |run| (it, run, None))),
        );
    }
    pairs
}

/// The profile becomes the record's one variant, so that a finding names it.
fn with_run(record: &Record, run: &Evaluation, profile: Option<&str>) -> Record {
    let mut run = run.alone();
    let shown =
        |name: &str| if name == DEVELOPMENT { name.to_owned() } else { format!("profile {name}") };
    let variants: BTreeSet<_> = profile.map(shown).into_iter().collect();
    for section in &mut run.sections {
        section.origin.variants.clone_from(&variants);
    }
    Record { expo: Some(run), variants, ..record.clone() }
}

/// The public part of the config. Where the builds that it may be of disagree, it has `false`.
pub fn public_of_builds(evaluation: &Evaluation) -> Option<Value> {
    // Whoever sets a variable in which the profiles differ has chosen among them.
    let has_chosen = evaluation.surroundings.iter().any(|(name, hash)| {
        let differs = |run: &Evaluation| run.surroundings.get(name).is_some_and(|it| it != hash);
        variable(name).is_some() && evaluation.other_runs.iter().any(differs)
    });
    let is_first = has_chosen && evaluation.profile.is_none();
    let runs = if is_first { vec![evaluation] } else { evaluation.of_builds() };
    let publics = runs.iter().map(|run| (!run.failed).then(|| run.public.clone()));
    publics.collect::<Option<Vec<_>>>()?.into_iter().reduce(|one, other| agreed(&one, &other))
}

fn agreed(one: &Value, other: &Value) -> Value {
    if one == other {
        return one.clone();
    }
    let (Some(ones), Some(others)) = (one.as_object(), other.as_object()) else {
        return false.into();
    };
    let keys = ones.keys().chain(others.keys());
    keys.map(|key| (key.clone(), agreed(&one[key], &other[key]))).collect()
}
