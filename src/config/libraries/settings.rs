//! Settings that a library's build reads from the app's own files.

use std::path::Path;

use serde_json::Value;

use super::env_files;
use crate::config::formats::{canonical, file_name, read_json5};
use crate::config::record::{Items, Kind, Origin, Section};
use crate::config::tree::{Tree, files_at};
use crate::discover::{App, Package, resolve, strings};
use crate::error::Result;
use crate::platform::Platform;

enum Reads {
    /// `staticFeatureFlags` under this key of `package.json`, over its own `staticFlags.json`.
    StaticFlags(&'static str),
    /// The app's `.env` files.
    Dotenv,
    /// The handlers under this key of `package.json`. Later versions take them from the Podfile.
    Handlers(&'static str),
    /// A file or folder of the app's.
    Path(&'static str),
    /// The fonts of the app's other dependencies whose names start so.
    FontsOf(&'static str),
}

/// What each of these packages reads, from its Gradle script or podspec.
const FACTS: [(&str, Reads); 10] = [
    ("react-native-reanimated", Reads::StaticFlags("reanimated")),
    ("react-native-worklets", Reads::StaticFlags("worklets")),
    ("react-native-config", Reads::Dotenv),
    ("react-native-ultimate-config", Reads::Dotenv),
    ("react-native-permissions", Reads::Handlers("reactNativePermissionsIOS")),
    ("@react-native-firebase/app", Reads::Path("firebase.json")),
    ("@sentry/react-native", Reads::Path("sentry.options.json")),
    ("react-native-branch", Reads::Path("branch.json")),
    ("@react-native-vector-icons/common", Reads::Path("rnvi-fonts")),
    ("@react-native-vector-icons/common", Reads::FontsOf("@react-native-vector-icons/")),
];

const STATIC_FLAGS: &str = "src/featureFlags/staticFlags.json";

pub fn settings(tree: &Tree<'_>, app: &App, libraries: &[Package]) -> Result<Vec<Section>> {
    let mut sections = Vec::new();
    for library in libraries {
        for (_, reads) in FACTS.iter().filter(|(name, _)| *name == library.name) {
            sections.extend(match reads {
                Reads::StaticFlags(key) => static_flags(tree, app, library, key),
                Reads::Dotenv => env_files::sections(tree, app, library.platform)?,
                Reads::Handlers(key) => handlers(tree, app, library.platform, key),
                Reads::Path(path) => hashed(tree, &app.root.join(path), |_| true)?,
                Reads::FontsOf(scope) => fonts_of(tree, app, libraries, scope)?,
            });
        }
    }
    // A library's settings often stand under its own name.
    let app_json = read_json5(&app.root.join("app.json")).unwrap_or_default();
    for (file, all) in [("package.json", &app.manifest.0), ("app.json", &app_json)] {
        let mut items = Items::default();
        for key in libraries.iter().map(|library| file_name(&library.name)) {
            if all[key].is_object() && key.contains('-') {
                items.hash(Kind::File, format!("{key} in {file}"), canonical(&all[key]));
            }
        }
        sections.push(tree.section(&app.root.join(file), items));
    }
    Ok(sections)
}

fn static_flags(tree: &Tree<'_>, app: &App, library: &Package, key: &str) -> Vec<Section> {
    let (mut defaults, mut chosen) = (Items::default(), Items::default());
    let stated = &app.manifest.0[key]["staticFeatureFlags"];
    let own = read_json5(&library.root.join(STATIC_FLAGS)).unwrap_or_default();
    let add = |items: &mut Items, flag: &str, value: &Value| {
        items.hash(Kind::Flag, format!("{key} {flag}"), value.to_string().trim_matches('"'));
    };
    for (flag, value) in own.as_object().into_iter().flatten() {
        if stated[flag].is_null() {
            add(&mut defaults, flag, value);
        }
    }
    for (flag, value) in stated.as_object().into_iter().flatten() {
        add(&mut chosen, flag, value);
    }
    let source = format!("{}/{STATIC_FLAGS}", library.name);
    let origin = Origin { owners: [library.name.clone()].into(), ..Origin::new(source) };
    vec![Section { origin, items: defaults }, tree.section(&app.root.join("package.json"), chosen)]
}

fn handlers(tree: &Tree<'_>, app: &App, platform: Platform, key: &str) -> Vec<Section> {
    let mut items = Items::default();
    for handler in strings(&app.manifest.0[key]).filter(|_| platform.is_apple()) {
        items.has(Kind::Handler, handler);
    }
    vec![tree.section(&app.root.join("package.json"), items)]
}

fn hashed(tree: &Tree<'_>, path: &Path, counts: fn(&str) -> bool) -> Result<Vec<Section>> {
    let files = files_at(path)?;
    files
        .iter()
        .filter(|(name, _)| counts(name))
        .map(|(name, it)| tree.resource(name, it))
        .collect()
}

fn fonts_of(tree: &Tree<'_>, app: &App, linked: &[Package], scope: &str) -> Result<Vec<Section>> {
    let mut sections = Vec::new();
    for name in app.manifest.names("dependencies").filter(|name| name.starts_with(scope)) {
        if let Some(folder) = resolve::link(&app.root, name)
            && !linked.iter().any(|library| library.name == name)
        {
            let is_font = |name: &str| Kind::of_resource(name) == Kind::Font;
            sections.extend(hashed(tree, &folder.join("fonts"), is_font)?);
        }
    }
    Ok(sections)
}
