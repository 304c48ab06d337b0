//! The values that stand in for what the binary lacks, and what goes wrong when they are used.

use super::path::{End, Harm, Head, Step};
use super::react::{CONTEXT, STATE};
use super::{Fact, Flow, Task};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::summary::{CallKind, Logical, NodeId, Op};
use crate::reach::values::apis::Api;
use crate::reach::values::{Evaluator, Value};
use crate::snapshot::Revision;

impl<'b> Flow<'_, 'b> {
    /// What the fact's node is on this binary, unless the fact is about a part of it.
    pub(super) fn value_of(&self, fact: Fact) -> Option<Value<'b>> {
        match self.paths.head(fact.path) {
            Head::End(End::Missing) => Some(Value::Undefined),
            Head::End(End::Fallback(value)) => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_nothing(&self, fact: Fact) -> bool {
        self.value_of(fact).is_some_and(Value::is_nullish)
    }

    /// A library is taken to know what its own fallback for an optional name does, unless that is
    /// seen to go wrong.
    pub(super) fn trusts_fallback(&self, at: At) -> bool {
        self.wanted.is_ask && self.scope.has(at.file) && !self.bundle[at.file].is_own()
    }

    /// An object is as true as what it stands for, so no test tells them apart.
    pub(super) fn is_testable(&self, fact: Fact) -> bool {
        let is_plain =
            |it: Value<'_>| it.is_primitive() || matches!(it, Value::Truthy | Value::Falsy);
        self.value_of(fact).is_some_and(is_plain)
    }

    /// `fact` is at an expression that is used for want of something, and `instead_of` at that.
    pub(super) fn fall_back(
        &mut self,
        fact: Fact,
        evaluator: &Evaluator<'_, 'b>,
        instead_of: Option<NodeId>,
    ) {
        if self.revision == Revision::FIRST
            || instead_of.is_some_and(|it| self.is_element(fact.at.to(it)))
        {
            return;
        }
        for path in self.stand_ins(evaluator, fact.at, 0) {
            self.push(fact.with(path));
        }
        if instead_of.is_some_and(|it| matches!(self.facts.value(fact.at.to(it)), Value::Module(_)))
        {
            self.mock(fact, evaluator.refuelled().value(fact.at));
        }
    }

    /// Wherever an element will do, so does nothing.
    fn is_element(&self, at: At) -> bool {
        matches!(self.bundle.op(at), Op::Call { kind: CallKind::Element, .. })
    }

    /// A mock that escapes must have all that the module is known to have.
    pub(super) fn mock(&mut self, fact: Fact, mock: Value<'b>) {
        let missing = fact.with(self.paths.ending(End::Missing));
        for method in self.wanted.methods {
            if self.lacks(mock, method) {
                self.push_behind(missing, Step::Read(method));
            }
        }
    }

    /// A library's function is given a fallback. It is taken to make do with any but nothing, and
    /// to ignore what a callback gives. A library that passes nothing on knows whom it calls.
    pub(super) fn hand_over(&mut self, fact: Fact) {
        let mut path = fact.path;
        while let Head::Step(Step::Item | Step::Await, rest) = self.paths.head(path) {
            path = rest;
        }
        let is_nothing = self.is_nothing(fact.with(path)) && self.bundle[fact.at.file].is_own();
        if !self.follow_property(fact.with(path)) && is_nothing {
            self.escape(fact);
        }
    }

    /// Says whether a value that gets away is a fallback, and is dealt with.
    pub(super) fn lose_fallback(&mut self, fact: Fact) -> bool {
        matches!(self.paths.end(fact.path), End::Fallback(_))
            && (self.trusts_fallback(fact.at) || self.follow_property(fact))
    }

    /// An object that holds a fallback gets away, so each read of that name in its package and in
    /// the app may give it. Says whether there is such a name.
    fn follow_property(&mut self, fact: Fact) -> bool {
        let Some((name, rest)) = self.paths.first_read(self.paths.of_instances(fact.path)) else {
            return false;
        };
        // No code spells these.
        if name == CONTEXT {
            return self.follow_property(fact.with(rest));
        } else if name == STATE {
            return false;
        }
        let (bundle, home) = (self.bundle, &self.bundle[fact.at.file].package);
        if self.revision == Revision::FIRST
            || !self.is_new(Task::Property(name, rest, home.as_deref()))
        {
            return true;
        }
        let is_near = |at: &At| bundle[at.file].is_own() || bundle[at.file].package == *home;
        for at in self.facts.reads_of(name).into_iter().filter(is_near) {
            let may_have_it = |owner| match owner {
                Value::Api(api) => api == Api::Global,
                Value::Module(_) | Value::Namespace(_) => false,
                _ => self.facts.own(owner, name).is_none() || !self.facts.stores(name).is_empty(),
            };
            let is_read = match bundle.op(at) {
                Op::Read { object, .. } => may_have_it(self.facts.value(at.to(object))),
                _ => true,
            };
            if is_read {
                self.push(fact.doubted(Doubt::ByName).moved(at).with(rest));
            }
        }
        true
    }

    /// `fact` is at an operand of a test such as `!` or `===`, whose result differs too.
    pub(super) fn test(&mut self, fact: Fact, user: NodeId) {
        self.note_guard(fact);
        if !self.is_testable(fact) {
            return;
        }
        for evaluator in self.evaluators(fact) {
            let value = evaluator.value(fact.at.to(user));
            if value.is_primitive() {
                self.push_ending(fact.to(user), End::Fallback(value));
            }
        }
    }

    /// Code that tests for what is missing acts otherwise on this binary, though nothing throws.
    pub(super) fn note_guard(&mut self, fact: Fact) {
        if self.paths.head(fact.path) == Head::End(End::Missing) {
            self.fault(fact.guarded(), Harm::Lasts);
        }
    }

    /// `fact` is at the left side of `user`.
    pub(super) fn either(&mut self, fact: Fact, operator: Logical, user: NodeId, right: NodeId) {
        if !self.is_testable(fact) {
            if operator != Logical::And {
                self.push(fact.to(user));
            }
            return;
        }
        self.note_guard(fact);
        for evaluator in self.evaluators(fact) {
            let left = evaluator.value(fact.at);
            match left.meets(operator.goes_on()) {
                Some(false) if operator == Logical::Default && self.revision == Revision::FIRST => {
                }
                Some(false) if self.is_element(fact.at.to(right)) => {}
                Some(false) => self.push_ending(fact.to(user), End::Fallback(left)),
                Some(true) => {
                    self.fall_back(fact.to(right), &evaluator, Some(fact.at.node));
                    // A test that is left to its other half may well come out as this half did.
                    let is_test = self.paths.head(fact.path) == Head::End(End::Missing)
                        || matches!(operator, Logical::And | Logical::Or);
                    let other = evaluator.refuelled().value(fact.at.to(right));
                    if is_test && other.truth().is_none() {
                        let leaning =
                            if operator == Logical::And { Value::Truthy } else { Value::Falsy };
                        self.push_ending(fact.to(user), End::Fallback(leaning));
                    }
                }
                None => {}
            }
        }
    }
}
