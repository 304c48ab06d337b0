//! What holds for a bundle whatever the binary is, worked out when first asked for.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::reach::graph::{At, Bundle, FileId};
use crate::reach::source::summary::{Key, NodeId, Op, VariableId};

pub struct Facts<'b> {
    pub bundle: &'b Bundle,
    exports: RefCell<FxHashMap<(FileId, &'b str), Option<At>>>,
    written: OnceCell<Written<'b>>,
    /// Conditions, and whether each is true.
    pub(super) tests: RefCell<FxHashMap<At, Option<bool>>>,
    pub(super) computed: OnceCell<Vec<Lookup>>,
}

#[derive(Default)]
struct Written<'b> {
    /// The objects that their own file merges into, or assigns to by a computed name.
    open: FxHashSet<At>,
    /// Names of properties.
    stored: FxHashSet<&'b str>,
    setters: FxHashSet<&'b str>,
}

/// A place that asks for a module or view by a name that is not known.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub at: At,
    pub api: super::apis::Api,
}

impl<'b> Facts<'b> {
    pub fn new(bundle: &'b Bundle) -> Self {
        Self {
            bundle,
            exports: RefCell::default(),
            written: OnceCell::new(),
            tests: RefCell::default(),
            computed: OnceCell::new(),
        }
    }

    /// Whether any code assigns to a property of this name, other than to export it.
    pub fn is_stored(&self, name: &str) -> bool {
        self.written().stored.contains(name)
    }

    pub fn is_open(&self, object: At) -> bool {
        self.written().open.contains(&object)
    }

    pub fn has_setter(&self, name: &str) -> bool {
        self.written().setters.contains(name)
    }

    fn written(&self) -> &Written<'b> {
        self.written.get_or_init(|| {
            let mut written = Written::default();
            for file in self.bundle.ids() {
                let summary = self.bundle[file].summary();
                for node in &summary.nodes {
                    match node.op {
                        Op::Store { key: Key::Setter(name), .. }
                        | Op::Member { key: Key::Setter(name), .. } => {
                            written.setters.insert(&summary[name]);
                        }
                        Op::Store { object, key: Key::Named(name) | Key::Getter(name), .. }
                            if !summary.is_exports(object) =>
                        {
                            written.stored.insert(&summary[name]);
                        }
                        Op::Store { object, key: Key::Spread | Key::Computed, .. } => {
                            written.open.insert(self.behind_variables(file.at(object)));
                        }
                        _ => {}
                    }
                }
            }
            written
        })
    }

    /// The value of an export, through any `export *`.
    pub fn export(&self, file: FileId, name: &'b str) -> Option<At> {
        let own = |file: FileId| {
            let summary = self.bundle[file].summary();
            summary.exports.get(&summary.name_id(name)?).map(|&node| file.at(node))
        };
        if let Some(found) = own(file) {
            return Some(found);
        }
        if name == "default" || self.bundle[file].summary().stars.is_empty() {
            return None;
        }
        *self.exports.borrow_mut().entry((file, name)).or_insert_with(|| {
            let (mut pending, mut seen) = (vec![file], FxHashSet::default());
            while let Some(next) = pending.pop() {
                if let Some(found) = own(next) {
                    return Some(found);
                }
                let stars = self.bundle[next].summary().stars.iter().rev();
                let files = stars.filter_map(|&star| self.imported_file(next.at(star)));
                pending.extend(files.filter(|&file| seen.insert(file)));
            }
            None
        })
    }

    fn imported_file(&self, at: At) -> Option<FileId> {
        let Op::Namespace(request) = self.bundle.op(self.behind_variables(at)) else { return None };
        self.bundle[at.file].target(request).files().first().copied()
    }

    /// The expression that a node stands for, through a few constants of its own file.
    pub fn behind_variables(&self, at: At) -> At {
        let back = |&at: &At| match self.bundle.op(at) {
            Op::Variable { variable, .. } => Some(at.to(self.only_value(at.file, variable)?)),
            _ => None,
        };
        std::iter::successors(Some(at), back).take(8).last().unwrap_or(at)
    }

    /// The value that a read of a variable gets, if that is written once, and surely before it.
    pub fn value_at(&self, read: At, variable: VariableId) -> Option<NodeId> {
        let summary = self.bundle.summary(read);
        let &[write] = &summary[variable].writes[..] else { return None };
        let Op::Assign { value, .. } = summary[write].op else { return None };
        let is_under_write = || summary.regions_of(read.node).any(|it| it == summary[write].region);
        let is_set = summary[variable].is_initialised || (write < read.node && is_under_write());
        is_set.then_some(value)
    }

    /// The value of a variable that is written once, by its declaration.
    pub fn only_value(&self, file: FileId, variable: VariableId) -> Option<NodeId> {
        let summary = self.bundle[file].summary();
        let is_set = summary[variable].is_initialised || variable == VariableId::EXPORTS;
        match (&summary[variable].writes[..], is_set) {
            (&[write], true) => match summary[write].op {
                Op::Assign { value, .. } => Some(value),
                _ => None,
            },
            _ => None,
        }
    }
}
