//! Calls of a value that is followed, and calls that are given one.

use super::path::{End, Handed, Harm, Head, Step};
use super::uses::CALLING;
use super::{Fact, Flow};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::summary::{CallKind, NodeId, Op, VariableId};
use crate::reach::values::apis::Api;
use crate::reach::values::{Lack, Value};

/// What React reads from a component, besides calling it.
const READ_BY_REACT: [&str; 6] = [
    "render",
    "type",
    "defaultProps",
    "contextType",
    "getDerivedStateFromProps",
    "getDerivedStateFromError",
];

/// The most calls that an argument is followed through.
const DEEPEST_CALL: usize = 4;

/// A call whose argument is followed into its function.
#[derive(Clone, Copy)]
pub struct Entered {
    call: At,
    function: At,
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
            Head::End(End::Missing | End::Skipped) => {
                self.use_nothing(fact, kind == CallKind::Optional);
            }
            Head::End(End::Held) => self.escape(fact),
            Head::End(End::Handed(Handed::Export)) => {
                self.push_ending(fact, End::Handed(Handed::Result));
            }
            _ => {}
        }
    }

    /// React calls a component later, and may call any method of it.
    fn render(&mut self, fact: Fact) {
        match (self.paths.head(fact.path), self.paths.end(fact.path)) {
            (Head::End(End::ModuleName), _) if self.wanted.view.is_some() => {
                self.fault(fact, Harm::Lasts);
            }
            (Head::Step(Step::Read(name), _), _) if !READ_BY_REACT.contains(&name) => {}
            (_, End::Handed(_) | End::ModuleName | End::MemberName) => {}
            (Head::End(End::Missing | End::Skipped), _) => self.fault(fact, Harm::Lasts),
            _ => self.escape(fact),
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
        let callee = self.facts.value(fact.at.to(callee));
        let goes_home = matches!(callee, Value::Made(made) if self.scope.has(made.file));
        match (callee, self.paths.end(fact.path)) {
            (_, End::Handed(_)) if goes_home && !self.scope.has(fact.at.file) => {}
            _ if kind == CallKind::Element => self.escape(fact),
            // The options of a view repeat its name.
            (Value::Api(Api::View(_)), End::ModuleName) if position > 0 => {}
            (Value::Api(api), _) if position == 0 && self.pass_to_api(fact.to(call), api) => {}
            (Value::Made(function), _)
                if let Some(to) = self.parameter(fact, function, position) =>
            {
                self.calls.push(Entered { call: fact.at.to(call), function, outer: fact.within });
                let within = Some(self.calls.len() - 1);
                self.assign(Fact { within, ..fact.moved(function) }, to);
            }
            _ => self.pass_to_unknown(fact, call),
        }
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

    /// The parameter to follow an argument into. A callback that is passed inside a function just
    /// counts as called, which comes to nearly the same for less work.
    fn parameter(&self, fact: Fact, function: At, position: usize) -> Option<VariableId> {
        let summary = self.bundle.summary(function);
        let Op::Function(id) = summary[function.node].op else { return None };
        let is_nested = self.bundle.summary(fact.at).function_of(fact.at.node).is_some();
        let is_callback = is_nested && fact.within.is_none() && self.paths.is_callable(fact.path);
        let leaves_app = self.bundle[fact.at.file].is_own() && !self.bundle[function.file].is_own();
        let depth = std::iter::successors(fact.within, |&call| self.calls[call].outer).count();
        let is_followed = !is_callback && !leaves_app && depth < DEEPEST_CALL;
        summary[id].parameters.as_ref()?.get(position).copied().filter(|_| is_followed)
    }

    /// Whether an expression is an object that the fact's call makes for itself.
    pub(super) fn is_local(&self, fact: Fact, object: NodeId) -> bool {
        let summary = self.bundle.summary(fact.at);
        let made = self.facts.behind_variables(fact.at.to(object));
        let mut around = summary.regions_of(made.node).filter_map(|it| summary[it].function);
        let called = fact.within.map(|call| self.calls[call].function);
        matches!(summary[made.node].op, Op::Object(_))
            && around.any(|function| Some(made.to(summary[function].node)) == called)
    }

    /// `fact` has the path of what a call of `function` gives. If it came in as an argument, it
    /// goes back to that call alone.
    pub(super) fn come_out(&mut self, fact: Fact, function: NodeId) {
        match fact.within.map(|call| self.calls[call]) {
            Some(entered) if entered.function == fact.at.to(function) => {
                self.push(Fact { at: entered.call, within: entered.outer, ..fact });
            }
            _ => self.push_behind(fact.to(function), Step::Call),
        }
    }

    /// `fact` is at the call, and has the path of the first argument. Says whether that is all.
    fn pass_to_api(&mut self, fact: Fact, api: Api) -> bool {
        match (api, self.paths.head(fact.path)) {
            (Api::Lookup { .. } | Api::View(_), Head::End(End::ModuleName)) => {
                self.look_up(fact, api);
            }
            (Api::Has | Api::ViewConfig, Head::End(End::ModuleName)) => {
                if self.is_absent() {
                    self.fail_where_missing(fact);
                    self.fault(fact.guarded(), Harm::Lasts);
                }
            }
            (Api::Wrap, _) => self.push(fact),
            (Api::Context, _) => {
                let path = self.paths.blurred(fact.path);
                self.push(fact.with(path));
            }
            (Api::Element, _) => self.render(fact),
            (Api::Commands, _) => {}
            (Api::Lazy, Head::Step(Step::Call, rest)) => {
                let path = match self.paths.head(rest) {
                    Head::Step(Step::Read("default"), component) => component,
                    Head::Step(Step::Read(_), _) => return true,
                    _ => {
                        let fault = self.paths.fault(Harm::Lasts);
                        self.paths.before(Step::Call, fault)
                    }
                };
                self.push(fact.with(path));
            }
            (Api::UseMemo, Head::Step(Step::Call, rest)) => self.push(fact.with(rest)),
            (Api::Emitter, Head::End(End::Missing)) => self.fault(fact, Harm::Throws),
            (Api::Emitter, Head::Step(Step::Read(name), rest)) => {
                // React Native tests for these two before it calls them.
                let is_missing = self.paths.head(rest) == Head::End(End::Missing);
                if matches!(name, "addListener" | "removeListeners") {
                    self.fault(if is_missing { fact.guarded() } else { fact }, Harm::Lasts);
                }
            }
            (Api::Select, Head::Step(Step::Read(key), rest)) => {
                let choices = self.argument(fact.at, 0);
                match self.facts.lacking(Lack::default()).selected(choices) {
                    Some(Some((chosen, _))) if chosen == key => self.push(fact.with(rest)),
                    Some(_) => {}
                    None => self.push(fact.with(rest).doubted(Doubt::ComputedName)),
                }
            }
            (Api::SafeCreate | Api::SafeComponent, Head::Step(Step::Read(option), _)) => {
                return self.pass_to_safe_module(fact, option);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn argument(&self, call: At, position: usize) -> Value<'b> {
        let summary = self.bundle.summary(call);
        let Op::Call { arguments, .. } = summary[call.node].op else { return Value::Unknown };
        let node = summary.arguments(arguments).get(position);
        node.map_or(Value::Undefined, |&node| self.facts.value(call.to(node)))
    }

    /// Whether the binary lacks the whole module or view.
    fn is_absent(&self) -> bool {
        self.wanted.lack.is_some_and(|lack| !lack.absent.is_empty())
    }

    /// The mock stands in for a missing module, and for each missing member that it has itself.
    fn pass_to_safe_module(&mut self, fact: Fact, option: &str) -> bool {
        let is_name = self.paths.end(fact.path) == End::ModuleName;
        let is_absent = self.is_absent();
        let mock = self.facts.own(self.argument(fact.at, 0), "mock");
        let mock = mock.map_or(Value::Unknown, |mock| self.facts.value(mock));
        let facts = self.facts;
        let is_mocked = |name: &'b str| facts.own(mock, name).is_some();
        match option {
            "viewName" | "getComponent" if is_absent => self.fault(fact.guarded(), Harm::Lasts),
            "viewName" if is_name => self.push_some(fact, self.wanted.view),
            "moduleName" if is_name && is_absent => {
                self.fault(fact.guarded(), Harm::Lasts);
                let missing = fact.with(self.paths.ending(End::Missing));
                for method in self.wanted.methods.iter().filter(|name| !is_mocked(name)) {
                    self.push_behind(missing, Step::Read(method));
                }
            }
            "moduleName" if is_name => {
                let lacked = self.wanted.lack.and_then(|lack| lack.member);
                let is_guarded = lacked.is_some_and(|(_, member)| is_mocked(member));
                self.push_some(if is_guarded { fact.guarded() } else { fact }, self.wanted.module);
            }
            _ => return false,
        }
        true
    }
}
