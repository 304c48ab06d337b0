//! Reads a bundle's files outwards from its entry, in parallel, and each only once.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::bundle::{Bundle, File, FileId, Importers, Target, installed_package};
use super::given::{Given, Links};
use super::project::{Project, Setting};
use super::resolve::{Importer, Resolver, is_modelled};
use crate::files::{list_files, read_lossy};
use crate::host::Host;
use crate::platform::Platform;
use crate::reach::source::summary::{Context, Request, RequestKind};
use crate::reach::source::{ROUTER_ROOT, Source, State, is_code};

/// How much of a bundle to read.
#[derive(Clone, Copy)]
pub enum Extent<'e> {
    Everything,
    /// The app's own files, without its libraries.
    Own,
    /// The same, and of those only the ones that are listed or have one of the words are parsed.
    Skim {
        words: &'e [&'e str],
        listed: &'e FxHashSet<PathBuf>,
    },
}

struct Loaded {
    source: Arc<Source>,
    links: FxHashMap<Platform, Links>,
}

pub struct Loader<'p> {
    pub project: &'p Project,
    given: Option<&'p Given>,
    host: &'p dyn Host,
    loaded: FxHashMap<PathBuf, Loaded>,
    resolvers: FxHashMap<Platform, Resolver<'p>>,
    babel: Option<Setting>,
    /// What Babel turns a specifier into.
    aliases: FxHashMap<String, Option<String>>,
    /// Why the graph may not be Metro's.
    pub doubt: Option<Setting>,
}

impl<'p> Loader<'p> {
    pub fn new(project: &'p Project, given: Option<&'p Given>, host: &'p dyn Host) -> Self {
        let resolves = given.is_none();
        Self {
            project,
            given,
            host,
            loaded: FxHashMap::default(),
            resolvers: FxHashMap::default(),
            babel: resolves.then(|| project.babel_aliases()).flatten(),
            aliases: FxHashMap::default(),
            doubt: resolves.then(|| project.custom_resolution()).flatten(),
        }
    }

    pub fn bundle(&mut self, platform: Platform, extent: Extent<'_>) -> Bundle {
        let project = self.project;
        let mut order = Order::default();
        let entries = match self.given {
            Some(given) => given.entries.clone(),
            None => self.resolver(platform).entries(),
        };
        let mut bundle = Bundle {
            platform,
            inlines_requires: !project.is_expo,
            entries: entries.iter().map(|path| order.id(path)).collect(),
            files: Vec::new(),
            unresolved: Vec::new(),
        };
        while bundle.files.len() < order.paths.len() {
            let wave = order.paths[bundle.files.len()..].to_vec();
            self.read(&wave, extent);
            self.link(&wave, platform);
            for path in wave {
                bundle.files.push(self.file(path, platform, extent, &mut order));
            }
        }
        bundle.join();
        bundle
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.loaded.keys()
    }

