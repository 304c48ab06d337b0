//! One cause is one finding.

use std::collections::{BTreeMap, BTreeSet};

use super::{Finding, Hashes};
use crate::hash::hash_of;

/// One change that shows in several places, such as a picture in five densities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cause {
    /// The path of the one finding.
    pub path: String,
    /// The text of its message, before and after the list of units.
    pub message: [String; 2],
    /// Fewer parts are told one by one.
    pub fewest_parts: usize,
    /// What the message calls this part. The files of one language have the same.
    pub unit: String,
}

impl Finding {
    /// Makes one finding of those with the same cause, rule, level, build and platform.
    pub fn by_cause(findings: Vec<Self>) -> Vec<Self> {
        let (mut told, mut groups) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for finding in findings {
            let Self { cause: Some(cause), rule, level, builds, platforms, .. } = &finding else {
                told.push(finding);
                continue;
            };
            let key = (cause.path.clone(), *rule, *level, builds.clone(), platforms.clone());
            groups.entry(key).or_default().push(finding);
        }
        for parts in groups.into_values() {
            match as_one(&parts) {
                Some(whole) => told.push(Self { parts, ..whole }),
                None => told.extend(parts),
            }
        }
        told
    }
}

fn as_one(parts: &[Finding]) -> Option<Finding> {
    let first = parts.first()?;
    let cause = first.cause.as_ref().filter(|cause| parts.len() >= cause.fewest_parts)?;
    let units: BTreeSet<_> = parts.iter().flat_map(|it| &it.cause).map(|it| &it.unit).collect();
    let hash = |side: fn(&Hashes) -> &String| {
        let lines =
            parts.iter().map(|it| Some(format!("{} {}\n", it.path, side(it.hashes.as_ref()?))));
        Some(hash_of(lines.collect::<Option<String>>()?.as_bytes()))
    };
    let hashes = hash(|it| &it.js).zip(hash(|it| &it.native));
    let [before, after] = &cause.message;
    Some(Finding {
        path: cause.path.clone(),
        message: format!("{before}{}{after}", counted(&units)),
        file: first.file.clone().filter(|_| parts.iter().all(|part| part.file == first.file)),
        hashes: hashes.map(|(js, native)| Hashes { js, native }),
        evidence: parts.iter().map(|part| part.path.clone()).collect(),
        cause: None,
        unsalted: None,
        ..first.clone()
    })
}

/// Such as `ar, de, fr and 29 more`.
fn counted(units: &BTreeSet<&String>) -> String {
    const SHOWN: usize = 8;
    let mut names: Vec<_> = units.iter().take(SHOWN).map(|unit| (*unit).clone()).collect();
    names.extend((units.len() > SHOWN).then(|| format!("{} more", units.len() - SHOWN)));
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
