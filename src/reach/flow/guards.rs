//! The tests that the binary decides, and the `try` blocks that are such a test.

use rustc_hash::FxHashSet;

use super::path::{End, Harm, Head};
use super::{Fact, Flow, Grade};
use crate::reach::graph::At;
use crate::reach::source::summary::{CallKind, NodeId, Op, RegionId, RegionKind, VariableId};
use crate::reach::values::{Binary, Evaluator, Value};
use crate::snapshot::Revision;

/// What a `try` block does with the outcome of a lookup or a `require`.
#[derive(Default)]
struct Fate {
    /// Code after the block gets it.
    is_kept: bool,
    is_called: bool,
}

impl<'f, 'b> Flow<'f, 'b> {
    /// One for each way that the binary can show its lack, with what the fact says of its node.
    pub(super) fn evaluators(&self, fact: Fact) -> Vec<Evaluator<'f, 'b>> {
        let binary = self.wanted.binary;
        // A member that is absent is undefined. Only modules and views can be null.
        let ways = if binary.absent.is_empty() { &[false][..] } else { &[false, true] };
        let evaluator = |&as_null: &bool| {
            let value = match self.paths.head(fact.path) {
                Head::End(End::Missing) => {
                    Some(if as_null { Value::Null } else { Value::Undefined })
                }
                Head::End(End::Fallback(value)) => Some(value),
                _ => None,
            };
            let expression = value.map(|value| (fact.at, value));
            self.facts.on(Binary { expression, as_null, ..binary }).within(self.frames(fact))
        };
        ways.iter().map(evaluator).collect()
    }

    /// Nothing for code that never runs, and a guarded fact for code that this binary skips.
    pub(super) fn under_conditions(&mut self, fact: Fact) -> Option<Fact> {
        let summary = self.bundle.summary(fact.at);
        let tests = || {
            summary.regions_of(fact.at.node).filter_map(|region| match summary[region].kind {
                RegionKind::When { test, is } => Some((region, test, Some(is))),
                RegionKind::Try { node, .. } => Some((region, node, None)),
                _ => None,
            })
        };
        // The code is for another platform, or for development.
        let fails = |test, is| self.facts.meets(fact.at.to(test), is) == Some(false);
        if tests().any(|(_, test, is)| is.is_some_and(|is| fails(test, is))) {
            return None;
        }
        if matches!(fact.grade, Grade::Guarded(_)) || tests().next().is_none() {
            return Some(fact);
        }
        let evaluators = self.evaluators(fact);
        let is_general = fact.within.is_none() && self.value_of(fact).is_none();
        let mut standing = fact;
        for (region, test, is) in tests() {
            if is_general && self.open_regions.contains(&(fact.at.file, region)) {
                continue;
            }
            let skips = |it: &Evaluator<'_, '_>| {
                it.touched.set(false);
                it.refuelled().skips(region, fact.at)
            };
            if evaluators.iter().all(skips) {
                standing = standing.graded(Grade::Guarded(fact.at.to(test)));
                for evaluator in evaluators.iter().filter(|it| it.touched.get() && is.is_some()) {
                    self.branch(fact.to(test), evaluator);
                }
            } else if is.is_some() && self.is_skipped_by_callers(fact.at, region, &evaluators) {
                standing = standing.graded(Grade::Guarded(fact.at.to(test)));
            } else if is_general && is.is_some() {
                self.open_regions.insert((fact.at.file, region));
            }
        }
        Some(standing)
    }

    /// Whether a test of an argument or a prop fails for every call of its function.
    fn is_skipped_by_callers(
        &mut self,
        at: At,
        region: RegionId,
        tried: &[Evaluator<'_, 'b>],
    ) -> bool {
        if !tried.iter().any(Evaluator::needs_argument) {
            return false;
        }
        let skips = |as_null| {
            let binary = Binary { as_null, ..self.wanted.binary };
            let (all, is_all) = self.facts.instances(at, binary, |it| it.enters(at.file, region));
            is_all && !all.is_empty() && all.iter().all(|instance| !instance.found)
        };
        let find = || skips(false) && skips(true);
        *self.skipped_by_callers.entry((at.file, region)).or_insert_with(find)
    }

