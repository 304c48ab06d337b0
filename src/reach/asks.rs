//! The modules, views and methods that the bundle asks for by name.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::graph::{At, Bundle, FileId};
use super::query::Spot;
use super::source::State;
use super::source::summary::{CallKind, NodeId, Op, VariableId};
use super::values::apis::{Api, LOOKUP_WORDS, spells_lookup};
use super::values::{Binary, Evaluator, Facts, Module, Value};
use crate::rules::reach::{Ask, PROVIDERS, Thing};
use crate::snapshot::Revision;
use crate::surface::declared::System;

/// Where something is first asked for.
pub struct Site {
    pub spot: Spot,
    /// The first revision that could see it.
    pub since: Revision,
}

/// The files of the app that were skimmed, and have to be parsed first.
pub enum Unparsed {
    These(Vec<PathBuf>),
    /// A name may come from any.
    All,
}

/// Whether a text has a lookup, or leads to files that its imports do not show.
pub fn may_ask(text: &str) -> bool {
    LOOKUP_WORDS.iter().chain(&["require.context", "react-native/"]).any(|word| text.contains(word))
}

fn any_binary<'b>() -> Binary<'b> {
    Binary { has_the_rest: true, ..Binary::default() }
}

/// What a node asks for. `None` if that may take an argument to tell.
#[expect(clippy::option_option, reason = "a node may be known to ask for nothing")]
fn ask_at(
    evaluator: &Evaluator<'_, '_>,
    bundle: &Bundle,
    at: At,
) -> Option<Option<(System, Thing)>> {
    let value = |node| evaluator.value(at.to(node));
    let module = || match value(at.node) {
        Value::Module(Module { system, name }) => {
            Some(Some((system, Thing::Module { name: name.to_owned() })))
        }
        _ => None,
    };
    let callee = match bundle.op(at) {
        Op::Read { object, .. } | Op::Index { object, .. }
            if matches!(value(object), Value::Api(Api::Modules(_))) =>
        {
            return module();
        }
        Op::Call { callee, kind, .. } if kind != CallKind::Element => callee,
        _ => return Some(None),
    };
    let text = |position| match evaluator.argument(at, position) {
        Value::Undefined => Some(String::new()),
        value => value.text().map(str::to_owned),
    };
    Some(Some(match value(callee) {
        Value::Api(Api::Lookup { .. }) => return module(),
        Value::Api(Api::View(System::Expo)) => {
            (System::Expo, Thing::View { owner: Some(text(0)?), name: text(1)? })
        }
        Value::Api(Api::View(system)) => (system, Thing::View { owner: None, name: text(0)? }),
        Value::Member(module, name) => {
            (module.system, Thing::Method { module: module.name.to_owned(), name: name.to_owned() })
        }
        Value::Unknown => return None,
        _ => return Some(None),
    }))
}

/// The names of the modules and views that a file looks up.
pub fn lookups(facts: &Facts<'_>, file: FileId) -> Vec<String> {
    let asks = spells_lookup(facts.bundle[file].summary()).then(|| asks_in(facts, file));
    let is_lookup = |(ask, _): &(Ask, _)| !matches!(ask.thing, Thing::Method { .. });
    asks.into_iter().flatten().filter(is_lookup).map(|it| it.0.thing.object().to_owned()).collect()
}

fn asks_in(facts: &Facts<'_>, file: FileId) -> Vec<(Ask, Site)> {
    let (bundle, summary) = (facts.bundle, facts.bundle[file].summary());
    let may_ask = |&it: &NodeId| {
        matches!(summary[it].op, Op::Read { .. } | Op::Index { .. } | Op::Call { .. })
    };
    let mut found = Vec::new();
    for at in summary.node_ids().filter(may_ask).map(|node| file.at(node)) {
        for instance in facts.instances(at, any_binary(), |it| ask_at(it, bundle, at)).0 {
            let Some((system, thing)) = instance.found else { continue };
            let mut since = if bundle[file].is_own() { instance.since } else { Revision::SECOND };
            if let Thing::Method { module, name } = &thing {
                if is_added(facts, file, module, name) {
                    continue;
                } else if facts.stores(name).iter().any(|store| bundle[store.file].is_own()) {
                    since = since.max(Revision::SECOND);
                }
            }
            let offset = bundle.summary(instance.at)[instance.at.node].offset as usize;
            let spot = Spot { file: bundle[instance.at.file].path.clone(), offset };
            let ask = Ask { system, thing, library: bundle[file].package.clone() };
            found.push((ask, Site { spot, since }));
        }
    }
    found
}

