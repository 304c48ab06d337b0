//! The subtype check: does every value of the sender's type belong to the receiver's?

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::alternatives::{Accepted, Alternatives, primitive};
use super::memo::Memo;
use super::misfit::{Item, Leaf, Misfit, Part, Problem, Step, has_other_tag, is_other_kind};
use super::primitives::fit_primitive;
use super::shapes::{
    are_alike, defaults_differ, has_unrecorded_change, is_unread_result, takes_anything, underlying,
};
use crate::limits::{Budget, Spent, deeper};
use crate::schema::{Field, Function, Gap, Kind, Type};

type Fitted<'a> = Result<Option<&'a Misfit<'a>>, Spent>;

/// A place for a value.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub ty: &'a Type<'a>,
    pub optional: bool,
}

impl<'a> From<&Field<'a>> for Slot<'a> {
    fn from(field: &Field<'a>) -> Self {
        Self { ty: field.ty, optional: field.optional }
    }
}

impl<'a> From<&'a Type<'a>> for Slot<'a> {
    fn from(ty: &'a Type<'a>) -> Self {
        Self { ty, optional: false }
    }
}

/// The items of a misfit in the making.
#[derive(Default)]
pub struct Found<'a>(pub Vec<Item<'a>>);

impl<'a> Found<'a> {
    fn add(
        &mut self,
        step: Option<Step<'a>>,
        problem: Problem<'a>,
        sender: Option<&'a Type<'a>>,
        receiver: Option<&'a Type<'a>>,
    ) {
        self.0.push((step, Part::Leaf(Leaf { problem, sender, receiver })));
    }

    fn inside(&mut self, step: Option<Step<'a>>, misfit: Option<&'a Misfit<'a>>) {
        self.0.extend(misfit.map(|misfit| (step, Part::Inside(misfit))));
    }
}

pub struct Fitter<'a> {
    arena: &'a Bump,
    pub steps: Budget,
    /// By the two types, and by whether they are single alternatives.
    memo: Memo<(usize, usize, bool), &'a Misfit<'a>>,
    nullable: FxHashMap<usize, bool>,
}

impl<'a> Fitter<'a> {
    pub fn new(arena: &'a Bump, steps: Budget) -> Self {
        Self { arena, steps, memo: Memo::default(), nullable: FxHashMap::default() }
    }

    pub fn slot(
        &mut self,
        found: &mut Found<'a>,
        step: Option<Step<'a>>,
        sender: Slot<'a>,
        receiver: Slot<'a>,
    ) -> Result<(), Spent> {
        self.steps.spend(1)?;
        let (from, to) = (underlying(sender.ty), underlying(receiver.ty));
        if has_unrecorded_change(from, to) {
            found.add(step, Problem::Unrecorded, Some(sender.ty), Some(receiver.ty));
        }
        if matches!(to.kind, Kind::Void) {
            return Ok(());
        }
        let receiver_nullable = takes_anything(to) || self.is_nullable(receiver.ty)?;
        let sends_null = self.is_nullable(sender.ty)?;
        let mut add = |problem| found.add(step, problem, Some(sender.ty), Some(receiver.ty));
        if matches!(from.kind, Kind::Void) {
            if !receiver.optional && !takes_anything(to) && from.unrecorded.is_none() {
                add(Problem::Missing { receiver_nullable });
            }
            return Ok(());
        }
        if sender.optional && !receiver.optional {
            add(Problem::Absent { receiver_nullable });
        }
        if sends_null && !receiver_nullable {
            add(Problem::Null { receiver_optional: receiver.optional });
        }
        let misfit = self.remembered(from, to, false, Self::alternatives)?;
        if sender.optional
            && receiver.optional
            && defaults_differ(from, to)
            && !misfit.is_some_and(is_other_kind)
        {
            add(Problem::Default);
        }
        found.inside(step, misfit);
        Ok(())
    }

    fn is_nullable(&mut self, ty: &'a Type<'a>) -> Result<bool, Spent> {
        let ty = ty.without_alias();
        if !matches!(ty.kind, Kind::Union(_)) {
            return Ok(matches!(ty.kind, Kind::Nullable(_)));
        }
        if let Some(&known) = self.nullable.get(&ty.id()) {
            return Ok(known);
        }
        let alternatives = Alternatives::of(ty);
        self.nullable.insert(ty.id(), alternatives.nullable);
        self.steps.spend(alternatives.cost).map(|()| alternatives.nullable)
    }

