//! The languages whose comments start with `#`.

use std::collections::VecDeque;

use super::braces::expects_value;
use super::scanner::{Interpolation, Lexeme, Quote, Scanner, is_word};
use super::token::{Gap, Kind, Part, Spelling, Token};

const RAW: Kind = Kind::Text(Part::Whole, Spelling::Raw);
const MAGIC: [&str; 3] = ["frozen_string_literal:", "coding:", "#!"];

fn multiline(close: &'static str, interpolation: Interpolation) -> Quote {
    Quote { multiline: true, ..Quote::new(close, interpolation) }
}

/// `heredocs` holds the end markers of those whose text starts on the next line.
pub fn ruby<'a>(
    scanner: &mut Scanner<'a>,
    previous: &Token<'a>,
    gap: Gap,
    heredocs: &mut VecDeque<&'a str>,
) -> Lexeme<'a> {
    let is_argument =
        previous.kind == Kind::Word && gap == Gap::Space && !b" =".contains(&scanner.peek(1));
    let starts_value =
        expects_value(previous) || previous.is_any(&["!", ">"]) || is_argument || gap == Gap::Line;
    match scanner.rest() {
        [b'#', ..] => {
            let comment = scanner.rest_of_line();
            let is_magic = MAGIC.iter().any(|magic| comment.contains(magic));
            (if is_magic { Kind::MagicComment } else { Kind::Comment }, comment)
        }
        rest if gap == Gap::Line && rest.starts_with(b"=begin") => {
            let comment = scanner.delimited(0, "\n=end");
            scanner.rest_of_line();
            (Kind::Comment, comment)
        }
        rest if gap == Gap::Line && rest.starts_with(b"__END__") => {
            (Kind::Verbatim, scanner.take(rest.len()))
        }
        [b'"', ..] => scanner.string(multiline("\"", Interpolation::Hash)),
        [b'`', ..] => scanner.string(multiline("`", Interpolation::Hash)),
        [b'\'', ..] => scanner.string(multiline("'", Interpolation::None)),
        [b'$', b'\'' | b'"' | b'`' | b'/' | b'#', ..] => (Kind::Word, scanner.take(2)),
        [b'?', b'\'' | b'"' | b'#' | b'/', ..] if starts_value => (Kind::Verbatim, scanner.take(2)),
        [b'/', ..] if starts_value => (Kind::Verbatim, scanner.nested(1, b'/', b'/')),
        [b'%', ..] if starts_value => percent_literal(scanner),
        [b'<', b'<', b'~' | b'-', b'"' | b'\'' | b'_' | b'A'..=b'Z' | b'a'..=b'z', ..]
        | [b'<', b'<', b'"' | b'\'' | b'A'..=b'Z', ..] => {
            scanner.take_while(|byte| b"<~-".contains(&byte));
            let marker = match scanner.peek(0) {
                quote @ (b'"' | b'\'') => scanner.nested(1, quote, quote),
                _ => scanner.take_while(is_word),
            };
            heredocs.push_back(marker);
            (Kind::Verbatim, marker)
        }
        _ => scanner.plain(),
    }
}

/// The lines from the end of this one to the marker.
pub fn heredoc<'a>(scanner: &mut Scanner<'a>, marker: &str) -> Lexeme<'a> {
    scanner.take(1);
    let start = scanner.at;
    loop {
        let end = scanner.at;
        let is_marker = scanner.rest_of_line().trim() == marker;
        if is_marker || scanner.take(1).is_empty() {
            scanner.in_doubt |= !is_marker;
            return (RAW, &scanner.text[start..end]);
        }
    }
}

fn percent_literal<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    let opening = if b"qQwWiIrsx".contains(&scanner.peek(1)) { 3 } else { 2 };
    let open = scanner.peek(opening - 1);
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        _ if open.is_ascii_punctuation() && open != b'=' => open,
        _ => return scanner.plain(),
    };
    (RAW, scanner.nested(opening, open, close))
}

pub fn cmake<'a>(scanner: &mut Scanner<'a>) -> Lexeme<'a> {
    let hash = usize::from(scanner.peek(0) == b'#');
    if scanner.peek(hash) == b'[' {
        let level = scanner.run(hash + 1, |byte| byte == b'=');
        if scanner.peek(hash + level + 1) == b'[' {
            let inside = scanner.delimited(hash + level + 2, &format!("]{}]", "=".repeat(level)));
            return (if hash == 1 { Kind::Comment } else { RAW }, inside);
        }
    }
    match scanner.peek(0) {
        b'#' => (Kind::Comment, scanner.rest_of_line()),
        b'"' => scanner.string(multiline("\"", Interpolation::None)),
        b'(' | b')' => (Kind::Punct, scanner.take(1)),
        b'\\' => (Kind::Word, scanner.take(2)),
        _ => (Kind::Word, scanner.take_while(|byte| !b" \t\r\n\x0c()#\"\\".contains(&byte))),
    }
}

/// A line is a comment, or a key, a separator and a value.
pub fn properties<'a>(scanner: &mut Scanner<'a>, previous: &Token<'a>, gap: Gap) -> Lexeme<'a> {
    let key = || scanner.run(0, |byte| !b" \t\r\n\x0c=:\\".contains(&byte));
    match (gap, scanner.peek(0)) {
        (Gap::Line, b'#' | b'!') => (Kind::Comment, scanner.rest_of_line()),
        (Gap::Line, _) if key() > 0 && scanner.peek(key()) != b'\\' => {
            (Kind::Word, scanner.take(key()))
        }
        (Gap::None | Gap::Space, b'=' | b':') if previous.kind == Kind::Word => {
            (Kind::Punct, scanner.take(1))
        }
        _ => {
            let joins = |line: &str| (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
            (Kind::Text(Part::Whole, Spelling::Escaped), scanner.rest_of_joined_lines(joins))
        }
    }
}
