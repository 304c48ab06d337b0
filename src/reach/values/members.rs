//! What a read of a property gives.

use super::apis::Api;
use super::evaluate::Evaluator;
use super::value::{Module, Value};
use crate::reach::graph::At;
use crate::reach::source::summary::{Key, NodeId, Op, Side};

impl<'b> Evaluator<'_, 'b> {
    pub(super) fn read(&self, owner: Value<'b>, name: &'b str) -> Value<'b> {
        let bundle = self.facts.bundle;
        match (owner, name) {
            (Value::Api(Api::Platform), "OS") | (Value::Api(Api::Environment), "EXPO_OS") => {
                Value::Text(bundle.platform.as_str())
            }
            (Value::Api(Api::Environment), "NODE_ENV") => Value::Text("production"),
            (Value::Api(Api::Modules(_)), _) if self.is_absent(name) => self.nothing(),
            (Value::Api(Api::Modules(system)), _) if name != "default" => {
                Value::Module(Module { system, name })
            }
            (Value::Api(api), _) => api.member(name).map_or(Value::Unknown, Value::Api),
            (Value::Module(_), "default") => owner,
            (Value::Module(module), _) if self.lack.member == Some((module.name, name)) => {
                self.missing(Value::Undefined)
            }
            (Value::Module(module), _) => Value::Member(module, name),
            // Without a `?.` this throws, and then no value matters.
            (Value::Undefined | Value::Null, _) => Value::Undefined,
            (Value::Made(made), "prototype") => Value::Instance(made),
            // Reanimated is often required in a `try`, where it cannot be traced.
            (_, "createAnimatedComponent") => Value::Api(Api::Wrap),
            (Value::Namespace(_), _) => match self.own(owner, name).map(|it| self.value(it)) {
                // An importer can assign to a CommonJS export.
                Some(value) if !(value.is_primitive() && self.facts.is_stored(name)) => value,
                _ => Value::Unknown,
            },
            _ => self.property(owner, name),
        }
    }

    /// A property can be changed in ways that are not seen, and settings often are.
    fn property(&self, owner: Value<'b>, name: &'b str) -> Value<'b> {
        let is_open = || matches!(owner, Value::Made(made) if self.facts.is_open(made));
        let is_fixed = |_: &At| !self.facts.is_stored(name) && !is_open();
        let Some(own) = self.own(owner, name).filter(is_fixed) else {
            return Value::Unknown;
        };
        let touched_before = self.touched.replace(false);
        let value = self.value(own);
        let is_of_binary = self.touched.get();
        self.touched.set(touched_before || is_of_binary);
        let is_setting = value.is_primitive() || matches!(value, Value::Truthy | Value::Falsy);
        if is_setting && !is_of_binary { Value::Unknown } else { value }
    }

    pub(super) fn own(&self, owner: Value<'b>, name: &'b str) -> Option<At> {
        let made = match owner {
            Value::Namespace(file) => return self.facts.export(file, name),
            Value::Made(made) | Value::Instance(made) if self.burn() => made,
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
        for &member in summary[side].members.iter().rev() {
            let Op::Member { key, value, .. } = summary[member].op else { continue };
            match (key, summary[value].op) {
                (Key::Named(own), _) if Some(own) == wanted => return Some(made.to(value)),
                (Key::Getter(own), Op::Function(getter)) if Some(own) == wanted => {
                    return Some(made.to(summary[getter].result.unwrap_or(NodeId::OTHER)));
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
