//! Finds the file that an import means, as Metro does with its default settings.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use oxc_resolver::{ResolveError, ResolveOptions, TsConfig};
use rustc_hash::FxHashMap;

use super::bundle::Target;
use super::missing::{Unbuilt, installed_at};
use super::project::{Project, listed, manifest};
use crate::discover;
use crate::platform::Platform;
use crate::reach::source::is_code;
use crate::reach::source::summary::RequestKind;

const BARE_EXTENSIONS: [&str; 5] = ["js", "jsx", "json", "ts", "tsx"];
const EXPO_EXTENSIONS: [&str; 7] = ["ts", "tsx", "mjs", "js", "jsx", "json", "cjs"];
/// These import nothing, whether or not they are there. `icon.png` may stand for `icon@2x.png`.
const DATA: [&str; 16] = [
    "png", "jpg", "jpeg", "gif", "webp", "bmp", "svg", "avif", "json", "css", "ttf", "otf", "mp3",
    "mp4", "wav", "html",
];

pub struct Resolver<'p> {
    project: &'p Project,
    for_import: oxc_resolver::Resolver,
    for_require: oxc_resolver::Resolver,
    /// Metro falls back to files where `exports` has no answer.
    by_files: oxc_resolver::Resolver,
    tsconfig: Option<Arc<TsConfig>>,
    /// What the app's package.json lists, which the next install brings in.
    dependencies: OnceLock<Vec<String>>,
    /// By the package's folder.
    unbuilt: Mutex<FxHashMap<PathBuf, Option<Arc<Unbuilt>>>>,
    aliases_icons: bool,
}

/// The package that a specifier names, unless it is a path.
pub fn package_of(specifier: &str) -> Option<&str> {
    (!specifier.starts_with(['.', '/', '#'])).then(|| discover::resolve::package_of(specifier))
}

/// These are known by their exports, and never read.
pub fn is_modelled(package: &str) -> bool {
    let is_fork = Platform::ALL.iter().any(|platform| platform.fork() == Some(package));
    matches!(package, "react" | "react-native" | "metro-runtime" | "rn-compat-check")
        || package.starts_with("@react-native/")
        || is_fork
}

impl<'p> Resolver<'p> {
    pub fn new(project: &'p Project, platform: Platform) -> Self {
        let extensions = if project.is_expo { &EXPO_EXTENSIONS[..] } else { &BARE_EXTENSIONS[..] };
        let suffixes =
            |it: &&str| [format!(".{platform}.{it}"), format!(".native.{it}"), format!(".{it}")];
        let options = ResolveOptions {
            extensions: extensions.iter().flat_map(suffixes).collect(),
            main_fields: ["react-native", "browser", "main"].map(String::from).to_vec(),
            alias_fields: ["react-native", "browser"].map(|it| vec![it.to_owned()]).to_vec(),
            exports_fields: Vec::new(),
            node_path: false,
            ..ResolveOptions::default()
        };
        let by_files = oxc_resolver::Resolver::new(options.clone());
        let exports = project.has_modern_metro.then(|| vec!["exports".to_owned()]);
        let [for_import, for_require] = ["import", "require"].map(|syntax| {
            let options = ResolveOptions {
                exports_fields: exports.clone().into_iter().collect(),
                ..options.clone()
            };
            by_files.clone_with_options(options.with_condition_names(&["react-native", syntax]))
        });
        let configs = ["tsconfig.json", "jsconfig.json"].map(|name| project.root.join(name));
        let config = configs.iter().find(|file| project.is_expo && file.is_file());
        Self {
            project,
            tsconfig: config.and_then(|file| for_require.resolve_tsconfig(file).ok()),
            dependencies: OnceLock::new(),
            unbuilt: Mutex::default(),
            aliases_icons: project.is_expo
                && by_files.resolve(&project.root, "@expo/vector-icons/package.json").is_ok(),
            for_import,
            for_require,
            by_files,
        }
    }

    /// The files that a bundle can start from.
    pub fn entries(&self) -> Vec<PathBuf> {
        let Project { root, main, entries, is_expo, .. } = self.project;
        if !entries.is_empty() {
            return entries.clone();
        }
        let find = |name: &str| self.find(root, name, &RequestKind::Import).ok();
        // Expo starts from `main` alone, and React Native's CLI from `index` whatever `main` says.
        let is_main_alone = *is_expo && main.is_some();
        let main = main.as_ref().and_then(|it| find(&format!("./{it}")).or_else(|| find(it)));
        let index = find("./index").filter(|_| !is_main_alone);
        let mut found: Vec<_> = main.into_iter().chain(index).collect();
        if found.is_empty() && *is_expo && !is_main_alone && find("./App").is_some() {
            found.extend(find("expo/AppEntry"));
        }
        found.extend(self.project.named_entries());
        found.retain(|file| file.is_file() && is_code(file));
        found
    }

