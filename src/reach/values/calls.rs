//! What a call gives.

use super::apis::Api;
use super::evaluate::{Binary, Evaluator, Frame};
use super::facts::Facts;
use super::value::{Module, Value};
use super::variables::MOST_WRITES;
use super::versions;
use crate::reach::graph::At;
use crate::reach::source::summary::{CallKind, NodeId, Op, Timing};
use crate::snapshot::Revision;

/// The most calls round an expression that its arguments are traced back through.
const DEEPEST_CALLER: usize = 3;
/// The most ways to get to one expression that are evaluated.
const MOST_CALLERS: usize = 200;

/// The values that an expression has for one chain of calls.
pub struct Instance<T> {
    /// The outermost of those calls, or the expression itself.
    pub at: At,
    pub found: T,
    pub since: Revision,
}

impl<'b> Facts<'b> {
    /// What `find` gives for an expression, or else for each caller of the function whose argument
    /// it needs. Says also whether that is every way to get there.
    pub fn instances<T>(
        &self,
        at: At,
        binary: Binary<'b>,
        find: impl Fn(&Evaluator<'_, 'b>) -> Option<T>,
    ) -> (Vec<Instance<T>>, bool) {
        let (mut pending, mut all, mut is_all) = (vec![Vec::<Frame>::new()], Vec::new(), true);
        for _ in 0..MOST_CALLERS {
            let Some(frames) = pending.pop() else { return (all, is_all) };
            let evaluator = self.on(binary).within(frames.clone());
            match (find(&evaluator), evaluator.needs_caller.get()) {
                (Some(found), _) => {
                    let at = frames.first().map_or(at, |frame| frame.call);
                    all.push(Instance { at, found, since: evaluator.since.get() });
                }
                (None, Some(function)) if frames.len() < DEEPEST_CALLER => {
                    let uses = self.uses(function);
                    is_all &= !uses.escapes;
                    let from = |&call| [&[Frame { call, function }], &frames[..]].concat();
                    pending.extend(uses.calls.iter().take(MOST_CALLERS).rev().map(from));
                }
                (None, _) => is_all = false,
            }
        }
        (all, is_all && pending.is_empty())
    }

    /// Every text that an expression can be, if all are known.
    pub fn texts(&self, at: At) -> Option<Vec<&'b str>> {
        let (all, is_all) = self.instances(at, Binary::default(), |it| it.value(at).text());
        is_all.then(|| all.into_iter().map(|instance| instance.found).collect())
    }

    pub fn argument(&self, call: At, position: usize) -> Option<At> {
        let summary = self.bundle.summary(call);
        let Op::Call { arguments, .. } = summary[call.node].op else { return None };
        summary.arguments(arguments).get(position).map(|&node| call.to(node))
    }

    /// What a call is known to call.
    pub fn callee(&self, call: At) -> Value<'b> {
        match self.bundle.op(call) {
            Op::Call { callee, .. } => self.value(call.to(callee)),
            _ => Value::Unknown,
        }
    }

    /// The setters that the result of a `useState` is taken apart into.
    pub fn setters(&self, state: At) -> Option<Vec<At>> {
        let summary = self.bundle.summary(state);
        let Op::Assign { variable, .. } = summary.user(state.node) else { return None };
        let mut setters = Vec::new();
        for read in summary.reads(variable) {
            match summary.user(read) {
                Op::Item { position: Some(0), .. } => {}
                Op::Item { position: Some(1), .. } => setters.push(state.to(summary[read].user)),
                _ => return None,
            }
        }
        Some(setters)
    }
}

