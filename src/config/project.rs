//! Reads an app's configuration, one platform at a time.

use std::path::PathBuf;

use serde_json::Value;

use super::formats::read_json5;
use super::record::{RECIPE, Record};
use super::runtime::{self, BuildFiles, Compilers, Earlier, Hermes, Runtime};
use crate::discover::{App, Package};
use crate::error::Result;
use crate::host::Host;
use crate::platform::Platform;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Check,
    Snapshot,
    /// A snapshot from a commit, which has none of the build's git-ignored files and variables.
    Reconstruct,
    Audit,
}

pub struct Project {
    pub runtime: Runtime,
    pub hermes: Hermes,
    pub earlier: Earlier,
    pub record: Record,
    /// The files to watch.
    pub inputs: Vec<PathBuf>,
    /// The public part of Expo's config, where the native project is generated from it.
    pub expo: Option<Value>,
    /// Why Expo's config could not be evaluated.
    pub unreadable: Option<String>,
}

/// Holds what the platforms of one command share.
pub struct Reader<'a> {
    app: &'a App,
    compilers: Compilers,
}

impl<'a> Reader<'a> {
    /// `known` are the records of the stored snapshots.
    pub fn new(app: &'a App, _known: Vec<&'a Record>, _purpose: Purpose) -> Self {
        Self { app, compilers: Compilers::of(&app.react_native.root, &app.react_native.manifest) }
    }

    pub fn project(&self, own: &Package, _: &[Package], _: &dyn Host) -> Result<Project> {
        let platform = own.platform;
        let runtime = Runtime::of(self.app, platform)?;
        Ok(Project {
            hermes: self.compilers.hermes(runtime.hermes),
            earlier: Earlier::of(self.app, platform, self.compilers.default_hermes())?,
            runtime,
            record: Record { recipe: RECIPE, ..Record::default() },
            inputs: Vec::new(),
            expo: None,
            unreadable: None,
        })
    }
}

pub fn native_folder(app: &App, platform: Platform) -> Option<PathBuf> {
    let folder = app.source_folder(platform).unwrap_or(app.root.join(platform.as_str()));
    (folder.is_dir() && !crate::native::is_generated(&app.root, platform.as_str()))
        .then_some(folder)
}

impl Runtime {
    pub fn of(app: &App, platform: Platform) -> Result<Self> {
        if let Some(folder) = native_folder(app, platform) {
            return runtime::decide(app, platform, BuildFiles::Native(&folder));
        }
        let file =
            if app.root.join("app.config.json").is_file() { "app.config.json" } else { "app.json" };
        let config = read_json5(&app.root.join(file))?;
        runtime::decide(
            app,
            platform,
            BuildFiles::Expo(config.get("expo").unwrap_or(&config), file),
        )
    }
}
