//! The report for a terminal: grouped by package or else by spec, worst first.

use rustc_hash::FxHashMap;

use super::audit::{self, Audit};
use super::escape::line;
use super::outline::Outline;
use super::verdict::Verdict;
use super::words::wrap;
use super::{builds, commands, details, groups, summary};
use crate::rules::audit::Support;
use crate::rules::{Finding, Level, RuleId};

const WIDTH: usize = 100;

/// With its code for a terminal.
#[derive(Clone, Copy)]
enum Color {
    Plain = 0,
    Bold = 1,
    Dim = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
    Magenta = 35,
    Cyan = 36,
}

impl Color {
    fn of_verdict(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Incompatible => Self::Red,
            Verdict::Unverified => Self::Magenta,
            Verdict::Compatible => Self::Green,
        }
    }

    fn of_level(level: Level) -> Self {
        match level {
            Level::Error => Self::Red,
            Level::Unverified => Self::Magenta,
            Level::Warning => Self::Yellow,
            Level::Note => Self::Cyan,
        }
    }
}

/// Lines that stand together, with a blank one before the next.
type Block = Vec<String>;

struct Row {
    cells: Vec<String>,
    color: Color,
}

struct Page<'o> {
    outline: &'o Outline<'o>,
    has_color: bool,
}

