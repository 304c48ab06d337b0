//! The report as Markdown tables, for a pull request comment or a job summary.

use std::fmt::Write;

use super::escape::{self, line};
use super::outline::Outline;
use super::words::{counted, some_of};
use super::{audit, builds, commands, details, groups, summary};
use crate::rules::Finding;

/// The bytes that each part may take. GitHub refuses a comment of more than 65,536 characters,
/// and these leave room for the sentences, and for some words of the commenter's own.
mod room {
    /// The builds, or the packages of an audit.
    pub const SUBJECTS: usize = 10_000;
    pub const GROUPS: usize = 4_000;
    pub const FINDINGS: usize = 28_000;
    pub const CODE: usize = 4_000;
    pub const COMMANDS: usize = 2_000;
    pub const WAIVED: usize = 3_000;
    pub const WAIVERS: usize = 5_000;
    pub const REMARKS: usize = 3_000;
    /// Any one text, before it is escaped.
    pub const TEXT: usize = 700;
}

const FINDING_COLUMNS: &[&str] = &["Level", "Where", "Rule", "What happens", "What to do"];

pub fn render(outline: &Outline<'_>) -> String {
    let report = outline.report;
    let headline = summary::headline(report);
    let opening = summary::opening(outline);
    let mut out =
        format!("## rn-compat-check\n\n**{}**\n", text(opening.as_ref().unwrap_or(&headline)));

    let rows = report.builds.iter().map(|build| cells(&build.row()));
    table(&mut out, builds::COLUMNS, rows, room::SUBJECTS);
    if let Some(by) = outline.delivery() {
        let rows = outline.groups().into_iter().map(|group| cells(&group.row()));
        table(&mut out, &groups::columns(by), rows, room::GROUPS);
    }
    if let Some(audit) = &report.audit {
        out.extend(audit.app_lines().map(|sentence| paragraph(&sentence)));
        let rows = audit.listed().map(|package| cells(&audit.row(package)));
        table(&mut out, audit::COLUMNS, rows, room::SUBJECTS);
    }
    let rows = outline.shown.iter().map(|finding| finding_row(outline, finding));
    table(&mut out, FINDING_COLUMNS, rows, room::FINDINGS);
    write_code(&mut out, outline);
    let rows = report.waived.iter().filter(|_| outline.verbose).map(|waived| {
        let Finding { path, rule, .. } = &waived.finding;
        cells(&[path.clone(), rule.to_string(), waived.reason.clone().unwrap_or_default()])
    });
    table(&mut out, &["Waived", "Rule", "Reason"], rows, room::WAIVED);
    write_waivers(&mut out, outline);

    let remarks = summary::remarks(outline).chain(summary::waiver_warnings(report));
    let fitted = Fitted::of(remarks.map(|remark| paragraph(&remark)), room::REMARKS);
    out.push_str(&(fitted.kept.concat() + &fitted.rest("remark")));
    let counts = if opening.is_some() { format!("{headline} ") } else { String::new() };
    out.push_str(&paragraph(&(counts + &summary::closing(outline))));
    let blocks =
        commands::all(outline).map(|it| paragraph(it.purpose) + &code_block("sh", &[&it.text]));
    let fitted = Fitted::of(blocks, room::COMMANDS);
    out + &fitted.kept.concat() + &fitted.rest("command")
}

fn finding_row(outline: &Outline<'_>, finding: &Finding) -> Vec<String> {
    let mut place = Vec::new();
    place.extend(Some(finding.path.clone()).filter(|it| Some(&**it) != finding.package_name()));
    place.extend(details::package(finding));
    place.extend(details::place(finding));
    place.extend(details::scope(outline, finding));
    place.extend(details::builds(outline, finding).map(|builds| format!("Builds: {builds}")));
    let mut effect = vec![finding.message.clone()];
    effect.extend(details::evidence(outline, finding));
    effect.extend(details::reach(outline, finding));
    let (advice, code) = details::help(finding);
    vec![
        finding.level.as_str().to_owned(),
        cells(&place).join("<br>"),
        finding.rule.to_string(),
        cells(&effect).join("<br>"),
        text(advice) + if code.is_empty() { "" } else { " (see below the table)" },
    ]
}

/// A table's cell cannot hold code as it is.
fn write_code(out: &mut String, outline: &Outline<'_>) {
    let mut blocks: Vec<(Vec<String>, Vec<&str>)> = Vec::new();
    for finding in &outline.shown {
        let (_, code) = details::help(finding);
        match blocks.iter_mut().find(|(_, other)| *other == code) {
            Some((paths, _)) if paths.contains(&finding.path) => {}
            Some((paths, _)) => paths.push(finding.path.clone()),
            None if code.is_empty() => {}
            None => blocks.push((vec![finding.path.clone()], code)),
        }
    }
    let blocks = blocks.iter().map(|(paths, code)| {
        paragraph(&format!("For {}:", some_of(paths))) + &code_block("js", code)
    });
    let fitted = Fitted::of(blocks, room::CODE);
    out.push_str(&(fitted.kept.concat() + &fitted.rest("code block")));
}

/// The fence is longer than any run of backticks inside it.
fn code_block(language: &str, lines: &[&str]) -> String {
    let code = lines.iter().map(|code| line(code)).collect::<Vec<_>>().join("\n");
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("\n{fence}{language}\n{code}\n{fence}\n")
}

fn write_waivers(out: &mut String, outline: &Outline<'_>) {
    // JSON keeps each entry on one line that starts with a brace, so none can end the block.
    let entries = outline.shown.iter().filter_map(|finding| details::waiver(outline, finding));
    let fitted = Fitted::of(entries.map(|entry| line(&entry)), room::WAIVERS);
    if !fitted.kept.is_empty() {
        _ = writeln!(
            out,
            "\n<details><summary>Waivers to add to the config after a review</summary>\n\n\
            ```json\n{}\n```\n{}\n</details>",
            fitted.kept.join(",\n"),
            fitted.rest("waiver"),
        );
    }
}

fn text(text: &str) -> String {
    match text.floor_char_boundary(room::TEXT) {
        end if end < text.len() => escape::markdown(&text[..end]) + "...",
        _ => escape::markdown(text),
    }
}

fn cells(texts: &[String]) -> Vec<String> {
    texts.iter().map(|cell| text(cell)).collect()
}

fn paragraph(sentence: &str) -> String {
    format!("\n{}\n", text(sentence))
}

/// The items that fit in some room, in their order.
struct Fitted {
    kept: Vec<String>,
    left_out: usize,
}

impl Fitted {
    fn of(items: impl Iterator<Item = String>, mut room: usize) -> Self {
        let mut fitted = Self { kept: Vec::new(), left_out: 0 };
        for item in items {
            match room.checked_sub(escape::commands(&item).len() + ",\n".len()) {
                Some(rest) => {
                    room = rest;
                    fitted.kept.push(item);
                }
                None => fitted.left_out += 1,
            }
        }
        fitted
    }

    fn rest(&self, noun: &str) -> String {
        if self.left_out == 0 {
            return String::new();
        }
        let count = counted(self.left_out, &format!("more {noun}"));
        format!("\n{count} would not fit here. The text and JSON reports have everything.\n")
    }
}

/// Writes cells that are escaped already. A table without rows is left out.
pub fn table(
    out: &mut String,
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    room: usize,
) {
    let fitted = Fitted::of(rows.map(|row| format!("| {} |\n", row.join(" | "))), room);
    if !fitted.kept.is_empty() {
        _ = writeln!(out, "\n| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
    }
    out.push_str(&(fitted.kept.concat() + &fitted.rest("row")));
}
