//! The proposed `reactNativeManifest` key of `package.json` (React Native RFC 588).

use serde_json::Value;

use super::settings::{Setting, Settings};
use crate::discover::Manifest;
use crate::error::{Code, Error, Result};
use crate::platform::Platform;

const KEY: &str = "reactNativeManifest";

/// What a manifest says for one platform, with the defaults of its schema where that is known.
pub fn capabilities(manifest: &Manifest, platform: Platform) -> Result<Option<Settings>> {
    let all = &manifest.0[KEY];
    if all.is_null() {
        return Ok(None);
    }
    let major = validate(all)?;
    let setting = |names: &[&str], default| {
        let scopes =
            [(format!("{KEY}.{platform}"), &all[platform.as_str()]), (KEY.to_owned(), all)];
        let mut places =
            scopes.iter().flat_map(|scope| names.iter().map(move |name| (scope, name)));
        let stated = places.find_map(|((path, scope), name)| {
            let enabled = scope["capabilities"][name]["enabled"].as_bool()?;
            Some(Setting {
                enabled,
                source: format!("{path}.capabilities.{name}.enabled is {enabled}"),
            })
        });
        let source = format!(
            "{KEY} does not set capabilities.{}.enabled, which is {default} by default",
            names[0]
        );
        stated.or((major <= 1).then_some(Setting { enabled: default, source }))
    };
    Ok(Some(Settings {
        new_architecture: setting(&["newArchitecture", "newArch"], false),
        hermes: setting(&["hermes"], true),
        ..Settings::default()
    }))
}

/// Gives the major version of the schema.
fn validate(all: &Value) -> Result<u64> {
    let wrong = |path: &str, wanted: &str, found: &Value| {
        let found = if found.is_null() {
            "nothing".to_owned()
        } else {
            found.to_string().chars().take(60).collect()
        };
        Error::new(Code::InvalidManifest, format!("expected {wanted}, found {found}"))
            .at(format!("{KEY}{path}"))
    };
    let object = |path: &str, value: &Value| {
        if value.is_object() || value.is_null() {
            Ok(())
        } else {
            Err(wrong(path, "an object", value))
        }
    };
    object("", all)?;
    if !matches!(all["type"].as_str(), Some("app" | "library")) {
        return Err(wrong(".type", "\"app\" or \"library\"", &all["type"]));
    }
    let major = match &all["schema"] {
        Value::Null => 1,
        schema => schema
            .as_str()
            .and_then(crate::version::major)
            .ok_or_else(|| wrong(".schema", "a version such as \"1.0.0\"", schema))?,
    };

    let is_platform = |(key, scope): &(&String, &Value)| {
        Platform::ALL.iter().any(|platform| platform.as_str() == *key)
            || scope.get("capabilities").is_some()
    };
    let platforms = all
        .as_object()
        .into_iter()
        .flatten()
        .filter(is_platform)
        .map(|(key, scope)| (format!(".{key}"), scope));
    for (path, scope) in platforms.chain([(String::new(), all)]) {
        object(&path, scope)?;
        let (path, capabilities) = (format!("{path}.capabilities"), &scope["capabilities"]);
        object(&path, capabilities)?;
        object(&format!("{path}.codegenConfig"), &capabilities["codegenConfig"])?;
        for name in ["newArchitecture", "newArch", "hermes"] {
            object(&format!("{path}.{name}"), &capabilities[name])?;
            let enabled = &capabilities[name]["enabled"];
            if !enabled.is_boolean() && !enabled.is_null() {
                return Err(wrong(&format!("{path}.{name}.enabled"), "true or false", enabled));
            }
        }
    }
    Ok(major)
}
