//! What EAS Build does to a release, by the profiles that a binary may be built with.

use std::path::Path;

use serde_json::Value;

use super::values::{agreed, text};
use crate::config::formats::read_json5;
use crate::discover::eas_profiles;
use crate::platform::Platform;

pub struct Eas {
    /// The one that is named, or else all.
    profiles: Vec<Value>,
    is_named: bool,
    /// Build numbers are kept on EAS's servers, and not in the project.
    pub is_remote: bool,
}

impl Eas {
    pub fn of(root: &Path, platform: Platform, profile: Option<&str>) -> Self {
        let eas = read_json5(&root.join("eas.json")).unwrap_or_default();
        let mut profiles = eas_profiles(&eas, platform);
        profiles.retain(|name, _| profile.is_none_or(|named| named == name));
        Self {
            profiles: profiles.into_values().collect(),
            is_named: profile.is_some(),
            is_remote: eas["cli"]["appVersionSource"] == "remote",
        }
    }

    pub fn is_used(&self) -> bool {
        !self.profiles.is_empty()
    }

    /// A profile's channel replaces the project's. With none named, the binary may also be one
    /// that EAS did not build.
    pub fn channel(&self, stated: Option<&String>, has_expo_updates: bool) -> Option<String> {
        let of_profile = |profile: &Value| text(&profile["channel"]).or_else(|| stated.cloned());
        let of_project = (!self.is_named || !has_expo_updates).then(|| stated.cloned());
        agreed(self.profiles.iter().map(of_profile).chain(of_project))
    }

    pub fn raises_version(&self) -> bool {
        self.increments().any(|it| it == "version")
    }

    pub fn raises_build_number(&self) -> bool {
        self.increments().any(|it| it != "version")
    }

    /// Those that `eas build` makes in the work tree, before it uploads the project.
    fn increments(&self) -> impl Iterator<Item = &Value> {
        let all = self.profiles.iter().map(|profile| &profile["autoIncrement"]);
        all.filter(|it| !self.is_remote && (**it == true || it.is_string()))
    }

    /// Each set of variables that the app's config may be run with. Null for none.
    pub fn environments(&self) -> Vec<&Value> {
        let mut all = Vec::new();
        for variables in self.profiles.iter().map(|profile| &profile["env"]) {
            if !all.contains(&variables) {
                all.push(variables);
            }
        }
        all
    }
}
