//! The conditions and `try` blocks round a node, and whether they keep it from going wrong.

use super::path::Harm;
use super::{Fact, Flow, Grade, Task};
use crate::reach::graph::{At, FileId};
use crate::reach::source::summary::{FunctionId, NodeId, Op, RegionId, RegionKind};
use crate::reach::values::{Lack, Value};

/// A test that has to come out one way for some code to run.
#[derive(Clone, Copy)]
struct Condition {
    test: At,
    holds: bool,
}

/// What the binary's lack does to a condition.
#[derive(PartialEq)]
enum Effect {
    Fails,
    /// The lack is tested, and the code may still run.
    Touches,
    None,
}

impl<'b> Flow<'_, 'b> {
    fn conditions(&self, at: At) -> impl Iterator<Item = Condition> + use<'b> {
        let summary = self.bundle.summary(at);
        summary.regions_of(at.node).filter_map(move |region| match summary[region].kind {
            RegionKind::When { test, holds } => Some(Condition { test: at.to(test), holds }),
            _ => None,
        })
    }

    /// The code is for another platform, or for development.
    fn is_dead(&self, at: At) -> bool {
        self.conditions(at).any(|it| self.facts.truth(it.test) == Some(!it.holds))
    }

    /// The fact's own expression, if its value is the missing thing.
    fn missing_expression(&self, fact: Fact) -> Option<At> {
        self.is_nothing(fact).then_some(fact.at)
    }

    fn effect(&self, condition: Condition, lack: Lack<'b>) -> Effect {
        let outcomes = [false, true].map(|as_null| {
            let evaluator = self.facts.lacking(Lack { as_null, ..lack });
            (evaluator.truth(condition.test) == Some(!condition.holds), evaluator.touched.get())
        });
        // A member that is absent is undefined. Only modules and views can be null.
        let outcomes = &outcomes[..if lack.absent.is_empty() { 1 } else { 2 }];
        if outcomes.iter().all(|&(fails, _)| fails) {
            Effect::Fails
        } else if outcomes.iter().any(|&(_, touched)| touched) {
            Effect::Touches
        } else {
            Effect::None
        }
    }

    /// Nothing for code that never runs, and a guarded fact for code that the lack keeps from it.
    pub(super) fn under_conditions(&self, fact: Fact) -> Option<Fact> {
        if self.is_dead(fact.at) {
            return None;
        }
        let Some(lack) = self.wanted.lack.filter(|_| !matches!(fact.grade, Grade::Guarded(_)))
        else {
            return Some(fact);
        };
        let lack = Lack { expression: self.missing_expression(fact), ..lack };
        let guard = self.conditions(fact.at).find(|&it| self.effect(it, lack) == Effect::Fails);
        Some(guard.map_or(fact, |guard| fact.graded(Grade::Guarded(guard.test))))
    }

    /// Whether a node throws, rejects, or calls a function that always throws.
    fn fails(&self, at: At) -> bool {
        match self.bundle.op(at) {
            Op::Throw | Op::Reject => true,
            Op::Call { callee, .. } => match self.facts.value(at.to(callee)) {
                Value::Made(made) => match self.bundle.op(made) {
                    Op::Function(function) => self.bundle.summary(made)[function].always_throws,
                    _ => false,
                },
                _ => false,
            },
            _ => false,
        }
    }

    /// A test is no guard if its other branch fails, as in `if (!M.f) throw`.
    pub(super) fn fail_where_missing(&mut self, fact: Fact) {
        self.fail_given(fact, None);
        if let Some(expression) = self.missing_expression(fact) {
            self.fail_given(fact, Some(expression));
        }
    }

    /// An expression speaks for its own function. Without one, the whole file is looked at.
    fn fail_given(&mut self, fact: Fact, expression: Option<At>) {
        let (file, Some(lack)) = (fact.at.file, self.wanted.lack) else { return };
        if !self.is_new(Task::Failures(file, expression)) {
            return;
        }
        let lack = Lack { expression, ..lack };
        let function = expression.and_then(|at| self.bundle.summary(at).function_of(at.node));
        for node in self.failures(file, function) {
            let effects: Vec<_> =
                self.conditions(file.at(node)).map(|it| self.effect(it, lack)).collect();
            if effects.contains(&Effect::Touches) && !effects.contains(&Effect::Fails) {
                let is_thrown = self.bundle.op(file.at(node)) == Op::Throw;
                let harm = if is_thrown { Harm::Throws } else { Harm::Lasts };
                self.fault(fact.moved(file.at(node)), harm);
            }
        }
    }

    /// The nodes that fail in a function or a whole file, and in the functions inside it.
    fn failures(&mut self, file: FileId, function: Option<FunctionId>) -> Vec<NodeId> {
        if !self.failures.contains_key(&(file, None)) {
            let summary = self.bundle[file].summary();
            let all: Vec<_> = summary.node_ids().filter(|&it| self.fails(file.at(it))).collect();
            for &node in &all {
                let outer = |&inner: &FunctionId| summary.function_of(summary[inner].node);
                for around in std::iter::successors(summary.function_of(node), outer) {
                    self.failures.entry((file, Some(around))).or_default().push(node);
                }
            }
            self.failures.insert((file, None), all);
        }
        self.failures.get(&(file, function)).cloned().unwrap_or_default()
    }

    /// The `try` blocks round a node in its own function, each with its `catch`.
    pub(super) fn attempts(&self, at: At) -> impl Iterator<Item = (NodeId, RegionId)> + use<'b> {
        let summary = self.bundle.summary(at);
        let function = summary.function_of(at.node);
        let own =
            summary.regions_of(at.node).take_while(move |&it| summary[it].function == function);
        own.filter_map(move |region| match summary[region].kind {
            RegionKind::Try { node, handler } => Some((node, handler)),
            _ => None,
        })
    }

    /// Whether a value is a function with a way to fail in it.
    fn may_fail(&mut self, value: At) -> bool {
        let Value::Made(made) = self.facts.value(value) else { return false };
        let Op::Function(function) = self.bundle.op(made) else { return false };
        !self.failures(made.file, Some(function)).is_empty()
    }

    /// A `try` whose `catch` does not fail in its turn.
    pub(super) fn swallowing_try(&mut self, at: At) -> Option<At> {
        let summary = self.bundle.summary(at);
        let (node, _) = self.attempts(at).find(|&(marker, handler)| {
            // The nodes of the `catch` come just before the marker.
            let before = (0..marker.index()).rev().map(NodeId::new);
            let mut inside = before.take_while(|&it| summary[it].region >= handler);
            !inside.any(|node| match summary[node].op {
                Op::Call { callee, .. } => self.may_fail(at.to(callee)),
                op => matches!(op, Op::Throw | Op::Reject),
            })
        })?;
        Some(at.to(node))
    }

    /// The `.catch(handler)` of a promise, if the handler is seen not to fail.
    pub(super) fn swallowing_catch(&mut self, promise: At) -> Option<At> {
        let summary = self.bundle.summary(promise);
        let read = summary[promise.node].user;
        let Op::Read { name, .. } = summary[read].op else { return None };
        let Op::Call { callee, arguments, .. } = summary[summary[read].user].op else {
            return None;
        };
        let handler = promise.to(*summary.arguments(arguments).first()?);
        let is_seen = matches!(self.facts.value(handler), Value::Made(_));
        let is_catch = callee == read && &*summary[name] == "catch";
        (is_catch && is_seen && !self.may_fail(handler)).then_some(promise.to(read))
    }
}
