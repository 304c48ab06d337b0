//! A run of tokens whose brackets are paired. Methods that take `&mut self` consume its front.

use xxhash_rust::xxh3::Xxh3Default;

use crate::native::readers::lex::{Gap, Kind, Part, Token};

/// How far a `>` is looked for before its `<` is taken for a comparison.
const LONGEST_TYPE: usize = 1000;

#[derive(Clone, Copy, Default)]
pub struct Code<'a>(pub &'a [Token<'a>]);

impl<'a> Code<'a> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn line(self) -> u32 {
        self.0.first().map_or(1, |token| token.line)
    }

    /// The first token's character if it is a mark, or else 0.
    pub fn mark(self) -> u8 {
        self.0.first().map_or(0, Token::mark)
    }

    pub fn gap(self) -> Gap {
        self.0.first().map_or(Gap::Line, |token| token.gap)
    }

    pub fn starts(self, text: &str) -> bool {
        self.0.first().is_some_and(|token| token.is(text))
    }

    pub fn starts_any(self, texts: &[&str]) -> bool {
        self.0.first().is_some_and(|token| token.is_any(texts))
    }

    pub fn starts_all(self, texts: &[&str]) -> bool {
        self.len() >= texts.len() && self.0.iter().zip(texts).all(|(token, text)| token.is(text))
    }

    pub fn first_word(self) -> Option<&'a str> {
        self.0.first().filter(|token| token.kind == Kind::Word).map(|token| token.text)
    }

    /// The words at any depth.
    pub fn words(self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.0.iter().filter(|token| token.kind == Kind::Word).map(|token| token.text)
    }

    pub fn mentions(self, word: &str) -> bool {
        self.words().any(|other| other == word)
    }

    /// The first string at any depth that has no interpolation.
    pub fn first_string(self) -> Option<String> {
        self.0
            .iter()
            .find(|token| matches!(token.kind, Kind::Text(Part::Whole, _)))
            .map(Token::value)
    }

    pub fn skip(self, tokens: usize) -> Self {
        Self(self.0.get(tokens..).unwrap_or_default())
    }

    /// What was consumed on the way to `rest`.
    pub fn before(self, rest: Self) -> Self {
        Self(&self.0[..self.len() - rest.len()])
    }

    /// The code from each token on, at any depth.
    pub fn suffixes(self) -> impl Iterator<Item = Self> {
        (0..self.len()).map(move |at| self.skip(at))
    }

    /// One token, a pair of brackets with what they hold, or a string with its interpolations.
    pub fn tree(&mut self) -> Option<Self> {
        let length = (self.0.first()?.span as usize + 1).min(self.len());
        let (tree, rest) = self.0.split_at(length);
        self.0 = rest;
        Some(Self(tree))
    }

    pub fn trees(mut self) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || self.tree())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_all(&[text])
    }

    pub fn eat_all(&mut self, texts: &[&str]) -> bool {
        let found = self.starts_all(texts);
        if found {
            *self = self.skip(texts.len());
        }
        found
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        self.starts_any(texts) && self.tree().is_some()
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.first_word().inspect(|_| *self = self.skip(1))
    }

    /// A name such as `a.b.C` or `a::b::C`, as its last part and the part before that.
    pub fn path(&mut self) -> Option<Path<'a>> {
        let mut path = Path { qualifier: None, name: self.word()? };
        loop {
            let mut rest = *self;
            let is_joined = rest.eat(".") || rest.eat_all(&[":", ":"]);
            match rest.word() {
                Some(name) if is_joined && !["self", "class", "Type"].contains(&name) => {
                    path = Path { qualifier: Some(path.name), name };
                    *self = rest;
                }
                _ => return Some(path),
            }
        }
    }

    /// What the brackets at the front hold, if they open with this character.
    pub fn group(&mut self, open: u8) -> Option<Self> {
        let tree = if self.mark() == open { self.tree()? } else { return None };
        Some(Self(tree.0.get(1..tree.len() - 1).unwrap_or_default()))
    }

    /// What the first such brackets hold, wherever they stand at this depth.
    pub fn find_group(self, open: u8) -> Option<Self> {
        self.trees().find_map(|mut tree| tree.group(open))
    }

    /// What `<` and `>` at the front hold, if it can be types.
    pub fn angles(&mut self) -> Option<Self> {
        let mut rest = *self;
        let mut depth = usize::from(rest.eat("<"));
        while depth > 0 && self.len() - rest.len() < LONGEST_TYPE {
            if rest.eat_all(&["-", ">"]) {
                continue;
            }
            match rest.tree()?.mark() {
                b'<' => depth += 1,
                b'>' if depth == 1 => {
                    let inside = Self(&self.0[1..self.len() - rest.len() - 1]);
                    *self = rest;
                    return Some(inside);
                }
                b'>' => depth -= 1,
                b';' | b'{' | b'=' | b'|' | b'+' | b')' | b'}' => return None,
                _ => {}
            }
        }
        None
    }

    /// A tree, with any type arguments that follow it.
    pub fn step(&mut self) -> Option<Self> {
        let start = *self;
        let word = self.tree()?.first_word();
        if word.is_some_and(|word| self.gap() == Gap::None || word.starts_with(char::is_uppercase))
        {
            self.angles();
        }
        Some(start.before(*self))
    }

    /// Consumes up to where the rest passes the test, outside brackets and type arguments.
    pub fn until(&mut self, test: impl Fn(Self) -> bool) -> Self {
        let start = *self;
        while !test(*self) && self.step().is_some() {}
        start.before(*self)
    }

    /// What stands before and after the first such separator outside brackets.
    pub fn split_once(mut self, separator: &[&str]) -> Option<(Self, Self)> {
        let before = self.until(|rest| rest.starts_all(separator));
        self.eat_all(separator).then_some((before, self))
    }

    /// The parts between separators. None is empty.
    pub fn split(mut self, separator: &'static str) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            while self.eat(separator) {}
            Some(self.until(|rest| rest.starts(separator))).filter(|part| !part.is_empty())
        })
    }

    /// The arguments of a call, each with its label or name, if it has one.
    pub fn arguments(self) -> impl Iterator<Item = Argument<'a>> {
        self.split(",").map(|value| match value.0 {
            [label, mark, next, ..]
                if label.kind == Kind::Word && mark.is_any(&[":", "="]) && !next.is(mark.text) =>
            {
                Argument { label: Some(label.text), value: value.skip(2) }
            }
            _ => Argument { label: None, value },
        })
    }

    pub fn argument(self, position: usize) -> Option<Self> {
        self.arguments().nth(position).map(|argument| argument.value)
    }

    pub fn labelled(self, label: &str) -> Option<Self> {
        self.arguments().find(|argument| argument.label == Some(label)).map(|found| found.value)
    }

    /// A short hash of the tokens.
    pub fn hash(self) -> String {
        let mut hash = Xxh3Default::new();
        for token in self.0 {
            token.text.split('\r').for_each(|part| hash.update(part.as_bytes()));
            hash.update(if matches!(token.kind, Kind::Text(..)) { b"\xfe" } else { b"\xff" });
        }
        short_hash(hash.digest())
    }
}

pub fn short_hash(hash: u64) -> String {
    format!("{:08x}", hash >> 32)
}

#[derive(Clone, Copy, Default)]
pub struct Path<'a> {
    pub qualifier: Option<&'a str>,
    pub name: &'a str,
}

#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub label: Option<&'a str>,
    pub value: Code<'a>,
}
