//! What holds for a bundle whatever the binary is, worked out when first asked for.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::reach::graph::{At, Bundle, File, FileId};
use crate::reach::source::summary::{Key, NodeId, Op, VariableId};

pub struct Facts<'b> {
    pub bundle: &'b Bundle,
    exports: RefCell<FxHashMap<(FileId, &'b str), Option<At>>>,
    stored: OnceCell<FxHashSet<&'b str>>,
    /// Conditions, and whether each is true.
    pub(super) tests: RefCell<FxHashMap<At, Option<bool>>>,
    pub(super) computed: OnceCell<Vec<Lookup>>,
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
            stored: OnceCell::new(),
            tests: RefCell::default(),
            computed: OnceCell::new(),
        }
    }

    /// Whether any code assigns to a property of this name, other than to export it.
    pub fn is_stored(&self, name: &str) -> bool {
        let find = || {
            let summaries = self.bundle.files.iter().map(File::summary);
            let names = summaries.flat_map(|summary| {
                summary.nodes.iter().filter_map(move |node| match node.op {
                    Op::Store { object, key: Key::Named(name) | Key::Getter(name), .. } => {
                        let op = summary[object].op;
                        let exports =
                            matches!(op, Op::Variable { variable: VariableId::EXPORTS, .. });
                        (!exports).then_some(&*summary[name])
                    }
                    _ => None,
                })
            });
            names.collect()
        };
        self.stored.get_or_init(find).contains(name)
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

    /// The file whose namespace a node is, directly or by way of one variable.
    fn imported_file(&self, at: At) -> Option<FileId> {
        let node = match self.bundle.op(at) {
            Op::Variable { variable, .. } => self.only_value(at.file, variable)?,
            _ => at.node,
        };
        let Op::Namespace(request) = self.bundle.op(at.to(node)) else { return None };
        self.bundle[at.file].target(request).files().first().copied()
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
