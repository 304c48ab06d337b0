//! All that can be read from an app's files for one platform, short of parsing its specs.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rayon::prelude::*;

use super::app::App;
use super::hermes::Hermes;
use super::manifest::Manifest;
use super::native::{Native, read_native};
use super::package::Package;
use super::resolve;
use super::runtime::Runtime;
use super::specs::SpecFile;
use crate::error::{Code, Error, Result};
use crate::host::{Host, with_progress};
use crate::platform::Platform;

pub struct Surveyed {
    pub package: Package,
    pub specs: BTreeMap<String, SpecFile>,
    pub native: Native,
}

pub struct Survey {
    pub platform: Platform,
    pub react_native: String,
    /// Its folder and its version.
    codegen: Option<(PathBuf, String)>,
    pub hermes: Hermes,
    pub runtime: Runtime,
    /// The app, then React Native, then the libraries.
    pub packages: Vec<Surveyed>,
}

impl Survey {
    pub fn of(app: &App, platform: Platform, host: &dyn Host) -> Result<Self> {
        let runtime = Runtime::of(app, platform)?;
        let linked = app.linked(platform, host)?;
        let core = &app.react_native;
        let (hermes, packages) =
            with_progress(host, &format!("Reading {platform} sources"), || {
                let packages = linked.into_par_iter().map(|package| {
                    let specs = package.specs()?;
                    Ok(Surveyed { native: read_native(&package, &specs)?, package, specs })
                });
                rayon::join(
                    || Hermes::of(&core.root, &core.manifest),
                    || packages.collect::<Vec<_>>(),
                )
            });
        let codegen = resolve::codegen(&app.root, Some(&core.root)).map(|folder| {
            let version = Manifest::read(&folder)?.text("version").unwrap_or_default().to_owned();
            Ok((folder, version))
        });
        let no_version = || {
            Error::new(Code::InvalidProject, "\"version\" is missing")
                .in_file(&core.root.join("package.json"))
        };
        Ok(Self {
            platform,
            react_native: core.manifest.text("version").ok_or_else(no_version)?.to_owned(),
            codegen: codegen.transpose()?,
            hermes,
            runtime,
            packages: packages.into_iter().collect::<Result<_>>()?,
        })
    }

    pub fn codegen_version(&self) -> Option<&str> {
        self.codegen.as_ref().map(|(_, version)| version.as_str())
    }

    /// The JSON text of each file's schema, by the app's own codegen. It is not loaded for nothing.
    pub fn parse(&self, files: &[&SpecFile], host: &dyn Host) -> Result<Vec<String>> {
        match &self.codegen {
            _ if files.is_empty() => Ok(Vec::new()),
            Some((folder, _)) => host.parse_specs(folder, files),
            None => Err(Error::new(
                Code::NoCodegen,
                "@react-native/codegen is not installed, for react-native or for the app",
            )),
        }
    }
}
