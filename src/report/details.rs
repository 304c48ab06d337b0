//! The words for one finding, which the formats share.

use super::outline::Outline;
use super::words::some_of;
use crate::policy::Waiver;
use crate::rules::native_code::{self, Line};
use crate::rules::{Finding, ReachStatus, ReachStep, RuleId};

/// Longer lists are cut, unless the report is verbose.
const EVIDENCE_SHOWN: usize = 6;
const NATIVE_CHANGES_SHOWN: usize = 3;
const STEPS_SHOWN: usize = 5;

/// "android only", where a finding is on one platform and the report has findings on others.
pub fn scope(outline: &Outline<'_>, finding: &Finding) -> Option<String> {
    match finding.platforms[..] {
        [platform] if outline.has_several_platforms && finding.builds.is_empty() => {
            Some(format!("{platform} only"))
        }
        _ => None,
    }
}

/// The package and its two versions.
pub fn package(finding: &Finding) -> Option<String> {
    let package = finding.package.as_ref()?;
    let (name, native) = (&package.name, package.native_versions.join(", "));
    Some(match &package.js_version {
        // An audit has no binary.
        Some(js) if native.is_empty() && finding.builds.is_empty() => format!("{name} {js}"),
        Some(js) if native.is_empty() => format!("{name} (js {js}, native none)"),
        Some(js) if *js == native => format!("{name} {js}"),
        Some(js) => format!("{name} (js {js}, native {native})"),
        None => name.clone(),
    })
}

/// The builds that a finding affects, where the report has several.
pub fn builds(outline: &Outline<'_>, finding: &Finding) -> Option<String> {
    match outline.report.builds.len() {
        ..2 => None,
        all if all == finding.builds.len() && all > 2 => Some(format!("all {all}")),
        _ => Some(some_of(&finding.builds)),
    }
}

/// For a verbose report: the entry to paste into `ignore`, on one line.
pub fn waiver(outline: &Outline<'_>, finding: &Finding) -> Option<String> {
    let waiver = Waiver::for_reviewed(finding).filter(|_| outline.verbose)?;
    Some(crate::json::to_text(&waiver))
}

/// The advice, and the lines of code to paste that come with it.
pub fn help(finding: &Finding) -> (&str, Vec<&str>) {
    let (advice, code) = finding.help.split_once('\n').unwrap_or((&finding.help, ""));
    (advice, code.trim_matches('\n').lines().collect())
}

/// `file:line`, unless the message has it.
pub fn place(finding: &Finding) -> Option<String> {
    let place = file_and_line(finding.file.as_deref()?, finding.line);
    (!finding.message.contains(&place)).then_some(place)
}

fn file_and_line(file: &str, line: Option<usize>) -> String {
    line.map_or_else(|| file.to_owned(), |line| format!("{file}:{line}"))
}

/// The lines that name what is behind a finding. Unless the report is verbose, they repeat nothing
/// that the message opens with, and files are only counted.
pub fn evidence(outline: &Outline<'_>, finding: &Finding) -> Vec<String> {
    if outline.verbose {
        return finding.evidence.clone();
    }
    // These list their parts, which the message sums up.
    if matches!(finding.rule, RuleId::MissingConfig | RuleId::ConfigChanged) {
        return Vec::new();
    }
    let lists_files = native_code::RULES.iter().any(|rule| rule.id == finding.rule);
    let (mut lines, mut files) = (Vec::new(), Vec::new());
    for text in &finding.evidence {
        match if lists_files { Line::of(text) } else { Line::Reason } {
            Line::Reason if !finding.message.starts_with(text) => lines.push(text.clone()),
            Line::File(file) => files.push(file),
            _ => {}
        }
    }
    let shown = if lists_files { NATIVE_CHANGES_SHOWN } else { EVIDENCE_SHOWN };
    if lines.len() > shown + 1 {
        let more = lines.split_off(shown).len();
        lines.push(format!("and {more} more, which --verbose lists"));
    }
    match files[..] {
        _ if files.iter().all(|file| finding.message.contains(file)) => {}
        [file] => lines.push(format!("{file} differs")),
        _ => lines.push(format!("{} files differ, which --verbose lists", files.len())),
    }
    lines
}

/// What the analysis of the app's JS found, and then a line for each step of the chain.
pub fn reach(outline: &Outline<'_>, finding: &Finding) -> Vec<String> {
    let Some(reach) = &finding.reach else { return Vec::new() };
    // That the app uses the package adds nothing to a warning about all of it.
    if !outline.verbose && finding.rule == RuleId::NativeCodeChanged && reach.cause.is_none() {
        return Vec::new();
    }
    let cause = reach.cause.as_ref().map(|cause| format!(": {}", step(cause))).unwrap_or_default();
    let outcome = match reach.status {
        ReachStatus::Reached => "The app reaches it",
        ReachStatus::Guarded => "The app reaches it only behind a guard",
        ReachStatus::Unreached => "The app does not reach it",
        ReachStatus::Unknown => "It counts as reached, because the analysis gave up",
    };
    let mut chain: Vec<_> = reach.chain.iter().map(step).collect();
    if !outline.verbose && chain.len() > STEPS_SHOWN {
        let middle = 2..chain.len() - 2;
        let left_out = format!("({} more steps)", middle.len());
        chain.splice(middle, [left_out]);
    }
    let steps = chain.into_iter().map(|step| format!("-> {step}"));
    [format!("{outcome}{cause}")].into_iter().chain(steps).collect()
}

fn step(ReachStep { file, line, text }: &ReachStep) -> String {
    if file.is_empty() { text.clone() } else { format!("{} {text}", file_and_line(file, *line)) }
}
