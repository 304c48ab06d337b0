//! Words that a shell passes on as they are.

use std::fmt::Write;

use super::escape;

/// A flag with its value, which is never taken for another flag.
pub fn option(flag: &str, value: &str) -> String {
    let gap = if value.starts_with('-') { '=' } else { ' ' };
    format!("--{flag}{gap}{}", quote(value))
}

/// Double quotes where they do, since `cmd` and PowerShell read those too.
fn quote(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-/:+".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if escape::commands(&escape::line(word)) != word {
        // A report would spell part of it out, so it is given by its bytes.
        let mut quoted = "$'".to_owned();
        for byte in word.bytes() {
            if is_plain(byte.into()) {
                quoted.push(byte.into());
            } else {
                _ = write!(quoted, "\\x{byte:02x}");
            }
        }
        quoted + "'"
    } else if word.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}
