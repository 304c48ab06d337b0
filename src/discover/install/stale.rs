//! Walks the lockfile and `node_modules` side by side, from the app.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::lockfile::{Locked, Lockfile};
use super::range::satisfies;
use super::workspace::Workspace;
use crate::discover::installed::is_tooling;
use crate::discover::{Manifest, REACT_NATIVE, resolve};
use crate::{files, version};

/// A package that the next install would replace or add.
pub struct Stale {
    pub name: String,
    /// A version, a range or a commit.
    pub wanted: String,
    /// The file that says so.
    pub source: &'static str,
    /// Its real folder and its version, unless it is absent.
    pub installed: Option<(PathBuf, String)>,
    /// The app's `package.json` names it.
    pub is_direct: bool,
    /// It is absent, and its name or its dependencies are those of a React Native library.
    pub may_be_native: bool,
}

struct Edge {
    name: String,
    /// The folder to look from.
    from: PathBuf,
    locked: Option<Locked>,
    /// Where one of the workspace's own packages names it.
    range: Option<String>,
    is_optional: bool,
    is_peer: bool,
}

struct Walk<'w> {
    app: &'w Path,
    workspace: &'w Workspace,
    lockfile: Option<(&'static str, Lockfile<'w>)>,
    receipt: OnceCell<String>,
    queue: VecDeque<Edge>,
    seen: FxHashSet<(PathBuf, String)>,
    folders: FxHashSet<PathBuf>,
    found: Vec<Stale>,
}

pub struct Staleness {
    pub packages: Vec<Stale>,
    /// The name of a lockfile that could not be read, so that nothing was compared with it.
    pub unread: Option<&'static str>,
}

pub fn staleness(app: &Path, manifest: &Manifest) -> Staleness {
    let workspace = Workspace::of(app);
    let mut walk = Walk {
        app,
        workspace: &workspace,
        lockfile: workspace.lockfile(),
        receipt: OnceCell::new(),
        queue: VecDeque::new(),
        seen: FxHashSet::default(),
        folders: FxHashSet::from_iter([app.to_owned()]),
        found: Vec::new(),
    };
    walk.enter_project(app, manifest);
    while let Some(edge) = walk.queue.pop_front() {
        walk.follow(&edge);
    }
    let unread = workspace.text_lockfile_name().filter(|_| walk.lockfile.is_none());
    Staleness { packages: walk.found, unread }
}

fn is_sign(name: &str) -> bool {
    name.contains(REACT_NATIVE) || name == "expo" || name.starts_with("expo-")
}

