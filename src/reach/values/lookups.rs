//! Finds the places that ask for a module or view by a name that is not known.

use super::apis::{Api, spells_lookup};
use super::facts::{Facts, Lookup};
use super::value::Value;
use crate::reach::graph::At;
use crate::reach::source::summary::Op;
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
            nodes.filter_map(|at| self.computed_lookup(at)).collect()
        })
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
        (!matches!(self.value(at.to(name)), Value::Text(_))).then_some(Lookup { at, api })
    }
}
