//! The builds that a library is limited to.

use serde_json::Value;

use super::manifest::strings;

/// Xcode configurations, or Gradle build types or configurations. None means every build.
#[derive(Clone, Default)]
pub struct Variants(Vec<String>);

impl Variants {
    pub(super) fn named(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut names: Vec<_> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        names.sort_unstable();
        let is_all = names.iter().any(|it| matches!(&**it, "implementation" | "api" | "compile"));
        Self(if is_all { Vec::new() } else { names })
    }

    /// From a library's settings for a platform. Gradle prefers the configuration to build types.
    pub(super) fn of<'v>(setting: impl Fn(&str) -> Option<&'v Value>) -> Self {
        let keys = ["configurations", "dependencyConfiguration", "buildTypes"];
        Self::named(
            keys.into_iter()
                .filter_map(setting)
                .filter(|it| !it.is_null())
                .take(1)
                .flat_map(strings),
        )
    }

    pub fn names(&self) -> &[String] {
        &self.0
    }

    /// No binary that is shipped has the library.
    pub(super) fn is_debug_only(&self) -> bool {
        let never_ships = |name: &String| {
            name.to_lowercase().contains("debug")
                || ["testImplementation", "androidTestImplementation", "compileOnly"]
                    .contains(&name.as_str())
        };
        !self.0.is_empty() && self.0.iter().all(never_ships)
    }
}
