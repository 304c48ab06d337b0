//! The values that stand in for what the binary lacks, and what goes wrong when they are used.

use super::branches::DEEPEST_FAILURE;
use super::path::{End, Harm, Head, Path, Step};
use super::react::{CONTEXT, STATE};
use super::{Fact, Flow, Task};
use crate::limits::deeper;
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::summary::{CallKind, Key, Logical, NodeId, Op, Side};
use crate::reach::values::apis::Api;
use crate::reach::values::{Evaluator, Value};
use crate::snapshot::Revision;

/// The most reads and calls that a fallback is looked into.
const DEEPEST: usize = 4;

/// The members of the prototypes of built-ins.
const OF_OBJECTS: &str = "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable \
    toLocaleString toString valueOf __proto__";
const OF_FUNCTIONS: &str = "apply bind call length name prototype";
const OF_PROMISES: &str = "catch finally then";
const OF_NUMBERS: &str = "toExponential toFixed toPrecision";
const OF_TEXTS: &str = "at charAt charCodeAt codePointAt concat endsWith includes indexOf \
    lastIndexOf length localeCompare match matchAll normalize padEnd padStart repeat replace \
    replaceAll search slice split startsWith substr substring toLocaleLowerCase toLocaleUpperCase \
    toLowerCase toUpperCase trim trimEnd trimStart";
