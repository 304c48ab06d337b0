//! Decides the architecture and engine from an app's files, as React Native's build tools do.

use std::path::Path;

use serde_json::Value;

use super::model::{Architecture, Engine, HermesChoice, HermesLine, Runtime};
use super::rn_manifest::capabilities;
use super::settings::{Setting, Settings};
use crate::config::formats::{properties, read_json5, text_of};
use crate::discover::{App, Manifest, resolve};
use crate::error::Result;
use crate::native::readers::without_comments;
use crate::platform::Platform;
use crate::{files, version};

const EXPO_PROPERTIES: &str = "Podfile.properties.json";

/// Where the settings of a build are.
#[derive(Clone, Copy)]
pub enum BuildFiles<'a> {
    Native(&'a Path),
    /// Expo's config and the name of its file. It is null where there is none.
    Expo(&'a Value, &'a str),
}

pub fn decide(app: &App, platform: Platform, build_files: BuildFiles<'_>) -> Result<Runtime> {
    let version = app.react_native.manifest.text("version").unwrap_or_default();
    let since = |minor| version::is_since(version, 0, minor);
    let scripts = Settings::of_scripts(&app.manifest, platform);
    let built = match build_files {
        BuildFiles::Native(folder) => {
            let mut built = of_native_project(app, platform, folder, scripts)?;
            if platform.is_apple() && since(81) {
                // From then on, `use_react_native!` overwrites `:hermes_enabled`.
                let jsc = built.third_party_jsc.take();
                built.hermes = jsc.map(|jsc| Setting { enabled: !jsc.enabled, ..jsc });
            }
            built
        }
        BuildFiles::Expo(config, file) => {
            Settings::of_expo_config(config, platform, file).or(scripts)
        }
    };
    let declared = declared(app, platform)?;
    let conflicts = conflicts(&declared, &built);
    let stated = declared.or(built);

    let only = |source: String| Setting { enabled: true, source };
    let architecture = match stated.new_architecture {
        Some(Setting { enabled: false, source }) if since(82) => {
            only(format!("React Native {version} has no other, although {source}"))
        }
        Some(setting) => setting,
        None if since(82) => only(format!("React Native {version} has no other")),
        None => default_architecture(app, platform, build_files),
    };
    let hermes =
        stated.hermes.unwrap_or_else(|| only(format!("the default of React Native {version}")));
    let line = |is_v1| if is_v1 { HermesLine::V1 } else { HermesLine::Legacy };
    let choice = match stated.hermes_v1 {
        Some(setting) => HermesChoice::Stated(line(setting.enabled)),
        None => HermesChoice::Default(line(since(84))),
    };
    Ok(Runtime {
        platform,
        architecture: Architecture::new_if(architecture.enabled),
        architecture_evidence: architecture.source,
        engine: Engine::hermes_if(hermes.enabled),
        engine_evidence: hermes.source,
        hermes: since(82).then_some(choice),
        conflicts,
    })
}

/// What the app's `reactNativeManifest` says.
pub fn declared(app: &App, platform: Platform) -> Result<Settings> {
    let declared = capabilities(&app.manifest, platform);
    Ok(declared.map_err(|error| error.in_file(&app.root.join("package.json")))?.unwrap_or_default())
}

fn conflicts(declared: &Settings, built: &Settings) -> Vec<(&'static str, String)> {
    let conflict = |capability, declared: &Option<Setting>, built: &Option<Setting>| {
        let (declared, built) = declared.as_ref().zip(built.as_ref())?;
        let sentence = format!("{}, but {}. The manifest prevails.", declared.source, built.source);
        (declared.enabled != built.enabled).then_some((capability, sentence))
    };
    conflict("newArchitecture", &declared.new_architecture, &built.new_architecture)
        .into_iter()
        .chain(conflict("hermes", &declared.hermes, &built.hermes))
        .collect()
}

/// A script's `-P` wins over `gradle.properties`. Its variables win only over a Podfile's `||=`.
pub fn of_native_project(
    app: &App,
    platform: Platform,
    folder: &Path,
    scripts: Settings,
) -> Result<Settings> {
    let shown = |name: &str| files::relative(&app.root, &folder.join(name));
    if platform == Platform::Android {
        let stated = properties::parse(&text_of(&folder.join("gradle.properties"))?);
        return Ok(scripts.or(Settings::of_gradle(&stated, &shown("gradle.properties"))));
    }
    if !platform.is_apple() {
        return Ok(Settings::default());
    }
    let code = without_comments("Podfile", &text_of(&folder.join("Podfile"))?);
    let (fallbacks, firm): (Vec<_>, Vec<_>) = code.lines().partition(|line| line.contains("||="));
    let expo = read_json5(&folder.join(EXPO_PROPERTIES))?;
    Ok(Settings::of_podfile(&firm, &shown("Podfile"))
        .or(scripts)
        .or(Settings::of_podfile(&fallbacks, &shown("Podfile")))
        .or(Settings::of_expo_object(&expo, &shown(EXPO_PROPERTIES))))
}

/// The architecture before React Native 0.82, where nothing names it.
fn default_architecture(app: &App, platform: Platform, build_files: BuildFiles<'_>) -> Setting {
    let is_by_expo = match build_files {
        BuildFiles::Native(_) if platform == Platform::Android => {
            let source = "the default of Gradle, where newArchEnabled is not set".to_owned();
            return Setting { enabled: false, source };
        }
        BuildFiles::Native(folder) => folder.join(EXPO_PROPERTIES).is_file(),
        BuildFiles::Expo(..) => true,
    };
    let version = app.react_native.manifest.text("version").unwrap_or_default();
    match expo_sdk(app).filter(|&sdk| is_by_expo && sdk < 53) {
        Some(sdk) => Setting { enabled: false, source: format!("the default of Expo SDK {sdk}") },
        None => Setting {
            enabled: version::is_since(version, 0, 76),
            source: format!("the default of React Native {version}"),
        },
    }
}

fn expo_sdk(app: &App) -> Option<u64> {
    app.manifest.names("dependencies").find(|&name| name == "expo")?;
    version::major(Manifest::read(&resolve::link(&app.root, "expo")?).ok()?.text("version")?)
}
