//! Joins the app's files up into a graph.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::files::{Loaded, load};
use super::graph::{ANYONE, Edge, File, Graph, HOST, Node, SCREEN};
use super::outside::{self, Packages};
use super::target::{COMMON_JS, Target, imported};
use crate::discover::resolve::package_of;
use crate::discover::{Package, REACT_NATIVE, resolve};
use crate::files::{self, Ignores};
use crate::native::usage::parse::is_of_tools;

/// A file's nodes are its load, all its exports, and then its units.
struct Placed<'l> {
    loaded: &'l Loaded,
    load: usize,
    locals: FxHashMap<&'l str, Vec<usize>>,
}

struct Linker<'l> {
    graph: Graph,
    placed: &'l BTreeMap<&'l Path, Placed<'l>>,
    packages: Packages<'l>,
    /// The nodes of each target, by the load of the file that has it.
    found: FxHashMap<(usize, Target), Vec<usize>>,
}

impl Graph {
    pub fn of(app: &Package) -> Self {
        let ignores = Ignores::of(&app.root);
        let mut loaded = load(app, &ignores);
        let loaded_by_others = drop_tools(&mut loaded);
        let mut graph = Self { settings: outside::settings(app, &ignores), ..Self::default() };
        graph
            .nodes
            .extend([ANYONE, HOST, SCREEN].map(|id| Node { id: id as u64, ..Node::default() }));
        let placed = loaded.iter().map(|(path, file)| (&**path, graph.place(app, path, file)));
        let placed: BTreeMap<_, _> = placed.collect();
        let mut linker = Linker {
            graph,
            placed: &placed,
            packages: Packages::new(app),
            found: FxHashMap::default(),
        };
        for (path, file) in &placed {
            linker.link(file);
            let is_root = !loaded_by_others.contains(*path) && file.loaded.module.has_default();
            linker.graph.roots.extend(is_root.then_some(file.load + 1));
        }
        // An entry such as a router's leads from any route to any other.
        let main = package_of(app.manifest.text("main").unwrap_or("."));
        if let Some(root) = resolve::package(&app.root, main).filter(|_| !main.starts_with('.')) {
            let node = linker.package(main, None, &root);
            linker.graph.roots.push(node);
            linker.graph.specifiers.extend(app.manifest.text("main").map(str::to_owned));
        }
        let mut graph = linker.graph;
        for from in 0..graph.nodes.len() {
            for index in 0..graph.nodes[from].edges.len() {
                let to = graph.nodes[from].edges[index].to;
                graph.nodes[to].referrers.push(from);
            }
        }
        graph
    }

    fn place<'l>(&mut self, app: &Package, path: &Path, loaded: &'l Loaded) -> Placed<'l> {
        let name = crate::unicode::composed(&files::relative(&app.root, path)).into_owned();
        let (load, file, seed) =
            (self.nodes.len(), Some(self.files.len()), xxh3_64(name.as_bytes()));
        let node = |name: &str| Node {
            id: xxh3_64_with_seed(name.as_bytes(), seed),
            file,
            ..Node::default()
        };
        self.nodes.extend([node("its load"), Node { is_list: true, ..node("its exports") }]);
        let (mut locals, mut hash) = (FxHashMap::<_, Vec<_>>::default(), 0);
        for unit in &loaded.module.units {
            for name in &unit.names {
                locals.entry(name.as_str()).or_default().push(self.nodes.len());
            }
            let (has_state, only_acts) = (!unit.is_constant, unit.names.is_empty());
            self.nodes.push(Node {
                hash: unit.hash,
                has_state,
                only_acts,
                ..node(&unit.names.join(" "))
            });
            hash = xxh3_64_with_seed(&unit.hash.to_le_bytes(), hash);
        }
        self.files.push(File { name, hash });
        Placed { loaded, load, locals }
    }
}

/// Leaves out the scripts and config plugins that nothing else imports. Gives the imported files.
fn drop_tools(loaded: &mut BTreeMap<PathBuf, Loaded>) -> FxHashSet<PathBuf> {
    let imported = |loaded: &BTreeMap<PathBuf, Loaded>| -> FxHashSet<_> {
        let imports = loaded.values().flat_map(|file| file.resolved.values());
        imports.flat_map(|it| &it.files).cloned().collect()
    };
    let before = imported(loaded);
    let is_test = |path: &Path| path.to_string_lossy().contains(".spec.");
    loaded.retain(|path, file| {
        before.contains(path) || !(is_test(path) || file.module.specifiers().any(is_of_tools))
    });
    imported(loaded)
}

impl<'l> Linker<'l> {
    fn link(&mut self, file: &'l Placed<'l>) {
        let (module, load) = (&file.loaded.module, file.load);
        for specifier in &module.loads {
            self.add(load, file, &Target::Load(specifier.clone()), None);
        }
        for (node, unit) in (load + 2..).zip(&module.units) {
            for reference in &unit.references {
                self.add(node, file, &reference.target, reference.drawn);
            }
            let edge = (!unit.is_constant).then_some(Edge { to: node, drawn: Some(0) });
            self.graph.nodes[load].edges.extend(edge);
        }
        for (name, target) in &module.exports {
            self.add(load + 1, file, target, None);
            let all = &mut self.graph.nodes[load + 1];
            all.hash = xxh3_64_with_seed(name.as_bytes(), all.hash);
        }
        self.add(load + 1, file, &Target::Local(COMMON_JS.to_owned()), None);
        for specifier in &module.stars {
            self.add(load + 1, file, &imported(specifier, None), None);
        }
    }