    fn find(&self, folder: &Path, name: &str, kind: &RequestKind) -> Result<PathBuf, ResolveError> {
        let first =
            if *kind == RequestKind::Require { &self.for_require } else { &self.for_import };
        let found = first.resolve(folder, name).or_else(|error| match error {
            ResolveError::Ignored(_) => Err(error),
            _ => self.by_files.resolve(folder, name),
        });
        found.map(oxc_resolver::Resolution::into_path_buf)
    }

    /// Where Expo's tools look first: the `paths` and `baseUrl` of tsconfig.json.
    fn by_tsconfig(&self, specifier: &str, kind: &RequestKind) -> Option<PathBuf> {
        let paths = self.tsconfig.as_ref()?.resolve_path_alias_or_base_url(specifier);
        paths.iter().find_map(|path| self.find(&self.project.root, path.to_str()?, kind).ok())
    }

    /// Like `resolve`, for any kind of request but a context.
    pub fn target(&self, from: &Importer<'_>, name: &str, kind: &RequestKind) -> Target<PathBuf> {
        match kind {
            // Metro refuses it in the app's code, and in a library's makes it throw.
            RequestKind::Computed if from.is_own => Target::Unresolved,
            RequestKind::Computed | RequestKind::Context(_) => Target::Leaf,
            RequestKind::Unreadable => Target::Unresolved,
            _ => self.resolve(from, name, kind),
        }
    }

    pub fn resolve(&self, from: &Importer<'_>, name: &str, kind: &RequestKind) -> Target<PathBuf> {
        let package = package_of(name);
        if package.is_some_and(is_modelled) {
            return Target::Leaf;
        }
        if let Some(rest) = name.strip_prefix("react-native-vector-icons")
            && self.aliases_icons
        {
            return self.resolve(from, &format!("@expo/vector-icons{rest}"), kind);
        }
        let may_be_alias = from.is_own && !name.starts_with(['.', '/']);
        let aliased = may_be_alias.then(|| self.by_tsconfig(name, kind)).flatten();
        let found = aliased.map_or_else(|| self.find(from.folder, name, kind), Ok);
        // A monorepo's Metro also looks in the app's `node_modules`.
        let found = found.or_else(|error| match (&error, package) {
            (ResolveError::NotFound(_), Some(_)) => self.find(&self.project.root, name, kind),
            _ => Err(error),
        });
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        match found {
            Ok(file) if is_code(&file) => Target::File(file),
            Ok(_) | Err(ResolveError::Ignored(_)) => Target::Leaf,
            Err(_) if DATA.contains(&extension) && name.contains('/') => Target::Leaf,
            Err(_) => self.not_found(from, name),
        }
    }

    /// The sources of a workspace's package.
    fn unbuilt(&self, from: &Importer<'_>, package: &str, name: &str) -> Option<Target<PathBuf>> {
        let app = &self.project.root;
        let root = installed_at(package, from.folder).or_else(|| installed_at(package, app))?;
        let known = || self.unbuilt.lock().unwrap_or_else(PoisonError::into_inner);
        // The walk is parallel, so it must not run under the lock.
        let found = known().get(&root).cloned();
        let found = found.unwrap_or_else(|| Unbuilt::at(&root, app).map(Arc::new));
        let unbuilt = known().entry(root).or_insert(found).clone()?;
        let entry = unbuilt.entry.as_deref().filter(|_| name == package).and_then(Path::to_str);
        let entry = entry.and_then(|it| self.find(app, it, &RequestKind::Import).ok());
        Some(entry.map_or_else(|| Target::Folder(unbuilt.sources.clone()), Target::File))
    }

    fn not_found(&self, from: &Importer<'_>, name: &str) -> Target<PathBuf> {
        let root = &self.project.root;
        let Some(package) = package_of(name) else {
            // A TypeScript source names the file that its neighbour will be built as.
            let stem = name.strip_suffix(".js").filter(|_| from.is_own);
            let source = stem.and_then(|it| self.find(from.folder, it, &RequestKind::Import).ok());
            return source.filter(|it| is_code(it)).map_or(Target::Unresolved, Target::File);
        };
        if let Some(sources) = self.unbuilt(from, package, name) {
            return sources;
        }
        let read = || listed(&manifest(root), &["dependencies"]).cloned().collect();
        let is_coming = || {
            self.dependencies.get_or_init(read).iter().any(|it| it == package)
                && installed_at(package, root).is_none()
        };
        // What a library imports and is not installed cannot be in a bundle.
        if from.is_own || is_coming() { Target::Unresolved } else { Target::Leaf }
    }
}

pub struct Importer<'f> {
    pub folder: &'f Path,
    pub is_own: bool,
}
