//! The report as GitHub Actions annotations.

use std::fmt::Write;

use super::escape::{github_message, github_property, line};
use super::{Report, Style, reach, summary};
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
        let (file, at) = reach::origin(finding)
            .map_or((finding.file.as_ref(), finding.line), |step| (Some(&step.file), step.line));
        let properties = [
            file.map(|file| format!("file={}", github_property(file))),
            at.map(|line| format!("line={line}")),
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
        let more = summary::evidence(finding, style.verbose)
            .into_iter()
            .chain(finding.reach.iter().flat_map(|it| reach::lines(it, style.verbose)));
        let lines: Vec<_> =
            lines.into_iter().flatten().chain(more).map(|text| github_message(&text)).collect();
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
    for warning in summary::waiver_warnings(report) {
        _ = writeln!(out, "::warning title=Waiver::{}", github_message(&warning));
    }
    _ = writeln!(out, "{} {}", summary::headline(report), line(&summary::next_step(report)));
    out
}
