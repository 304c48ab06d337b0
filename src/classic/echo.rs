//! Writes types, faults and changes as the objects that the JS package returns.

use rustc_hash::FxHashMap;

use super::change::{
    Change, Detail, Fault, Item, Member, MemberChange, Nullability, Outcome, PropertyChange,
};
use super::format::tag;
use super::shared_values::{Node, SharedValues, UNDEFINED};
use crate::json::number_to_string;
use crate::limits::deeper;
use crate::schema::{Field, Kind, Type};

type Members<'k> = Vec<(&'k str, Node)>;

pub struct Echo {
    pub values: SharedValues,
    /// What is already written, by address and by name of type.
    written: FxHashMap<(usize, &'static str), Node>,
}

impl Echo {
    pub fn new() -> Self {
        Self { values: SharedValues::new(), written: FxHashMap::default() }
    }

    fn once<T>(&mut self, item: &T, write: impl FnOnce(&mut Self) -> Node) -> Node {
        let key = (std::ptr::from_ref(item).addr(), std::any::type_name::<T>());
        if let Some(&node) = self.written.get(&key) {
            return node;
        }
        let node = deeper(|| write(self));
        self.written.insert(key, node);
        node
    }

    pub fn each<T>(
        &mut self,
        items: &[T],
        mut write: impl FnMut(&mut Self, &T) -> Node,
    ) -> Vec<Node> {
        items.iter().map(|item| write(self, item)).collect()
    }

    pub fn array<T>(&mut self, items: &[T], write: impl FnMut(&mut Self, &T) -> Node) -> Node {
        let nodes = self.each(items, write);
        self.values.array(&nodes)
    }

    /// An annotation as the schema has it, or built from its parts where the schema has none.
    pub fn ty(&mut self, ty: &Type<'_>) -> Node {
        self.once(ty, |this| {
            if !ty.source.is_empty() {
                return this.values.json(ty.source);
            }
            let mut members = vec![("type", this.values.value(tag(ty.kind)))];
            match ty.kind {
                Kind::Object(object) => {
                    // The two places where the JS package builds an object differ in key order.
                    let base_types =
                        object.base_types.map(|text| ("baseTypes", this.values.json(text)));
                    let properties = Some(("properties", this.array(object.fields, Self::field)));
                    let last = object.base_types == Some("[]");
                    let both =
                        if last { [properties, base_types] } else { [base_types, properties] };
                    members.extend(both.into_iter().flatten());
                }
                Kind::Array(element) => members.push(("elementType", this.ty(element))),
                Kind::Union(types) => {
                    members.push(("types", this.array(types, |this, ty| this.ty(ty))));
                }
                Kind::Reserved(name) => members.push(("name", this.values.value(name))),
                Kind::StringLiteral(text) => members.push(("value", this.values.value(text))),
                Kind::BooleanLiteral(value) => members.push(("value", this.values.value(value))),
                Kind::NumberLiteral(number) if number.is_finite() => {
                    members.push(("value", this.values.json(&number_to_string(number))));
                }
                _ => {}
            }
            this.values.object(&members)
        })
    }

    fn field(&mut self, field: &Field<'_>) -> Node {
        self.once(field, |this| {
            if !field.source.is_empty() {
                return this.values.json(field.source);
            }
            let members = [
                ("name", this.values.value(field.name)),
                ("optional", this.values.value(field.optional)),
                ("typeAnnotation", this.ty(field.ty)),
            ];
            this.values.object(&members)
        })
    }

    pub fn fault(&mut self, fault: &Fault<'_>) -> Node {
        self.once(fault, |this| {
            let (kind, message, parts, previous) = match *fault {
                Fault::Types { message, js, native, previous } => {
                    let parts = vec![
                        ("newerAnnotation", this.ty(js)),
                        ("olderAnnotation", this.ty(native)),
                    ];
                    ("TypeAnnotationComparisonError", message, parts, previous)
                }
                Fault::Properties { message, items, previous } => {
                    let parts = vec![("mismatchedProperties", this.items("property", items))];
                    ("PropertyComparisonError", message, parts, previous)
                }
                Fault::Members { message, items } => {
                    let parts = vec![("mismatchedMembers", this.items("member", items))];
                    ("MemberComparisonError", message, parts, None)
                }
            };
            let mut members =
                vec![("type", this.values.value(kind)), ("message", this.values.value(message))];
            members.extend(parts);
            members.push((
                "previousError",
                previous.map_or(UNDEFINED, |previous| this.fault(previous)),
            ));
            this.values.object(&members)
        })
    }

