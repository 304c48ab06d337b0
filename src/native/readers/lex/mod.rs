//! Lexers. They borrow from the text, never recurse, and go on past what they doubt.

mod braces;
mod scanner;
mod scripts;
mod token;

use std::collections::VecDeque;
use std::ops::Range;

use scanner::{Lexeme, Scanner, is_word};
pub use token::{Gap, Kind, Language, Part, Spelling, Token};

pub struct Lexer<'a> {
    scanner: Scanner<'a>,
    language: Language,
    line: u32,
    /// What has been skipped since `previous`. A comment counts as a space.
    gap: Gap,
    /// The last token that was no comment.
    previous: Token<'a>,
    start: usize,
    in_directive: bool,
    heredocs: VecDeque<&'a str>,
    first_doubt: Option<u32>,
}

impl<'a> Lexer<'a> {
    pub fn new(language: Language, text: &'a str) -> Self {
        let at = if text.starts_with('\u{feff}') { 3 } else { 0 };
        Self {
            scanner: Scanner { text, at, in_doubt: false, suspended: Vec::new() },
            language,
            line: 1,
            gap: Gap::Line,
            previous: Token { kind: Kind::Punct, gap: Gap::Line, line: 1, text: ";", span: 0 },
            start: at,
            in_directive: false,
            heredocs: VecDeque::new(),
            first_doubt: None,
        }
    }

    /// Where the last token stands in the text, with its quotes.
    pub fn range(&self) -> Range<usize> {
        self.start..self.scanner.at
    }

    /// Once the text is read: the line from which the tokens may be wrong.
    pub fn doubt(&self) -> Option<u32> {
        let is_open = !self.scanner.suspended.is_empty() || !self.heredocs.is_empty();
        self.first_doubt.or(is_open.then_some(self.line))
    }

    /// Stops at a line's end if a token starts there.
    fn skip_space(&mut self) {
        let scanner = &mut self.scanner;
        let joins_lines = matches!(self.language, Language::C | Language::Groovy | Language::Ruby);
        loop {
            let (length, gap) = match scanner.rest() {
                [b' ' | b'\t' | b'\x0c', ..] | [b'\r', b'\n', ..] => (1, Gap::Space),
                [b'\n' | b'\r', ..] if self.in_directive || !self.heredocs.is_empty() => return,
                [b'\n' | b'\r', ..] => (1, Gap::Line),
                [b'\\', b'\n', ..] if joins_lines => (2, Gap::None),
                [b'\\', b'\r', b'\n', ..] if joins_lines => (3, Gap::None),
                _ => return,
            };
            self.line = self.line.saturating_add(u32::from(scanner.peek(length - 1) == b'\n'));
            scanner.at += length;
            self.gap = self.gap.max(gap);
            // The lines are joined in the middle of a token.
            scanner.in_doubt |= self.gap == Gap::None
                && (is_word(scanner.peek(0)) && self.previous.kind != Kind::Punct
                    || self.previous.is("/"));
        }
    }

    fn lexeme(&mut self) -> Option<Lexeme<'a>> {
        let in_bare_name = self.scanner.suspended.last().is_some_and(|open| open.depth.is_none());
        if !in_bare_name {
            self.skip_space();
        }
        self.start = self.scanner.at;
        let (scanner, previous) = (&mut self.scanner, &self.previous);
        if let Some(lexeme) = scanner.resume(previous.kind == Kind::Word) {
            return Some(lexeme);
        }
        if matches!(scanner.rest(), [] | [b'\n' | b'\r', ..]) {
            if self.in_directive {
                return Some((Kind::DirectiveEnd, ""));
            }
            return Some(scripts::heredoc(scanner, self.heredocs.pop_front()?));
        }
        Some(match self.language {
            Language::C => braces::c(scanner, previous, self.gap),
            Language::Swift => braces::swift(scanner, previous),
            Language::Kotlin | Language::Java | Language::Groovy => {
                braces::jvm(scanner, previous, self.language)
            }
            Language::Ruby => scripts::ruby(scanner, previous, self.gap, &mut self.heredocs),
            Language::CMake => scripts::cmake(scanner),
            Language::Properties => scripts::properties(scanner, previous, self.gap),
        })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (kind, text) = self.lexeme()?;
        let token = Token { kind, gap: self.gap, line: self.line, text, span: 0 };
        if self.scanner.in_doubt {
            self.first_doubt.get_or_insert(self.line);
        }
        if !matches!(kind, Kind::Word | Kind::Number | Kind::Punct) {
            let source = &self.scanner.text.as_bytes()[self.range()];
            let lines = memchr::memchr_iter(b'\n', source).count();
            self.line = self.line.saturating_add(u32::try_from(lines).unwrap_or(u32::MAX));
        }
        if matches!(kind, Kind::Comment | Kind::MagicComment) {
            let breaks_line = self.line > token.line && self.language != Language::C;
            self.gap = self.gap.max(if breaks_line { Gap::Line } else { Gap::Space });
        } else {
            self.in_directive =
                kind == Kind::Directive || self.in_directive && kind != Kind::DirectiveEnd;
            (self.previous, self.gap) = (token, Gap::None);
        }
        Some(token)
    }
}
