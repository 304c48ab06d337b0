//! Gives each finding its level, and sets aside those that are waived.

use serde::{Deserialize, Serialize};

use super::settings::Policy;
use super::waiver::Waiver;
use crate::rules::{Finding, Level, ReachStatus, merge};

pub struct Applied {
    pub findings: Vec<Finding>,
    pub waived: Vec<Waived>,
    pub unused: Vec<UnusedWaiver>,
    /// The waivers in use that still have the placeholder for a reason.
    pub unexplained: Vec<Waiver>,
}

#[derive(Serialize, Deserialize)]
pub struct Waived {
    #[serde(flatten)]
    pub finding: Finding,
    pub reason: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct UnusedWaiver {
    #[serde(flatten)]
    pub waiver: Waiver,
    /// `None` where it matches no finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<UnusedCause>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum UnusedCause {
    /// The app guards, or does not reach, all that it covers.
    NotNeeded,
    /// It would cover a finding that stops the app from starting, if it named the rule.
    NeedsRule,
}

/// What a waiver has done for a finding. The greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    NeedsRule,
    NotNeeded,
    Needed,
}

/// A finding at the level that the settings and the app's JS give it.
struct Levelled {
    finding: Finding,
    is_lowered: bool,
}

impl Policy {
    pub fn apply(&self, findings: Vec<Finding>) -> Applied {
        let mut uses = vec![Use::None; self.waivers.len()];
        let mut excused = vec![Vec::new(); self.waivers.len()];
        let mut unless_waived = |levelled: Levelled| {
            let mut first = None;
            for (index, waiver) in self.waivers.iter().enumerate() {
                let this_use = self.use_of(waiver, &levelled);
                uses[index] = uses[index].max(this_use);
                first = first.or((this_use >= Use::NotNeeded).then_some(index));
            }
            let finding = levelled.into_finding();
            let Some(index) = first else { return Some(finding) };
            excused[index].push(finding);
            None
        };
        // Waivers come before merging, because one may hold for some builds or platforms only.
        let each = findings.into_iter().flat_map(by_platform);
        let left = each.filter_map(|finding| unless_waived(self.level(finding)?)).collect();
        // A waiver is for one part of a cause, or for all that are left.
        let (mut kept, wholes): (Vec<_>, Vec<_>) =
            Finding::by_cause(left).into_iter().partition(|finding| finding.parts.is_empty());
        let wholes = wholes.into_iter().map(|finding| Levelled { finding, is_lowered: false });
        kept.extend(wholes.filter_map(unless_waived));
        let waivers = || self.waivers.iter().zip(uses.iter().copied());
        Applied {
            findings: merge(kept),
            waived: self.with_reasons(excused),
            unused: waivers().filter_map(|(waiver, used)| self.unused(waiver, used)).collect(),
            unexplained: waivers()
                .filter(|(waiver, used)| *used == Use::Needed && waiver.has_placeholder())
                .map(|(waiver, _)| waiver.clone())
                .collect(),
        }
    }

    /// `None` for a rule that is off.
    fn level(&self, mut finding: Finding) -> Option<Levelled> {
        let set = self.levels.get(&finding.rule).copied().unwrap_or(Some(finding.level))?;
        let worst_allowed = match finding.reach.as_ref().map(|reach| reach.status) {
            Some(ReachStatus::Guarded) => Level::Warning,
            Some(ReachStatus::Unreached) => Level::Note,
            Some(ReachStatus::Reached | ReachStatus::Unknown) | None => Level::Error,
        };
        // Making such a rule stricter does not make it easier to waive.
        let needs_review =
            set <= Level::Unverified && [set, finding.level].contains(&Level::Unverified);
        finding.hashes = finding.hashes.filter(|_| needs_review || finding.once_unverified);
        finding.level = set.max(worst_allowed);
        let passes_now = finding.once_unverified && !self.fails_on(&finding);
        Some(Levelled { is_lowered: finding.level != set || passes_now, finding })
    }

    fn use_of(&self, waiver: &Waiver, Levelled { finding, is_lowered }: &Levelled) -> Use {
        if !waiver.matches(finding) {
            Use::None
        } else if waiver.lacks_rule_for(finding) {
            Use::NeedsRule
        } else if *is_lowered && !self.fails_on(finding) {
            Use::NotNeeded
        } else {
            Use::Needed
        }
    }

    /// `excused` has the findings of each waiver.
    fn with_reasons(&self, excused: Vec<Vec<Finding>>) -> Vec<Waived> {
        let each = self.waivers.iter().zip(excused).flat_map(|(waiver, findings)| {
            let waive = |finding| Waived { finding, reason: waiver.reason.clone() };
            merge(findings).into_iter().map(waive)
        });
        let mut waived: Vec<_> = each.collect();
        waived.sort_by_key(|waived| waived.finding.level);
        waived
    }

    fn unused(&self, waiver: &Waiver, used: Use) -> Option<UnusedWaiver> {
        let is_unchecked = waiver.platform.zip(self.platform).is_some_and(|(own, run)| own != run);
        let cause = match used {
            Use::Needed => return None,
            Use::None if is_unchecked => return None,
            Use::None => None,
            Use::NeedsRule => Some(UnusedCause::NeedsRule),
            Use::NotNeeded => Some(UnusedCause::NotNeeded),
        };
        Some(UnusedWaiver { waiver: waiver.clone(), cause })
    }
}

impl Levelled {
    /// A lowered finding needs no review, though the waiver that it once needed still matches it.
    fn into_finding(self) -> Finding {
        Finding { hashes: self.finding.hashes.filter(|_| !self.is_lowered), ..self.finding }
    }
}

fn by_platform(finding: Finding) -> Vec<Finding> {
    if finding.platforms.len() < 2 {
        return vec![finding];
    }
    let on = |&platform| Finding { platforms: vec![platform], ..finding.clone() };
    finding.platforms.iter().map(on).collect()
}
