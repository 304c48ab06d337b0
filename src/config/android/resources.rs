//! The items of a file in `res/values`.

use crate::config::formats::xml::Element;
use crate::config::harmless;
use crate::config::record::{Items, Kind, bounded};

/// `folder` is `values`, with its qualifiers.
pub fn values(resources: &Element, folder: &str) -> Items {
    let mut items = Items::default();
    let qualifiers = folder.trim_start_matches("values");
    for value in &resources.children {
        let Some(name) = value.attribute("name") else { continue };
        if harmless::is_artwork(name) || harmless::is_identity(name) {
            continue;
        }
        let key = format!("{}{qualifiers}/{name}", value.name);
        match value.name.as_str() {
            "string" if !qualifiers.is_empty() || is_prose(&value.text) => {
                items.has(Kind::Resource, key);
            }
            "style" => style(&mut items, &bounded(&key), value),
            _ => {
                let children: String = value.children.iter().map(Element::canonical).collect();
                items.hash(Kind::Resource, key, children + &value.text);
            }
        }
    }
    items
}

/// The colours that `values` leaves out, each with its name. `PlatformColor` can ask for them.
pub fn artwork_colours<'e>(
    resources: &'e Element,
    folder: &'e str,
) -> impl Iterator<Item = (&'e str, Items)> {
    resources.named("color").filter_map(move |colour| {
        let name = colour.attribute("name").filter(|name| harmless::is_artwork(name))?;
        let mut items = Items::default();
        let key = format!("color{}/{name}", folder.trim_start_matches("values"));
        items.hash(Kind::Resource, key, &colour.text);
        Some((name, items))
    })
}

/// Words for people, unlike an id, an address or JSON.
fn is_prose(text: &str) -> bool {
    text.contains(' ') && !text.contains(['{', '[']) && !text.contains("://")
}

fn style(items: &mut Items, key: &str, style: &Element) {
    items.hash(Kind::Resource, key, style.attribute("parent").unwrap_or_default());
    for item in &style.children {
        let name = item.attribute("name").unwrap_or_default();
        if !harmless::is_artwork(name) && !harmless::is_artwork(&item.text) {
            items.hash(Kind::Resource, format!("{key} {name}"), &item.text);
        }
    }
}
