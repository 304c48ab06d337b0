//! What each kind of use does with a value that is followed.

use super::path::{End, Handed, Harm, Head, Path, Step};
use super::{Fact, Flow, Task};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::State;
use crate::reach::source::summary::{Logical, NodeId, Op, Timing, VariableId};
use crate::reach::values::Value;

/// Through these, code that is not seen gets the value itself. A promise counts as its value.
const PASSING_ON: [&str; 6] = ["then", "catch", "finally", "valueOf", "constructor", "__proto__"];
/// The language or React calls a method of such a name, without any code that spells it.
const IMPLICIT: [&str; 9] =
    ["get", "set", "has", "apply", "construct", "next", "then", "toJSON", "render"];
pub const CALLING: [&str; 3] = ["call", "apply", "bind"];

impl<'b> Flow<'_, 'b> {
    /// Keeps out of the queue the many reads of an object that are of another name.
    pub(super) fn leads_nowhere(&self, fact: Fact) -> bool {
        let summary = self.bundle.summary(fact.at);
        let node = &summary[fact.at.node];
        match (node.op, summary[node.user].op, self.paths.first_read(fact.path)) {
            (Op::Variable { .. }, Op::Read { name, .. }, Some((wanted, _))) => {
                let name = &*summary[name];
                name != wanted && !PASSING_ON.contains(&name)
            }
            _ => false,
        }
    }

    pub(super) fn is_nothing(&self, fact: Fact) -> bool {
        matches!(self.paths.head(fact.path), Head::End(End::Missing | End::Skipped))
    }

    pub(super) fn use_value(&mut self, fact: Fact) {
        let summary = self.bundle.summary(fact.at);
        let (node, user) = (fact.at.node, summary[fact.at.node].user);
        let next = fact.to(user);
        match summary[user].op {
            Op::Read { name, optional, .. } => self.read(next, &summary[name], optional),
            Op::Index { object, key, optional } if object == node => {
                self.index(next, key, optional);
            }
            Op::Index { object, .. } => self.use_as_key(next, object),
            Op::Call { callee, kind, .. } if callee == node => self.call(next, kind),
            Op::Call { .. } => self.pass(fact, user),
            Op::Await(_) if self.paths.first_read(fact.path).is_some_and(|it| it.0 == "then") => {
                self.escape(fact);
            }
            Op::Chain(_) | Op::Await(_) | Op::Super(_) | Op::Conditional { .. } => {
                self.push(next);
            }
            Op::Logical { operator, left, .. } if left == node => self.either(fact, operator, user),
            Op::Logical { .. } => self.push(next),
            Op::Test(_) | Op::Not(_) | Op::Typeof(_) => self.test(fact),
            Op::Equals { left, right, .. } => {
                let other = self.facts.value(fact.at.to(if left == node { right } else { left }));
                if other.is_nullish() { self.test(fact) } else { self.compute_with(fact) }
            }
            Op::In { .. } if self.is_nothing(fact) => self.fault(next, Harm::Throws),
            Op::Operand(_) => self.compute_with(fact),
            Op::Assign { variable, .. } => {
                // Any other variable may outlive the call.
                let is_local = self.facts.only_value(next.at.file, variable).is_some()
                    && summary[variable].is_initialised;
                self.assign(if is_local { next } else { next.moved(next.at) }, variable);
                self.push(next);
            }
            Op::Store { object, value, .. } if object == node => self.receive(next, value),
            Op::Store { object, key, .. } => {
                self.store(next, object, key);
                self.push(next);
            }
            Op::Member { object, key, .. } => self.add_member(next, object, key),
            Op::Array(_) => self.push_behind(next, Step::Item),
            Op::Item(_) => match self.paths.head(fact.path) {
                Head::Step(Step::Item, rest) => self.push(next.with(rest)),
                _ => self.escape(fact),
            },
            Op::Return(_) => self.give_back(next, node),
            Op::Escape(_) => self.escape(fact),
            _ => {}
        }
    }

    pub(super) fn assign(&mut self, fact: Fact, variable: VariableId) {
        if !self.is_new(Task::Variable(fact.at.file, variable, fact.path, fact.within)) {
            return;
        }
        if variable == VariableId::EXPORTS {
            return self.export(fact);
        }
        for read in self.bundle.summary(fact.at).reads(variable) {
            self.push(fact.to(read));
        }
    }

    /// `fact` is at the read, and has the path of what is read from.
    pub(super) fn read(&mut self, fact: Fact, name: &str, optional: bool) {
        match self.paths.head(fact.path) {
            Head::Step(Step::Read(wanted), rest) if wanted == name => self.push(fact.with(rest)),
            Head::Step(Step::Instance, rest) if name == "prototype" => self.push(fact.with(rest)),
            Head::End(End::Missing | End::Skipped) => self.use_nothing(fact, optional),
            Head::Step(Step::Item, _) if name == "length" => {}
            Head::Step(Step::Item, _)
            | Head::End(End::Held | End::ModuleName | End::MemberName) => self.escape(fact),
            _ if PASSING_ON.contains(&name) => self.escape(fact),
            Head::Step(Step::Call | Step::Instance, _) if CALLING.contains(&name) => {
                self.escape(fact);
            }
            Head::End(End::Handed(Handed::Export)) => self.push(fact),
            Head::End(End::Handed(_)) => self.push_ending(fact, End::Handed(Handed::PartOfResult)),
            _ => {}
        }
    }

    /// A read or a call of what is not there.
    pub(super) fn use_nothing(&mut self, fact: Fact, optional: bool) {
        if !optional {
            return self.fault(fact, Harm::Throws);
        }
        self.fault(fact.guarded(), Harm::Lasts);
        let summary = self.bundle.summary(fact.at);
        let mut users = std::iter::successors(Some(fact.at.node), |&node| {
            Some(summary[node].user).filter(|&user| user != NodeId::OTHER)
        });
        if let Some(end) = users.find(|&node| matches!(summary[node].op, Op::Chain(_))) {
            self.push_ending(fact.to(end), End::Skipped);
        }
    }

    fn index(&mut self, fact: Fact, key: NodeId, optional: bool) {
        if let Value::Text(name) = self.facts.value(fact.at.to(key)) {
            return self.read(fact, name, optional);
        }
        let unsure = fact.doubted(Doubt::ComputedName);
        match self.paths.head(fact.path) {
            Head::End(End::Missing | End::Skipped) => self.use_nothing(fact, optional),
            Head::Step(Step::Item, rest) => self.push(fact.with(rest)),
            Head::Step(Step::Read(name), rest) if !self.goes_by_name(fact.at, name) => {
                self.push(unsure.with(rest));
            }
            _ => self.escape(unsure),
        }
    }

    fn either(&mut self, fact: Fact, operator: Logical, user: NodeId) {
        if !self.is_nothing(fact) {
            if operator != Logical::And {
                self.push(fact.to(user));
            }
            return;
        }
        self.test(fact);
        if operator == Logical::And {
            self.push_ending(fact.to(user), End::Skipped);
        }
    }

    /// Code that tests for what is missing acts otherwise on this binary, though nothing throws.
    pub(super) fn test(&mut self, fact: Fact) {
        if self.is_nothing(fact) {
            self.fail_where_missing(fact);
            self.fault(fact.guarded(), Harm::Lasts);
        }
    }

    fn compute_with(&mut self, fact: Fact) {
        match self.paths.head(fact.path) {
            Head::End(End::Missing) => self.fault(fact, Harm::Lasts),
            Head::Step(Step::Read("toString" | "valueOf"), _) => self.escape(fact),
            _ => self.test(fact),
        }
    }

    fn give_back(&mut self, fact: Fact, value: NodeId) {
        let summary = self.bundle.summary(fact.at);
        let Some(function) = summary.function_of(fact.at.node) else { return };
        let function = &summary[function];
        if function.timing == Timing::Generator {
            return self.escape(fact);
        }
        // Methods that return `this` would make a path for every order of calling them.
        let is_this = |variable: VariableId| summary[variable].this_of.is_some();
        let path = match summary[value].op {
            Op::Variable { variable, .. } if is_this(variable) => self.paths.blurred(fact.path),
            _ => fact.path,
        };
        self.come_out(fact.with(path), function.node);
    }

    fn goes_by_name(&self, at: At, name: &str) -> bool {
        !self.bundle[at.file].is_own()
            && self.wanted.member == Some(name)
            && !IMPLICIT.contains(&name)
    }

    /// The name to go by when a library lets this value escape, and the path after that name.
    pub(super) fn by_name_instead(&self, fact: Fact) -> Option<(&'b str, Path)> {
        let name = self.wanted.member.filter(|name| self.goes_by_name(fact.at, name))?;
        let path = match self.paths.end(fact.path) {
            End::ModuleName => self.wanted.module?,
            _ => fact.path,
        };
        Some((name, self.paths.after_read(path, name)?))
    }

    /// The value goes where it is not followed, so it is taken to be used here.
    pub(super) fn escape(&mut self, fact: Fact) {
        if let Some((name, rest)) = self.by_name_instead(fact) {
            return self.follow_name(fact.doubted(Doubt::ByName), name, rest);
        }
        let counts = match self.paths.end(fact.path) {
            End::Skipped => false,
            End::Handed(_) => self.bundle[fact.at.file].is_own(),
            End::ModuleName => self.may_look_up_name(fact.at),
            _ => true,
        };
        let is_callback = self.paths.is_callable(fact.path)
            && matches!(self.paths.end(fact.path), End::Fault(_))
            && self.is_parsed(fact.at);
        if counts {
            self.fault(if is_callback { fact } else { fact.doubted(Doubt::Escapes) }, Harm::Lasts);
        }
    }

    pub(super) fn is_parsed(&self, at: At) -> bool {
        self.bundle[at.file].source.state == State::Parsed
    }
}
