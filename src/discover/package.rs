//! One linked package on one platform.

use std::path::{Path, PathBuf};

use super::fs::Disk;
use super::installed::{Installed, Origin};
use super::manifest::Manifest;
use super::variants::Variants;
use crate::error::Result;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    App,
    Core,
    Library,
}

#[derive(Clone)]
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
    /// The builds that it is limited to, of which some may be shipped.
    pub only_in: Variants,
    /// A snapshot of format 1 or 2 has it if the binary does.
    pub is_in_earlier_formats: bool,
}

impl Package {
    pub(super) fn new(name: &str, role: Role, installed: &Installed, platform: Platform) -> Self {
        Self {
            name: name.to_owned(),
            role,
            platform,
            root: installed.root.clone(),
            manifest: installed.manifest.clone(),
            source_folders: Vec::new(),
            foreign: Vec::new(),
            only_in: Variants::default(),
            is_in_earlier_formats: true,
        }
    }

    /// A real folder as a library, with no app around it. `None` if it has nothing native.
    pub fn in_folder(root: &Path, platform: Platform) -> Result<Option<Self>> {
        let package = Installed::read(&Disk, root.to_owned(), Origin::Direct)?;
        let is_native = ["android", "ios", "apple"].iter().any(|name| package.has(name))
            || package.has_podspec()
            || package.expo_module_config().is_some();
        let name = package.manifest.text("name").unwrap_or("package");
        let android = (platform == Platform::Android).then(|| root.join("android"));
        Ok((is_native && package.has("package.json")).then(|| Self {
            source_folders: android.into_iter().collect(),
            ..Self::new(name, Role::Library, &package, platform)
        }))
    }

    pub fn version(&self) -> Option<&str> {
        self.manifest.text("version")
    }

    pub fn is_foreign(&self, path: &Path) -> bool {
        self.foreign.iter().any(|other| other.starts_with(&self.root) && path.starts_with(other))
    }
}
