//! The report as GitHub Actions annotations.

use std::fmt::Write;

use super::escape::{github_message, github_property, line};
use super::{Report, Style, summary};
use crate::rules::Level;

pub fn render(report: &Report, style: &Style) -> String {
    let mut out = String::new();
    let only_on = summary::only_on(report);
    for finding in report.shown(style) {
        let command = match finding.level {
            Level::Error => "error",
            Level::Unverified if report.failed => "error",
            Level::Unverified | Level::Warning => "warning",
            Level::Note => "notice",
        };
        let properties = [
            finding.file.as_ref().map(|file| format!("file={}", github_property(file))),
            finding.line.map(|line| format!("line={line}")),
            Some(format!(
                "title={}",
                github_property(&format!("{} ({})", finding.path, finding.rule))
            )),
        ];
        let scope = only_on(finding).map(|scope| format!(" ({scope})")).unwrap_or_default();
        let lines = [
            Some(format!("{}{scope}: {}", finding.path, finding.message)),
            summary::package(finding),
            summary::builds(report, finding).map(|builds| format!("Builds: {builds}")),
            Some(finding.help.clone()),
            summary::waiver(finding),
        ];
        let lines: Vec<_> = lines.iter().flatten().map(|text| github_message(text)).collect();
        let properties: Vec<_> = properties.into_iter().flatten().collect();
        _ = writeln!(out, "::{command} {}::{}", properties.join(","), lines.join("%0A"));
    }
    let builds =
        report.builds.iter().map(|build| format!("Build {}", summary::build_row(build).join(", ")));
    let audited = report.audit.iter().flat_map(|audit| {
        audit.app_lines().chain(
            audit
                .packages
                .iter()
                .map(|package| format!("Package {}", audit.row(package).join("; "))),
        )
    });
    // Each starts with a word of ours, and the older form of command is read anywhere in a line.
    for text in builds.chain(audited) {
        _ = writeln!(out, "{}", line(&text).replace("##[", "## ["));
    }
    for waiver in &report.unused_waivers {
        _ = writeln!(
            out,
            "::warning title=Unused waiver::{}",
            github_message(&summary::unused(waiver))
        );
    }
    _ = writeln!(out, "{} {}", summary::headline(report), line(&summary::next_step(report)));
    out
}
