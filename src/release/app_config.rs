//! What Expo's app config says of a release, for an app that keeps its native project.

use std::path::Path;

use serde_json::{Value, json};

use super::expo;
use super::record::Release;
use super::values::EXPO_CHANNEL_HEADER;
use crate::config::formats::read_json5;
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

const SECONDS: u32 = 60;

/// The config's file, where that is a program.
pub fn program(root: &Path) -> Option<String> {
    let names = ["ts", "mts", "cts", "mjs", "cjs", "js"].map(|it| format!("app.config.{it}"));
    names.into_iter().find(|name| root.join(name).is_file())
}

/// With the app version only where the config gives one. `None` where it does not run.
pub fn read(
    root: &Path,
    platform: Platform,
    variables: &Value,
    host: &dyn Host,
) -> Result<Option<Release>> {
    let name = if root.join("app.config.json").is_file() { "app.config.json" } else { "app.json" };
    let all = read_json5(&root.join(name)).unwrap_or_default();
    let mut config = all.get("expo").unwrap_or(&all).clone();
    // Only Expo knows the version of its SDK.
    let by_sdk = [&config, &config[platform.as_str()]]
        .iter()
        .any(|scope| scope["runtimeVersion"]["policy"] == "sdkVersion");
    if let Some(file) = program(root).or_else(|| by_sdk.then(|| name.to_owned())) {
        let request = json!({
            "root": root,
            "file": root.join(file),
            "platforms": [],
            "variables": variables.as_object().cloned().unwrap_or_default(),
            "hidden": [],
            "seconds": SECONDS,
        });
        config = host.ask::<Value>("expoConfig", &request)?["config"].take();
        if !config.is_object() {
            return Ok(None);
        }
    }
    if !config.is_object() {
        return Ok(Some(Release::default()));
    }
    config["channel"] = config["updates"]["requestHeaders"][EXPO_CHANNEL_HEADER].clone();
    let release = expo::read(&config, platform);
    let by_policy = expo::by_policy(&config, platform, &release);
    Ok(Some(Release {
        app_version: release.app_version.filter(|_| !config["version"].is_null()),
        runtime_version: release.runtime_version.or(by_policy),
        ..release
    }))
}
