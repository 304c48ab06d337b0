//! The outcome of a run. This is also the JSON format.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::audit::Audit;
use super::builds::{BuildInfo, BuildVerdict};
use super::groups::{self, Group};
use super::verdict::{Counts, Verdict};
use crate::policy::{FailOn, Policy, UnusedWaiver, Waived, Waiver};
use crate::rules::Finding;

/// Goes up when a key is removed or changes its meaning.
const REPORT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub report_version: u32,
    pub verdict: Verdict,
    /// Whether `failOn` was reached.
    pub failed: bool,
    /// Why a run failed although its verdict is compatible.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failed_on: Option<FailedOn>,
    /// Only from `check`: whether a new build would differ from one of these in what it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub needs_build: Option<bool>,
    pub counts: Counts,
    /// Only from `check`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub builds: Vec<BuildVerdict>,
    /// The builds, by what an update service can tell apart.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<Group>,
    /// The files of the provisional snapshots that real builds have taken the place of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub set_aside: Vec<String>,
    /// Only from `audit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub audit: Option<Audit>,
    pub findings: Vec<Finding>,
    pub waived: Vec<Waived>,
    pub unused_waivers: Vec<UnusedWaiver>,
    /// The waivers in use that still have the placeholder for a reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unexplained_waivers: Vec<Waiver>,
    /// An entry to paste into `ignore` for each finding that has hashes.
    pub suggested_waivers: Vec<Waiver>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FailedOn {
    Warning,
    NeedsBuild,
    /// Of the app's own native code, or a patch, against a ref.
    NativeEdit,
}

impl Report {
    pub fn new(findings: Vec<Finding>, policy: &Policy) -> Self {
        let applied = policy.apply(findings);
        let levels: Vec<_> = applied.findings.iter().map(|finding| finding.level).collect();
        let (verdict, failed) =
            (Verdict::of(&levels), applied.findings.iter().any(|it| policy.fails_on(it)));
        let cause = if policy.fail_on.is_some() { FailedOn::Warning } else { FailedOn::NativeEdit };
        Self {
            report_version: REPORT_VERSION,
            verdict,
            failed,
            failed_on: (failed && verdict == Verdict::Compatible).then_some(cause),
            needs_build: None,
            counts: Counts::of(&levels, applied.waived.len()),
            builds: Vec::new(),
            groups: Vec::new(),
            set_aside: Vec::new(),
            audit: None,
            suggested_waivers: applied.findings.iter().filter_map(Waiver::for_reviewed).collect(),
            findings: applied.findings,
            waived: applied.waived,
            unused_waivers: applied.unused,
            unexplained_waivers: applied.unexplained,
        }
    }

    #[must_use]
    pub fn with_builds(self, builds: Vec<BuildInfo>, policy: &Policy) -> Self {
        let builds: Vec<_> =
            builds.into_iter().map(|info| self.verdict_for(info, policy)).collect();
        let failed = self.failed || builds.iter().any(|build| build.failed);
        Self {
            failed,
            failed_on: self.failed_on.or((failed && !self.failed).then_some(FailedOn::NeedsBuild)),
            needs_build: Some(builds.iter().any(|build| build.needs_build)),
            groups: groups::of(&builds),
            builds,
            ..self
        }
    }

    fn verdict_for(&self, info: BuildInfo, policy: &Policy) -> BuildVerdict {
        let affects = |finding: &&Finding| finding.builds.contains(&info.name);
        let levels: Vec<_> = self.findings.iter().filter(affects).map(|it| it.level).collect();
        let waived = self.waived.iter().map(|waived| &waived.finding).filter(affects).count();
        let verdict = Verdict::of(&levels);
        let needs_build = verdict != Verdict::Compatible || !info.pending_changes.is_empty();
        BuildVerdict {
            verdict,
            failed: self.findings.iter().filter(affects).any(|finding| policy.fails_on(finding))
                || (needs_build && policy.fail_on == Some(FailOn::NeedsBuild)),
            needs_build,
            counts: Counts::of(&levels, waived),
            info,
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Style {
    pub format: Option<String>,
    pub color: bool,
    pub verbose: bool,
    pub workspace: Option<Workspace>,
    /// Those of the check, for the commands that the report suggests.
    pub flags: Vec<Flag>,
}

/// Its name without the dashes, and its value if it takes one.
pub type Flag = (String, Option<String>);

/// Both paths are absolute.
#[derive(Deserialize)]
pub struct Workspace {
    /// That of GitHub Actions.
    pub top: PathBuf,
    /// The folder that findings give their files from.
    pub folder: PathBuf,
}
