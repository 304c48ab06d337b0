//! `.env` files. react-native-config reads them line by line, and other tools allow long values.

pub struct Variable {
    pub name: String,
    /// With the lines below it that set no variable.
    pub value: String,
    /// Its line may be a part of a long value, such as a private key, and its name with it.
    pub may_be_text: bool,
    /// Revision 1 read its line as something else.
    pub is_read_anew: bool,
}

const QUOTES: [char; 3] = ['"', '\'', '`'];

pub fn parse(text: &str) -> Vec<Variable> {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.starts_with('#')).collect();
    let closing = QUOTES.map(|quote| closing_lines(&lines, quote));
    let mut variables: Vec<Variable> = Vec::new();
    let (mut at, mut follows_text, mut follows_open_quote) = (0, false, false);
    while let Some(&line) = lines.get(at) {
        at += 1;
        let Some((name, value)) = assignment(line) else {
            variables.last_mut().into_iter().for_each(|above| above.value.push_str(line));
            follows_text = !line.is_empty();
            continue;
        };
        let open = QUOTES.iter().position(|&it| value.starts_with(it) && !value[1..].contains(it));
        let end = open
            .and_then(|quote| closing[quote].get(closing[quote].partition_point(|&it| it < at)));
        let rest = end.map_or(&[][..], |&end| &lines[at..=end]);
        at += rest.len();
        follows_open_quote |= open.is_some() && end.is_none();

        let is_padding = value.bytes().all(|byte| byte == b'=');
        let is_usual =
            !name.contains(char::is_lowercase) && (name.contains('_') || name.len() < 12);
        let may_be_text = is_padding && (!value.is_empty() || (follows_text && !is_usual));
        let is_read_anew = follows_open_quote || open == Some(2) || line.starts_with("export\t");
        if let Some(above) = variables.last_mut().filter(|_| line.starts_with("export\t")) {
            above.is_read_anew = true;
        }
        let value = value.to_owned() + &rest.concat();
        variables.push(Variable { name: name.to_owned(), value, may_be_text, is_read_anew });
        follows_text = value_begins_a_key(line);
    }
    for Variable { value, .. } in &mut variables {
        *value = value.trim_matches(['"', '\'']).to_owned();
    }
    variables
}

fn assignment(line: &str) -> Option<(&str, &str)> {
    let exported = line.strip_prefix("export").filter(|rest| rest.starts_with([' ', '\t']));
    let (name, value) = exported.unwrap_or(line).split_once('=')?;
    let name = name.trim();
    let is_name =
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c));
    is_name.then(|| (name, value.trim()))
}

/// Those that can end a long value: they have the quote, and not round a value of their own.
fn closing_lines(lines: &[&str], quote: char) -> Vec<usize> {
    let closes = |line: &str| {
        line.contains(quote)
            && assignment(line)
                .is_none_or(|(_, it)| it.matches(quote).count() == 1 && it.ends_with(quote))
    };
    (0..lines.len()).filter(|&at| closes(lines[at])).collect()
}

fn value_begins_a_key(line: &str) -> bool {
    line.contains("-----BEGIN")
}

#[cfg(test)]
mod tests {
    use super::parse;

    fn pairs(text: &str) -> Vec<String> {
        let shown = parse(text).into_iter().filter(|it| !it.may_be_text);
        shown.map(|it| format!("{}={}", it.name, it.value)).collect()
    }

    #[test]
    fn no_part_of_a_long_value_becomes_a_name() {
        let text = "export A = 'x'\n# B=1\nKEY=\"first\nc2VjcmV0==\nlast\"\n\nC=a=b";
        assert_eq!(pairs(text), ["A=x", "KEY=firstc2VjcmV0==last", "C=a=b"]);
        assert_eq!(pairs("K=`a\nc2Vj=\nb`\nE="), ["K=`ac2Vj=b`", "E="]);
        assert_eq!(pairs("K=-----BEGIN\nc2Vj=\n-----END\nL=a\nYQ=="), ["K=-----BEGIN", "L=a"]);
    }

    #[test]
    fn a_quote_that_is_not_closed_ends_with_its_line() {
        assert_eq!(pairs("A=\"a\nexport\tB=\"b\"\nC=c"), ["A=a", "B=b", "C=c"]);
    }
}
