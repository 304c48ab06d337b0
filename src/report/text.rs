//! The report for a terminal: grouped by package or else by spec, worst first.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::escape::line;
use super::{Audit, Report, Style, Verdict, audit, reach, summary};
use crate::rules::audit::Support;
use crate::rules::{Finding, Level, RuleId};

const PLAIN: u8 = 0;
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
    if let Some(audit) = &report.audit {
        write_audit(&mut out, audit, style);
    }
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

    let builds =
        report.builds.iter().map(|build| (summary::build_row(build), verdict_color(build.verdict)));
    write_table(&mut out, summary::BUILD_COLUMNS, builds, style);

    let mut asides: Vec<_> =
        summary::waiver_warnings(report).map(|warning| style.paint(YELLOW, &warning)).collect();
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

/// Each row comes with its colour. A table without rows is left out.
fn write_table(
    out: &mut String,
    header: [&str; 5],
    rows: impl Iterator<Item = ([String; 5], u8)>,
    style: &Style,
) {
    let rows = rows.map(|(cells, color)| (cells.map(|cell| line(&cell)), color));
    let rows: Vec<_> = [(header.map(str::to_owned), BOLD)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return;
    }
    let widths: [usize; 5] = std::array::from_fn(|column| {
        rows.iter().map(|(cells, _)| cells[column].chars().count()).max().unwrap_or(0)
    });
    for (cells, color) in &rows {
        let cells: Vec<_> =
            cells.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        _ = writeln!(out, "{}", style.paint(*color, cells.join("  ").trim_end()));
    }
    out.push('\n');
}

fn write_audit(out: &mut String, audit: &Audit, style: &Style) {
    for sentence in audit.app_lines() {
        _ = writeln!(out, "{}", line(&sentence));
    }
    out.push('\n');
    let rows = audit.packages.iter().map(|package| {
        let color = match package.new_architecture {
            Support::Supported => PLAIN,
            Support::Legacy => YELLOW,
            Support::Unsupported => RED,
        };
        (audit.row(package), color)
    });
    write_table(out, audit::COLUMNS, rows, style);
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
        group.sort_by_key(|finding| (finding.level, finding.rule.as_str(), &finding.help));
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
    let tags: Vec<_> = [Some(finding.rule.to_string()), scope].into_iter().flatten().collect();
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
        && finding.rule != RuleId::DefaultChanged
        && !(finding.message.contains(js) && finding.message.contains(native))
    {
        detail("js:    ", Some(js));
        detail("native:", Some(native));
    }
    detail("at:", summary::place(finding).as_deref());
    for (index, text) in summary::evidence(finding, style.verbose).iter().enumerate() {
        detail(if index == 0 { "why:" } else { "    " }, Some(text));
    }
    for (index, text) in
        finding.reach.iter().flat_map(|it| reach::lines(it, style.verbose)).enumerate()
    {
        detail(if index == 0 { "reach:" } else { "      " }, Some(&text));
    }
    detail("builds:", summary::builds(report, finding).as_deref());
    detail("help:", with_help.then_some(&finding.help));
    detail("waiver:", summary::waiver(finding).as_deref());
}
