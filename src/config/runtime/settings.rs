//! What each kind of build file says about the architecture and the engine.

use serde_json::Value;

use crate::config::formats::properties::Properties;
use crate::discover::Manifest;
use crate::platform::Platform;

/// A setting, and where it comes from.
#[derive(Clone)]
pub struct Setting {
    pub enabled: bool,
    pub source: String,
}

impl Setting {
    fn new(file: &str, key: &str, value: &str, enabled: bool) -> Self {
        Self { enabled, source: format!("{file} sets {key} to {value}") }
    }

    /// `None` unless the value is a plain yes or no.
    fn of_switch(file: &str, key: &str, value: &str) -> Option<Self> {
        let value = value.trim().trim_matches(['\'', '"']);
        matches!(value, "1" | "true" | "0" | "false")
            .then(|| Self::new(file, key, value, matches!(value, "1" | "true")))
    }
}

/// Each is `None` where nothing is said.
#[derive(Clone, Default)]
pub struct Settings {
    pub new_architecture: Option<Setting>,
    pub hermes: Option<Setting>,
    pub hermes_v1: Option<Setting>,
    pub third_party_jsc: Option<Setting>,
}

/// How one build system spells each setting.
struct Keys {
    new_architecture: &'static [&'static str],
    hermes: &'static [&'static str],
    hermes_v1: &'static [&'static str],
    third_party_jsc: &'static [&'static str],
}

const GRADLE: Keys = Keys {
    new_architecture: &["newArchEnabled", "react.newArchEnabled"],
    hermes: &["hermesEnabled", "react.hermesEnabled"],
    hermes_v1: &["hermesV1Enabled", "react.hermesV1Enabled"],
    third_party_jsc: &[],
};

const COCOAPODS: Keys = Keys {
    new_architecture: &["RCT_NEW_ARCH_ENABLED", "new_arch_enabled"],
    hermes: &["USE_HERMES", "hermes_enabled"],
    hermes_v1: &["RCT_HERMES_V1_ENABLED"],
    third_party_jsc: &["USE_THIRD_PARTY_JSC"],
};

const EXPO: Keys = Keys {
    new_architecture: &["newArchEnabled"],
    hermes: &["jsEngine", "expo.jsEngine", "hermesEnabled"],
    hermes_v1: &["useHermesV1", "expo.useHermesV1"],
    third_party_jsc: &[],
};

impl Keys {
    fn read(&self, find: impl Fn(&[&str]) -> Option<Setting>) -> Settings {
        Settings {
            new_architecture: find(self.new_architecture),
            hermes: find(self.hermes),
            hermes_v1: find(self.hermes_v1),
            third_party_jsc: find(self.third_party_jsc),
        }
    }

    fn all(&self) -> impl Iterator<Item = &'static str> {
        [self.new_architecture, self.hermes, self.hermes_v1, self.third_party_jsc]
            .into_iter()
            .flatten()
            .copied()
    }
}

/// Whether a key of a properties file or of Expo's config is one of these settings.
pub fn is_runtime_key(key: &str) -> bool {
    GRADLE.all().chain(EXPO.all()).any(|known| known == key)
}

/// Whether a line of a Podfile does nothing but give one of these settings a plain value. An
/// indented variable may be set under a condition.
pub fn is_runtime_line(line: &str) -> bool {
    let start = line.strip_prefix("ENV[").map_or_else(
        || line.trim_start().trim_start_matches(':'),
        |rest| rest.trim_start_matches(['\'', '"']),
    );
    !line.trim_end().trim_end_matches(',').contains([',', ';'])
        && COCOAPODS.all().any(|key| start.starts_with(key) && in_line(line, key, "").is_some())
}

fn in_line(line: &str, key: &str, file: &str) -> Option<Setting> {
    let rest = line.split_once(key)?.1.trim_start_matches(['\'', '"', ']', ' ', '\t']);
    let value = ["||=", "=>", "=", ":"].iter().find_map(|sign| rest.strip_prefix(sign))?;
    Setting::of_switch(file, key, value.split([',', ')']).next()?)
}

type Field = fn(&Settings) -> &Option<Setting>;

impl Settings {
    pub const FIELDS: [(&str, Field); 4] = [
        ("architecture", |settings| &settings.new_architecture),
        ("Hermes", |settings| &settings.hermes),
        ("Hermes V1", |settings| &settings.hermes_v1),
        ("JavaScriptCore", |settings| &settings.third_party_jsc),
    ];

