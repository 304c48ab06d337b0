//! The output of `react-native config`, or a build's `autolinking.json`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::dependencies::Installed;
use super::manifest::Manifest;
use super::package::{Package, Role};
use super::resolve;
use crate::error::{Code, Error, Result};
use crate::files;
use crate::json::path_step;
use crate::platform::Platform;

pub struct Autolinking {
    file: PathBuf,
    pub config: Value,
    app_root: PathBuf,
}

impl Autolinking {
    pub fn read(file: &Path, app_root: &Path) -> Result<Self> {
        let config: Value = files::read_json(file, Code::InvalidProject)?;
        let is_entry = |entry: &Value| entry["platforms"].is_object();
        if !config["dependencies"].as_object().is_some_and(|entries| entries.values().all(is_entry))
        {
            let cause = "expected the output of \"react-native config\": \"dependencies\", each with \"platforms\"";
            return Err(Error::new(Code::InvalidProject, cause).in_file(file));
        }
        Ok(Self { file: file.to_owned(), config, app_root: app_root.to_owned() })
    }

    /// A path of the file's, on this machine. The file may have been written in another checkout.
    pub fn local(&self, path: &str) -> PathBuf {
        let slashes = |path: &str| PathBuf::from(path.replace('\\', "/"));
        let (path, root) =
            (slashes(path), self.config["root"].as_str().map(slashes).unwrap_or_default());
        let is_moved = resolve::real(&root).as_ref() != Some(&self.app_root)
            && path.components().next() == root.components().next();
        self.app_root.join(if is_moved { files::relative(&root, &path).into() } else { path })
    }

    /// The libraries that have an entry for the platform.
    pub fn libraries(&self, platform: Platform) -> Result<Vec<Package>> {
        let mut libraries = Vec::new();
        for (name, entry) in self.config["dependencies"].as_object().into_iter().flatten() {
            let settings = &entry["platforms"][platform.as_str()];
            if !settings.is_object() {
                continue;
            }
            let named = entry["root"]
                .as_str()
                .or(settings["folder"].as_str())
                .and_then(|root| resolve::real(&self.local(root)));
            let root =
                named.or_else(|| resolve::package(&self.app_root, name)).ok_or_else(|| {
                    let error = Error::new(
                        Code::InvalidProject,
                        "the package is not at its \"root\", and is not installed",
                    );
                    error.in_file(&self.file).at(format!("dependencies{}", path_step(name)))
                })?;
            let installed =
                Installed { manifest: Manifest::read_if_present(&root)?, root, direct: true };
            let mut library = Package::new(name, Role::Library, installed, platform);
            library.source_folders = self.source_folders(settings, &library.root);
            libraries.push(library);
        }
        Ok(libraries)
    }

    /// On Windows `sourceDir` is relative to `folder`, and each project's file to `sourceDir`.
    pub fn source_folders(&self, settings: &Value, root: &Path) -> Vec<PathBuf> {
        let under = |base: &Path, path: &str| {
            let is_absolute = path.starts_with(['/', '\\']) || path.get(1..2) == Some(":");
            if is_absolute { self.local(path) } else { base.join(path.replace('\\', "/")) }
        };
        let folder = settings["folder"]
            .as_str()
            .map(|folder| self.local(folder))
            .filter(|folder| folder.is_dir());
        let Some(sources) = settings["sourceDir"]
            .as_str()
            .map(|path| under(folder.as_deref().unwrap_or(root), path))
        else {
            return Vec::new();
        };
        let projects =
            settings["projects"].as_array().into_iter().flatten().chain([&settings["project"]]);
        let projects = projects.filter_map(|project| {
            Some(under(&sources, project["projectFile"].as_str()?).parent()?.to_owned())
        });
        [sources.clone()].into_iter().chain(projects).collect()
    }
}
