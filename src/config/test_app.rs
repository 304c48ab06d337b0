//! react-native-test-app, which makes an app's native projects from `app.json`.

use serde_json::Value;

use super::apple;
use super::formats::{canonical, read_json5};
use super::harmless;
use super::record::{Items, Kind, Section};
use super::tree::{Tree, normal};
use crate::discover::{App, strings};
use crate::error::Result;
use crate::platform::Platform;

const PACKAGE: &str = "react-native-test-app";

/// Names, signing and artwork, by the package's `schema.json`.
#[rustfmt::skip]
const HARMLESS_KEYS: [&str; 16] = [
    "$schema", "name", "displayName", "version", "package", "icons", "signingConfigs",
    "codeSignIdentity", "developmentTeam", "metalAPIValidation", "privacyManifest",
    "applicationCategoryType", "humanReadableCopyright", "certificateKeyFile",
    "certificatePassword", "certificateThumbprint",
];

/// Those at the top that its builds read. Others are other tools'.
const SHARED_KEYS: [&str; 5] = ["bundleRoot", "singleApp", "components", "resources", "plugins"];

pub fn sections(tree: &Tree<'_>, app: &App, platform: Platform) -> Result<Vec<Section>> {
    let lists = ["dependencies", "devDependencies"];
    if !lists.iter().any(|list| app.manifest.names(list).any(|name| name == PACKAGE)) {
        return Ok(Vec::new());
    }
    let path = app.root.join("app.json");
    let config = read_json5(&path)?;
    let shared = SHARED_KEYS.iter().map(|&key| (key, &config[key]));
    let own = config[platform.as_str()].as_object().into_iter().flatten();
    let (mut sections, mut items) = (Vec::new(), Items::default());
    for (key, value) in shared.chain(own.map(|(key, value)| (key.as_str(), value))) {
        let at = |name: &str| normal(&app.root.join(name));
        let list = value.as_array().into_iter().flatten();
        match (key, value) {
            _ if value.is_null() || HARMLESS_KEYS.contains(&key) || harmless::is_identity(key) => {}
            ("resources", _) => {
                for name in strings(value.get(platform.as_str()).unwrap_or(value)) {
                    // The bundler writes here, and an update brings its own.
                    if !tree.is_ignored(&at(name)) && !name.starts_with("dist/") {
                        sections.extend(apple::resources(tree, &at(name))?);
                    }
                }
            }
            ("permissions", _) => list.for_each(|entry| permission(&mut items, entry)),
            ("codeSignEntitlements", Value::Object(_)) => {
                sections.push(tree.section(&path, apple::entitlement_items(value)));
            }
            (_, Value::Array(_)) => {
                for entry in list {
                    items.has_concealed(
                        Kind::File,
                        &format!("{key} in app.json"),
                        &canonical(entry),
                    );
                    let file = entry.get(0).unwrap_or(entry).as_str().map(at);
                    sections.extend(
                        file.filter(|it| it.is_file()).map(|it| tree.file(&it)).transpose()?,
                    );
                }
            }
            _ => {
                items.hash(Kind::Setting, format!("{key} in app.json"), canonical(value));
                let file = value.as_str().map(at).filter(|file| file.is_file());
                sections.extend(file.map(|file| tree.file(&file)).transpose()?);
            }
        }
    }
    sections.push(tree.section(&path, items));
    Ok(sections.into_iter().map(|section| section.since(2)).collect())
}

fn permission(items: &mut Items, entry: &Value) {
    let limit = &entry["android:maxSdkVersion"];
    let limit = limit.as_str().map(str::to_owned).or_else(|| Some(limit.as_u64()?.to_string()));
    let name = entry["android:name"].as_str().or(entry.as_str()).unwrap_or_default();
    items.set(Kind::Permission, name, limit.unwrap_or_default());
}