    fn remembered(
        &mut self,
        sender: &'a Type<'a>,
        receiver: &'a Type<'a>,
        single: bool,
        compare: fn(&mut Self, &'a Type<'a>, &'a Type<'a>) -> Result<Found<'a>, Spent>,
    ) -> Fitted<'a> {
        if sender.kind.is_same_leaf(&receiver.kind) {
            return Ok(None);
        }
        let visit = match self.memo.start((sender.id(), receiver.id(), single)) {
            Ok(visit) => visit,
            Err(known) => return Ok(known),
        };
        let Found(items) = deeper(|| compare(self, sender, receiver))?;
        let misfit = match *items {
            [] => None,
            [(None, Part::Inside(only))] => Some(only),
            _ => {
                let weight =
                    items.iter().fold(0, |sum: u64, (_, part)| sum.saturating_add(part.weight()));
                Some(
                    &*self
                        .arena
                        .alloc(Misfit { items: self.arena.alloc_slice_copy(&items), weight }),
                )
            }
        };
        self.memo.finish(&visit, misfit);
        Ok(misfit)
    }

    /// Each of the sender's alternatives has to fit one of the receiver's.
    fn alternatives(
        &mut self,
        sender: &'a Type<'a>,
        receiver: &'a Type<'a>,
    ) -> Result<Found<'a>, Spent> {
        let (from, to) = (Alternatives::of(sender), Alternatives::of(receiver));
        self.steps.spend(from.cost + to.cost)?;
        let mut found = Found::default();
        let has_unknown =
            |members: &[&Type<'_>]| members.iter().any(|ty| matches!(ty.kind, Kind::Unknown(_)));
        if to.members.iter().any(|ty| takes_anything(ty)) && !has_unknown(&from.members) {
            return Ok(found);
        }

        for (sent, known) in from.renumbered(&to) {
            found.add(None, Problem::Renumbered(sent, known), Some(sender), Some(receiver));
        }
        let accepted = Accepted::of(&to.members);
        let vague =
            accepted.others.iter().any(|ty| matches!(ty.kind, Kind::Unrecorded(Gap::Others)));
        let (mut problems, mut values) = (Vec::new(), Vec::new());
        for (position, &member) in from.members.iter().enumerate() {
            let problem = match (primitive(member.kind), member.kind) {
                (Some((base, sent)), _) => fit_primitive(member.kind, base, sent, &accepted),
                (_, Kind::Unrecorded(Gap::Others)) if vague => None,
                (_, Kind::Unrecorded(Gap::Others)) => Some(Problem::Loose),
                _ if takes_anything(member) => Some(Problem::Loose),
                _ => self.nearest(&mut found, member, &accepted.others, position)?,
            };
            match problem {
                None => {}
                Some(Problem::Kind) if has_unknown(&[member]) || has_unknown(&accepted.others) => {
                    problems.push(Problem::Unknown);
                }
                Some(Problem::Kind) if vague => problems.push(Problem::Loose),
                Some(Problem::Values(_)) => values.push(member),
                Some(problem) => problems.push(problem),
            }
        }
        if !values.is_empty() {
            problems.push(Problem::Values(self.arena.alloc_slice_copy(&values)));
        }
        let mut told = FxHashSet::default();
        for problem in
            problems.into_iter().filter(|problem| told.insert(std::mem::discriminant(problem)))
        {
            found.add(None, problem, Some(sender), Some(receiver));
        }
        Ok(found)
    }

    /// Fits a value that is no primitive to the candidate that suits it best.
    fn nearest(
        &mut self,
        found: &mut Found<'a>,
        member: &'a Type<'a>,
        candidates: &[&'a Type<'a>],
        position: usize,
    ) -> Result<Option<Problem<'a>>, Spent> {
        // Members mostly keep their order, so the search starts at the same position.
        let (before, after) = candidates.split_at(position.min(candidates.len()));
        let (mut best, mut tried) = (None, 0);
        for &candidate in after.iter().chain(before) {
            self.steps.spend(1)?;
            if !are_alike(member.kind, candidate.kind) {
                continue;
            }
            let mark = self.memo.mark();
            let Some(misfit) = self.remembered(member, candidate, true, Self::compound)? else {
                return Ok(None);
            };
            if candidates.len() > 1 {
                // This misfit may go unreported, and with it the grounds for what was assumed
                // inside.
                self.memo.forget_assumptions(mark);
            }
            tried += 1;
            let rank = (has_other_tag(misfit), misfit.weight);
            if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                best = Some((rank, misfit));
            }
        }
        Ok(match best {
            None => Some(Problem::Kind),
            Some(((true, _), _)) if tried > 1 => Some(Problem::Values(&[])),
            Some((_, misfit)) => {
                found.inside(None, Some(misfit));
                None
            }
        })
    }

    /// Compares two single alternatives that `are_alike`.
    fn compound(
        &mut self,
        sender: &'a Type<'a>,
        receiver: &'a Type<'a>,
    ) -> Result<Found<'a>, Spent> {
        let mut all = Found::default();
        let found = &mut all;
        let whole =
            |found: &mut Found<'a>, problem| found.add(None, problem, Some(sender), Some(receiver));
        match (sender.kind, receiver.kind) {
            (Kind::Object(from), Kind::Object(to)) => self.fields(found, from.fields, to.fields)?,
            (Kind::Function(from), Kind::Function(to)) => self.function(found, from, to)?,
            (Kind::Array(from), Kind::Array(to)) => {
                self.slot(found, Some(Step::Element), from.into(), to.into())?;
            }
            (Kind::Promise(from), Kind::Promise(to)) if is_unread_result(from, to) => {
                whole(found, Problem::Loose);
            }
            (Kind::Promise(from), Kind::Promise(to)) | (Kind::Emitter(from), Kind::Emitter(to)) => {
                self.slot(found, Some(Step::Content), from.into(), to.into())?;
            }
            (Kind::Map(Some(from)), Kind::Map(Some(to))) => {
                self.slot(found, Some(Step::DictionaryValue), from.into(), to.into())?;
            }
            (Kind::Object(from), Kind::Map(Some(to))) => {
                for field in from.fields {
                    self.slot(found, Some(Step::Field(field.name)), field.ty.into(), to.into())?;
                }
            }
            (Kind::Map(Some(from)), Kind::Object(to)) => {
                if to.fields.iter().any(|field| !field.optional) {
                    whole(found, Problem::Loose);
                }
                for field in to.fields {
                    self.slot(found, Some(Step::Field(field.name)), from.into(), field.into())?;
                }
            }
            (Kind::Unknown(from), Kind::Unknown(to)) => {
                // Nothing says which way the named types flow, so they have to fit both ways.
                let mut named = Found::default();
                for (&a, &b) in from.references.iter().zip(to.references) {
                    self.slot(&mut named, None, a.into(), b.into())?;
                    self.slot(&mut named, None, b.into(), a.into())?;
                }
                if !named.0.is_empty() {
                    whole(found, Problem::Unknown);
                }
            }
            // What is left is an object of any shape on one side.
            (_, Kind::Map(Some(to))) if !takes_anything(underlying(to)) => {
                whole(found, Problem::Loose);
            }
            (_, Kind::Object(to)) if !to.fields.is_empty() => whole(found, Problem::Loose),
            _ => {}
        }
        Ok(all)
    }

    /// Fits the fields of one object to those of another. Of repeated names, the last counts.
    pub fn fields(
        &mut self,
        found: &mut Found<'a>,
        sender: &'a [Field<'a>],
        receiver: &'a [Field<'a>],
    ) -> Result<(), Spent> {
        self.steps.spend(sender.len() + receiver.len())?;
        let by_name = |fields: &'a [Field<'a>]| -> FxHashMap<_, _> {
            fields.iter().map(|field| (field.name, field)).collect()
        };
        let (sent, mut wanted) = (by_name(sender), by_name(receiver));
        for from in sender.iter().filter(|&from| std::ptr::eq(sent[from.name], from)) {
            let step = Some(Step::Field(from.name));
            match wanted.remove(from.name) {
                Some(to) => self.slot(found, step, from.into(), to.into())?,
                None => {
                    found.add(
                        step,
                        Problem::Extra { optional: from.optional },
                        Some(from.ty),
                        None,
                    );
                }
            }
        }
        for to in receiver.iter().filter_map(|to| wanted.remove(to.name)) {
            self.unsent(found, Step::Field(to.name), to)?;
        }
        Ok(())
    }

    fn unsent(
        &mut self,
        found: &mut Found<'a>,
        step: Step<'a>,
        wanted: &Field<'a>,
    ) -> Result<(), Spent> {
        if !wanted.optional && !matches!(underlying(wanted.ty).kind, Kind::Void) {
            let problem = Problem::Missing { receiver_nullable: self.is_nullable(wanted.ty)? };
            found.add(Some(step), problem, None, Some(wanted.ty));
        }
        Ok(())
    }

    /// The receiver of a function calls it. Arguments past those that it declares do no harm.
    fn function(
        &mut self,
        found: &mut Found<'a>,
        sender: &Function<'a>,
        receiver: &Function<'a>,
    ) -> Result<(), Spent> {
        for (position, declared) in sender.params.iter().enumerate() {
            match receiver.params.get(position) {
                Some(passed) => self.slot(
                    found,
                    Some(Step::Argument(declared.name, passed.name)),
                    passed.into(),
                    declared.into(),
                )?,
                None => {
                    self.unsent(found, Step::Argument(declared.name, declared.name), declared)?;
                }
            }
        }
        if let Some(position) =
            first_moved(receiver.params, sender.params).filter(|_| found.0.is_empty())
        {
            let (declared, passed) = (sender.params[position], receiver.params[position]);
            found.add(
                Some(Step::Argument(declared.name, passed.name)),
                Problem::Moved,
                Some(passed.ty),
                Some(declared.ty),
            );
        }
        self.slot(found, Some(Step::Return), sender.returns.into(), receiver.returns.into())
    }
}

/// The first position at which one list has a name that the other has somewhere else.
pub fn first_moved(a: &[Field<'_>], b: &[Field<'_>]) -> Option<usize> {
    let (in_a, in_b): (FxHashSet<_>, FxHashSet<_>) =
        (a.iter().map(|x| x.name).collect(), b.iter().map(|x| x.name).collect());
    a.iter()
        .zip(b)
        .position(|(a, b)| a.name != b.name && (in_b.contains(a.name) || in_a.contains(b.name)))
}
