//! Evaluates expressions in three-valued logic: true, false or not known.

use std::cell::{Cell, RefCell};

use super::apis::Api;
use super::facts::Facts;
use super::value::Value;
use crate::limits::deeper;
use crate::reach::graph::{At, FileId, Target};
use crate::reach::query::Context;
use crate::reach::source::summary::{Logical, Op, Outcome, RegionId, RequestId, VariableId};
use crate::snapshot::Revision;

/// The most nodes that one question may visit.
const FUEL: u32 = 400;

/// What is assumed of the binary.
#[derive(Clone, Copy, Default)]
pub struct Binary<'b> {
    /// Modules and views that it lacks.
    pub absent: &'b [String],
    /// A module that is there, and a member that it does not have.
    pub member: Option<(&'b str, &'b str)>,
    /// An expression and its value on this binary, which any that is spelled like it has too.
    pub expression: Option<(At, Value<'b>)>,
    /// That expression is a field of a plain object, for which `in` tells the truth.
    pub is_field: bool,
    /// Every module that is not absent is there.
    pub has_the_rest: bool,
    /// `NativeModules.Name` is null on one architecture, and undefined on the other.
    pub as_null: bool,
    /// That of the question at hand, if there is one.
    pub context: Option<&'b Context>,
}

/// A call, and the function that it runs.
#[derive(Clone, Copy)]
pub struct Frame {
    pub call: At,
    pub function: At,
}

pub struct Evaluator<'f, 'b> {
    pub(super) facts: &'f Facts<'b>,
    pub(super) binary: Binary<'b>,
    fuel: Cell<u32>,
    /// Whether to look at each write of a variable and each `return`, which costs more.
    pub(super) joins: bool,
    /// The calls that are being evaluated, from the outermost.
    pub(super) frames: RefCell<Vec<Frame>>,
    /// The variables whose writes are being joined.
    pub(super) joining: RefCell<Vec<(FileId, VariableId)>>,
    /// The first function whose argument was needed and not known.
    pub(super) needs_caller: Cell<Option<At>>,
    /// The binary's lack or its version was looked at.
    pub touched: Cell<bool>,
    /// The first revision that could work all this out.
    pub since: Cell<Revision>,
}

