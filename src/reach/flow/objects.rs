//! Values that are put in objects and classes, and the `this` of their methods.

use super::path::{End, Harm, Head, Path, Step};
use super::{Fact, Flow, Task};
use crate::limits::deeper;
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::source::summary::{Home, Key, Logical, NodeId, ObjectId, Op, Side, VariableId};
use crate::reach::values::Value;
use crate::snapshot::Revision;

impl Flow<'_, '_> {
    /// The path of an object that has the fact's value under `key`.
    fn under(&mut self, fact: Fact, key: Key) -> Option<Path> {
        let summary = self.bundle.summary(fact.at);
        let head = self.paths.head(fact.path);
        Some(match (key, head) {
            (Key::Named(name), _) => self.paths.before(Step::Read(&summary[name]), fact.path),
            (Key::Getter(name), Head::Step(Step::Call, rest)) => {
                self.paths.before(Step::Read(&summary[name]), rest)
            }
            (Key::Base, _) if self.is_nothing(fact) => {
                self.fault(fact, Harm::Throws);
                return None;
            }
            // `...(M.f && {f})` leaves out what it would have added.
            (Key::Spread, Head::End(End::Missing | End::Fallback(_))) => {
                self.note_guard(fact);
                return None;
            }
            // A spread runs getters.
            (Key::Spread, Head::Step(Step::Read(_), rest))
                if let Head::End(End::Fault(harm)) = self.paths.head(rest) =>
            {
                self.fault(fact, harm);
                return None;
            }
            (Key::Spread, Head::Step(Step::Item, _)) => self.paths.blurred(fact.path),
            (Key::Star, Head::Step(Step::Read("default"), _)) => return None,
            (Key::Spread | Key::Star | Key::Base | Key::Constructor, _) => fact.path,
            (Key::Computed | Key::Getter(_) | Key::Setter(_), _)
                if self.by_name_instead(fact).is_some() =>
            {
                self.escape(fact);
                return None;
            }
            (Key::Computed | Key::Getter(_) | Key::Setter(_), _) if self.lose_fallback(fact) => {
                return None;
            }
            (Key::Computed | Key::Getter(_) | Key::Setter(_), _) => self.paths.blurred(fact.path),
        })
    }

    pub(super) fn add_member(&mut self, fact: Fact, object: ObjectId, key: Key) {
        let summary = self.bundle.summary(fact.at);
        if key == Key::Spread && self.value_of(fact).is_some() && self.revision > Revision::FIRST {
            self.leave_out(fact, object);
        }
        let Some(path) = self.under(fact, key) else { return };
        if key == Key::Spread && self.is_replaced(fact, object, path) {
            return;
        }
        let object = &summary[object];
        let fact = fact.to(object.node).with(path);
        match object.side {
            Side::Instances => self.push_behind(fact, Step::Instance),
            _ => self.push(fact),
        }
    }

    /// Whether a later key of a literal takes the place of what a spread brings.
    fn is_replaced(&self, fact: Fact, object: ObjectId, path: Path) -> bool {
        let summary = self.bundle.summary(fact.at);
        let Some((name, _)) = self.paths.first_read(path) else { return false };
        let key = summary.name_id(name).map(Key::Named);
        let mut later = summary[object].members.iter().filter(|&&member| member > fact.at.node);
        later.any(|&it| matches!(summary[it].op, Op::Member { key: own, .. } if Some(own) == key))
    }

    /// `fact` is at a spread that gives other members on this binary, as in `...(M.f && {f})`.
    fn leave_out(&mut self, fact: Fact, object: ObjectId) {
        let summary = self.bundle.summary(fact.at);
        let Op::Member { value, .. } = summary[fact.at.node].op else { return };
        let arms = match self.bundle.op(self.facts.behind_variables(fact.at.to(value))) {
            Op::Logical { operator: Logical::And, right, .. } => vec![right],
            Op::Conditional { yes, no, .. } => vec![yes, no],
            // What native code would have given is not known, so any name may be left out.
            _ => {
                let made = fact.to(summary[object].node);
                return self.push_ending(made, End::Fallback(Value::Made(made.at)));
            }
        };
        let given = self.value_of(fact).filter(|it| matches!(it, Value::Made(_)));
        let nothing =
            fact.to(summary[object].node).with(self.paths.ending(End::Fallback(Value::Undefined)));
        for arm in arms {
            let Op::Object(source) = summary[arm].op else { continue };
            for (key, _) in summary.members(source) {
                if let Key::Named(name) = key
                    && given.is_none_or(|it| self.lacks(it, &summary[name]))
                    && summary.members(object).all(|(own, _)| own != key)
                {
                    self.push_behind(nothing, Step::Read(&summary[name]));
                }
            }
        }
    }

