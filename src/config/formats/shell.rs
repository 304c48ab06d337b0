//! The commands of a shell script, as far as it takes to tell what they run and where they write.

use super::text::string_length;

#[derive(Default)]
pub struct Command<'s> {
    pub text: &'s str,
    /// It sends its output to a file, or runs another command for a value.
    pub has_effects: bool,
    /// The next command reads its output.
    pub is_piped: bool,
}

pub fn commands(script: &str) -> Vec<Command<'_>> {
    let (mut all, mut open) = (Vec::new(), Command::default());
    let (mut start, mut at) = (0, 0);
    while let Some(offset) = script[at..].find(['"', '\'', '\\', '>', '&', '|', ';', '\n']) {
        at += offset;
        let rest = &script[at..];
        let length = match rest.as_bytes() {
            [b'"' | b'\'', ..] => string_length(rest),
            [b'\\', ..] => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
            [b'>', b'&', b'0'..=b'9' | b'-', ..] => 3,
            [b'>', ..] | [b'&', b'>', ..] => {
                let target = rest.trim_start_matches(['>', '&']);
                open.has_effects |= !target.trim_start().starts_with("/dev/");
                rest.len() - target.len()
            }
            bytes => {
                let length =
                    if matches!(bytes, [b'&', b'&', ..] | [b'|', b'|', ..]) { 2 } else { 1 };
                open.is_piped = &rest[..length] == "|";
                all.push(Command { text: &script[start..at], ..std::mem::take(&mut open) });
                start = at + length;
                length
            }
        };
        at += length;
    }
    all.push(Command { text: &script[start..], ..open });
    for command in &mut all {
        command.text = command.text.trim();
        command.has_effects |= command.text.contains("$(") || command.text.contains('`');
    }
    all.retain(|command| !command.text.is_empty());
    all
}

/// Without their quotes.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "\"'`;&|<>".contains(c)).filter(|it| !it.is_empty())
}

#[cfg(test)]
mod tests {
    use super::commands;

    #[test]
    fn quotes_and_redirections_do_not_end_a_command() {
        let all = commands("a 'b;c' 2>&1 >/dev/null && d >> e || f \\; | g\nh $(i)");
        let read: Vec<_> = all.iter().map(|it| (it.text, it.has_effects, it.is_piped)).collect();
        let expected = [
            ("a 'b;c' 2>&1 >/dev/null", false, false),
            ("d >> e", true, false),
            ("f \\;", false, true),
            ("g", false, false),
            ("h $(i)", true, false),
        ];
        assert_eq!(read, expected);
    }
}
