//! Splits a script into tokens without parsing it, and says where that stops being certain.
//!
//! Only a parser knows whether `/` starts a regular expression and `<` a JSX tag. The token before
//! nearly always settles it. Where it does not, the lexer notes the place, guesses and goes on.

use memchr::memmem;

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'t> {
    /// A name, a keyword or a number.
    Word(&'t [u8]),
    /// A string, a regular expression, or the last text of a template.
    Literal,
    /// `(`, `[`, `{`, or `$` for the text of a template up to a `${`.
    Open(u8),
    Close,
    Arrow,
    Mark(u8),
}

/// What the token before leaves the parser looking for.
#[derive(Clone, Copy, PartialEq)]
pub enum Expects {
    Operand,
    Operator,
    Either,
}

pub struct Tokens<'t> {
    bytes: &'t [u8],
    has_jsx: bool,
    pub at: usize,
    pub expects: Expects,
    /// The first byte that the parser may read otherwise.
    pub uncertain_from: Option<usize>,
    previous: Token<'t>,
    /// For each open bracket, its closer and what is expected after that.
    open: Vec<(u8, Expects)>,
    is_in_template: bool,
}

pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str, has_jsx: bool) -> Self {
        let mut tokens = Self {
            bytes: text.as_bytes(),
            has_jsx,
            at: if text.starts_with('\u{feff}') { 3 } else { 0 },
            expects: Expects::Operand,
            uncertain_from: None,
            previous: Token::Mark(b';'),
            open: Vec::new(),
            is_in_template: false,
        };
        if text.starts_with("#!") {
            tokens.skip_line();
        }
        tokens
    }

    pub fn rest(&self) -> &'t [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn doubt(&mut self) {
        self.uncertain_from.get_or_insert(self.at);
    }

    fn skip_line(&mut self) {
        let rest = self.rest();
        let is_break = |&at: &usize| {
            rest[at] != 0xe2
                || rest[at + 1..].starts_with(&[0x80, 0xa8])
                || rest[at + 1..].starts_with(&[0x80, 0xa9])
        };
        self.at +=
            memchr::memchr3_iter(b'\n', b'\r', 0xe2, rest).find(is_break).unwrap_or(rest.len());
    }

    /// Says whether a line may have ended.
    fn skip_space(&mut self) -> bool {
        let mut is_new_line = false;
        loop {
            match self.rest() {
                [b' ' | b'\t', ..] => self.at += 1,
                [b'\n' | b'\r' | 0x0b | 0x0c, ..] => (self.at, is_new_line) = (self.at + 1, true),
                [b'/', b'/', ..] => self.skip_line(),
                [b'/', b'*', inside @ ..] => {
                    let inside = &inside[..memmem::find(inside, b"*/").unwrap_or(inside.len())];
                    is_new_line |= memchr::memchr3(b'\n', b'\r', 0xe2, inside).is_some();
                    self.at += inside.len() + 4;
                }
                _ => return is_new_line,
            }
        }
    }

    /// A string or a regular expression. One that its line does not close is JSX text.
    fn quoted(&mut self, quote: u8) -> Token<'t> {
        let (rest, mut length, mut is_in_class) = (self.rest(), 1, false);
        while let Some(&byte) = rest.get(length) {
            length += 1;
            match byte {
                b'\\' => length += if rest[length..].starts_with(b"\r\n") { 2 } else { 1 },
                b'\n' | b'\r' => break,
                b'[' | b']' if quote == b'/' => is_in_class = byte == b'[',
                _ if byte == quote && !is_in_class => {
                    self.at += length;
                    if quote == b'/' {
                        self.word();
                    }
                    return Token::Literal;
                }
                _ => {}
            }
        }
        self.doubt();
        // A long line is passed over, or else each of its slashes would have it read again.
        self.at += if length > 256 { length } else { 1 };
        Token::Mark(quote)
    }

    fn template(&mut self) -> Token<'t> {
        while let Some(found) = memchr::memchr3(b'`', b'\\', b'$', self.rest()) {
            self.at += found + 1;
            match self.bytes[self.at - 1] {
                b'`' => return Token::Literal,
                b'\\' => self.at += 1,
                _ if self.rest().starts_with(b"{") => {
                    self.at += 1;
                    self.open.push((b'`', Expects::Operator));
                    return Token::Open(b'$');
                }
                _ => {}
            }
        }
        self.at = self.bytes.len();
        Token::Literal
    }

    fn word(&mut self) -> &'t [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| is_word(byte)).count();
        self.at += length;
        &rest[..length]
    }

    fn after_word(&self, word: &[u8]) -> Expects {
        match word {
            b"of" | b"yield" | b"await" | b"void" => Expects::Either,
            b"return" | b"typeof" | b"case" | b"in" | b"instanceof" | b"new" | b"delete"
            | b"throw" | b"do" | b"else" | b"default" | b"extends" => match self.previous {
                Token::Mark(b'.' | b'#') => Expects::Either,
                _ => Expects::Operand,
            },
            _ => Expects::Operator,
        }
    }

    fn bracket(&mut self, byte: u8) -> (Token<'t>, Expects) {
        let is_head =
            matches!(self.previous, Token::Word(b"if" | b"while" | b"for" | b"with" | b"await"));
        self.open.push(match byte {
            b'(' => (b')', if is_head { Expects::Either } else { Expects::Operator }),
            b'[' => (b']', Expects::Operator),
            _ => (b'}', Expects::Either),
        });
        (Token::Open(byte), Expects::Operand)
    }

    /// The text of a template is a token of its own after the `}`.
    fn close(&mut self, byte: u8) -> (Token<'t>, Expects) {
        let opened = self.open.pop_if(|it| it.0 == byte || (it.0, byte) == (b'`', b'}'));
        let Some((closer, expects)) = opened else {
            self.doubt();
            return (Token::Mark(byte), Expects::Either);
        };
        self.is_in_template = closer == b'`';
        (Token::Close, expects)
    }

    /// `expects` is `Either` where a new line may have ended the statement.
    fn mark(&mut self, expects: Expects) -> (Token<'t>, Expects) {
        let rest = self.rest();
        let (length, token, after) = match rest {
            [b'=', b'>', ..] => (2, Token::Arrow, Expects::Operand),
            // These stand before an operand or after one.
            [b'+', b'+', ..] | [b'-', b'-', ..] => (2, Token::Mark(rest[0]), expects),
            [b'!', ..] => (1, Token::Mark(b'!'), expects),
            [b'<', b'<', ..] if !self.has_jsx => (1, Token::Mark(b'<'), Expects::Operand),
            [b'<', b'<', ..] => (1, Token::Mark(b'<'), expects),
            // It may end type arguments, or a number.
            [b'>' | b'.', ..] => (1, Token::Mark(rest[0]), Expects::Either),
            _ => (1, Token::Mark(rest[0]), Expects::Operand),
        };
        let may_be_tag = rest[0] == b'<' && self.has_jsx && expects != Expects::Operator;
        let is_html_comment = rest.starts_with(b"<!--") || rest.starts_with(b"-->");
        if may_be_tag || is_html_comment || rest[0] == b'\\' || !rest[0].is_ascii_graphic() {
            self.doubt();
        }
        self.at += length;
        (token, after)
    }

    fn token(&mut self) -> Option<(Token<'t>, Expects)> {
        let of_text = |token| match token {
            Token::Literal => (token, Expects::Operator),
            _ => (token, Expects::Operand),
        };
        if std::mem::take(&mut self.is_in_template) {
            return Some(of_text(self.template()));
        }
        let is_new_line = self.skip_space();
        let is_in_doubt = is_new_line && self.expects == Expects::Operator;
        let expects = if is_in_doubt { Expects::Either } else { self.expects };
        let &byte = self.rest().first()?;
        if byte == b'/' && expects == Expects::Either {
            self.doubt();
        }
        Some(match byte {
            b'\'' | b'"' => of_text(self.quoted(byte)),
            b'/' if expects == Expects::Operand && !self.may_close_tag() => {
                of_text(self.quoted(byte))
            }
            b'`' => {
                self.at += 1;
                of_text(self.template())
            }
            b'(' | b'[' | b'{' => {
                self.at += 1;
                self.bracket(byte)
            }
            b')' | b']' | b'}' => {
                self.at += 1;
                self.close(byte)
            }
            _ if is_word(byte) => {
                let word = self.word();
                (Token::Word(word), self.after_word(word))
            }
            _ => self.mark(expects),
        })
    }

    fn may_close_tag(&self) -> bool {
        self.uncertain_from.is_some() && self.previous == Token::Mark(b'<')
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        (self.previous, self.expects) = self.token()?;
        Some(self.previous)
    }
}
