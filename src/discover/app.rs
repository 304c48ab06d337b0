//! An app's folder, and the packages that its native builds link.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::Value;

use super::absent::{Absence, absent_files};
use super::copies::{Resolved, SecondCopy};
use super::expo::Expo;
use super::fs::{Disk, FileSystem};
use super::given::Given;
use super::install::{Staleness, staleness};
use super::installed::{Installed, MAX_DEPTH, Origin, Packages, scan_dependencies};
use super::manifest::Manifest;
use super::package::{Package, Role};
use super::project::NativeProject;
use super::rn_config::{LibraryConfigs, config_file, load_config};
use super::search::{Libraries, Search};
use super::{REACT_NATIVE, by_hand, community, earlier, workspace};
use crate::error::{Code, Error, Result};
use crate::files::{is_installed, is_workspace_root};
use crate::host::Host;
use crate::platform::Platform;

pub struct App {
    /// The real folder.
    pub root: PathBuf,
    pub manifest: Manifest,
    pub react_native: Installed,
    fs: Box<dyn FileSystem>,
    own: Installed,
    /// The value of `react-native.config.js`.
    config: Value,
    library_configs: LibraryConfigs,
    dependencies: Packages,
    resolved: OnceLock<Resolved>,
    stale: OnceLock<Staleness>,
    absent: OnceLock<Vec<(PathBuf, Absence)>>,
    /// Stands in for the search for React Native libraries.
    given: Option<Given>,
}

/// What a build for one platform is made of.
pub struct Linked {
    pub own: Package,
    pub react_native: Package,
    /// Without those that only debug builds have.
    pub libraries: Vec<Package>,
    pub second_copies: Vec<SecondCopy>,
}

impl App {
    pub fn open(folder: &Path, config_json: Option<&Path>, host: &dyn Host) -> Result<Self> {
        Self::open_in(Box::new(Disk), folder, config_json, host)
    }

    pub(super) fn open_in(
        fs: Box<dyn FileSystem>,
        folder: &Path,
        config_json: Option<&Path>,
        host: &dyn Host,
    ) -> Result<Self> {
        let own = find_project_root(&*fs, folder)?;
        let root = own.root.clone();
        let given = config_json.map(|file| Given::read(&*fs, file, &root)).transpose()?;
        let file = config_file(&own).filter(|_| given.is_none());
        let config = file.map(|file| load_config(&file, &root, host)).transpose()?;
        let config = config.unwrap_or_default();
        let configured = match &given {
            Some(given) => given.config["reactNativePath"].as_str().map(|path| given.local(path)),
            None => config["reactNativePath"].as_str().map(|path| root.join(path)),
        };
        Ok(Self {
            react_native: resolve_react_native_path(&*fs, &root, configured.as_deref())?,
            dependencies: find_dependencies(&*fs, &own, &config)?,
            manifest: own.manifest.clone(),
            library_configs: LibraryConfigs::default(),
            resolved: OnceLock::new(),
            stale: OnceLock::new(),
            absent: OnceLock::new(),
            root,
            fs,
            own,
            config,
            given,
        })
    }

    /// The `dependencies` that are not installed, so that nothing is known about them.
    pub fn not_installed(&self) -> impl Iterator<Item = &str> {
        let optional: Vec<_> = self.manifest.names("optionalDependencies").collect();
        self.manifest
            .names("dependencies")
            .filter(move |name| !self.dependencies.contains_key(*name) && !optional.contains(name))
    }

    /// The packages that the next install would replace or add.
    pub fn stale(&self) -> &Staleness {
        self.stale.get_or_init(|| staleness(&self.root, &self.manifest))
    }

    /// What git has and the checkout lacks.
    pub fn absent(&self) -> &[(PathBuf, Absence)] {
        self.absent.get_or_init(|| absent_files(&self.root))
    }

    /// The app's folder, and those of its dependencies that are the project's own source.
    pub fn workspace_folders(&self) -> impl Iterator<Item = &PathBuf> {
        let dependencies = self.dependencies.values().map(|it| &it.root);
        dependencies.filter(|it| !is_installed(it)).chain([&self.root])
    }

    /// Where a config puts the app's own native project.
    pub fn source_folder(&self, platform: Platform) -> Option<PathBuf> {
        self.source_folders(platform).into_iter().next()
    }

    fn source_folders(&self, platform: Platform) -> Vec<PathBuf> {
        if let Some(given) = &self.given {
            let project = &given.config["project"][platform.as_str()];
            return given.source_folders(&*self.fs, project, &self.root);
        }
        let named = self.config["project"][platform.as_str()]["sourceDir"].as_str();
        named.map(|folder| self.root.join(folder)).into_iter().collect()
    }

