//! The code that runs only because of what the binary lacks, and the code that is skipped for it.

use super::path::{End, Harm};
use super::{Fact, Flow, Grade, Task};
use crate::limits::deeper;
use crate::reach::graph::{At, FileId};
use crate::reach::query::Doubt;
use crate::reach::source::summary::{
    Key, NameId, NodeId, ObjectId, Op, Outcome, RegionId, RegionKind, Timing, VariableId,
};
use crate::reach::values::apis::Api;
use crate::reach::values::{Binary, Evaluator, MOST_WRITES, Value};
use crate::snapshot::Revision;

/// The most calls between a branch and a `throw` that is seen.
pub const DEEPEST_FAILURE: usize = 3;

impl<'b> Flow<'_, 'b> {
    /// `fact` is at a test, which comes out otherwise on this binary.
    pub(super) fn branch(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>) {
        let (file, outline) = (fact.at.file, self.facts.outline(fact.at.file));
        let [taken, skipped] = [true, false].map(|is_entered| {
            let is_so = |&it: &RegionId| evaluator.refuelled().enters(file, it) == Some(is_entered);
            outline.branches(fact.at.node).iter().copied().filter(is_so).collect::<Vec<_>>()
        });
        self.diverge(fact, evaluator, &taken, &skipped);
        if let Some(&choice) = outline.choices.get(&fact.at.node)
            && let Op::Conditional { yes, no, .. } = self.bundle.op(fact.at.to(choice))
            && let Some(holds) = evaluator.refuelled().meets(fact.at, Outcome::Truthy)
        {
            let (arm, other) = if holds { (yes, no) } else { (no, yes) };
            self.fall_back(fact.to(arm), evaluator, Some(other));
        }
    }

    pub(super) fn diverge(
        &mut self,
        fact: Fact,
        evaluator: &Evaluator<'_, 'b>,
        taken: &[RegionId],
        skipped: &[RegionId],
    ) {
        if matches!(fact.grade, Grade::Guarded(_)) {
            return;
        }
        let task = |region, is_taken| Task::Branch(fact.at.file, region, is_taken, fact.within);
        for &region in taken {
            if self.is_new(task(region, true)) {
                self.take(fact, evaluator, region);
            }
        }
        for &region in skipped {
            if self.revision > Revision::FIRST && self.is_new(task(region, false)) {
                self.skip(fact, evaluator, region, taken);
            }
        }
    }

    fn take(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>, region: RegionId) {
        let summary = self.bundle.summary(fact.at);
        let is_of_truth = matches!(
            summary[region].kind,
            RegionKind::When { is: Outcome::Truthy | Outcome::Falsy, .. }
        );
        if self.revision == Revision::FIRST && !is_of_truth {
            return;
        }
        for (node, _) in evaluator.running(fact.at.file, region, self.revision == Revision::FIRST) {
            let is_own = summary.function_of(node) == summary[region].function;
            match summary[node].op {
                Op::Throw => self.fault(fact.to(node), Harm::Throws),
                Op::Reject => self.fault(fact.to(node), Harm::Lasts),
                Op::Call { callee, .. } => self.take_call(fact.to(node), evaluator, callee),
                Op::Return(_) if is_own => self.take_return(fact.to(node), evaluator),
                Op::Assign { variable, value } if self.has_other_value(fact.at, variable) => {
                    self.fall_back(fact.to(value), evaluator, None);
                }
                Op::Store { object, value, .. } if self.is_followed(fact.at.to(object)) => {
                    self.fall_back(fact.to(value), evaluator, None);
                }
                _ => {}
            }
        }
    }

    fn has_other_value(&self, at: At, variable: VariableId) -> bool {
        let declared = &self.bundle.summary(at)[variable];
        declared.writes.len() > 1 || !declared.is_initialised
    }

    fn is_followed(&self, object: At) -> bool {
        let owner = self.facts.value(object);
        matches!(owner, Value::Made(_) | Value::Instance(_) | Value::Built(_) | Value::Namespace(_))
    }

    fn take_call(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>, callee: NodeId) {
        let value = evaluator.refuelled().value(fact.at.to(callee));
        // The first revision saw only a function that always throws.
        let is_first = self.revision == Revision::FIRST;
        let fails = |function| match self.bundle.op(function) {
            Op::Function(id) if is_first => {
                self.bundle.summary(function)[id].returns.is_empty().then_some(true)
            }
            _ => self.failure_of(evaluator, Some(fact.at), function, DEEPEST_FAILURE),
        };
        let failure = match value {
            Value::Api(Api::Reject) => Some(!is_first),
            Value::Made(function) => fails(function),
            _ => self.namesakes(fact.at.to(callee)).into_iter().find_map(fails).map(|_| false),
        };
        match failure {
            Some(true) => self.fault(fact, Harm::Throws),
            Some(false) if !is_first && !self.trusts_fallback(fact.at) => {
                self.fault(fact.doubted(Doubt::FallbackMayFail), Harm::Throws);
            }
            _ => {}
        }
        let is_seen = || self.callbacks(fact.at).0.iter().any(|it| it.truth() == Some(true));
        if !matches!(value, Value::Made(_) | Value::Setter(_)) && !is_seen() {
            return;
        }
        // A callback or a setter is how some functions give their result.
        let is_callback = matches!(self.facts.callee(fact.at), Value::Setter(_) | Value::Unknown);
        if let Some(first) = self.facts.argument(fact.at, 0).filter(|_| is_callback) {
            self.fall_back(fact.to(first.node), evaluator, None);
        }
    }

    /// What a method of a literal or a class may be, if its name is defined more than once.
    fn namesakes(&self, callee: At) -> Vec<At> {
        let summary = self.bundle.summary(callee);
        let Op::Read { object, name, .. } = summary[callee.node].op else { return Vec::new() };
        let (Value::Made(made) | Value::Instance(made)) = self.facts.value(callee.to(object))
        else {
            return Vec::new();
        };
        let home = self.bundle.summary(made);
        let key = home.name_id(&summary[name]).map(Key::Named);
        let members = (0..home.objects.len()).flat_map(|it| home.members(ObjectId::new(it)));
        members.filter(|it| Some(it.0) == key).map(|(_, value)| made.to(value)).collect()
    }

    /// A function that never gives anything gives no other nothing on this binary.
    fn take_return(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>) {
        let summary = self.bundle.summary(fact.at);
        let (Op::Return(value), Some(function)) =
            (summary[fact.at.node].op, summary.function_of(fact.at.node))
        else {
            return;
        };
        let is_bare = |&exit: &NodeId| match summary[exit].op {
            Op::Return(value) => summary[value].op == Op::Undefined,
            _ => false,
        };
        if !summary[function].returns.iter().all(is_bare) {
            self.fall_back(fact.to(value), evaluator, None);
        }
    }

    /// What the skipped code would have written keeps its value, and what it would have left runs.
    fn skip(
        &mut self,
        fact: Fact,
        evaluator: &Evaluator<'_, 'b>,
        region: RegionId,
        taken: &[RegionId],
    ) {
        let (file, summary) = (fact.at.file, self.bundle.summary(fact.at));
        let outline = self.facts.outline(file);
        let leaves = |&it: &NodeId| matches!(summary[it].op, Op::Return(_) | Op::Throw);
        let mut goes_on = !taken.iter().any(|&it| outline.effects(it).iter().any(leaves));
        for (node, _) in self.facts.on(Binary::default()).running(file, region, false) {
            match summary[node].op {
                Op::Assign { variable, .. } if self.has_other_value(fact.at, variable) => {
                    self.keep_value(fact.to(node), variable, region, taken);
                }
                Op::Store { object, key: Key::Named(name), .. } => {
                    self.keep_property(fact.to(node), object, name, taken);
                }
                Op::Return(_)
                    if goes_on && summary.function_of(node) == summary[region].function =>
                {
                    goes_on = false;
                    self.go_past(fact.to(node), evaluator, region);
                }
                Op::Call { callee, .. } => self.skip_call(fact.to(callee), evaluator),
                _ => {}
            }
        }
    }

    /// A function that is called from nowhere else is skipped too.
    fn skip_call(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>) {
        if let Value::Made(function) = self.facts.value(fact.at)
            && let Op::Function(id) = self.bundle.op(function)
            && self.facts.uses(function).calls.len() == 1
        {
            let body = self.bundle.summary(function)[id].body;
            deeper(|| self.diverge(fact.moved(function), evaluator, &[], &[body]));
        }
    }

    /// `fact` is at a `return` that is skipped, so the exits after it are taken.
    fn go_past(&mut self, fact: Fact, evaluator: &Evaluator<'_, 'b>, skipped: RegionId) {
        let summary = self.bundle.summary(fact.at);
        let Some(function) = summary.function_of(fact.at.node) else { return };
        // Those after a later `return` of this kind have been seen to.
        let last = summary[function].returns.last().map_or(0, |it| it.index());
        let end = self.passed.entry((fact.at.file, function, fact.within)).or_insert(usize::MAX);
        let seen = *end;
        *end = seen.min(fact.at.node.index());
        let inside =
            |&it: &NodeId| it.index() <= last || summary.is_within(it, summary[function].body);
        for node in (fact.at.node.index()..seen.min(summary.nodes.len()))
            .map(NodeId::new)
            .take_while(inside)
        {
            match summary[node].op {
                _ if summary.is_within(node, skipped) => {}
                _ if summary.function_of(node) != Some(function) => {}
                Op::Throw | Op::Reject => self.fault(fact.to(node), Harm::Throws),
                Op::Return(_) => self.take_return(fact.to(node), evaluator),
                _ => {}
            }
        }
    }

    /// `fact` is at the store that is skipped. If no other one gives the property a value, it has
    /// that of its definition, or none.
    fn keep_property(&mut self, fact: Fact, object: NodeId, name: NameId, taken: &[RegionId]) {
        let summary = self.bundle.summary(fact.at);
        let owner = self.facts.value(fact.at.to(object));
        let sets = |&store: &At| match self.bundle.op(store) {
            Op::Store { object, value, .. } if store != fact.at => {
                self.facts.value(store.to(object)) == owner
                    && self.facts.value(store.to(value)).truth() != Some(false)
            }
            _ => false,
        };
        let stores = self.facts.stores(&summary[name]);
        let near = stores.partition_point(|&it| it < fact.at);
        let near = &stores[near.saturating_sub(MOST_WRITES)..stores.len().min(near + MOST_WRITES)];
        let is_set_in = |region: &RegionId| {
            self.facts.outline(fact.at.file).effects(*region).iter().any(|&it| {
                matches!(summary[it].op, Op::Store { key, .. } if key == Key::Named(name))
                    && sets(&fact.at.to(it))
            })
        };
        if !self.is_followed(fact.at.to(object))
            || near.iter().any(sets)
            || taken.iter().any(is_set_in)
        {
            return;
        }
        let paths =
            match self.facts.own(owner, &summary[name]).filter(|it| it.node != NodeId::OTHER) {
                Some(initial) => self.stand_ins(&self.facts.on(Binary::default()), initial, 0),
                None => vec![self.paths.ending(End::Fallback(Value::Undefined))],
            };
        for path in paths {
            self.store(fact.with(path), object, Key::Named(name));
        }
    }

    /// Whether a call of a function fails: surely, or under conditions that are not known.
    pub(super) fn failure_of(
        &self,
        evaluator: &Evaluator<'_, 'b>,
        call: Option<At>,
        function: At,
        depth: usize,
    ) -> Option<bool> {
        let id = match self.bundle.op(function) {
            Op::Function(id) => id,
            Op::Object(class) => {
                let members = self.bundle.summary(function).members(class);
                let fails = |(_, it)| self.failure_of(evaluator, call, function.to(it), depth);
                return members.filter(|it| it.0 == Key::Constructor).filter_map(fails).max();
            }
            _ => return None,
        };
        let body = self.bundle.summary(function)[id].body;
        evaluator.inside(call, function, || self.failure(evaluator, function.file, body, depth - 1))
    }

    /// Further in, only a failure that is sure counts.
    pub(super) fn failure(
        &self,
        evaluator: &Evaluator<'_, 'b>,
        file: FileId,
        region: RegionId,
        depth: usize,
    ) -> Option<bool> {
        let fails = |&(node, _): &(NodeId, bool)| match self.bundle.op(file.at(node)) {
            Op::Throw | Op::Reject => true,
            Op::Call { callee, .. } => match evaluator.refuelled().value(file.at(callee)) {
                Value::Made(function) if depth > 0 => {
                    self.failure_of(evaluator, Some(file.at(node)), function, depth) == Some(true)
                }
                callee => callee == Value::Api(Api::Reject),
            },
            _ => false,
        };
        evaluator.running(file, region, false).into_iter().filter(fails).map(|it| it.1).max()
    }

    pub(super) fn is_async(&self, function: At) -> bool {
        let summary = self.bundle.summary(function);
        matches!(summary[function.node].op, Op::Function(id) if summary[id].timing == Timing::Async)
    }
}
