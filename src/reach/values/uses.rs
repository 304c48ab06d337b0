//! Everything that is done with one function or object, through variables, exports and imports.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::facts::Facts;
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::{CallKind, Key, NodeId, Op, Side, VariableId};

/// A value that has more aliases counts as one that escapes.
const MOST_ALIASES: usize = 5_000;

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

/// A node, and the export of it that is meant if it is a file's namespace.
type Alias<'b> = (At, Option<&'b str>);

impl<'b> Facts<'b> {
    pub fn uses(&self, value: At) -> Rc<Uses<'b>> {
        let find = || {
            let (mut uses, mut seen) = (Uses::default(), FxHashSet::default());
            let mut pending = vec![(value, None)];
            let summary = self.bundle.summary(value);
            if let Op::Object(object) = summary[value.node].op {
                let instances = match summary[object].side {
                    Side::Class { instances } => Some(instances),
                    _ => None,
                };
                let reads = instances
                    .into_iter()
                    .chain([object])
                    .flat_map(|it| summary.reads(summary[it].this));
                pending.extend(reads.map(|read| (value.to(read), None)));
            }
            while let Some(alias) = pending.pop().filter(|_| seen.len() < MOST_ALIASES) {
                if seen.insert(alias) {
                    self.use_alias(value, alias, &mut uses, &mut pending);
                }
            }
            uses.escapes |= seen.len() >= MOST_ALIASES;
            uses.calls.sort();
            uses.into()
        };
        Rc::clone(self.uses.borrow_mut().entry(value).or_insert_with(find))
    }

    fn use_alias(
        &self,
        value: At,
        (at, export): Alias<'b>,
        uses: &mut Uses<'b>,
        pending: &mut Vec<Alias<'b>>,
    ) {
        let summary = self.bundle.summary(at);
        let user = at.to(summary[at.node].user);
        let is_function = matches!(self.bundle.op(value), Op::Function(_));
        match (summary[user.node].op, export) {
            (Op::Assign { variable: VariableId::EXPORTS, .. }, _) => {
                self.importers(at.file, export, pending);
                pending.push((user, export));
            }
            (Op::Assign { variable, .. }, _) => {
                pending.extend(summary.reads(variable).map(|read| (at.to(read), export)));
                pending.push((user, export));
            }
            (Op::Store { object, key, .. }, _) if object != at.node => {
                match (key, export) {
                    _ if !summary.is_exports(object) => uses.escapes = true,
                    (Key::Named(name), None) => {
                        self.importers(at.file, Some(&summary[name]), pending)
                    }
                    (Key::Star, Some(_)) => self.importers(at.file, export, pending),
                    _ => uses.escapes = true,
                }
                pending.push((user, export));
            }
            (Op::Store { key: Key::Named(name) | Key::Getter(name), .. }, None) => {
                uses.stores.push(&summary[name]);
            }
            (Op::Store { .. }, None) => uses.is_open = true,
            (Op::Read { name, .. }, Some(export)) if *summary[name] == *export => {
                pending.push((user, None));
            }
            (Op::Read { name, .. }, None) if &*summary[name] == "prototype" => {
                pending.push((user, None))
            }
            (Op::Read { name, .. }, None) => {
                uses.escapes |= is_function && matches!(&*summary[name], "call" | "apply" | "bind");
            }
            (Op::Call { callee, kind, .. }, None) if callee == at.node => {
                uses.calls.push(user);
                pending.extend((kind == CallKind::New).then_some((user, None)));
            }
            (Op::Call { callee, .. }, None) if self.is_react_wrapper(at.to(callee)) => {
                pending.push((user, None));
            }
            (Op::Chain(_) | Op::Logical { .. } | Op::Conditional { .. }, _) => {
                pending.push((user, export));
            }
            (Op::Array(_), _) if self.is_dependency_list(user) => {}
            (Op::Index { .. } | Op::Member { key: Key::Spread, .. }, None)
            | (
                Op::Other
                | Op::Read { .. }
                | Op::Store { .. }
                | Op::Test(_)
                | Op::Not(_)
                | Op::Typeof(_)
                | Op::Equals { .. }
                | Op::In { .. }
                | Op::Operand(_),
                _,
            ) => {}
            _ => uses.escapes = true,
        }
    }

    fn importers(&self, file: FileId, export: Option<&'b str>, pending: &mut Vec<Alias<'b>>) {
        let (importers, summary) = (&self.bundle[file].importers, self.bundle[file].summary());
        let is_read =
            |&read: &NodeId| export.is_none() || !matches!(summary.user(read), Op::Store { .. });
        let own = summary.reads(VariableId::EXPORTS).filter(is_read).map(|read| file.at(read));
        pending.extend(importers.namespaces.iter().copied().chain(own).map(|at| (at, export)));
        let named = |name| importers.named.get(name).into_iter().flatten();
        pending.extend(export.into_iter().flat_map(named).map(|&at| (at, None)));
        if !summary.is_es_module {
            pending.extend(named("default").map(|&at| (at, export)));
        }
    }

    /// The name that React's export has, if a callee is one. Evaluation would come back here.
    fn react_export(&self, callee: At) -> Option<&'b str> {
        let (callee, summary) = (self.behind_variables(callee), self.bundle.summary(callee));
        let (source, name) = match summary[callee.node].op {
            Op::Read { object, name, .. } => (self.behind_variables(callee.to(object)), name),
            Op::Import { name, .. } => (callee, name),
            _ => return None,
        };
        let (Op::Import { request, .. } | Op::Namespace(request)) = self.bundle.op(source) else {
            return None;
        };
        (&*summary[request].specifier == "react").then_some(&*summary[name])
    }

    fn is_react_wrapper(&self, callee: At) -> bool {
        matches!(self.react_export(callee), Some("memo" | "useCallback"))
    }

    /// React only compares the items of the list that a hook takes last.
    pub fn is_dependency_list(&self, list: At) -> bool {
        let summary = self.bundle.summary(list);
        let Op::Call { callee, arguments, .. } = summary.user(list.node) else { return false };
        let position = match self.react_export(list.to(callee)) {
            Some("useEffect" | "useLayoutEffect" | "useInsertionEffect") => 1,
            Some("useMemo" | "useCallback") => 1,
            Some("useImperativeHandle") => 2,
            _ => return false,
        };
        summary.arguments(arguments).get(position) == Some(&list.node)
    }
}
