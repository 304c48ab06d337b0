//! Compares two types the way the JS package does.

use bumpalo::Bump;

use super::change::{
    CONFLICTING_TYPES, Change, Detail, Fault, Item, Member, MemberChange, Nullability, Outcome,
    PROPERTY_MISMATCH, PropertyChange,
};
use super::format::label;
use super::order::Ranks;
use crate::diff::{Aligned, Memo, align, align_fields};
use crate::error::Side;
use crate::limits::{Budget, deeper};
use crate::schema::{Field, Function, Gap, Kind, Object, Type};

const NOT_THE_SAME: &str = "Type annotations are not the same.";

/// Why a comparison was given up.
pub enum Stop {
    /// A union has to be sorted, and there are no ranks yet.
    NeedsRanks,
    TooComplex,
}

type Compared<'a> = Result<Outcome<'a>, Stop>;
type Types<'a> = (&'a Type<'a>, &'a Type<'a>);

pub struct Comparer<'a, 'r> {
    arena: &'a Bump,
    ranks: Option<&'r Ranks<'a>>,
    steps: &'r mut Budget,
    /// The side whose codegen records less, if one does.
    vaguer: Option<Side>,
    memo: Memo<(usize, usize, bool), &'a Change<'a>>,
    /// Inside an odd number of parameter lists. A recursive alias is followed once each way.
    reversed: bool,
}

impl<'a, 'r> Comparer<'a, 'r> {
    pub fn new(
        arena: &'a Bump,
        ranks: Option<&'r Ranks<'a>>,
        steps: &'r mut Budget,
        vaguer: Option<Side>,
    ) -> Self {
        Self { arena, ranks, steps, vaguer, memo: Memo::default(), reversed: false }
    }

