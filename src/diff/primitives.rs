//! Whether a string, number or boolean is among what a receiver accepts.

use super::alternatives::{Accepted, Literal, Primitive, Values, precision};
use super::misfit::Problem;
use crate::schema::{Kind, Number};

pub fn fit_primitive<'a>(
    kind: Kind<'a>,
    base: Primitive,
    sent: Values<'a>,
    accepted: &Accepted<'a>,
) -> Option<Problem<'a>> {
    match sent {
        Values::One(literal) if accepted.literals.contains(&literal) => None,
        _ if accepted.all.contains(&base) => {
            if base == Primitive::Number {
                fit_number(kind, sent, &accepted.precisions)
            } else {
                None
            }
        }
        Values::Unlisted if accepted.unlisted.contains(&base) => None,
        _ if accepted.unlisted.contains(&base) => Some(Problem::Loose),
        _ if !accepted.listed.contains(&base) => Some(Problem::Kind),
        Values::One(_) => Some(Problem::Values(&[])),
        Values::All => Some(Problem::Unbounded),
        Values::Unlisted => Some(Problem::Loose),
    }
}

fn fit_number<'a>(kind: Kind<'a>, sent: Values<'a>, precisions: &[Number]) -> Option<Problem<'a>> {
    let is_int32 = match sent {
        Values::One(Literal::Number(bits)) => {
            let value = f64::from_bits(bits);
            value.fract() == 0.0 && (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&value)
        }
        _ => matches!(kind, Kind::Number(Number::Int32) | Kind::Reserved(_)),
    };
    if is_int32
        || precisions
            .iter()
            .any(|&to| matches!(to, Number::Plain | Number::Double) || Some(to) == precision(kind))
    {
        None
    } else if precisions.contains(&Number::Float) {
        Some(Problem::Rounding)
    } else {
        Some(Problem::Fraction)
    }
}
