//! Just enough of Gradle and Ruby to find the statements that name a path.

/// How a comment starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// With `//` or `/*`, as in Groovy, Kotlin and JavaScript.
    Slashes,
    /// With `#`, as in Ruby and `CMake`.
    Hash,
}

/// Braces part statements, and an open bracket or a trailing operator joins lines.
#[derive(Default)]
pub struct Statement {
    /// Without comments, and with `"` in place of each string.
    pub code: String,
    pub strings: Vec<String>,
}

impl Statement {
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.code.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.filter(|word| !word.is_empty())
    }

    pub fn has(&self, word: &str) -> bool {
        self.words().any(|it| it == word)
    }

    pub fn starts_with(&self, word: &str) -> bool {
        self.words().next() == Some(word)
    }

    /// The string or the array of strings that follows a key, as in `:key => ['a', 'b']`.
    pub fn value_of(&self, key: &str) -> &[String] {
        let Some((before, after)) = self.code.split_once(key) else { return &[] };
        let value = after.trim_start_matches(|c: char| c == 's' || ":=> \t".contains(c));
        let count = match value.chars().next() {
            Some('"') => 1,
            _ if value.starts_with('[') || value.starts_with("listOf(") => {
                value.split([']', ')']).next().unwrap_or_default().matches('"').count()
            }
            _ => 0,
        };
        &self.strings[before.matches('"').count()..][..count]
    }
}

pub fn statements(text: &str, syntax: Syntax) -> Vec<Statement> {
    let (mut all, mut current) = (Vec::new(), Statement::default());
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut depth) = (&*text, 0_usize);
    while let Some(next) = rest.chars().next() {
        if let Some(length) = comment_length(rest, syntax) {
            rest = &rest[length..];
            continue;
        }
        rest = &rest[next.len_utf8()..];
        let goes_on = || depth > 0 || current.code.trim_end().ends_with([',', '=', '+', '>', '\\']);
        match next {
            '"' | '\'' | '`' => {
                let (string, after) = rest.split_at(string_length(rest, next));
                current.code.push('"');
                current.strings.push(string.to_owned());
                rest = after.strip_prefix(next).unwrap_or(after);
            }
            '\n' if goes_on() => current.code.push(' '),
            '\n' | ';' | '{' | '}' => {
                depth = 0;
                let ended = std::mem::take(&mut current);
                all.extend((!ended.code.is_empty()).then_some(ended));
            }
            '(' | '[' | ')' | ']' => {
                depth = if matches!(next, '(' | '[') { depth + 1 } else { depth.saturating_sub(1) };
                current.code.push(next);
            }
            _ if next.is_whitespace() && current.code.is_empty() => {}
            _ => current.code.push(next),
        }
    }
    all.push(current);
    all
}

fn comment_length(text: &str, syntax: Syntax) -> Option<usize> {
    match (syntax, text.as_bytes()) {
        (Syntax::Hash, [b'#', ..]) | (Syntax::Slashes, [b'/', b'/', ..]) => {
            Some(text.find('\n').unwrap_or(text.len()))
        }
        (Syntax::Slashes, [b'/', b'*', ..]) => {
            Some(text[2..].find("*/").map_or(text.len(), |at| at + 4))
        }
        _ => None,
    }
}

/// A string that is not closed ends with its line.
fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let end = text.find(|c| {
        let is_end = c == '\n' || (c == quote && !is_escaped);
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::{Syntax, statements};

    #[test]
    fn lines_are_joined_and_comments_dropped() {
        let podfile =
            "# pod 'A'\rpod 'B#', # why\r\n  :path => \"a\\\"b\", configurations: ['x', 'y']";
        let [pod] = &statements(podfile, Syntax::Hash)[..] else { panic!("one statement") };
        assert_eq!(pod.strings[0], "B#");
        assert_eq!(pod.value_of("path"), ["a\\\"b"]);
        assert_eq!(pod.value_of("configuration"), ["x", "y"]);
    }

    #[test]
    fn any_text_is_read_to_its_end() {
        let pieces = ["\"", "'", "\\", "/*", "*/", "//", "#", "\n", "(", "]", "[", "key", "é", "{"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: String = (0..12).filter_map(|_| random.choice(pieces)).collect();
            for statement in
                [Syntax::Hash, Syntax::Slashes].iter().flat_map(|&it| statements(&text, it))
            {
                assert!(statement.value_of("key").len() <= statement.strings.len(), "{text}");
                assert_eq!(statement.code.matches('"').count(), statement.strings.len(), "{text}");
            }
        }
    }
}
