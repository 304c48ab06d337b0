//! The app's bundler: whether Metro's default rules hold for it, and its graph where they may not.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::bundle::installed_package;
use super::given::{Given, Inlining};
use super::link::BabelConfig;
use super::load::Loader;
use super::missing::installed_at;
use super::project::{Project, babel_configs, listed, manifest};
use crate::files::workspace_root;
use crate::host::Host;
use crate::platform::Platform;

/// Why the bundler's graph may be another.
pub struct Difference {
    pub file: PathBuf,
    pub what: String,
}

/// What `js/host/metro/settings.js` makes of Metro's config.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    /// The app has a command of its own for bundling.
    is_replaced: bool,
    changed: Vec<String>,
    inlining: Inlining,
}

/// Metro, as the app has set it up for one platform.
pub struct Metro {
    platform: Platform,
    request: Value,
    pub difference: Option<Difference>,
    /// It may leave out a file that the default rules find.
    pub redirects: bool,
    pub inlining: Inlining,
}

fn bundled_by(other: &str, project: &Project) -> Difference {
    let what = format!("the app is bundled by {other}. Give --bundle its bundle and source map");
    Difference { file: project.root.join("package.json"), what }
}

impl Metro {
    /// Loads the configs. The error says why there is no Metro to ask.
    pub fn load(
        loader: &Loader<'_>,
        platform: Platform,
        entries: &[PathBuf],
    ) -> Result<Self, Difference> {
        let (project, configs) = (loader.project, loader.project.metro_configs());
        if let Some(other) = project.other_bundler() {
            return Err(bundled_by(&other, project));
        }
        let request = json!({
            "root": project.root.to_string_lossy(),
            "isExpo": project.is_expo,
            "configs": configs.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>(),
            "platform": platform,
            "entries": entries.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>(),
            "changed": [],
        });
        let inlining = Inlining::usual(project);
        let mut metro = Self { platform, request, difference: None, redirects: false, inlining };
        let each: Result<Vec<_>, _> = configs.iter().map(|it| metro.compare(it, loader)).collect();
        metro.inlining = each?.into_iter().reduce(Inlining::or).unwrap_or(inlining);
        metro.compare_babel(loader);
        if project.is_expo {
            if let Some((name, file)) = project.expo_experiment() {
                metro.differs(&file, format!("Expo's config has {name}"), true);
            }
            metro.compare_copies(loader);
        }
        Ok(metro)
    }

    fn differs(&mut self, file: &Path, what: String, redirects: bool) {
        self.difference.get_or_insert_with(|| Difference { file: file.to_owned(), what });
        self.redirects |= redirects;
    }

    fn compare(&mut self, file: &Path, loader: &Loader<'_>) -> Result<Inlining, Difference> {
        self.request["config"] = file.to_string_lossy().into();
        let answer: Result<Settings, String> = loader
            .host
            .ask("metroSettings", &self.request)
            .unwrap_or_else(|it| Err(it.to_string()));
        let Settings { changed, inlining, is_replaced } = answer.map_err(|cause| Difference {
            file: file.to_owned(),
            what: format!("Metro's config did not load: {cause}"),
        })?;
        if is_replaced {
            return Err(bundled_by("a command of react-native.config.js", loader.project));
        }
        if !changed.is_empty() {
            let redirects = changed.iter().any(|it| it.starts_with("resolver."));
            self.differs(file, format!("Metro's config sets {}", changed.join(", ")), redirects);
        }
        if let Value::Array(all) = &mut self.request["changed"] {
            all.extend(changed.into_iter().map(Value::from));
        }
        Ok(inlining)
    }

    fn compare_babel(&mut self, loader: &Loader<'_>) {
        let root = loader.project.root.as_path();
        let folders = loader.own_files(self.platform).flat_map(|it| it.0.ancestors().skip(1));
        let folders: BTreeSet<_> =
            folders.filter(|it| it.starts_with(root)).chain([root]).collect();
        for file in folders.into_iter().flat_map(babel_configs) {
            let what = match BabelConfig::read(&file, loader.host) {
                Err(cause) => Some(format!("did not load ({cause})")),
                Ok(config) => {
                    if config.is_lazy {
                        self.inlining = Inlining::ALL;
                    }
                    // The plugin is imitated, which has to do where Metro cannot be asked.
                    let has_aliases =
                        !config.resolvers.is_empty() && self.is_installed(loader.host);
                    let aliases = has_aliases.then(|| "module-resolver".to_owned());
                    config.custom.or(aliases).map(|it| format!("has {it}"))
                }
            };
            if let Some(what) = what {
                self.differs(&file, format!("Babel's config {what}"), true);
            }
        }
    }

    /// In a workspace, Expo's CLI may lead each import of a native package to the app's own copy.
    fn compare_copies(&mut self, loader: &Loader<'_>) {
        let root = &loader.project.root;
        if workspace_root(root).is_none() {
            return;
        }
        let manifest = manifest(root);
        let names = listed(&manifest, &["dependencies"]);
        let copies: Vec<_> = names.filter_map(|it| Some((it, installed_at(it, root)?))).collect();
        let second = loader.files().filter_map(|file| {
            let name = installed_package(file, root)?;
            copies.iter().any(|it| *it.0 == name && !file.starts_with(&it.1)).then_some(name)
        });
        if let Some(name) = second.min() {
            let what = format!("Expo may take another copy of {name}");
            self.differs(&root.join("package.json"), what, true);
        }
    }

    fn is_installed(&self, host: &dyn Host) -> bool {
        host.ask("hasMetro", &self.request).unwrap_or(false)
    }

    pub fn graph(&self, host: &dyn Host) -> Result<Given, String> {
        self.build(&self.request, host)
    }

    fn build(&self, request: &Value, host: &dyn Host) -> Result<Given, String> {
        if !self.is_installed(host) {
            return Err("it is not installed".to_owned());
        }
        let graphs: Result<_, String> =
            host.ask("metroGraph", request).unwrap_or_else(|error| Err(error.to_string()));
        graphs.map(Given::trial)
    }

    /// Whether it leaves out one of some files. It goes through only those that lead to them.
    pub fn lacks_any(&self, files: &FxHashSet<PathBuf>, loader: &mut Loader<'_>) -> bool {
        let bundle = loader.bundle(self.platform);
        let mut way = BTreeSet::new();
        for id in bundle.ids().filter(|&id| files.contains(&bundle[id].path)) {
            // Files are numbered outwards from the entry.
            let nearer = |&id: &_| {
                bundle[id].importers.loads.iter().map(|it| it.file).min().filter(|it| *it < id)
            };
            way.extend(std::iter::successors(Some(id), nearer).map(|id| &bundle[id].path));
        }
        let mut request = self.request.clone();
        request["only"] = way.iter().map(|it| it.to_string_lossy()).collect();
        self.build(&request, loader.host).is_ok_and(|it| files.iter().any(|file| !it.has(file)))
    }
}