    /// The `try` blocks round a node in its own function: each one's region, marker and `catch`.
    pub(super) fn attempts(
        &self,
        at: At,
    ) -> impl Iterator<Item = (RegionId, NodeId, RegionId)> + use<'b> {
        let summary = self.bundle.summary(at);
        let function = summary.function_of(at.node);
        let own =
            summary.regions_of(at.node).take_while(move |&it| summary[it].function == function);
        own.filter_map(move |region| match summary[region].kind {
            RegionKind::Try { node, handler } => Some((region, node, handler)),
            _ => None,
        })
    }

    /// What is left of a fault after the `try` round it. That is a guard only for a lookup or a
    /// `require` whose outcome is kept or noted, and then the code goes on in the `catch`.
    pub(super) fn after_attempt(&mut self, fact: Fact, harm: Harm) -> (Fact, Harm) {
        let attempt = self.attempts(fact.at).next();
        if self.revision == Revision::FIRST {
            return self.after_any_catch(fact, harm);
        } else if harm != Harm::Absent {
            return (fact, harm);
        }
        let fate = self.fate(fact.at, attempt.map(|(region, ..)| region));
        let Some((region, marker, handler)) = attempt else {
            return (fact, if fate.is_called && !fate.is_kept { Harm::Throws } else { harm });
        };
        let is_noted = [region, handler].into_iter().any(|it| self.leaves_a_trace(fact.at, it));
        if !(fate.is_kept || (is_noted && !fate.is_called)) {
            return (fact, Harm::Throws);
        }
        if let Some(evaluator) = self.evaluators(fact).first() {
            self.diverge(fact, evaluator, &[handler], &[region]);
        }
        (fact.graded(Grade::Guarded(fact.at.to(marker))), Harm::Lasts)
    }

    /// The first revision took every `catch` that does not fail in its turn for a guard.
    fn after_any_catch(&mut self, fact: Fact, harm: Harm) -> (Fact, Harm) {
        let (file, summary) = (fact.at.file, self.bundle.summary(fact.at));
        let evaluator = self.facts.on(Binary::default());
        let is_quiet = |region| self.failure(&evaluator, file, region, 1).is_none();
        let is_promise = matches!(self.facts.callee(fact.at), Value::Made(it) if self.is_async(it));
        let is_caught = match summary.user(fact.at.node) {
            Op::Read { name, .. } if is_promise && &*summary[name] == "catch" => {
                let call = fact.at.to(summary[summary[fact.at.node].user].user);
                matches!(evaluator.argument(call, 0), Value::Made(handler)
                    if self.failure_of(&evaluator, None, handler, 1).is_none())
            }
            user if is_promise && !matches!(user, Op::Await(_)) => return (fact, Harm::Lasts),
            _ => self.attempts(fact.at).any(|(.., handler)| is_quiet(handler)),
        };
        (if is_caught && harm != Harm::Lasts { fact.guarded() } else { fact }, harm)
    }

    /// Whether a block returns, or writes what is read outside it.
    fn leaves_a_trace(&self, at: At, region: RegionId) -> bool {
        let summary = self.bundle.summary(at);
        self.facts.outline(at.file).effects(region).iter().any(|&node| match summary[node].op {
            Op::Return(_) | Op::Store { .. } => true,
            Op::Assign { variable, .. } => self.is_read_outside(at, variable, region),
            _ => false,
        })
    }

    fn is_read_outside(&self, at: At, variable: VariableId, region: RegionId) -> bool {
        let summary = self.bundle.summary(at);
        variable == VariableId::EXPORTS
            || summary.reads(variable).any(|read| !summary.is_within(read, region))
    }

    fn fate(&self, at: At, block: Option<RegionId>) -> Fate {
        let summary = self.bundle.summary(at);
        let is_load = matches!(summary[at.node].op, Op::Load(_));
        let value = NodeId::new(at.node.index() + usize::from(is_load));
        let mut pending = Vec::from_iter((value.index() < summary.nodes.len()).then_some(value));
        let (mut fate, mut seen) = (Fate::default(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            let user = summary[node].user;
            match summary[user].op {
                _ if !seen.insert(node) => {}
                Op::Call { callee, kind: CallKind::New, .. } if callee == node => {
                    pending.push(user);
                }
                Op::Call { .. } | Op::Escape(_) => fate.is_called = true,
                Op::Store { .. } | Op::Return(_) => fate.is_kept = true,
                Op::Assign { variable, .. } => {
                    fate.is_kept |= block.is_some_and(|it| self.is_read_outside(at, variable, it));
                    let is_inside =
                        |&read: &NodeId| block.is_none_or(|it| summary.is_within(read, it));
                    pending.extend(summary.reads(variable).filter(is_inside).chain([user]));
                }
                Op::Member { object, .. } => pending.push(summary[object].node),
                Op::Other => {}
                _ => pending.push(user),
            }
        }
        fate
    }
}
