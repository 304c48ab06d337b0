//! The order in which the JS package lines up the members of two unions.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::json::compare_utf16;
use crate::limits::deeper;
use crate::schema::{Field, Kind, Number, Type, walk};

/// Gives each word its place under the host's `localeCompare`. Words that tie share a place.
pub type Collate<'c> = &'c dyn Fn(&[&str]) -> Result<Vec<u32>>;

/// The places of the string literals and alias names in some types.
pub struct Ranks<'a>(FxHashMap<&'a str, u32>);

impl<'a> Ranks<'a> {
    pub fn of(roots: impl IntoIterator<Item = &'a Type<'a>>, collate: Collate<'_>) -> Result<Self> {
        let mut words = Vec::new();
        walk(roots, |ty| match ty.kind {
            Kind::StringLiteral(text) => words.push(text),
            Kind::Alias(definition) => words.push(definition.name),
            _ => {}
        });
        words.sort_unstable();
        words.dedup();
        let places = collate(&words)?;
        Ok(Self(words.into_iter().zip(places).collect()))
    }

    pub fn sorted(&self, members: &[&'a Type<'a>]) -> Vec<&'a Type<'a>> {
        let mut placed: Vec<_> = members.iter().copied().enumerate().collect();
        sort_as_v8(&mut placed, &|(i, a), (j, b)| self.compare(a, b, i.cmp(&j)).is_lt());
        placed.into_iter().map(|(_, member)| member).collect()
    }

    /// The order of members from two different unions.
    pub fn order(&self, a: &'a Type<'a>, b: &'a Type<'a>) -> Ordering {
        self.compare(a, b, Ordering::Equal)
    }

    /// Quirk: strings and booleans, at any depth, fall back on the members' `written` order, so
    /// this is not a total order.
    fn compare(&self, a: &'a Type<'a>, b: &'a Type<'a>, written: Ordering) -> Ordering {
        let inner = |a, b| deeper(|| self.compare(a, b, written));
        let types = |fields: &'a [Field<'a>]| fields.iter().map(|field| field.ty);
        match (a.kind, b.kind) {
            (Kind::Nullable(a), Kind::Nullable(b))
            | (Kind::Array(a), Kind::Array(b))
            | (Kind::Promise(a), Kind::Promise(b))
            | (Kind::Emitter(a), Kind::Emitter(b))
            | (Kind::Map(Some(a)), Kind::Map(Some(b))) => inner(a, b),
            (Kind::Nullable(a), _) => inner(a, b),
            (_, Kind::Nullable(b)) => inner(a, b),
            (Kind::Map(a), Kind::Map(b)) => a.is_some().cmp(&b.is_some()),
            (Kind::Boolean, Kind::Boolean)
            | (Kind::String, Kind::String)
            | (Kind::BooleanLiteral(_), Kind::BooleanLiteral(_)) => written,
            (Kind::NumberLiteral(a), Kind::NumberLiteral(b)) => {
                a.partial_cmp(&b).unwrap_or(Ordering::Equal)
            }
            (Kind::StringLiteral(a), Kind::StringLiteral(b)) => self.0.get(a).cmp(&self.0.get(b)),
            (Kind::Alias(a), Kind::Alias(b)) => self.0.get(a.name).cmp(&self.0.get(b.name)),
            (Kind::EnumName(_, a), Kind::EnumName(_, b)) => a.cmp(b),
            (Kind::Union(a), Kind::Union(b)) => {
                in_turn(a.iter().copied(), b.iter().copied(), inner)
            }
            (Kind::Function(a), Kind::Function(b)) => {
                in_turn(types(a.params), types(b.params), inner)
                    .then_with(|| inner(a.returns, b.returns))
            }
            (Kind::Object(a), Kind::Object(b)) => by_name(a.fields, b.fields, inner),
            (Kind::Enum(a), Kind::Enum(b)) => by_name(a.members, b.members, inner),
            (a, b) => rank_of_kind(a).cmp(&rank_of_kind(b)),
        }
    }
}

/// Shorter lists first, then by the first pair that differs.
fn in_turn<T>(
    a: impl ExactSizeIterator<Item = T>,
    b: impl ExactSizeIterator<Item = T>,
    order: impl Fn(T, T) -> Ordering,
) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| {
        a.zip(b).map(|(a, b)| order(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    })
}

fn by_name<'a>(
    a: &'a [Field<'a>],
    b: &'a [Field<'a>],
    order: impl Fn(&'a Type<'a>, &'a Type<'a>) -> Ordering,
) -> Ordering {
    let sorted = |fields: &'a [Field<'a>]| {
        let mut fields: Vec<_> = fields.iter().collect();
        fields.sort_by(|a, b| compare_utf16(a.name, b.name));
        fields.into_iter()
    };
    a.len().cmp(&b.len()).then_with(|| {
        in_turn(sorted(a), sorted(b), |a, b| {
            compare_utf16(a.name, b.name).then_with(|| order(a.ty, b.ty))
        })
    })
}

fn rank_of_kind(kind: Kind<'_>) -> u8 {
    match kind {
        Kind::ArrayBuffer | Kind::Int32Enum(_) | Kind::Unrecorded(_) | Kind::Unknown(_) => 0,
        Kind::Any => 1,
        Kind::Array(_) => 2,
        Kind::Boolean => 3,
        Kind::Function(_) => 4,
        Kind::Emitter(_) => 5,
        Kind::Promise(_) => 6,
        Kind::Map(_) => 7,
        Kind::Nullable(_) => 8,
        Kind::Number(Number::Plain) => 9,
        Kind::Number(Number::Int32) => 10,
        Kind::Number(Number::Double) => 11,
        Kind::Number(Number::Float) => 12,
        Kind::NumberLiteral(_) => 13,
        Kind::Object(_) => 14,
        Kind::BooleanLiteral(_) => 15,
        Kind::String => 16,
        Kind::StringLiteral(_) => 17,
        Kind::Void => 18,
        Kind::EnumName(..) => 19,
        Kind::Enum(_) => 20,
        Kind::Alias(_) => 21,
        Kind::Mixed => 22,
        Kind::Reserved(_) => 23,
        Kind::Union(_) => 24,
    }
}

/// A stable sort that, below 64 items, asks `less` the same questions as V8's.
///
/// Without a total order the result depends on the questions, and the standard sort may panic.
fn sort_as_v8<T: Copy>(items: &mut [T], less: &impl Fn(T, T) -> bool) {
    if items.len() >= 64 {
        let (left, right) = items.split_at_mut(items.len() / 2);
        sort_as_v8(left, less);
        sort_as_v8(right, less);
        let (left, right) = (left.to_vec(), right.to_vec());
        let (mut i, mut j) = (0, 0);
        for slot in items {
            let from_right = i == left.len() || (j < right.len() && less(right[j], left[i]));
            *slot = if from_right { right[j] } else { left[i] };
            *(if from_right { &mut j } else { &mut i }) += 1;
        }
        return;
    }
    let [first, second, ..] = *items else { return };
    let descending = less(second, first);
    let run =
        2 + items[1..].windows(2).take_while(|pair| less(pair[1], pair[0]) == descending).count();
    if descending {
        items[..run].reverse();
    }
    for next in run..items.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = low + (high - low) / 2;
            if less(items[next], items[middle]) { high = middle } else { low = middle + 1 }
        }
        items[low..=next].rotate_right(1);
    }
}
