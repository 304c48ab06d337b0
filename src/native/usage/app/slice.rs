//! The statements that may bear on what the app asks of some native code.
//!
//! Those are the ones that ask, all that can call them or change what they read, and all that any
//! of these take a value from.

use std::collections::BTreeSet;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::graph::{ANYONE, Graph, HOST, SCREEN};
use super::outside::is_lookup;
use crate::discover::REACT_NATIVE;

pub struct Slice {
    pub digest: u64,
    pub files: BTreeSet<usize>,
}

#[derive(Clone, Copy)]
enum Tie {
    /// It is in the slice, and so is all that it takes a value from.
    Value,
    /// It asks, or has state that the slice reads. Whatever refers to it is in the slice too.
    Live,
}

/// Whether each node is in the slice.
fn members(graph: &Graph, key: &str) -> Vec<bool> {
    let mut ties = vec![[false; 2]; graph.nodes.len()];
    let seeds = seeds(graph, key).into_iter();
    let mut pending: Vec<_> = seeds.flat_map(|it| [(it, Tie::Value), (it, Tie::Live)]).collect();
    while let Some((index, tie)) = pending.pop() {
        if std::mem::replace(&mut ties[index][tie as usize], true) {
            continue;
        }
        let node = &graph.nodes[index];
        let referrers = node.referrers.iter().map(|&other| (other, Tie::Live));
        match tie {
            Tie::Value => {
                let values = node.edges.iter().filter(|edge| edge.drawn.is_none());
                pending.extend(values.map(|edge| (edge.to, Tie::Value)));
                pending.extend(node.has_state.then_some((index, Tie::Live)));
                // As in `Button.defaultProps = {}`, a statement can change even a function.
                let acts = |(other, _): &(usize, Tie)| graph.nodes[*other].only_acts;
                pending.extend(referrers.filter(|it| node.file.is_some() && acts(it)));
            }
            Tie::Live => {
                pending.extend(referrers);
                pending.extend((!node.is_list).then_some((index, Tie::Value)));
            }
        }
    }
    ties.into_iter().map(|ties| ties[Tie::Value as usize]).collect()
}

/// `key` is that of a package, or `.` for the app's own native code.
pub fn of(graph: &Graph, key: &str) -> Slice {
    let members = members(graph, key);
    let mix = |hash: u64, more: u64| xxh3_64_with_seed(&more.to_le_bytes(), hash);
    let mut slice = Slice { digest: graph.settings, files: BTreeSet::new() };
    // Whether plain views are drawn matters only to React Native itself.
    let counts = |node: usize| members[node] && (node != SCREEN || key == REACT_NATIVE);
    // The package's own JS is compared by other means.
    let own = graph.outside.get(key).zip(graph.packages.get(key));
    let hash_of = |node: usize| {
        own.filter(|(own, _)| **own == node).map_or(graph.nodes[node].hash, |(_, it)| it.brought)
    };
    for (index, node) in graph.nodes.iter().enumerate().filter(|&(index, _)| counts(index)) {
        let edges = node.edges.iter().filter(|edge| counts(edge.to));
        let hash = edges.fold(mix(node.id, hash_of(index)), |hash, edge| {
            mix(
                mix(mix(hash, graph.nodes[edge.to].id), hash_of(edge.to)),
                edge.drawn.unwrap_or_default(),
            )
        });
        slice.digest = slice.digest.wrapping_add(hash);
        slice.files.extend(node.file);
    }
    slice
}

fn seeds(graph: &Graph, key: &str) -> Vec<usize> {
    if key == REACT_NATIVE {
        return (0..graph.nodes.len()).collect();
    }
    let asks = |name: &str| match name.split_once('#') {
        _ if key == "." || name == REACT_NATIVE => true,
        Some((_, export)) => is_lookup(export),
        None => graph.packages[name].may_ask_for(name, key),
    };
    let outside = graph.outside.iter().filter(|(name, _)| asks(name)).map(|(_, &node)| node);
    let own = (0..graph.nodes.len()).filter(|&it| graph.is_opaque && it != SCREEN);
    let fixed = [ANYONE].into_iter().chain((key == ".").then_some(HOST));
    fixed.chain(outside).chain(own).chain(graph.roots.iter().copied()).collect()
}
