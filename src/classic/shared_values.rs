//! Writes a JavaScript value with the things that JSON lacks: sharing, `Set` and `undefined`.
//!
//! The text is an array of `[form, content]` nodes. A node names its parts by their places in the
//! array, and they come before it, so `js/classic/shared-values.js` rebuilds the value in one loop.

use std::fmt::Write;

use crate::json::{push_quoted, to_text};

#[derive(Clone, Copy)]
pub struct Node(usize);

/// The first node.
pub const UNDEFINED: Node = Node(0);

pub struct SharedValues {
    text: String,
    count: usize,
}

impl SharedValues {
    pub fn new() -> Self {
        Self { text: r#"[["json"]"#.to_owned(), count: 1 }
    }

    fn node(&mut self, form: &str, content: impl FnOnce(&mut String)) -> Node {
        self.text.extend([",[\"", form, "\","]);
        content(&mut self.text);
        self.text.push(']');
        self.count += 1;
        Node(self.count - 1)
    }

    pub fn json(&mut self, text: &str) -> Node {
        self.node("json", |out| out.push_str(text))
    }

    pub fn value(&mut self, value: impl serde::Serialize) -> Node {
        self.json(&to_text(&value))
    }

    pub fn object(&mut self, members: &[(&str, Node)]) -> Node {
        self.node("object", |out| {
            out.push('{');
            for (index, (key, Node(place))) in members.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                push_quoted(out, key);
                _ = write!(out, ":{place}");
            }
            out.push('}');
        })
    }

    pub fn array(&mut self, items: &[Node]) -> Node {
        self.list("array", items)
    }

    pub fn set(&mut self, items: &[Node]) -> Node {
        self.list("set", items)
    }

    fn list(&mut self, form: &str, items: &[Node]) -> Node {
        let places: Vec<_> = items.iter().map(|node| node.0).collect();
        self.node(form, |out| out.push_str(&to_text(&places)))
    }

    /// The value is the last node written.
    pub fn finish(self) -> String {
        self.text + "]"
    }
}
