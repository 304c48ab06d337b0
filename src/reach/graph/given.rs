//! The graph that Metro built, which settles every question of resolution.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::bundle::Target;
use super::resolve::{is_modelled, package_of};
use crate::files::read_lossy;
use crate::reach::source::Lines;
use crate::reach::source::summary::{Request, RequestKind};

/// What `js/metro/graph.js` writes.
#[derive(Deserialize)]
pub struct Given {
    pub entries: Vec<PathBuf>,
    modules: FxHashMap<PathBuf, Vec<Edge>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Edge {
    /// After Babel, so an alias is already replaced.
    specifier: String,
    to: PathBuf,
    #[serde(default)]
    is_import: bool,
    /// The lines of the source that ask for it.
    #[serde(default)]
    lines: Vec<usize>,
}

/// What a file's requests lead to, and what else it imports.
#[derive(Clone, Default)]
pub struct Links {
    pub targets: Vec<Target<PathBuf>>,
    pub unseen: Vec<PathBuf>,
}

impl Given {
    /// A request with no edge was dropped by Metro. An edge with no request is still followed.
    pub(super) fn links(&self, file: &Path, requests: &[Request]) -> Links {
        let edges = self.modules.get(file).map_or(&[][..], Vec::as_slice);
        let mut by_specifier = FxHashMap::<&str, Vec<usize>>::default();
        for (index, edge) in edges.iter().enumerate() {
            by_specifier.entry(&edge.specifier).or_default().push(index);
        }
        let same_specifier = |request: &Request| {
            let same = by_specifier.get(&*request.specifier)?;
            let is_import = request.kind == RequestKind::Import;
            same.iter().find(|&&it| edges[it].is_import == is_import).or(same.first()).copied()
        };
        let mut matches: Vec<_> = requests.iter().map(same_specifier).collect();
        match_by_line(file, requests, edges, &mut matches);
        let is_matched = matched(edges, &matches);

        let is_followed = |edge: &Edge| !package_of(&edge.specifier).is_some_and(is_modelled);
        let target = |index: &Option<usize>| match index.map(|index| &edges[index]) {
            Some(edge) if is_followed(edge) => Target::File(edge.to.clone()),
            _ => Target::Leaf,
        };
        let unseen = edges.iter().zip(is_matched).filter(|(it, seen)| !seen && is_followed(it));
        Links {
            targets: matches.iter().map(target).collect(),
            unseen: unseen.map(|(edge, _)| edge.to.clone()).collect(),
        }
    }
}

/// By edge.
fn matched(edges: &[Edge], matches: &[Option<usize>]) -> Vec<bool> {
    let mut is_matched = vec![false; edges.len()];
    for &index in matches.iter().flatten() {
        is_matched[index] = true;
    }
    is_matched
}

/// Gives a request whose specifier Babel has rewritten the one spare edge on its lines.
fn match_by_line(file: &Path, requests: &[Request], edges: &[Edge], matches: &mut [Option<usize>]) {
    let is_matched = matched(edges, matches);
    let is_spare = |&it: &usize| !is_matched[it] && !edges[it].specifier.starts_with("@babel/");
    let spare: Vec<_> = (0..edges.len()).filter(is_spare).collect();
    if spare.is_empty() || !matches.contains(&None) {
        return;
    }
    let all = Lines::of(&read_lossy(file).unwrap_or_default());
    for (Request { span, .. }, found) in requests.iter().zip(matches).filter(|it| it.1.is_none()) {
        let lines = all.number(span.start as usize)..=all.number(span.end as usize);
        let is_near = |&&it: &&usize| edges[it].lines.iter().any(|line| lines.contains(line));
        let mut near = spare.iter().filter(is_near);
        *found = near.next().copied().filter(|_| near.next().is_none());
    }
}