impl<'b> Evaluator<'_, 'b> {
    /// With the arguments of these calls known, from the outermost.
    #[must_use]
    pub fn within(self, frames: Vec<Frame>) -> Self {
        self.frames.replace(frames);
        self
    }

    pub fn argument(&self, call: At, position: usize) -> Value<'b> {
        let Op::Call { arguments, .. } = self.facts.bundle.op(call) else { return Value::Unknown };
        match self.facts.bundle.summary(call).arguments(arguments) {
            given if position < given.len() => self.value(call.to(given[position])),
            // It may stand for a spread.
            [.., NodeId::OTHER] => Value::Unknown,
            _ => Value::Undefined,
        }
    }

    pub(super) fn call(&self, call: At, callee: Value<'b>, kind: CallKind) -> Value<'b> {
        match (callee, kind) {
            (_, CallKind::Element) => Value::Truthy,
            (Value::Undefined | Value::Null, _) => Value::Undefined,
            (Value::Api(api), _) => self.call_api(call, api),
            (Value::Made(made), CallKind::New) => match self.facts.bundle.op(made) {
                Op::Object(_) => Value::Instance(made),
                _ => Value::Truthy,
            },
            (Value::Made(function), _) => self.result(Some(call), function, Timing::Sync),
            _ => Value::Unknown,
        }
    }

    /// Evaluates something inside a function, for one call of it.
    pub fn inside<T>(&self, call: Option<At>, function: At, evaluate: impl FnOnce() -> T) -> T {
        let depth = self.frames.borrow().len();
        self.frames.borrow_mut().extend(call.map(|call| Frame { call, function }));
        let value = evaluate();
        self.frames.borrow_mut().truncate(depth);
        value
    }

    fn result(&self, call: Option<At>, function: At, timing: Timing) -> Value<'b> {
        let summary = self.facts.bundle.summary(function);
        let Op::Function(id) = summary[function.node].op else { return Value::Unknown };
        let returns = &summary[id].returns;
        self.inside(call, function, || match summary.result(id) {
            _ if summary[id].timing != timing => Value::Unknown,
            Some(result) => self.value(function.to(result)),
            None if self.joins && returns.len() <= MOST_WRITES => {
                self.is_recent();
                self.any_of(None, returns.iter().map(|&node| function.to(node)))
            }
            None => Value::Unknown,
        })
    }

    pub(super) fn awaited(&self, promise: At) -> Value<'b> {
        let value = match (self.value(promise), self.facts.bundle.op(promise)) {
            (Value::Unknown, Op::Call { callee, .. }) => match self.value(promise.to(callee)) {
                Value::Made(function) => self.result(Some(promise), function, Timing::Async),
                _ => Value::Unknown,
            },
            (value, _) => value,
        };
        if value.is_primitive() || value == Value::Falsy { value } else { Value::Unknown }
    }

    fn call_api(&self, call: At, api: Api) -> Value<'b> {
        let argument = |position| self.argument(call, position);
        match api {
            Api::Lookup { system, .. } => match argument(0) {
                Value::Text(name) if self.is_absent(name) => self.missing(Value::Null),
                Value::Text(name) => Value::Module(Module { system, name }),
                _ => Value::Unknown,
            },
            Api::Has | Api::ViewConfig => match argument(0) {
                Value::Text(name) if !self.is_absent(name) => Value::Unknown,
                Value::Text(_) if api == Api::Has => self.missing(Value::Boolean(false)),
                Value::Text(_) => self.nothing(),
                _ => Value::Unknown,
            },
            Api::Select => match self.selected(argument(0)) {
                Some(Some((_, value))) => self.value(value),
                Some(None) => Value::Undefined,
                None => Value::Unknown,
            },
            Api::Wrap | Api::UseCallback | Api::UseMemo => {
                self.is_recent();
                match argument(0) {
                    Value::Made(function) if api == Api::UseMemo => {
                        self.result(None, function, Timing::Sync)
                    }
                    function @ Value::Made(_) => function,
                    _ => Value::Unknown,
                }
            }
            Api::Context
            | Api::UseRef
            | Api::UseState
            | Api::Proxy
            | Api::Promise
            | Api::Resolve => Value::Built(call),
            Api::IsArray if argument(0).is_primitive() => Value::Boolean(false),
            Api::Getter(field) => self.version(field),
            Api::Convert(conversion) => argument(0).converted(conversion),
            Api::Compare(comparison) => versions::compare(comparison, [0, 1, 2].map(argument)),
            _ => Value::Unknown,
        }
    }

    /// The parameters of a promise's executor settle that promise.
    pub(super) fn settler(&self, function: At, position: u32) -> Value<'b> {
        let summary = self.facts.bundle.summary(function);
        match summary.user(function.node) {
            Op::Call { callee, kind: CallKind::New, .. }
                if position < 2 && self.value(function.to(callee)) == Value::Api(Api::Promise) =>
            {
                let promise = function.to(summary[function.node].user);
                if position == 0 { Value::Setter(promise) } else { Value::Api(Api::Reject) }
            }
            _ => Value::Unknown,
        }
    }

    /// The state or the setter of a `useState`.
    pub(super) fn item(&self, list: Value<'b>, position: u32) -> Value<'b> {
        let Value::Built(state) = list else { return Value::Unknown };
        let Op::Call { callee, .. } = self.facts.bundle.op(state) else { return Value::Unknown };
        match position {
            _ if self.value(state.to(callee)) != Value::Api(Api::UseState) => Value::Unknown,
            0 if self.joins => self.outside(0, || self.state(state)).unwrap_or(Value::Unknown),
            1 => Value::Setter(state),
            _ => Value::Unknown,
        }
    }

    fn state(&self, state: At) -> Option<Value<'b>> {
        self.is_recent();
        let given = |call| match self.argument(call, 0) {
            Value::Made(function) => self.result(None, function, Timing::Sync),
            value => value,
        };
        let mut value = given(state);
        for setter in self.facts.setters(state)? {
            let uses = Some(self.facts.uses(setter)).filter(|uses| !uses.escapes)?;
            for &call in uses.calls.iter().filter(|&&call| self.skipped_by(call).is_none()) {
                value = self.either(value, given(call));
            }
        }
        Some(value)
    }
}
