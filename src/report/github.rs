//! The report as GitHub Actions annotations.

use std::fmt::Write;

use super::escape::{self, github_message, github_property};
use super::model::{Style, Workspace};
use super::outline::Outline;
use super::{causes, commands, details, summary};
use crate::files;
use crate::rules::{Finding, Level};

pub fn render(outline: &Outline<'_>, style: &Style) -> String {
    let report = outline.report;
    let mut out = String::new();
    for finding in &outline.shown {
        _ = writeln!(out, "{}", annotation(outline, finding, style));
    }
    for warning in summary::waiver_warnings(report) {
        _ = writeln!(out, "::warning title=Waiver::{}", github_message(&warning));
    }
    let mut lines = Vec::new();
    lines.extend(report.builds.iter().map(|build| format!("Build {}", build.row().join(", "))));
    lines.extend(outline.groups().iter().map(|it| format!("Version {}", it.row().join("; "))));
    if let Some(audit) = &report.audit {
        lines.extend(audit.app_lines());
        lines.extend(audit.listed().map(|it| format!("Package {}", audit.row(it).join("; "))));
    }
    lines.extend(summary::remarks(outline));
    lines.push(format!("{} {}", summary::headline(report), summary::closing(outline)));
    lines.extend(
        commands::all(outline).flat_map(|it| [it.purpose.into(), format!("  {}", it.text)]),
    );
    for line in lines {
        _ = writeln!(out, "{}", escape::commands(&escape::line(&line)));
    }
    out
}

fn annotation(outline: &Outline<'_>, finding: &Finding, style: &Style) -> String {
    let command = match finding.level {
        Level::Error => "error",
        Level::Unverified if outline.report.failed => "error",
        Level::Unverified | Level::Warning => "warning",
        Level::Note => "notice",
    };
    let (file, line) = match causes::origin(finding) {
        Some(step) => (Some(&step.file), step.line),
        None => (finding.file.as_ref(), finding.line),
    };
    let mut properties = Vec::new();
    if let Some(file) = file {
        properties.push(format!("file={}", github_property(&from_workspace(file, style))));
        properties.extend(line.map(|line| format!("line={line}")));
    }
    let title = format!("{} ({})", finding.path, finding.rule);
    properties.push(format!("title={}", github_property(&title)));

    let scope = details::scope(outline, finding).map(|it| format!(" ({it})")).unwrap_or_default();
    let mut lines = vec![format!("{}{scope}: {}", finding.path, finding.message)];
    lines.extend(details::evidence(outline, finding));
    lines.extend(details::reach(outline, finding));
    lines.extend(details::package(finding));
    lines.extend(details::builds(outline, finding).map(|builds| format!("Builds: {builds}")));
    lines.extend(finding.help.lines().map(str::to_owned));
    lines.extend(details::waiver(outline, finding));
    let lines: Vec<_> = lines.iter().map(|text| github_message(text)).collect();
    format!("::{command} {}::{}", properties.join(","), lines.join("%0A"))
}

/// GitHub places an annotation by its path from the top of the repository.
fn from_workspace(file: &str, style: &Style) -> String {
    let Some(Workspace { top, folder }) = &style.workspace else { return file.to_owned() };
    let path = files::normalize(&folder.join(file));
    path.strip_prefix(top).map_or_else(|_| file.to_owned(), files::portable)
}
