//! The settings of one run.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::waiver::Waiver;
use crate::platform::Platform;
use crate::rules::{Finding, Level, ReachStatus, RuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FailOn {
    /// The mildest level that fails a run.
    Level(Level),
    NeedsBuild,
}

#[derive(Default)]
pub struct Policy {
    pub platform: Option<Platform>,
    pub fail_on: Option<FailOn>,
    /// The builds are of git refs, as when a pull request is checked.
    pub against_ref: bool,
    /// `None` turns a rule off.
    pub levels: BTreeMap<RuleId, Option<Level>>,
    pub waivers: Vec<Waiver>,
    /// Snapshot files and folders.
    pub against: Vec<PathBuf>,
    /// The files that the app's bundle starts from. Empty where they are to be found.
    pub entry: Vec<PathBuf>,
    /// Whether to read the app's JS. It is read unless this is false.
    pub reach: Option<bool>,
    /// The output of `react-native config`.
    pub config_json: Option<PathBuf>,
    /// The build profile of `eas.json` that the binaries are of. `None` where it may be any.
    pub profile: Option<String>,
    /// The config file, or where it would be.
    pub file: Option<PathBuf>,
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
        if !other.entry.is_empty() {
            self.entry = other.entry;
        }
        self.against_ref |= other.against_ref;
        self.reach = other.reach.or(self.reach);
        self.config_json = other.config_json.or(self.config_json);
        self.profile = other.profile.or(self.profile);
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

    /// For a finding that has its level.
    pub fn fails_on(&self, finding: &Finding) -> bool {
        match self.fail_on {
            Some(FailOn::Level(mildest)) => finding.level <= mildest,
            None if self.stops_native_edit(finding) => true,
            Some(FailOn::NeedsBuild) | None => finding.level <= Level::Unverified,
        }
    }

    /// People gate pull requests on a check against a ref, and count on it to stop these.
    fn stops_native_edit(&self, finding: &Finding) -> bool {
        let set = self.levels.get(&RuleId::UnverifiedNativeCode);
        let is_guarded = finding.reach.as_ref().is_some_and(|it| it.status == ReachStatus::Guarded);
        self.against_ref
            && finding.once_unverified
            && finding.level == Level::Warning
            && !is_guarded
            && set.is_none_or(|level| level.is_some_and(|level| level <= Level::Unverified))
    }
}