    fn items(&mut self, key: &str, items: &[Item<'_>]) -> Node {
        self.array(items, |this, &(name, fault)| {
            let mut members = vec![(key, this.values.value(name))];
            members.extend(fault.map(|fault| ("fault", this.fault(fault))));
            this.values.object(&members)
        })
    }

    fn change(&mut self, change: &Change<'_>) -> Node {
        self.once(change, |this| {
            let (status, log) = match &change.detail {
                Detail::Error => ("error", None),
                Detail::Properties(log) => {
                    ("properties", Some(("propertyLog", this.property_log(log))))
                }
                Detail::Members(log) => ("members", Some(("memberLog", this.member_log(log)))),
                Detail::Nullable(log) => {
                    ("nullableChange", Some(("nullableLog", this.nullable_log(log))))
                }
                Detail::Function { returns, params } => (
                    "functionChange",
                    Some(("functionChangeLog", this.function_log(*returns, params))),
                ),
            };
            let mut members = vec![("status", this.values.value(status))];
            members.extend(log);
            members.push(("errorLog", this.fault(change.fault)));
            this.values.object(&members)
        })
    }

    pub fn property_log(&mut self, log: &[PropertyChange<'_>]) -> Node {
        let entries = log.iter().map(|change| match *change {
            PropertyChange::Added(field) => ("addedProperties", self.field(field)),
            PropertyChange::Missing(field) => ("missingProperties", self.field(field)),
            PropertyChange::MadeOptional(name, further) => {
                ("madeOptional", self.optionality(name, further))
            }
            PropertyChange::MadeStrict(name, further) => {
                ("madeStrict", self.optionality(name, further))
            }
            PropertyChange::Nested(name, inner) => {
                let pair = [self.values.value(name), self.change(inner)];
                ("nestedPropertyChanges", self.values.array(&pair))
            }
        });
        let entries = entries.collect();
        let members = self.grouped(entries);
        self.values.object(&members)
    }

    fn optionality(&mut self, name: &str, further: Outcome<'_>) -> Node {
        let further = further.map_or(UNDEFINED, |change| self.change(change));
        let members = [("property", self.values.value(name)), ("furtherChange", further)];
        self.values.object(&members)
    }

    fn member_log(&mut self, log: &[MemberChange<'_>]) -> Node {
        let entries = log.iter().map(|change| {
            let node = match change.member {
                Member::OfEnum(member) => self.field(member),
                Member::OfUnion(member) => self.ty(member),
            };
            (if change.added { "addedMembers" } else { "missingMembers" }, node)
        });
        let entries = entries.collect();
        let of_enum = log.iter().any(|change| matches!(change.member, Member::OfEnum(_)));
        let mut members =
            vec![("memberKind", self.values.value(if of_enum { "enum" } else { "union" }))];
        members.extend(self.grouped(entries));
        self.values.object(&members)
    }

    fn nullable_log(&mut self, log: &Nullability<'_>) -> Node {
        let interior = match log.interior {
            Some(interior) => self.change(interior),
            None => {
                self.values.json(if log.with_void { "null" } else { r#"{"status":"matching"}"# })
            }
        };
        let members = [
            ("typeRefined", self.values.value(log.with_void)),
            ("optionsReduced", self.values.value(log.reduced)),
            ("interiorLog", interior),
            ("newType", self.ty(log.js)),
            ("oldType", self.ty(log.native)),
        ];
        self.values.object(&members)
    }

    fn function_log(&mut self, returns: Outcome<'_>, params: &[(usize, &Change<'_>)]) -> Node {
        let mut members: Members<'_> =
            returns.iter().map(|change| ("returnType", self.change(change))).collect();
        if !params.is_empty() {
            let nested = self.array(params, |this, &(index, change)| {
                let index = this.values.value(index);
                let triple = [index, index, this.change(change)];
                this.values.array(&triple)
            });
            let log = [("typeKind", self.values.value("parameter")), ("nestedChanges", nested)];
            members.push(("parameterTypes", self.values.object(&log)));
        }
        self.values.object(&members)
    }

    /// An array for each key, in the order in which the keys first appear.
    fn grouped<'k>(&mut self, entries: Members<'k>) -> Members<'k> {
        let mut groups: Vec<(&str, Vec<Node>)> = Vec::new();
        for (key, node) in entries {
            match groups.iter_mut().find(|group| group.0 == key) {
                Some(group) => group.1.push(node),
                None => groups.push((key, vec![node])),
            }
        }
        groups.into_iter().map(|(key, nodes)| (key, self.values.array(&nodes))).collect()
    }
}
