//! The sentences that the formats share.

use super::{Counts, Report, Verdict};
use crate::policy::Waiver;
use crate::rules::{Finding, Platform};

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
    let step = match report.verdict {
        Verdict::Incompatible => "Ship a new binary with this JS, or fix the errors.",
        Verdict::Unverified => {
            "Ship a new binary with this JS, or review what is unverified and waive it."
        }
        Verdict::Compatible if report.failed => "Fix or waive the warnings, which are set to fail.",
        Verdict::Compatible if report.counts.warning > 0 => {
            "This JS can run on the binary. Read the warnings before you ship it."
        }
        Verdict::Compatible => return "This JS can run on the binary.".to_owned(),
    };
    let rule = report.findings.first().map_or("RULE", |finding| &finding.rule);
    format!("{step} For more on a rule: npx rn-compat-check explain {rule}")
}

/// "android only", where a finding is on one platform and the report has findings on others.
pub fn only_on(report: &Report) -> impl Fn(&Finding) -> Option<String> + use<> {
    let mut all: Vec<Platform> =
        report.findings.iter().flat_map(|finding| finding.platforms.iter().copied()).collect();
    all.sort();
    all.dedup();
    move |finding| match finding.platforms[..] {
        [platform] if all.len() > 1 => Some(format!("{platform} only")),
        _ => None,
    }
}

/// `file:line`.
pub fn place(finding: &Finding) -> Option<String> {
    let file = finding.file.as_ref()?;
    Some(finding.line.map_or_else(|| file.clone(), |line| format!("{file}:{line}")))
}

pub fn unused(waiver: &Waiver) -> String {
    let keys = Waiver { reason: None, ..waiver.clone() };
    format!("Unused waiver: {} matches no finding.", crate::json::to_text(&keys))
}
