//! The position in a text, and the steps that every language shares.

use memchr::{memchr2, memmem};

use super::token::{Kind, Part, Spelling};

/// A token, before it is placed.
pub type Lexeme<'a> = (Kind, &'a str);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interpolation {
    None,
    /// Swift's `\(x)`.
    Backslash,
    /// `${x}` and `$x`.
    Dollar,
    /// Ruby's `#{x}`.
    Hash,
}

/// How a string is delimited.
#[derive(Clone, Copy)]
pub struct Quote {
    pub close: &'static str,
    /// The `#` marks round a raw Swift string.
    pub hashes: usize,
    pub spelling: Spelling,
    pub multiline: bool,
    pub interpolation: Interpolation,
}

impl Quote {
    pub const fn new(close: &'static str, interpolation: Interpolation) -> Self {
        let multiline = close.len() == 3;
        Self { close, hashes: 0, spelling: Spelling::Escaped, multiline, interpolation }
    }
}

/// A string that goes on after the interpolation at hand.
pub struct Suspended {
    pub quote: Quote,
    /// The brackets that are open in the interpolation. `None` for a bare `$name`.
    pub depth: Option<usize>,
}

pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Something did not end, so the tokens may not be those that a compiler sees.
    pub in_doubt: bool,
    pub suspended: Vec<Suspended>,
}

pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$' || byte >= 0x80
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The byte that many ahead, or 0 past the end.
    pub fn peek(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let start = self.at;
        self.at = self.text.ceil_char_boundary(start + length);
        &self.text[start..self.at]
    }

    /// How many bytes in a row pass the test, from that many ahead.
    pub fn run(&self, ahead: usize, test: impl Fn(u8) -> bool) -> usize {
        self.rest().iter().skip(ahead).take_while(|&&byte| test(byte)).count()
    }

    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        self.take(self.run(0, test))
    }

    pub fn rest_of_line(&mut self) -> &'a str {
        self.take(memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len()))
    }

    /// The rest of the line, and of those that a backslash joins to it.
    pub fn rest_of_joined_lines(&mut self, joins: impl Fn(&str) -> bool) -> &'a str {
        let start = self.at;
        while joins(self.rest_of_line()) && !self.rest().is_empty() {
            self.take(if self.rest().starts_with(b"\r\n") { 2 } else { 1 });
        }
        &self.text[start..self.at]
    }

    /// Skips the opening, and gives what stands before `close`.
    pub fn delimited(&mut self, opening: usize, close: &str) -> &'a str {
        self.take(opening);
        let length = memmem::find(self.rest(), close.as_bytes());
        self.in_doubt |= length.is_none();
        let inside = self.take(length.unwrap_or(self.rest().len()));
        self.take(close.len());
        inside
    }

    /// The same where a backslash escapes, and where `open` nests unless it is `close`.
    pub fn nested(&mut self, opening: usize, open: u8, close: u8) -> &'a str {
        self.take(opening);
        let (mut length, mut depth) = (0, 0_usize);
        while let Some(&byte) = self.rest().get(length) {
            match byte {
                b'\\' => length += 1,
                _ if byte == close && depth == 0 => break,
                _ if byte == close => depth -= 1,
                _ if byte == open => depth += 1,
                _ => {}
            }
            length += 1;
        }
        let inside = self.take(length);
        // An interpolation that is still open hides the true end.
        let interpolates = inside.contains("#{") || inside.contains("${");
        self.in_doubt |= self.take(1).is_empty()
            || interpolates && inside.matches('{').count() != inside.matches('}').count();
        inside
    }

    pub fn nested_comment(&mut self) -> &'a str {
        let (mut length, mut depth) = (2, 1_usize);
        while depth > 0 && length < self.rest().len() {
            match (self.peek(length), self.peek(length + 1)) {
                (b'/', b'*') => (length, depth) = (length + 2, depth + 1),
                (b'*', b'/') => (length, depth) = (length + 2, depth - 1),
                _ => length += 1,
            }
        }
        self.in_doubt |= depth > 0;
        self.take(length)
    }

    pub fn number(&mut self) -> Lexeme<'a> {
        let mut length = 1;
        loop {
            let (byte, next) = (self.peek(length), self.peek(length + 1));
            let separates = byte == b'\'' && next.is_ascii_hexdigit();
            if !(is_word(byte) || byte == b'.' && next.is_ascii_digit() || separates) {
                return (Kind::Number, self.take(length));
            }
            length += 1;
        }
    }

    /// A word, a number or a mark.
    pub fn plain(&mut self) -> Lexeme<'a> {
        match self.peek(0) {
            b'0'..=b'9' => self.number(),
            byte if is_word(byte) => {
                let word = self.take_while(is_word);
                // Some compilers take a no-break space for a space.
                self.in_doubt |= !word.is_ascii() && word.contains(char::is_whitespace);
                (Kind::Word, word)
            }
            _ => (Kind::Punct, self.take(1)),
        }
    }

    pub fn string(&mut self, quote: Quote) -> Lexeme<'a> {
        self.take(quote.hashes + quote.close.len());
        self.string_part(quote, [Part::Whole, Part::First])
    }

    /// Goes on with a string if its interpolation ends here.
    pub fn resume(&mut self, after_word: bool) -> Option<Lexeme<'a>> {
        let byte = self.peek(0);
        match &mut self.suspended.last_mut()?.depth {
            None if after_word => {}
            None => {
                let name = self.take_while(|byte| is_word(byte) && byte != b'$');
                return Some((Kind::Word, name));
            }
            Some(0) if matches!(byte, b')' | b'}') => self.at += 1,
            Some(depth) => {
                match byte {
                    b'(' | b'{' => *depth += 1,
                    b')' | b'}' => *depth -= 1,
                    _ => {}
                }
                return None;
            }
        }
        let quote = self.suspended.pop()?.quote;
        Some(self.string_part(quote, [Part::Last, Part::Middle]))
    }

    fn string_part(&mut self, quote: Quote, [closed, open]: [Part; 2]) -> Lexeme<'a> {
        let close = quote.close.as_bytes();
        let is_raw = quote.spelling == Spelling::Raw;
        let mut length = 0;
        let (part, delimiter) = loop {
            let rest = self.rest().get(length..).unwrap_or_default();
            let hashes_at = |at: usize| {
                rest.iter().skip(at).take(quote.hashes).take_while(|&&byte| byte == b'#').count()
                    == quote.hashes
            };
            let mut suspend = |depth| self.suspended.push(Suspended { quote, depth });
            match (rest, quote.interpolation) {
                ([b'\n' | b'\r', ..], _) if quote.multiline => {}
                ([] | [b'\n' | b'\r', ..], _) => {
                    self.in_doubt = true;
                    break (closed, 0);
                }
                ([b'\\', ..], Interpolation::Backslash) if hashes_at(1) => {
                    if rest.get(1 + quote.hashes) == Some(&b'(') {
                        suspend(Some(0));
                        break (open, 2 + quote.hashes);
                    }
                    length += 1 + quote.hashes;
                }
                ([b'\\', b'\r', b'\n', ..], _) if !is_raw => length += 2,
                ([b'\\', ..], _) if !is_raw => length += 1,
                ([b'$', b'{', ..], Interpolation::Dollar)
                | ([b'#', b'{', ..], Interpolation::Hash) => {
                    suspend(Some(0));
                    break (open, 2);
                }
                ([b'$', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..], Interpolation::Dollar) => {
                    suspend(None);
                    break (open, 1);
                }
                // Kotlin's raw string ends with the last three quotes of a run.
                ([b'"', b'"', b'"', b'"', ..], Interpolation::Dollar) if is_raw => {}
                ([b'"' | b'\'' | b'`', ..], _)
                    if rest.starts_with(close) && hashes_at(close.len()) =>
                {
                    break (closed, close.len() + quote.hashes);
                }
                _ => {}
            }
            length += 1;
        };
        let text = self.take(length);
        self.take(delimiter);
        (Kind::Text(part, quote.spelling), text)
    }
}