impl<'b> Facts<'b> {
    pub fn on<'f>(&'f self, binary: Binary<'b>) -> Evaluator<'f, 'b> {
        Evaluator {
            facts: self,
            binary,
            fuel: Cell::new(FUEL),
            joins: true,
            frames: RefCell::default(),
            joining: RefCell::default(),
            needs_caller: Cell::new(None),
            touched: Cell::new(false),
            since: Cell::new(Revision::FIRST),
        }
    }

    pub fn value(&self, at: At) -> Value<'b> {
        Evaluator { joins: false, ..self.on(Binary::default()) }.value(at)
    }

    /// Whether a test comes out in some way on any binary.
    pub fn meets(&self, test: At, outcome: Outcome) -> Option<bool> {
        self.tests.borrow_mut().entry(test).or_insert_with(|| self.value(test)).meets(outcome)
    }

    /// The value of a property that a file, a literal or a class is seen to define.
    pub fn own(&self, owner: Value<'b>, name: &'b str) -> Option<At> {
        self.on(Binary::default()).own(owner, name)
    }
}

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn burn(&self) -> bool {
        self.facts.work.update(|work| work + 1);
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    pub fn needs_argument(&self) -> bool {
        self.needs_caller.get().is_some()
    }

    /// Leaves half of the fuel for the rest of the question.
    pub(super) fn sparingly<T>(&self, evaluate: impl FnOnce() -> T) -> T {
        let spared = self.fuel.get() / 2;
        self.fuel.update(|fuel| fuel - spared);
        let value = evaluate();
        self.fuel.update(|fuel| fuel + spared);
        value
    }

    /// For the next of many questions.
    pub fn refuelled(&self) -> &Self {
        self.fuel.set(FUEL);
        self
    }

    pub fn value(&self, at: At) -> Value<'b> {
        match self.binary.expression {
            _ if !self.burn() => return Value::Unknown,
            Some((known, value)) if known == at => return self.missing(value),
            _ => {}
        }
        match (deeper(|| self.compute(at)), self.binary.expression) {
            (computed, Some((known, value)))
                if !computed.is_primitive() && self.is_same(at, known) =>
            {
                self.missing(value)
            }
            (computed, _) => computed,
        }
    }

    /// The value, with a module that is known to be there as any other object.
    fn plain(&self, at: At) -> Value<'b> {
        let value = self.value(at);
        if self.is_present(value) { Value::Truthy } else { value }
    }

    pub fn meets(&self, test: At, outcome: Outcome) -> Option<bool> {
        self.plain(test).meets(outcome)
    }

    fn is_present(&self, value: Value<'b>) -> bool {
        let Value::Module(module) = value else { return false };
        self.binary.has_the_rest || self.binary.member.is_some_and(|(name, _)| name == module.name)
    }

    pub(super) fn missing(&self, value: Value<'b>) -> Value<'b> {
        self.touched.set(true);
        value
    }

    pub(super) fn nothing(&self) -> Value<'b> {
        self.missing(if self.binary.as_null { Value::Null } else { Value::Undefined })
    }

    pub(super) fn is_absent(&self, name: &str) -> bool {
        self.binary.absent.iter().any(|absent| absent == name)
    }

    /// Notes that the first revision could not have got this far.
    pub(super) fn is_recent(&self) {
        self.since.set(self.since.get().max(Revision::SECOND));
    }

    fn compute(&self, at: At) -> Value<'b> {
        let summary = self.facts.bundle.summary(at);
        let of = |node| self.value(at.to(node));
        let plain = |node| self.plain(at.to(node));
        match summary[at.node].op {
            Op::Undefined => Value::Undefined,
            Op::Null => Value::Null,
            Op::Boolean(value) => Value::Boolean(value),
            Op::Text(text) => Value::Text(&summary[text]),
            Op::Number(text) => summary[text].parse().map_or(Value::Unknown, Value::Number),
            Op::Global(name) if &*summary[name] == "__DEV__" => Value::Boolean(false),
            Op::Global(name) => Api::of_global(&summary[name]).map_or(Value::Unknown, Value::Api),
            Op::Variable { variable, .. } => self.variable(at, variable),
            Op::Namespace(request) => self.namespace(at, request),
            Op::Import { request, name } => self.import(at, request, &summary[name]),
            Op::Function(_) | Op::Object(_) => Value::Made(at),
            Op::Array(_) => Value::Built(at),
            Op::Item { list, position: Some(position) } => self.item(of(list), position),
            Op::Read { object, name, .. } => self.read(at.to(object), &summary[name]),
            Op::Index { object, key, .. } => match of(key) {
                Value::Text(name) => self.read(at.to(object), name),
                _ if of(object).is_nullish() => Value::Undefined,
                _ => Value::Unknown,
            },
            Op::Call { callee, kind, .. } => self.call(at, of(callee), kind),
            Op::Await(promise) => self.awaited(at.to(promise)),
            Op::Chain(value) | Op::Assign { value, .. } | Op::Store { value, .. } => of(value),
            Op::Logical { operator, left, right } => self.logical(operator, of(left), at.to(right)),
            Op::Conditional { test, yes, no } => match plain(test).truth() {
                Some(true) => of(yes),
                Some(false) => of(no),
                None => self.either(of(yes), of(no)),
            },
            Op::Not(value) => plain(value).truth().map(|truth| !truth).into(),
            Op::Typeof(value) => match of(value) {
                Value::Made(made) if matches!(self.facts.bundle.op(made), Op::Function(_)) => {
                    Value::Text("function")
                }
                value => value.type_name(),
            },
            Op::Equals { left, right, strict } => plain(left).equals(plain(right), strict).into(),
            Op::Less { left, right, or_equal } => of(left).is_less(of(right), or_equal).into(),
            Op::In { name, object } => match self.binary.expression {
                Some((field, Value::Undefined))
                    if let Op::Read { object: owner, name: own, .. } =
                        self.facts.bundle.op(field)
                        && self.binary.is_field
                        && own == name
                        && self.is_same(at.to(object), field.to(owner)) =>
                {
                    self.missing(Value::Boolean(false))
                }
                _ => Value::Unknown,
            },
            _ => Value::Unknown,
        }
    }

    /// One of two values. To find what an app asks for, a module or nothing will do as the module.
    pub(super) fn either(&self, a: Value<'b>, b: Value<'b>) -> Value<'b> {
        match (a, b) {
            (module @ Value::Module(_), other) | (other, module @ Value::Module(_))
                if self.binary.has_the_rest && other.is_nullish() =>
            {
                self.is_recent();
                module
            }
            _ => a.either(b),
        }
    }

    fn logical(&self, operator: Logical, left: Value<'b>, right: At) -> Value<'b> {
        let tested = if self.is_present(left) { Value::Truthy } else { left };
        match (tested.meets(operator.goes_on()), operator) {
            (Some(false), _) => left,
            (Some(true), _) => self.value(right),
            (None, Logical::And) => Value::Falsy.either(self.value(right)),
            (None, Logical::Or) if left == Value::Unknown => {
                Value::Truthy.either(self.value(right))
            }
            (None, _) => left.either(self.value(right)),
        }
    }

    /// Only some exports of a package such as Expo are known without reading it.
    fn import(&self, at: At, request: RequestId, name: &'b str) -> Value<'b> {
        match (self.namespace(at, request), self.facts.bundle[at.file].target(request)) {
            (Value::Api(api), &Target::File(file)) if api.member(name).is_none() => {
                self.member(Value::Namespace(file), name, false)
            }
            (nothing, _) if nothing.is_nullish() && name == "default" => nothing,
            (namespace, _) => self.member(namespace, name, false),
        }
    }

    fn namespace(&self, at: At, request: RequestId) -> Value<'b> {
        let file = &self.facts.bundle[at.file];
        if let Some(api) = Api::of_import(&file.summary()[request].specifier) {
            return Value::Api(api);
        }
        let &Target::File(target) = file.target(request) else { return Value::Unknown };
        if !self.facts.bundle[target].is_own() {
            self.is_recent();
        }
        let summary = self.facts.bundle[target].summary();
        if summary[VariableId::EXPORTS].writes.is_empty() {
            return Value::Namespace(target);
        }
        let whole = self.facts.only_value(target, VariableId::EXPORTS);
        match whole.filter(|&node| summary[node].region == RegionId::TOP) {
            Some(whole) => self.value(target.at(whole)),
            None => Value::Unknown,
        }
    }
}
