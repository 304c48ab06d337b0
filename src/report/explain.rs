//! The rules' documentation, for `explain` and for `docs/rules.md`.

use std::fmt::Write;

use super::markdown::table;
use super::words::wrap;
use crate::error::{Code, Error, Result};
use crate::rules::{Rule, RuleId, catalog};
use crate::suggest;

/// One rule in full, or the list of all.
pub fn explain(id: Option<&str>) -> Result<String> {
    let Some(id) = id else {
        return Ok(catalog::all()
            .iter()
            .flat_map(|rule| [format!("{:<11}", rule.level.as_str()), format!("{}\n", rule.id)])
            .collect());
    };
    let rule = catalog::all().into_iter().find(|rule| rule.id.as_str() == id).ok_or_else(|| {
        Error::new(Code::InvalidOption, suggest::unknown("rule", id, RuleId::NAMES))
    })?;
    let (effect, fix) = (paragraph(rule.effect), paragraph(&format!("Fix: {}", rule.fix)));
    Ok(format!(
        "{} ({})\n\n{effect}\n\nExample:\n{}\n{fix}\n",
        rule.id,
        rule.level.as_str(),
        example(&rule, "  ")
    ))
}

/// The part of the rules page that lists them.
pub fn rules_page() -> String {
    let mut out = String::new();
    let rules = catalog::all();
    let index = rules
        .iter()
        .map(|rule| vec![format!("[{0}](#{0})", rule.id), rule.level.as_str().to_owned()]);
    table(&mut out, &["Rule", "Level"], index, usize::MAX);
    for rule in &rules {
        let (effect, fix) = (paragraph(rule.effect), paragraph(&format!("Fix: {}", rule.fix)));
        _ = writeln!(
            out,
            "\n### {}\n\n{effect}\n\n```text\n{}```\n\n{fix}",
            rule.id,
            example(rule, "")
        );
    }
    out
}

fn example(rule: &Rule, indent: &str) -> String {
    format!("{indent}native: {}\n{indent}js:     {}\n", rule.native, rule.js)
}

fn paragraph(text: &str) -> String {
    wrap(text, 80).join("\n")
}
