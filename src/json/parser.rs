//! A JSON parser that records where each value is, and copies nothing.

use std::borrow::Cow;

use super::strings::unescape;
use super::value::{Json, Tag, Tape, Token};
use crate::error::{Code, Error, Result};
use crate::limits::{MAX_BYTES, MAX_DEPTH};

/// Steps through the outer objects of a document key by key, and reads their values whole.
pub struct Parser<'a> {
    tape: Tape<'a>,
    position: usize,
    /// The objects entered with `enter_object` and not yet left.
    entered: usize,
    before_first_key: bool,
    /// The tokens of the containers that `value` is inside.
    open: Vec<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        if text.len() > MAX_BYTES {
            let cause = format!("the text is larger than the limit of {} MiB", MAX_BYTES >> 20);
            return Err(Error::new(Code::TooLarge, cause));
        }
        let tape = Tape { text, tokens: Vec::new() };
        Ok(Self { tape, position: 0, entered: 0, before_first_key: false, open: Vec::new() })
    }

    /// Enters the next value, if it is an object.
    pub fn enter_object(&mut self) -> bool {
        let found = self.take(b'{');
        self.entered += usize::from(found);
        self.before_first_key = found;
        found
    }

    /// The next key of the entered object, or `None` on leaving it.
    pub fn next_key(&mut self) -> Result<Option<Cow<'a, str>>> {
        let first = std::mem::take(&mut self.before_first_key);
        if self.take(b'}') {
            self.entered -= 1;
            return Ok(None);
        }
        if !first && !self.take(b',') {
            return Err(self.unexpected("',' or '}'"));
        }
        self.tape.tokens.clear();
        self.key()?;
        let key = self.tape.tokens[0];
        let raw = &self.tape.text[key.start as usize + 1..key.end as usize - 1];
        Ok(Some(if key.tag == Tag::EscapedString { unescape(raw).into() } else { raw.into() }))
    }

    /// Passes over the next value if its text is `known`, an object that was parsed before.
    pub fn skip_known(&mut self, known: &str) -> bool {
        self.peek();
        let found = self.bytes()[self.position..].starts_with(known.as_bytes());
        if found {
            self.position += known.len();
        }
        found
    }

    pub fn finish(&mut self) -> Result<()> {
        self.peek().map_or(Ok(()), |_| Err(self.unexpected("the end of the text")))
    }

    pub fn value(&mut self) -> Result<Json<'_, 'a>> {
        self.tape.tokens.clear();
        loop {
            let filled = match self.peek() {
                Some(b'"') => self.string().map(|()| false),
                Some(b'{') => self.begin(Tag::Object, b'}'),
                Some(b'[') => self.begin(Tag::Array, b']'),
                _ => self.scalar().map(|()| false),
            }?;
            if !filled && !self.advance_to_next_value()? {
                return Ok(self.tape.root());
            }
        }
    }

    /// Opens a container, and says whether a value comes next.
    #[inline]
    fn begin(&mut self, tag: Tag, closer: u8) -> Result<bool> {
        if self.entered + self.open.len() >= MAX_DEPTH {
            let cause = format!("the nesting is deeper than the limit of {MAX_DEPTH} levels");
            return Err(Error::new(Code::TooDeep, cause).at(self.line_and_column()));
        }
        let start = self.position;
        self.position += 1;
        let empty = self.take(closer);
        self.push(tag, start);
        if !empty {
            self.open.push(self.tape.tokens.len() - 1);
            if tag == Tag::Object {
                self.key()?;
            }
        }
        Ok(!empty)
    }

    /// Closes the containers that end here, and says whether another value comes.
    #[inline]
    fn advance_to_next_value(&mut self) -> Result<bool> {
        while let Some(&index) = self.open.last() {
            let in_object = self.tape.tokens[index].tag == Tag::Object;
            if self.take(b',') {
                if in_object {
                    self.key()?;
                }
                return Ok(true);
            }
            if !self.take(if in_object { b'}' } else { b']' }) {
                return Err(self.unexpected(if in_object { "',' or '}'" } else { "',' or ']'" }));
            }
            let next = offset(self.tape.tokens.len());
            let token = &mut self.tape.tokens[index];
            (token.end, token.next) = (offset(self.position), next);
            self.open.pop();
        }
        Ok(false)
    }

    #[inline]
    fn key(&mut self) -> Result<()> {
        if self.peek() != Some(b'"') {
            return Err(self.unexpected("a quoted key"));
        }
        self.string()?;
        if self.take(b':') { Ok(()) } else { Err(self.unexpected("':'")) }
    }

    #[expect(clippy::inline_always, reason = "most tokens are strings")]
    #[inline(always)]
    fn string(&mut self) -> Result<()> {
        let start = self.position;
        self.position = end_of_plain_run(self.bytes(), start + 1);
        let plain = self.bytes().get(self.position) == Some(&b'"');
        let tag = if plain { Tag::String } else { self.escapes()? };
        self.position += 1;
        self.push(tag, start);
        Ok(())
    }

    /// Moves from the first escape of a string to its closing quote.
    #[cold]
    fn escapes(&mut self) -> Result<Tag> {
        loop {
            let length = match &self.bytes()[self.position..] {
                [b'"', ..] => return Ok(Tag::EscapedString),
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', a, b, c, d, ..]
                    if [a, b, c, d].iter().all(|x| x.is_ascii_hexdigit()) =>
                {
                    6
                }
                [b'\\', ..] => return Err(self.unexpected("a valid escape")),
                _ => return Err(self.unexpected("a closing quote")),
            };
            self.position = end_of_plain_run(self.bytes(), self.position + length);
        }
    }

    fn scalar(&mut self) -> Result<()> {
        let start = self.position;
        let (tag, length) = match &self.bytes()[start..] {
            [b'f', b'a', b'l', b's', b'e', ..] => (Tag::False, 5),
            [b't', b'r', b'u', b'e', ..] => (Tag::True, 4),
            [b'n', b'u', b'l', b'l', ..] => (Tag::Null, 4),
            rest => (Tag::Number, number_length(rest).ok_or_else(|| self.unexpected("a value"))?),
        };
        self.position += length;
        self.push(tag, start);
        Ok(())
    }

    #[inline]
    fn push(&mut self, tag: Tag, start: usize) {
        let next = offset(self.tape.tokens.len() + 1);
        self.tape.tokens.push(Token {
            tag,
            start: offset(start),
            end: offset(self.position),
            next,
        });
    }

    #[inline]
    fn bytes(&self) -> &'a [u8] {
        self.tape.text.as_bytes()
    }

    /// Moves to the next byte that is not white space.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.bytes().get(self.position)?;
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return Some(byte);
            }
            self.position += 1;
        }
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.position += usize::from(found);
        found
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Error {
        let cause = match self.tape.text[self.position..].chars().next() {
            Some(found) => format!("not valid JSON: expected {wanted}, found {found:?}"),
            None if self.tape.text.trim().is_empty() => "the text is empty".to_owned(),
            None => format!("the JSON is cut off: expected {wanted}"),
        };
        Error::new(Code::InvalidJson, cause).at(self.line_and_column())
    }

    fn line_and_column(&self) -> String {
        let before = &self.tape.text[..self.position];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("line {}, column {column}", before.split('\n').count())
    }
}

#[expect(clippy::cast_possible_truncation, reason = "the text is at most MAX_BYTES long")]
fn offset(position: usize) -> u32 {
    position as u32
}

/// Finds the next quote, backslash or control character, eight bytes at a time.
#[inline]
fn end_of_plain_run(bytes: &[u8], mut position: usize) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    while let Some(chunk) = bytes[position..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let hits = (equal(b'"') | equal(b'\\') | below(word, b' ')) & (ONES << 7);
        if hits != 0 {
            return position + hits.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    let plain = |byte: &&u8| !matches!(byte, b'"' | b'\\' | ..b' ');
    position + bytes[position..].iter().take_while(plain).count()
}

fn number_length(bytes: &[u8]) -> Option<usize> {
    let digits = |from: usize| {
        let count = bytes.get(from..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let mut end = if bytes.get(sign) == Some(&b'0') { sign + 1 } else { digits(sign)? };
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1)?;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        end = digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}
