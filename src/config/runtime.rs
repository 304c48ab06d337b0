//! Which architecture and JavaScript engine an app is built with.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::rn_manifest::{Setting, capabilities};
use crate::discover::App;
use crate::error::{Code, Result};
use crate::files;
use crate::native::is_generated;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Architecture {
    New,
    Legacy,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Hermes,
    Jsc,
}

impl Architecture {
    pub fn name(self) -> &'static str {
        if self == Self::New { "the New Architecture" } else { "the legacy architecture" }
    }
}

impl Engine {
    pub fn name(self) -> &'static str {
        if self == Self::Hermes { "Hermes" } else { "JavaScriptCore" }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Runtime {
    pub platform: Platform,
    pub architecture: Architecture,
    pub architecture_evidence: String,
    pub engine: Engine,
    pub engine_evidence: String,
    /// Where the manifest and a build file disagree: the capability, and a sentence.
    #[serde(skip)]
    pub conflicts: Vec<(&'static str, String)>,
}

/// The New Architecture's setting, and that of Hermes.
type Settings = [Option<Setting>; 2];

impl Runtime {
    pub fn of(app: &App, platform: Platform) -> Result<Self> {
        let declared = capabilities(&app.manifest, platform)
            .map_err(|error| error.in_file(&app.root.join("package.json")))?;
        let declared = declared
            .map(|declared| [declared.new_architecture, declared.hermes])
            .unwrap_or_default();
        let from_files = build_settings(app, platform)?;

        let mut conflicts = Vec::new();
        let [architecture, hermes] =
            [(0, "newArchitecture"), (1, "hermes")].map(|(index, capability)| {
                let built = from_files.iter().find_map(|settings| settings[index].clone());
                if let (Some(declared), Some(built)) = (&declared[index], &built)
                    && declared.enabled != built.enabled
                {
                    conflicts.push((
                        capability,
                        format!(
                            "{}, but {}. The manifest prevails.",
                            declared.source, built.source
                        ),
                    ));
                }
                declared[index].clone().or(built)
            });

        let version = app.react_native.manifest.text("version").unwrap_or_default();
        let since = |minor| crate::version::is_since(version, 0, minor);
        let default =
            |enabled| Setting { enabled, source: format!("the default of React Native {version}") };
        let architecture = match architecture {
            Some(Setting { enabled: false, source }) if since(82) => Setting {
                enabled: true,
                source: format!("React Native {version} has no other, although {source}"),
            },
            None if since(82) => {
                Setting { enabled: true, source: format!("React Native {version} has no other") }
            }
            other => other.unwrap_or_else(|| default(since(76))),
        };
        let hermes = hermes.unwrap_or_else(|| default(true));
        Ok(Self {
            platform,
            architecture: if architecture.enabled {
                Architecture::New
            } else {
                Architecture::Legacy
            },
            architecture_evidence: architecture.source,
            engine: if hermes.enabled { Engine::Hermes } else { Engine::Jsc },
            engine_evidence: hermes.source,
            conflicts,
        })
    }
}

/// What each build file says, the one that counts most first.
fn build_settings(app: &App, platform: Platform) -> Result<Vec<Settings>> {
    let folder = app.source_folder(platform).unwrap_or_else(|| app.root.join(platform.as_str()));
    let shown = |name: &str| files::relative(&app.root, &folder.join(name));
    let mut all = Vec::new();
    // Expo's prebuild makes that folder from app.json, and it is there only once a build has run.
    if !is_generated(&app.root, platform.as_str()) {
        if platform == Platform::Android {
            all.push(gradle_properties(
                &text_of(&folder.join("gradle.properties"))?,
                &shown("gradle.properties"),
            ));
        } else if platform.is_apple() {
            all.push(podfile(&text_of(&folder.join("Podfile"))?, &shown("Podfile")));
            let name = "Podfile.properties.json";
            all.push(expo_settings(&json_of(&folder.join(name))?, &shown(name)));
        }
    }
    let config = json_of(&app.root.join("app.json"))?;
    let config = config.get("expo").unwrap_or(&config);
    let plugins = config["plugins"].as_array().into_iter().flatten();
    let build_properties = plugins
        .filter(|plugin| plugin[0] == "expo-build-properties")
        .map(|plugin| &plugin[1][platform.as_str()]);
    all.extend(
        build_properties
            .chain([&config[platform.as_str()], config])
            .map(|scope| expo_settings(scope, "app.json")),
    );
    Ok(all)
}

fn text_of(path: &Path) -> Result<String> {
    if path.is_file() { files::read_lossy(path) } else { Ok(String::new()) }
}

fn json_of(path: &Path) -> Result<Value> {
    if path.is_file() { files::read_json(path, Code::InvalidProject) } else { Ok(Value::Null) }
}

fn setting(file: &str, key: &str, value: &str, enabled: bool) -> Setting {
    Setting { enabled, source: format!("{file} sets {key} to {value}") }
}

fn gradle_properties(text: &str, file: &str) -> Settings {
    ["newArchEnabled", "hermesEnabled"].map(|key| {
        text.split(['\n', '\r']).rev().find_map(|line| {
            let line = line.trim();
            let rest = line.strip_prefix("react.").unwrap_or(line).strip_prefix(key)?;
            let value =
                rest.strip_prefix(['=', ':', ' ', '\t'])?.trim_start_matches(['=', ':', ' ', '\t']);
            Some(setting(file, key, value, value.eq_ignore_ascii_case("true")))
        })
    })
}

/// Only plain values are read. A line that computes one is passed over.
fn podfile(text: &str, file: &str) -> Settings {
    [["RCT_NEW_ARCH_ENABLED", "new_arch_enabled"], ["USE_HERMES", "hermes_enabled"]].map(|keys| {
        text.split(['\n', '\r']).rev().find_map(|line| {
            let code = line.split('#').next().unwrap_or_default();
            let (key, (_, rest)) =
                keys.iter().find_map(|key| Some((key, code.split_once(key)?)))?;
            let rest = rest.trim_start_matches(['\'', '"', ']', ' ', '\t']);
            let value = ["||=", "=>", "=", ":"].iter().find_map(|sign| rest.strip_prefix(sign))?;
            let value = value.split([',', ')']).next()?.trim().trim_matches(['\'', '"']);
            matches!(value, "1" | "true" | "0" | "false")
                .then(|| setting(file, key, value, matches!(value, "1" | "true")))
        })
    })
}

fn expo_settings(scope: &Value, file: &str) -> Settings {
    let flag = |key| {
        let enabled = scope[key].as_bool().or_else(|| scope[key].as_str()?.parse().ok())?;
        Some(setting(file, key, &enabled.to_string(), enabled))
    };
    let engine = ["jsEngine", "expo.jsEngine"]
        .into_iter()
        .find_map(|key| scope[key].as_str().map(|name| setting(file, key, name, name == "hermes")));
    [flag("newArchEnabled"), engine.or_else(|| flag("hermesEnabled"))]
}

#[cfg(test)]
mod tests {
    use super::{Settings, gradle_properties, podfile};

    fn values(settings: Settings) -> [Option<bool>; 2] {
        settings.map(|setting| setting.map(|setting| setting.enabled))
    }

    #[test]
    fn reads_gradle_properties() {
        let read = |text| values(gradle_properties(text, ""));
        assert_eq!(
            read("newArchEnabled=true\r\nnewArchEnabled = false \r\n# hermesEnabled=false"),
            [Some(false), None]
        );
        assert_eq!(read("newArchEnabledFor=true\nreact.hermesEnabled: TRUE"), [None, Some(true)]);
    }

    #[test]
    fn reads_plain_values_from_a_podfile() {
        let read = |text| values(podfile(text, ""));
        assert_eq!(
            read(
                "ENV['RCT_NEW_ARCH_ENABLED'] = '0' # off\nuse_react_native!(:hermes_enabled => false, :a => 1)"
            ),
            [Some(false); 2]
        );
        assert_eq!(read("new_arch_enabled: true,\nENV[\"USE_HERMES\"] ||= \"1\""), [Some(true); 2]);
        assert_eq!(
            read(
                "ENV['RCT_NEW_ARCH_ENABLED'] ||= '0' if off\n:hermes_enabled => flags[:hermes_enabled],"
            ),
            [None; 2]
        );
        assert_eq!(
            read("if ENV['RCT_NEW_ARCH_ENABLED'] == '1'\n# :hermes_enabled => false"),
            [None; 2]
        );
    }
}
