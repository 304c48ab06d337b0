//! Calls of a value that is followed, and calls that are given one.

use super::path::{End, Handed, Harm, Head, Step};
use super::uses::CALLING;
use super::{Fact, Flow};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::summary::{CallKind, NodeId, Op};
use crate::reach::values::apis::Api;
use crate::reach::values::{Binary, Frame, Value};

/// The most calls that an argument is followed through.
const DEEPEST_CALL: usize = 4;

/// A call whose argument is followed into its function.
#[derive(Clone, Copy)]
pub struct Entered {
    frame: Frame,
    /// The call that this one is made in.
    outer: Option<usize>,
}

impl<'b> Flow<'_, 'b> {
    /// `fact` is at the call, and has the path of what is called.
    pub(super) fn call(&mut self, fact: Fact, kind: CallKind) {
        if kind == CallKind::Element {
            return self.render(fact);
        }
        match self.paths.head(fact.path) {
            Head::Step(Step::Call | Step::Instance, rest) => self.push(fact.with(rest)),
            _ if self.is_nothing(fact) => self.use_nothing(fact, kind == CallKind::Optional),
            Head::End(End::Fallback(value))
                if value.is_primitive() || (kind != CallKind::New && self.lacks(value, "call")) =>
            {
                self.fault(fact, Harm::Throws);
            }
            Head::Step(Step::Await, _) => self.fault(fact, Harm::Throws),
            Head::End(End::Held | End::Trap) => self.escape(fact),
            Head::End(End::Handed(Handed::Export)) => {
                self.push_ending(fact, End::Handed(Handed::Result));
            }
            _ => {}
        }
    }

    /// `fact` is at an argument of `call`.
    pub(super) fn pass(&mut self, fact: Fact, call: NodeId) {
        let summary = self.bundle.summary(fact.at);
        let Op::Call { callee, arguments, kind } = summary[call].op else { return };
        let arguments = summary.arguments(arguments);
        let position = arguments.iter().position(|&it| it == fact.at.node).unwrap_or_default();
        // A native method calls nothing of its `this`.
        if let Op::Read { object, name, .. } = summary[callee].op
            && position == 0
            && CALLING.contains(&&*summary[name])
            && matches!(self.facts.value(fact.at.to(object)), Value::Member(..))
        {
            return;
        }
        let method = match summary[callee].op {
            Op::Read { name, .. } => &*summary[name],
            _ => "",
        };
        let evaluator = self.facts.on(Binary::default()).within(self.frames(fact));
        let callee = evaluator.value(fact.at.to(callee));
        let goes_home = matches!(callee, Value::Made(made) if self.scope.has(made.file));
        match (callee, self.paths.end(fact.path)) {
            (_, End::Handed(_)) if goes_home && !self.scope.has(fact.at.file) => {}
            _ if kind == CallKind::Element => self.pass_props(fact, call, callee),
            (Value::Api(Api::Element), _) if position == 1 => {
                self.pass_props(fact, call, self.argument(fact.at.to(call), 0));
            }
            (Value::Api(Api::Element), End::Fallback(_)) if position > 1 => {}
            // The options of a view repeat its name.
            (Value::Api(Api::View(_)), End::ModuleName) if position > 0 => {}
            (Value::Api(api), _) if position == 0 && self.pass_to_api(fact.to(call), api) => {}
            (Value::Setter(made), _) if position == 0 => self.settle_or_set(fact.to(call), made),
            (Value::Made(function), _) if self.enter(fact, call, function, position) => {}
            (_, End::Fallback(_))
                if matches!(method, "then" | "catch")
                    && let Head::Step(Step::Call, rest) = self.paths.head(fact.path) =>
            {
                let path = self.paths.promised(rest);
                self.push(fact.to(call).with(path));
            }
            (_, End::Fallback(_))
                if method == "map"
                    && let Head::Step(Step::Call, rest) = self.paths.head(fact.path) =>
            {
                self.push_behind(fact.to(call).with(rest), Step::Item);
            }
            (_, End::Fallback(_)) if position == 0 && self.pass_to_callbacks(fact, call) => {}
            (_, End::Fallback(_)) if self.is_foreign(fact.at.to(call), callee) => {
                self.hand_over(fact);
                // What is made of a function, as by `debounce`, may give what that does.
                if self.paths.is_callable(fact.path) {
                    self.push(fact.to(call).doubted(Doubt::Escapes));
                }
            }
            _ => self.pass_to_unknown(fact, call),
        }
    }

    /// `fact` is at a call of a promise's `resolve` or a state's setter, with the argument's path.
    pub(super) fn settle_or_set(&mut self, fact: Fact, made: At) {
        if self.facts.callee(made) != Value::Api(Api::Promise) {
            self.set_state(fact, made);
        } else if matches!(self.paths.end(fact.path), End::Fallback(_)) {
            let path = self.paths.promised(fact.path);
            self.push(fact.moved(made).with(path));
        } else {
            self.escape(fact);
        }
    }

    /// Whether a call is of code that has nothing to do with the caller's own objects.
    fn is_foreign(&self, call: At, callee: Value<'b>) -> bool {
        let summary = self.bundle.summary(call);
        match (callee, summary[call.node].op) {
            (Value::Made(function), _) => function.file != call.file,
            (_, Op::Call { callee, .. }) if let Op::Read { object, .. } = summary[callee].op => {
                let owner = self.facts.value(call.to(object));
                match owner {
                    Value::Made(it) | Value::Instance(it) | Value::Built(it) => {
                        it.file != call.file
                    }
                    _ => true,
                }
            }
            _ => true,
        }
    }

    /// The functions that callers give as the callee of `call`, and whether that is all it can be.
    pub(super) fn callbacks(&self, call: At) -> (Vec<Value<'b>>, bool) {
        let Op::Call { callee, .. } = self.bundle.op(call) else { return (Vec::new(), false) };
        let (all, is_all) = self.facts.instances(call, Binary::default(), |evaluator| {
            Some(evaluator.value(call.to(callee))).filter(|&value| value != Value::Unknown)
        });
        (all.into_iter().map(|it| it.found).collect(), is_all)
    }

    /// Says whether every function that gets the value is seen.
    fn pass_to_callbacks(&mut self, fact: Fact, call: NodeId) -> bool {
        let (callbacks, mut is_all) = self.callbacks(fact.at.to(call));
        for callback in callbacks {
            match callback {
                Value::Made(function) => self.give_to_callback(fact, function),
                Value::Setter(made) => self.settle_or_set(fact.to(call), made),
                _ => is_all &= callback.is_nullish(),
            }
        }
        is_all
    }

    fn is_variadic(&self, function: At) -> bool {
        let summary = self.bundle.summary(function);
        !matches!(summary[function.node].op, Op::Function(id) if !summary[id].is_variadic)
    }

    /// Code that is not seen calls a function with the value.
    pub(super) fn give_to_callback(&mut self, fact: Fact, function: At) {
        let summary = self.bundle.summary(function);
        match summary[function.node].op {
            _ if self.is_variadic(function) => self.escape(fact),
            Op::Function(id) if let Some(&first) = summary[id].parameters.first() => {
                self.assign(fact.moved(function), first);
            }
            _ => {}
        }
    }

    /// The calls that a fact holds for alone, from the outermost.
    pub(super) fn frames(&self, fact: Fact) -> Vec<Frame> {
        let calls = std::iter::successors(fact.within, |&call| self.calls[call].outer);
        let mut frames: Vec<_> = calls.map(|call| self.calls[call].frame).collect();
        frames.reverse();
        frames
    }

    /// What a library makes of a module or of its name, such as a proxy, may be the module.
    fn pass_to_unknown(&mut self, fact: Fact, call: NodeId) {
        let result = fact.to(call);
        match (self.paths.head(fact.path), self.paths.end(fact.path)) {
            _ if self.by_name_instead(fact).is_none() => {}
            (Head::End(End::ModuleName), _) => {
                self.push_some(result.doubted(Doubt::ByName), self.wanted.module);
            }
            (Head::Step(Step::Read(_), _), end) if end != End::ModuleName => self.push(result),
            _ => {}
        }
        self.escape(fact);
    }

    /// Follows an argument into its function, and says whether it did. A callback that is passed
    /// inside a function just counts as called, which comes to nearly the same for less work.
    pub(super) fn enter(
        &mut self,
        fact: Fact,
        call: NodeId,
        function: At,
        position: usize,
    ) -> bool {
        let summary = self.bundle.summary(function);
        let Op::Function(id) = summary[function.node].op else { return false };
        let end = self.paths.end(fact.path);
        let is_nested = self.bundle.summary(fact.at).function_of(fact.at.node).is_some();
        let is_callback = is_nested
            && fact.within.is_none()
            && self.paths.is_callable(fact.path)
            && !matches!(end, End::Fallback(_));
        // A library gets credit for spelling out what it calls, which the app's values must not.
        let may_leave = matches!(end, End::Fallback(Value::Boolean(_)) | End::MemberName)
            || (self.wanted.is_ask && end == End::ModuleName);
        let leaves_app = self.bundle[fact.at.file].is_own()
            && !self.bundle[function.file].is_own()
            && !may_leave;
        if is_callback
            || leaves_app
            || summary[id].is_variadic
            || self.frames(fact).len() >= DEEPEST_CALL
        {
            return false;
        }
        if let Some(&parameter) = summary[id].parameters.get(position) {
            let frame = Frame { call: fact.at.to(call), function };
            self.calls.push(Entered { frame, outer: fact.within });
            let within = Some(self.calls.len() - 1);
            self.assign(Fact { within, ..fact.moved(function) }, parameter);
        }
        true
    }

    /// Whether an expression is an object that the fact's call makes for itself.
    pub(super) fn is_local(&self, fact: Fact, object: NodeId) -> bool {
        let summary = self.bundle.summary(fact.at);
        let made = self.facts.behind_variables(fact.at.to(object));
        let mut around = summary.regions_of(made.node).filter_map(|it| summary[it].function);
        let called = fact.within.map(|call| self.calls[call].frame.function);
        matches!(summary[made.node].op, Op::Object(_))
            && around.any(|function| Some(made.to(summary[function].node)) == called)
    }

    /// `fact` has the path of what a call of `function` gives. If it came in as an argument, it
    /// goes back to that call alone.
    pub(super) fn come_out(&mut self, fact: Fact, function: NodeId) {
        match fact.within.map(|call| self.calls[call]) {
            Some(entered) if entered.frame.function == fact.at.to(function) => {
                let call = entered.frame.call;
                // What a component gives goes to React, and not to the code round the element.
                let is_rendered = matches!(self.paths.end(fact.path), End::Fallback(_))
                    && matches!(self.bundle.op(call), Op::Call { kind: CallKind::Element, .. });
                if !is_rendered {
                    self.push(Fact { at: call, within: entered.outer, ..fact });
                }
            }
            _ => self.push_behind(fact.to(function), Step::Call),
        }
    }
}
