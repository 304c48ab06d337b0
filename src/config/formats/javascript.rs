//! The code of a config plugin.

use oxc_ast::ast::{StringLiteral, TemplateElement};
use oxc_ast_visit::Visit;
use oxc_span::SourceType;

use super::text::{ending, nests_too_deeply};
use crate::script;

const ENDINGS: [&str; 8] = ["js", "jsx", "cjs", "mjs", "ts", "tsx", "cts", "mts"];

/// A longer script is a bundle, and is taken as it is.
const MAX_PARSED_BYTES: usize = 64 << 10;

pub fn is_javascript(path: &str) -> bool {
    ENDINGS.contains(&ending(path).as_str())
}

#[derive(Default)]
pub struct Script {
    /// Without comments, blank lines and indentation. All of the text, if it does not parse.
    pub code: String,
    /// In the order of the source.
    pub strings: Vec<String>,
}

impl Visit<'_> for Script {
    fn visit_string_literal(&mut self, literal: &StringLiteral<'_>) {
        self.strings.push(literal.value.to_string());
    }

    fn visit_template_element(&mut self, part: &TemplateElement<'_>) {
        self.strings.push(part.value.raw.to_string());
    }
}

pub fn parse(name: &str, text: &str) -> Script {
    let whole = || Script { code: text.to_owned(), strings: Vec::new() };
    // These limits decide what is hashed, so they stay, though the parser has its own.
    let Some(kind) = SourceType::from_path(name)
        .ok()
        .filter(|_| text.len() <= MAX_PARSED_BYTES && !nests_too_deeply(text))
    else {
        return whole();
    };
    script::parse(text, kind, |parsed| {
        if parsed.panicked {
            return whole();
        }
        let (mut code, mut copied) = (String::new(), 0);
        for comment in &parsed.program.comments {
            code.push_str(&text[copied..comment.span.start as usize]);
            copied = comment.span.end as usize;
        }
        code.push_str(&text[copied..]);
        let lines: Vec<_> = code.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let mut script = Script { code: lines.join("\n"), strings: Vec::new() };
        script.visit_program(&parsed.program);
        script
    })
    .unwrap_or_else(whole)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn comments_go_and_what_only_looks_like_one_stays() {
        let script = parse("a.ts", "// a\n\n  const b: string = `// c` + /\\/*/ + 'd'; /* e */");
        assert_eq!(script.code, "const b: string = `// c` + /\\/*/ + 'd';");
        assert_eq!(script.strings, ["// c", "d"]);
    }
}
