//! The items of `Info.plist` and of an entitlements file.

use std::path::Path;

use serde_json::Value;

use crate::config::formats::{canonical, plist};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section, bounded};
use crate::config::tree::Tree;

/// Lists whose items anyone can read in the store or on the device, so a snapshot may name them.
const PUBLIC_LISTS: [&str; 9] = [
    "BGTaskSchedulerPermittedIdentifiers",
    "CFBundleLocalizations",
    "CFBundleURLSchemes",
    "LSApplicationQueriesSchemes",
    "NSBonjourServices",
    "NSUserActivityTypes",
    "UIAppFonts",
    "UIBackgroundModes",
    "UISupportedInterfaceOrientations",
];

/// The sections of a list that `items` reads. `None` if it does not parse.
pub fn sections(
    tree: &Tree<'_>,
    path: &Path,
    items: impl Fn(&Value) -> Items,
) -> Option<Vec<Section>> {
    let before = plist::read_without_cdata(path).map(|list| items(&list));
    Some(tree.corrected(path, items(&plist::read(path)?), before))
}

/// `is_blank` tells whether a text is empty once its build settings are filled in.
pub fn plist_items(plist: &Value, is_blank: &dyn Fn(&str) -> bool) -> Items {
    let mut items = Items::default();
    for (key, value) in plist.as_object().into_iter().flatten() {
        match (key.as_str(), value) {
            _ if harmless::is_plist_key(key) => {}
            (_, Value::String(text)) if key.ends_with("UsageDescription") => {
                if !is_blank(text) {
                    items.has(Kind::UsageText, key);
                }
            }
            (_, Value::Object(texts)) if key.ends_with("UsageDescriptionDictionary") => {
                let key = bounded(key);
                texts.keys().for_each(|name| items.has(Kind::UsageText, format!("{key}.{name}")));
            }
            ("CFBundleURLTypes", Value::Array(types)) => {
                for url_type in types {
                    let schemes = &url_type["CFBundleURLSchemes"];
                    add(&mut items, Kind::Plist, "CFBundleURLSchemes", schemes);
                }
            }
            _ => add(&mut items, Kind::Plist, key, value),
        }
    }
    items
}

pub fn entitlement_items(entitlements: &Value) -> Items {
    let mut items = Items::default();
    for (key, value) in entitlements.as_object().into_iter().flatten() {
        match key.as_str() {
            _ if *value == false => {}
            // Signing sets these.
            "get-task-allow" | "application-identifier" => {}
            "aps-environment" => items.has(Kind::Entitlement, key),
            _ => add(&mut items, Kind::Entitlement, key, value),
        }
    }
    items
}

fn add(items: &mut Items, kind: Kind, key: &str, value: &Value) {
    let key = &*bounded(key);
    let is_public = kind == Kind::Entitlement || PUBLIC_LISTS.iter().any(|it| key.starts_with(it));
    match value {
        Value::Null => {}
        Value::Object(entries) => {
            for (name, inner) in entries {
                add(items, kind, &format!("{key}.{name}"), inner);
            }
        }
        Value::Array(list) => {
            for item in list {
                match item.as_str() {
                    Some(text) if is_public => items.has(kind, format!("{key} {text}")),
                    _ => items.has_concealed(kind, key, &canonical(item)),
                }
            }
        }
        Value::String(text) => items.hash(kind, key, text),
        Value::Bool(_) | Value::Number(_) => items.hash(kind, key, value.to_string()),
    }
}
