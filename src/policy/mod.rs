//! A team's settings: rule levels and waivers, from the config file or from options.

mod read;
mod waiver;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub use read::{Origin, read_file};
pub use waiver::Waiver;

use crate::platform::Platform;
use crate::rules::{Finding, Level, RuleId, merge};

#[derive(Default)]
pub struct Policy {
    pub platform: Option<Platform>,
    /// The mildest level that fails a run.
    pub fail_on: Option<Level>,
    /// `None` turns a rule off.
    pub levels: BTreeMap<RuleId, Option<Level>>,
    pub waivers: Vec<Waiver>,
    /// Snapshot files and folders.
    pub against: Vec<PathBuf>,
    /// The output of `react-native config`.
    pub config_json: Option<PathBuf>,
    /// The config file, or where it would be.
    pub file: Option<PathBuf>,
    /// Packages with no file in the bundle, whose findings become notes.
    pub not_bundled: BTreeSet<String>,
}

pub struct Applied {
    pub findings: Vec<Finding>,
    /// Each with its waiver's reason.
    pub waived: Vec<(Finding, Option<String>)>,
    pub unused: Vec<Waiver>,
}

impl Policy {
    /// Lays `other` over these settings.
    #[must_use]
    pub fn overridden_by(mut self, other: Self) -> Self {
        self.platform = other.platform.or(self.platform);
        self.fail_on = other.fail_on.or(self.fail_on);
        if !other.against.is_empty() {
            self.against = other.against;
        }
        self.config_json = other.config_json.or(self.config_json);
        self.levels.extend(other.levels);
        self.waivers.extend(other.waivers);
        self
    }

    /// `audit` and `check` share one config and have different rules. A waiver that only the other
    /// could use is set aside, so that it is not reported as unused.
    pub fn keep_waivers_for_audit(&mut self, audit: bool) {
        let applies =
            |rule: RuleId| if audit { rule.is_of_audit() } else { !rule.is_only_of_audit() };
        self.waivers.retain(|waiver| waiver.rule.is_none_or(applies));
    }

    pub fn apply(&self, findings: Vec<Finding>) -> Applied {
        let mut used = vec![false; self.waivers.len()];
        let (mut kept, mut excused) = (Vec::new(), Vec::new());
        let levelled = findings.into_iter().filter_map(|mut finding| {
            let mut level =
                self.levels.get(&finding.rule).copied().unwrap_or(Some(finding.level))?;
            if finding.package_name().is_some_and(|name| self.not_bundled.contains(name)) {
                level = Level::Note;
                finding.message.push_str(" No file of the package is in this bundle.");
            }
            // Making such a rule stricter does not make it easier to waive.
            let needs_review =
                level <= Level::Unverified && [level, finding.level].contains(&Level::Unverified);
            Some(Finding { level, hashes: finding.hashes.filter(|_| needs_review), ..finding })
        });
        for finding in merge(levelled) {
            let mut first = None;
            for (waiver, used) in
                self.waivers.iter().zip(&mut used).filter(|(waiver, _)| waiver.covers(&finding))
            {
                *used = true;
                first.get_or_insert(waiver);
            }
            match first {
                Some(waiver) => excused.push((finding, waiver.reason.clone())),
                None => kept.push(finding),
            }
        }
        let unused = self
            .waivers
            .iter()
            .zip(used)
            .filter(|(_, used)| !used)
            .map(|(waiver, _)| waiver.clone())
            .collect();
        Applied { findings: kept, waived: excused, unused }
    }
}
