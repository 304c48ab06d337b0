//! The languages whose comments are spelt as C's.

use super::scanner::{Interpolation, Lexeme, Quote, Scanner, is_word};
use super::token::{Gap, Kind, Language, Part, Spelling, Token};

const PLAIN: Quote = Quote::new("\"", Interpolation::None);
const RAW: Kind = Kind::Text(Part::Whole, Spelling::Raw);

fn joins_next_line(line: &str) -> bool {
    line.trim_end().ends_with('\\')
}

fn character<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    (Kind::Verbatim, scanner.string(Quote::new("'", Interpolation::None)).1)
}

/// Whether a value must come next, so that a slash cannot divide.
pub fn expects_value(previous: &Token<'_>) -> bool {
    !previous.ends_value() && !previous.is_any(&["+", "-"]) || previous.is_any(&["return", "case"])
}

/// C, C++ and Objective-C.
pub fn c<'a>(scanner: &mut Scanner<'a>, previous: &Token<'a>, gap: Gap) -> Lexeme<'a> {
    if previous.kind == Kind::Directive {
        match (previous.text, scanner.peek(0)) {
            ("error" | "warning", _) => {
                let message = scanner.rest_of_joined_lines(joins_next_line);
                scanner.in_doubt |= message.contains("/*");
                return (Kind::Verbatim, message);
            }
            ("include" | "import" | "include_next", b'<') => {
                return (Kind::Verbatim, scanner.delimited(1, ">"));
            }
            ("include" | "import" | "include_next", b'"') => {
                return (Kind::Verbatim, scanner.delimited(1, "\""));
            }
            _ => {}
        }
    }
    match scanner.rest() {
        [b'/', b'/', ..] => (Kind::Comment, scanner.rest_of_joined_lines(joins_next_line)),
        [b'/', b'*', ..] => {
            let comment = scanner.delimited(2, "*/");
            scanner.in_doubt |= comment.contains("*\\\n/");
            (Kind::Comment, comment)
        }
        [b'#', ..] if gap == Gap::Line => directive(scanner),
        [b'@', b'"', ..] => {
            scanner.take(1);
            scanner.string(PLAIN)
        }
        [b'"', ..] => scanner.string(PLAIN),
        [b'\'', ..] => character(scanner),
        _ => match scanner.plain() {
            (_, "R" | "LR" | "uR" | "UR" | "u8R") if scanner.peek(0) == b'"' => raw_c(scanner),
            lexeme => lexeme,
        },
    }
}

fn directive<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    scanner.take(1);
    scanner.take_while(|byte| matches!(byte, b' ' | b'\t'));
    let name = scanner.take_while(is_word);
    // These only label a place for an editor.
    let labels: [&[u8]; 3] = [b" mark", b" region", b" endregion"];
    if name == "pragma" && labels.iter().any(|label| scanner.rest().starts_with(label)) {
        let label = scanner.rest_of_line();
        scanner.in_doubt |= label.contains("/*") || joins_next_line(label);
        return (Kind::Comment, label);
    }
    (Kind::Directive, name)
}

fn raw_c<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    let Some(open) = scanner.rest().iter().take(18).position(|&byte| byte == b'(') else {
        scanner.in_doubt = true;
        return scanner.string(PLAIN);
    };
    let close = format!("){}\"", &scanner.take(open)[1..]);
    (RAW, scanner.delimited(1, &close))
}

pub fn swift<'a>(scanner: &mut Scanner<'a>, previous: &Token<'a>) -> Lexeme<'a> {
    let hashes = scanner.run(0, |byte| byte == b'#');
    match &scanner.rest()[hashes..] {
        rest @ [b'"', ..] => {
            let is_block = rest.starts_with(b"\"\"\"") && rest.get(3) != Some(&b'#');
            let quote =
                Quote::new(if is_block { "\"\"\"" } else { "\"" }, Interpolation::Backslash);
            let spelling = if hashes > 0 { Spelling::Raw } else { Spelling::Escaped };
            scanner.string(Quote { hashes, spelling, ..quote })
        }
        [b'/', ..] if hashes > 0 => {
            (Kind::Verbatim, scanner.delimited(hashes + 1, &format!("/{}", "#".repeat(hashes))))
        }
        _ if hashes > 0 => {
            let marks = scanner.take(hashes);
            match scanner.take_while(is_word) {
                name @ ("if" | "elseif" | "else" | "endif") => (Kind::Directive, name),
                "" => (Kind::Verbatim, marks),
                name => (Kind::Word, &scanner.text[scanner.at - name.len() - hashes..scanner.at]),
            }
        }
        [b'/', b'/', ..] => {
            let comment = scanner.rest_of_line();
            let is_magic = comment[2..].trim_start().starts_with("swift-tools-version");
            (if is_magic { Kind::MagicComment } else { Kind::Comment }, comment)
        }
        [b'/', b'*', ..] => (Kind::Comment, scanner.nested_comment()),
        [b'/', next, ..] if expects_value(previous) && !b" \t\r\n),=".contains(next) => {
            let regex = scanner.nested(1, b'/', b'/');
            scanner.in_doubt |= regex.contains('\n');
            (Kind::Verbatim, regex)
        }
        [b'`', ..] => backticked(scanner),
        _ => scanner.plain(),
    }
}

fn backticked<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    (Kind::Word, scanner.string(Quote::new("`", Interpolation::None)).1)
}

/// Kotlin, Java and Groovy.
pub fn jvm<'a>(scanner: &mut Scanner<'a>, previous: &Token<'a>, language: Language) -> Lexeme<'a> {
    let (is_kotlin, is_groovy) = (language == Language::Kotlin, language == Language::Groovy);
    let interpolation =
        if language == Language::Java { Interpolation::None } else { Interpolation::Dollar };
    match scanner.rest() {
        [b'/', b'*', ..] if is_kotlin => (Kind::Comment, scanner.nested_comment()),
        [b'/', second @ (b'/' | b'*'), ..] => {
            let comment =
                if *second == b'/' { scanner.rest_of_line() } else { scanner.delimited(2, "*/") };
            // Java reads these escapes before it finds where a comment ends.
            scanner.in_doubt |= comment.contains("u000") || comment.contains("u002");
            (Kind::Comment, comment)
        }
        [b'#', b'!', ..] if scanner.at == 0 => (Kind::MagicComment, scanner.rest_of_line()),
        [b'"', b'"', b'"', ..] => {
            let spelling = if is_kotlin { Spelling::Raw } else { Spelling::Escaped };
            scanner.string(Quote { spelling, ..Quote::new("\"\"\"", interpolation) })
        }
        [b'"', ..] => scanner.string(Quote::new("\"", interpolation)),
        [b'\'', b'\'', b'\'', ..] if is_groovy => {
            scanner.string(Quote::new("'''", Interpolation::None))
        }
        [b'\'', ..] if is_groovy => scanner.string(Quote::new("'", Interpolation::None)),
        [b'\'', ..] => character(scanner),
        [b'$', b'/', ..] if is_groovy => (RAW, scanner.delimited(2, "/$")),
        [b'/', ..] if is_groovy && expects_value(previous) => {
            (Kind::Verbatim, scanner.nested(1, b'/', b'/'))
        }
        [b'`', ..] if is_kotlin => backticked(scanner),
        _ => {
            let lexeme = scanner.plain();
            // Kotlin's `$$"…"` changes what starts an interpolation.
            scanner.in_doubt |= lexeme.1.ends_with('$') && scanner.peek(0) == b'"';
            lexeme
        }
    }
}
