//! Gradle scripts in Groovy or Kotlin, as a tree of statements.

use std::mem::take;
use std::path::Path;

use super::text::{MAX_NESTING, string_length, text_of};
use crate::native::readers::without_comments;

pub struct Statement {
    /// Up to its block, if it has one.
    pub text: String,
    pub block: Vec<Statement>,
}

impl Statement {
    /// Its first identifier.
    pub fn word(&self) -> &str {
        self.text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
    }

    /// With its block.
    pub fn code(&self) -> String {
        if self.block.is_empty() {
            return self.text.clone();
        }
        format!("{} {{\n{}\n}}", self.text, code_of(&self.block))
    }
}

pub fn code_of(statements: &[Statement]) -> String {
    statements.iter().map(Statement::code).collect::<Vec<_>>().join("\n")
}

pub fn read(path: &Path) -> Vec<Statement> {
    parse(&path.to_string_lossy(), &text_of(path).unwrap_or_default())
}

/// A script whose brackets do not pair up is one statement, which starts with no word.
pub fn parse(name: &str, text: &str) -> Vec<Statement> {
    let code = without_comments(name, text);
    split(&code).unwrap_or_else(|| vec![Statement { text: format!(";{code}"), block: Vec::new() }])
}

/// A block that is being read.
#[derive(Default)]
struct Open {
    statements: Vec<Statement>,
    text: String,
}

impl Open {
    fn end_statement(&mut self, block: Vec<Statement>) {
        let text = take(&mut self.text).trim().to_owned();
        if !text.is_empty() || !block.is_empty() {
            self.statements.push(Statement { text, block });
        }
    }

    /// Whether the statement goes on in the next line.
    fn continues(&self, rest: &str) -> bool {
        self.text.trim_end().ends_with([',', '=', '+', '&', '|', '?', ':', '.', '\\'])
            || (!self.text.trim().is_empty() && rest.trim_start().starts_with(['.', '?', '{']))
    }
}

fn split(code: &str) -> Option<Vec<Statement>> {
    let (mut outer, mut open) = (Vec::new(), Open::default());
    let (mut brackets, mut rest) = (0_usize, code);
    while let Some(character) = rest.chars().next() {
        let is_quote = matches!(character, '"' | '\'');
        let piece;
        (piece, rest) =
            rest.split_at(if is_quote { string_length(rest) } else { character.len_utf8() });
        match character {
            '{' if brackets == 0 && outer.len() < MAX_NESTING => outer.push(take(&mut open)),
            '}' if brackets == 0 => {
                open.end_statement(Vec::new());
                let block = std::mem::replace(&mut open, outer.pop()?).statements;
                open.end_statement(block);
            }
            ';' if brackets == 0 => open.end_statement(Vec::new()),
            '\n' if brackets == 0 && !open.continues(rest) => open.end_statement(Vec::new()),
            // Blank lines would be searched again at each line.
            '\n' => {
                open.text.push('\n');
                rest = rest.trim_start();
            }
            _ => {
                match character {
                    '(' | '[' | '{' => brackets += 1,
                    ')' | ']' | '}' => brackets = brackets.checked_sub(1)?,
                    _ => {}
                }
                open.text.push_str(piece);
            }
        }
    }
    open.end_statement(Vec::new());
    (outer.is_empty() && brackets == 0).then_some(open.statements)
}

#[cfg(test)]
mod tests {
    use super::{code_of, parse};

    #[test]
    fn statements_end_at_lines_and_semicolons_outside_brackets() {
        let parsed = parse("build.gradle", "a\n{ b 1; c(2,\n '}') } // d\ne = 1 +\n 2\nf {}");
        assert_eq!(code_of(&parsed), "a {\nb 1\nc(2,\n'}')\n}\ne = 1 +\n2\nf");
        assert_eq!(parsed[0].block[1].word(), "c");
    }

    #[test]
    fn a_script_that_does_not_pair_up_is_kept_whole() {
        for text in ["versionCode 1 }", "versionCode(1\nb", &"a{".repeat(100_000)] {
            let parsed = parse("build.gradle", text);
            assert_eq!((parsed.len(), parsed[0].word()), (1, ""));
        }
    }
}
