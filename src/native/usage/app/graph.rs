//! The app's top-level statements, each with those that it refers to.

use std::collections::{BTreeMap, BTreeSet};

use super::outside::Imported;
use crate::hash::short;

/// The nodes that every graph starts with, for the targets of the same names.
pub const ANYONE: usize = 0;
pub const HOST: usize = 1;
pub const SCREEN: usize = 2;

#[derive(Default)]
pub struct Node {
    /// Of its file and names.
    pub id: u64,
    pub hash: u64,
    pub file: Option<usize>,
    /// Code that refers to it may change it.
    pub has_state: bool,
    /// It declares nothing, so it is there to act on what it refers to.
    pub only_acts: bool,
    /// It stands for all the exports of a file, which only code that takes them all depends on.
    pub is_list: bool,
    pub edges: Vec<Edge>,
    pub referrers: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    /// It only draws or loads the other, and takes no value from it.
    pub drawn: Option<u64>,
}

pub struct File {
    pub name: String,
    pub hash: u64,
}

impl File {
    pub fn identity(&self) -> String {
        format!("{} {}", self.name, short(self.hash))
    }
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub files: Vec<File>,
    pub packages: BTreeMap<String, Imported>,
    /// The nodes of packages, and of React Native's exports as `react-native#Name`.
    pub outside: BTreeMap<String, usize>,
    /// What a framework calls without an import: root components and routes.
    pub roots: Vec<usize>,
    /// The bare specifiers.
    pub specifiers: BTreeSet<String>,
    /// Some file did not parse, or computes what it imports.
    pub is_opaque: bool,
    /// The first import that was not found, as a file and a specifier.
    pub unresolved: Option<(String, String)>,
    pub settings: u64,
}
