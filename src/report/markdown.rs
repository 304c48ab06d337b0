//! The report as Markdown tables, for a job summary or a pull request.

use std::fmt::Write;

use super::escape::{line, markdown};
use super::{Report, Style, audit, reach, summary};

pub fn render(report: &Report, style: &Style) -> String {
    let mut out = format!("## rn-compat-check\n\n**{}**\n", summary::headline(report));
    table(
        &mut out,
        &summary::BUILD_COLUMNS,
        report
            .builds
            .iter()
            .map(|build| summary::build_row(build).map(|cell| markdown(&cell)).to_vec()),
    );
    if let Some(audit) = &report.audit {
        for sentence in audit.app_lines() {
            _ = writeln!(out, "\n{}", markdown(&sentence));
        }
        table(
            &mut out,
            &audit::COLUMNS,
            audit
                .packages
                .iter()
                .map(|package| audit.row(package).map(|cell| markdown(&cell)).to_vec()),
        );
    }
    let only_on = summary::only_on(report);
    let findings = report.shown(style).map(|finding| {
        let place = [
            Some(finding.path.clone()).filter(|path| Some(path.as_str()) != finding.package_name()),
            summary::package(finding),
            summary::place(finding),
            only_on(finding),
            summary::builds(report, finding).map(|builds| format!("Builds: {builds}")),
        ];
        vec![
            finding.level.as_str().to_owned(),
            lines(place),
            finding.rule.to_string(),
            lines(
                [finding.message.clone()]
                    .into_iter()
                    .chain(summary::evidence(finding, style.verbose))
                    .chain(finding.reach.iter().flat_map(|it| reach::lines(it, style.verbose)))
                    .map(Some),
            ),
            markdown(&finding.help),
        ]
    });
    table(&mut out, &["Level", "Where", "Rule", "What happens", "What to do"], findings);
    let waived = report.waived.iter().filter(|_| style.verbose).map(|waived| {
        [
            &*waived.finding.path,
            waived.finding.rule.as_str(),
            waived.reason.as_deref().unwrap_or_default(),
        ]
        .map(markdown)
        .to_vec()
    });
    table(&mut out, &["Waived", "Rule", "Reason"], waived);
    if !report.suggested_waivers.is_empty() {
        // JSON keeps each entry on one line that starts with a brace, so none can end the block.
        let entries: Vec<_> = report
            .suggested_waivers
            .iter()
            .map(|waiver| line(&crate::json::to_text(waiver)))
            .collect();
        _ = writeln!(
            out,
            "\nAfter a review, add to `ignore`:\n\n```json\n{}\n```",
            entries.join(",\n")
        );
    }
    for warning in summary::waiver_warnings(report) {
        _ = writeln!(out, "\n{}", markdown(&warning));
    }
    _ = writeln!(out, "\n{}", markdown(&summary::next_step(report)));
    out
}

/// One cell of several lines.
fn lines(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().map(|part| markdown(&part)).collect::<Vec<_>>().join("<br>")
}

/// Writes cells that are escaped already. A table without rows is left out.
pub fn table(out: &mut String, header: &[&str], rows: impl Iterator<Item = Vec<String>>) {
    for (index, row) in rows.enumerate() {
        if index == 0 {
            _ = writeln!(out, "\n| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
        }
        _ = writeln!(out, "| {} |", row.join(" | "));
    }
}
