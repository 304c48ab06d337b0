//! What a read of a property gives.

use super::apis::{Api, spells_lookup};
use super::evaluate::Evaluator;
use super::value::{Module, Value};
use super::variables::MOST_WRITES;
use crate::reach::graph::At;
use crate::reach::source::summary::{CallKind, Key, NodeId, Op, Side, VariableId};
use crate::snapshot::Revision;

/// Of the assignments to a name, so many are looked at.
const MOST_STORES: usize = 200;

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn read(&self, object: At, name: &'b str) -> Value<'b> {
        let (summary, source) =
            (self.facts.bundle.summary(object), self.facts.behind_variables(object));
        let is_this = |variable: VariableId| summary[variable].this_of.is_some();
        let is_this =
            matches!(summary[source.node].op, Op::Variable { variable, .. } if is_this(variable));
        self.member(self.value(object), name, is_this)
    }

    pub(super) fn member(&self, owner: Value<'b>, name: &'b str, is_this: bool) -> Value<'b> {
        let bundle = self.facts.bundle;
        match (owner, name) {
            (Value::Api(Api::Platform), "OS") | (Value::Api(Api::Environment), "EXPO_OS") => {
                Value::Text(bundle.platform.as_str())
            }
            (Value::Api(Api::Environment), "NODE_ENV") => Value::Text("production"),
            (Value::Api(Api::Modules(_) | Api::UiManager), _) if self.is_absent(name) => {
                self.nothing()
            }
            (Value::Api(Api::Modules(system)), _) if name != "default" => {
                Value::Module(Module { system, name })
            }
            (Value::Api(api), _) => match api.member(name) {
                Some(Api::Constant(field)) => self.version(field),
                member => member.map_or(Value::Unknown, Value::Api),
            },
            (Value::Module(_), "default") => owner,
            (Value::Module(module), _) if self.binary.member == Some((module.name, name)) => {
                self.missing(Value::Undefined)
            }
            (Value::Module(module), _) => Value::Member(module, name),
            // Without a `?.` this throws, and then no value matters.
            (Value::Undefined | Value::Null, _) => Value::Undefined,
            (Value::Made(made), "prototype") => Value::Instance(made),
            // Reanimated is often required in a `try`, where it cannot be traced.
            (_, "createAnimatedComponent") => Value::Api(Api::Wrap),
            (Value::Namespace(file), _) => {
                // An importer can assign to a CommonJS export.
                let may_be_of_file = |&store: &At| {
                    let Op::Store { object, .. } = bundle.op(store) else { return false };
                    let owner = self.facts.behind_variables(store.to(object));
                    let (Op::Namespace(request) | Op::Import { request, .. }) = bundle.op(owner)
                    else {
                        return false;
                    };
                    bundle[owner.file].target(request).files().contains(&file)
                };
                let stores = self.facts.stores(name);
                let value = self.own(owner, name).map(|it| self.value(it));
                if self.binary.has_the_rest
                    && value.is_some_and(Value::is_primitive)
                    && !spells_lookup(bundle[file].summary())
                {
                    self.is_recent();
                }
                match value {
                    Some(value) if value.is_primitive() && !stores.is_empty() => Value::Unknown,
                    Some(value) if !stores.iter().take(MOST_STORES).any(may_be_of_file) => value,
                    _ => Value::Unknown,
                }
            }
            (Value::Made(made) | Value::Instance(made) | Value::Built(made), _) => {
                self.property(owner, made, name, is_this)
            }
            _ => Value::Unknown,
        }
    }

    /// A name that is defined more than once proves nothing, unless each use of its object is seen.
    fn property(&self, owner: Value<'b>, made: At, name: &'b str, is_this: bool) -> Value<'b> {
        let Some(own) = self.own(owner, name) else { return self.field(owner, made, name) };
        let summary = self.facts.bundle.summary(made);
        if matches!(summary.user(made.node), Op::Call { kind: CallKind::Element, .. }) {
            return if name == "children" { Value::Unknown } else { self.value(own) };
        }
        let uses = self.facts.uses(made);
        let is_stored = !self.facts.stores(name).is_empty();
        let is_sealed = !(uses.escapes || is_this || self.facts.is_stored_on_this(name));
        let is_fixed = !uses.is_open
            && !uses.stores.contains(&name)
            && (is_sealed || (!is_stored && self.facts.definitions(made.file, name) == 1));
        // Code that is handed a literal may replace its test by a computed name.
        let is_proof = self.binary.context.is_some() && self.facts.bundle[made.file].is_own();
        let is_handed_out = uses.escapes && !is_this && matches!(owner, Value::Made(_));
        // The first revision trusted any name that is never assigned.
        let baseline = self.binary.context.and_then(|context| context.baseline);
        let is_trusted = baseline == Some(Revision::FIRST) && !is_stored;
        if !is_trusted && (!is_fixed || (is_proof && is_handed_out && !self.is_class(made))) {
            return Value::Unknown;
        }
        let touched_before = self.touched.replace(false);
        let value = self.value(own);
        let is_of_binary = self.touched.get();
        self.touched.set(touched_before || is_of_binary);
        // Settings are often merged by code that is not seen.
        if value.is_primitive() || matches!(value, Value::Truthy | Value::Falsy) {
            self.is_recent();
            let is_instance = matches!(owner, Value::Instance(_));
            if !(is_sealed || (is_of_binary && (is_instance || is_trusted || !uses.escapes))) {
                return Value::Unknown;
            }
        }
        value
    }

    fn is_class(&self, made: At) -> bool {
        let summary = self.facts.bundle.summary(made);
        matches!(summary[made.node].op, Op::Object(it) if summary[it].side != Side::Literal)
    }

    /// A field that only its class assigns, and only ever to something false.
    fn field(&self, owner: Value<'b>, class: At, name: &'b str) -> Value<'b> {
        let (stores, summary) = (self.facts.stores(name), self.facts.bundle.summary(class));
        let Op::Object(statics) = summary[class.node].op else { return Value::Unknown };
        let is_own = self.joins
            && matches!(owner, Value::Instance(_))
            && (1..=MOST_WRITES).contains(&stores.len())
            && summary.members(statics).all(|(key, _)| key != Key::Base)
            && self.facts.definitions(class.file, name) == 0
            && !self.facts.uses(class).is_open;
        let common = || self.any_of(Some(Value::Undefined), stores.iter().copied());
        if is_own { self.outside(0, common) } else { Value::Unknown }
    }

    pub(super) fn own(&self, owner: Value<'b>, name: &'b str) -> Option<At> {
        let made = match owner {
            Value::Namespace(file) => return self.facts.export(file, name),
            Value::Made(made) | Value::Instance(made) if self.burn() => made,
            Value::Built(made) if name == "current" && self.burn() => {
                let Op::Call { callee, .. } = self.facts.bundle.op(made) else { return None };
                self.is_recent();
                let is_ref = self.value(made.to(callee)) == Value::Api(Api::UseRef);
                return self.facts.argument(made, 0).filter(|_| is_ref);
            }
            _ => return None,
        };
        let summary = self.facts.bundle.summary(made);
        let Op::Object(object) = summary[made.node].op else { return None };
        let side = match (owner, summary[object].side) {
            (Value::Made(_), _) => object,
            (_, Side::Class { instances }) => instances,
            _ => return None,
        };
        let wanted = summary.name_id(name);
        for (key, value) in summary.members(side).rev() {
            match (key, summary[value].op) {
                (Key::Named(own), _) if Some(own) == wanted => return Some(made.to(value)),
                (Key::Getter(own), Op::Function(getter)) if Some(own) == wanted => {
                    return Some(made.to(summary.result(getter).unwrap_or(NodeId::OTHER)));
                }
                (Key::Spread | Key::Computed, _) => return None,
                _ => {}
            }
        }
        None
    }

    /// The key that `Platform.select` takes, and its value. `None` if the keys are not known.
    #[expect(clippy::option_option, reason = "a known object may have none of the keys")]
    pub fn selected(&self, choices: Value<'b>) -> Option<Option<(&'b str, At)>> {
        let Value::Made(made) = choices else { return None };
        let summary = self.facts.bundle.summary(made);
        let Op::Object(object) = summary[made.node].op else { return None };
        let is_named =
            |&it: &NodeId| matches!(summary[it].op, Op::Member { key: Key::Named(_), .. });
        let keys = [self.facts.bundle.platform.as_str(), "native", "default"];
        let find = || keys.into_iter().find_map(|key| Some((key, self.own(choices, key)?)));
        summary[object].members.iter().all(is_named).then(find)
    }
}
