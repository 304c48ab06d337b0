//! The sentences that open and close a report.

use std::collections::BTreeSet;

use super::audit::Audit;
use super::builds::BuildVerdict;
use super::groups::Group;
use super::model::{FailedOn, Report};
use super::outline::{Outline, needs_new_binary};
use super::shell;
use super::verdict::Verdict;
use super::words::{counted, some_of};
use crate::policy::{UnusedCause, UnusedWaiver, Waiver};
use crate::rules::{Level, RuleId};

/// The conclusion, for a report that has more to it than its last two lines.
pub fn opening(outline: &Outline<'_>) -> Option<String> {
    let report = outline.report;
    if report.audit.is_some() || is_clean(report) {
        return None;
    }
    let (all, fit) = (report.builds.len(), fit_builds(report));
    let conclusion = match report.verdict {
        Verdict::Compatible if report.failed => match report.failed_on {
            Some(FailedOn::NeedsBuild) => "this JS can run, but the app needs a new build.",
            Some(FailedOn::NativeEdit) => "this JS can run, but native code was edited.",
            Some(FailedOn::Warning) | None => "warnings are set to fail.",
        }
        .to_owned(),
        Verdict::Compatible if waived(report).is_some() => {
            "all that blocked this JS is waived.".to_owned()
        }
        Verdict::Compatible => "nothing that was checked blocks this JS.".to_owned(),
        _ if fit > 0 => format!("only {fit} of {all} builds can take this JS."),
        _ if outline.is_every_build_outdated() => {
            let cause = report.findings.iter().find(|finding| needs_new_binary(finding));
            format!("only a new binary will do. {}", cause.map_or("", |cause| &cause.message))
        }
        Verdict::Incompatible if all > 1 => format!("none of the {all} builds can take this JS."),
        Verdict::Incompatible => "this JS cannot run on the binary.".to_owned(),
        Verdict::Unverified => "this JS needs a review, or a new binary.".to_owned(),
    };
    Some(format!("{}: {conclusion}", report.verdict.capitalised()))
}

/// It has nothing to list but its builds, so its last two lines can come first.
pub fn is_clean(report: &Report) -> bool {
    !report.failed
        && report.audit.is_none()
        && report.findings.is_empty()
        && report.waived.is_empty()
}

fn fit_builds(report: &Report) -> usize {
    let is_fit = |verdict, failed: bool| verdict == Verdict::Compatible && !failed;
    report.builds.iter().filter(|build| is_fit(build.verdict, build.failed)).count()
}

pub fn headline(report: &Report) -> String {
    format!("{}: {}.", report.verdict.capitalised(), report.counts)
}

/// The last line: what holds, and what to do next.
pub fn closing(outline: &Outline<'_>) -> String {
    let report = outline.report;
    let mut sentences = vec![outcome(outline)];
    sentences.extend(waived(report));
    if report.verdict == Verdict::Compatible || fit_builds(report) > 0 {
        sentences.extend(unchecked(report).map(str::to_owned));
    }
    if let Some(worst) = outline.shown.first().filter(|finding| finding.level < Level::Note) {
        sentences.push(format!("For more on a rule: npx rn-compat-check explain {}", worst.rule));
    }
    sentences.join(" ")
}

fn outcome(outline: &Outline<'_>) -> String {
    let report = outline.report;
    let has_warnings = report.counts.warning > 0;
    let step = match report.verdict {
        Verdict::Compatible if report.audit.is_some() && has_warnings => {
            "Read the warnings before you build or migrate."
        }
        Verdict::Compatible if report.audit.is_some() => {
            "Nothing here stands in the way of a build."
        }
        _ if report.audit.is_some() => "Upgrade or replace these libraries before you build.",
        Verdict::Compatible if report.failed => match report.failed_on {
            Some(FailedOn::NeedsBuild) => "Make a new build, which --fail-on asks for.",
            Some(FailedOn::NativeEdit) => {
                "Against a ref, an edit of the app's native code or a patch fails the run. Make a \
                new build, or add --fail-on unverified to ask only whether the JS runs."
            }
            Some(FailedOn::Warning) | None => "Fix or waive the warnings, which are set to fail.",
        },
        Verdict::Compatible if has_warnings => {
            &format!("{} Read the warnings before you ship it.", claim(report))
        }
        Verdict::Compatible => &claim(report),
        _ if fit_builds(report) > 0 => &for_some_builds(outline),
        _ if outline.is_every_build_outdated() => {
            "Ship a new binary with this JS, and keep it away from these builds."
        }
        Verdict::Incompatible if !report.builds.is_empty() => {
            "Ship a new binary with this JS, go back to the packages that the binary has, or fix \
            the errors."
        }
        Verdict::Incompatible => "Ship a new binary with this JS, or fix the errors.",
        Verdict::Unverified if report.builds.is_empty() && !outline.verbose => {
            "Ship a new binary with this JS, or review what is unverified and add the waivers \
            that --verbose prints."
        }
        Verdict::Unverified => {
            "Ship a new binary with this JS, or review what is unverified and waive it."
        }
    };
    step.to_owned()
}

