//! Values that are given to React: components, props, refs and state.

use super::path::{End, Harm, Head, Path, Step};
use super::{Fact, Flow};
use crate::reach::graph::At;
use crate::reach::source::summary::{CallKind, NodeId, Op};
use crate::reach::values::Value;
use crate::reach::values::apis::Api;

/// What React reads from a component, besides calling it.
const READ_BY_REACT: [&str; 6] = [
    "render",
    "type",
    "defaultProps",
    "contextType",
    "getDerivedStateFromProps",
    "getDerivedStateFromError",
];

/// Where the result of `useState` has the state.
pub const STATE: &str = "0";
/// Stands for the way from a context to its value, which no code spells.
pub const CONTEXT: &str = "(context)";

impl Flow<'_, '_> {
    /// React calls a component later, and may call any method of it.
    pub(super) fn render(&mut self, fact: Fact) {
        match (self.paths.head(fact.path), self.paths.end(fact.path)) {
            (Head::End(End::ModuleName), _) if self.wanted.view.is_some() => {
                self.fault(fact, Harm::Lasts);
            }
            (Head::Step(Step::Read(name), _), _) if !READ_BY_REACT.contains(&name) => {}
            (_, End::Handed(_) | End::ModuleName | End::MemberName) => {}
            _ if self.is_nothing(fact) => self.fault(fact, Harm::Lasts),
            (Head::End(End::Fallback(Value::Boolean(_))), _) => self.fault(fact, Harm::Lasts),
            (_, End::Fallback(_)) => {}
            _ => self.escape(fact),
        }
    }

    /// `fact` is at the props of an element. Other code than the component can read them too, so
    /// all but names and fallbacks escape.
    pub(super) fn pass_props(&mut self, fact: Fact, call: NodeId, component: Value<'_>) {
        let end = self.paths.end(fact.path);
        if matches!(end, End::ModuleName | End::MemberName | End::Fallback(_))
            && let Value::Made(function) = component
            && self.enter(fact, call, function, 0)
        {
            return;
        }
        match self.paths.first_read(fact.path) {
            Some(("value", rest)) if let Some(context) = self.context_of(fact.at.to(call)) => {
                self.push_behind(fact.moved(context).with(rest), Step::Read(CONTEXT));
            }
            // That of a context's provider comes back to the app.
            Some(("value", rest)) if matches!(end, End::Fallback(_)) => {
                self.hand_over(fact.with(rest));
            }
            _ if matches!(end, End::Fallback(_)) => {}
            Some((name, rest)) if self.wanted.member != Some(name) => {
                let summary = self.bundle.summary(fact.at);
                let prop = match summary[fact.at.node].op {
                    Op::Object(_) => self.facts.own(Value::Made(fact.at), name),
                    _ => None,
                };
                // The place of the prop says more than that of the tag.
                let at = prop.map_or(fact.at.node, |prop| summary[prop.node].user);
                self.escape(
                    fact.to(if at == NodeId::OTHER { fact.at.node } else { at }).with(rest),
                );
            }
            _ => self.escape(fact),
        }
    }

    /// Where the context is made that an element provides.
    fn context_of(&self, element: At) -> Option<At> {
        let summary = self.bundle.summary(element);
        let Op::Call { callee, kind: CallKind::Element, .. } = summary[element.node].op else {
            return None;
        };
        let tag = match summary[callee].op {
            Op::Read { object, name, .. } if &*summary[name] == "Provider" => object,
            _ => callee,
        };
        let Value::Built(made) = self.facts.value(element.to(tag)) else { return None };
        (self.facts.callee(made) == Value::Api(Api::Context)).then_some(made)
    }

    /// `fact` is at a call of `useState` or of its setter, and has the path of the argument.
    pub(super) fn set_state(&mut self, fact: Fact, state: At) {
        let path = match self.paths.head(fact.path) {
            Head::Step(Step::Call, rest)
                if matches!(self.paths.head(rest), Head::End(End::Fault(_))) =>
            {
                return self.push(fact.with(rest));
            }
            Head::Step(Step::Call, rest) => rest,
            _ => fact.path,
        };
        self.push_behind(fact.moved(state).with(path), Step::Read(STATE));
        if !self.give_to_updaters(fact, state, path) {
            self.escape(fact.with(path));
        }
    }

    /// A function that is given to the setter gets the state. Says whether all such are seen.
    fn give_to_updaters(&mut self, fact: Fact, state: At, path: Path) -> bool {
        if matches!(self.paths.end(path), End::Fallback(_)) {
            return true;
        }
        let Some(setters) = self.facts.setters(state) else { return false };
        for uses in setters.into_iter().map(|setter| self.facts.uses(setter)) {
            if uses.escapes {
                return false;
            }
            for &call in &uses.calls {
                if let Value::Made(updater) = self.argument(call, 0) {
                    self.give_to_callback(fact.with(path), updater);
                }
            }
        }
        true
    }

    /// `fact` is at `styled(Component)`. Says whether the component that it makes was found.
    pub(super) fn style(&mut self, fact: Fact) -> bool {
        let summary = self.bundle.summary(fact.at);
        let mut node = fact.at.node;
        loop {
            let user = summary[node].user;
            match (summary[user].op, summary.user(user)) {
                (Op::Call { callee, .. }, _) if callee == node => {
                    self.push(fact.to(user));
                    return true;
                }
                (Op::Read { name, .. }, Op::Call { callee, .. })
                    if callee == user && matches!(&*summary[name], "attrs" | "withConfig") =>
                {
                    node = summary[user].user;
                }
                _ => return false,
            }
        }
    }
}
