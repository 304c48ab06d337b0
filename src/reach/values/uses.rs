//! Everything that is done with one function or object, through variables, exports and imports.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::facts::{Facts, Uses};
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::{CallKind, Key, NodeId, Op, Side, Timing, VariableId};

/// A value that has more aliases counts as one that escapes.
const MOST_ALIASES: usize = 5_000;

const TAKE_A_LIST_SECOND: [&str; 5] =
    ["useEffect", "useLayoutEffect", "useInsertionEffect", "useMemo", "useCallback"];

/// A node that has the value, or that gives it after these steps.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Way<'b> {
    /// The node is a file's namespace, and this is read first.
    export: Option<&'b str>,
    is_returned: bool,
}

type Alias<'b> = (At, Way<'b>);

impl<'b> Facts<'b> {
    pub fn uses(&self, value: At) -> Rc<Uses<'b>> {
        let find = || {
            let (mut uses, mut seen) = (Uses::default(), FxHashSet::default());
            let mut pending = vec![(value, Way::default())];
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
                pending.extend(reads.map(|read| (value.to(read), Way::default())));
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
        (at, way): Alias<'b>,
        uses: &mut Uses<'b>,
        pending: &mut Vec<Alias<'b>>,
    ) {
        let summary = self.bundle.summary(at);
        let next = at.to(summary[at.node].user);
        let is_itself = way == Way::default();
        let is_function = way.is_returned || matches!(self.bundle.op(value), Op::Function(_));
        match (summary[next.node].op, way.export) {
            (Op::Assign { variable: VariableId::EXPORTS, .. }, _) => {
                self.importers(at.file, way, pending);
                pending.push((next, way));
            }
            (Op::Assign { variable, .. }, _) => {
                pending.extend(summary.reads(variable).map(|read| (at.to(read), way)));
                pending.push((next, way));
            }
            (Op::Store { object, key, .. }, export) if object != at.node => {
                match (key, export) {
                    _ if !summary.is_exports(object) => uses.escapes = true,
                    (Key::Named(name), None) => {
                        let export = Some(&*summary[name]);
                        self.importers(at.file, Way { export, ..way }, pending);
                    }
                    (Key::Star, Some(_)) => self.importers(at.file, way, pending),
                    _ => uses.escapes = true,
                }
                pending.push((next, way));
            }
            (Op::Store { key: Key::Named(name) | Key::Getter(name), .. }, _) if is_itself => {
                uses.stores.push(&summary[name]);
            }
            (Op::Store { .. }, _) => uses.is_open |= is_itself,
            (Op::Read { name, .. }, Some(export)) if *summary[name] == *export => {
                pending.push((next, Way { export: None, ..way }));
            }
            (Op::Read { name, .. }, None) => match &*summary[name] {
                "prototype" => pending.push((next, way)),
                "call" | "apply" | "bind" => uses.escapes |= is_function,
                _ => {}
            },
            (Op::Call { callee, .. }, None) if callee == at.node && way.is_returned => {
                pending.push((next, Way::default()));
            }
            (Op::Call { callee, kind, .. }, None) if callee == at.node => {
                uses.calls.push(next);
                pending.extend((kind == CallKind::New).then_some((next, way)));
            }
            (Op::Call { callee, .. }, None) if self.is_react_wrapper(at.to(callee)) => {
                pending.push((next, way));
            }
            (Op::Return(_), _)
                if is_itself
                    && let Some(function) = summary.function_of(at.node)
                    && summary[function].timing == Timing::Sync =>
            {
                pending.push((at.to(summary[function].node), Way { is_returned: true, ..way }));
            }
            (Op::Chain(_) | Op::Logical { .. } | Op::Conditional { .. }, _) => {
                pending.push((next, way));
            }
            (Op::Array(_), _) if self.is_dependency_list(next) => {}
            (Op::Index { .. } | Op::Member { key: Key::Spread, .. }, None)
            | (
                Op::Other
                | Op::Read { .. }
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

    fn importers(&self, file: FileId, way: Way<'b>, pending: &mut Vec<Alias<'b>>) {
        let (importers, summary) = (&self.bundle[file].importers, self.bundle[file].summary());
        let is_read =
            |&it: &NodeId| way.export.is_none() || !matches!(summary.user(it), Op::Store { .. });
        let own = summary.reads(VariableId::EXPORTS).filter(is_read).map(|read| file.at(read));
        pending.extend(importers.namespaces.iter().copied().chain(own).map(|at| (at, way)));
        let named = |name| importers.named.get(name).into_iter().flatten();
        let imported = way.export.into_iter().flat_map(named);
        pending.extend(imported.map(|&at| (at, Way { export: None, ..way })));
        if !summary.is_es_module {
            pending.extend(named("default").map(|&at| (at, way)));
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
            Some(name) if TAKE_A_LIST_SECOND.contains(&name) => 1,
            Some("useImperativeHandle") => 2,
            _ => return false,
        };
        summary.arguments(arguments).get(position) == Some(&list.node)
    }
}