    fn add(&mut self, from: usize, file: &'l Placed<'l>, target: &Target, drawn: Option<u64>) {
        let key = (file.load, target.clone());
        if !self.found.contains_key(&key) {
            let mut found = Vec::new();
            self.find(file, target, &mut FxHashSet::default(), &mut found);
            self.found.insert(key.clone(), found);
        }
        for &to in &self.found[&key] {
            // A package's component may do anything, such as go to another screen.
            let is_package = to > SCREEN && self.graph.nodes[to].file.is_none();
            let edge = Edge { to, drawn: drawn.or(matches!(target, Target::Load(_)).then_some(0)) };
            let also = (is_package && drawn.is_some()).then_some(Edge { to, drawn: None });
            self.graph.nodes[from].edges.extend([edge].into_iter().chain(also));
        }
    }

    /// `seen` has the exports that have been looked up, since files can export from each other.
    fn find(
        &mut self,
        file: &'l Placed<'l>,
        target: &Target,
        seen: &mut FxHashSet<(usize, String)>,
        found: &mut Vec<usize>,
    ) {
        let (specifier, name) = match target {
            Target::Anyone => return found.push(ANYONE),
            Target::Host => return found.push(HOST),
            Target::Screen => return found.push(SCREEN),
            Target::Variable(name) => return found.push(self.variable(name)),
            Target::Unknown => return self.graph.is_opaque = true,
            Target::Local(name) => {
                found.extend(file.locals.get(name.as_str()).into_iter().flatten());
                if let Some(import) = file.loaded.module.imports.get(name) {
                    self.find(file, import, seen, found);
                }
                return;
            }
            Target::Import { specifier, name } => (specifier, name.as_deref()),
            Target::Load(specifier) => (specifier, None),
        };
        let is_load = matches!(target, Target::Load(_));
        let resolved = &file.loaded.resolved[specifier];
        for other in resolved.files.iter().filter_map(|path| self.placed.get(&**path)) {
            match name {
                Some(name) if self.export(other, name, seen, found) => {}
                _ => found.push(other.load + usize::from(!is_load)),
            }
        }
        let package = package_of(specifier);
        match &resolved.package {
            _ if package == "react" || (is_load && specifier == REACT_NATIVE) => {}
            _ if name.is_some_and(|name| outside::is_only_drawn(specifier, name)) => {
                found.push(SCREEN);
            }
            Some(root) => {
                self.graph.specifiers.insert(specifier.clone());
                found.push(self.package(package, name.filter(|_| specifier == REACT_NATIVE), root));
            }
            None if resolved.files.is_empty() && !is_of_node(specifier) => {
                let index = self.graph.nodes[file.load].file.unwrap_or_default();
                let place = (self.graph.files[index].name.clone(), specifier.clone());
                self.graph.unresolved.get_or_insert(place);
            }
            None => {}
        }
    }

    /// Says whether the file is seen to export the name.
    fn export(
        &mut self,
        file: &'l Placed<'l>,
        name: &str,
        seen: &mut FxHashSet<(usize, String)>,
        found: &mut Vec<usize>,
    ) -> bool {
        if !seen.insert((file.load, name.to_owned())) {
            return false;
        }
        crate::limits::deeper(|| {
            let module = &file.loaded.module;
            if let Some((_, target)) = module.exports.iter().find(|(own, _)| own == name) {
                self.find(file, target, seen, found);
                return true;
            }
            let placed = self.placed;
            let stars = module.stars.iter().flat_map(|it| &file.loaded.resolved[it].files);
            let others = stars.filter_map(|path| placed.get(&**path));
            others.filter(|other| self.export(other, name, seen, found)).count() > 0
        })
    }

    fn variable(&mut self, name: &str) -> usize {
        let hash = outside::variable(self.packages.app, name);
        self.graph.nodes.push(Node { id: xxh3_64(name.as_bytes()), hash, ..Node::default() });
        self.graph.nodes.len() - 1
    }

    fn package(&mut self, name: &str, export: Option<&str>, root: &Path) -> usize {
        let Self { graph, packages, .. } = self;
        let imported = graph.packages.entry(name.to_owned());
        let imported = imported.or_insert_with(|| packages.imported(name, root));
        let hash = imported.own ^ imported.brought;
        let key = export.map_or_else(|| name.to_owned(), |export| format!("{name}#{export}"));
        *graph.outside.entry(key).or_insert_with_key(|key| {
            let id = xxh3_64(key.as_bytes());
            graph.nodes.push(Node { id, hash, has_state: true, ..Node::default() });
            graph.nodes.len() - 1
        })
    }
}

/// What the scripts beside an app import, and no bundle has.
fn is_of_node(specifier: &str) -> bool {
    is_of_tools(specifier) || matches!(specifier, "path" | "url" | "util" | "crypto" | "assert")
}
