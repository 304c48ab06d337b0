//! An app's folder, and the packages that its native builds link.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::dependencies::{self, Installed};
use super::given::Autolinking;
use super::linking::{self, Expo};
use super::manifest::{Manifest, strings};
use super::package::{Package, Role};
use super::resolve;
use crate::error::{Code, Error, Result};
use crate::host::Host;
use crate::platform::Platform;

pub const REACT_NATIVE: &str = "react-native";

/// Forks for other platforms. They have podspecs, and are not linked as libraries.
const FORKS: [&str; 3] =
    ["react-native-macos", "react-native-windows", "@callstack/react-native-visionos"];

pub struct App {
    /// The real folder.
    pub root: PathBuf,
    pub manifest: Manifest,
    pub react_native: Installed,
    /// The value of `react-native.config.js`.
    config: Value,
    installed: BTreeMap<String, Installed>,
    expo: Option<Expo>,
    /// Stands in for the search for React Native libraries.
    autolinking: Option<Autolinking>,
}

/// What a build for one platform is made of.
pub struct Linked {
    pub own: Package,
    pub react_native: Package,
    pub libraries: Vec<Package>,
}

impl App {
    pub fn open(folder: &Path, config_json: Option<&Path>, host: &dyn Host) -> Result<Self> {
        let refuse = |cause: &str| {
            Error::new(Code::InvalidProject, cause)
                .in_file(&std::path::absolute(folder).unwrap_or_default())
        };
        let root = resolve::real(folder).filter(|root| root.join("package.json").is_file());
        let root = root.ok_or_else(|| refuse("there is no package.json here. Run this in the app's folder, or name it with --root"))?;
        let manifest = Manifest::read(&root)?;
        let autolinking = config_json.map(|file| Autolinking::read(file, &root)).transpose()?;
        let config = linking::config_file(&root)
            .filter(|_| autolinking.is_none())
            .map(|file| linking::load_config(&file, host))
            .transpose()?
            .unwrap_or_default();

        let configured = match &autolinking {
            Some(given) => given.config["reactNativePath"].as_str().map(|path| given.local(path)),
            None => config["reactNativePath"].as_str().map(|path| root.join(path)),
        };
        let configured = configured.as_deref().and_then(resolve::real);
        let core = configured.or_else(|| resolve::package(&root, REACT_NATIVE));
        let core = core.ok_or_else(|| {
            refuse("react-native is not installed for this app. Install its dependencies first")
        })?;
        let react_native = Installed { manifest: Manifest::read(&core)?, root: core, direct: true };

        let expo = Expo::of(&root, &manifest)?;
        let mut installed = dependencies::installed(&root, &manifest, expo.is_some())?;
        for (name, settings) in config["dependencies"].as_object().into_iter().flatten() {
            let Some(path) = settings["root"].as_str() else { continue };
            let missing = || {
                refuse(&format!(
                    "react-native.config.js puts {name} in {path}, which does not exist"
                ))
            };
            let root = resolve::real(&root.join(path)).ok_or_else(missing)?;
            installed.insert(
                name.clone(),
                Installed { manifest: Manifest::read_if_present(&root)?, root, direct: true },
            );
        }
        Ok(Self { root, manifest, react_native, config, installed, expo, autolinking })
    }

    /// The `dependencies` that are not installed, so that nothing is known about them.
    pub fn not_installed(&self) -> impl Iterator<Item = &str> {
        let optional: Vec<_> = self.manifest.names("optionalDependencies").collect();
        self.manifest
            .names("dependencies")
            .filter(move |name| !self.installed.contains_key(*name) && !optional.contains(name))
    }

    /// Where a config puts the app's own native project.
    pub fn source_folder(&self, platform: Platform) -> Option<PathBuf> {
        self.source_folders(platform).into_iter().next()
    }

    fn source_folders(&self, platform: Platform) -> Vec<PathBuf> {
        match &self.autolinking {
            Some(given) => {
                given.source_folders(&given.config["project"][platform.as_str()], &self.root)
            }
            None => self.config["project"][platform.as_str()]["sourceDir"]
                .as_str()
                .map(|folder| self.root.join(folder))
                .into_iter()
                .collect(),
        }
    }

    /// The app itself, React Native, and the libraries that a build for the platform links.
    pub fn linked(&self, platform: Platform, host: &dyn Host) -> Result<Linked> {
        if platform.fork().is_some() && self.autolinking.is_none() {
            let cause = format!(
                "{platform} is linked by its own tools, so it needs --config-json with the output of \"react-native config\""
            );
            return Err(Error::new(Code::InvalidOption, cause));
        }
        let options =
            self.expo.as_ref().map(|_| Expo::options(&self.manifest, platform)).unwrap_or_default();
        let mut searched = BTreeMap::new();
        let local =
            self.expo.as_ref().map(|_| options["nativeModulesDir"].as_str().unwrap_or("modules"));
        for folder in local.into_iter().chain(strings(&options["searchPaths"])) {
            for (name, package) in dependencies::in_folder(&self.root.join(folder))? {
                searched.entry(name).or_insert(package);
            }
        }
        let follows = self.expo.as_ref().is_some_and(|expo| expo.is_transitive)
            && options["legacy_shallowReactNativeLinking"] != true;

        let given = self.autolinking.as_ref().map(|given| given.libraries(platform)).transpose()?;
        let mut libraries: BTreeMap<_, _> =
            given.into_iter().flatten().map(|library| (library.name.clone(), library)).collect();
        for (name, package) in self.installed.iter().chain(&searched).collect::<BTreeMap<_, _>>() {
            let overrides = self.config["dependencies"][name]["platforms"].get(platform.as_str());
            let is_fork = platform.fork() == Some(name.as_str());
            let is_excluded = strings(&options["exclude"]).any(|excluded| excluded == name)
                || FORKS.contains(&name.as_str());
            if !is_fork
                && (is_excluded
                    || libraries.contains_key(name)
                    || (overrides.is_none() && !linking::may_be_native(package, platform)))
            {
                continue;
            }
            let mut library = Package::new(name, Role::Library, package.clone(), platform);
            // Expo modules are a list of their own, which `react-native config` does not have.
            let as_expo_module = linking::expo_module(&package.root, platform)?;
            let may_be_library = self.autolinking.is_none()
                && (package.direct || follows)
                && (as_expo_module.is_none() || linking::has_podspec(&package.root));
            if is_fork
                || (self.expo.is_some() && as_expo_module == Some(true))
                || (may_be_library
                    && library.root != self.react_native.root
                    && linking::link_library(&mut library, overrides, host))
            {
                libraries.insert(name.clone(), library);
            }
        }
        libraries.retain(|name, library| {
            name != REACT_NATIVE
                && library.root != self.root
                && library.root != self.react_native.root
        });

        let own =
            Installed { root: self.root.clone(), manifest: self.manifest.clone(), direct: true };
        let mut own =
            Package::new(self.manifest.text("name").unwrap_or("app"), Role::App, own, platform);
        own.source_folders = self.source_folders(platform);
        // A local module inside the app is a package of its own, and so is an example app inside a library.
        let local_modules = searched
            .into_values()
            .map(|package| package.root)
            .filter(|root| root.join("expo-module.config.json").exists());
        own.foreign =
            libraries.values().map(|library| library.root.clone()).chain(local_modules).collect();
        let libraries = libraries
            .into_values()
            .map(|library| Package { foreign: vec![self.root.clone()], ..library });
        let react_native =
            Package::new(REACT_NATIVE, Role::Core, self.react_native.clone(), platform);
        Ok(Linked { own, react_native, libraries: libraries.collect() })
    }
}
