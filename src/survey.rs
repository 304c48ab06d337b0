//! What an app's files say for one platform, as far as that is quick to read.

use rayon::prelude::*;

use crate::config::{self, Architecture};
use crate::discover::{App, Package, Role, SecondCopy};
use crate::error::{Code, Error, Result};
use crate::host::{Host, with_progress};
use crate::native::{Contents, Native};
use crate::platform::Platform;
use crate::specs::{Codegen, Specs, specs_of};

/// A linked package, with its spec files and native files.
pub struct Sources {
    pub package: Package,
    pub specs: Specs,
    pub native: Native,
}

impl Sources {
    pub fn of(package: Package) -> Result<Self> {
        let specs = specs_of(&package)?;
        Ok(Self { native: Native::of(&package)?, package, specs })
    }

    /// Reads the native files in full.
    pub fn contents(&self, architecture: Architecture) -> Result<Contents> {
        Contents::of(&self.package, &self.native, &self.specs, architecture == Architecture::New)
    }

    /// Its key in a snapshot. The app's is `.`, because its name may be anything.
    pub fn key(&self) -> &str {
        if self.package.role == Role::App { "." } else { &self.package.name }
    }
}

pub struct Survey {
    pub platform: Platform,
    pub react_native_version: String,
    pub codegen: Option<Codegen>,
    pub config: config::Project,
    /// The app's own code.
    pub own: Sources,
    pub react_native: Sources,
    pub libraries: Vec<Sources>,
    /// They are read only if a build does not know them.
    pub second_copies: Vec<SecondCopy>,
}

impl Survey {
    pub fn of(
        app: &App,
        platform: Platform,
        reader: &config::Reader<'_>,
        host: &dyn Host,
    ) -> Result<Self> {
        let linked = app.linked(platform, host)?;
        let installed = &app.react_native;
        let version = installed.manifest.text("version").ok_or_else(|| {
            Error::new(Code::InvalidProject, "\"version\" is missing")
                .in_file(&installed.root.join("package.json"))
        })?;
        let activity = format!("Reading {platform} sources");
        let read = |package: &Package| Sources::of(package.clone());
        // What the rules will ask of the install and of git is found out meanwhile.
        let read_all = || {
            let own = || (read(&linked.own), app.stale(), app.absent()).0;
            let base = || rayon::join(|| read(&linked.react_native), own);
            rayon::join(base, || linked.libraries.par_iter().map(read).collect::<Vec<_>>())
        };
        let (((react_native, own), libraries), config) =
            with_progress(host, &activity, read_all, || {
                reader.project(&linked.own, &linked.libraries, host)
            });
        Ok(Self {
            platform,
            react_native_version: version.to_owned(),
            codegen: Codegen::of(&app.root, Some(&installed.root))?,
            config: config?,
            own: own?,
            react_native: react_native?,
            libraries: libraries.into_iter().collect::<Result<_>>()?,
            second_copies: linked.second_copies,
        })
    }

    /// The app, then React Native, then the libraries.
    pub fn packages(&self) -> impl Iterator<Item = &Sources> {
        [&self.own, &self.react_native].into_iter().chain(&self.libraries)
    }

    /// Each with its key in a snapshot.
    pub fn keyed_packages(&self) -> Vec<(&str, &Package)> {
        self.packages().map(|sources| (sources.key(), &sources.package)).collect()
    }
}
