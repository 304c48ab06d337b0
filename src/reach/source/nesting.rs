//! Estimates how deep a syntax tree gets, before oxc recurses through it.

/// Inside one pair of brackets.
#[derive(Default)]
struct Level {
    closer: u8,
    /// Each operator since the last `,` or `;` can nest the expression once more.
    operators: usize,
    /// `else` and JSX tags nest across those too.
    chained: usize,
}

/// Roughly the most levels that any node has above it.
pub fn depth(text: &str) -> usize {
    let bytes = text.as_bytes();
    let (mut level, mut outer) = (Level::default(), Vec::new());
    let (mut depth, mut deepest, mut at) = (0_usize, 0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        let rest = &bytes[at..];
        match (byte, rest.first()) {
            (b' ' | b'\t' | b'\r' | b'\n', _) => {}
            (b'\\', _) => at += 1,
            (b'/', Some(b'/')) => at += memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            (b'/', Some(b'*')) => at += memchr::memmem::find(rest, b"*/").map_or(0, |end| end + 2),
            (b'\'' | b'"', _) => at += string_length(rest, byte),
            (b'(' | b'[' | b'{', _) => {
                level.operators += 1;
                let closer = if byte == b'(' { b')' } else { byte + 2 };
                outer.push(std::mem::replace(&mut level, Level { closer, ..Level::default() }));
                depth += 1;
            }
            (b')' | b']' | b'}', _) => {
                if let Some(around) = outer.pop_if(|_| byte == level.closer) {
                    depth -= level.operators + level.chained;
                    level = around;
                }
            }
            (b',' | b';', _) => depth -= std::mem::take(&mut level.operators),
            _ => {
                let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte >= 0x80;
                let is_chained = byte == b'<' || (byte == b'e' && rest.starts_with(b"lse"));
                *(if is_chained { &mut level.chained } else { &mut level.operators }) += 1;
                depth += 1;
                if is_word(&byte) {
                    at += rest.iter().take_while(|byte| is_word(byte)).count();
                }
            }
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Nothing for a quote that its line does not close, as in JSX text.
fn string_length(rest: &[u8], quote: u8) -> usize {
    let mut at = 0;
    while let Some(found) = rest.get(at..).and_then(|it| memchr::memchr3(quote, b'\\', b'\n', it)) {
        at += found + 1;
        match rest[at - 1] {
            b'\\' => at += 1,
            b'\n' => break,
            _ => return at,
        }
    }
    0
}
