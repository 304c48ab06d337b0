//! A type as the plain list of things that its values can be.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{Field, Gap, Kind, Number, Type};

/// Unions, enums, aliases and nullability, spelled out.
pub struct Alternatives<'a> {
    pub nullable: bool,
    pub members: Vec<&'a Type<'a>>,
    /// The members of the enums among them.
    pub cases: Vec<&'a Field<'a>>,
    /// The types looked at to find them.
    pub cost: usize,
}

impl<'a> Alternatives<'a> {
    pub fn of(ty: &'a Type<'a>) -> Self {
        let mut found = Self { nullable: false, members: Vec::new(), cases: Vec::new(), cost: 0 };
        let mut entered = FxHashSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            found.cost += 1;
            match ty.kind {
                Kind::Nullable(inner) => {
                    found.nullable = true;
                    pending.push(inner);
                }
                Kind::Union(members) | Kind::Int32Enum(members) => {
                    pending.extend(members.iter().rev());
                }
                Kind::Enum(declared) => {
                    found.cases.extend(declared.members);
                    pending.extend(declared.members.iter().rev().map(|member| member.ty));
                }
                Kind::Alias(named) | Kind::EnumName(named, _) => {
                    pending.extend(entered.insert(named.target().id()).then(|| named.target()));
                }
                _ => found.members.push(ty),
            }
        }
        found
    }

    /// The enum members whose value the receiver takes, and knows by another name. A value that it
    /// does not take is a problem of its own.
    pub fn renumbered(&self, receiver: &Self) -> Vec<(&'a Field<'a>, &'a Field<'a>)> {
        let value = |case: &Field<'a>| match primitive(case.ty.kind) {
            Some((_, Values::One(literal))) => Some(literal),
            _ => None,
        };
        let by_name: FxHashMap<_, _> =
            receiver.cases.iter().map(|&case| (case.name, case)).collect();
        let known: FxHashSet<_> =
            receiver.cases.iter().map(|case| (case.name, value(case))).collect();
        let taken: FxHashSet<_> = known.iter().map(|&(_, value)| value).collect();
        let moved = self.cases.iter().filter(|case| {
            taken.contains(&value(case)) && !known.contains(&(case.name, value(case)))
        });
        moved.filter_map(|&case| Some((case, *by_name.get(case.name)?))).collect()
    }
}

/// The three kinds of value that have literals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Primitive {
    String,
    Number,
    Boolean,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Literal<'a> {
    String(&'a str),
    Number(u64),
    Boolean(bool),
}

/// Which values of a primitive a type has.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    All,
    One(Literal<'a>),
    /// Some, and the schema does not say which.
    Unlisted,
}

/// The precision of a number that is not a literal. A root tag is a whole number in a double.
pub fn precision(kind: Kind<'_>) -> Option<Number> {
    match kind {
        Kind::Number(precision) => Some(precision),
        Kind::Reserved("RootTag") => Some(Number::Double),
        _ => None,
    }
}

pub fn primitive(kind: Kind<'_>) -> Option<(Primitive, Values<'_>)> {
    Some(match kind {
        Kind::String => (Primitive::String, Values::All),
        Kind::Boolean => (Primitive::Boolean, Values::All),
        Kind::StringLiteral(text) => (Primitive::String, Values::One(Literal::String(text))),
        Kind::BooleanLiteral(value) => (Primitive::Boolean, Values::One(Literal::Boolean(value))),
        // Adding zero turns -0 into 0.
        Kind::NumberLiteral(value) => {
            (Primitive::Number, Values::One(Literal::Number((value + 0.0).to_bits())))
        }
        Kind::Unrecorded(Gap::Strings) => (Primitive::String, Values::Unlisted),
        Kind::Unrecorded(Gap::Numbers) => (Primitive::Number, Values::Unlisted),
        Kind::Unrecorded(Gap::Booleans) => (Primitive::Boolean, Values::Unlisted),
        other => precision(other).map(|_| (Primitive::Number, Values::All))?,
    })
}

/// The alternatives of a receiving type, arranged for looking values up.
#[derive(Default)]
pub struct Accepted<'a> {
    pub all: FxHashSet<Primitive>,
    pub listed: FxHashSet<Primitive>,
    pub unlisted: FxHashSet<Primitive>,
    pub literals: FxHashSet<Literal<'a>>,
    pub precisions: Vec<Number>,
    pub others: Vec<&'a Type<'a>>,
}

impl<'a> Accepted<'a> {
    pub fn of(members: &[&'a Type<'a>]) -> Self {
        let mut accepted = Self::default();
        for &member in members {
            accepted
                .precisions
                .extend(precision(member.kind).filter(|p| !accepted.precisions.contains(p)));
            match primitive(member.kind) {
                Some((base, Values::All)) => _ = accepted.all.insert(base),
                Some((base, Values::Unlisted)) => _ = accepted.unlisted.insert(base),
                Some((base, Values::One(literal))) => {
                    accepted.listed.insert(base);
                    accepted.literals.insert(literal);
                }
                None => accepted.others.push(member),
            }
        }
        if [true, false].iter().all(|&value| accepted.literals.contains(&Literal::Boolean(value))) {
            accepted.all.insert(Primitive::Boolean);
        }
        accepted
    }
}
