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
    for build in &report.builds {
        // A line that starts with a name could be taken for a command.
        _ = writeln!(
            out,
            "Build {}",
            github_message(&summary::build_row(build).join(", ")).replace("##[", "## [")
        );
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
