//! Evaluates expressions in three-valued logic: true, false or not known.

use std::cell::Cell;

use super::apis::Api;
use super::facts::Facts;
use super::value::{Module, Value};
use crate::limits::deeper;
use crate::reach::graph::{At, Target};
use crate::reach::source::summary::{
    CallKind, Home, Logical, Op, RegionId, RequestId, Side, Timing, VariableId,
};

/// The most nodes that one question may visit.
const FUEL: u32 = 400;

/// What the binary is taken to lack.
#[derive(Clone, Copy, Default)]
pub struct Lack<'b> {
    /// Modules and views.
    pub absent: &'b [String],
    /// A module that is there, and a member that it does not have.
    pub member: Option<(&'b str, &'b str)>,
    /// An expression that has the missing thing as its value, and so does any spelled like it.
    pub expression: Option<At>,
    /// That expression is a field of a plain object, for which `in` tells the truth.
    pub is_field: bool,
    /// Every module that is not absent is there.
    pub has_the_rest: bool,
    /// `NativeModules.Name` is null on one architecture, and undefined on the other.
    pub as_null: bool,
}

pub struct Evaluator<'f, 'b> {
    pub(super) facts: &'f Facts<'b>,
    pub(super) lack: Lack<'b>,
    fuel: Cell<u32>,
    /// Something that the binary lacks was looked at.
    pub touched: Cell<bool>,
}