const OF_ARRAYS: &str = "at concat copyWithin entries every fill filter find findIndex findLast \
    findLastIndex flat flatMap forEach includes indexOf join keys lastIndexOf length map pop push \
    reduce reduceRight reverse shift slice some sort splice toReversed toSorted toSpliced unshift \
    values with";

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

    /// The paths of all that an expression is seen to give. What is not seen is taken to work.
    pub(super) fn stand_ins(
        &mut self,
        evaluator: &Evaluator<'_, 'b>,
        at: At,
        depth: usize,
    ) -> Vec<Path> {
        if depth > DEEPEST || at.node == NodeId::OTHER {
            return Vec::new();
        }
        let value = evaluator.refuelled().value(at);
        let mut paths = match value {
            Value::Made(made) if matches!(self.bundle.op(made), Op::Function(_)) => {
                let fails = self.failure_of(evaluator, None, made, DEEPEST_FAILURE) == Some(true);
                let mut results = self.results(evaluator, None, made, depth);
                results.extend(fails.then(|| self.paths.fault(Harm::Throws)));
                self.behind(Step::Call, results)
            }
            Value::Made(_) | Value::Instance(_) => self.members(evaluator, value, depth),
            Value::Built(built) => self.built(evaluator, built, depth),
            Value::Namespace(_) => Vec::new(),
            _ if value.is_primitive() => Vec::new(),
            _ => return self.alternatives(evaluator, self.facts.behind_variables(at), depth),
        };
        paths.push(self.paths.ending(End::Fallback(value)));
        paths
    }

    fn behind(&mut self, step: Step<'b>, paths: Vec<Path>) -> Vec<Path> {
        paths.into_iter().map(|path| self.paths.before(step, path)).collect()
    }

    fn alternatives(&mut self, evaluator: &Evaluator<'_, 'b>, at: At, depth: usize) -> Vec<Path> {
        let parts = match self.bundle.op(at) {
            Op::Conditional { yes, no, .. } => vec![yes, no],
            Op::Logical { right: part, .. } | Op::Chain(part) => vec![part],
            Op::Await(promise) => {
                let paths = self.stand_ins(evaluator, at.to(promise), depth + 1);
                return paths.into_iter().map(|path| self.paths.settled(path)).collect();
            }
            Op::Call { callee, .. }
                if let Value::Made(function) = evaluator.refuelled().value(at.to(callee)) =>
            {
                return self.results(evaluator, Some(at), function, depth);
            }
            _ => Vec::new(),
        };
        let runs = |part: &At| evaluator.refuelled().skipped_by(*part).is_none();
        let parts = parts.into_iter().map(|part| at.to(part)).filter(runs);
        parts.flat_map(|part| self.stand_ins(evaluator, part, depth + 1)).collect()
    }

    fn results(
        &mut self,
        evaluator: &Evaluator<'_, 'b>,
        call: Option<At>,
        function: At,
        depth: usize,
    ) -> Vec<Path> {
        let summary = self.bundle.summary(function);
        let Op::Function(id) = summary[function.node].op else { return Vec::new() };
        let mut paths = Vec::new();
        evaluator.inside(call, function, || {
            for &exit in &summary[id].returns {
                if let Op::Return(value) = summary[exit].op
                    && evaluator.refuelled().skipped_by(function.to(exit)).is_none()
                {
                    paths.extend(self.stand_ins(evaluator, function.to(value), depth + 1));
                }
            }
        });
        let is_async = self.is_async(function);
        paths.into_iter().map(|it| if is_async { self.paths.promised(it) } else { it }).collect()
    }

    /// The members of a literal, or of a class's statics or instances.
    fn definitions(&self, owner: Value<'b>) -> Option<(At, Vec<(Key, NodeId)>)> {
        let (Value::Made(made) | Value::Instance(made)) = owner else { return None };
        let summary = self.bundle.summary(made);
        let Op::Object(object) = summary[made.node].op else { return None };
        let members = match (owner, summary[object].side) {
            (Value::Instance(_), Side::Class { instances }) => {
                let base = summary.members(object).filter(|(key, _)| *key == Key::Base);
                base.chain(summary.members(instances)).collect()
            }
            _ => summary.members(object).collect(),
        };
        Some((made, members))
    }

    fn members(
        &mut self,
        evaluator: &Evaluator<'_, 'b>,
        owner: Value<'b>,
        depth: usize,
    ) -> Vec<Path> {
        let Some((made, members)) = self.definitions(owner) else { return Vec::new() };
        let (summary, uses) = (self.bundle.summary(made), self.facts.uses(made));
        let mut paths = Vec::new();
        for (key, value) in members {
            let (Key::Named(name) | Key::Getter(name)) = key else { continue };
            // The first value of a field that is assigned says nothing.
            if uses.stores.contains(&&*summary[name]) {
                continue;
            }
            for path in self.stand_ins(evaluator, made.to(value), depth + 1) {
                let path = match (key, self.paths.head(path)) {
                    (Key::Getter(_), Head::Step(Step::Call, rest)) => rest,
                    _ => path,
                };
                paths.push(self.paths.before(Step::Read(&summary[name]), path));
            }
        }
        paths
    }

    /// An array, `Promise.resolve(value)`, or a proxy whose trap fails or gives functions that do.
    fn built(&mut self, evaluator: &Evaluator<'_, 'b>, call: At, depth: usize) -> Vec<Path> {
        if let Op::Array(items) = self.bundle.op(call) {
            let items = self.bundle.summary(call).arguments(items).iter();
            let paths =
                items.flat_map(|&it| self.stand_ins(evaluator, call.to(it), depth + 1)).collect();
            return self.behind(Step::Item, paths);
        }
        match (self.facts.callee(call), self.facts.argument(call, 0)) {
            (Value::Api(Api::Resolve), given) => {
                let paths = match given {
                    Some(given) => self.stand_ins(evaluator, given, depth + 1),
                    None => vec![self.paths.ending(End::Fallback(Value::Undefined))],
                };
                paths.into_iter().map(|path| self.paths.promised(path)).collect()
            }
            (Value::Api(Api::Proxy), _) => {
                let Some(trap) = self.facts.own(self.argument(call, 1), "get") else {
                    return Vec::new();
                };
                let may_fail = matches!(self.facts.value(trap), Value::Made(trap)
                    if self.failure_of(evaluator, None, trap, DEEPEST_FAILURE).is_some());
                let paths = self.stand_ins(evaluator, trap, 0);
                let is_fault = |&path: &Path| matches!(self.paths.end(path), End::Fault(_));
                let fails = may_fail || paths.iter().any(is_fault);
                Vec::from_iter(fails.then(|| self.paths.ending(End::Trap)))
            }
            _ => Vec::new(),
        }
    }

    /// Whether a fallback is seen to have no member of a name.
    pub(super) fn lacks(&self, owner: Value<'b>, name: &'b str) -> bool {
        let is_in = |list: &str| list.split_whitespace().any(|it| it == name);
        match owner {
            _ if is_in(OF_OBJECTS) => false,
            Value::Boolean(_) => true,
            Value::Number(_) => !is_in(OF_NUMBERS),
            Value::Text(_) => !is_in(OF_TEXTS),
            Value::Built(made) => match self.facts.callee(made) {
                Value::Api(Api::Promise | Api::Resolve) => !is_in(OF_PROMISES),
                Value::Api(_) => false,
                _ => !is_in(OF_ARRAYS),
            },
            Value::Made(made) if matches!(self.bundle.op(made), Op::Function(_)) => {
                let uses = self.facts.uses(made);
                !is_in(OF_FUNCTIONS) && !uses.is_open && !uses.stores.contains(&name)
            }
            Value::Namespace(file) => name != "default" && self.facts.export(file, name).is_none(),
            _ => self.definitions(owner).is_some_and(|(made, members)| {
                let (summary, uses) = (self.bundle.summary(made), self.facts.uses(made));
                let is_other = |&(key, value): &(Key, NodeId)| match key {
                    Key::Named(own) | Key::Getter(own) => *summary[own] != *name,
                    Key::Spread => match self.facts.on(self.wanted.binary).value(made.to(value)) {
                        // Literals may spread each other, in a circle.
                        source @ Value::Made(it) if it < made => {
                            deeper(|| self.lacks(source, name))
                        }
                        source @ Value::Made(_) => self.facts.own(source, name).is_none(),
                        source => source.truth() == Some(false),
                    },
                    Key::Setter(_) | Key::Constructor => true,
                    _ => false,
                };
                members.iter().all(is_other) && !uses.is_open && !uses.stores.contains(&name)
            }),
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
        for at in bundle.mentions(name).filter(is_near) {
            let may_have_it = |owner| match owner {
                Value::Api(api) => api == Api::Global,
                Value::Module(_) | Value::Namespace(_) => false,
                _ => self.facts.own(owner, name).is_none() || !self.facts.stores(name).is_empty(),
            };
            let is_read = match bundle.op(at) {
                Op::Read { object, .. } => may_have_it(self.facts.value(at.to(object))),
                op => matches!(op, Op::Global(_)),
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