impl Walk<'_> {
    fn enter_project(&mut self, root: &Path, manifest: &Manifest) {
        let folder = files::relative(&self.workspace.root, root);
        let kinds = ["optionalDependencies", "dependencies", "devDependencies"];
        let mut named = FxHashSet::default();
        for kind in kinds.into_iter().take(if root == self.app { 3 } else { 2 }) {
            for name in manifest.names(kind).filter(|&it| !is_tooling(it) && named.insert(it)) {
                let range = manifest.0[kind][name].as_str().unwrap_or_default();
                let range = self.workspace.expand(name, range);
                let locked =
                    self.locked(name, &range, |it, range| it.of_project(&folder, name, range));
                self.queue.push_back(Edge {
                    name: name.to_owned(),
                    from: root.to_owned(),
                    locked,
                    range: Some(range),
                    is_optional: kind != "dependencies",
                    is_peer: false,
                });
            }
        }
    }

    /// Yarn may list a package under the range that a resolution forces, and not its own.
    fn locked(
        &self,
        name: &str,
        range: &str,
        find: impl Fn(&Lockfile<'_>, &str) -> Option<Locked>,
    ) -> Option<Locked> {
        let (_, lockfile) = self.lockfile.as_ref()?;
        match &self.workspace.overrides_of(name)[..] {
            [] => find(lockfile, range),
            [Some(forced)] => find(lockfile, range).or_else(|| find(lockfile, forced)),
            _ if matches!(lockfile, Lockfile::Yarn(_)) => None,
            _ => find(lockfile, range),
        }
    }

    fn follow(&mut self, edge: &Edge) {
        let root = resolve::package(&edge.from, &edge.name);
        let is_new = root.as_ref().is_none_or(|root| self.folders.insert(root.clone()));
        let key = edge.locked.as_ref().map(|it| it.key.clone()).unwrap_or_default();
        let place = root.clone().unwrap_or_else(|| edge.name.clone().into());
        // A peer is whichever copy its dependent has.
        if (edge.is_peer && !is_new) || !self.seen.insert((place, key)) {
            return;
        }
        let manifest = root.as_ref().and_then(|it| Manifest::read(it).ok()).unwrap_or_default();
        let installed = manifest.text("version").unwrap_or_default();
        let below = edge.locked.iter().flat_map(|it| &it.dependencies);
        let has_sign = is_sign(&edge.name) || below.clone().any(|(name, _)| is_sign(name));
        let wanted = match &root {
            Some(root) if !files::is_installed(root) => {
                if is_new {
                    self.enter_project(root, &manifest);
                }
                return;
            }
            Some(_) => self.mismatch(edge, installed),
            None if edge.is_optional || edge.is_peer => return,
            None => self.by_lockfile(edge).or(edge.range.clone().map(|it| (it, "package.json"))),
        };
        // All that an absent dependency of the app brings stands or falls with it.
        let is_direct = edge.range.is_some() && edge.from == self.app;
        if (has_sign || wanted.is_some() || edge.range.is_some()) && !(is_direct && root.is_none())
        {
            self.enter_package(edge, root.as_deref().unwrap_or(&edge.from), &manifest);
        }
        self.found.extend(wanted.map(|(wanted, source)| Stale {
            name: edge.name.clone(),
            wanted,
            source,
            is_direct,
            may_be_native: root.is_none() && has_sign,
            installed: root.map(|root| (root, installed.to_owned())),
        }));
    }

    fn enter_package(&mut self, edge: &Edge, root: &Path, manifest: &Manifest) {
        let Some(parent) = &edge.locked else { return };
        let bundled = [&manifest.0["bundledDependencies"], &manifest.0["bundleDependencies"]];
        for (name, said) in parent.dependencies.iter().filter(|(name, _)| !is_tooling(name)) {
            let is_bundled =
                bundled.iter().filter_map(|it| it.as_array()).flatten().any(|it| it == name);
            let locked = self.locked(name, said, |it, said| it.of_entry(&parent.key, name, said));
            let has = |kind: &str| manifest.0[kind].get(name).is_some();
            // Yarn's lockfile has no entry for a resolution that is newer than it.
            let is_forced = || has("dependencies") && !self.workspace.overrides_of(name).is_empty();
            if (locked.is_some() || is_forced()) && !is_bundled {
                self.queue.push_back(Edge {
                    name: name.clone(),
                    from: root.to_owned(),
                    locked,
                    range: None,
                    is_optional: has("optionalDependencies"),
                    // Where it is both, Yarn 1 locks a copy of its own and installs none.
                    is_peer: has("peerDependencies")
                        && (!has("dependencies") || resolve::package(root, name).is_some()),
                });
            }
        }
    }

    fn by_lockfile(&self, edge: &Edge) -> Option<(String, &'static str)> {
        Some((edge.locked.as_ref()?.version.clone(), self.lockfile.as_ref()?.0))
    }

    /// What is wanted in place of the installed version, and by which file.
    fn mismatch(&self, edge: &Edge, installed: &str) -> Option<(String, &'static str)> {
        if let Some(locked) = &edge.locked {
            let both = version::parse(&locked.version).zip(version::parse(installed));
            if both.is_some_and(|(a, b)| a.cmp_precedence(&b).is_ne()) {
                return self.by_lockfile(edge);
            }
            if let Some(commit) = locked.commit() {
                let receipt = self.receipt.get_or_init(|| self.workspace.receipt());
                if receipt.contains(&edge.name) && !receipt.contains(commit) {
                    return Some((format!("commit {}", &commit[..7]), self.lockfile.as_ref()?.0));
                }
            }
        }
        let fails = |range: &str| satisfies(installed, range) == Some(false);
        let wanted = match (&self.workspace.overrides_of(&edge.name)[..], &edge.range) {
            ([], Some(range)) => range.clone(),
            // Yarn 1 does not force the top package's own dependencies, nor any manager a peer.
            ([Some(forced)], range) if !edge.is_peer => {
                let may_be_spared = edge.from == self.workspace.root
                    && self
                        .receipt
                        .get_or_init(|| self.workspace.receipt())
                        .contains("topLevelPatterns")
                    && range.as_deref().is_some_and(|it| !fails(it));
                (!may_be_spared).then(|| forced.clone())?
            }
            _ => return None,
        };
        fails(&wanted).then_some((wanted, "package.json"))
    }
}
