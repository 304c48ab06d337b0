//! One linked package on one platform.

use std::path::{Path, PathBuf};

use super::installed::Installed;
use super::manifest::Manifest;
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
    pub(super) fn new(name: &str, role: Role, installed: &Installed, platform: Platform) -> Self {
        Self {
            name: name.to_owned(),
            role,
            platform,
            root: installed.root.clone(),
            manifest: installed.manifest.clone(),
            source_folders: Vec::new(),
            foreign: Vec::new(),
        }
    }

    pub fn version(&self) -> Option<&str> {
        self.manifest.text("version")
    }

    pub fn is_foreign(&self, path: &Path) -> bool {
        self.foreign.iter().any(|other| other.starts_with(&self.root) && path.starts_with(other))
    }
}
