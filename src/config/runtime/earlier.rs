//! The architecture and engine as snapshots of formats 1 and 2 recorded them.
//!
//! They knew no scripts, dynamic configs or Hermes V1, and took the New Architecture for the
//! default from 0.76. Reading today's files in that way tells whether an app has changed since.

use super::decide::{declared, of_native_project};
use super::hermes::Hermes;
use super::model::{Architecture, Engine};
use super::settings::Settings;
use crate::config::formats::{read_json5, text_of};
use crate::discover::App;
use crate::error::Result;
use crate::platform::Platform;
use crate::version;

pub struct Earlier {
    pub architecture: Architecture,
    pub engine: Engine,
    pub hermes: Hermes,
}

impl Earlier {
    pub fn of(app: &App, platform: Platform, hermes: Hermes) -> Result<Self> {
        let mut stated = declared(app, platform)?;
        let ignored = text_of(&app.root.join(".gitignore"))?;
        let is_folder =
            |line: &str| line.trim().trim_end_matches('*').trim_matches('/') == platform.as_str();
        if !ignored.lines().any(is_folder) {
            let folder = app.source_folder(platform).unwrap_or(app.root.join(platform.as_str()));
            stated = stated.or(of_native_project(app, platform, &folder, Settings::default())?);
        }
        let config = read_json5(&app.root.join("app.json")).unwrap_or_default();
        let config = config.get("expo").unwrap_or(&config);
        let stated = stated.or(Settings::of_expo_config(config, platform, "app.json"));

        let version = app.react_native.manifest.text("version").unwrap_or_default();
        let since = |minor| version::is_since(version, 0, minor);
        let is_new = since(82) || stated.new_architecture.map_or(since(76), |it| it.enabled);
        Ok(Self {
            architecture: Architecture::new_if(is_new),
            engine: Engine::hermes_if(stated.hermes.is_none_or(|setting| setting.enabled)),
            hermes,
        })
    }
}