    /// The fact goes to where the object is made, so that every alias of it gets it.
    pub(super) fn store(&mut self, fact: Fact, object: NodeId, key: Key) {
        let owner = self.facts.value(fact.at.to(object));
        if !matches!(
            owner,
            Value::Made(_) | Value::Instance(_) | Value::Built(_) | Value::Namespace(_)
        ) {
            let is_fallback = matches!(self.paths.end(fact.path), End::Fallback(_));
            let path = if is_fallback { self.under(fact, key) } else { Some(fact.path) };
            return path.into_iter().for_each(|path| self.escape(fact.with(path)));
        }
        if let Key::Named(name) = key
            && self.facts.has_setter(&self.bundle.summary(fact.at)[name])
        {
            let is_fallback = matches!(self.paths.end(fact.path), End::Fallback(_));
            let path = if is_fallback { self.paths.blurred(fact.path) } else { fact.path };
            self.escape(fact.with(path));
        }
        let Some(path) = self.under(fact, key) else { return };
        let fact = fact.with(path);
        match owner {
            Value::Made(made) if self.is_local(fact, object) => self.push(fact.to(made.node)),
            Value::Made(made) | Value::Built(made) => self.push(fact.moved(made)),
            Value::Instance(made) => self.push_behind(fact.moved(made), Step::Instance),
            Value::Namespace(file) => {
                self.assign(fact.moved(file.at(NodeId::OTHER)), VariableId::EXPORTS);
                // After `module.exports = thing`, it is a property of that thing.
                let whole = self.facts.only_value(file, VariableId::EXPORTS);
                if let Some(Value::Made(made)) = whole.map(|it| self.facts.value(file.at(it))) {
                    self.push(fact.moved(made));
                }
            }
            _ => {}
        }
    }

    /// `fact` is at a store, and has the path of the object that is stored on.
    pub(super) fn receive(&mut self, fact: Fact, value: NodeId) {
        if self.is_nothing(fact) {
            return self.fault(fact, Harm::Throws);
        }
        let summary = self.bundle.summary(fact.at);
        match (self.paths.head(fact.path), summary[fact.at.node].op) {
            // A setter is held under no known name.
            (Head::End(End::Held), _) => self.escape(fact),
            (Head::Step(Step::Read(name), _), Op::Store { key: Key::Named(key), .. })
                if self.wanted.counts_writes
                    && self.wanted.member == Some(name)
                    && *summary[key] == *name =>
            {
                self.fault(fact, Harm::Lasts);
            }
            (Head::Step(Step::Instance, rest), Op::Store { key: Key::Named(key), .. })
                if &*summary[key] == "prototype" =>
            {
                match self.facts.value(fact.at.to(value)) {
                    Value::Made(prototype) => self.lend(fact.with(rest), prototype),
                    _ => self.share_by_name(fact.with(rest), Key::Base),
                }
            }
            (Head::Step(Step::Read(_), _), _) => {
                if let Value::Made(method) = self.facts.value(fact.at.to(value)) {
                    self.lend(fact, method);
                }
            }
            _ => {}
        }
    }

