//! Finds the places that ask for a module or view by a name that is not known.

use super::apis::{Api, spells_lookup};
use super::facts::{Facts, Lookup};
use super::value::Value;
use crate::reach::graph::At;
use crate::reach::source::summary::{Key, Op};
use crate::rules::reach::PROVIDERS;

impl Facts<'_> {
    pub fn computed_lookups(&self) -> &[Lookup] {
        self.computed.get_or_init(|| {
            let asks = self.bundle.ids().filter(|&file| {
                let file = &self.bundle[file];
                let is_provider = file.package.as_deref().is_some_and(|it| PROVIDERS.contains(&it));
                !is_provider && spells_lookup(file.summary())
            });
            let nodes =
                asks.flat_map(|it| self.bundle[it].summary().node_ids().map(move |n| it.at(n)));
            nodes
                .filter_map(|at| self.computed_lookup(at).or_else(|| self.escaping_list(at)))
                .collect()
        })
    }

    /// App code that passes on all of `NativeModules` may get any module out of it.
    fn escaping_list(&self, at: At) -> Option<Lookup> {
        let summary = self.bundle.summary(at);
        let is_passed = match summary[summary[at.node].user].op {
            Op::Call { callee, .. } => callee != at.node,
            op => matches!(op, Op::Escape(_) | Op::Member { key: Key::Spread, .. }),
        };
        match (is_passed && self.bundle[at.file].is_own()).then(|| self.value(at))? {
            Value::Api(api @ Api::Modules(_)) => Some(Lookup { at, api }),
            _ => None,
        }
    }

    fn computed_lookup(&self, at: At) -> Option<Lookup> {
        let (source, name) = match self.bundle.op(at) {
            Op::Index { object, key, .. } => (object, key),
            Op::Call { callee, arguments, .. } => {
                (callee, *self.bundle.summary(at).arguments(arguments).first()?)
            }
            _ => return None,
        };
        let Value::Api(api @ (Api::Modules(_) | Api::Lookup { .. } | Api::View(_))) =
            self.value(at.to(source))
        else {
            return None;
        };
        self.texts(at.to(name)).is_none().then_some(Lookup { at, api })
    }
}
