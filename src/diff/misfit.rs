//! The ways in which a sender's values can fall outside a receiver's type.

use rustc_hash::FxHashSet;

use crate::limits::deeper;
use crate::schema::{Field, Type};

#[derive(Clone, Copy)]
pub enum Problem<'a> {
    /// The receiver takes nothing of this kind.
    Kind,
    /// The receiver takes some values of this kind, but not these.
    Values(&'a [&'a Type<'a>]),
    /// The sender may send any string, number or boolean, and the receiver lists the ones it takes.
    Unbounded,
    Null {
        receiver_optional: bool,
    },
    /// The sender may leave it out.
    Absent {
        receiver_nullable: bool,
    },
    /// The sender never sends it.
    Missing {
        receiver_nullable: bool,
    },
    /// The receiver does not know it.
    Extra {
        optional: bool,
    },
    /// The receiver takes 32-bit integers.
    Fraction,
    /// The receiver takes 32-bit floats.
    Rounding,
    /// The two sides assume different values when it is left out.
    Default,
    /// The receiver has an argument of this name in another position.
    Moved,
    /// One of the types says too little to tell.
    Loose,
    /// An enum's member has this value for the sender, and another for the receiver.
    Renumbered(&'a Field<'a>, &'a Field<'a>),
    /// The source of a type that codegen did not record has changed.
    Unrecorded,
    /// One of the types is of an unknown kind.
    Unknown,
}

#[derive(Clone, Copy)]
pub enum Step<'a> {
    Field(&'a str),
    Element,
    DictionaryValue,
    /// What a promise resolves to, or an emitter emits.
    Content,
    Return,
    /// An argument of a function that was sent, so it flows the other way. With its name for the
    /// function's sender and for its receiver.
    Argument(&'a str, &'a str),
}

#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    pub problem: Problem<'a>,
    pub sender: Option<&'a Type<'a>>,
    pub receiver: Option<&'a Type<'a>>,
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Leaf(Leaf<'a>),
    Inside(&'a Misfit<'a>),
}

pub type Item<'a> = (Option<Step<'a>>, Part<'a>);

/// All that is wrong with one pair of types. Pairs of aliases share theirs.
pub struct Misfit<'a> {
    pub items: &'a [Item<'a>],
    /// How bad it is, for choosing the nearest member of a union.
    pub(super) weight: u64,
}

impl Part<'_> {
    pub(super) fn weight(&self) -> u64 {
        match self {
            Self::Inside(misfit) => misfit.weight,
            Self::Leaf(leaf) => match leaf.problem {
                Problem::Extra { .. } | Problem::Default => 1,
                Problem::Fraction | Problem::Rounding | Problem::Moved | Problem::Loose => 1 << 12,
                Problem::Unbounded | Problem::Absent { receiver_nullable: true } => 1 << 24,
                _ => 1 << 36,
            },
        }
    }
}

/// The misfits already walked, each with whether it was met in reverse.
pub type Seen = FxHashSet<(usize, bool)>;

/// Calls `visit` with each leaf, its path, and whether its value flows the other way.
pub fn each_leaf<'a>(
    items: &[Item<'a>],
    seen: &mut Seen,
    visit: &mut impl FnMut(&[Step<'a>], bool, &Leaf<'a>),
) {
    fn go<'a>(
        items: &[Item<'a>],
        path: &mut Vec<Step<'a>>,
        reversed: bool,
        seen: &mut Seen,
        visit: &mut impl FnMut(&[Step<'a>], bool, &Leaf<'a>),
    ) {
        for &(step, part) in items {
            let length = path.len();
            path.extend(step);
            let reversed = reversed != matches!(step, Some(Step::Argument(..)));
            match part {
                Part::Leaf(leaf) => visit(path, reversed, &leaf),
                Part::Inside(inner)
                    if seen.insert((std::ptr::from_ref(inner).addr(), reversed)) =>
                {
                    deeper(|| go(inner.items, path, reversed, seen, visit));
                }
                Part::Inside(_) => {}
            }
            path.truncate(length);
        }
    }
    go(items, &mut Vec::new(), false, seen, visit);
}

fn has_leaf(misfit: &Misfit<'_>, test: impl Fn(&Leaf<'_>) -> bool) -> bool {
    misfit
        .items
        .iter()
        .any(|(step, part)| matches!((step, part), (None, Part::Leaf(leaf)) if test(leaf)))
}

pub(super) fn is_other_kind(misfit: &Misfit<'_>) -> bool {
    has_leaf(misfit, |leaf| matches!(leaf.problem, Problem::Kind))
}

/// Whether two objects disagree on a field that holds one literal, as in a tagged union.
pub(super) fn has_other_tag(misfit: &Misfit<'_>) -> bool {
    let is_tag = |leaf: &Leaf<'_>| {
        matches!(leaf.problem, Problem::Values(_))
            && leaf.sender.is_some_and(|ty| ty.kind.is_literal())
    };
    misfit
        .items
        .iter()
        .any(|(_, part)| matches!(part, Part::Inside(field) if has_leaf(field, is_tag)))
}
