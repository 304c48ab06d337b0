//! Decides which changes the JS package calls unsafe, given which way the value flows.

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use super::change::{
    CONFLICTING_TYPES, Change, Detail, Fault, Member, MemberChange, Nullability, PROPERTY_MISMATCH,
    PropertyChange,
};
use super::compare::parameter_mismatch;
use super::format::label;
use crate::limits::{Budget, Spent, deeper};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Flow {
    ToNative,
    FromNative,
}

pub struct Problem<'a> {
    pub code: &'static str,
    pub fault: &'a Fault<'a>,
}

/// The problems in a change, once for each way to reach them. If that is more than `steps`
/// allows, once for each shared type, with the middle of long paths left out.
pub fn problems<'a>(
    arena: &'a Bump,
    change: &'a Change<'a>,
    flow: Flow,
    steps: &mut Budget,
) -> Vec<Problem<'a>> {
    if change.is_error() {
        return vec![Problem { code: "incompatibleTypes", fault: change.fault }];
    }
    let run = |steps: &mut Budget, seen| {
        let mut assessor = Assessor { arena, steps, seen, path: Vec::new(), found: Vec::new() };
        assessor.visit(change, flow).map(|()| assessor.found)
    };
    run(steps, None)
        .or_else(|Spent| run(&mut { Budget::UNLIMITED }, Some(FxHashSet::default())))
        .unwrap_or_default()
}

/// The steps kept at each end of an abridged path.
const KEPT_STEPS: usize = 4;

#[derive(Clone, Copy)]
enum Step<'a> {
    Property(&'a str),
    Parameter(usize),
}

