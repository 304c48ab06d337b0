//! XML, without what does not count: comments, spacing and the order of attributes.

use std::collections::BTreeMap;
use std::path::Path;

use roxmltree::{Document, Node, ParsingOptions};
use serde::Serialize;
use serde_json::Value;

use super::text::{MAX_NESTING, text_of};

/// Attributes are named with these prefixes, whichever a file chose.
const NAMESPACES: [(&str, &str); 2] = [
    ("android", "http://schemas.android.com/apk/res/android"),
    ("tools", "http://schemas.android.com/tools"),
];

/// How the parts that hold no markup start and end.
const UNPARSED: [[&str; 2]; 3] = [["<!--", "-->"], ["<![CDATA[", "]]>"], ["<?", "?>"]];

/// A file whose entities could stand for more text is hashed as it is.
const MAX_EXPANDED_BYTES: usize = 16 << 20;

#[derive(Default, Serialize)]
pub struct Element {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    pub children: Vec<Element>,
    pub text: String,
}

pub fn read(path: &Path) -> Option<Element> {
    parse(&text_of(path).ok()?)
}

pub fn parse(text: &str) -> Option<Element> {
    if !is_within_limits(text) {
        return None;
    }
    let text = text.trim_start();
    let body =
        text.strip_prefix("<?xml").map_or(Some(text), |rest| Some(rest.split_once("?>")?.1))?;
    let options = || ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    if let Ok(document) = Document::parse_with_options(body, options()) {
        return Some(Element::of_node(document.root_element()));
    }
    // A fragment may use the usual prefixes without declaring them.
    let declared = NAMESPACES.map(|(prefix, address)| format!(" xmlns:{prefix}=\"{address}\""));
    let wrapped = format!("<root{}>{body}</root>", declared.concat());
    let mut root = Element::of_node(Document::parse(&wrapped).ok()?.root_element());
    root.children.pop().filter(|_| root.children.is_empty())
}

/// Whether the parser, which recurses and expands entities, can be given a text.
fn is_within_limits(text: &str) -> bool {
    let (mut rest, mut depth) = (text, 0_usize);
    let (mut longest_entity, mut has_nested_entities) = (0, false);
    while let Some(at) = rest.find('<') {
        rest = &rest[at..];
        let unparsed = UNPARSED.iter().find(|[start, _]| rest.starts_with(start));
        if let Some([start, end]) = unparsed {
            rest = rest[start.len()..].split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let tag;
        (tag, rest) = rest.split_at(tag_length(rest));
        if let Some(entity) = tag.strip_prefix("<!ENTITY") {
            if entity.contains('<') {
                return false;
            }
            longest_entity = longest_entity.max(entity.len());
            has_nested_entities |= entity.contains('&');
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.ends_with("/>") {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return false;
        }
    }
    // The parser follows up to 255 references inside one entity.
    let longest = longest_entity * if has_nested_entities { 256 } else { 1 };
    longest.saturating_mul(text.matches('&').count()) <= MAX_EXPANDED_BYTES
}

/// Up to its end, or to where a doctype's declarations begin.
fn tag_length(text: &str) -> usize {
    let mut quote = None;
    let end = text.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'[')
    });
    end.map_or(text.len(), |at| at + 1)
}

impl Element {
    fn of_node(node: Node<'_, '_>) -> Self {
        let attribute = |attribute: roxmltree::Attribute<'_, '_>| {
            let known = NAMESPACES.iter().find(|(_, url)| attribute.namespace() == Some(url));
            let prefix = known.map(|(prefix, _)| format!("{prefix}:")).unwrap_or_default();
            (prefix + attribute.name(), attribute.value().to_owned())
        };
        let text: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
        Self {
            name: node.tag_name().name().to_owned(),
            attributes: node.attributes().map(attribute).collect(),
            children: node.children().filter(Node::is_element).map(Self::of_node).collect(),
            text: text.trim().to_owned(),
        }
    }

    /// From the form that Expo's plugins use: attributes under `$`, and text under `_`.
    pub fn of_xml2js(name: &str, value: &Value) -> Self {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let mut element = Self { name: name.to_owned(), ..Self::default() };
        let Some(object) = value.as_object() else {
            return Self { text: text(value), ..element };
        };
        for (key, value) in object {
            match (key.as_str(), value) {
                ("$", Value::Object(attributes)) => element.attributes.extend(
                    (attributes.iter())
                        .filter(|(name, _)| !name.starts_with("xmlns"))
                        .map(|(name, value)| (name.clone(), text(value))),
                ),
                ("_", _) => element.text = text(value),
                (_, Value::Array(all)) => {
                    element.children.extend(all.iter().map(|child| Self::of_xml2js(key, child)));
                }
                _ => element.children.push(Self::of_xml2js(key, value)),
            }
        }
        element
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    /// Its children with a tag.
    pub fn named<'e>(&'e self, tag: &'e str) -> impl Iterator<Item = &'e Self> {
        self.children.iter().filter(move |child| child.name == tag)
    }

    /// It and all below it.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::descendants)).collect()
    }

    pub fn canonical(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn spelling_does_not_count() {
        let one = r#"<?xml version="1.0" encoding="UTF-16"?><!-- c -->
            <a xmlns:x="http://schemas.android.com/apk/res/android" x:b="1" c='2'> <d/> </a>"#;
        let other = r#"<a c="2" android:b="1"><d></d></a>"#;
        assert_eq!(parse(one).unwrap().canonical(), parse(other).unwrap().canonical());
    }

    #[test]
    fn what_is_broken_or_too_deep_gives_nothing() {
        let deep = "<a>".repeat(100_000) + &"</a>".repeat(100_000);
        for text in ["", "<a>", "<a/><b/>", &deep] {
            assert!(parse(text).is_none());
        }
    }
}
