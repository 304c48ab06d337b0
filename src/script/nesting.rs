//! Measures what a script asks of the parser, before that recurses through it.

use oxc_span::SourceType;

use super::tokens::{Expects, Token, Tokens, is_word};

#[derive(Default)]
pub struct Measure {
    /// At least as many as the parser recurses through, whatever the text is.
    pub levels: usize,
    pub tokens: usize,
    /// Roughly how many are read again, after a wrong guess at an arrow or at type arguments.
    pub rereads: usize,
}

/// A bracket takes the parser through every kind of expression.
const LEVELS_FOR_BRACKET: usize = 2;

/// What is inside one pair of brackets.
#[derive(Default)]
struct Inside {
    is_list: bool,
    /// What may still be open since the last statement or item ended.
    levels: usize,
    /// How often its start is read again.
    rereads: usize,
    /// Each `<` that may have opened type arguments.
    angles: usize,
    /// Each `:` before an arrow, which may be of its type or of a conditional.
    arrows: usize,
    has_condition: bool,
}

/// A keyword can nest what follows it. A name or a number cannot.
fn may_nest(word: &[u8]) -> bool {
    word.len() > 1 && word.iter().all(u8::is_ascii_lowercase)
}

/// Counts all that could nest if it were code, and takes nothing for closed.
fn count_blindly(bytes: &[u8], measure: &mut Measure) {
    for piece in bytes.chunk_by(|&a, &b| is_word(a) && is_word(b)) {
        measure.levels += match piece[0] {
            b'(' | b'[' | b'{' | b'<' => LEVELS_FOR_BRACKET,
            b')' | b']' | b'}' | b',' | b';' | b'\'' | b'"' => 0,
            byte if is_word(byte) => may_nest(piece).into(),
            byte => byte.is_ascii_graphic().into(),
        };
    }
}

/// Whether the parser tries what follows a `(` as the parameters of an arrow.
fn may_be_parameters(rest: &[u8]) -> bool {
    let rest = rest.trim_ascii_start();
    !(rest.starts_with(b"function") || rest.starts_with(b"(") || rest.starts_with(b"<"))
}

pub fn measure(text: &str, dialect: SourceType) -> Measure {
    let mut tokens = Tokens::new(text, dialect.is_jsx());
    let (mut inside, mut outer) = (Inside::default(), Vec::new());
    let (mut measure, mut levels) = (Measure::default(), 0);
    let mut before = (Token::Literal, Expects::Operand);
    while let Some(token) = tokens.next() {
        let rereads = inside.rereads.saturating_add(inside.angles + inside.arrows);
        measure.tokens += 1;
        measure.rereads = measure.rereads.saturating_add(rereads);

        let goes_on = matches!(token, Token::Word(b"else" | b"while"));
        let has_ended = match before.0 {
            Token::Mark(b';') => !goes_on,
            Token::Mark(b',') => inside.is_list && inside.angles == 0,
            _ => false,
        };
        if has_ended {
            levels -= std::mem::take(&mut inside.levels);
        }
        let added = match token {
            Token::Open(_) | Token::Mark(b'<') => LEVELS_FOR_BRACKET,
            Token::Word(word) => may_nest(word).into(),
            Token::Close | Token::Mark(b',' | b';') => 0,
            Token::Literal | Token::Arrow | Token::Mark(_) => 1,
        };
        inside.levels += added;
        levels += added;
        if tokens.uncertain_from.is_none() {
            measure.levels = measure.levels.max(levels);
        }

        match token {
            Token::Open(bracket) => {
                let is_call = before.1 == Expects::Operator && before.0 != Token::Word(b"async");
                let is_tried = bracket == b'(' && !is_call && may_be_parameters(tokens.rest());
                // What fails as a type is read again as an expression, with all the types in it.
                let rereads = rereads.saturating_mul(1 + usize::from(inside.angles > 0));
                let rereads = rereads.saturating_add(is_tried.into());
                let opened = Inside { is_list: bracket != b'{', rereads, ..Inside::default() };
                outer.push(std::mem::replace(&mut inside, opened));
            }
            Token::Close => {
                levels -= inside.levels;
                inside = outer.pop().unwrap_or_default();
            }
            Token::Mark(b'<') => inside.angles += usize::from(dialect.is_typescript()),
            Token::Mark(b'>') => inside.angles = inside.angles.saturating_sub(1),
            Token::Mark(b'?') => inside.has_condition = true,
            Token::Arrow => inside.arrows += usize::from(inside.has_condition),
            Token::Mark(b',') => (inside.arrows, inside.has_condition) = (0, false),
            Token::Mark(b';') | Token::Word(b"export" | b"return" | b"if") => {
                let is_name = matches!(before.0, Token::Mark(mark) if mark != b';');
                if token == Token::Mark(b';') || !is_name {
                    (inside.angles, inside.arrows, inside.has_condition) = (0, 0, false);
                }
            }
            _ => {}
        }
        if outer.len() > super::MAX_LEVELS {
            return Measure { levels: usize::MAX, ..measure };
        }
        before = (token, tokens.expects);
    }
    if let Some(from) = tokens.uncertain_from {
        measure.levels += LEVELS_FOR_BRACKET;
        count_blindly(text.as_bytes().get(from..).unwrap_or_default(), &mut measure);
    }
    measure
}
