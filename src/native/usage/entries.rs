//! The files of a library that a bundle can have, found from its entry points.
//!
//! A file goes by its *stem*, which its source, its builds and its types have in common.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::mentions::Mentions;
use super::parse::{is_declaration, is_of_tools};
use crate::discover::Package;
use crate::discover::resolve::package_of;
use crate::files::{normalize, portable};

/// The folders that hold a library's sources, or what is made of them.
const TOPS: &[&str] = &["src", "lib", "build", "dist"];
const BUILDS: &[&str] = &["commonjs", "module", "typescript", "cjs", "esm", "types"];
#[rustfmt::skip]
const SUFFIXES: &[&str] = &[
    "js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "d", "native", "ios", "android", "macos",
    "windows",
];
const FIELDS: &[&str] = &["react-native", "main", "module", "source", "types", "typings"];

fn stem(path: &str) -> String {
    let path = portable(&normalize(path.as_ref()));
    let mut path = path.as_str();
    while let Some((rest, _)) = path.rsplit_once('.').filter(|(_, end)| SUFFIXES.contains(end)) {
        path = rest;
    }
    let mut steps: Vec<_> = path.split('/').filter(|step| !matches!(*step, "" | ".")).collect();
    if steps.first().is_some_and(|top| TOPS.contains(top)) {
        let inner = steps[1..].iter().take_while(|it| BUILDS.contains(it) || **it == "src").count();
        steps.drain(..=if steps[0] == "src" { 0 } else { inner });
    }
    steps.pop_if(|last| *last == "index");
    steps.join("/")
}

/// Of a source and its builds, keeps the source. Its types stay if it has none itself.
pub fn without_builds(names: Vec<String>) -> Vec<String> {
    let sources = names.iter().filter(|name| name.starts_with("src/") && !is_declaration(name));
    let typed: BTreeMap<_, _> = sources.map(|name| (stem(name), name.contains(".ts"))).collect();
    let is_kept = |name: &String| {
        let top = name.split_once('/').map(|(top, _)| top);
        let is_built = top.is_some_and(|top| top != "src" && TOPS.contains(&top));
        !is_built || typed.get(&stem(name)).is_none_or(|typed| !typed && is_declaration(name))
    };
    names.into_iter().filter(is_kept).collect()
}

pub struct Entries<'e> {
    package: &'e Package,
    files: &'e [(String, Mentions)],
    by_stem: BTreeMap<String, Vec<usize>>,
}

impl<'e> Entries<'e> {
    pub fn new(package: &'e Package, files: &'e [(String, Mentions)]) -> Self {
        let mut by_stem = BTreeMap::<_, Vec<_>>::new();
        for (index, (name, _)) in files.iter().enumerate() {
            by_stem.entry(stem(name)).or_default().push(index);
        }
        Self { package, files, by_stem }
    }

    /// What any app can get to. Metro lets it import a file beside an entry point too.
    pub fn of_any_app(&self) -> BTreeSet<usize> {
        let manifest = &self.package.manifest.0;
        let named = FIELDS.iter().chain(&["exports"]).flat_map(|key| targets(&manifest[key]));
        let named: Vec<_> = named.collect();
        let top = |path: &'e str| Some(path.trim_start_matches("./").split_once('/')?.0);
        let tops: Vec<_> = named.iter().filter_map(|it| top(it)).chain(TOPS.to_vec()).collect();
        let entries = named.iter().flat_map(|path| self.at(path));
        let beside = (0..self.files.len()).filter(|&index| {
            let name = self.files[index].0.as_str();
            !name.starts_with('.') && top(name).is_none_or(|top| tops.contains(&top))
        });
        let starts = entries.chain(beside).filter(|&index| !self.is_of_tools(index));
        self.closure(starts.collect()).0
    }

    /// What these specifiers lead to. `None` if some import on the way is not found.
    pub fn of_specifiers(&self, specifiers: &[&str]) -> Option<BTreeSet<usize>> {
        let mut starts = Vec::new();
        for specifier in specifiers {
            let found = self.of_subpath(&specifier[package_of(specifier).len()..]);
            starts.extend(Some(found).filter(|found| !found.is_empty())?);
        }
        // Types can be global.
        let is_ambient = |index: &usize| {
            let (name, file) = &self.files[*index];
            is_declaration(name) && (name.starts_with("src/") || file.imports.is_empty())
        };
        starts.extend((0..self.files.len()).filter(is_ambient));
        let (reached, is_whole) = self.closure(starts);
        (is_whole && !specifiers.is_empty()).then_some(reached)
    }

    fn of_subpath(&self, subpath: &str) -> Vec<usize> {
        let manifest = &self.package.manifest.0;
        let mut paths = targets(&manifest["exports"][format!(".{subpath}")]);
        if subpath.is_empty() {
            paths.extend(FIELDS.iter().flat_map(|key| targets(&manifest[key])));
        }
        let own = paths.is_empty().then_some(subpath.trim_start_matches('/'));
        paths.into_iter().chain(own).flat_map(|path| self.at(path)).collect()
    }

    fn at(&self, path: &str) -> Vec<usize> {
        self.by_stem.get(&stem(path)).cloned().unwrap_or_default()
    }

    fn is_of_tools(&self, index: usize) -> bool {
        self.files[index].1.imports.iter().any(|it| is_of_tools(it))
    }

    /// With whether every import was found.
    fn closure(&self, mut pending: Vec<usize>) -> (BTreeSet<usize>, bool) {
        let (mut reached, mut is_whole) = (BTreeSet::new(), true);
        while let Some(index) = pending.pop() {
            if !reached.insert(index) {
                continue;
            }
            let (name, file) = &self.files[index];
            let folder = name.rsplit_once('/').map_or(".", |(folder, _)| folder);
            for specifier in &file.imports {
                let (found, is_own) = match package_of(specifier) {
                    "." | ".." => (self.at(&format!("{folder}/{specifier}")), true),
                    own if own == self.package.name => {
                        (self.of_subpath(&specifier[own.len()..]), true)
                    }
                    // Its build replaces an alias.
                    other => (
                        self.at(specifier.trim_start_matches(['@', '~', '/'])),
                        other.starts_with("@/") || other == "~",
                    ),
                };
                let ending = specifier.rsplit('/').next().and_then(|it| it.rsplit_once('.'));
                let is_asset = matches!(ending, Some((_, "json" | "png" | "css" | "xml" | "ttf")));
                is_whole &= !is_own || is_asset || !found.is_empty();
                pending.extend(found);
            }
        }
        (reached, is_whole)
    }
}

/// The paths in a field of `package.json`, under any condition that a device may meet.
fn targets(value: &Value) -> Vec<&str> {
    match value {
        Value::String(path) => vec![path],
        Value::Array(all) => all.iter().flat_map(targets).collect(),
        Value::Object(all) => {
            let of_metro =
                all.iter().filter(|(key, _)| !matches!(key.as_str(), "node" | "react-server"));
            of_metro.flat_map(|(_, value)| targets(value)).collect()
        }
        _ => Vec::new(),
    }
}
