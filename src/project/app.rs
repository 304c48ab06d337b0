//! An app's folder, and the packages that its native builds link.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::dependencies::{self, Installed};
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
}

impl App {
    pub fn open(folder: &Path, host: &dyn Host) -> Result<Self> {
        let refuse = |cause: &str| {
            Error::new(Code::InvalidProject, cause)
                .in_file(&std::path::absolute(folder).unwrap_or_default())
        };
        let root = resolve::real(folder).filter(|root| root.join("package.json").is_file());
        let root = root.ok_or_else(|| refuse("there is no package.json here. Run this in the app's folder, or name it with --root"))?;
        let manifest = Manifest::read(&root)?;
        let config = linking::config_file(&root)
            .map(|file| host.load_config(&file))
            .transpose()?
            .unwrap_or_default();

        let configured =
            config["reactNativePath"].as_str().and_then(|path| resolve::real(&root.join(path)));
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
        Ok(Self { root, manifest, react_native, config, installed, expo })
    }

    /// The `dependencies` that are not installed, so that nothing is known about them.
    pub fn not_installed(&self) -> impl Iterator<Item = &str> {
        let optional: Vec<_> = self.manifest.names("optionalDependencies").collect();
        self.manifest
            .names("dependencies")
            .filter(move |name| !self.installed.contains_key(*name) && !optional.contains(name))
    }

    /// The app itself, React Native, and the libraries that a build for the platform links.
    pub fn linked(&self, platform: Platform, host: &dyn Host) -> Result<Vec<Package>> {
        let own =
            Installed { root: self.root.clone(), manifest: self.manifest.clone(), direct: true };
        let mut own =
            Package::new(self.manifest.text("name").unwrap_or("app"), Role::App, own, platform);
        own.source_folder = self.config["project"][platform.as_str()]["sourceDir"]
            .as_str()
            .map(|folder| self.root.join(folder));
        let mut linked =
            vec![own, Package::new(REACT_NATIVE, Role::Core, self.react_native.clone(), platform)];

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
        let candidates: BTreeMap<_, _> = self.installed.iter().chain(&searched).collect();
        let follows = self.expo.as_ref().is_some_and(|expo| expo.is_transitive)
            && options["legacy_shallowReactNativeLinking"] != true;

        for (name, package) in candidates {
            let is_excluded = strings(&options["exclude"]).any(|excluded| excluded == name);
            if is_excluded
                || name == REACT_NATIVE
                || FORKS.contains(&name.as_str())
                || package.root == self.root
                || package.root == self.react_native.root
            {
                continue;
            }
            let overrides = self.config["dependencies"][name]["platforms"].get(platform.as_str());
            if !linking::may_be_native(package) && overrides.is_none() {
                continue;
            }
            let mut library = Package::new(name, Role::Library, package.clone(), platform);
            let as_expo_module = linking::expo_module(&package.root, platform)?;
            // A package that is not an Expo module here may be a plain library as well.
            let may_be_library = (package.direct || follows)
                && (as_expo_module.is_none() || linking::has_podspec(&package.root));
            if (self.expo.is_some() && as_expo_module == Some(true))
                || (may_be_library && linking::link_library(&mut library, overrides, host))
            {
                linked.push(library);
            }
        }
        // A local module inside the app is a package of its own.
        linked[0].foreign = linked[2..].iter().map(|library| library.root.clone()).collect();
        linked[0].foreign.extend(
            searched
                .into_values()
                .map(|package| package.root)
                .filter(|root| root.join("expo-module.config.json").exists()),
        );
        Ok(linked)
    }
}
