//! Has `js/host/expo` run the config.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::environment::{Environment, LOADED_BY_EXPO, loaded_by_expo};
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

const SECONDS: u32 = 60;

/// These change how Expo's tools behave, in ways that no build uses.
const UNSET: [&str; 3] = [LOADED_BY_EXPO, "EXPO_DEBUG", "EXPO_USE_UNVERSIONED_PLUGINS"];

/// Values by name. `None` for a variable that is not set.
pub type Variables = BTreeMap<String, Option<String>>;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Outcome {
    pub error: Option<String>,
    pub lacks_tools: bool,
    /// After its plugins have been applied.
    pub config: Value,
    pub platforms: BTreeMap<Platform, Generated>,
    pub plugins: Vec<Plugin>,
    pub modules: Vec<PathBuf>,
    /// What else was looked at. A listed folder ends with a slash.
    pub paths: Vec<String>,
    /// Those that the config read, after its `.env` files.
    pub variables: Variables,
    /// The last of them that it read and found not set.
    pub last_unset: Option<String>,
    /// Those that it failed without, and that no snapshot had.
    #[serde(skip)]
    pub guessed: BTreeSet<String>,
    /// Whether it read `NODE_ENV`.
    pub reads_mode: bool,
    /// The values of all these, and of any that it went through.
    pub seen: Vec<String>,
    pub is_repeatable: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Generated {
    pub error: Option<String>,
    /// By the name of Expo's mod, such as `infoPlist`.
    pub files: Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Plugin {
    pub name: Option<String>,
    pub entry: PathBuf,
    pub files: Vec<PathBuf>,
    #[serde(default)]
    pub options: Value,
    /// The platforms for which it has mods that introspection does not show.
    pub edits_files_of: Vec<String>,
    /// Those whose native project it goes to from a mod that is shown.
    pub visits: Vec<String>,
}

/// How a run differs from this machine.
#[derive(Default)]
pub struct Changes {
    pub variables: Variables,
    pub hidden: Vec<PathBuf>,
}

pub fn run(
    host: &dyn Host,
    file: &Path,
    platforms: &[Platform],
    environment: &Environment,
    changes: &Changes,
) -> Result<Outcome> {
    let unset = loaded_by_expo().into_iter().chain(UNSET.map(str::to_owned));
    let mut variables: Variables = unset.map(|name| (name, None)).collect();
    variables.extend(environment.0.iter().map(|(name, it)| (name.clone(), Some(it.clone()))));
    variables.extend(changes.variables.clone());
    let text = |path: &Path| path.to_string_lossy().into_owned();
    let root = file.parent().unwrap_or(file);
    let generated = platforms.iter().map(|platform| text(&root.join(platform.as_str())));
    let hidden: Vec<_> = generated.chain(changes.hidden.iter().map(|path| text(path))).collect();
    host.progress("Evaluating the Expo config");
    let request = json!({
        "root": text(root),
        "file": text(file),
        "platforms": platforms,
        "variables": variables,
        "hidden": hidden,
        "seconds": SECONDS,
    });
    host.ask("expoConfig", &request)
}
