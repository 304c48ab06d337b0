//! The graph that the bundler built, which settles every question of resolution.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::json;

use super::bundle::{Links, Target, installed_package};
use super::project::Project;
use super::resolve::{is_modelled, package_of};
use crate::files::read_lossy;
use crate::host::Host;
use crate::platform::Platform;
use crate::reach::source::summary::{Request, RequestKind};
use crate::script::Lines;

/// What `js/host/metro/graph.js` and `js/host/metro/source-map.js` write.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Given {
    entries: Vec<PathBuf>,
    modules: FxHashMap<PathBuf, Vec<Edge>>,
    /// The names that a file's bundled code has, and its source does not.
    added: BTreeMap<PathBuf, Vec<String>>,
    /// The sources that were bundled, where the files have others.
    pub(super) texts: FxHashMap<PathBuf, String>,
    pub(super) inlining: Option<Inlining>,
    /// It was built for this check. The update may have variables by which Metro drops less.
    #[serde(skip)]
    is_trial: bool,
}

#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Edge {
    /// After Babel, so an alias is already replaced. A bundle does not have it.
    specifier: String,
    /// `None` where Metro did not find it.
    to: Option<PathBuf>,
    is_import: bool,
    /// The lines of the source that ask for it.
    lines: Vec<usize>,
}

/// Which imports Metro puts off until their first use.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Inlining {
    pub requires: bool,
    pub default_imports: bool,
}

impl Inlining {
    pub const ALL: Self = Self { requires: true, default_imports: true };

    pub fn or(self, other: Self) -> Self {
        let default_imports = self.default_imports || other.default_imports;
        Self { requires: self.requires || other.requires, default_imports }
    }

    pub fn usual(project: &Project) -> Self {
        Self { requires: !project.is_expo, default_imports: false }
    }
}

/// What a bundle's source map says.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Mapped {
    pub graph: Arc<Given>,
    /// Without them, every file counts as run and each of its exports as used.
    pub has_edges: bool,
    platform: Option<String>,
}

impl Mapped {
    pub fn read(bundle: &Path, project: &Project, host: &dyn Host) -> Option<Self> {
        let (bundle, root) = (bundle.to_string_lossy(), project.root.to_string_lossy());
        host.ask("graphOfBundle", &json!({"bundle": bundle, "root": root})).ok()?
    }

    pub fn is_for(&self, platform: Platform) -> bool {
        self.platform.as_ref().is_none_or(|it| *it == platform.to_string())
    }
}

/// Finds a specifier by Metro's default rules.
type ByRules<'r> = &'r dyn Fn(&str, &RequestKind) -> Target<PathBuf>;

impl Given {
    /// From one graph for each entry and config.
    pub(super) fn trial(graphs: Vec<Self>) -> Self {
        let mut all = Self { is_trial: true, ..Self::default() };
        for graph in graphs {
            all.entries.extend(graph.entries);
            for (file, edges) in graph.modules {
                let known = all.modules.entry(file).or_default();
                let new: Vec<_> = edges.into_iter().filter(|it| !known.contains(it)).collect();
                known.extend(new);
            }
            for (file, names) in graph.added {
                all.added.entry(file).or_default().extend(names);
            }
        }
        all
    }

    pub(super) fn has(&self, file: &Path) -> bool {
        self.modules.contains_key(file)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.modules.values().flatten().filter_map(|edge| edge.to.as_ref())
    }

    /// Whether a request of the file that has no edge is in no bundle.
    pub(super) fn settles(&self, file: &Path) -> bool {
        !self.is_trial && self.has(file)
    }

    /// The first file whose bundled code has gained one of the names.
    pub(super) fn adding(&self, names: &[&str], app: &Path) -> Option<&PathBuf> {
        let has = |added: &[String]| added.iter().any(|it| names.contains(&it.as_str()));
        let mut files = self.added.iter().filter(|(_, added)| has(added)).map(|(file, _)| file);
        files.find(|file| is_read(file, app))
    }

    pub(super) fn roots(&self, app: &Path) -> impl Iterator<Item = &PathBuf> {
        self.entries.iter().filter(|it| is_read(it, app))
    }

    /// What a config has put in the place of a file that React Native imports.
    pub(super) fn stand_ins(&self, app: &Path) -> BTreeSet<&PathBuf> {
        let is_redirected = |edge: &&Edge| {
            let package = edge.to.as_ref().and_then(|to| installed_package(to, app));
            package.is_none_or(|it| {
                !edge.specifier.is_empty() && package_of(&edge.specifier) != Some(&it)
            })
        };
        let edges = self.modules.iter().filter(|it| !is_read(it.0, app)).flat_map(|it| it.1);
        edges.filter(is_redirected).flat_map(|it| &it.to).filter(|it| is_read(it, app)).collect()
    }

