//! One linked package on one platform.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::dependencies::Installed;
use super::manifest::Manifest;
use super::resolve;
use super::specs::{SpecFile, find_specs};
use crate::error::{Code, Error, Result};
use crate::files;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    App,
    Core,
    Library,
}

pub struct Package {
    pub name: String,
    pub role: Role,
    pub platform: Platform,
    /// The real folder.
    pub root: PathBuf,
    pub manifest: Manifest,
    /// Where a config puts the platform's native projects, the main one first.
    pub source_folders: Vec<PathBuf>,
    /// Folders inside it that belong to other packages.
    pub foreign: Vec<PathBuf>,
}

impl Package {
    pub(super) fn new(
        name: &str,
        role: Role,
        Installed { root, manifest, .. }: Installed,
        platform: Platform,
    ) -> Self {
        Self {
            name: name.to_owned(),
            role,
            platform,
            root,
            manifest,
            source_folders: Vec::new(),
            foreign: Vec::new(),
        }
    }

    pub fn version(&self) -> Option<&str> {
        self.manifest.text("version")
    }

    /// The spec files, by their paths relative to the package.
    pub fn specs(&self) -> Result<BTreeMap<String, SpecFile>> {
        let mut folders: Vec<_> = self
            .manifest
            .spec_folders(self.platform)
            .into_iter()
            .map(|folder| self.root.join(folder))
            .collect();
        if folders.is_empty() {
            folders.extend(self.gradle_spec_folder());
        }
        let mut specs = BTreeMap::new();
        for folder in folders {
            let Some(real) = resolve::real(&folder) else {
                if self.role == Role::App {
                    return Err(Error::new(
                        Code::InvalidProject,
                        "codegenConfig.jsSrcsDir names no folder",
                    )
                    .in_file(&folder));
                }
                // A library that ships its generated code may leave its specs out.
                continue;
            };
            let prefix = files::relative(
                &self.root,
                &if real.starts_with(&self.root) { real.clone() } else { folder },
            );
            for (path, spec) in find_specs(&real, self.platform)? {
                // Core has a sample that no app links.
                let is_sample = self.role == Role::Core && path.contains("NativeSampleTurboModule");
                if !is_sample && !self.is_foreign(&spec.path) {
                    specs.insert(files::portable(&Path::new(&prefix).join(path)), spec);
                }
            }
        }
        Ok(specs)
    }

    pub(super) fn is_foreign(&self, path: &Path) -> bool {
        self.foreign.iter().any(|other| other.starts_with(&self.root) && path.starts_with(other))
    }

    /// Gradle runs codegen for a library that applies React Native's plugin, `codegenConfig` or not.
    fn gradle_spec_folder(&self) -> Option<PathBuf> {
        let android = self
            .source_folders
            .first()
            .filter(|_| self.role == Role::Library && self.platform == Platform::Android)?;
        let script = ["build.gradle", "build.gradle.kts"]
            .iter()
            .find_map(|name| files::read_lossy(&android.join(name)).ok())?;
        let applies = ["com.facebook.react\"", "com.facebook.react'"].iter().any(|id| {
            script.lines().any(|line| {
                line.contains(id)
                    && (line.contains("plugin") || line.trim_start().starts_with("id"))
            })
        });
        let named = script
            .lines()
            .find(|line| line.contains("jsRootDir"))
            .and_then(|line| line.split(['"', '\'']).nth(1));
        applies.then(|| {
            named
                .map(|folder| android.join(folder))
                .filter(|folder| folder.is_dir())
                .unwrap_or_else(|| self.root.clone())
        })
    }
}
