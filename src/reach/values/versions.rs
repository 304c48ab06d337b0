//! The binary's own version and build number, as JavaScript reads and compares them.

use std::cmp::Ordering;

use super::apis::{Comparison, Field};
use super::evaluate::Evaluator;
use super::value::Value;
use crate::reach::query::Context;

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn version(&self, field: Field) -> Value<'b> {
        let Some(Context { version, .. }) = self.binary.context else { return Value::Unknown };
        self.facts.reads_version.set(true);
        let text = match field {
            Field::Version => &version.version,
            Field::BuildNumber => &version.build_number,
        };
        text.as_deref().map_or(Value::Unknown, |text| self.missing(Value::Text(text)))
    }
}

/// Only a version of one to three numbers, on which those packages agree.
fn numbers(version: Value<'_>) -> Option<[u64; 3]> {
    let mut steps = version.text()?.split('.');
    let mut numbers = [0; 3];
    for (number, step) in numbers.iter_mut().zip(steps.by_ref()) {
        *number = step.parse().ok()?;
    }
    steps.next().is_none().then_some(numbers)
}

fn holds(operator: &str, order: Ordering) -> Option<bool> {
    Some(match operator {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        "=" => order.is_eq(),
        _ => return None,
    })
}

pub fn compare(comparison: Comparison, [a, b, third]: [Value<'_>; 3]) -> Value<'_> {
    let order = |b| Some(numbers(a)?.cmp(&numbers(b)?));
    match (comparison, third) {
        (Comparison::Parse, _) if numbers(a).is_some() => a,
        (Comparison::Order, Value::Undefined) => {
            order(b).map_or(Value::Unknown, |order| Value::Number((order as i8).into()))
        }
        (Comparison::Order, Value::Text(operator)) => {
            order(b).and_then(|order| holds(operator, order)).into()
        }
        // A range of one comparison, such as `>=2.1.0`.
        (Comparison::Operator("satisfies"), _) if let Value::Text(range) = b => {
            let bound = range.trim_start_matches(['<', '>', '=']);
            let is_whole = bound.split('.').count() == 3;
            let order = order(Value::Text(bound.trim())).filter(|_| is_whole);
            order.and_then(|order| holds(&range[..range.len() - bound.len()], order)).into()
        }
        (Comparison::Operator(operator), _) => {
            order(b).and_then(|order| holds(operator, order)).into()
        }
        _ => Value::Unknown,
    }
}
