//! The sentences that the formats share.

use super::{BuildVerdict, Counts, Report, Verdict, audit};
use crate::platform::Platform;
use crate::policy::{UnusedCause, UnusedWaiver, Waiver};
use crate::rules::Finding;

/// "2 errors, 1 warning", or "no findings".
pub fn counts(counts: Counts) -> String {
    let Counts { error, unverified, warning, note, waived } = counts;
    let kinds = [
        (error, "error", "s"),
        (unverified, "unverified", ""),
        (warning, "warning", "s"),
        (note, "note", "s"),
        (waived, "waived", ""),
    ];
    let parts: Vec<_> = (kinds.iter().filter(|kind| kind.0 > 0))
        .map(|&(count, noun, plural)| {
            format!("{count} {noun}{}", if count == 1 { "" } else { plural })
        })
        .collect();
    if parts.is_empty() { "no findings".to_owned() } else { parts.join(", ") }
}

pub fn headline(report: &Report) -> String {
    let verdict = report.verdict.as_str();
    format!("{}{}: {}.", verdict[..1].to_uppercase(), &verdict[1..], counts(report.counts))
}

pub fn next_step(report: &Report) -> String {
    let fit = report.builds.iter().filter(|build| build.verdict == Verdict::Compatible).count();
    let binary = if report.builds.len() > 1 { "every build" } else { "the binary" };
    let runs = format!("This JS can run on {binary}.");
    let step = match report.verdict {
        _ if report.audit.is_some() && report.findings.is_empty() => {
            return audit::next_step(report).to_owned();
        }
        _ if report.audit.is_some() => audit::next_step(report),
        Verdict::Incompatible | Verdict::Unverified if fit > 0 => &format!(
            "{fit} of {} builds can take this JS. Ship it to those only, or deal with the findings.",
            report.builds.len()
        ),
        Verdict::Incompatible if !report.builds.is_empty() => {
            "Ship a new binary with this JS, go back to the packages that the binary has, or fix the errors."
        }
        Verdict::Incompatible => "Ship a new binary with this JS, or fix the errors.",
        Verdict::Unverified => {
            "Ship a new binary with this JS, or review what is unverified and waive it."
        }
        Verdict::Compatible if report.failed => "Fix or waive the warnings, which are set to fail.",
        Verdict::Compatible if report.counts.warning > 0 => {
            &format!("{runs} Read the warnings before you ship it.")
        }
        Verdict::Compatible => return runs,
    };
    let rule = report.findings.first().map_or("RULE", |finding| finding.rule.as_str());
    format!("{step} For more on a rule: npx rn-compat-check explain {rule}")
}

/// "android only", where a finding is on one platform and the report has findings on others.
pub fn only_on(report: &Report) -> impl Fn(&Finding) -> Option<String> + use<> {
    let mut all: Vec<Platform> =
        report.findings.iter().flat_map(|finding| finding.platforms.iter().copied()).collect();
    all.sort();
    all.dedup();
    move |finding| match finding.platforms[..] {
        [platform] if all.len() > 1 && finding.builds.is_empty() => {
            Some(format!("{platform} only"))
        }
        _ => None,
    }
}

/// The package and its two versions.
pub fn package(finding: &Finding) -> Option<String> {
    let package = finding.package.as_ref()?;
    let native = if package.native_versions.is_empty() {
        "none".to_owned()
    } else {
        package.native_versions.join(", ")
    };
    Some(match &package.js_version {
        // An audit has no binary.
        Some(js) if finding.builds.is_empty() => format!("{} {js}", package.name),
        Some(js) => format!("{} (js {js}, native {native})", package.name),
        None => package.name.clone(),
    })
}

/// The builds that a finding affects, where the report has several.
pub fn builds(report: &Report, finding: &Finding) -> Option<String> {
    const SHOWN: usize = 8;
    Some(match finding.builds.len() {
        _ if report.builds.len() < 2 => return None,
        all if all == report.builds.len() && all > 2 => format!("all {all}"),
        ..=SHOWN => finding.builds.join(", "),
        many => format!("{} and {} more", finding.builds[..SHOWN].join(", "), many - SHOWN),
    })
}

pub const BUILD_COLUMNS: [&str; 5] = ["Build", "Platform", "React Native", "Verdict", "Findings"];

pub fn build_row(build: &BuildVerdict) -> [String; 5] {
    let info = &build.info;
    [
        info.name.clone(),
        info.platform.to_string(),
        info.react_native.clone(),
        build.verdict.as_str().to_owned(),
        counts(build.counts),
    ]
}

/// The entry to paste into `ignore`, on one line.
pub fn waiver(finding: &Finding) -> Option<String> {
    Waiver::for_reviewed(finding).map(|waiver| crate::json::to_text(&waiver))
}

/// `file:line`.
pub fn place(finding: &Finding) -> Option<String> {
    let file = finding.file.as_ref()?;
    Some(finding.line.map_or_else(|| file.clone(), |line| format!("{file}:{line}")))
}

/// The lines that name what is behind a finding. A long list is cut, unless the report is verbose.
pub fn evidence(finding: &Finding, verbose: bool) -> Vec<String> {
    const SHOWN: usize = 6;
    let mut lines = finding.evidence.clone();
    if !verbose && lines.len() > SHOWN + 1 {
        let more = lines.split_off(SHOWN).len();
        lines.push(format!("and {more} more, which --verbose lists"));
    }
    lines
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
                "has no \"rule\", which it needs to cover a finding that stops the app from starting."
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
