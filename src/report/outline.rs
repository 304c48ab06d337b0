//! What a format lists, and what it only counts.

use rustc_hash::FxHashSet;

use super::causes;
use super::groups::Group;
use super::model::{Flag, Report, Style};
use super::verdict::Counts;
use super::words::counted;
use crate::policy::stops_the_app;
use crate::release::By;
use crate::rules::{Finding, Level, RuleId};

pub struct Outline<'r> {
    pub report: &'r Report,
    pub verbose: bool,
    pub flags: &'r [Flag],
    /// The findings to list one by one.
    pub shown: Vec<Finding>,
    /// Those that no longer matter, because their builds cannot run this JS whatever is done.
    folded: Vec<&'r Finding>,
    /// The names of those builds.
    outdated: FxHashSet<&'r str>,
    pub has_several_platforms: bool,
}

/// A library that is locked to its version can be put back. The runtime takes a new binary.
pub fn needs_new_binary(finding: &Finding) -> bool {
    finding.level == Level::Error
        && stops_the_app(finding.rule)
        && finding.rule != RuleId::VersionLock
}

impl<'r> Outline<'r> {
    pub fn of(report: &'r Report, style: &'r Style) -> Self {
        let verbose = style.verbose;
        let decisive = report.findings.iter().filter(|finding| needs_new_binary(finding));
        let outdated: FxHashSet<_> =
            decisive.flat_map(|finding| &finding.builds).map(String::as_str).collect();
        let is_moot = |finding: &&Finding| {
            !needs_new_binary(finding)
                && !finding.builds.is_empty()
                && finding.builds.iter().all(|build| outdated.contains(build.as_str()))
        };
        let listed = report.findings.iter().filter(|it| verbose || it.level != Level::Note);
        let (folded, shown): (_, Vec<_>) = listed.partition(|finding| !verbose && is_moot(finding));
        let platforms: FxHashSet<_> = report.findings.iter().flat_map(|it| &it.platforms).collect();
        Self {
            report,
            verbose,
            flags: &style.flags,
            shown: if verbose { shown.into_iter().cloned().collect() } else { causes::of(&shown) },
            folded,
            outdated,
            has_several_platforms: platforms.len() > 1,
        }
    }

    pub fn is_every_build_outdated(&self) -> bool {
        !self.outdated.is_empty() && self.outdated.len() == self.report.builds.len()
    }

    /// The sentence that stands for the folded findings.
    pub fn folded(&self) -> Option<String> {
        let packages: FxHashSet<_> = self.folded.iter().map(|it| it.package_name()).collect();
        let levels: Vec<_> = self.folded.iter().map(|finding| finding.level).collect();
        (!levels.is_empty()).then(|| {
            format!(
                "Folded, since a new binary settles them too: {} in {}. --verbose lists them.",
                Counts::of(&levels, 0),
                counted(packages.len(), "package"),
            )
        })
    }

    /// What the builds' update service goes by, as far as the snapshots tell.
    pub fn delivery(&self) -> Option<By> {
        self.report.groups.last().map(|group| group.by)
    }

    /// They are worth listing where some builds pass and some do not.
    pub fn groups(&self) -> Vec<&'r Group> {
        let is_mixed = self.report.failed && self.report.builds.iter().any(|build| !build.failed);
        let is_listed = |it: &&Group| (is_mixed || self.verbose) && Some(it.by) == self.delivery();
        self.report.groups.iter().filter(is_listed).collect()
    }
}