    pub fn compare(&mut self, js: &'a Type<'a>, native: &'a Type<'a>) -> Compared<'a> {
        self.spend(1)?;
        deeper(|| {
            if matches!(js.kind, Kind::Alias(_)) || matches!(native.kind, Kind::Alias(_)) {
                self.named(js.without_alias(), native.without_alias())
            } else {
                self.by_kind(js, native)
            }
        })
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps.spend(steps).map_err(|_| Stop::TooComplex)
    }

    fn named(&mut self, js: &'a Type<'a>, native: &'a Type<'a>) -> Compared<'a> {
        let visit = match self.memo.start((js.id(), native.id(), self.reversed)) {
            Ok(visit) => visit,
            Err(known) => return Ok(known),
        };
        let outcome = self.by_kind(js, native)?;
        self.memo.finish(&visit, outcome);
        Ok(outcome)
    }

    fn by_kind(&mut self, js: &'a Type<'a>, native: &'a Type<'a>) -> Compared<'a> {
        let types = (js, native);
        let mismatch = match (js.kind, native.kind) {
            (Kind::Array(a), Kind::Array(b))
            | (Kind::Promise(a), Kind::Promise(b))
            | (Kind::Nullable(a), Kind::Nullable(b))
            | (Kind::Map(Some(a)), Kind::Map(Some(b))) => return self.compare(a, b),
            (Kind::Object(a), Kind::Object(b)) => return self.objects(a.fields, b.fields),
            (Kind::Function(a), Kind::Function(b)) => return self.functions(types, a, b),
            (Kind::Union(a), Kind::Union(b)) => return self.unions(types, a, b),
            (Kind::Enum(a), Kind::Enum(b)) => return self.enums(types, a.members, b.members),
            (Kind::EnumName(a, a_base), Kind::EnumName(b, b_base)) if a_base == b_base => {
                return self.named(a.target(), b.target());
            }
            (Kind::Emitter(a), Kind::Emitter(b)) => {
                return Ok(match self.compare(a, b)? {
                    Some(inner) if inner.is_error() => Some(self.error(
                        "EventEmitter eventTypes are not equivalent",
                        types,
                        Some(inner.fault),
                    )),
                    other => other,
                });
            }
            (Kind::Unknown(a), Kind::Unknown(b)) if a.canonical == b.canonical => {
                for (a, b) in a.references.iter().zip(b.references) {
                    if let Some(inner) = self.compare(a, b)? {
                        return Ok(Some(self.error(NOT_THE_SAME, types, Some(inner.fault))));
                    }
                }
                return Ok(None);
            }
            _ if js.kind.is_same_leaf(&native.kind)
                || fills_gap(js, native, self.vaguer == Some(Side::Js))
                || fills_gap(native, js, self.vaguer == Some(Side::Native)) =>
            {
                return Ok(None);
            }
            (Kind::Nullable(_), _) | (_, Kind::Nullable(_)) => return self.nullability(js, native),
            (Kind::EnumName(..), Kind::EnumName(..)) => {
                "EnumDeclaration member types are not the same"
            }
            (Kind::Map(_), Kind::Map(_)) => {
                "Generic Object types do not have matching dictionary types"
            }
            (Kind::NumberLiteral(_), Kind::NumberLiteral(_)) => "Numeric literals are not equal",
            (Kind::StringLiteral(_), Kind::StringLiteral(_)) => "String literals are not equal",
            (Kind::BooleanLiteral(_), Kind::BooleanLiteral(_)) => "Boolean literals are not equal",
            (Kind::Reserved(_), Kind::Reserved(_)) => "Types are not equivalent",
            _ => NOT_THE_SAME,
        };
        Ok(Some(self.error(mismatch, types, None)))
    }

    fn objects(&mut self, js: &'a [Field<'a>], native: &'a [Field<'a>]) -> Compared<'a> {
        self.spend(js.len() + native.len())?;
        let (mut log, mut errors, mut shared) = (Vec::new(), Vec::new(), false);
        for pair in align_fields(js, native) {
            let (a, b) = match pair {
                Aligned::Both(a, b) => (a, b),
                Aligned::Left(added) => {
                    log.push(PropertyChange::Added(added));
                    continue;
                }
                Aligned::Right(missing) => {
                    log.push(PropertyChange::Missing(missing));
                    continue;
                }
            };
            shared = true;
            match self.compare(a.ty, b.ty)? {
                Some(inner) if inner.is_error() => {
                    let fault = self.fault(CONFLICTING_TYPES, (a.ty, b.ty), Some(inner.fault));
                    errors.push((a.name, Some(fault)));
                }
                inner => log.extend(property_change(a, b, inner)),
            }
        }

        if !errors.is_empty() {
            let several = "Object contained properties with type mismatches";
            let message = if errors.len() > 1 { several } else { PROPERTY_MISMATCH };
            let items = self.arena.alloc_slice_copy(&errors);
            let fault = self.arena.alloc(Fault::Properties { message, items, previous: None });
            return Ok(Some(self.change(Detail::Error, fault)));
        }
        if log.is_empty() {
            return Ok(None);
        }
        let bare = |fields| {
            let object = self.arena.alloc(Object { fields, base_types: Some("[]") });
            &*self.arena.alloc(Type::implied(Kind::Object(object)))
        };
        let types = (bare(js), bare(native));
        Ok(Some(if shared || js.is_empty() || native.is_empty() {
            let detail = Detail::Properties(self.arena.alloc_slice_copy(&log));
            self.change(detail, self.fault("Object has property changes", types, None))
        } else {
            self.error("Object types do not match.", types, None)
        }))
    }

    fn functions(
        &mut self,
        types: Types<'a>,
        js: &Function<'a>,
        native: &Function<'a>,
    ) -> Compared<'a> {
        let returns = self.compare(js.returns, native.returns)?;
        if let Some(inner) = returns.filter(|inner| inner.is_error()) {
            return Ok(Some(self.error(
                "Function return types do not match",
                types,
                Some(inner.fault),
            )));
        }
        if js.params.len() != native.params.len() {
            return Ok(Some(self.error(
                "Function types have differing length of arguments",
                types,
                None,
            )));
        }
        let mut params = Vec::new();
        for (index, (a, b)) in js.params.iter().zip(native.params).enumerate() {
            self.reversed = !self.reversed;
            let outcome = self.compare(a.ty, b.ty)?;
            self.reversed = !self.reversed;
            match outcome {
                Some(inner) if inner.is_error() => {
                    let message = parameter_mismatch(self.arena, index);
                    return Ok(Some(self.error(message, types, Some(inner.fault))));
                }
                Some(inner) => params.push((index, inner)),
                None => {}
            }
        }
        Ok((returns.is_some() || !params.is_empty()).then(|| {
            let detail = Detail::Function { returns, params: self.arena.alloc_slice_copy(&params) };
            self.change(
                detail,
                self.fault("Function has parameter or return type changes", types, None),
            )
        }))
    }

    fn nullability(&mut self, js: &'a Type<'a>, native: &'a Type<'a>) -> Compared<'a> {
        let (a, b) = (without_nullable(js), without_nullable(native));
        let with_void = matches!(a.kind, Kind::Void) || matches!(b.kind, Kind::Void);
        let interior = if with_void { None } else { self.compare(a, b)? };
        if interior.is_some_and(Change::is_error) {
            return Ok(Some(self.error(NOT_THE_SAME, (js, native), None)));
        }
        let reduced = matches!(native.kind, Kind::Nullable(_));
        let detail = Detail::Nullable(Nullability { js, native, with_void, reduced, interior });
        let previous = interior.map(|inner| inner.fault);
        Ok(Some(
            self.change(detail, self.fault("Nullable type has changes", (js, native), previous)),
        ))
    }

    fn enums(
        &mut self,
        types: Types<'a>,
        js: &'a [Field<'a>],
        native: &'a [Field<'a>],
    ) -> Compared<'a> {
        self.spend(js.len() + native.len())?;
        let mut tally = Tally::default();
        for pair in align_fields(js, native) {
            match pair {
                Aligned::Left(added) => tally.only(true, Member::OfEnum(added)),
                Aligned::Right(missing) => tally.only(false, Member::OfEnum(missing)),
                Aligned::Both(a, b) => match self.compare(a.ty, b.ty)? {
                    Some(inner) => {
                        tally.errors.push((a.name, Some(self.conflict((a.ty, b.ty), inner))));
                    }
                    None => tally.shared = true,
                },
            }
        }
        Ok(self.members("Enum", types, &tally))
    }

    fn unions(
        &mut self,
        types: Types<'a>,
        js: &[&'a Type<'a>],
        native: &[&'a Type<'a>],
    ) -> Compared<'a> {
        self.spend(js.len() + native.len())?;
        if js.len() == native.len()
            && js.iter().zip(native).all(|(a, b)| a.kind.is_same_leaf(&b.kind))
        {
            return Ok(None);
        }
        let ranks = self.ranks.ok_or(Stop::NeedsRanks)?;
        let mut tally = Tally::default();
        for pair in align(&ranks.sorted(js), &ranks.sorted(native), |a, b| ranks.order(a, b)) {
            match pair {
                Aligned::Left(added) => tally.only(true, Member::OfUnion(added)),
                Aligned::Right(missing) => tally.only(false, Member::OfUnion(missing)),
                Aligned::Both(a, b) => match self.compare(a, b)? {
                    Some(inner) if inner.is_error() => {
                        let name = &*self.arena.alloc_str(&label(a, false));
                        tally.errors.push((name, Some(self.conflict((a, b), inner))));
                    }
                    Some(_) => {
                        tally.only(false, Member::OfUnion(b));
                        tally.only(true, Member::OfUnion(a));
                    }
                    None => tally.shared = true,
                },
            }
        }
        Ok(self.members("Union", types, &tally))
    }

    fn members(&self, noun: &str, types: Types<'a>, tally: &Tally<'a>) -> Outcome<'a> {
        let say = |rest: &str| &*self.arena.alloc_str(&format!("{noun} {rest}"));
        if !tally.errors.is_empty() {
            let message = say(match tally.errors.len() {
                1 => "contained a member with a type mismatch",
                _ => "contained members with type mismatches",
            });
            let items = self.arena.alloc_slice_copy(&tally.errors);
            let members = self.arena.alloc(Fault::Members { message, items });
            Some(self.error(say("types do not match"), types, Some(members)))
        } else if tally.log.is_empty() {
            None
        } else if tally.shared {
            let detail = Detail::Members(self.arena.alloc_slice_copy(&tally.log));
            Some(self.change(detail, self.fault(say("has member changes"), types, None)))
        } else {
            Some(self.error(say("types do not match."), types, None))
        }
    }

    fn conflict(&self, types: Types<'a>, inner: &Change<'a>) -> &'a Fault<'a> {
        self.fault("has conflicting changes", types, Some(inner.fault))
    }

    fn fault(
        &self,
        message: &'a str,
        (js, native): Types<'a>,
        previous: Option<&'a Fault<'a>>,
    ) -> &'a Fault<'a> {
        self.arena.alloc(Fault::Types { message, js, native, previous })
    }

    fn change(&self, detail: Detail<'a>, fault: &'a Fault<'a>) -> &'a Change<'a> {
        self.arena.alloc(Change { detail, fault })
    }

    fn error(
        &self,
        message: &'a str,
        types: Types<'a>,
        previous: Option<&'a Fault<'a>>,
    ) -> &'a Change<'a> {
        self.change(Detail::Error, self.fault(message, types, previous))
    }
}

