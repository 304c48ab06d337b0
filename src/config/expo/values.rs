//! The keys of Expo's config, and the files that its values name.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::config::formats::{canonical, ending, file_name, javascript, read_json5};
use crate::config::harmless;
use crate::config::record::{Items, Kind, Section};
use crate::config::runtime::is_runtime_key;
use crate::config::tree::{Tree, files_at, normal};
use crate::error::Result;
use crate::files;
use crate::platform::Platform;

/// In the order in which Expo looks for them. The last two are static.
pub const CONFIG_FILES: [&str; 8] = [
    "app.config.ts",
    "app.config.mts",
    "app.config.cts",
    "app.config.mjs",
    "app.config.cjs",
    "app.config.js",
    "app.config.json",
    "app.json",
];

/// The keys that a snapshot may hold as they are, at the top and under each platform.
const PUBLIC_KEYS: [&str; 7] = [
    "version",
    "sdkVersion",
    "runtimeVersion",
    "bundleIdentifier",
    "buildNumber",
    "package",
    "versionCode",
];

pub fn config_file(root: &Path) -> Option<&'static str> {
    CONFIG_FILES.into_iter().find(|name| root.join(name).is_file())
}

/// The config as far as no program changes it, and the name of its file. Null if there is none.
pub fn static_config(root: &Path) -> Result<(Value, &'static str)> {
    let name = if root.join("app.config.json").is_file() { "app.config.json" } else { "app.json" };
    let mut all = read_json5(&root.join(name))?;
    Ok((all.get_mut("expo").map(Value::take).unwrap_or(all), name))
}

/// Versions, ids, channels, and the settings for engine and architecture. `plugins` has each name
/// with its options, and `info` is the generated `Info.plist`.
pub fn public<'p>(
    config: &Value,
    info: &Value,
    plugins: impl Iterator<Item = (&'p str, &'p Value)>,
) -> Value {
    let mut public = public_keys(config);
    let mut set = |key: &str, value: &Value| {
        if !value.is_null() {
            public[key] = value.clone();
        }
    };
    set("channel", &config["updates"]["requestHeaders"]["expo-channel-name"]);
    let ios = &config["ios"];
    let version = [&ios["version"], &config["version"]].into_iter().find(|it| !it.is_null());
    for (key, stated) in [
        ("CFBundleShortVersionString", version.unwrap_or(&json!("1.0.0"))),
        ("CFBundleVersion", ios.get("buildNumber").unwrap_or(&json!("1"))),
    ] {
        // The config's own `infoPlist`, or a plugin, has overruled it.
        let built = info.get(key).unwrap_or(&ios["infoPlist"][key]);
        if built != stated {
            set(key, built);
        }
    }
    for (name, options) in plugins {
        match name {
            "@hot-updater/react-native" => {
                let channel = options
                    .get("channel")
                    .filter(|it| it.as_str().is_some_and(|it| !it.is_empty()));
                set("hotUpdaterChannel", channel.unwrap_or(&json!("production")));
            }
            "expo-build-properties" => set("plugins", &json!([[name, public_keys(options)]])),
            _ => {}
        }
    }
    public.sort_all_objects();
    public
}

pub fn public_of_static(config: &Value) -> Value {
    let plugins = config["plugins"].as_array().into_iter().flatten();
    public(
        config,
        &Value::Null,
        plugins.filter_map(|plugin| Some((plugin[0].as_str()?, &plugin[1]))),
    )
}

fn public_keys(config: &Value) -> Value {
    let entries = config.as_object().into_iter().flatten();
    let kept = entries.filter_map(|(key, value)| match key.as_str() {
        "ios" | "android" => Some((key.clone(), public_keys(value))),
        // Expo's stand-in, where the config gives no id.
        _ if value == "com.placeholder.appid" => None,
        _ if PUBLIC_KEYS.contains(&&**key) || is_runtime_key(key) => {
            Some((key.clone(), value.clone()))
        }
        _ => None,
    });
    Value::Object(kept.collect::<Map<_, _>>())
}

/// Tells which keys to leave out, by their path without its platform, and their value.
type IsLeftOut<'a> = dyn Fn(&str, &Value) -> bool + 'a;

/// Turns JSON that only Expo or a plugin understands into one item for each value in it.
pub struct Values<'a> {
    tree: &'a Tree<'a>,
    platform: Platform,
    is_left_out: &'a IsLeftOut<'a>,
    pub items: Items,
    /// Those of the files that the values name.
    pub sections: Vec<Section>,
}

impl<'a> Values<'a> {
    pub fn new(tree: &'a Tree<'a>, platform: Platform, is_left_out: &'a IsLeftOut<'a>) -> Self {
        Self { tree, platform, is_left_out, items: Items::default(), sections: Vec::new() }
    }

