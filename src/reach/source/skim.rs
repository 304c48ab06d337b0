//! Reads a file without parsing it: all that it seems to import escapes at once.

use memchr::memmem;

use super::builder::Builder;
use super::summary::{Request, RequestKind, Summary};

/// How far after a keyword its specifier may end, so that the work stays in proportion.
const FURTHEST: usize = 1024;
/// Of different words, and of imports. A file with more counts as one that cannot be read.
const MOST: usize = 500_000;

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

fn is_full(out: &mut Builder<'_>, count: usize) -> bool {
    if count >= MOST {
        out.load(Request { specifier: "".into(), kind: RequestKind::Unreadable, span: 0..0 });
    }
    count >= MOST
}

fn add_imports<'a>(out: &mut Builder<'a>, text: &'a str) {
    for keyword in ["from", "import", "require"] {
        for at in memmem::find_iter(text.as_bytes(), keyword) {
            let end = text.floor_char_boundary(at + FURTHEST);
            let rest = next_token(&text[at + keyword.len()..end]);
            let Some(quote) = rest.chars().next().filter(|it| "'\"`".contains(*it)) else {
                continue;
            };
            let specifier = rest[1..].split([quote, '\n']).next().unwrap_or_default();
            if !specifier.is_empty() && !text[..at].ends_with(is_word) {
                let span = offset(at)..offset(end - rest.len());
                let request =
                    Request { specifier: specifier.into(), kind: RequestKind::Guessed, span };
                let all = out.require(request);
                out.escape(all);
                if is_full(out, out.summary.requests.len()) {
                    return;
                }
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
            if is_full(&mut out, known) {
                break;
            }
        }
    }
    out.finish()
}
