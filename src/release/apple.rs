//! The release of an Xcode project.

use std::path::Path;

use serde_json::Value;

use super::record::Release;
use super::values::{EXPO_CHANNEL_HEADER, agreed, text};
use crate::config::apple::{AppVariant, app_variants};
use crate::config::formats::plist;

/// A snapshot does not say which target and configuration it is of, so all have to agree.
pub fn read(root: &Path, folder: &Path) -> Release {
    let variants: Vec<_> = app_variants(root, folder).iter().map(of_variant).collect();
    let field = |get: fn(&Release) -> &Option<String>| {
        agreed(variants.iter().map(|variant| get(variant).clone()))
    };
    Release {
        app_id: field(|release| &release.app_id),
        app_version: field(|release| &release.app_version),
        build_number: field(|release| &release.build_number),
        channel: field(|release| &release.channel),
        runtime_version: field(|release| &release.runtime_version),
    }
}

fn of_variant(AppVariant { settings, info_plist, .. }: &AppVariant) -> Release {
    let info = info_plist.as_deref().and_then(plist::read).unwrap_or_default();
    let updates = info_plist.as_deref().and_then(expo_plist).unwrap_or_default();
    let expand = |value: &Value| settings.expand(&text(value)?).filter(|it| !it.is_empty());
    let is_generated = settings.get("GENERATE_INFOPLIST_FILE").as_deref() == Some("YES");
    // What Xcode generates is laid over the file.
    let value = |key: &str, setting: &str| match settings.get(setting) {
        Some(value) if is_generated => Some(value),
        _ => expand(&info[key]),
    };
    Release {
        app_id: value("CFBundleIdentifier", "PRODUCT_BUNDLE_IDENTIFIER"),
        app_version: value("CFBundleShortVersionString", "MARKETING_VERSION"),
        build_number: value("CFBundleVersion", "CURRENT_PROJECT_VERSION"),
        channel: text(&updates["EXUpdatesRequestHeaders"][EXPO_CHANNEL_HEADER])
            .or_else(|| expand(&info["HOT_UPDATER_CHANNEL"])),
        runtime_version: text(&updates["EXUpdatesRuntimeVersion"]),
    }
}

fn expo_plist(info_plist: &Path) -> Option<Value> {
    let places = ["Supporting/Expo.plist", "Expo.plist"];
    places.iter().find_map(|place| plist::read(&info_plist.with_file_name(place)))
}
