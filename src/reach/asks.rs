//! The modules, views and methods that the app's own code asks for by name.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::graph::{At, Bundle, FileId};
use super::query::Spot;
use super::source::State;
use super::source::summary::{CallKind, Op, VariableId};
use super::values::apis::{Api, spells_lookup};
use super::values::{Evaluator, Facts, Lack, Module, Value};
use crate::rules::reach::{Ask, Thing};
use crate::surface::declared::System;

fn evaluator<'f, 'b>(facts: &'f Facts<'b>) -> Evaluator<'f, 'b> {
    facts.lacking(Lack { has_the_rest: true, ..Lack::default() })
}

/// The same files, whatever else was parsed, so that `check` finds what `snapshot` does.
fn own_files(bundle: &Bundle, listed: &FxHashSet<PathBuf>) -> impl Iterator<Item = FileId> {
    bundle.ids().filter(|&id| {
        let file = &bundle[id];
        let matters = spells_lookup(file.summary()) || listed.contains(&file.path);
        file.is_own() && file.source.state == State::Parsed && matters
    })
}

fn ask_at(facts: &Facts<'_>, at: At) -> Option<Ask> {
    let summary = facts.bundle.summary(at);
    let value = |node| evaluator(facts).value(at.to(node));
    let module = || match value(at.node) {
        Value::Module(Module { system, name }) => {
            Some(Ask { system, thing: Thing::Module { name: name.to_owned() } })
        }
        _ => None,
    };
    let (callee, arguments) = match summary[at.node].op {
        Op::Read { object, .. } | Op::Index { object, .. } => {
            return matches!(value(object), Value::Api(Api::Modules(_))).then(module)?;
        }
        Op::Call { kind: CallKind::Element, .. } => return None,
        Op::Call { callee, arguments, .. } => (callee, summary.arguments(arguments)),
        _ => return None,
    };
    let text = |position: usize| match arguments.get(position).map(|&node| value(node)) {
        Some(Value::Text(text)) => Some(text.to_owned()),
        Some(_) => None,
        None => Some(String::new()),
    };
    let (system, thing) = match value(callee) {
        Value::Api(Api::Lookup { .. }) => return module(),
        Value::Api(Api::View(System::Expo)) => {
            (System::Expo, Thing::View { owner: Some(text(0)?), name: text(1)? })
        }
        Value::Api(Api::View(system)) => (system, Thing::View { owner: None, name: text(0)? }),
        // JavaScript may have added it.
        Value::Member(module, name) if !facts.is_stored(name) => {
            (module.system, Thing::Method { module: module.name.to_owned(), name: name.to_owned() })
        }
        _ => return None,
    };
    Some(Ask { system, thing })
}

/// Each ask once, with the first place that makes it.
pub fn asks(bundle: &Bundle, listed: &FxHashSet<PathBuf>) -> BTreeMap<Ask, Spot> {
    let facts = Facts::new(bundle);
    let mut found = BTreeMap::new();
    for file in own_files(bundle, listed) {
        let summary = bundle[file].summary();
        for node in summary.node_ids() {
            if let Some(ask) = ask_at(&facts, file.at(node)) {
                let offset = summary[node].offset as usize;
                found
                    .entry(ask)
                    .or_insert_with(|| Spot { file: bundle[file].path.clone(), offset });
            }
        }
    }
    found
}

/// Whether a file may pass on a module that it holds, or the means to look one up.
fn hands_on(facts: &Facts<'_>, file: FileId) -> bool {
    let summary = facts.bundle[file].summary();
    let is_native = |node| {
        matches!(
            evaluator(facts).value(file.at(node)),
            Value::Module(_)
                | Value::Member(..)
                | Value::Namespace(_)
                | Value::Api(Api::Modules(_) | Api::Lookup { .. } | Api::TurboModuleRegistry)
        )
    };
    summary.nodes.iter().any(|node| match node.op {
        Op::Store { value, .. }
        | Op::Member { value, .. }
        | Op::Return(value)
        | Op::Assign { variable: VariableId::EXPORTS, value } => is_native(value),
        _ => false,
    })
}

/// The files that import one which hands a module on.
pub fn worth_parsing(bundle: &Bundle, listed: &FxHashSet<PathBuf>) -> Vec<PathBuf> {
    let facts = Facts::new(bundle);
    let givers = own_files(bundle, listed).filter(|&file| hands_on(&facts, file));
    let loads = givers.flat_map(|file| &bundle[file].importers.loads);
    let importers = loads.map(|load| &bundle[load.file]).filter(|file| file.is_own());
    importers.map(|file| file.path.clone()).collect()
}
