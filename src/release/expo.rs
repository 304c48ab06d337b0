//! The release of a native project that Expo generates, with Expo's defaults.

use serde_json::Value;

use super::record::Release;
use super::values::{FINGERPRINT, text};
use crate::platform::Platform;

pub fn read(config: &Value, platform: Platform) -> Release {
    let stated = stated(config, platform);
    // Xcode fills in a variable, with a setting that is not known here.
    let overruling = |key: &str, stated| match config.get(key).filter(|_| platform.is_apple()) {
        Some(value) => text(value).filter(|it| !it.contains('$')),
        None => stated,
    };
    Release {
        app_version: overruling("CFBundleShortVersionString", stated.app_version),
        build_number: overruling("CFBundleVersion", stated.build_number),
        ..stated
    }
}

/// By the config's keys for them. A value that is no text is one on which the profiles disagree.
fn stated(config: &Value, platform: Platform) -> Release {
    let own = &config[platform.as_str()];
    let (id, build_number) = match platform {
        Platform::Android => ("package", "versionCode"),
        _ => ("bundleIdentifier", "buildNumber"),
    };
    let first = |values: &[&Value], default: Option<&str>| {
        let given = values.iter().find(|it| !it.is_null() && **it != "");
        given.map_or_else(|| default.map(str::to_owned), |it| text(it))
    };
    Release {
        app_id: text(&own[id]),
        app_version: first(&[&own["version"], &config["version"]], Some("1.0.0")),
        build_number: first(&[&own[build_number]], Some("1")),
        channel: first(&[&config["channel"], &config["hotUpdaterChannel"]], None),
        runtime_version: text(runtime_setting(config, platform)),
    }
}

/// The runtime version that the config's policy makes of a release. It goes by the config's keys,
/// also where `Info.plist` has other versions.
pub fn by_policy(config: &Value, platform: Platform, release: &Release) -> Option<String> {
    let stated = stated(config, platform);
    let is_overruled = |key| platform.is_apple() && config.get(key).is_some();
    let app_version =
        &if is_overruled("CFBundleShortVersionString") { &stated } else { release }.app_version;
    let build_number =
        &if is_overruled("CFBundleVersion") { &stated } else { release }.build_number;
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