fn claim(report: &Report) -> String {
    let binary = if report.builds.len() > 1 { "every build" } else { "the binary" };
    if waived(report).is_some() {
        "Nothing else stands in the way of this JS.".to_owned()
    } else if unchecked(report).is_some() {
        format!("This JS fits the native code of {binary}.")
    } else {
        format!("This JS can run on {binary}.")
    }
}

/// Where only some builds can take this JS, a version that has no other.
pub fn passing_group<'r>(outline: &Outline<'r>) -> Option<&'r Group> {
    let report = outline.report;
    let is_real = |name: &String| {
        report.builds.iter().any(|build| build.info.name == *name && !build.info.provisional)
    };
    let passes = |group: &&Group| {
        Some(group.by) == outline.delivery() && group.passes() && group.builds.iter().any(is_real)
    };
    let is_mixed = report.verdict != Verdict::Compatible && fit_builds(report) > 0;
    report.groups.iter().find(passes).filter(|_| is_mixed)
}

fn for_some_builds(outline: &Outline<'_>) -> String {
    let report = outline.report;
    let step = match passing_group(outline) {
        Some(_) => "Publish it to the versions that pass, or deal with the findings.",
        None if report.groups.is_empty() => "Ship it to those only, or deal with the findings.",
        None => "No version sets those apart from the rest, so deal with the findings.",
    };
    format!("{} of {} builds can take this JS. {step}", fit_builds(report), report.builds.len())
}

/// Says so where a waiver stands in for a fix or for a proof.
fn waived(report: &Report) -> Option<String> {
    let count = |level| report.waived.iter().filter(|it| it.finding.level == level).count();
    let (errors, unverified) = (count(Level::Error), count(Level::Unverified));
    let what = match (errors, unverified) {
        (0, 0) => return None,
        (_, 0) => counted(errors, "error"),
        (0, _) => counted(unverified, "unverified finding"),
        _ => format!("{} and {unverified} unverified", counted(errors, "error")),
    };
    Some(format!("{what} {} waived.", if errors + unverified == 1 { "was" } else { "were" }))
}

/// What the check could not look at, waived or not.
fn unchecked(report: &Report) -> Option<&'static str> {
    if report.builds.iter().any(|build| build.info.config_not_recorded) {
        return Some(
            "Permissions and other configuration were not checked where a snapshot is too old to \
            record them.",
        );
    }
    let mut all = report.findings.iter().chain(report.waived.iter().map(|it| &it.finding));
    all.any(|finding| matches!(finding.rule, RuleId::ConfigNotCompared | RuleId::ConfigNotRecorded))
        .then_some("Some configuration was not compared.")
}

/// What is amiss with the config's waivers.
pub fn waiver_warnings(report: &Report) -> impl Iterator<Item = String> {
    let keys = |waiver: &Waiver| crate::json::to_text(&Waiver { reason: None, ..waiver.clone() });
    let unused = report.unused_waivers.iter().map(move |UnusedWaiver { waiver, cause }| {
        let why = match cause {
            Some(UnusedCause::NotNeeded) => {
                "is no longer needed. The app guards what it covers, or does not reach it."
            }
            Some(UnusedCause::NeedsRule) => {
                "needs a \"rule\" to cover a finding that stops the app from starting."
            }
            None if waiver.hashes.is_some() => {
                "matches no finding. The code may have changed since it was reviewed."
            }
            None => "matches no finding.",
        };
        format!("Unused waiver: {} {why}", keys(waiver))
    });
    let unexplained = report.unexplained_waivers.iter().map(move |waiver| {
        format!("Waiver without a reason: {} still has the placeholder. Say why.", keys(waiver))
    });
    unused.chain(unexplained)
}

/// A sentence for each ref that blocks, and that has moved on since the branch left it.
fn behind(report: &Report) -> BTreeSet<String> {
    let sentence = |BuildVerdict { info, .. }: &BuildVerdict| {
        let commits = counted(info.reconstructed.as_ref()?.behind.as_ref()?.commits, "commit");
        let name = &info.file;
        Some(format!(
            "This branch is {commits} behind {name}, so a finding may be {name}'s own change. To \
            judge the branch alone, use {}.",
            shell::option("against-ref", &format!("{name}...HEAD"))
        ))
    };
    report.builds.iter().filter(|build| build.failed).filter_map(sentence).collect()
}

/// One line for the native changes that a build which takes this JS does not have.
fn pending(outline: &Outline<'_>) -> Option<String> {
    let taking = outline.report.builds.iter().filter(|it| it.verdict == Verdict::Compatible);
    let changes: BTreeSet<_> = taking.flat_map(|build| &build.info.pending_changes).collect();
    let changes: Vec<_> = changes.into_iter().cloned().collect();
    let names = if outline.verbose { changes.join(", ") } else { some_of(&changes) };
    (!changes.is_empty()).then(|| format!("Waiting for the next build: {names}."))
}

/// What was left out of the report, or out of the check.
pub fn remarks(outline: &Outline<'_>) -> impl Iterator<Item = String> {
    let set_aside = outline.report.set_aside.iter().map(|file| {
        format!("Not checked: {file}, which init took before a build was recorded. Delete it.")
    });
    let audit = outline.report.audit.iter().filter(|_| outline.verbose);
    let behind = pending(outline).into_iter().chain(behind(outline.report));
    behind.chain(outline.folded()).chain(set_aside).chain(audit.flat_map(Audit::details))
}
