//! What the readers of a release share.

use serde_json::Value;

/// The runtime version that Expo writes under its fingerprint policy, for the build to replace.
pub const FINGERPRINT: &str = "file:fingerprint";

pub const EXPO_CHANNEL_HEADER: &str = "expo-channel-name";

/// A string that is not empty, or a number.
pub fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) if !text.trim().is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The value that all have, if they are all known.
pub fn agreed(mut values: impl Iterator<Item = Option<String>>) -> Option<String> {
    let first = values.next()??;
    values.all(|value| value.as_ref() == Some(&first)).then_some(first)
}