pub fn render(outline: &Outline<'_>, has_color: bool) -> String {
    let (page, report) = (Page { outline, has_color }, outline.report);
    let verdict = |text: &str| page.paint(Color::of_verdict(report.verdict), text);
    let mut blocks = vec![summary::opening(outline).iter().map(|text| verdict(text)).collect()];
    blocks.extend(report.audit.iter().flat_map(|audit| page.audit(audit)));
    blocks.extend(by_package(&outline.shown).iter().map(|findings| page.findings(findings)));
    blocks.extend([page.builds(), page.groups(), page.remarks()]);
    let ending = vec![verdict(&summary::headline(report)), line(&summary::closing(outline))];
    blocks.insert(if summary::is_clean(report) { 0 } else { blocks.len() }, ending);
    let commands = commands::all(outline);
    blocks.extend(commands.map(|it| vec![it.purpose.into(), format!("  {}", line(&it.text))]));
    blocks.retain(|block: &Block| !block.is_empty());
    blocks.iter().map(|block| block.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}

impl Page<'_> {
    fn paint(&self, color: Color, text: &str) -> String {
        let (code, text) = (color as u8, line(text));
        if self.has_color { format!("\x1b[{code}m{text}\x1b[0m") } else { text }
    }

    /// A table without rows is left out.
    fn table(&self, header: &[&str], rows: impl Iterator<Item = Row>) -> Block {
        let cells = header.iter().map(|&title| title.to_owned()).collect();
        let mut rows: Vec<_> =
            [Row { cells, color: Color::Bold }].into_iter().chain(rows).collect();
        if rows.len() == 1 {
            return Block::new();
        }
        for column in 0..header.len() {
            let width = |row: &Row| line(&row.cells[column]).chars().count();
            let is_full = |row: &Row| row.cells.len() == header.len();
            let widest = rows.iter().filter(|row| is_full(row)).map(width).max().unwrap_or(0);
            for row in rows.iter_mut().filter(|row| is_full(row)) {
                let padding = " ".repeat(widest - width(row));
                row.cells[column].push_str(&padding);
            }
        }
        rows.iter().map(|row| self.paint(row.color, row.cells.join("  ").trim_end())).collect()
    }

    fn audit(&self, audit: &Audit) -> [Block; 2] {
        let rows = audit.listed().flat_map(|package| {
            let color = match package.new_architecture {
                Support::Supported => Color::Plain,
                Support::Legacy => Color::Yellow,
                Support::Unsupported => Color::Red,
            };
            wrapped(&audit.row(package), &audit::WIDTHS).map(move |cells| Row { cells, color })
        });
        let sentences = audit.app_lines().flat_map(|sentence| wrap(&line(&sentence), WIDTH));
        [sentences.collect(), self.table(audit::COLUMNS, rows)]
    }

    fn builds(&self) -> Block {
        let builds = self.outline.report.builds.iter();
        let rows = builds.map(|it| Row { cells: it.row(), color: Color::of_verdict(it.verdict) });
        self.table(builds::COLUMNS, rows)
    }

    fn groups(&self) -> Block {
        let Some(by) = self.outline.delivery() else { return Block::new() };
        let rows = self.outline.groups().into_iter().map(|group| Row {
            cells: group.row(),
            color: if group.passes() { Color::Green } else { Color::Red },
        });
        self.table(&groups::columns(by), rows)
    }

    fn remarks(&self) -> Block {
        let report = self.outline.report;
        let mut quiet: Vec<_> = summary::remarks(self.outline).collect();
        if self.outline.verbose {
            quiet.extend(report.waived.iter().map(|waived| {
                let reason = waived.reason.as_deref().unwrap_or("no reason given");
                format!("Waived: {} ({}): {reason}", waived.finding.path, waived.finding.rule)
            }));
        } else if report.counts.note + report.counts.waived > 0 {
            quiet.push("Notes and waived findings are only counted. --verbose lists them.".into());
        }
        let warnings = summary::waiver_warnings(report).map(|it| self.paint(Color::Yellow, &it));
        warnings.chain(quiet.iter().map(|remark| self.paint(Color::Dim, remark))).collect()
    }

    /// Those of one package or spec.
    fn findings(&self, findings: &[&Finding]) -> Block {
        let mut block = vec![self.paint(Color::Bold, &title(findings))];
        for (index, finding) in findings.iter().enumerate() {
            block.extend(self.finding(finding, findings[..index].last().copied()));
            // Neighbours with one rule share their advice.
            if findings.get(index + 1).is_none_or(|next| next.help != finding.help) {
                let (advice, code) = details::help(finding);
                let code = code.iter().map(|code| format!("  {code}"));
                block.extend(self.detail("help:", [advice.to_owned()].into_iter().chain(code)));
            }
            block.extend(self.detail("waiver:", details::waiver(self.outline, finding)));
        }
        block
    }

    fn finding(&self, finding: &Finding, above: Option<&Finding>) -> Block {
        let scope = details::scope(self.outline, finding).map(|scope| format!(", {scope}"));
        let tags = format!("[{}{}]", finding.rule, scope.unwrap_or_default());
        let level = self.paint(Color::of_level(finding.level), finding.level.as_str());
        let mut block = vec![
            format!("  {level} {} {}", line(&finding.path), self.paint(Color::Dim, &tags)),
            format!("    {}", line(&finding.message)),
        ];
        if let (Some(js), Some(native)) = (&finding.js_type, &finding.native_type)
            && js != native
            && finding.rule != RuleId::DefaultChanged
            && !(finding.message.contains(js) && finding.message.contains(native))
        {
            block.extend(self.detail("js:    ", [js.clone()]));
            block.extend(self.detail("native:", [native.clone()]));
        }
        block.extend(self.detail("at:", details::place(finding)));
        block.extend(self.detail("why:", details::evidence(self.outline, finding)));
        let reach = details::reach(self.outline, finding);
        let repeats =
            reach.len() > 1 && above.is_some_and(|it| details::reach(self.outline, it) == reach);
        block.extend(self.detail("reach:", if repeats { vec!["as above".into()] } else { reach }));
        block.extend(self.detail("builds:", details::builds(self.outline, finding)));
        block
    }

    /// The first line has the label, and the others stand under it.
    fn detail(&self, label: &str, lines: impl IntoIterator<Item = String>) -> Block {
        let mut start = self.paint(Color::Dim, label);
        let mut next_start = || std::mem::replace(&mut start, " ".repeat(label.len()));
        lines.into_iter().map(|text| format!("    {} {}", next_start(), line(&text))).collect()
    }
}

/// The lines of one row of a table. A name that is too wide stands alone, above the other cells.
fn wrapped(cells: &[String], widths: &[usize]) -> impl Iterator<Item = Vec<String>> + use<> {
    let mut columns: Vec<_> =
        cells.iter().zip(widths).map(|(cell, &width)| wrap(cell, width)).collect();
    let is_too_wide = cells[0].len() > widths[0];
    let name = is_too_wide.then(|| vec![std::mem::take(&mut columns[0]).join(" ")]);
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let row =
        move |at: usize| columns.iter().map(|it| it.get(at).cloned().unwrap_or_default()).collect();
    name.into_iter().chain((0..height).map(row))
}

/// The package, with the native versions of all its findings, or else the spec.
fn title(findings: &[&Finding]) -> String {
    let merged = findings.iter().map(|&finding| finding.clone()).reduce(|mut all, finding| {
        all.absorb(finding);
        all
    });
    let title = merged.map(|all| details::package(&all).unwrap_or(all.spec));
    title.filter(|title| !title.is_empty()).unwrap_or_else(|| "The app's JavaScript".to_owned())
}

/// In the order of their worst findings.
fn by_package(findings: &[Finding]) -> Vec<Vec<&Finding>> {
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
