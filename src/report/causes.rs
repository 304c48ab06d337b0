//! Shows findings that say the same as one. Each keeps its place in the counts and in the JSON
//! report, since a waiver is for one finding.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::words::some_of;
use crate::rules::{Finding, ReachStep};

/// Fewer members than this are as quick to read one by one.
const FEWEST_MEMBERS: usize = 3;

pub fn of(findings: &[&Finding]) -> Vec<Finding> {
    let across_builds: Vec<_> = alike(findings, in_any_build).iter().map(|it| joined(it)).collect();
    let findings: Vec<_> = across_builds.iter().collect();
    alike(&findings, at_any_member).iter().flat_map(|members| as_one(members)).collect()
}

/// In the order of their first findings. One that has no key stands alone.
fn alike<'f, Key: Hash + Eq>(
    findings: &[&'f Finding],
    key: impl Fn(&'f Finding) -> Option<Key>,
) -> Vec<Vec<&'f Finding>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for &finding in findings {
        match key(finding).map(|key| *places.entry(key).or_insert(groups.len())) {
            Some(place) if place < groups.len() => groups[place].push(finding),
            _ => groups.push(vec![finding]),
        }
    }
    groups
}

fn wording(finding: &Finding) -> impl Hash + Eq {
    (
        finding.level,
        finding.rule,
        finding.package_name(),
        &finding.message,
        finding.help.lines().next(),
    )
}

/// Builds and platforms whose code differs have a finding each, with hashes of their own.
fn in_any_build(finding: &Finding) -> Option<impl Hash + Eq> {
    finding.hashes.as_ref().map(|_| (wording(finding), &finding.path))
}

/// Members that the app gets to by one and the same line.
fn at_any_member(finding: &Finding) -> Option<impl Hash + Eq> {
    let ReachStep { file, line, .. } = origin(finding)?;
    let types = finding.js_type.as_ref().zip(finding.native_type.as_ref());
    Some((wording(finding), file, line, types, &finding.builds, &finding.evidence))
}

fn joined(findings: &[&Finding]) -> Finding {
    let mut all = findings[0].clone();
    findings[1..].iter().for_each(|&other| all.absorb(other.clone()));
    all
}

fn as_one(members: &[&Finding]) -> Vec<Finding> {
    if members.len() < FEWEST_MEMBERS {
        return members.iter().copied().cloned().collect();
    }
    let others: Vec<_> = members[1..].iter().map(|finding| finding.path.clone()).collect();
    let message = format!("{} The same goes for {}.", members[0].message, some_of(&others));
    vec![Finding { message, ..members[0].clone() }]
}

/// The last line of the app's own code on the way to a finding.
pub fn origin(finding: &Finding) -> Option<&ReachStep> {
    let reach = finding.reach.as_ref()?;
    let is_own = |step: &&ReachStep| {
        !step.file.is_empty() && !step.file.split('/').any(|folder| folder == "node_modules")
    };
    reach.cause.iter().chain(&reach.chain).rfind(is_own)
}
