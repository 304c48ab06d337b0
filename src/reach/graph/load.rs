//! Reads a bundle's files outwards from its entry, in parallel, and each only once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::bundle::{Bundle, File, FileId, Importers, Links, Target, installed_package};
use super::given::{Given, Inlining};
use super::link::Linker;
use super::project::Project;
use super::resolve::is_modelled;
use crate::files::read_lossy;
use crate::host::Host;
use crate::platform::Platform;
use crate::reach::source::{Source, State, is_code, is_typescript};

/// Says whether a file of the app has to be parsed. It is given the text when that is first read.
pub type Needs<'n> = &'n (dyn Fn(&Path, Option<&str>) -> bool + Sync);

struct Loaded {
    source: Arc<Source>,
    links: FxHashMap<Platform, Links>,
}

pub struct Loader<'p> {
    pub project: &'p Project,
    pub host: &'p dyn Host,
    /// The bundler's own graph of the platform at hand.
    given: Option<Arc<Given>>,
    /// What the bundler's config says, where that has been loaded.
    pub inlining: Option<Inlining>,
    loaded: FxHashMap<PathBuf, Loaded>,
    pub linker: Linker<'p>,
}

impl<'p> Loader<'p> {
    pub fn new(project: &'p Project, host: &'p dyn Host) -> Self {
        let (loaded, linker) = (FxHashMap::default(), Linker::new(project, host));
        Self { project, host, given: None, inlining: None, loaded, linker }
    }

    pub fn given(&self) -> Option<&Given> {
        self.given.as_deref()
    }

    /// Takes the bundler's graph from here on, or else resolves imports again.
    pub fn use_graph(&mut self, graph: Option<Arc<Given>>) {
        for other in self.given.iter().chain(&graph) {
            self.loaded.retain(|path, _| !other.texts.contains_key(path));
            self.loaded.values_mut().for_each(|it| it.links.clear());
        }
        // What is not known may be put off, which trusts a `try` the least.
        self.inlining = graph.as_ref().map(|it| it.inlining.unwrap_or(Inlining::ALL));
        self.given = graph;
    }

    pub fn bundle(&mut self, platform: Platform) -> Bundle {
        self.skim(platform, &|_, _| true)
    }

    /// Of the app's other files, only the imports are looked for.
    pub fn skim(&mut self, platform: Platform, needs: Needs<'_>) -> Bundle {
        let mut order = Order::default();
        let entries = match &self.given {
            Some(given) => given.roots(&self.project.root).cloned().collect(),
            None => self.linker.entries(platform),
        };
        let inlining = self.inlining.unwrap_or(Inlining::usual(self.project));
        let mut bundle = Bundle {
            platform,
            inlines_requires: inlining.requires,
            inlines_default_imports: inlining.default_imports,
            entries: entries.iter().map(|path| order.id(path)).collect(),
            files: Vec::new(),
            unresolved: Vec::new(),
        };
        while bundle.files.len() < order.paths.len() {
            let wave = order.paths[bundle.files.len()..].to_vec();
            self.read(&wave, needs);
            self.link(&wave, platform);
            for path in wave {
                bundle.files.push(self.file(path, platform, &mut order));
            }
        }
        bundle.join();
        bundle
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.loaded.keys()
    }

    /// The app's own files that a platform's bundle was found to have.
    pub fn own_files(&self, on: Platform) -> impl Iterator<Item = (&PathBuf, &Source, &Links)> {
        let own = self.loaded.iter();
        let own = own.filter(|(path, _)| installed_package(path, &self.project.root).is_none());
        own.filter_map(move |(path, it)| Some((path, &*it.source, it.links.get(&on)?)))
    }

    fn file(&self, path: PathBuf, platform: Platform, order: &mut Order) -> File {
        let root = &self.project.root;
        let Loaded { source, links } = &self.loaded[&path];
        let Links { targets, unseen } = &links[&platform];
        let is_wanted =
            |file: &Path| !installed_package(file, root).is_some_and(|it| is_modelled(&it));
        let mut number = |target: &Target<PathBuf>| match target {
            Target::File(file) if is_wanted(file) => Target::File(order.id(file)),
            Target::Folder(files) => Target::Folder(files.iter().map(|it| order.id(it)).collect()),
            Target::File(_) | Target::Leaf => Target::Leaf,
            Target::Unresolved => Target::Unresolved,
        };
        File {
            package: installed_package(&path, root),
            source: Arc::clone(source),
            targets: targets.iter().map(&mut number).collect(),
            unseen: unseen.iter().map(number).collect(),
            importers: Importers::default(),
            path,
        }
    }

    fn text(given: Option<&Given>, path: &Path) -> Option<String> {
        given.and_then(|it| it.texts.get(path).cloned()).or_else(|| read_lossy(path).ok())
    }

    fn read(&mut self, wave: &[PathBuf], needs: Needs<'_>) {
        let (root, loaded, has_edges) = (&self.project.root, &self.loaded, self.given.is_some());
        let given = self.given.as_deref();
        let read = |path: &PathBuf| {
            let is_enough = |it: &Loaded| it.source.state != State::Skimmed || !needs(path, None);
            if loaded.get(path).is_some_and(is_enough) {
                return None;
            }
            let text = (!has_edges || is_code(path)).then(|| Self::text(given, path));
            let source = match text.flatten() {
                Some(text)
                    if installed_package(path, root).is_none() && !needs(path, Some(&text)) =>
                {
                    Source::skim(&text)
                }
                Some(text) => Source::parse(path, &text),
                // Metro also has files that exist only in its memory, and files that are no code.
                None if has_edges && !(is_code(path) && path.is_file()) => Source::empty(),
                None => Source::unreadable(),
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
        let text = |path| Self::text(self.given.as_deref(), path).unwrap_or_default();
        let texts: Vec<_> = foreign.map(|(path, _)| (path.clone(), text(path))).collect();
        if texts.is_empty() {
            return false;
        }
        let describe = |(path, text): &(PathBuf, String)| {
            let is_tsx = path.extension().is_some_and(|it| it == "tsx");
            json!({"text": text, "isTypescript": is_typescript(path), "isTsx": is_tsx})
        };
        let sources: Vec<_> = texts.iter().map(describe).collect();
        let request = json!({"root": self.project.root.to_string_lossy(), "sources": sources});
        let stripped: Vec<Option<String>> =
            self.host.ask("stripFlow", &request).unwrap_or_default();
        let parse = |(index, (path, text)): (usize, (PathBuf, String))| {
            let plain = stripped.get(index).and_then(Option::as_deref);
            let source = Source::parse_rewritten(&path, &text, plain);
            (path, source)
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
        let links = self.linker.link(&files, platform, self.given.as_deref());
        for ((path, _), links) in files.into_iter().zip(links) {
            self.loaded.entry(path.clone()).and_modify(|it| _ = it.links.insert(platform, links));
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
