//! The commands that a report ends with, ready to paste into a shell.

use std::collections::BTreeSet;

use super::model::FailedOn;
use super::outline::Outline;
use super::{shell, summary};
use crate::policy::stops_the_app;
use crate::rules::{Finding, Level};

const REASON: &str = "Reviewed, and safe without a new binary";

/// With more, the command takes all that is unverified.
const PACKAGES_NAMED: usize = 4;

pub struct Command {
    pub purpose: &'static str,
    pub text: String,
}

/// Each runs the check again, and so has its flags.
pub fn all(outline: &Outline<'_>) -> impl Iterator<Item = Command> {
    targets(outline).into_iter().chain(waive(outline))
}

fn flags(outline: &Outline<'_>) -> impl Iterator<Item = String> {
    outline.flags.iter().map(|(flag, value)| match value {
        Some(value) => shell::option(flag, value),
        None => format!("--{flag}"),
    })
}

fn targets(outline: &Outline<'_>) -> Option<Command> {
    let group = summary::passing_group(outline)?;
    let mut words = vec![format!("npx rn-compat-check targets --by {}", group.by.as_str())];
    if outline.flags.iter().all(|(flag, _)| flag != "platform") {
        words.push(shell::option("platform", group.platform.as_str()));
    }
    words.extend(flags(outline));
    Some(Command { purpose: "To list the versions that can take it:", text: words.join(" ") })
}

/// `None` where there is nothing to review, or the report is not of a check. It waives no error.
fn waive(outline: &Outline<'_>) -> Option<Command> {
    let choice = choice(outline).filter(|_| !outline.report.builds.is_empty())?;
    let words: Vec<_> =
        choice.into_iter().chain(flags(outline)).chain([shell::option("reason", REASON)]).collect();
    Some(Command {
        purpose: "To waive it after a review, with your own reason:",
        text: format!("npx rn-compat-check waive {}", words.join(" ")),
    })
}

fn choice(outline: &Outline<'_>) -> Option<Vec<String>> {
    let report = outline.report;
    let fails_on_warnings = report.failed_on == Some(FailedOn::Warning);
    let level = if fails_on_warnings { Level::Warning } else { Level::Unverified };
    let is_edit =
        |it: &Finding| report.failed_on == Some(FailedOn::NativeEdit) && it.hashes.is_some();
    let mut chosen: Vec<_> =
        outline.shown.iter().filter(|it| it.level == level || is_edit(it)).collect();
    let errors = || report.findings.iter().filter(|finding| finding.level == Level::Error);
    let has_no_error = |own: &&Finding| errors().all(|error| error.rule != own.rule);
    // Only `--rule` chooses these. It chooses errors too, and the other flags those with hashes.
    let needs_rule = fails_on_warnings
        || chosen.iter().any(|finding| stops_the_app(finding.rule))
        || errors().any(|error| error.hashes.is_some());
    if needs_rule {
        chosen.retain(has_no_error);
    }
    if chosen.is_empty() {
        return None;
    }
    let options = |flag, names: BTreeSet<&str>| {
        names.into_iter().map(|name| shell::option(flag, name)).collect()
    };
    let packages: Option<BTreeSet<_>> = chosen.iter().map(|it| it.package_name()).collect();
    Some(match packages {
        _ if needs_rule => options("rule", chosen.iter().map(|it| it.rule.as_str()).collect()),
        Some(packages) if packages.len() <= PACKAGES_NAMED => options("package", packages),
        _ => vec!["--all".to_owned()],
    })
}
