//! The items of one `AndroidManifest.xml`.

use std::collections::BTreeSet;

use crate::config::formats::xml::Element;
use crate::config::harmless;
use crate::config::record::{Items, Kind, bounded};

/// An intent filter with more combinations than this is one item.
const MAX_COMBINATIONS: usize = 500;

/// So is one with more text than this for one part of an address.
const MAX_FILTER_BYTES: usize = 16 << 10;

/// The element's own name, and how the app looks on the home screen.
const UNCOUNTED_ATTRIBUTES: [&str; 7] = [
    "android:name",
    "android:label",
    "android:description",
    "android:icon",
    "android:roundIcon",
    "android:banner",
    "android:debuggable",
];

pub fn items(manifest: &Element) -> Items {
    let mut items = Items::default();
    for child in &manifest.children {
        element(&mut items, "", child);
    }
    items
}

/// The names of the resources that are the app's icon.
pub fn icons(manifest: &Element) -> Vec<String> {
    let references = manifest.named("application").flat_map(|application| {
        ["android:icon", "android:roundIcon"].map(|name| application.attribute(name))
    });
    references.filter_map(|reference| Some(reference?.rsplit_once('/')?.1.to_owned())).collect()
}

fn element(items: &mut Items, parent: &str, element: &Element) {
    let name = element.attribute("android:name").unwrap_or_default();
    let tag = element.name.as_str();
    let key = match tag {
        "uses-sdk" | "instrumentation" => return,
        "uses-permission" | "uses-permission-sdk-23" => name.to_owned(),
        "application" | "queries" => tag.to_owned(),
        // A class can be named in full, or from the app's package.
        "activity" | "activity-alias" | "service" | "receiver" | "provider" if !name.is_empty() => {
            let class = name.rsplit('.').next().unwrap_or(name);
            joined(&[parent, tag, class])
        }
        _ => joined(&[parent, tag, name]),
    };
    let key = bounded(&key).into_owned();
    if matches!(element.attribute("tools:node"), Some("remove" | "removeAll")) {
        return items.has(Kind::Removed, key);
    }
    match tag {
        "uses-permission" | "uses-permission-sdk-23" => permission(items, &key, element),
        "intent-filter" | "intent" => intent_filter(items, &key, element),
        "meta-data" | "property" if harmless::is_identity(name) => {}
        "meta-data" | "property" => {
            let value =
                element.attribute("android:value").or(element.attribute("android:resource"));
            items.hash(Kind::Manifest, key, value.unwrap_or_default());
        }
        _ => container(items, &key, element),
    }
}

fn joined(words: &[&str]) -> String {
    words.iter().filter(|word| !word.is_empty()).copied().collect::<Vec<_>>().join(" ")
}

fn permission(items: &mut Items, name: &str, element: &Element) {
    let limit = element.attribute("android:maxSdkVersion").unwrap_or_default();
    items.set(Kind::Permission, name, limit.to_owned());
    for attribute in ["android:usesPermissionFlags", "tools:remove"] {
        if let Some(value) = element.attribute(attribute) {
            items.hash(Kind::Manifest, format!("{name} {attribute}"), value);
        }
    }
}

fn container(items: &mut Items, key: &str, container: &Element) {
    if !matches!(key, "application" | "queries") {
        items.has(Kind::Manifest, key);
    }
    for (attribute, value) in &container.attributes {
        let name = format!("{key} {attribute}");
        match attribute.as_str() {
            "tools:remove" => value.split(',').for_each(|removed| {
                items.has(Kind::Removed, format!("{key} {}", removed.trim()));
            }),
            "android:foregroundServiceType" | "android:configChanges" => value
                .split('|')
                .for_each(|flag| items.has(Kind::Manifest, format!("{name} {}", flag.trim()))),
            "android:theme" if harmless::is_artwork(value.trim_start_matches("@style/")) => {}
            other if other.starts_with("tools:") || UNCOUNTED_ATTRIBUTES.contains(&other) => {}
            _ => items.hash(Kind::Manifest, name, value),
        }
    }
    let parent = if key == "application" { "" } else { key };
    for child in &container.children {
        element(items, parent, child);
    }
}

/// Android matches any action with any scheme, host and path of a filter, so each is an item.
fn intent_filter(items: &mut Items, key: &str, filter: &Element) {
    let names_of = |tag| -> BTreeSet<String> {
        let names = filter.named(tag).filter_map(|child| child.attribute("android:name"));
        names.map(|name| name.trim_start_matches("android.intent.").to_owned()).collect()
    };
    let data = |spell: &dyn Fn(&str, &str) -> Option<String>| -> BTreeSet<String> {
        let attributes = filter.named("data").flat_map(|data| &data.attributes);
        attributes
            .filter_map(|(name, value)| spell(name.strip_prefix("android:")?, value))
            .collect()
    };
    let is_address = |name: &str| matches!(name, "scheme" | "host" | "mimeType");
    let choices = [
        names_of("action"),
        data(&|name, value| (name == "scheme").then(|| format!("{value}:"))),
        data(&|name, value| (name == "host").then(|| value.to_owned())),
        data(&|name, value| (!is_address(name)).then(|| format!("{name}={value}"))),
        data(&|name, value| (name == "mimeType").then(|| value.to_owned())),
    ];
    let settings = filter.attributes.iter().filter(|(name, value)| {
        name.starts_with("android:")
            && !UNCOUNTED_ATTRIBUTES.contains(&name.as_str())
            && *value != "false"
    });
    let mut extras = names_of("category");
    extras.extend(settings.map(|(name, value)| format!("{name}={value}")));
    let mut names = vec![key.to_owned()];
    for choice in choices.iter().filter(|choice| !choice.is_empty()) {
        let is_too_long =
            choice.iter().chain(&extras).map(String::len).sum::<usize>() > MAX_FILTER_BYTES;
        if names.len() * choice.len() > MAX_COMBINATIONS || is_too_long {
            return items.has_concealed(Kind::Manifest, key, &filter.canonical());
        }
        let extended = |name| choice.iter().map(move |it| bounded(&format!("{name} {it}")).into());
        names = names.iter().flat_map(extended).collect();
    }
    let is_known = |child: &&Element| matches!(&*child.name, "action" | "category" | "data");
    for other in filter.children.iter().filter(|child| !is_known(child)) {
        items.has_concealed(Kind::Manifest, key, &other.canonical());
    }
    for name in names {
        let known = items.get(Kind::Intent, &name).unwrap_or_default().split_whitespace();
        let all: BTreeSet<_> = known.chain(extras.iter().map(String::as_str)).collect();
        let value = all.into_iter().collect::<Vec<_>>().join(" ");
        items.set(Kind::Intent, name, bounded(&value).into_owned());
    }
}
