//! What holds for a bundle whatever the binary is, worked out when first asked for.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::apis::Api;
use super::outline::Outline;
use super::value::Value;
use crate::reach::graph::{At, Bundle, FileId};
use crate::reach::source::summary::{CallKind, Key, NodeId, Op, Side, Summary, VariableId};

pub struct Facts<'b> {
    pub bundle: &'b Bundle,
    exports: RefCell<FxHashMap<(FileId, &'b str), Option<At>>>,
    written: OnceCell<Written<'b>>,
    /// Conditions, and their values.
    pub(super) tests: RefCell<FxHashMap<At, Value<'b>>>,
    pub(super) computed: OnceCell<Vec<Lookup>>,
    pub(super) outlines: RefCell<FxHashMap<FileId, Rc<Outline>>>,
    pub(super) uses: RefCell<FxHashMap<At, Rc<Uses<'b>>>>,
    /// By file and by the modules that are absent.
    pub(super) failing_loads: RefCell<FxHashMap<(FileId, &'b [String]), bool>>,
    /// An answer has depended on the binary's version.
    pub reads_version: Cell<bool>,
    /// How many nodes have been looked at for the question at hand.
    pub work: Cell<usize>,
}

/// What is done with a function or an object.
#[derive(Default)]
pub struct Uses<'b> {
    pub calls: Vec<At>,
    /// The names that are assigned on it, or on its instances.
    pub stores: Vec<&'b str>,
    /// It is merged into, or assigned to by a computed name.
    pub is_open: bool,
    /// It goes somewhere else too.
    pub escapes: bool,
}

/// A place that asks for a module or view by a name that is not known.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub at: At,
    pub api: Api,
}

/// By the names of properties.
#[derive(Default)]
struct Written<'b> {
    /// Assignments, and the members of literals that are merged into something.
    stores: FxHashMap<&'b str, Vec<At>>,
    on_this: FxHashSet<&'b str>,
    setters: FxHashSet<&'b str>,
    /// How many literals and classes of a package define it.
    definitions: FxHashMap<(Option<&'b str>, &'b str), usize>,
    /// The packages in which a class that extends another does.
    overrides: FxHashMap<&'b str, FxHashSet<Option<&'b str>>>,
}

impl<'b> Facts<'b> {
    pub fn new(bundle: &'b Bundle) -> Self {
        Self {
            bundle,
            exports: RefCell::default(),
            written: OnceCell::new(),
            tests: RefCell::default(),
            computed: OnceCell::new(),
            outlines: RefCell::default(),
            uses: RefCell::default(),
            failing_loads: RefCell::default(),
            reads_version: Cell::new(false),
            work: Cell::new(0),
        }
    }

    /// The `Store` nodes that assign to a property of this name, other than to export it.
    pub fn stores(&self, name: &str) -> &[At] {
        self.written().stores.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn is_stored_on_this(&self, name: &str) -> bool {
        self.written().on_this.contains(name)
    }

    pub fn has_setter(&self, name: &str) -> bool {
        self.written().setters.contains(name)
    }

    /// How often a name is defined where that could take the place of a file's own definition.
    pub fn definitions(&self, file: FileId, name: &'b str) -> usize {
        let (written, package) = (self.written(), self.bundle[file].package.as_deref());
        let count = |package| written.definitions.get(&(package, name)).copied().unwrap_or(0);
        let elsewhere = written.overrides.get(name).into_iter().flatten();
        let of_app = if package.is_some() { count(None) } else { 0 };
        count(package) + of_app + elsewhere.filter(|it| it.is_some() && **it != package).count()
    }

    fn written(&self) -> &Written<'b> {
        self.written.get_or_init(|| {
            let mut written = Written::default();
            for file in self.bundle.ids() {
                self.note_stores(file, &mut written);
                let file = &self.bundle[file];
                note_definitions(file.summary(), file.package.as_deref(), &mut written);
            }
            written
        })
    }

    fn note_stores(&self, file: FileId, written: &mut Written<'b>) {
        let summary = self.bundle[file].summary();
        for node in summary.node_ids() {
            let Op::Store { object, key, value } = summary[node].op else { continue };
            let keys = match key {
                _ if summary.is_exports(object) => continue,
                Key::Spread
                    if let Op::Object(source) =
                        self.bundle.op(self.behind_variables(file.at(value))) =>
                {
                    summary.members(source).map(|(key, _)| key).collect()
                }
                _ => vec![key],
            };
            for key in keys {
                match key {
                    Key::Setter(name) => _ = written.setters.insert(&summary[name]),
                    Key::Named(name) | Key::Getter(name) => {
                        written.stores.entry(&summary[name]).or_default().push(file.at(node));
                        if let Op::Variable { variable, .. } = summary[object].op
                            && summary[variable].this_of.is_some()
                        {
                            written.on_this.insert(&summary[name]);
                        }
                    }
                    _ => {}
                }
            }
        }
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
            Op::Variable { variable, .. } => self
                .only_value(at.file, variable)
                .filter(|&it| it != NodeId::OTHER)
                .map(|it| at.to(it)),
            _ => None,
        };
        std::iter::successors(Some(at), back).take(8).last().unwrap_or(at)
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

fn note_definitions<'b>(summary: &'b Summary, package: Option<&'b str>, written: &mut Written<'b>) {
    for object in &summary.objects {
        let is_props =
            matches!(summary.user(object.node), Op::Call { kind: CallKind::Element, .. });
        let is_derived = object.side != Side::Literal
            && matches!(summary[object.node].op, Op::Object(class)
                if summary.members(class).next().is_some_and(|(key, _)| key == Key::Base));
        for &member in object.members.iter().filter(|_| !is_props) {
            match summary[member].op {
                Op::Member { key: Key::Setter(name), .. } => {
                    written.setters.insert(&summary[name]);
                }
                Op::Member { key: Key::Named(name) | Key::Getter(name), .. } => {
                    *written.definitions.entry((package, &summary[name])).or_default() += 1;
                    if is_derived {
                        written.overrides.entry(&summary[name]).or_default().insert(package);
                    }
                }
                _ => {}
            }
        }
    }
}
