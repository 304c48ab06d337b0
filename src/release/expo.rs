//! The release of a native project that Expo generates, with Expo's defaults.

use serde_json::Value;

use super::record::Release;
use super::values::{FINGERPRINT, text};
use crate::platform::Platform;

pub fn read(config: &Value, platform: Platform) -> Release {
    let own = &config[platform.as_str()];
    let (id, build_number) = match platform {
        Platform::Android => ("package", "versionCode"),
        _ => ("bundleIdentifier", "buildNumber"),
    };
    let version = text(&own["version"]).or_else(|| text(&config["version"]));
    Release {
        app_id: text(&own[id]),
        app_version: Some(version.unwrap_or_else(|| "1.0.0".to_owned())),
        build_number: Some(text(&own[build_number]).unwrap_or_else(|| "1".to_owned())),
        channel: text(&config["channel"]).or_else(|| text(&config["hotUpdaterChannel"])),
        runtime_version: text(runtime_setting(config, platform)),
    }
}

/// The runtime version that the config's policy makes of a release.
pub fn by_policy(config: &Value, platform: Platform, release: &Release) -> Option<String> {
    let Release { app_version, build_number, .. } = release;
    match runtime_setting(config, platform)["policy"].as_str()? {
        "appVersion" => app_version.clone(),
        "nativeVersion" => Some(format!("{}({})", app_version.as_ref()?, build_number.as_ref()?)),
        "sdkVersion" => Some(format!("exposdk:{}", config["sdkVersion"].as_str()?)),
        "fingerprint" => Some(FINGERPRINT.to_owned()),
        _ => None,
    }
}

fn runtime_setting(config: &Value, platform: Platform) -> &Value {
    match &config[platform.as_str()]["runtimeVersion"] {
        Value::Null => &config["runtimeVersion"],
        own => own,
    }
}
