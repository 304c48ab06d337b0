//! The output of `react-native config`, or a build's `autolinking.json`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::fs::FileSystem;
use super::installed::{Installed, Origin};
use super::package::Package;
use super::search::{Libraries, Search};
use super::variants::Variants;
use crate::error::{Code, Error, Result};
use crate::files;
use crate::json::{self, path_step};
use crate::platform::Platform;

pub struct Given {
    file: PathBuf,
    pub config: Value,
    app_root: PathBuf,
    /// The file was written in another checkout.
    is_moved: bool,
}

impl Given {
    /// The user names the file, so it may be a pipe.
    pub fn read(fs: &dyn FileSystem, file: &Path, app_root: &Path) -> Result<Self> {
        let parse = |bytes: &[u8]| files::parse_json(&json::decode(bytes)?, Code::InvalidProject);
        let config: Value = parse(&files::read_named(file)?).map_err(|it| it.in_file(file))?;
        let is_entry = |entry: &Value| entry["platforms"].is_object();
        if !config["dependencies"].as_object().is_some_and(|all| all.values().all(is_entry)) {
            let cause = "expected the output of \"react-native config\": \"dependencies\", each \
                with \"platforms\"";
            return Err(Error::new(Code::InvalidProject, cause).in_file(file));
        }
        let is_moved = fs.real(&root_of(&config)).as_deref() != Some(app_root);
        Ok(Self { file: file.to_owned(), config, app_root: app_root.to_owned(), is_moved })
    }

    /// A path of the file's, on this machine.
    pub fn local(&self, path: &str) -> PathBuf {
        let (path, root) = (with_slashes(path), root_of(&self.config));
        let is_moved = self.is_moved && path.components().next() == root.components().next();
        self.app_root.join(if is_moved { files::relative(&root, &path).into() } else { path })
    }

    /// The libraries that have an entry for the platform.
    pub fn libraries(&self, search: &Search<'_>) -> Result<Libraries> {
        self.require(search.platform)?;
        let mut libraries = Libraries::new();
        for (name, entry) in self.config["dependencies"].as_object().into_iter().flatten() {
            let settings = &entry["platforms"][search.platform.as_str()];
            if settings.is_object() {
                let named = entry["root"].as_str().or(settings["folder"].as_str());
                let root = self.locate(search.fs, name, named)?;
                let library = Package {
                    source_folders: self.source_folders(search.fs, settings, &root),
                    only_in: Variants::of(|key| settings.get(key)),
                    ..search.library(name, &Installed::read(search.fs, root, Origin::Direct)?)
                };
                libraries.insert(name.clone(), library);
            }
        }
        Ok(libraries)
    }

    /// A list that was not made for a platform would read as if nothing were linked there.
    fn require(&self, platform: Platform) -> Result<()> {
        let entries =
            self.config["dependencies"].as_object().into_iter().flat_map(|it| it.values());
        let lists: Vec<_> = entries.map(|entry| &entry["platforms"]).collect();
        let said = lists.iter().copied().chain([&self.config["project"]]);
        let mut said = said.filter_map(|it| it.get(platform.as_str()));
        let cause = match platform {
            Platform::Windows if said.clone().any(Value::is_object) => return Ok(()),
            Platform::Windows => {
                "Run \"react-native config\" on Windows: elsewhere it finds nothing"
            }
            _ if lists.is_empty() || said.next().is_some() => return Ok(()),
            _ => "Give one that was made for it, or choose another platform with --platform",
        };
        let cause = format!("this list for --config-json has nothing for {platform}. {cause}");
        Err(Error::new(Code::InvalidProject, cause).in_file(&self.file))
    }

    fn locate(&self, fs: &dyn FileSystem, name: &str, named: Option<&str>) -> Result<PathBuf> {
        let named = named.and_then(|root| fs.real(&self.local(root)));
        named.or_else(|| fs.resolve_package(&self.app_root, name)).ok_or_else(|| {
            let cause = "the package is not at its \"root\", and is not installed";
            let error = Error::new(Code::InvalidProject, cause);
            error.in_file(&self.file).at(format!("dependencies{}", path_step(name)))
        })
    }

    /// On Windows `sourceDir` is relative to `folder`, and each project's file to `sourceDir`.
    pub fn source_folders(
        &self,
        fs: &dyn FileSystem,
        settings: &Value,
        root: &Path,
    ) -> Vec<PathBuf> {
        let under = |base: &Path, path: &str| {
            let is_absolute = path.starts_with(['/', '\\']) || path.get(1..2) == Some(":");
            if is_absolute { self.local(path) } else { base.join(with_slashes(path)) }
        };
        let Some(sources) = settings["sourceDir"].as_str() else { return Vec::new() };
        let folder = settings["folder"].as_str().map(|folder| self.local(folder));
        let sources = under(folder.as_deref().filter(|it| fs.is_dir(it)).unwrap_or(root), sources);
        let projects =
            settings["projects"].as_array().into_iter().flatten().chain([&settings["project"]]);
        let projects = projects.filter_map(|project| {
            Some(under(&sources, project["projectFile"].as_str()?).parent()?.to_owned())
        });
        [sources.clone()].into_iter().chain(projects).collect()
    }
}

fn root_of(config: &Value) -> PathBuf {
    config["root"].as_str().map(with_slashes).unwrap_or_default()
}

fn with_slashes(path: &str) -> PathBuf {
    path.replace('\\', "/").into()
}