    /// An object's path is also that of `this` in each function that can be its method.
    pub(super) fn share_with_methods(&mut self, fact: Fact) {
        let summary = self.bundle.summary(fact.at);
        let of_instances = fact.with(self.paths.of_instances(fact.path));
        let is_of_instances = of_instances.path != fact.path;
        match summary[fact.at.node].op {
            Op::Function(_) if is_of_instances => self.lend(of_instances, fact.at),
            Op::Object(object) => match summary[object].side {
                Side::Class { instances } => {
                    if is_of_instances {
                        self.share_upwards(of_instances, fact.at, instances);
                    }
                    self.share_upwards(fact, fact.at, object);
                    for read in summary.reads(summary[instances].this) {
                        let user = summary[read].user;
                        if let Op::Read { name, .. } = summary[user].op
                            && &*summary[name] == "constructor"
                        {
                            self.push(fact.moved(fact.at.to(user)));
                        }
                    }
                }
                _ => self.share_upwards(fact, fact.at, object),
            },
            _ => {}
        }
    }

    /// Gives the path to the `this` of a function, or of the methods of an object that is copied.
    fn lend(&mut self, fact: Fact, made: At) {
        let summary = self.bundle.summary(made);
        match summary[made.node].op {
            Op::Function(function) => {
                if let Some(this) = summary[function].this {
                    self.assign(fact.moved(made), this);
                }
            }
            Op::Object(object) => self.share_upwards(fact, made, object),
            _ => {}
        }
    }

    /// To the object's own methods, and to those that it borrows, spreads or inherits.
    fn share_upwards(&mut self, fact: Fact, made: At, side: ObjectId) {
        let summary = self.bundle.summary(made);
        let Op::Object(object) = summary[made.node].op else { return };
        let is_about_members = match self.paths.head(fact.path) {
            Head::Step(Step::Call | Step::Instance, _) => {
                matches!(summary[side].side, Side::Class { .. })
            }
            Head::End(End::ModuleName | End::MemberName | End::Fallback(_)) => false,
            _ => true,
        };
        if !is_about_members || !self.is_new(Task::Methods(made.file, side, fact.path)) {
            return;
        }
        self.assign(fact.moved(made), summary[side].this);
        let base = summary[object].members.first().filter(|_| side != object);
        for &member in summary[side].members.iter().chain(base) {
            let Op::Member { key, value, object: owner } = summary[member].op else { continue };
            if (owner != side && key != Key::Base) || matches!(summary[value].op, Op::Function(_)) {
                continue;
            }
            match (key, self.facts.value(made.to(value))) {
                (Key::Base, Value::Made(base)) if side != object => self.inherit(fact, base),
                (Key::Base | Key::Spread, Value::Made(other)) => deeper(|| self.lend(fact, other)),
                (_, Value::Made(method)) if matches!(self.bundle.op(method), Op::Function(_)) => {
                    self.lend(fact, method);
                }
                (_, Value::Unknown | Value::Truthy) if value != NodeId::OTHER => {
                    self.share_by_name(fact.moved(made.to(member)), key);
                }
                _ => {}
            }
        }
    }

    fn inherit(&mut self, fact: Fact, base: At) {
        let summary = self.bundle.summary(base);
        match summary[base.node].op {
            Op::Object(class) if let Side::Class { instances } = summary[class].side => {
                deeper(|| self.share_upwards(fact, base, instances));
            }
            // Its methods are stored on its prototype, somewhere.
            _ => self.share_by_name(fact.moved(base), Key::Base),
        }
    }

    /// A member that cannot be traced may be any function that reads this name from a `this` that
    /// does not have it.
    fn share_by_name(&mut self, fact: Fact, key: Key) {
        let Some((name, rest)) = self.paths.first_read(fact.path) else { return };
        let is_base = key == Key::Base;
        if !self.is_new(Task::ThisReads { path: fact.path, is_base }) {
            return;
        }
        for at in self.facts.reads_of(name) {
            let summary = self.bundle.summary(at);
            let Op::Read { object, .. } = summary[at.node].op else { continue };
            let Op::Variable { variable, .. } = summary[object].op else { continue };
            let may_be_borrowed = match summary[variable].this_of {
                Some(Home::Object(home)) => is_base || summary[home].side == Side::Literal,
                Some(Home::Loose) => true,
                None => false,
            };
            if may_be_borrowed
                && self.scope.may_hold(&self.bundle[at.file])
                && self.facts.own(self.facts.value(at.to(object)), name).is_none()
            {
                self.push(fact.doubted(Doubt::ByName).moved(at).with(rest));
            }
        }
    }
}
