//! A snapshot's text, laid out for a diff: a line for each file, method, prop and field.

use super::digest;
use super::record::Snapshot;
use crate::error::{Error, Result};
use crate::hash::short;
use crate::json::{Json, Parser};

/// What is no longer than this stays on one line.
const SHORT: usize = 100;
/// What lies deeper than this does too.
const DEEPEST: usize = 12;

pub struct Written {
    pub text: String,
    pub digest: String,
}

pub fn write(snapshot: &Snapshot) -> Result<Written> {
    let compact = serde_json::to_string(snapshot).map_err(Error::internal)?;
    let mut parser = Parser::new(&compact)?;
    let root = parser.value()?;
    let members = root.members().map(|(key, value)| (key.as_str().unwrap_or_default(), value));
    let members = members.filter(|(key, _)| !digest::LEFT_OUT.contains(&&**key));
    let digest =
        short(digest::of_object(members.map(|(key, value)| (key, digest::of_value(value)))));

    let mut text = String::with_capacity(compact.len() * 2);
    lay_out(&mut text, root, 0, Position::Member);
    let text = text.replacen("\"digest\": null", &format!("\"digest\": \"{digest}\""), 1) + "\n";
    Ok(Written { text, digest })
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Member,
    Item,
}

fn lay_out(out: &mut String, json: Json<'_, '_>, depth: usize, position: Position) {
    let is_leaf = position == Position::Item && json.get("members").is_none();
    if is_leaf || depth >= DEEPEST || !is_long(json) {
        return json.write(out, false);
    }
    let new_line = |out: &mut String, index: usize, depth: usize| {
        out.push_str(if index == 0 { "\n" } else { ",\n" });
        out.extend(std::iter::repeat_n("  ", depth));
    };
    out.push(if json.is_object() { '{' } else { '[' });
    if json.is_object() {
        for (index, (key, value)) in json.members().enumerate() {
            new_line(out, index, depth + 1);
            key.write(out, false);
            out.push_str(": ");
            lay_out(out, value, depth + 1, Position::Member);
        }
    } else {
        for (index, item) in json.children().enumerate() {
            new_line(out, index, depth + 1);
            lay_out(out, item, depth + 1, Position::Item);
        }
    }
    new_line(out, 0, depth);
    out.push(if json.is_object() { '}' } else { ']' });
}

/// Spacing does not count, because a schema may come from an earlier file with its own.
fn is_long(json: Json<'_, '_>) -> bool {
    let mut visible = json.source().bytes().filter(|byte| !byte.is_ascii_whitespace());
    (json.is_object() || json.is_array()) && visible.nth(SHORT).is_some()
}