    /// `owner` starts each item's name.
    pub fn add(&mut self, owner: &str, key: &str, value: &Value) -> Result<()> {
        let name = format!("{owner} {key}");
        let name = name.trim();
        match value {
            _ if value.is_null() || (self.is_left_out)(key, value) => {}
            Value::Object(entries) => {
                for (inner, value) in entries {
                    let path = format!("{key}.{inner}");
                    match platform_of(inner) {
                        Some(other) if other != self.platform.as_str() => {}
                        Some(own) if own == inner => self.add(owner, key, value)?,
                        _ => self.add(owner, path.trim_start_matches('.'), value)?,
                    }
                }
            }
            Value::Array(list) => {
                for item in list {
                    let files = self.sections.len();
                    let portable = self.portable(item)?;
                    // A file speaks for itself, by its name and content.
                    let is_file = |text| {
                        let path = normal(&self.tree.root.join(text));
                        self.sections.len() > files
                            || (has_ending(text) && self.tree.is_ignored(&path))
                    };
                    if !item.as_str().is_some_and(is_file) {
                        self.items.has_concealed(Kind::Plugin, name, &canonical(&portable));
                    }
                }
            }
            _ => {
                let portable = self.portable(value)?;
                self.items.hash(Kind::Setting, name, canonical(&portable));
            }
        }
        Ok(())
    }

    /// A value with each path cut to its file's name. The files become items.
    fn portable(&mut self, value: &Value) -> Result<Value> {
        let path = value.as_str().and_then(|text| as_path(text, MAIN_SEPARATOR));
        Ok(match (value, &path) {
            (_, Some(text)) => {
                let path = normal(&self.tree.root.join(text));
                let is_relative = text.starts_with("./") || text.starts_with("../");
                // An absent path goes into the snapshot, so it must not be a secret with a slash.
                let is_here = path.is_file() || (path.is_dir() && path.starts_with(self.tree.root));
                if is_relative || is_here {
                    self.sections.extend(named_files(self.tree, &path)?);
                }
                let is_of_machine =
                    Path::new(text).is_absolute() && (is_here || path.starts_with(self.tree.root));
                let name = file_name(&files::portable(&path)).to_owned();
                if is_relative || is_of_machine { name.into() } else { value.clone() }
            }
            (Value::Array(list), _) => {
                list.iter().map(|it| self.portable(it)).collect::<Result<_>>()?
            }
            (Value::Object(entries), _) => {
                let entry = |(key, it): (&String, _)| Ok((key.clone(), self.portable(it)?));
                Value::Object(entries.iter().map(entry).collect::<Result<_>>()?)
            }
            _ => value.clone(),
        })
    }
}

/// The platform that a key such as `ios` or `androidIcon` is for.
fn platform_of(key: &str) -> Option<&'static str> {
    ["ios", "android", "web", "macos", "tvos"].into_iter().find(|platform| {
        key.strip_prefix(platform).is_some_and(|rest| {
            rest.is_empty() || (rest.starts_with(char::is_uppercase) && *platform != "web")
        })
    })
}

pub fn has_ending(text: &str) -> bool {
    let ending = ending(text);
    (2..=12).contains(&ending.len()) && ending.starts_with(char::is_alphabetic)
}

/// A text that may be a path on a system with this separator, with forward slashes.
fn as_path(text: &str, separator: char) -> Option<String> {
    let path = text.replace(separator, "/");
    let is_plain = !path.contains("://") && !path.contains(['\n', '\0']);
    (is_plain && (has_ending(&path) || path.contains('/'))).then_some(path)
}

/// A file that the build copies, or the files of a folder but for the app's JS.
pub fn named_files(tree: &Tree<'_>, path: &Path) -> Result<Vec<Section>> {
    if tree.root.starts_with(path) {
        return Ok(Vec::new());
    }
    let mut files: Vec<(String, PathBuf)> = files_at(path)?;
    if path.is_dir() {
        files.retain(|(name, _)| !javascript::is_javascript(name) && !harmless::is_file(name));
        for folder in files.iter().filter_map(|(_, file)| file.parent()).chain([path]) {
            tree.depend_on(&folder.join(""));
        }
    } else {
        tree.depend_on(path);
    }
    let section = |(name, file): &(String, PathBuf)| match Kind::of_resource(name) {
        Kind::Font => tree.resource(file_name(name), file),
        _ => tree.hashed(Kind::File, name, file),
    };
    files.iter().map(section).collect()
}

#[cfg(test)]
mod tests {
    use super::as_path;

    #[test]
    fn a_path_of_windows_is_spelled_as_any_other() {
        assert_eq!(as_path(r"C:\app\fonts", '\\').as_deref(), Some("C:/app/fonts"));
        assert_eq!(as_path(r".\assets\fonts", '\\').as_deref(), Some("./assets/fonts"));
        assert_eq!(as_path(r"C:\app\fonts", '/'), None);
        assert_eq!(as_path("fonts", '\\'), None);
    }
}
