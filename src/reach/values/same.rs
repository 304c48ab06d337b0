//! Tells that a test and a use are of one thing, whatever that is.

use super::evaluate::Evaluator;
use crate::limits::deeper;
use crate::reach::graph::At;
use crate::reach::source::summary::{NodeId, Op};

impl Evaluator<'_, '_> {
    /// Whether two expressions are spelled alike, of variables that keep their value.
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
                name == other && same(a, b)
            }
            (Op::Index { object: a, key, .. }, Op::Index { object: b, key: other, .. }) => {
                same(a, b) && same(key, other)
            }
            (Op::Global(name), Op::Global(other)) => name == other,
            (
                Op::Variable { variable, .. } | Op::Assign { variable, .. },
                Op::Variable { variable: other, .. },
            ) => {
                let writes = &summary[variable].writes;
                let follows = |&write: &NodeId| {
                    write > tested.node
                        && summary.function_of(write) == summary.function_of(tested.node)
                };
                variable == other && (writes.len() <= 1 || !writes.iter().any(follows))
            }
            _ => tested == used,
        }
    }
}
