//! What a value is written to: variables, properties and destructuring patterns.

use oxc_ast::ast::{
    AssignmentExpression, AssignmentTarget, AssignmentTargetMaybeDefault, AssignmentTargetProperty,
    BindingPattern, Expression, IdentifierReference, MemberExpression, ObjectAssignmentTarget,
    PropertyKey, SimpleAssignmentTarget,
};
use oxc_span::GetSpan;

use super::Lower;
use super::expressions::logical;
use crate::limits::deeper;
use crate::reach::source::summary::{Key, Logical, NodeId, Op, Side, VariableId};

#[derive(Clone, Copy)]
pub enum Write {
    /// The variable is not read before.
    Initialises,
    Assigns,
}

impl<'a> Lower<'a, '_> {
    pub(super) fn bind(&mut self, pattern: &BindingPattern<'a>, value: NodeId, write: Write) {
        let offset = pattern.span().start;
        deeper(|| match pattern {
            BindingPattern::BindingIdentifier(identifier) => {
                let variable = self.binding(identifier);
                match write {
                    Write::Initialises => self.out.initialise(variable, value, offset),
                    Write::Assigns => _ = self.out.assign(variable, value, offset),
                }
            }
            BindingPattern::AssignmentPattern(pattern) => {
                let value = self.or_default(value, Some(&pattern.right));
                self.bind(&pattern.left, value, write);
            }
            BindingPattern::ObjectPattern(pattern) => {
                let whole = self.out.keep(value);
                for property in &pattern.properties {
                    let part = self.part(whole, &property.key);
                    self.bind(&property.value, part, write);
                }
                if let Some(rest) = &pattern.rest {
                    let others = self.copy(whole, offset);
                    self.bind(&rest.argument, others, write);
                }
            }
            BindingPattern::ArrayPattern(pattern) => {
                let whole = self.out.keep(value);
                for (position, element) in (0..).zip(&pattern.elements) {
                    let Some(element) = element else { continue };
                    let item = self.item(whole, Some(position), offset);
                    self.bind(element, item, write);
                }
                if let Some(rest) = &pattern.rest {
                    let item = self.item(whole, None, offset);
                    let items = self.out.list(&[item]);
                    let others = self.out.add(Op::Array(items), offset);
                    self.bind(&rest.argument, others, write);
                }
            }
        });
    }

    pub(super) fn or_default(&mut self, value: NodeId, default: Option<&Expression<'a>>) -> NodeId {
        default.map_or(value, |default| {
            self.logical(Logical::Default, value, |lower| lower.expression(default))
        })
    }

    fn item(&mut self, whole: VariableId, position: Option<u32>, offset: u32) -> NodeId {
        let list = self.out.read(whole, offset);
        self.out.add(Op::Item { list, position }, offset)
    }

    fn part(&mut self, whole: VariableId, key: &PropertyKey<'a>) -> NodeId {
        let offset = key.span().start;
        let object = self.out.read(whole, offset);
        match key {
            PropertyKey::StaticIdentifier(key) => self.named(object, key.name.as_str(), offset),
            _ => key.as_expression().map_or(NodeId::OTHER, |key| self.index(object, key, false)),
        }
    }

    pub(super) fn named(&mut self, object: NodeId, name: &'a str, offset: u32) -> NodeId {
        let name = self.out.name(name);
        self.out.add(Op::Read { object, name, optional: false }, offset)
    }

    fn copy(&mut self, whole: VariableId, offset: u32) -> NodeId {
        let (name, listed) = (self.out.name(""), self.out.read(whole, offset));
        self.out.add(Op::In { name, object: listed }, offset);
        let object = self.start_object(Side::Literal, offset);
        let value = self.out.read(whole, offset);
        self.add_member(object, Key::Spread, value, offset);
        self.out.summary[object].node
    }

    pub(super) fn assignment(&mut self, assignment: &AssignmentExpression<'a>) -> NodeId {
        let AssignmentExpression { left, right, operator, .. } = assignment;
        if operator.is_assign() {
            let value = self.expression(right);
            return self.assign(left, value);
        }
        let Some(target) = left.as_simple_assignment_target() else { return NodeId::OTHER };
        let old = match target {
            SimpleAssignmentTarget::AssignmentTargetIdentifier(name) => self.identifier(name),
            _ => match target.as_member_expression() {
                Some(member) => self.member(member),
                None => self.optional(target.get_expression()),
            },
        };
        if let Some(operator) = operator.to_logical_operator() {
            return self.logical(logical(operator), old, |lower| {
                let value = lower.expression(right);
                lower.assign_simple(target, value)
            });
        }
        self.out.consume(Op::Operand, old);
        self.operand(right);
        self.assign_simple(target, NodeId::OTHER)
    }

    /// Gives the value of the assignment.
    pub(super) fn assign(&mut self, target: &AssignmentTarget<'a>, value: NodeId) -> NodeId {
        deeper(|| match target {
            AssignmentTarget::ObjectAssignmentTarget(pattern) => self.assign_parts(pattern, value),
            AssignmentTarget::ArrayAssignmentTarget(pattern) => {
                for item in pattern.elements.iter().flatten() {
                    self.assign_or_default(item, NodeId::OTHER);
                }
                if let Some(rest) = &pattern.rest {
                    self.assign(&rest.target, NodeId::OTHER);
                }
                self.out.escape(value)
            }
            _ => self.assign_simple(target.to_simple_assignment_target(), value),
        })
    }

    fn assign_parts(&mut self, pattern: &ObjectAssignmentTarget<'a>, value: NodeId) -> NodeId {
        let (whole, offset) = (self.out.keep(value), pattern.span.start);
        for property in &pattern.properties {
            match property {
                AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(short) => {
                    let object = self.out.read(whole, offset);
                    let part = self.named(object, short.binding.name.as_str(), short.span.start);
                    let part = self.or_default(part, short.init.as_ref());
                    self.assign_name(&short.binding, part);
                }
                AssignmentTargetProperty::AssignmentTargetPropertyProperty(long) => {
                    let part = self.part(whole, &long.name);
                    self.assign_or_default(&long.binding, part);
                }
            }
        }
        if let Some(rest) = &pattern.rest {
            let others = self.copy(whole, offset);
            self.assign(&rest.target, others);
        }
        self.out.read(whole, offset)
    }

    fn assign_or_default(&mut self, target: &AssignmentTargetMaybeDefault<'a>, value: NodeId) {
        if let AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(target) = target {
            let value = self.or_default(value, Some(&target.init));
            self.assign(&target.binding, value);
        } else {
            self.assign(target.to_assignment_target(), value);
        }
    }

    pub(super) fn assign_simple(
        &mut self,
        target: &SimpleAssignmentTarget<'a>,
        value: NodeId,
    ) -> NodeId {
        let cast = target.get_expression().map(Expression::get_inner_expression);
        match (target, cast) {
            (SimpleAssignmentTarget::AssignmentTargetIdentifier(name), _)
            | (_, Some(Expression::Identifier(name))) => self.assign_name(name, value),
            _ => match target.as_member_expression().or_else(|| cast?.as_member_expression()) {
                Some(member) => self.assign_member(member, value),
                None => self.out.escape(value),
            },
        }
    }

    fn assign_name(&mut self, name: &IdentifierReference<'a>, value: NodeId) -> NodeId {
        let variable = match self.symbol_of(name) {
            Some(symbol) => self.symbol(symbol),
            None if name.name == "exports" => VariableId::EXPORTS,
            None => return self.out.escape(value),
        };
        self.out.assign(variable, value, name.span.start)
    }

    pub(super) fn assign_member(&mut self, member: &MemberExpression<'a>, value: NodeId) -> NodeId {
        let offset = member.span().start;
        if self.is_module_exports(member) {
            return self.out.assign(VariableId::EXPORTS, value, offset);
        }
        let object = self.expression(member.object());
        let key = match member {
            MemberExpression::StaticMemberExpression(it) => {
                Key::Named(self.out.name(it.property.name.as_str()))
            }
            MemberExpression::PrivateFieldExpression(it) => {
                Key::Named(self.private_name(it.field.span))
            }
            MemberExpression::ComputedMemberExpression(it) => self.computed_key(&it.expression),
        };
        self.out.store(object, key, value, offset)
    }
}
