//! Java's `.properties`, as `java.util.Properties` reads them.

use std::collections::BTreeMap;
use std::path::Path;

use super::text::text_of;
use crate::error::Result;
use crate::{files, json};

const SEPARATORS: [char; 5] = ['=', ':', ' ', '\t', '\x0C'];

pub type Properties = BTreeMap<String, String>;

pub fn read(path: &Path) -> Properties {
    parse(&text_of(path).unwrap_or_default())
}

/// Java reads these files as Latin-1, so one that is no UTF-8 is not damaged.
pub fn text(path: &Path) -> Result<String> {
    let bytes = files::read(path)?;
    if json::decode(&bytes).is_ok() {
        return text_of(path);
    }
    Ok(bytes
        .into_iter()
        .map(char::from)
        .collect::<String>()
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

pub fn parse(text: &str) -> Properties {
    let entries = lines(text).into_iter().map(|line| {
        let mut is_escaped = false;
        let (key, value) = split(&line, |character| {
            let ends_key = !is_escaped && SEPARATORS.contains(&character);
            is_escaped = !is_escaped && character == '\\';
            ends_key
        });
        (unescaped(key), unescaped(value))
    });
    entries.collect()
}

/// With its escapes as they are written, which is what revision 1 recorded.
pub fn parse_as_written(text: &str) -> Properties {
    let entry = |line: String| {
        let (key, value) = split(&line, |character| SEPARATORS.contains(&character));
        (key.to_owned(), value.to_owned())
    };
    lines(text).into_iter().map(entry).collect()
}

/// Without comments, and joined where one ends with a backslash.
fn lines(text: &str) -> Vec<String> {
    let (mut lines, mut goes_on) = (Vec::<String>::new(), false);
    for line in text.lines().map(str::trim_start) {
        let is_continued = line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let part = &line[..line.len() - usize::from(is_continued)];
        match lines.last_mut().filter(|_| goes_on) {
            Some(begun) => begun.push_str(part),
            None if line.is_empty() || line.starts_with(['#', '!']) => continue,
            None => lines.push(part.to_owned()),
        }
        goes_on = is_continued;
    }
    lines
}

fn split(line: &str, ends_key: impl FnMut(char) -> bool) -> (&str, &str) {
    let (key, rest) = line.split_at(line.find(ends_key).unwrap_or(line.len()));
    (key, rest.trim_start().strip_prefix(['=', ':']).unwrap_or(rest).trim())
}

fn unescaped(text: &str) -> String {
    let (mut units, mut characters) = (Vec::new(), text.chars());
    while let Some(character) = characters.next() {
        let meant = match (character == '\\').then(|| characters.next()) {
            None => character,
            // The space that it stood before has been trimmed.
            Some(None) => ' ',
            Some(Some('t')) => '\t',
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some('f')) => '\x0C',
            Some(Some('u'))
                if let Some(digits) = characters.as_str().get(..4)
                    && let Ok(unit) = u16::from_str_radix(digits, 16) =>
            {
                units.push(unit);
                characters.nth(3);
                continue;
            }
            Some(Some(other)) => other,
        };
        units.extend_from_slice(meant.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16_lossy(&units)
}

#[cfg(test)]
mod tests {
    use super::{Properties, parse};

    fn pairs(properties: &Properties) -> Vec<String> {
        properties.iter().map(|(key, value)| format!("{key}={value}")).collect()
    }

    #[test]
    fn properties_have_three_separators_and_long_lines() {
        let text = "a=1\n a = 2 \n# b=3\n! c\nd: 4\ne 5\nf=6,\\\n  7\ng";
        assert_eq!(pairs(&parse(text)), ["a=2", "d=4", "e=5", "f=6,7", "g="]);
    }

    #[test]
    fn escapes_are_those_of_java() {
        let text = "a\\:b\\ c=https\\://d\ne=\\u00e9\\ud83d\\ude00\\t\\\\\nf\\=g h\ni=\\uzzzz";
        assert_eq!(pairs(&parse(text)), ["a:b c=https://d", "e=é😀\t\\", "f=g=h", "i=uzzzz"]);
    }
}
