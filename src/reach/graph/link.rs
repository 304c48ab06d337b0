//! Finds what the imports of some files lead to: by Metro's default rules, or in its own graph.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use super::bundle::{Links, Target, installed_package};
use super::given::Given;
use super::project::{Project, babel_configs};
use super::resolve::{Importer, Resolver};
use crate::files::{list_files, read_lossy};
use crate::host::Host;
use crate::platform::Platform;
use crate::reach::source::summary::{Context, RequestKind};
use crate::reach::source::{ROUTER_ROOT, Source, is_code};

/// The Babel plugins that the default rules know.
const IMITATED: [&str; 2] = ["module-resolver", "react-native-dotenv"];

/// What `js/host/metro/babel-config.js` makes of a config.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BabelConfig {
    /// The options of each use of module-resolver.
    pub resolvers: Vec<Value>,
    /// The specifiers whose imports a plugin replaces with their values.
    removed: Vec<String>,
    /// The first other thing in it that may change the graph.
    pub custom: Option<String>,
    pub is_lazy: bool,
}

impl BabelConfig {
    pub fn read(file: &Path, host: &dyn Host) -> Result<Self, String> {
        let answer = host.ask("readBabelConfig", &json!({"file": file.to_string_lossy()}));
        answer.unwrap_or_else(|error| Err(error.to_string()))
    }
}

pub struct Linker<'p> {
    project: &'p Project,
    host: &'p dyn Host,
    resolvers: FxHashMap<Platform, Resolver<'p>>,
    /// Those of the app's folder, joined.
    babel: Option<BabelConfig>,
    /// What Babel turns a specifier into.
    aliases: FxHashMap<String, Option<String>>,
}

impl<'p> Linker<'p> {
    pub fn new(project: &'p Project, host: &'p dyn Host) -> Self {
        let (resolvers, aliases) = Default::default();
        Self { project, host, resolvers, babel: None, aliases }
    }

    fn resolver(&mut self, platform: Platform) -> &Resolver<'p> {
        self.resolvers.entry(platform).or_insert_with(|| Resolver::new(self.project, platform))
    }

    pub fn entries(&mut self, platform: Platform) -> Vec<PathBuf> {
        self.resolver(platform).entries()
    }

    pub fn link(
        &mut self,
        files: &[(&PathBuf, Arc<Source>)],
        platform: Platform,
        given: Option<&Given>,
    ) -> Vec<Links> {
        let requests = files.iter().flat_map(|(_, source)| &source.summary.requests);
        self.learn_aliases(requests.map(|request| &*request.specifier));
        self.resolver(platform);
        let (resolver, aliases, project) =
            (&self.resolvers[&platform], &self.aliases, self.project);
        let babel = self.babel.as_ref();
        let link = |(path, source): &(&PathBuf, Arc<Source>)| {
            let is_own = installed_package(path, &project.root).is_none();
            let from = Importer { folder: path.parent().unwrap_or(&project.root), is_own };
            let by_rules = |specifier: &str, kind: &RequestKind| {
                if babel.is_some_and(|it| it.removed.iter().any(|it| it == specifier)) {
                    return Target::Leaf;
                }
                let alias = aliases.get(specifier).and_then(Option::as_deref);
                resolver.target(&from, alias.unwrap_or(specifier), kind)
            };
            let requests = &source.summary.requests;
            given.and_then(|it| it.links(path, requests, &by_rules)).unwrap_or_else(|| {
                let implied = source.implied.iter();
                let implied = implied.filter(|name| project.is_expo || !name.starts_with("expo/"));
                Links {
                    targets: requests.iter().map(|it| by_rules(&it.specifier, &it.kind)).collect(),
                    unseen: implied.map(|name| by_rules(name, &RequestKind::Import)).collect(),
                }
            })
        };
        let mut links: Vec<_> = files.par_iter().map(link).collect();
        for ((path, source), links) in files.iter().zip(&mut links) {
            // React Native is not read, so what it imports is put down to the entry.
            if let Some(given) = given.filter(|it| it.roots(&project.root).next() == Some(path)) {
                let files = given.stand_ins(&project.root);
                links.unseen.extend(files.into_iter().cloned().map(Target::File));
            }
            for (request, target) in source.summary.requests.iter().zip(&mut links.targets) {
                if let RequestKind::Context(context) = &request.kind
                    && given.is_none_or(|it| !it.settles(path))
                {
                    *target = self.context(path, &request.specifier, context);
                }
            }
        }
        links
    }

    fn learn_aliases<'r>(&mut self, specifiers: impl Iterator<Item = &'r str>) {
        let (root, host) = (&self.project.root, self.host);
        // This runs on every check, so a config that names neither plugin is not loaded here.
        let BabelConfig { resolvers, .. } = self.babel.get_or_insert_with(|| {
            let names_one = |text: String| IMITATED.iter().any(|name| text.contains(name));
            let files = babel_configs(root).into_iter();
            let files = files.filter(|file| read_lossy(file).is_ok_and(names_one));
            let mut all = BabelConfig::default();
            for config in files.flat_map(|file| BabelConfig::read(&file, host)) {
                all.resolvers.extend(config.resolvers);
                all.removed.extend(config.removed);
            }
            all
        });
        if resolvers.is_empty() {
            return;
        }
        let is_new = |name: &&str| !name.starts_with('.') && !self.aliases.contains_key(*name);
        let names: BTreeSet<_> = specifiers.filter(is_new).collect();
        let request =
            json!({"root": root.to_string_lossy(), "resolvers": resolvers, "specifiers": names});
        if !names.is_empty()
            && let Ok(found) = host.ask::<Vec<Option<String>>>("applyAliases", &request)
        {
            self.aliases.extend(names.into_iter().map(String::from).zip(found));
        }
    }

    fn context(&self, from: &Path, folder: &str, context: &Context) -> Target<PathBuf> {
        let folders = match folder {
            ROUTER_ROOT => self.project.router_roots(),
            _ => Vec::from_iter(dunce::canonicalize(from.with_file_name(".").join(folder)).ok()),
        };
        let list = |folder: &PathBuf| {
            let mut names = list_files(folder, &|_, _| context.is_recursive).ok()?;
            if let Some(filter) = &context.filter {
                let request = json!({"filter": filter, "names": names});
                names = self.host.ask("filterContext", &request).unwrap_or(names);
            }
            let files = names.iter().filter_map(|it| dunce::canonicalize(folder.join(it)).ok());
            Some(files.filter(|it| it.extension().is_some() && is_code(it)).collect::<Vec<_>>())
        };
        match folders.iter().map(list).collect::<Option<Vec<_>>>() {
            Some(lists) if !lists.is_empty() => Target::Folder(lists.concat()),
            _ => Target::Unresolved,
        }
    }
}
