//! The report for a terminal: grouped by spec, worst first.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::escape::line;
use super::{Report, Style, Verdict, summary};
use crate::rules::{Finding, Level, catalog};

const BOLD: u8 = 1;
const DIM: u8 = 2;
const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;
const MAGENTA: u8 = 35;
const CYAN: u8 = 36;

impl Style {
    fn paint(&self, code: u8, text: &str) -> String {
        if self.color { format!("\x1b[{code}m{}\x1b[0m", line(text)) } else { line(text) }
    }
}

pub fn render(report: &Report, style: &Style) -> String {
    let mut out = String::new();
    let only_on = summary::only_on(report);
    for group in by_spec(report.shown(style)) {
        _ = writeln!(out, "{}", style.paint(BOLD, &group[0].spec));
        for (index, finding) in group.iter().enumerate() {
            // Neighbours with one rule share their advice.
            let with_help = group.get(index + 1).is_none_or(|next| next.help != finding.help);
            write_finding(&mut out, finding, only_on(finding), with_help, style);
        }
        out.push('\n');
    }

    let mut asides: Vec<_> = report
        .unused_waivers
        .iter()
        .map(|waiver| style.paint(YELLOW, &summary::unused(waiver)))
        .collect();
    if style.verbose {
        asides.extend(report.waived.iter().map(|waived| {
            let reason = waived.reason.as_deref().unwrap_or("no reason given");
            style.paint(
                DIM,
                &format!("Waived: {} ({}): {reason}", waived.finding.path, waived.finding.rule),
            )
        }));
    } else if report.counts.note + report.counts.waived > 0 {
        asides.push(
            style.paint(DIM, "Notes and waived findings are only counted. --verbose lists them."),
        );
    }
    for aside in &asides {
        _ = writeln!(out, "{aside}");
    }
    out.push_str(if asides.is_empty() { "" } else { "\n" });

    _ = writeln!(out, "{}", style.paint(verdict_color(report.verdict), &summary::headline(report)));
    _ = writeln!(out, "{}", line(&summary::next_step(report)));
    out
}

fn verdict_color(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Incompatible => RED,
        Verdict::Unverified => MAGENTA,
        Verdict::Compatible => GREEN,
    }
}

/// Groups in the order of their worst findings.
fn by_spec<'r>(findings: impl Iterator<Item = &'r Finding>) -> Vec<Vec<&'r Finding>> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut places = FxHashMap::default();
    for finding in findings {
        let place = *places.entry(&finding.spec).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(finding);
    }
    for group in &mut groups {
        group.sort_by_key(|finding| (finding.level, &finding.rule));
    }
    groups
}

fn write_finding(
    out: &mut String,
    finding: &Finding,
    scope: Option<String>,
    with_help: bool,
    style: &Style,
) {
    let color = match finding.level {
        Level::Error => RED,
        Level::Unverified => MAGENTA,
        Level::Warning => YELLOW,
        Level::Note => CYAN,
    };
    let tags: Vec<_> = [Some(finding.rule.clone()), scope].into_iter().flatten().collect();
    let (level, tags) = (
        style.paint(color, finding.level.as_str()),
        style.paint(DIM, &format!("[{}]", tags.join(", "))),
    );
    _ = writeln!(out, "  {level} {} {tags}\n    {}", line(&finding.path), line(&finding.message));

    let mut detail = |label: &str, text: Option<&str>| {
        if let Some(text) = text {
            _ = writeln!(out, "    {} {}", style.paint(DIM, label), line(text));
        }
    };
    if let (Some(js), Some(native)) = (&finding.js_type, &finding.native_type)
        && js != native
        && finding.rule != catalog::DEFAULT_CHANGED.id
        && !(finding.message.contains(js) && finding.message.contains(native))
    {
        detail("js:    ", Some(js));
        detail("native:", Some(native));
    }
    detail("at:", summary::place(finding).as_deref());
    detail("help:", with_help.then_some(&finding.help));
}
