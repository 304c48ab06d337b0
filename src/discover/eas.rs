//! The build profiles of `eas.json`, as EAS resolves them.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::platform::Platform;

/// EAS refuses a longer chain of `extends`.
const LONGEST_CHAIN: usize = 5;

/// Each profile by name, with what it extends and its part for the platform merged in. One that
/// EAS would refuse, as for extending itself, keeps what could be merged.
pub fn eas_profiles(eas: &Value, platform: Platform) -> BTreeMap<String, Value> {
    let all = &eas["build"];
    let resolve = |own: &Value| {
        let parent = |profile: &&Value| all.get(profile["extends"].as_str()?);
        let chain: Vec<_> = std::iter::successors(Some(own), parent).take(LONGEST_CHAIN).collect();
        let common = chain.iter().rev().copied();
        let of_platform = common.clone().map(|profile| &profile[platform.as_str()]);
        let mut merged = common.chain(of_platform).fold(Map::new(), lay_over);
        merged.retain(|key, _| !["extends", "android", "ios"].contains(&key.as_str()));
        Value::Object(merged)
    };
    let profiles = all.as_object().into_iter().flatten();
    profiles.map(|(name, profile)| (name.clone(), resolve(profile))).collect()
}

/// Variables are merged, and any other key replaces the one below it.
fn lay_over(mut below: Map<String, Value>, above: &Value) -> Map<String, Value> {
    for (key, value) in above.as_object().into_iter().flatten() {
        match (below.get_mut(key), value) {
            (Some(Value::Object(variables)), Value::Object(more)) if key == "env" => {
                variables.extend(more.clone());
            }
            _ => _ = below.insert(key.clone(), value.clone()),
        }
    }
    below
}