    /// The app itself, React Native, and the libraries that a build for the platform links.
    pub fn linked(&self, platform: Platform, host: &dyn Host) -> Result<Linked> {
        let folder =
            self.source_folder(platform).unwrap_or_else(|| self.root.join(platform.as_str()));
        let search = Search {
            fs: &*self.fs,
            host,
            platform,
            app: &self.own,
            config: &self.config,
            library_configs: &self.library_configs,
            dependencies: &self.dependencies,
            project: &NativeProject::read(&*self.fs, &self.root, &folder, platform)?,
        };
        let expo = Expo::of(&search)?;
        let all = self.libraries(&search, expo.as_ref())?;
        let own = self.own_package(platform, &all, expo.as_ref());
        let given = self.given.as_ref().map(|given| &given.config);
        let shipped = all.into_values().filter(|library| !library.only_in.is_debug_only());
        let finish = |library: Package| Package {
            // An example app inside a library is no part of it.
            foreign: vec![self.root.clone()],
            is_in_earlier_formats: earlier::records(&search, expo.as_ref(), given, &library.name),
            ..library
        };
        let libraries: Vec<_> = shipped.map(finish).collect();
        let react_native = Package::new(REACT_NATIVE, Role::Core, &self.react_native, platform);
        let second_copies = self.second_copies([&react_native].into_iter().chain(&libraries));
        Ok(Linked { own, react_native, libraries, second_copies })
    }

    /// A local module is a package of its own, also on a platform that it does not support.
    fn own_package(&self, platform: Platform, all: &Libraries, expo: Option<&Expo>) -> Package {
        let searched = expo.iter().flat_map(|expo| expo.in_search_paths.values());
        let local = searched.filter(|it| it.has("expo-module.config.json")).map(|it| &it.root);
        let name = self.manifest.text("name").unwrap_or("app");
        let roots = all.values().map(|it| &it.root).chain(local);
        Package {
            source_folders: self.source_folders(platform),
            foreign: roots.filter(|root| **root != self.root).cloned().collect(),
            ..Package::new(name, Role::App, &self.own, platform)
        }
    }

    fn second_copies<'p>(&self, linked: impl Iterator<Item = &'p Package>) -> Vec<SecondCopy> {
        let fs = &*self.fs;
        let resolved =
            self.resolved.get_or_init(|| Resolved::of(fs, &self.own, &self.dependencies));
        linked.flat_map(|package| resolved.copies_of(fs, package)).collect()
    }

    fn libraries(&self, search: &Search<'_>, expo: Option<&Expo>) -> Result<Libraries> {
        let mut libraries = match &self.given {
            Some(given) => given.libraries(search)?,
            None if search.platform.fork().is_some() => return Err(needs_list(search.platform)),
            None => Libraries::new(),
        };
        if let Some(fork) = search.platform.fork()
            && let Some(package) = self.dependencies.get(fork)
        {
            libraries.insert(fork.to_owned(), search.library(fork, package));
        }
        // Expo modules are a list of their own, which `react-native config` does not have.
        if let Some(expo) = expo {
            expo.find_modules(search, &mut libraries)?;
        }
        match expo {
            _ if self.given.is_some() => {}
            Some(expo) => expo.create_react_native_config(search, &mut libraries),
            None => community::load_config(search, &mut libraries),
        }
        by_hand::link(search, &mut libraries)?;
        let hosts = [&self.root, &self.react_native.root];
        libraries.retain(|name, library| name != REACT_NATIVE && !hosts.contains(&&library.root));
        Ok(libraries)
    }
}

fn refuse(folder: &Path, cause: &str) -> Error {
    Error::new(Code::InvalidProject, cause)
        .in_file(&std::path::absolute(folder).unwrap_or_default())
}

fn needs_list(platform: Platform) -> Error {
    let cause = format!(
        "{platform} is linked by its own tools, so it needs --config-json with the output of \
         \"react-native config\""
    );
    Error::new(Code::InvalidOption, cause)
}

fn find_project_root(fs: &dyn FileSystem, folder: &Path) -> Result<Installed> {
    let cause =
        "there is no package.json here. Run this in the app's folder, or name it with --root";
    let root = fs.real(folder).filter(|root| fs.is_file(&root.join("package.json")));
    let own = Installed::read(fs, root.ok_or_else(|| refuse(folder, cause))?, Origin::Direct)?;
    let refusal = is_workspace_root(&own.root).then(|| workspace::refusal(fs, &own)).flatten();
    refusal.map_or(Ok(own), |cause| Err(refuse(folder, &cause)))
}

fn resolve_react_native_path(
    fs: &dyn FileSystem,
    root: &Path,
    configured: Option<&Path>,
) -> Result<Installed> {
    let cause = "react-native is not installed for this app. Install its dependencies first";
    let found = configured.and_then(|path| fs.real(path));
    let found = found.or_else(|| fs.resolve_package(root, REACT_NATIVE));
    Installed::read(fs, found.ok_or_else(|| refuse(root, cause))?, Origin::Direct)
}

/// Those of `package.json`, at any depth under Expo, and those of the app's config.
fn find_dependencies(fs: &dyn FileSystem, app: &Installed, config: &Value) -> Result<Packages> {
    let depth = if app.manifest.depends_on("expo") { MAX_DEPTH } else { 1 };
    let mut found = scan_dependencies(fs, app, depth)?;
    for (name, settings) in config["dependencies"].as_object().into_iter().flatten() {
        let Some(path) = settings["root"].as_str() else {
            if let Some(root) =
                fs.resolve_package(&app.root, name).filter(|_| !found.contains_key(name))
            {
                found.insert(name.clone(), Installed::read(fs, root, Origin::Elsewhere)?);
            }
            continue;
        };
        let cause = format!("react-native.config.js puts {name} in {path}, which does not exist");
        let root = fs.real(&app.root.join(path)).ok_or_else(|| refuse(&app.root, &cause))?;
        found.insert(name.clone(), Installed::read(fs, root, Origin::Direct)?);
    }
    Ok(found)
}
