//! From a write of a variable to the reads that can see it.

use super::path::End;
use super::{Fact, Flow, Task};
use crate::reach::graph::At;
use crate::reach::source::summary::{NodeId, Op, RegionId, RegionKind, Summary, VariableId};
use crate::reach::values::{Binary, MOST_WRITES, Value};

impl Flow<'_, '_> {
    pub(super) fn assign(&mut self, fact: Fact, variable: VariableId) {
        let summary = self.bundle.summary(fact.at);
        let writes = &summary[variable].writes;
        // What stands in for something may be replaced, as in `if (!M) M = mock`.
        let write = match summary[fact.at.node].op {
            _ if self.value_of(fact).is_none() || !(2..=MOST_WRITES).contains(&writes.len()) => {
                None
            }
            Op::Assign { .. } => Some(fact.at.node),
            _ => Some(writes[0]),
        };
        if !self.is_new(Task::Variable(fact.at.file, variable, write, fact.path, fact.within)) {
            return;
        }
        match write {
            _ if variable == VariableId::EXPORTS => self.export(fact),
            Some(write) => self.give_to_reads(fact, variable, write, &[]),
            None => summary.reads(variable).for_each(|read| self.push(fact.to(read))),
        }
    }

    /// `fact` is at a write that is skipped, so the variable keeps what another one gave it.
    pub(super) fn keep_value(
        &mut self,
        fact: Fact,
        variable: VariableId,
        skipped: RegionId,
        taken: &[RegionId],
    ) {
        let summary = self.bundle.summary(fact.at);
        let declared = &summary[variable];
        let is_known = variable != VariableId::EXPORTS && declared.writes.len() <= MOST_WRITES;
        if !is_known || !self.is_new(Task::Skipped(fact.at, variable)) {
            return;
        }
        let (evaluator, fact) = (self.facts.on(Binary::default()), fact.moved(fact.at));
        let is_earlier = |write: NodeId| {
            !summary.is_within(write, skipped)
                && !taken.iter().any(|&region| summary.is_within(write, region))
                && (write < fact.at.node
                    || summary.function_of(write) != summary.function_of(fact.at.node))
        };
        let mut kept = Vec::new();
        for &write in declared.writes.iter().filter(|&&write| is_earlier(write)) {
            let paths = self.stand_ins(&evaluator, fact.at.to(write), 0);
            kept.extend(paths.into_iter().map(|path| (write, path)));
        }
        if !declared.is_initialised {
            kept.push((NodeId::OTHER, self.paths.ending(End::Fallback(Value::Undefined))));
        }
        for (write, path) in kept {
            self.give_to_reads(fact.with(path), variable, write, taken);
        }
    }

    /// To each read that no later write than `from` is sure to come before. `taken` are regions
    /// that are known to run.
    fn give_to_reads(
        &mut self,
        fact: Fact,
        variable: VariableId,
        from: NodeId,
        taken: &[RegionId],
    ) {
        let summary = self.bundle.summary(fact.at);
        let later = self.sure_writes(fact, variable, from, taken);
        let function = |node| summary.function_of(node);
        let is_replaced = |read: NodeId| {
            later.iter().any(|&(write, region)| {
                // A function that is declared further up runs later all the same.
                let is_after = write < read
                    || (function(read) != function(write) && !self.may_call(fact.at, from, write));
                is_after && summary.is_within(read, region)
            })
        };
        // Code that comes before the write sees the same on every binary.
        let is_before = |read: NodeId| {
            let is_repeated =
                summary.regions_of(read).any(|it| matches!(summary[it].kind, RegionKind::Loop));
            read < fact.at.node
                && function(read) == function(fact.at.node)
                && function(read).is_none()
                && !is_repeated
        };
        let reads: Vec<_> = summary
            .reads(variable)
            .filter(|&read| !is_before(read) && !is_replaced(read))
            .collect();
        for read in reads {
            self.push(fact.to(read));
        }
    }

    /// Whether a function of the bundle may be called between two nodes of one function.
    fn may_call(&self, at: At, from: NodeId, to: NodeId) -> bool {
        const FURTHEST: usize = 400;
        let summary = self.bundle.summary(at);
        let calls = |node: NodeId| {
            summary.function_of(node) == summary.function_of(to)
                && matches!(self.facts.callee(at.to(node)), Value::Made(_))
                && summary[node].user != to
        };
        let between =
            if from == NodeId::OTHER { at.node.index() } else { from.index() }..to.index();
        between.len() > FURTHEST || between.map(NodeId::new).any(calls)
    }

    /// The other writes, each with the widest region that is sure to run it or one like it.
    fn sure_writes(
        &self,
        fact: Fact,
        variable: VariableId,
        from: NodeId,
        taken: &[RegionId],
    ) -> Vec<(NodeId, RegionId)> {
        let (file, summary) = (fact.at.file, self.bundle.summary(fact.at));
        let is_later = |&write: &NodeId| {
            write > from
                || (write != from && summary.function_of(write) != summary.function_of(from))
        };
        let others = summary[variable].writes.iter().skip(summary[variable].is_initialised.into());
        let mut writes: Vec<_> = others
            .copied()
            .filter(is_later)
            .take(MOST_WRITES)
            .map(|it| (it, summary[it].region))
            .collect();
        let is_entered =
            |write: NodeId, region: RegionId| {
                let tested = summary.reads(variable).find(|&read| read < write && {
                matches!(summary[region].kind, RegionKind::When { test, .. } if read <= test)
            });
                let evaluators = self.evaluators(fact.to(tested.unwrap_or(NodeId::UNSEEN)));
                evaluators.iter().all(|it| it.enters(file, region) == Some(true))
            };
        loop {
            let widens = |&(write, region): &(NodeId, RegionId)| {
                let is_alike =
                    |&(_, other): &(NodeId, RegionId)| are_alternatives(summary, region, other);
                let is_body = summary[region].function.is_some_and(|it| summary[it].body == region);
                !is_body
                    && region != RegionId::TOP
                    && (taken.contains(&region)
                        || writes.iter().any(is_alike)
                        || is_entered(write, region))
            };
            let Some(found) = writes.iter().position(widens) else { return writes };
            writes[found].1 = summary[writes[found].1].parent.unwrap_or(RegionId::TOP);
        }
    }
}

/// Whether one of two regions runs to its end whenever the code round them does.
fn are_alternatives(summary: &Summary, a: RegionId, b: RegionId) -> bool {
    match (summary[a].kind, summary[b].kind) {
        (RegionKind::When { test, .. }, RegionKind::When { test: other, .. }) => {
            a != b
                && test == other
                && test != NodeId::OTHER
                && summary[a].parent == summary[b].parent
        }
        (RegionKind::Try { handler, .. }, _) => handler == b,
        (_, RegionKind::Try { handler, .. }) => handler == a,
        _ => false,
    }
}
