//! Reads a file without parsing it: all that it seems to import escapes at once.

use memchr::memmem;

use super::builder::Builder;
use super::summary::{Request, RequestKind, Summary};

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

fn offset(at: usize) -> u32 {
    u32::try_from(at).unwrap_or(u32::MAX)
}

/// `text` without the spaces, comments and opening bracket at its start.
fn next_token(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '(');
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/', b'/', ..] => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

fn add_imports<'a>(out: &mut Builder<'a>, text: &'a str) {
    for keyword in ["from", "import", "require"] {
        for at in memmem::find_iter(text.as_bytes(), keyword) {
            let rest = next_token(&text[at + keyword.len()..]);
            let Some(quote) = rest.chars().next().filter(|it| "'\"`".contains(*it)) else {
                continue;
            };
            let specifier = rest[1..].split([quote, '\n']).next().unwrap_or_default();
            if !specifier.is_empty() && !text[..at].ends_with(is_word) {
                let span = offset(at)..offset(text.len() - rest.len());
                let request =
                    Request { specifier: specifier.into(), kind: RequestKind::Guessed, span };
                let all = out.require(request);
                out.escape(all);
            }
        }
    }
}

/// The imports alone.
pub fn imports(text: &str) -> Summary {
    let mut out = Builder::new();
    add_imports(&mut out, text);
    out.finish()
}

/// The imports, and each word as a string that escapes: it may name a module or a member.
pub fn imports_and_words(text: &str) -> Summary {
    let mut out = Builder::new();
    add_imports(&mut out, text);
    for word in text.split(|it| !is_word(it)).filter(|word| !word.is_empty()) {
        let known = out.summary.names.len();
        if out.name(word).index() == known {
            let value = out.text(word, offset(word.as_ptr().addr() - text.as_ptr().addr()));
            out.escape(value);
        }
    }
    out.finish()
}
