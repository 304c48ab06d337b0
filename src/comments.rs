//! Comments in the languages that spell them as C does.

/// The text without its comments, line for line.
pub fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['/', '"', '\'', '`']) {
        code.push_str(&rest[..at]);
        rest = &rest[at..];
        let until = |from: usize, end: &str| {
            rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len())
        };
        let (length, is_comment) = match rest.as_bytes() {
            [b'/', b'/', ..] => (until(2, "\n"), true),
            [b'/', b'*', ..] => (until(2, "*/"), true),
            [b'/', ..] => (1, false),
            _ => (until(1, &rest[..1]).min(until(1, "\n")), false),
        };
        code.extend(rest[..length].chars().filter(|&c| !is_comment || c == '\n'));
        rest = &rest[length..];
    }
    code + rest
}
