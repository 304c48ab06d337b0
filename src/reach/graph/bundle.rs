//! One platform's files, with their imports joined up in both directions.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::platform::Platform;
use crate::reach::source::Source;
use crate::reach::source::summary::{Key, NodeId, Op, RequestId, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub usize);

/// A node of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct At {
    pub file: FileId,
    pub node: NodeId,
}

impl FileId {
    pub fn at(self, node: NodeId) -> At {
        At { file: self, node }
    }
}

impl At {
    /// Another node of the same file.
    pub fn to(self, node: NodeId) -> Self {
        self.file.at(node)
    }
}

#[derive(Clone)]
pub enum Target<F = FileId> {
    File(F),
    /// Any of these: what a `require.context` takes, or the sources of a package that is not built.
    Folder(Vec<F>),
    /// Nothing to read: an asset, React Native itself, or an import that Metro drops.
    Leaf,
    Unresolved,
}

impl<F> Target<F> {
    pub fn files(&self) -> &[F] {
        match self {
            Self::File(file) => std::slice::from_ref(file),
            Self::Folder(files) => files,
            Self::Leaf | Self::Unresolved => &[],
        }
    }
}

/// What a file's requests lead to, and what else it imports.
#[derive(Clone, Default)]
pub struct Links {
    pub targets: Vec<Target<PathBuf>>,
    pub unseen: Vec<Target<PathBuf>>,
}

pub struct File {
    pub path: PathBuf,
    /// The installed package that it is in. `None` for the app's own code and its workspace's.
    pub package: Option<String>,
    pub source: Arc<Source>,
    /// By request.
    pub targets: Vec<Target>,
    /// What Metro or a pragma says that it imports, and its source does not show.
    pub unseen: Vec<Target>,
    pub importers: Importers,
}

#[derive(Default)]
pub struct Importers {
    /// The nodes that run the file.
    pub loads: Vec<At>,
    /// The nodes that have all its exports.
    pub namespaces: Vec<At>,
    pub named: FxHashMap<Box<str>, Vec<At>>,
}

pub struct Bundle {
    pub platform: Platform,
    /// Metro may put off an import until its first use.
    pub inlines_requires: bool,
    /// That goes for a default import too, which Babel's helper would load at once.
    pub inlines_default_imports: bool,
    pub entries: Vec<FileId>,
    pub files: Vec<File>,
    /// The `Load` nodes that lead nowhere known.
    pub unresolved: Vec<At>,
}

/// The name of the package in `node_modules` that a file is in.
pub fn installed_package(path: &Path, app: &Path) -> Option<String> {
    let path = path.strip_prefix(app).unwrap_or(path);
    let folder = path.ancestors().find(|folder| folder.ends_with("node_modules"))?;
    let mut steps = path.strip_prefix(folder).ok()?.iter().map(|step| step.to_string_lossy());
    let first = steps.next()?;
    Some(if first.starts_with('@') { format!("{first}/{}", steps.next()?) } else { first.into() })
}

impl File {
    pub fn is_own(&self) -> bool {
        self.package.is_none()
    }

    pub fn summary(&self) -> &Summary {
        &self.source.summary
    }

    pub fn target(&self, request: RequestId) -> &Target {
        &self.targets[request.index()]
    }

    pub fn imports(&self) -> impl Iterator<Item = FileId> {
        self.targets.iter().chain(&self.unseen).flat_map(Target::files).copied()
    }
}

impl Index<FileId> for Bundle {
    type Output = File;

    fn index(&self, id: FileId) -> &File {
        &self.files[id.0]
    }
}

impl Bundle {
    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len()).map(FileId)
    }

    pub fn summary(&self, at: At) -> &Summary {
        self[at.file].summary()
    }

    pub fn op(&self, at: At) -> Op {
        self.summary(at)[at.node].op
    }

    /// Fills in `importers` and `unresolved`.
    pub(super) fn join(&mut self) {
        let mut importers: Vec<_> = self.ids().map(|_| Importers::default()).collect();
        for (id, file) in self.ids().zip(&self.files) {
            let summary = file.summary();
            for node in summary.node_ids() {
                let op = summary[node].op;
                let (Op::Load(request) | Op::Namespace(request) | Op::Import { request, .. }) = op
                else {
                    continue;
                };
                if let (Op::Load(_), Target::Unresolved) = (op, file.target(request)) {
                    self.unresolved.push(id.at(node));
                }
                for target in file.target(request).files() {
                    let Importers { loads, namespaces, named } = &mut importers[target.0];
                    let list = match op {
                        Op::Import { name, .. } => named.entry(summary[name].clone()).or_default(),
                        Op::Load(_) => loads,
                        _ => namespaces,
                    };
                    list.push(id.at(node));
                }
            }
            if file.unseen.iter().any(|it| matches!(it, Target::Unresolved)) {
                self.unresolved.push(id.at(NodeId::UNSEEN));
            }
            for target in file.unseen.iter().flat_map(Target::files) {
                importers[target.0].loads.push(id.at(NodeId::UNSEEN));
                importers[target.0].namespaces.push(id.at(NodeId::UNSEEN));
            }
        }
        for (file, importers) in self.files.iter_mut().zip(importers) {
            file.importers = importers;
        }
    }

    /// The nodes that spell a name: strings, globals, reads, imports and stores.
    pub fn mentions<'b>(&'b self, name: &'b str) -> impl Iterator<Item = At> + 'b {
        self.ids().filter_map(|file| Some((file, self[file].summary().name_id(name)?))).flat_map(
            |(file, wanted)| {
                let summary = self[file].summary();
                let spells = move |node: &NodeId| match summary[*node].op {
                    Op::Text(name)
                    | Op::Global(name)
                    | Op::Read { name, .. }
                    | Op::Import { name, .. }
                    | Op::Store { key: Key::Named(name), .. } => name == wanted,
                    _ => false,
                };
                summary.node_ids().filter(spells).map(move |node| file.at(node))
            },
        )
    }
}
