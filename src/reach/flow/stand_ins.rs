//! What an expression that stands in for something gives, and which members that lacks.

use super::Flow;
use super::branches::DEEPEST_FAILURE;
use super::path::{End, Harm, Head, Path, Step};
use crate::limits::deeper;
use crate::reach::graph::At;
use crate::reach::source::summary::{Key, NodeId, Op, Side};
use crate::reach::values::apis::Api;
use crate::reach::values::{Evaluator, Value};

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
}
