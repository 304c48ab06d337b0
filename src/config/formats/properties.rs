//! Files of keys and values: Java's `.properties`, and `.env`.

use std::collections::BTreeMap;
use std::path::Path;

use super::text::text_of;

pub type Properties = BTreeMap<String, String>;

pub fn read(path: &Path) -> Properties {
    parse(&text_of(path).unwrap_or_default())
}

pub fn parse(text: &str) -> Properties {
    let mut properties = Properties::new();
    let mut lines = text.lines().map(str::trim_start);
    while let Some(first) = lines.next() {
        if first.is_empty() || first.starts_with(['#', '!']) {
            continue;
        }
        let mut line = first.to_owned();
        while line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            line.pop();
            line.push_str(lines.next().unwrap_or_default());
        }
        let (key, rest) = line.split_at(line.find(['=', ':', ' ', '\t']).unwrap_or(line.len()));
        let value = rest.trim_start().strip_prefix(['=', ':']).unwrap_or(rest);
        properties.insert(key.to_owned(), value.trim().to_owned());
    }
    properties
}

/// A line that sets no variable, such as the rest of a long value, joins the value above it.
pub fn parse_dotenv(text: &str) -> Properties {
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c))
    };
    let mut variables: Vec<(String, String)> = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
        let is_quoted = variables.last().is_some_and(|(_, value)| has_open_quote(value));
        let assignment = line.strip_prefix("export ").unwrap_or(line).split_once('=');
        match (
            assignment.filter(|(name, _)| !is_quoted && is_name(name.trim())),
            &mut variables[..],
        ) {
            (Some((name, value)), _) => variables.push((name.trim().into(), value.trim().into())),
            (None, [.., (_, value)]) => value.push_str(line),
            (None, []) => {}
        }
    }
    let unquoted = |(name, value): (String, String)| (name, value.trim_matches(['"', '\'']).into());
    variables.into_iter().map(unquoted).collect()
}

fn has_open_quote(value: &str) -> bool {
    ['"', '\''].iter().any(|&quote| value.starts_with(quote) && !value[1..].contains(quote))
}

#[cfg(test)]
mod tests {
    use super::{Properties, parse, parse_dotenv};

    fn pairs(properties: &Properties) -> Vec<String> {
        properties.iter().map(|(key, value)| format!("{key}={value}")).collect()
    }

    #[test]
    fn properties_have_three_separators_and_long_lines() {
        let text = "a=1\n a = 2 \n# b=3\n! c\nd: 4\ne 5\nf=6,\\\n  7\ng";
        assert_eq!(pairs(&parse(text)), ["a=2", "d=4", "e=5", "f=6,7", "g="]);
    }

    #[test]
    fn no_part_of_a_long_value_becomes_a_name() {
        let text = "export A = 'x'\n# B=1\nKEY=\"first\nc2VjcmV0==\nlast\"\n\nC=a=b";
        assert_eq!(pairs(&parse_dotenv(text)), ["A=x", "C=a=b", "KEY=firstc2VjcmV0==last"]);
    }
}
