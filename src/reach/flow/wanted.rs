//! A goal, in the terms of the flow.

use super::path::{End, Handed, Harm, Path, Paths, Step};
use crate::reach::query::{Context, Goal, Origin, Problem, Usage};
use crate::reach::values::Binary;

#[derive(Default)]
pub struct Wanted<'b> {
    /// What the modules and views are looked up by.
    pub names: &'b [String],
    /// The path of the module that such a lookup gives.
    pub module: Option<Path>,
    pub view: Option<Path>,
    /// The name of a view in the Expo module that `names` has.
    pub view_name: Option<&'b str>,
    /// The name to go by when a library lets the module escape.
    pub member: Option<&'b str>,
    pub counts_writes: bool,
    pub methods: &'b [String],
    pub binary: Binary<'b>,
    /// Only what the scope itself asks for by name counts.
    pub is_ask: bool,
}

/// The path of a member's own value.
pub fn member_path(paths: &mut Paths<'_>, usage: Usage, problem: Problem) -> Path {
    let fault = paths.fault(Harm::Lasts);
    match (problem, usage) {
        (Problem::Missing, _) => paths.ending(End::Missing),
        (Problem::Differs, Usage::Called) => paths.before(Step::Call, fault),
        (Problem::Differs, _) => fault,
    }
}

impl<'b> Wanted<'b> {
    pub fn new(goal: &'b Goal, context: &'b Context, paths: &mut Paths<'b>) -> Self {
        let is_ask = context.baseline.is_some();
        let wanted = Self::of(goal, paths);
        let binary = Binary { context: Some(context), ..wanted.binary };
        Self { binary, is_ask, ..wanted }
    }

    fn of(goal: &'b Goal, paths: &mut Paths<'b>) -> Self {
        let one = std::slice::from_ref;
        let lack = |problem: Problem, lack| {
            if problem == Problem::Missing { lack } else { Binary::default() }
        };
        let absent = |problem, absent| lack(problem, Binary { absent, ..Binary::default() });
        let view = Some(member_path(paths, Usage::Called, Problem::Differs));
        match *goal {
            Goal::Package { ref names, problem, .. } => Self {
                names,
                module: Some(member_path(paths, Usage::Read, problem)),
                view,
                binary: absent(problem, names),
                ..Self::default()
            },
            Goal::Module { ref name, ref methods, problem } => Self {
                names: one(name),
                module: Some(member_path(paths, Usage::Read, problem)),
                methods,
                binary: absent(problem, one(name)),
                ..Self::default()
            },
            Goal::View { ref name, ref owner, problem } => Self {
                names: one(owner.as_ref().unwrap_or(name)),
                view,
                view_name: owner.as_ref().map(|_| name.as_str()),
                binary: absent(problem, one(name)),
                ..Self::default()
            },
            Goal::Member { ref module, ref names, usage, problem } => {
                let last = member_path(paths, usage, problem);
                let steps = names.iter().rev();
                let member = match &names[..] {
                    [only] => Some((module.as_str(), only.as_str())),
                    _ => None,
                };
                Self {
                    names: one(module),
                    module: Some(steps.fold(last, |rest, it| paths.before(Step::Read(it), rest))),
                    member: names.first().map(String::as_str),
                    counts_writes: usage == Usage::Read,
                    binary: lack(problem, Binary { member, ..Binary::default() }),
                    ..Self::default()
                }
            }
            Goal::Named { ref name, usage, problem, ref from } => Self {
                names: from.as_ref().map_or(&[], |origin| one(&origin.module)),
                module: from.as_ref().map(|Origin { member, .. }| {
                    let gives = paths.ending(End::Handed(Handed::Export));
                    member.as_ref().map_or(gives, |it| paths.before(Step::Read(it), gives))
                }),
                member: Some(name),
                counts_writes: usage == Usage::Read,
                binary: lack(
                    problem,
                    Binary { is_field: usage == Usage::Field, ..Binary::default() },
                ),
                ..Self::default()
            },
        }
    }
}