struct Assessor<'a, 'b> {
    arena: &'a Bump,
    steps: &'b mut Budget,
    /// Set when abridging.
    seen: Option<FxHashSet<(*const Change<'a>, Flow)>>,
    path: Vec<(Step<'a>, &'a Change<'a>)>,
    found: Vec<Problem<'a>>,
}

impl<'a> Assessor<'a, '_> {
    fn visit(&mut self, change: &'a Change<'a>, flow: Flow) -> Result<(), Spent> {
        self.steps.spend(1)?;
        if self.seen.as_mut().is_some_and(|seen| !seen.insert((change, flow))) {
            return Ok(());
        }
        deeper(|| match &change.detail {
            // An error inside makes the whole an error, so none is met here.
            Detail::Error => Ok(()),
            Detail::Properties(log) => self.properties(log, change.fault, flow),
            Detail::Members(log) => self.members(log, flow),
            Detail::Nullable(nullability) => self.nullability(nullability, flow),
            Detail::Function { returns, params } => {
                returns.map_or(Ok(()), |returns| self.visit(returns, flow))?;
                let back = if flow == Flow::ToNative { Flow::FromNative } else { Flow::ToNative };
                params
                    .iter()
                    .try_for_each(|&(index, inner)| self.enter(Step::Parameter(index), inner, back))
            }
        })
    }

    fn enter(&mut self, step: Step<'a>, change: &'a Change<'a>, flow: Flow) -> Result<(), Spent> {
        self.path.push((step, change));
        self.visit(change, flow)?;
        self.path.pop();
        Ok(())
    }

    fn properties(
        &mut self,
        log: &[PropertyChange<'a>],
        types: &'a Fault<'a>,
        flow: Flow,
    ) -> Result<(), Spent> {
        self.steps.spend(log.len())?;
        let (mut absent, mut optional) = (Vec::new(), Vec::new());
        for change in log {
            match (flow, change) {
                (Flow::ToNative, PropertyChange::Missing(field))
                | (Flow::FromNative, PropertyChange::Added(field))
                    if !field.optional =>
                {
                    absent.push((field.name, None));
                }
                // Quirk: what else changed in such a property is never looked at.
                (Flow::ToNative, PropertyChange::MadeOptional(name, _))
                | (Flow::FromNative, PropertyChange::MadeStrict(name, _)) => {
                    optional.push((*name, None));
                }
                _ => {}
            }
        }
        let wording = match flow {
            Flow::ToNative => [
                ("removedProps", "Object removed required properties expected by native"),
                ("optionalProps", "Property made optional, but native requires it"),
            ],
            Flow::FromNative => [
                ("addedProps", "Object added required properties, which native will not provide"),
                ("requiredProps", "Property made strict, but native may not provide it"),
            ],
        };
        let previous = (!self.path.is_empty()).then_some(types);
        for ((code, message), items) in wording.into_iter().zip([absent, optional]) {
            if !items.is_empty() {
                let items = self.arena.alloc_slice_copy(&items);
                self.report(code, Fault::Properties { message, items, previous })?;
            }
        }
        log.iter().try_for_each(|change| match *change {
            PropertyChange::Nested(name, inner) => self.enter(Step::Property(name), inner, flow),
            _ => Ok(()),
        })
    }

    fn members(&mut self, log: &[MemberChange<'a>], flow: Flow) -> Result<(), Spent> {
        self.steps.spend(log.len())?;
        let sent_only = log.iter().filter(|change| change.added == (flow == Flow::ToNative));
        let items: Vec<_> = sent_only
            .map(|change| match change.member {
                Member::OfEnum(member) => (member.name, None),
                Member::OfUnion(member) => (&*self.arena.alloc_str(&label(member, true)), None),
            })
            .collect();
        if items.is_empty() {
            return Ok(());
        }
        let (code, message) = match (flow, log[0].member) {
            (Flow::ToNative, Member::OfEnum(_)) => {
                ("addedMemberCases", "Enum added items, but native will not expect/support them")
            }
            (Flow::ToNative, Member::OfUnion(_)) => {
                ("addedMemberCases", "Union added items, but native will not expect/support them")
            }
            (Flow::FromNative, Member::OfEnum(_)) => {
                ("removedMemberCases", "Enum removed items, but native may still provide them")
            }
            (Flow::FromNative, Member::OfUnion(_)) => {
                ("removedMemberCases", "Union removed items, but native may still provide them")
            }
        };
        self.report(code, Fault::Members { message, items: self.arena.alloc_slice_copy(&items) })
    }

    fn nullability(&mut self, change: &Nullability<'a>, flow: Flow) -> Result<(), Spent> {
        let wording = match (flow, change.reduced, change.with_void) {
            (Flow::ToNative, false, true) => Some((
                "nullableOfNonNull",
                "Native may not be able to safely handle presence of type",
            )),
            (Flow::ToNative, false, false) => {
                Some(("nullableOfNonNull", "Type made nullable, but native requires it"))
            }
            (Flow::FromNative, true, true) => {
                Some(("nonNullableOfNull", "Type set to void but native may still provide a value"))
            }
            (Flow::FromNative, true, false) => Some((
                "nonNullableOfNull",
                "Type made non-nullable, but native might provide null still",
            )),
            _ => None,
        };
        if let Some((code, message)) = wording {
            self.report(
                code,
                Fault::Types { message, js: change.js, native: change.native, previous: None },
            )?;
        }
        change.interior.map_or(Ok(()), |interior| self.visit(interior, flow))
    }

    /// Records a problem, wrapped in the path that leads to it.
    fn report(&mut self, code: &'static str, fault: Fault<'a>) -> Result<(), Spent> {
        let (outer, inner) = match self.path.len() {
            long if self.seen.is_some() && long > 2 * KEPT_STEPS => {
                (&self.path[..KEPT_STEPS], &self.path[long - KEPT_STEPS..])
            }
            _ => (&self.path[..], &[][..]),
        };
        self.steps.spend(outer.len())?;
        let mut fault = &*self.arena.alloc(fault);
        for &(step, change) in outer.iter().chain(inner).rev() {
            let Fault::Types { js, native, .. } = *change.fault else { continue };
            let message = match step {
                Step::Property(_) => CONFLICTING_TYPES,
                Step::Parameter(index) => parameter_mismatch(self.arena, index),
            };
            fault = self.arena.alloc(Fault::Types { message, js, native, previous: Some(fault) });
            if let Step::Property(name) = step {
                let items = self.arena.alloc([(name, Some(fault))]);
                fault = self.arena.alloc(Fault::Properties {
                    message: PROPERTY_MISMATCH,
                    items,
                    previous: None,
                });
            }
        }
        self.found.push(Problem { code, fault });
        Ok(())
    }
}
