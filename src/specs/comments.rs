//! A spec's comments.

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
            _ => (string_length(rest), false),
        };
        code.extend(rest[..length].chars().filter(|&c| !is_comment || c == '\n'));
        rest = &rest[length..];
    }
    code + rest
}

/// That of the string at the start of a text. One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        if byte == b'\\' {
            bytes.next();
        } else if byte == text.as_bytes()[0] || byte == b'\n' {
            return at + 1;
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_escaped_quote_does_not_end_a_string() {
        let code = r#"type A = "\"*/*\"" | 'it\'s //';"#;
        assert_eq!(super::without_comments(&format!("{code}// gone")), code);
    }
}
