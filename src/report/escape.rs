//! Keeps names from schemas and packages as plain text in each format.

use std::fmt::Write;

/// Characters that a terminal obeys, that end a line, or that reorder the text around them.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn spell_out(text: &str, needs_it: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if needs_it(c) {
            _ = write!(out, "\\u{:04x}", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out
}

/// One line of text.
pub fn line(text: &str) -> String {
    spell_out(text, is_control)
}

/// JSON text, which has its C0 controls escaped already.
pub fn json(text: &str) -> String {
    commands(&spell_out(text, |c| c > '~' && is_control(c)))
}

/// Lines in which a CI runner finds no command. GitHub Actions obeys `::` at the start of a line,
/// and `##[` anywhere in it; Azure Pipelines has `##vso[`.
pub fn commands(lines: &str) -> String {
    let lines = lines.replace("##[", "#\\u0023[").replace("##vso[", "#\\u0023vso[");
    let defuse = |line: &str| {
        let count = usize::from(line.trim_start().starts_with("::"));
        line.replacen(':', "\\u003a", count)
    };
    lines.split_inclusive('\n').map(defuse).collect()
}

/// The message of a GitHub workflow command.
pub fn github_message(text: &str) -> String {
    line(text).replace('%', "%25")
}

pub fn github_property(text: &str) -> String {
    github_message(text).replace(':', "%3A").replace(',', "%2C")
}

/// Text for a Markdown table cell. `@` and `#` would mention a user or an issue.
pub fn markdown(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let text = line(text).replace("://", ":\u{200B}//").replace("www.", "www\u{200B}.");
    for c in text.chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '@' | '#' => out.extend([c, '\u{200B}']),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