    /// Fills in what is not said from something that counts less.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            new_architecture: self.new_architecture.or(other.new_architecture),
            hermes: self.hermes.or(other.hermes),
            hermes_v1: self.hermes_v1.or(other.hermes_v1),
            third_party_jsc: self.third_party_jsc.or(other.third_party_jsc),
        }
    }

    pub fn of_gradle(properties: &Properties, file: &str) -> Self {
        GRADLE.read(|keys| {
            let (key, value) = keys.iter().find_map(|&key| properties.get_key_value(key))?;
            Some(Setting::new(file, key, value, value.eq_ignore_ascii_case("true")))
        })
    }

    /// Only plain values are read. A line that computes one is passed over.
    pub fn of_podfile(lines: &[&str], file: &str) -> Self {
        COCOAPODS.read(|keys| {
            lines.iter().rev().find_map(|line| keys.iter().find_map(|key| in_line(line, key, file)))
        })
    }

    /// One object of Expo's config, or `Podfile.properties.json`.
    pub fn of_expo_object(object: &Value, file: &str) -> Self {
        EXPO.read(|keys| {
            keys.iter().find_map(|&key| match &object[key] {
                Value::String(name) if key.ends_with("jsEngine") => {
                    Some(Setting::new(file, key, name, name == "hermes"))
                }
                value => Setting::of_switch(file, key, &value.to_string()),
            })
        })
    }

    pub fn of_expo_config(config: &Value, platform: Platform, file: &str) -> Self {
        let plugins = config["plugins"].as_array().into_iter().flatten();
        let options = plugins.filter(|plugin| plugin[0] == "expo-build-properties").map(|p| &p[1]);
        let objects = options.chain([config]).flat_map(|all| [&all[platform.as_str()], all]);
        objects.map(|object| Self::of_expo_object(object, file)).fold(Self::default(), Self::or)
    }

    /// What the scripts of `package.json` set, where all that set it agree.
    pub fn of_scripts(manifest: &Manifest, platform: Platform) -> Self {
        let stated = in_scripts(manifest, platform);
        let agreed = |of: Field| {
            let mut all = stated.iter().filter_map(|settings| of(settings).as_ref());
            let first = all.next()?;
            all.all(|other| other.enabled == first.enabled).then(|| first.clone())
        };
        Self {
            new_architecture: agreed(|settings| &settings.new_architecture),
            hermes: agreed(|settings| &settings.hermes),
            hermes_v1: agreed(|settings| &settings.hermes_v1),
            third_party_jsc: agreed(|settings| &settings.third_party_jsc),
        }
    }
}

/// What each script sets, as a variable or with Gradle's `-P`.
pub fn in_scripts(manifest: &Manifest, platform: Platform) -> Vec<Settings> {
    let (keys, prefixes) = match platform {
        Platform::Android => (GRADLE, &["-P", "ORG_GRADLE_PROJECT_"][..]),
        _ if platform.is_apple() => (COCOAPODS, &[""][..]),
        _ => return Vec::new(),
    };
    let scripts = manifest.0["scripts"].as_object().into_iter().flatten();
    let read = |(name, script): (&String, &Value)| {
        let source = format!("the script {name}");
        let words = script.as_str().unwrap_or_default().split([' ', ';', '&', '(', ')']);
        let assignments = words.filter_map(|word| word.trim_matches(['"', '\'']).split_once('='));
        keys.read(|keys| {
            assignments.clone().find_map(|(name, value)| {
                let key = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix))?;
                Setting::of_switch(&source, key, value).filter(|_| keys.contains(&key))
            })
        })
    };
    scripts.map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::{Settings, is_runtime_line};
    use crate::config::formats::properties;

    fn architecture_and_hermes(settings: Settings) -> [Option<bool>; 2] {
        [settings.new_architecture, settings.hermes].map(|setting| Some(setting?.enabled))
    }

    #[test]
    fn reads_gradle_properties() {
        let read =
            |text| architecture_and_hermes(Settings::of_gradle(&properties::parse(text), ""));
        let text = "newArchEnabled=true\nnewArchEnabled = false \n# hermesEnabled=false";
        assert_eq!(read(text), [Some(false), None]);
        assert_eq!(read("newArchEnabledFor=true\nreact.hermesEnabled: TRUE"), [None, Some(true)]);
    }

    #[test]
    fn reads_plain_values_from_a_podfile() {
        let read = |lines: &[&str]| architecture_and_hermes(Settings::of_podfile(lines, ""));
        let off = ["ENV['RCT_NEW_ARCH_ENABLED'] = '0' ", "use!(:hermes_enabled => false, :a => 1)"];
        assert_eq!(read(&off), [Some(false); 2]);
        let on = ["  new_arch_enabled: true,", "ENV[\"USE_HERMES\"] ||= \"1\""];
        assert_eq!(read(&on), [Some(true); 2]);
        let computed = [
            "ENV['RCT_NEW_ARCH_ENABLED'] ||= '0' if off",
            ":hermes_enabled => flags[:hermes_enabled],",
            "if ENV['RCT_NEW_ARCH_ENABLED'] == '1'",
        ];
        assert_eq!(read(&computed), [None; 2]);
        assert_eq!(off.map(is_runtime_line), [true, false]);
        assert_eq!(on.map(is_runtime_line), [true; 2]);
        assert_eq!(computed.map(is_runtime_line), [false; 3]);
    }
}
