//! What each kind of use does with a value that is followed.

use super::path::{End, Handed, Harm, Head, Path, Step};
use super::react::{CONTEXT, STATE};
use super::{Fact, Flow};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::State;
use crate::reach::source::summary::{Key, NodeId, Op, Timing, VariableId};
use crate::reach::values::Value;
use crate::snapshot::Revision;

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

    pub(super) fn use_value(&mut self, fact: Fact) {
        let summary = self.bundle.summary(fact.at);
        let (node, user) = (fact.at.node, summary[fact.at.node].user);
        let next = fact.to(user);
        match summary[user].op {
            _ if self.is_beyond_revision(fact, summary[user].op) => {}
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
            Op::Await(_) if self.paths.head(fact.path) == Head::End(End::Trap) => {
                self.fault(next, Harm::Throws);
            }
            Op::Await(_) => self.push(next.with(self.paths.settled(fact.path))),
            Op::Logical { operator, left, right } if left == node => {
                self.either(fact, operator, user, right);
            }
            Op::Chain(_) | Op::Super(_) | Op::Conditional { .. } | Op::Logical { .. } => {
                self.push(next);
            }
            Op::Test(_) => self.note_guard(fact),
            Op::Not(_) | Op::Typeof(_) => self.test(fact, user),
            Op::Equals { left, right, .. } => {
                let other = self.facts.value(fact.at.to(if left == node { right } else { left }));
                if other.is_nullish() { self.test(fact, user) } else { self.compare(fact, user) }
            }
            Op::Less { .. } => self.compare(fact, user),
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
            Op::Array(_) if self.facts.is_dependency_list(next.at) => {}
            Op::Array(_) => self.push_behind(next, Step::Item),
            Op::Item { position, .. } => self.item(fact, user, position),
            Op::Return(_) => self.give_back(next, node),
            Op::Escape(_) => self.escape(fact),
            _ => {}
        }
    }

    /// Of fallbacks, the first revision followed only nothing, under a name or in an array. It
    /// took no test's result across a call.
    fn is_beyond_revision(&self, fact: Fact, user: Op) -> bool {
        let End::Fallback(value) = self.paths.end(fact.path) else { return false };
        self.revision == Revision::FIRST
            && match user {
                Op::Member { key, .. } | Op::Store { key, .. } => !matches!(key, Key::Named(_)),
                Op::Item { position, .. } => position.is_none(),
                Op::Call { callee, .. } => {
                    !value.is_nullish()
                        || matches!(self.facts.value(fact.at.to(callee)), Value::Api(_))
                }
                Op::Return(_) => fact.within.is_some() && !value.is_nullish(),
                _ => false,
            }
    }

    fn item(&mut self, fact: Fact, user: NodeId, position: Option<u32>) {
        match (self.paths.head(fact.path), position) {
            (Head::Step(Step::Item, rest), _) | (Head::Step(Step::Read(STATE), rest), Some(0)) => {
                self.push(fact.to(user).with(rest));
            }
            (Head::Step(Step::Read(STATE), _), Some(_)) => {}
            (Head::End(End::Fallback(Value::Built(list))), Some(position)) => {
                if matches!(self.bundle.op(list), Op::Array(items) if items.count <= position) {
                    self.push_ending(fact.to(user), End::Fallback(Value::Undefined));
                }
            }
            (Head::End(End::Fallback(value)), _) if self.lacks(value, "length") => {
                self.fault(fact, Harm::Throws);
            }
            _ if self.is_nothing(fact) => self.fault(fact, Harm::Throws),
            (Head::End(End::Fallback(_)), _) => {}
            _ => self.escape(fact),
        }
    }

    /// `fact` is at the read, and has the path of what is read from.
    pub(super) fn read(&mut self, fact: Fact, name: &'b str, optional: bool) {
        let is_fallback = matches!(self.paths.end(fact.path), End::Fallback(_));
        match self.paths.head(fact.path) {
            Head::Step(Step::Read(_), _) if self.is_asked_elsewhere(fact, name) => {}
            Head::Step(Step::Read(wanted), rest) if wanted == name => self.push(fact.with(rest)),
            Head::Step(Step::Instance, rest) if name == "prototype" => self.push(fact.with(rest)),
            _ if self.is_nothing(fact) => self.use_nothing(fact, optional),
            Head::End(End::Fallback(value)) if self.lacks(value, name) => {
                self.push_ending(fact, End::Fallback(Value::Undefined));
            }
            Head::End(End::Fallback(_)) => {}
            Head::End(End::Trap) => self.fault(fact, Harm::Throws),
            Head::Step(Step::Read(CONTEXT), _) if name == "Consumer" => self.escape(fact),
            Head::Step(Step::Await, rest) => self.settle(fact, name, rest),
            Head::Step(Step::Item, _) if name == "length" => {}
            Head::Step(Step::Item, _)
            | Head::End(End::Held | End::ModuleName | End::MemberName) => self.escape(fact),
            Head::Step(Step::Call, _) if is_fallback && CALLING.contains(&name) => {
                if name == "bind" { self.push_behind(fact, Step::Call) } else { self.push(fact) }
            }
            _ if PASSING_ON.contains(&name) => self.escape(fact),
            Head::Step(Step::Call | Step::Instance, _) if CALLING.contains(&name) => {
                self.escape(fact);
            }
            Head::End(End::Handed(Handed::Export)) => self.push(fact),
            Head::End(End::Handed(_)) => self.push_ending(fact, End::Handed(Handed::PartOfResult)),
            _ => {}
        }
    }

    /// `fact` is at a read from a promise, whose value has the path `rest`.
    fn settle(&mut self, fact: Fact, name: &str, rest: Path) {
        let call = fact.to(self.bundle.summary(fact.at)[fact.at.node].user);
        match (name, self.argument(call.at, 0)) {
            ("then", Value::Made(callback)) => self.give_to_callback(fact.with(rest), callback),
            ("then", Value::Setter(state)) => self.settle_or_set(call.with(rest), state),
            ("catch" | "finally", _) | ("then", Value::Undefined | Value::Null) => self.push(call),
            ("then", _) => {}
            _ => self.push_ending(fact, End::Fallback(Value::Undefined)),
        }
    }

    /// A read or a call of what is not there.
    pub(super) fn use_nothing(&mut self, fact: Fact, optional: bool) {
        if !optional {
            return self.fault(fact, Harm::Throws);
        }
        self.note_guard(fact);
        let summary = self.bundle.summary(fact.at);
        let mut users = std::iter::successors(Some(fact.at.node), |&node| {
            Some(summary[node].user).filter(|&user| user != NodeId::OTHER)
        });
        if let Some(end) = users.find(|&node| matches!(summary[node].op, Op::Chain(_))) {
            self.push_ending(fact.to(end), End::Fallback(Value::Undefined));
        }
    }

    fn index(&mut self, fact: Fact, key: NodeId, optional: bool) {
        let summary = self.bundle.summary(fact.at);
        let evaluator = self.facts.on(self.wanted.binary).within(self.frames(fact));
        match (evaluator.value(fact.at.to(key)), summary[key].op, self.paths.head(fact.path)) {
            (Value::Text(name), ..) => return self.read(fact, name, optional),
            (_, Op::Number(place), Head::Step(Step::Read(_), _)) => {
                return self.read(fact, &summary[place], optional);
            }
            (_, Op::Number(_), Head::End(End::Fallback(Value::Built(_)))) => {
                return self.item(fact, fact.at.node, Some(0));
            }
            _ => {}
        }
        let unsure = fact.doubted(Doubt::ComputedName);
        let is_never =
            |name| self.facts.texts(fact.at.to(key)).is_some_and(|it| !it.contains(&name));
        match self.paths.head(fact.path) {
            _ if self.is_nothing(fact) => self.use_nothing(fact, optional),
            Head::Step(Step::Item, rest) => self.push(fact.with(rest)),
            Head::Step(Step::Read(name), _)
                if is_never(name) || self.is_asked_elsewhere(fact, name) => {}
            Head::Step(Step::Read(name), rest) if !self.goes_by_name(fact.at, name) => {
                self.push(unsure.with(rest));
            }
            // It may be asked for any name that it lacks.
            Head::End(End::Fallback(Value::Made(_))) if self.bundle[fact.at.file].is_own() => {
                if matches!(summary.user(fact.at.node), Op::Call { callee, .. }
                    if callee == fact.at.node)
                {
                    self.push_ending(unsure, End::Fallback(Value::Undefined));
                }
            }
            _ => self.escape(unsure),
        }
    }

    fn compare(&mut self, fact: Fact, user: NodeId) {
        self.compute_with(fact);
        if matches!(self.paths.head(fact.path), Head::End(End::Fallback(_))) {
            self.test(fact, user);
        }
    }

    pub(super) fn compute_with(&mut self, fact: Fact) {
        match self.paths.head(fact.path) {
            Head::End(End::Missing | End::Trap) => self.fault(fact, Harm::Lasts),
            Head::Step(Step::Read("toString" | "valueOf"), _) => self.escape(fact),
            _ => {}
        }
    }

    /// Each package answers for the methods that it calls itself.
    fn is_asked_elsewhere(&self, fact: Fact, name: &str) -> bool {
        self.wanted.is_ask && self.wanted.member == Some(name) && !self.scope.has(fact.at.file)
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
            _ if function.timing == Timing::Async => self.paths.promised(fact.path),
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
            End::Fallback(_) => return None,
            End::ModuleName => self.wanted.module?,
            _ => fact.path,
        };
        Some((name, self.paths.after_read(path, name)?))
    }

    /// The value goes where it is not followed, so it is taken to be used here.
    pub(super) fn escape(&mut self, fact: Fact) {
        let member = self.wanted.member.filter(|it| self.paths.after_read(fact.path, it).is_some());
        if member.is_some_and(|name| self.is_asked_elsewhere(fact, name)) {
            return;
        }
        if let Some((name, rest)) = self.by_name_instead(fact) {
            return self.follow_name(fact.doubted(Doubt::ByName), name, rest);
        }
        let counts = match self.paths.end(fact.path) {
            End::Fallback(_) => self.revision > Revision::FIRST && !self.lose_fallback(fact),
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
