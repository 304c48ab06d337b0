//! The variables with which builds run the config.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;

/// Expo's CLI lists here the variables that it took from `.env` files, for its own mode.
pub const LOADED_BY_EXPO: &str = "__EXPO_ENV_LOADED";

/// It picks the `.env` files.
pub const MODE: &str = "NODE_ENV";

/// The name of the profile, which EAS tells a build.
const PROFILE: &str = "EAS_BUILD_PROFILE";

const ON_EAS: &str = "EAS_BUILD";

/// From this SDK on, EAS prebuilds in production mode. Before, only `NODE_ENV` makes it.
const FIRST_SDK_IN_PRODUCTION: u64 = 58;

/// What a build sets, over this machine's variables.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Environment(pub BTreeMap<String, String>);

pub fn loaded_by_expo() -> Vec<String> {
    serde_json::from_str(&std::env::var(LOADED_BY_EXPO).unwrap_or_default()).unwrap_or_default()
}

fn is_usable(name: &str) -> bool {
    !name.is_empty() && !name.contains(['=', '\0'])
}

/// A variable of this machine, as a build would get it.
pub fn variable(name: &str) -> Option<String> {
    let value = is_usable(name).then(|| std::env::var_os(name))??.to_string_lossy().into_owned();
    (!loaded_by_expo().iter().any(|loaded| loaded == name)).then_some(value)
}

impl Environment {
    pub fn in_mode(mode: &str) -> Self {
        Self([(MODE.to_owned(), mode.to_owned())].into())
    }

    /// `profile` is resolved, and `sdk` is the major version of Expo.
    pub fn of_profile(name: &str, profile: &Value, sdk: u64) -> Self {
        let mode = if sdk < FIRST_SDK_IN_PRODUCTION { "development" } else { "production" };
        let of_eas = [(MODE, mode), (PROFILE, name), (ON_EAS, "true")];
        let own = profile["env"].as_object().into_iter().flatten();
        let own = own.filter_map(|(name, value)| Some((name.as_str(), value.as_str()?)));
        let own = own.filter(|(name, value)| is_usable(name) && !value.contains('\0'));
        Self(of_eas.into_iter().chain(own).map(|(name, it)| (name.into(), it.into())).collect())
    }

    pub fn sets(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.0.get(name).cloned().or_else(|| variable(name))
    }

    /// Whether the config would do the same in the other, having read this much in this one.
    pub fn is_like(&self, other: &Self, read: &Read, root: &Path) -> bool {
        let has_own_files = |mode: Option<String>| {
            let name = format!(".env.{}", mode.unwrap_or_default());
            root.join(&name).is_file() || root.join(name + ".local").is_file()
        };
        let matters = |name: &&String| match name.as_str() {
            MODE => {
                let may_read_files = read.may_be_more || !read.variables.is_empty();
                let modes = [self.get(MODE), other.get(MODE)];
                read.mode || (may_read_files && modes.into_iter().any(has_own_files))
            }
            PROFILE | ON_EAS => read.variables.contains(*name),
            _ => read.may_be_more || read.variables.contains(*name),
        };
        let mut names = self.0.keys().chain(other.0.keys()).filter(matters);
        names.all(|name| self.get(name) == other.get(name))
    }
}

/// What a run read of its environment.
#[derive(Default)]
pub struct Read {
    pub variables: BTreeSet<String>,
    pub mode: bool,
    /// It went through all variables, or ran a program.
    pub may_be_more: bool,
}
