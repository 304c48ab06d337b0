//! The app's `Podfile` or `settings.gradle`, which says which autolinkers a build calls.

use std::path::{Path, PathBuf};

use super::fs::FileSystem;
use super::statements::{Statement, Syntax, statements};
use crate::error::Result;
use crate::files::{is_installed, normalize};
use crate::platform::Platform;

/// Makes the template's native projects call the community's autolinker.
pub const USE_COMMUNITY: &str = "EXPO_USE_COMMUNITY_AUTOLINKING";

pub struct NativeProject {
    /// It need not exist.
    pub folder: PathBuf,
    /// None for a project that is generated: it must not matter whether that has been done.
    pub statements: Vec<Statement>,
}

impl NativeProject {
    pub fn read(
        fs: &dyn FileSystem,
        root: &Path,
        folder: &Path,
        platform: Platform,
    ) -> Result<Self> {
        let (names, syntax): (&[&str], _) = match platform {
            Platform::Android => (&["settings.gradle", "settings.gradle.kts"], Syntax::Slashes),
            _ => (&["Podfile"], Syntax::Hash),
        };
        let folder = normalize(folder);
        let mut all = Vec::new();
        if let Some(file) = fs.first_file(&folder, names).filter(|it| !fs.is_ignored(root, it)) {
            for statement in statements(&fs.read(&file)?, syntax) {
                match included_script(fs, &folder, &statement) {
                    Some(script) => all.extend(statements(&fs.read(&script)?, syntax)),
                    None => all.push(statement),
                }
            }
        }
        Ok(Self { folder, statements: all })
    }

    fn calls<'s>(&'s self, names: &'s [&str]) -> impl Iterator<Item = &'s Statement> {
        self.statements.iter().filter(|it| names.iter().any(|name| it.has(name)))
    }

    fn autolinking_calls(&self) -> impl Iterator<Item = &Statement> {
        self.calls(&[
            "use_native_modules",
            "autolinkLibrariesFromCommand",
            "applyNativeModulesSettingsGradle",
        ])
    }

    pub fn expo_modules_calls(&self) -> impl Iterator<Item = &Statement> {
        self.calls(&["use_expo_modules", "useExpoModules"])
    }

    /// It calls an autolinker, and never Expo's for modules.
    pub fn lacks_expo_modules(&self) -> bool {
        self.autolinking_calls().next().is_some() && self.expo_modules_calls().next().is_none()
    }

    /// A call runs the community's autolinker unless it is handed another command.
    pub fn uses_community(&self) -> bool {
        let is_bare = |call: &Statement| {
            call.has("applyNativeModulesSettingsGradle")
                || matches!(
                    call.words().last(),
                    Some("use_native_modules" | "autolinkLibrariesFromCommand")
                ) && call.strings.is_empty()
        };
        let sets_variable = |it: &Statement| {
            it.starts_with("ENV") && !it.code.contains("==") && it.strings == [USE_COMMUNITY, "1"]
        };
        let mut calls = self.autolinking_calls().peekable();
        (calls.peek().is_some() && calls.all(is_bare)) || self.statements.iter().any(sets_variable)
    }
}

/// A script of the app's own that a statement runs.
fn included_script(fs: &dyn FileSystem, folder: &Path, statement: &Statement) -> Option<PathBuf> {
    let includes = ["apply", "require_relative", "load"].iter().any(|it| statement.starts_with(it));
    let path = statement.strings.first().filter(|_| includes)?;
    let file = fs.first_file(folder, &[path, &format!("{path}.rb")])?;
    (!is_installed(&file)).then_some(file)
}