    /// A request with no edge was dropped by Metro. An edge with no request is still followed.
    pub(super) fn links(
        &self,
        file: &Path,
        requests: &[Request],
        rules: ByRules<'_>,
    ) -> Option<Links> {
        let edges = self.modules.get(file)?;
        let (mut by_specifier, mut by_file) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        for (index, edge) in edges.iter().enumerate() {
            by_specifier.entry(edge.specifier.as_str()).or_default().push(index);
            by_file.extend(edge.to.as_ref().map(|to| (to, index)));
        }
        by_specifier.remove("");
        let find = |Request { specifier, kind, .. }: &Request| match by_specifier.get(&**specifier)
        {
            Some(same) => {
                let is_import = *kind == RequestKind::Import;
                let mut alike = same.iter().filter(|&&it| edges[it].is_import == is_import);
                // Two configs may lead it to two files, and then it is bound to neither.
                let first = alike.next().or(same.first()).copied();
                first.filter(|&first| alike.all(|&it| edges[it].to == edges[first].to))
            }
            None => match rules(specifier, kind) {
                Target::File(file) => by_file.get(&file).copied(),
                _ => None,
            },
        };
        let mut matches: Vec<_> = requests.iter().map(find).collect();
        match_by_line(file, requests, edges, &mut matches);

        let of_edge = |edge: &Edge| match &edge.to {
            // A link to this package leads out of `node_modules`.
            _ if package_of(&edge.specifier) == Some("rn-compat-check") => Target::Leaf,
            Some(to) => Target::File(to.clone()),
            None => rules(&edge.specifier, &RequestKind::Import),
        };
        let of_request = |(request, index): (&Request, &Option<usize>)| match index {
            Some(index) => of_edge(&edges[*index]),
            None if !self.is_trial => Target::Leaf,
            // Babel may as well have put another file in its place, so no value is taken from it.
            None => match rules(&request.specifier, &request.kind).files() {
                [] => Target::Leaf,
                files => Target::Folder(files.to_vec()),
            },
        };
        let spare =
            edges.iter().zip(matched(edges, &matches)).filter(|(_, is_matched)| !is_matched);
        Some(Links {
            targets: requests.iter().zip(&matches).map(of_request).collect(),
            unseen: spare.map(|(edge, _)| of_edge(edge)).collect(),
        })
    }
}

fn is_read(file: &Path, app: &Path) -> bool {
    !installed_package(file, app).is_some_and(|it| is_modelled(&it))
}

/// By edge.
fn matched(edges: &[Edge], matches: &[Option<usize>]) -> Vec<bool> {
    let mut is_matched = vec![false; edges.len()];
    for &index in matches.iter().flatten() {
        is_matched[index] = true;
    }
    is_matched
}

/// An alias changes how a path starts. A plugin that turns `{a} from 'lib'` into `a from 'lib/a'`
/// changes what is imported too.
fn is_alias(specifier: &str, of: &str) -> bool {
    fn last(path: &str) -> Option<&str> {
        path.rsplit(['/', '@', '~', '#']).next()
    }
    last(specifier) == last(of) && !of.starts_with(specifier)
}

/// Gives a request whose specifier Babel has rewritten the one spare edge on its lines.
fn match_by_line(file: &Path, requests: &[Request], edges: &[Edge], matches: &mut [Option<usize>]) {
    let mut by_line = FxHashMap::<_, Vec<_>>::default();
    let spare = matched(edges, matches).into_iter().enumerate().filter(|it| !it.1);
    for (index, _) in spare.filter(|it| !edges[it.0].specifier.starts_with("@babel/")) {
        edges[index].lines.iter().for_each(|&line| by_line.entry(line).or_default().push(index));
    }
    if by_line.is_empty() || !matches.contains(&None) {
        return;
    }
    let all = Lines::of(&read_lossy(file).unwrap_or_default());
    for (request, found) in requests.iter().zip(matches).filter(|it| it.1.is_none()) {
        let lines = all.number(request.span.start as usize)..=all.number(request.span.end as usize);
        let near = lines.filter_map(|line| by_line.get(&line)).flatten().copied();
        let mut near = near.filter(|&it| is_alias(&request.specifier, &edges[it].specifier));
        *found = near.next().filter(|&first| near.all(|it| it == first));
    }
}
