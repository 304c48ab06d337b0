//! The report for a terminal: grouped by package or else by spec, worst first.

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
        let title =
            summary::package(&merged_versions(&group)).unwrap_or_else(|| group[0].spec.clone());
        _ = writeln!(out, "{}", style.paint(BOLD, &title));
        for (index, finding) in group.iter().enumerate() {
            // Neighbours with one rule share their advice.
            let with_help = group.get(index + 1).is_none_or(|next| next.help != finding.help);
            write_finding(&mut out, report, finding, only_on(finding), with_help, style);
        }
        out.push('\n');
    }

    write_builds(&mut out, report, style);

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

/// A group's first finding, with the native versions of them all.
fn merged_versions(group: &[&Finding]) -> Finding {
    let mut first = group[0].clone();
    for &other in group {
        first.absorb(other.clone());
    }
    first
}

fn write_builds(out: &mut String, report: &Report, style: &Style) {
    if report.builds.is_empty() {
        return;
    }
    let header = (summary::BUILD_COLUMNS.map(str::to_owned), BOLD);
    let rows = report.builds.iter().map(|build| {
        (summary::build_row(build).map(|cell| line(&cell)), verdict_color(build.verdict))
    });
    let rows: Vec<_> = [header].into_iter().chain(rows).collect();
    let widths: Vec<_> = (0..5)
        .map(|column| {
            rows.iter().map(|(cells, _)| cells[column].chars().count()).max().unwrap_or(0)
        })
        .collect();
    for (cells, color) in &rows {
        let cells: Vec<_> =
            cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        _ = writeln!(out, "{}", style.paint(*color, cells.join("  ").trim_end()));
    }
    out.push('\n');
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
        let place =
            *places.entry(finding.package_name().unwrap_or(&finding.spec)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(finding);
    }
    for group in &mut groups {
        group.sort_by_key(|finding| (finding.level, &finding.rule, &finding.help));
    }
    groups
}

fn write_finding(
    out: &mut String,
    report: &Report,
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
    detail("builds:", summary::builds(report, finding).as_deref());
    detail("help:", with_help.then_some(&finding.help));
    detail("waiver:", summary::waiver(finding).as_deref());
}
