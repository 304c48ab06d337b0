//! Object literals and classes.

use oxc_ast::ast::{
    Class, ClassElement, Expression, MethodDefinitionKind, ObjectExpression, ObjectPropertyKind,
    PropertyKey, PropertyKind,
};
use oxc_span::{GetSpan, Span};

use super::Lower;
use super::expressions::literal_text;
use super::statements::Ending;
use crate::reach::source::summary::{
    Home, Key, NameId, NodeId, Object, ObjectId, Op, Side, Timing,
};

impl<'a> Lower<'a, '_> {
    pub(super) fn start_object(&mut self, side: Side, offset: u32) -> ObjectId {
        let id = ObjectId::new(self.out.summary.objects.len());
        let node = self.out.add(Op::Object(id), offset);
        let this = self.out.variable(Some(Home::Object(id)));
        self.out.summary.objects.push(Object { node, this, members: Vec::new(), side });
        id
    }

    pub(super) fn add_member(&mut self, object: ObjectId, key: Key, value: NodeId, offset: u32) {
        let member = self.out.add(Op::Member { object, key, value }, offset);
        self.out.summary[object].members.push(member);
    }

    /// With its `#`.
    pub(super) fn private_name(&mut self, span: Span) -> NameId {
        self.out.name(span.source_text(self.text))
    }

    pub(super) fn key(&mut self, key: &PropertyKey<'a>) -> Key {
        match key {
            PropertyKey::StaticIdentifier(key) => Key::Named(self.out.name(key.name.as_str())),
            PropertyKey::PrivateIdentifier(key) => Key::Named(self.private_name(key.span)),
            _ => self.computed_key(key.to_expression()),
        }
    }

    pub(super) fn computed_key(&mut self, key: &Expression<'a>) -> Key {
        if let Some(name) = literal_text(key) {
            return Key::Named(self.out.name(name));
        }
        self.operand(key);
        Key::Computed
    }

    fn property(&mut self, object: ObjectId, key: Key, kind: PropertyKind, value: NodeId) {
        let offset = self.out.summary[value].offset;
        match (kind, key) {
            (PropertyKind::Init, _) => self.add_member(object, key, value, offset),
            (PropertyKind::Get, Key::Named(name)) => {
                self.add_member(object, Key::Getter(name), value, offset);
            }
            (PropertyKind::Set, Key::Named(name)) => {
                self.add_member(object, Key::Setter(name), value, offset);
            }
            (_, _) => self.add_member(object, Key::Computed, value, offset),
        }
    }

    pub(super) fn object(&mut self, literal: &ObjectExpression<'a>) -> NodeId {
        let object = self.start_object(Side::Literal, literal.span.start);
        for property in &literal.properties {
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let value = self.expression(&spread.argument);
                    self.add_member(object, Key::Spread, value, spread.span.start);
                }
                ObjectPropertyKind::ObjectProperty(property) => {
                    let key = match self.key(&property.key) {
                        Key::Named(name) if &*self.out.summary[name] == "__proto__" => Key::Spread,
                        key => key,
                    };
                    let value = match property.value.get_inner_expression() {
                        Expression::FunctionExpression(method) => {
                            self.function(method, Some(self.out.summary[object].this))
                        }
                        value => self.expression(value),
                    };
                    self.property(object, key, property.kind, value);
                }
            }
        }
        self.out.summary[object].node
    }

    pub(super) fn class(&mut self, class: &Class<'a>) -> NodeId {
        let offset = class.span.start;
        let instances = self.start_object(Side::Instances, offset);
        let statics = self.start_object(Side::Class { instances }, offset);
        let node = self.out.summary[statics].node;
        self.out.summary[instances].node = node;
        if let Some(heritage) = &class.heritage {
            let base = self.expression(&heritage.expression);
            self.add_member(statics, Key::Base, base, heritage.expression.span().start);
        }

        let mut decorators: Vec<_> = class.decorators.iter().collect();
        for element in &class.body.body {
            let is_static = element.r#static() || matches!(element, ClassElement::StaticBlock(_));
            self.class_element(element, if is_static { statics } else { instances }, statics);
            match element {
                ClassElement::MethodDefinition(it) => decorators.extend(&it.decorators),
                ClassElement::PropertyDefinition(it) => decorators.extend(&it.decorators),
                ClassElement::AccessorProperty(it) => decorators.extend(&it.decorators),
                _ => {}
            }
        }

        let value = self.declare(class.id.as_ref(), node);
        if decorators.is_empty() {
            return value;
        }
        // A decorator is called with the class.
        let kept = self.out.keep(value);
        for decorator in decorators {
            self.escaping(&decorator.expression);
        }
        let decorated = self.out.read(kept, offset);
        self.out.escape(decorated);
        self.out.read(kept, offset)
    }

    fn class_element(&mut self, element: &ClassElement<'a>, object: ObjectId, class: ObjectId) {
        let (this, offset) = (self.out.summary[object].this, element.span().start);
        let (key, value) = match element {
            ClassElement::MethodDefinition(method) if method.value.body.is_some() => {
                let key = self.key(&method.key);
                let value = self.function(&method.value, Some(this));
                return match method.kind {
                    MethodDefinitionKind::Constructor => {
                        self.add_member(class, Key::Constructor, value, offset);
                    }
                    MethodDefinitionKind::Method => {
                        self.property(object, key, PropertyKind::Init, value);
                    }
                    MethodDefinitionKind::Get => {
                        self.property(object, key, PropertyKind::Get, value);
                    }
                    MethodDefinitionKind::Set => {
                        self.property(object, key, PropertyKind::Set, value);
                    }
                };
            }
            ClassElement::StaticBlock(block) => {
                let outer = self.this.replace(this);
                self.block(&block.body);
                self.this = outer;
                return;
            }
            ClassElement::PropertyDefinition(field) => (&field.key, &field.value),
            ClassElement::AccessorProperty(field) => (&field.key, &field.value),
            _ => return,
        };
        let (key, Some(value)) = (self.key(key), value) else { return };
        let initialise = |lower: &mut Self| {
            let outer = lower.this.replace(this);
            let value = lower.expression(value);
            lower.add_member(object, key, value, offset);
            lower.this = outer;
            Ending::GoesOn
        };
        if object == class {
            initialise(self);
        } else {
            let run = self.callable(Timing::Sync, None, offset, |lower, _| initialise(lower));
            self.add_member(class, Key::Constructor, run, offset);
        }
    }
}