/// What became of the members of an enum or a union.
#[derive(Default)]
struct Tally<'a> {
    log: Vec<MemberChange<'a>>,
    errors: Vec<Item<'a>>,
    shared: bool,
}

impl<'a> Tally<'a> {
    fn only(&mut self, added: bool, member: Member<'a>) {
        self.log.push(MemberChange { added, member });
    }
}

pub fn parameter_mismatch(arena: &Bump, index: usize) -> &str {
    arena.alloc_str(&format!("Parameter at index {index} did not match"))
}

fn property_change<'a>(
    js: &Field<'a>,
    native: &Field<'a>,
    inner: Outcome<'a>,
) -> Option<PropertyChange<'a>> {
    // Quirk: a change of nullability counts as one of optionality, and hides all other changes.
    let (js_optional, native_optional, further) = match inner.map(|inner| &inner.detail) {
        Some(Detail::Nullable(nullability)) => (!nullability.reduced, nullability.reduced, None),
        _ => (js.optional, native.optional, inner),
    };
    match (js_optional, native_optional) {
        (true, false) => Some(PropertyChange::MadeOptional(js.name, further)),
        (false, true) => Some(PropertyChange::MadeStrict(js.name, further)),
        _ => further.map(|change| PropertyChange::Nested(js.name, change)),
    }
}

fn without_nullable<'a>(mut ty: &'a Type<'a>) -> &'a Type<'a> {
    while let Kind::Nullable(inner) = ty.kind {
        ty = inner;
    }
    ty
}

/// Whether `vague` is what a codegen that records less would write for `exact`.
fn fills_gap<'a>(vague: &Type<'a>, exact: &'a Type<'a>, is_older: bool) -> bool {
    match (vague.kind, exact.kind) {
        (Kind::Unrecorded(Gap::Element), _) => exact.defeats_older_codegen(),
        (Kind::Any, _) => is_older && exact.defeats_older_codegen(),
        (Kind::Unrecorded(Gap::MapValues), Kind::Map(_)) => true,
        (Kind::Unrecorded(gap), Kind::Union(members)) => gap == Gap::of_union(members),
        _ => false,
    }
}
