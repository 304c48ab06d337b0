//! `react-native.config.js`, which the host runs.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::fs::FileSystem;
use super::installed::Installed;
use crate::error::Result;
use crate::host::Host;

const NAMES: [&str; 4] = [
    "react-native.config.js",
    "react-native.config.cjs",
    "react-native.config.mjs",
    "react-native.config.ts",
];

pub fn config_file(package: &Installed) -> Option<PathBuf> {
    NAMES.iter().find(|name| package.has(name)).map(|name| package.root.join(name))
}

/// Runs a config as the autolinker of the app in `root` would, and gives what affects linking.
pub fn load_config(file: &Path, root: &Path, host: &dyn Host) -> Result<Value> {
    let request = json!({"file": file.to_string_lossy(), "root": root.to_string_lossy()});
    host.ask("loadConfig", &request)
}

/// The `dependency.platforms` of libraries' configs. Each is run at most once.
#[derive(Default)]
pub struct LibraryConfigs(Mutex<FxHashMap<PathBuf, Value>>);

impl LibraryConfigs {
    /// A config is run only if it can affect linking, and one that fails counts as none.
    pub fn platforms(
        &self,
        fs: &dyn FileSystem,
        library: &Installed,
        load: impl FnOnce(&Path) -> Result<Value>,
    ) -> Value {
        let Some(file) = config_file(library) else { return Value::Null };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let read = |file: &PathBuf| {
            let matters = can_affect_linking(library, &fs.read(file).unwrap_or_default());
            let config = matters.then(|| load(file).ok()).flatten().unwrap_or_default();
            config["dependency"]["platforms"].clone()
        };
        known.entry(file).or_insert_with_key(read).clone()
    }
}

fn can_affect_linking(library: &Installed, text: &str) -> bool {
    let has_any = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let is_native = library.has("android") || library.has_podspec();
    let limits = ["configurations", "buildTypes", "dependencyConfiguration"];
    let delegates = ["require('.", "require(\".", "from '.", "from \"."];
    has_any(&["null", "sourceDir", "podspecPath", "cxxModule"])
        || (is_native && (has_any(&limits) || has_any(&delegates)))
}
