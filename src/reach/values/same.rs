//! Tells that a test and a use are of one thing, whatever that is.

use super::evaluate::Evaluator;
use crate::limits::deeper;
use crate::reach::graph::At;
use crate::reach::source::summary::{NodeId, Op, RegionKind};

/// Of the writes of one variable or property, for one test.
const MOST_LOOKED_AT: usize = 32;

impl Evaluator<'_, '_> {
    /// Whether two expressions are spelled alike, and nothing in them is written in between.
    pub(super) fn is_same(&self, tested: At, used: At) -> bool {
        let summary = self.facts.bundle.summary(tested);
        let same = |a, b| self.burn() && deeper(|| self.is_same(tested.to(a), used.to(b)));
        if tested.file != used.file {
            return false;
        }
        match (summary[tested.node].op, summary[used.node].op) {
            (Op::Chain(inner), _) => same(inner, used.node),
            (_, Op::Chain(inner)) => same(tested.node, inner),
            (Op::Read { object: a, name, .. }, Op::Read { object: b, name: other, .. }) => {
                let stores = self.facts.stores(&summary[name]);
                let later = stores[stores.partition_point(|&it| it < tested)..].iter();
                let later = later.take_while(|it| it.file == used.file).map(|it| it.node);
                name == other && same(a, b) && !self.is_any_between(tested.node, later, used)
            }
            (Op::Index { object: a, key, .. }, Op::Index { object: b, key: other, .. }) => {
                same(a, b) && same(key, other)
            }
            (Op::Global(a), Op::Global(b)) | (Op::Number(a), Op::Number(b)) => a == b,
            (
                Op::Variable { variable, .. } | Op::Assign { variable, .. },
                Op::Variable { variable: other, .. },
            ) => {
                // Imports are linked last.
                let declared = usize::from(summary[variable].is_initialised);
                let writes = &summary[variable].writes[declared..];
                // A function that is written further up may be called in between.
                let is_few = writes.len() <= MOST_LOOKED_AT;
                let first = if is_few { 0 } else { writes.partition_point(|&it| it < tested.node) };
                let writes = writes[first..].iter().copied();
                variable == other && !self.is_any_between(tested.node, writes, used)
            }
            _ => tested == used,
        }
    }

    /// `writes` are in the order of the file.
    fn is_any_between(
        &self,
        tested: NodeId,
        writes: impl Iterator<Item = NodeId>,
        used: At,
    ) -> bool {
        let mut writes = writes.peekable();
        writes.by_ref().take(MOST_LOOKED_AT).any(|write| self.is_between(tested, write, used))
            || writes.peek().is_some_and(|&next| next < used.node)
    }

    /// Whether a write is seen to run after the test and before the use.
    fn is_between(&self, tested: NodeId, write: NodeId, used: At) -> bool {
        let summary = self.facts.bundle.summary(used);
        let [of_test, of_write, of_use] =
            [tested, write, used.node].map(|it| summary.function_of(it));
        let repeats = || {
            let mut inner =
                summary.regions_of(used.node).take_while(|&it| it > summary[tested].region);
            inner.any(|it| matches!(summary[it].kind, RegionKind::Loop))
        };
        if of_write == of_test || of_write == of_use {
            return write > tested && (write < used.node || of_write != of_use || repeats());
        }
        let is_inside =
            |call: &At| call.file == used.file && (tested..used.node).contains(&call.node);
        of_write.is_some_and(|it| {
            self.facts.uses(used.to(summary[it].node)).calls.iter().any(is_inside)
        })
    }
}