    fn resolver(&mut self, platform: Platform) -> &Resolver<'p> {
        self.resolvers.entry(platform).or_insert_with(|| Resolver::new(self.project, platform))
    }

    fn file(
        &self,
        path: PathBuf,
        platform: Platform,
        extent: Extent<'_>,
        order: &mut Order,
    ) -> File {
        let root = &self.project.root;
        let Loaded { source, links } = &self.loaded[&path];
        let Links { targets, unseen } = &links[&platform];
        let stops_at_libraries = !matches!(extent, Extent::Everything) && self.given.is_none();
        let is_wanted = |file: &PathBuf| match installed_package(file, root) {
            Some(package) => !stops_at_libraries && !is_modelled(&package),
            None => true,
        };
        let requests = targets.iter().zip(&source.summary.requests);
        let targets = requests.map(|(target, request)| match target {
            Target::File(file) if is_wanted(file) => Target::File(order.id(file)),
            Target::File(file) => match self.routes(file, request, platform) {
                Some(routes) => Target::File(order.id(&routes)),
                None => Target::Leaf,
            },
            Target::Folder(files) => Target::Folder(files.iter().map(|it| order.id(it)).collect()),
            Target::Leaf => Target::Leaf,
            Target::Unresolved => Target::Unresolved,
        });
        File {
            package: installed_package(&path, root),
            source: Arc::clone(source),
            targets: targets.collect(),
            unseen: unseen.iter().filter(|it| is_wanted(it)).map(|it| order.id(it)).collect(),
            importers: Importers::default(),
            path,
        }
    }

    /// The way from Expo Router's entry to the app's routes, past the rest of that library.
    fn routes(&self, entry: &Path, request: &Request, platform: Platform) -> Option<PathBuf> {
        let starts_router = ["expo-router/entry", "expo-router/build/qualified-entry"];
        starts_router.iter().find(|name| request.specifier.starts_with(**name))?;
        let from = Importer { folder: entry.parent()?, is_own: false };
        let resolver = self.resolvers.get(&platform)?;
        resolver.resolve(&from, "expo-router/_ctx", &RequestKind::Import).files().first().cloned()
    }

    fn read(&mut self, wave: &[PathBuf], extent: Extent<'_>) {
        let (root, loaded, has_edges) = (&self.project.root, &self.loaded, self.given.is_some());
        let read = |path: &PathBuf| {
            let is_own = installed_package(path, root).is_none();
            let (is_needed, words) = match extent {
                Extent::Everything => (true, &[][..]),
                Extent::Own => (is_own || !has_edges, &[][..]),
                Extent::Skim { words, listed } => (listed.contains(path), words),
            };
            if loaded.get(path).is_some_and(|it| it.source.state != State::Skimmed || !is_needed) {
                return None;
            }
            // Metro also has files that exist only in its memory, and files that are no code.
            if has_edges && !(is_own || is_needed) {
                return Some((path.clone(), Source::empty(State::Skimmed)));
            } else if has_edges && !(is_code(path) && path.is_file()) {
                return Some((path.clone(), Source::empty(State::Parsed)));
            }
            let source = match read_lossy(path) {
                Ok(text) => {
                    let has = |word: &&str| text.contains(word);
                    let matters = is_needed || words.iter().any(has) || has(&"require.context");
                    if matters { Source::parse(path, &text) } else { Source::skim(&text) }
                }
                Err(_) => Source::unreadable(),
            };
            Some((path.clone(), source))
        };
        let sources: Vec<_> = wave.par_iter().filter_map(read).collect();
        self.keep(sources);
    }

    fn keep(&mut self, sources: Vec<(PathBuf, Source)>) {
        for (path, source) in sources {
            self.loaded.insert(path, Loaded { source: source.into(), links: FxHashMap::default() });
        }
    }

    /// Has the app's own parser strip the Flow files read so far. Says whether there were any.
    pub fn strip_flow(&mut self) -> bool {
        let foreign = self.loaded.iter().filter(|(_, it)| it.source.state == State::Foreign);
        let texts: Vec<_> =
            foreign.map(|(path, _)| (path.clone(), read_lossy(path).unwrap_or_default())).collect();
        if texts.is_empty() {
            return false;
        }
        let sources: Vec<_> = texts.iter().map(|(_, text)| text).collect();
        let request = json!({"root": self.project.root.to_string_lossy(), "sources": sources});
        let stripped: Vec<Option<String>> =
            self.host.ask("stripFlow", &request).unwrap_or_default();
        let parse = |(index, (path, text)): (usize, (PathBuf, String))| {
            let plain = stripped.get(index).and_then(Option::as_deref);
            (path, Source::parse_stripped(&text, plain))
        };
        let sources = texts.into_par_iter().enumerate().map(parse).collect();
        self.keep(sources);
        true
    }

    fn link(&mut self, wave: &[PathBuf], platform: Platform) {
        let is_new = |path: &&PathBuf| !self.loaded[*path].links.contains_key(&platform);
        let files: Vec<_> = wave
            .iter()
            .filter(is_new)
            .map(|it| (it, Arc::clone(&self.loaded[it].source)))
            .collect();
        let links: Vec<_> = if let Some(given) = self.given {
            files.par_iter().map(|(path, it)| given.links(path, &it.summary.requests)).collect()
        } else {
            self.learn_aliases(files.iter().flat_map(|(_, source)| &source.summary.requests));
            let (resolver, aliases) = (&self.resolvers[&platform], &self.aliases);
            let root = &self.project.root;
            let resolve = |(path, source): &(&PathBuf, Arc<Source>)| {
                let is_own = installed_package(path, root).is_none();
                let from = Importer { folder: path.parent().unwrap_or(root), is_own };
                let targets =
                    source.summary.requests.iter().map(|Request { specifier, kind, .. }| {
                        let name = aliases.get(&**specifier).and_then(Option::as_deref);
                        resolver.target(&from, name.unwrap_or(specifier), kind)
                    });
                Links { targets: targets.collect(), unseen: Vec::new() }
            };
            files.par_iter().map(resolve).collect()
        };
        for ((path, source), mut links) in files.into_iter().zip(links) {
            for (request, target) in source.summary.requests.iter().zip(&mut links.targets) {
                if let (RequestKind::Context(context), None) = (&request.kind, self.given) {
                    *target = self.context(path, &request.specifier, context);
                }
            }
            self.loaded.entry(path.clone()).and_modify(|it| _ = it.links.insert(platform, links));
        }
    }

    fn learn_aliases<'r>(&mut self, requests: impl Iterator<Item = &'r Request>) {
        let Some(config) = &self.babel else { return };
        let is_new = |name: &&str| !name.starts_with('.') && !self.aliases.contains_key(*name);
        let names: BTreeSet<_> = requests.map(|it| &*it.specifier).filter(is_new).collect();
        if names.is_empty() {
            return;
        }
        let request = json!({"config": config.file.to_string_lossy(), "specifiers": names});
        match self.host.ask::<Option<Vec<Option<String>>>>("applyAliases", &request) {
            Ok(Some(found)) => self.aliases.extend(names.into_iter().map(String::from).zip(found)),
            _ => self.doubt = self.babel.take(),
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

/// Numbers files as they are met.
#[derive(Default)]
struct Order {
    paths: Vec<PathBuf>,
    ids: FxHashMap<PathBuf, FileId>,
}

impl Order {
    fn id(&mut self, path: &PathBuf) -> FileId {
        if let Some(&id) = self.ids.get(path) {
            return id;
        }
        self.ids.insert(path.clone(), FileId(self.paths.len()));
        self.paths.push(path.clone());
        FileId(self.paths.len() - 1)
    }
}
