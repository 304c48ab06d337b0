//! Cuts code into statements, and reads annotations and calls off their front.

use super::code::Code;
use crate::native::readers::lex::{Gap, Language, Token};

#[derive(Clone, Copy)]
pub struct Annotation<'a> {
    pub name: &'a str,
    pub arguments: Code<'a>,
    /// From its `@` on.
    pub code: Code<'a>,
}

/// A name with what may follow it: `name<Types>(arguments) { closure }`.
#[derive(Clone, Copy, Default)]
pub struct Call<'a> {
    pub name: &'a str,
    pub types: Code<'a>,
    pub arguments: Option<Code<'a>>,
    pub closure: Option<Code<'a>>,
}

impl<'a> Call<'a> {
    pub fn argument(&self, position: usize) -> Option<Code<'a>> {
        self.arguments?.argument(position)
    }

    pub fn is_bare(&self) -> bool {
        self.arguments.is_none() && self.closure.is_none()
    }
}

/// Whether it is spelt as macros are.
pub fn is_shouted(word: &str) -> bool {
    word.contains('_') && !word.contains(char::is_lowercase)
}

impl<'a> Code<'a> {
    pub fn annotation(&mut self) -> Option<Annotation<'a>> {
        let mut rest = *self;
        let mut path = if rest.eat("@") { rest.path()? } else { return None };
        // Kotlin's `@field:Name`.
        if rest.gap() == Gap::None && rest.eat(":") {
            path = rest.path()?;
        }
        if path.name == "interface" {
            return None;
        }
        rest.angles();
        // A type may follow an attribute: `@escaping (Int) -> Void`.
        let is_own = rest.gap() == Gap::None || path.name.starts_with("React");
        let arguments = is_own.then(|| rest.group(b'(')).flatten().unwrap_or_default();
        let code = self.before(rest);
        *self = rest;
        Some(Annotation { name: path.name, arguments, code })
    }

    pub fn call(&mut self) -> Option<Call<'a>> {
        let name = self.word()?;
        let types = self.angles().unwrap_or_default();
        Some(Call { name, types, arguments: self.group(b'('), closure: self.group(b'{') })
    }

    pub fn statements(mut self, language: Language) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            while self.eat(";") {}
            let start = self;
            match language {
                Language::Swift | Language::Kotlin => self.skip_line_statement(language),
                _ => self.skip_semicolon_statement(language),
            }
            Some(start.before(self)).filter(|statement| !statement.is_empty())
        })
    }

    fn skip_line_statement(&mut self, language: Language) {
        let start = *self;
        while !self.starts(";") {
            let may_annotate = self.gap() != Gap::None || self.len() == start.len();
            if may_annotate && self.annotation().is_some() {
                continue;
            }
            if self.step().is_none()
                || self.gap() == Gap::Line && !goes_on(start.before(*self).0, *self, language)
            {
                return;
            }
        }
    }

    fn skip_semicolon_statement(&mut self, language: Language) {
        // A macro needs no semicolon.
        if language == Language::C && self.first_word().is_some_and(is_shouted) {
            let mut rest = *self;
            if rest.call().is_some_and(|call| !call.is_bare()) || rest.gap() == Gap::Line {
                *self = rest;
                return;
            }
        }
        let (mut has_value, mut is_operator) = (false, false);
        while !self.starts(";") {
            let Some(tree) = self.step() else { return };
            is_operator |= tree.starts("operator");
            has_value |= tree.starts_any(&["=", "return"]) && !is_operator;
            if tree.mark() == b'{' && !has_value && !self.starts_any(&["else", "catch", "finally"])
            {
                return;
            }
        }
    }
}

/// Whether a statement goes on past a line break.
fn goes_on(before: &[Token<'_>], after: Code<'_>, language: Language) -> bool {
    #[rustfmt::skip]
    const NEVER_LAST: [&str; 9] =
        ["to", "by", "else", "public", "private", "internal", "static", "override", "suspend"];
    let is_open = match before {
        [.., first, last] if first.is("-") && last.is(">") => true,
        // `import a.*` and `a++`.
        [.., first, last] if first.is(".") && last.is("*") || first.is(last.text) => {
            b"&|=".contains(&last.mark())
        }
        [.., last] => b"=,.+-*/&|:".contains(&last.mark()) || last.is_any(&NEVER_LAST),
        [] => false,
    };
    is_open
        || b".?:={&|,".contains(&after.mark())
        || after.starts_any(&["else", "catch", "finally", "where", "throws", "by", "as"])
        || after.starts_all(&["-", ">"])
        || after.starts_all(&["get", "(", ")"])
        || after.starts_all(&["set", "("]) && language == Language::Kotlin
        || after.starts("+") && language == Language::Swift
}