impl<'b> Facts<'b> {
    pub fn lacking<'f>(&'f self, lack: Lack<'b>) -> Evaluator<'f, 'b> {
        Evaluator { facts: self, lack, fuel: Cell::new(FUEL), touched: Cell::new(false) }
    }

    pub fn value(&self, at: At) -> Value<'b> {
        self.lacking(Lack::default()).value(at)
    }

    pub fn truth(&self, test: At) -> Option<bool> {
        *self.tests.borrow_mut().entry(test).or_insert_with(|| self.value(test).truth())
    }

    /// The value of a property that a file, a literal or a class is seen to define.
    pub fn own(&self, owner: Value<'b>, name: &'b str) -> Option<At> {
        self.lacking(Lack::default()).own(owner, name)
    }
}

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn burn(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    pub fn value(&self, at: At) -> Value<'b> {
        if !self.burn() {
            return Value::Unknown;
        }
        match deeper(|| self.compute(at)) {
            Value::Unknown | Value::Module(_) | Value::Member(..)
                if self.lack.expression.is_some_and(|it| self.is_same(at, it)) =>
            {
                self.nothing()
            }
            value => value,
        }
    }

    pub fn truth(&self, at: At) -> Option<bool> {
        self.truth_of(self.value(at))
    }

    fn is_present(&self, value: Value<'b>) -> bool {
        let Value::Module(module) = value else { return false };
        self.lack.has_the_rest || self.lack.member.is_some_and(|(name, _)| name == module.name)
    }

    fn truth_of(&self, value: Value<'b>) -> Option<bool> {
        self.is_present(value).then_some(true).or(value.truth())
    }

    pub(super) fn missing(&self, value: Value<'b>) -> Value<'b> {
        self.touched.set(true);
        value
    }

    pub(super) fn nothing(&self) -> Value<'b> {
        self.missing(if self.lack.as_null { Value::Null } else { Value::Undefined })
    }

    pub(super) fn is_absent(&self, name: &str) -> bool {
        self.lack.absent.iter().any(|absent| absent == name)
    }

    fn compute(&self, at: At) -> Value<'b> {
        let bundle = self.facts.bundle;
        let summary = bundle.summary(at);
        let of = |node| self.value(at.to(node));
        let boolean = |truth: Option<bool>| truth.map_or(Value::Unknown, Value::Boolean);
        match summary[at.node].op {
            Op::Undefined => Value::Undefined,
            Op::Null => Value::Null,
            Op::Boolean(value) => Value::Boolean(value),
            Op::Text(text) => Value::Text(&summary[text]),
            Op::Global(name) if &*summary[name] == "__DEV__" => Value::Boolean(false),
            Op::Global(name) => Api::of_global(&summary[name]).map_or(Value::Unknown, Value::Api),
            Op::Variable { variable, .. } => self.variable(at, variable),
            Op::Namespace(request) => self.namespace(at, request),
            Op::Import { request, name } => self.import(at, request, &summary[name]),
            Op::Function(_) | Op::Object(_) => Value::Made(at),
            Op::Read { object, name, .. } => self.read(of(object), &summary[name]),
            Op::Index { object, key, .. } => match of(key) {
                Value::Text(name) => self.read(of(object), name),
                _ => Value::Unknown,
            },
            Op::Call { callee, arguments, kind } => {
                let first = summary.arguments(arguments).first().map(|&node| at.to(node));
                self.call(of(callee), first, kind)
            }
            Op::Chain(value) | Op::Assign { value, .. } | Op::Store { value, .. } => of(value),
            Op::Logical { operator, left, right } => self.logical(operator, of(left), at.to(right)),
            Op::Conditional { test, yes, no } => match self.truth(at.to(test)) {
                Some(true) => of(yes),
                Some(false) => of(no),
                None => of(yes).either(of(no)),
            },
            Op::Not(value) => boolean(self.truth(at.to(value)).map(|truth| !truth)),
            Op::Typeof(value) => of(value).type_name(),
            Op::Equals { left, right, strict } => {
                let plain = |value| if self.is_present(value) { Value::Truthy } else { value };
                boolean(plain(of(left)).equals(plain(of(right)), strict))
            }
            Op::In { name, object } => match self.lack.expression.map(|it| (it, bundle.op(it))) {
                Some((field, Op::Read { object: owner, name: own, .. }))
                    if self.lack.is_field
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

    fn logical(&self, operator: Logical, left: Value<'b>, right: At) -> Value<'b> {
        match (operator, self.truth_of(left)) {
            (Logical::And, Some(false)) | (Logical::Or | Logical::Coalesce, Some(true)) => left,
            (Logical::And, Some(true)) | (Logical::Or, Some(false)) => self.value(right),
            (Logical::And, None) => Value::Falsy.either(self.value(right)),
            (Logical::Coalesce, _) if left.is_nullish() => self.value(right),
            (Logical::Or, None) if left == Value::Unknown => {
                Value::Truthy.either(self.value(right))
            }
            (Logical::Or | Logical::Coalesce, _) => left.either(self.value(right)),
        }
    }

    fn variable(&self, at: At, variable: VariableId) -> Value<'b> {
        let summary = self.facts.bundle.summary(at);
        match summary[variable].this_of {
            _ if variable == VariableId::EXPORTS => Value::Namespace(at.file),
            Some(Home::Object(object)) => match summary[object].side {
                Side::Instances => Value::Instance(at.to(summary[object].node)),
                _ => Value::Made(at.to(summary[object].node)),
            },
            _ => match self.facts.value_at(at, variable) {
                Some(value) => self.value(at.to(value)),
                None => Value::Unknown,
            },
        }
    }

    /// Only some exports of a package such as Expo are known without reading it.
    fn import(&self, at: At, request: RequestId, name: &'b str) -> Value<'b> {
        match (self.namespace(at, request), self.facts.bundle[at.file].target(request)) {
            (Value::Api(api @ (Api::Expo | Api::Nitro)), &Target::File(file))
                if api.member(name).is_none() =>
            {
                self.read(Value::Namespace(file), name)
            }
            (namespace, _) => self.read(namespace, name),
        }
    }

    fn namespace(&self, at: At, request: RequestId) -> Value<'b> {
        let file = &self.facts.bundle[at.file];
        if let Some(api) = Api::of_import(&file.summary()[request].specifier) {
            return Value::Api(api);
        }
        let &Target::File(target) = file.target(request) else { return Value::Unknown };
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

    fn call(&self, callee: Value<'b>, first: Option<At>, kind: CallKind) -> Value<'b> {
        let argument = || first.map_or(Value::Undefined, |first| self.value(first));
        match (callee, kind) {
            (_, CallKind::Element) => Value::Truthy,
            (Value::Undefined | Value::Null, _) => Value::Undefined,
            (Value::Api(Api::Lookup { system, .. }), _) => match argument() {
                Value::Text(name) if self.is_absent(name) => self.missing(Value::Null),
                Value::Text(name) => Value::Module(Module { system, name }),
                _ => Value::Unknown,
            },
            (Value::Api(api @ (Api::Has | Api::ViewConfig)), _) => match argument() {
                Value::Text(name) if self.is_absent(name) && api == Api::Has => {
                    self.missing(Value::Boolean(false))
                }
                Value::Text(name) if self.is_absent(name) => self.nothing(),
                _ => Value::Unknown,
            },
            (Value::Api(Api::Select), _) => match self.selected(argument()) {
                Some(Some((_, value))) => self.value(value),
                Some(None) => Value::Undefined,
                None => Value::Unknown,
            },
            (Value::Made(made), CallKind::New) => match self.facts.bundle.op(made) {
                Op::Object(_) => Value::Instance(made),
                _ => Value::Truthy,
            },
            (Value::Made(made), _) => {
                let summary = self.facts.bundle.summary(made);
                let Op::Function(function) = summary[made.node].op else { return Value::Unknown };
                match (summary[function].timing, summary[function].result) {
                    (Timing::Sync, Some(result)) => self.value(made.to(result)),
                    _ => Value::Unknown,
                }
            }
            _ => Value::Unknown,
        }
    }
}
