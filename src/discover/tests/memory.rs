//! An app in memory, at `/app`.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::discover::fs::FileSystem;
use crate::discover::{App, Linked};
use crate::error::{Code, Error, Result};
use crate::files::{failure, normalize};
use crate::host::Host;
use crate::platform::Platform;

#[derive(Clone, Default)]
pub struct Memory {
    files: BTreeMap<PathBuf, String>,
}

/// A config is JSON here, so running it is parsing it.
pub struct Configs<'m> {
    pub memory: &'m Memory,
    pub runs: Cell<usize>,
}

impl Host for Configs<'_> {
    fn run(&self, _: &str, request: &Value) -> Result<Value> {
        self.runs.set(self.runs.get() + 1);
        let file = request["file"].as_str().ok_or_else(|| Error::new(Code::Internal, "no file"))?;
        self.memory.read_json(Path::new(file))
    }
}

fn at(path: &str) -> PathBuf {
    normalize(&Path::new("/app").join(path))
}

impl Memory {
    pub fn app(manifest: &Value) -> Self {
        let core = json!({"version": "0.86.3"});
        Self::default().json("package.json", manifest).package("react-native", &core)
    }

    pub fn file(mut self, path: &str, text: &str) -> Self {
        self.files.insert(at(path), text.to_owned());
        self
    }

    pub fn json(self, path: &str, value: &Value) -> Self {
        self.file(path, &value.to_string())
    }

    pub fn package(self, name: &str, manifest: &Value) -> Self {
        self.json(&format!("node_modules/{name}/package.json"), manifest)
    }

    /// A library for both platforms.
    pub fn library_at(self, folder: &str, manifest: &Value) -> Self {
        self.json(&format!("{folder}/package.json"), manifest)
            .file(&format!("{folder}/A.podspec"), "")
            .file(&format!("{folder}/android/build.gradle"), "")
    }

    pub fn libraries(self, names: &[&str]) -> Self {
        let add = |all: Self, name| all.library_at(&format!("node_modules/{name}"), &json!({}));
        names.iter().fold(self, add)
    }

    pub fn expo_module(self, folder: &str, platforms: &[&str]) -> Self {
        let name = folder.rsplit('/').next();
        self.json(&format!("{folder}/package.json"), &json!({"name": name}))
            .json(&format!("{folder}/expo-module.config.json"), &json!({"platforms": platforms}))
    }

    pub fn overrides(self, dependencies: &Value) -> Self {
        self.json("react-native.config.js", &json!({"dependencies": dependencies}))
    }

    pub fn host(&self) -> Configs<'_> {
        Configs { memory: self, runs: Cell::new(0) }
    }

    pub fn open(&self) -> Result<App> {
        App::open_in(Box::new(self.clone()), &at(""), None, &self.host())
    }

    pub fn linked(&self, platform: Platform) -> Linked {
        self.open().unwrap().linked(platform, &self.host()).unwrap()
    }

    /// The libraries that snapshots of formats 1 and 2 do not have.
    pub fn newly_linked(&self, platform: Platform) -> Vec<String> {
        let libraries = self.linked(platform).libraries.into_iter();
        libraries.filter(|it| !it.is_in_earlier_formats).map(|library| library.name).collect()
    }

    pub fn names(&self, platform: Platform) -> Vec<String> {
        self.linked(platform).libraries.into_iter().map(|library| library.name).collect()
    }
}

impl FileSystem for Memory {
    fn read(&self, path: &Path) -> Result<String> {
        let text = self.files.get(&normalize(path)).cloned();
        text.ok_or_else(|| failure(path, &std::io::ErrorKind::NotFound.into()))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.files.contains_key(&normalize(path))
    }

    fn is_dir(&self, path: &Path) -> bool {
        !self.children(path).is_empty()
    }

    fn children(&self, folder: &Path) -> Vec<String> {
        let folder = normalize(folder);
        let child = |path: &PathBuf| {
            Some(path.strip_prefix(&folder).ok()?.iter().next()?.to_str()?.to_owned())
        };
        self.files.keys().filter_map(child).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Only a line that is the name of a folder at the top is known.
    fn is_ignored(&self, root: &Path, file: &Path) -> bool {
        let text = self.read(&root.join(".gitignore")).unwrap_or_default();
        text.lines().any(|folder| file.starts_with(root.join(folder)))
    }

    fn real(&self, path: &Path) -> Option<PathBuf> {
        (self.is_file(path) || self.is_dir(path)).then(|| normalize(path))
    }
}
