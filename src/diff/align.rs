//! Pairs up the members of two lists.

use std::cmp::Ordering;

use crate::json::compare_utf16;
use crate::schema::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aligned<T> {
    Left(T),
    Right(T),
    Both(T, T),
}

/// Merges two sorted lists, in ascending order. Among equals, the last pairs with the last.
pub fn align<T: Copy>(
    mut left: &[T],
    mut right: &[T],
    order: impl Fn(T, T) -> Ordering,
) -> Vec<Aligned<T>> {
    let mut merged = Vec::with_capacity(left.len().max(right.len()));
    while let ([left_rest @ .., a], [right_rest @ .., b]) = (left, right) {
        let (next, rest) = match order(*a, *b) {
            Ordering::Equal => (Aligned::Both(*a, *b), (left_rest, right_rest)),
            Ordering::Greater => (Aligned::Left(*a), (left_rest, right)),
            Ordering::Less => (Aligned::Right(*b), (left, right_rest)),
        };
        merged.push(next);
        (left, right) = rest;
    }
    merged.extend(left.iter().rev().map(|&a| Aligned::Left(a)));
    merged.extend(right.iter().rev().map(|&b| Aligned::Right(b)));
    merged.reverse();
    merged
}

/// Pairs fields by name, in name order.
pub fn align_fields<'a>(
    left: &'a [Field<'a>],
    right: &'a [Field<'a>],
) -> Vec<Aligned<&'a Field<'a>>> {
    let order = |a: &Field<'_>, b: &Field<'_>| compare_utf16(a.name, b.name);
    let sorted = |fields: &'a [Field<'a>]| {
        let mut fields: Vec<_> = fields.iter().collect();
        fields.sort_by(|a, b| order(a, b));
        fields
    };
    align(&sorted(left), &sorted(right), order)
}

#[cfg(test)]
mod tests {
    use super::{Aligned::*, align};

    #[test]
    fn repeated_members_pair_from_the_end() {
        let merged = align(&["a", "b1", "b2"], &["b3", "c"], |a, b| a[..1].cmp(&b[..1]));
        assert_eq!(merged, [Left("a"), Left("b1"), Both("b2", "b3"), Right("c")]);
    }
}