/// Whether JavaScript may assign the method to its module.
fn is_added(facts: &Facts<'_>, file: FileId, module: &str, method: &str) -> bool {
    facts.stores(method).iter().any(|&store| {
        let Op::Store { object, .. } = facts.bundle.op(store) else { return false };
        let receiver = |it: &Evaluator<'_, '_>| match it.value(store.to(object)) {
            Value::Unknown => None,
            value => Some(matches!(value, Value::Module(it) if it.name == module)),
        };
        let (receivers, is_all) = facts.instances(store, any_binary(), receiver);
        receivers.iter().any(|it| it.found) || (!is_all && store.file == file)
    })
}

/// Whether a file may pass on a module that it holds, or the means to look one up.
fn hands_on(facts: &Facts<'_>, file: FileId, holders: &FxHashSet<FileId>) -> bool {
    let summary = facts.bundle[file].summary();
    let is_native = |node| match facts.on(any_binary()).value(file.at(node)) {
        Value::Module(_)
        | Value::Member(..)
        | Value::Api(Api::Modules(_) | Api::Lookup { .. } | Api::TurboModuleRegistry) => true,
        Value::Namespace(other) => holders.contains(&other),
        Value::Made(made) | Value::Instance(made) => {
            made.file != file && holders.contains(&made.file)
        }
        _ => false,
    };
    summary.nodes.iter().any(|node| match node.op {
        Op::Store { value, .. }
        | Op::Member { value, .. }
        | Op::Return(value)
        | Op::Assign { variable: VariableId::EXPORTS, value } => is_native(value),
        _ => false,
    })
}

/// Each ask once, from the files that look something up and from those that are handed a module.
pub fn asks(bundle: &Bundle) -> Result<BTreeMap<Ask, Site>, Unparsed> {
    let facts = Facts::new(bundle);
    let is_read = |&file: &FileId| {
        matches!(bundle[file].source.state, State::Parsed | State::Skimmed)
            && !bundle[file].package.as_deref().is_some_and(|it| PROVIDERS.contains(&it))
    };
    let is_skimmed = |&file: &FileId| bundle[file].source.state == State::Skimmed;
    let spells = |&file: &FileId| spells_lookup(bundle[file].summary());
    let mut files: Vec<_> = bundle.ids().filter(spells).filter(is_read).collect();
    let (mut pending, mut holders) = (files.clone(), FxHashSet::default());
    while let Some(file) = pending.pop() {
        // A helper gives a module only once it has a name.
        if !holders.contains(&file)
            && !is_skimmed(&file)
            && (spells(&file) || hands_on(&facts, file, &holders))
        {
            holders.insert(file);
            let importers =
                bundle[file].importers.loads.iter().map(|load| load.file).filter(is_read);
            pending.extend(importers.clone());
            files.extend(importers);
        }
    }
    files.sort();
    files.dedup();
    // What skimming took for an import that is not found may be none.
    let unsure = bundle.unresolved.iter().map(|load| load.file);
    let skimmed = files.iter().copied().chain(unsure).filter(is_skimmed);
    let skimmed: Vec<_> = skimmed.map(|file| bundle[file].path.clone()).collect();
    if !skimmed.is_empty() {
        return Err(Unparsed::These(skimmed));
    } else if bundle.ids().any(|file| is_skimmed(&file))
        && files.iter().any(|&file| bundle[file].is_own() && computes_name(&facts, file))
    {
        return Err(Unparsed::All);
    }
    let mut found = BTreeMap::<Ask, Site>::new();
    for (ask, site) in files.into_iter().flat_map(|file| asks_in(&facts, file)) {
        if found.get(&ask).is_none_or(|known| site.since < known.since) {
            found.insert(ask, site);
        }
    }
    Ok(found)
}

/// Whether a file gets a module or its member by a name that it does not write out itself.
fn computes_name(facts: &Facts<'_>, file: FileId) -> bool {
    let summary = facts.bundle[file].summary();
    let value = |node| facts.value(file.at(node));
    summary.nodes.iter().any(|node| {
        let (source, name) = match node.op {
            Op::Index { object, key, .. } => (object, key),
            Op::Call { callee, arguments, .. } if arguments.count > 0 => {
                (callee, summary.arguments(arguments)[0])
            }
            _ => return false,
        };
        let takes_name = matches!(
            value(source),
            Value::Module(_) | Value::Api(Api::Modules(_) | Api::Lookup { .. } | Api::View(_))
        );
        takes_name && value(name).text().is_none()
    })
}

/// Whether a file that only Babel can read may ask for something.
pub fn has_foreign_lookup(bundle: &Bundle) -> bool {
    let spells = |file: FileId| spells_lookup(bundle[file].summary());
    bundle.ids().any(|file| {
        let is_handed = || bundle[file].is_own() && bundle[file].imports().any(spells);
        bundle[file].source.state == State::Foreign && (spells(file) || is_handed())
    })
}
