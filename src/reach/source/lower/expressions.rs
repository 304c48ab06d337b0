//! Expressions. Each gives the node that has its value.

use std::mem::take;

use oxc_ast::ast::{
    ArrayExpression, ArrayExpressionElement, BinaryExpression, ChainElement, Expression,
    MemberExpression, UnaryExpression,
};
use oxc_span::GetSpan;
use oxc_syntax::operator::{BinaryOperator, LogicalOperator, UnaryOperator};

use super::Lower;
use crate::limits::deeper;
use crate::reach::source::summary::{
    CallKind, Logical, NodeId, Op, Outcome, RegionKind, RequestKind,
};

/// No module or member has a longer name.
const LONGEST_NAME: usize = 120;

/// The value of a string literal, or of a template that is one.
pub fn literal_text<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression.get_inner_expression() {
        Expression::StringLiteral(literal) => Some(literal.value.as_str()),
        Expression::TemplateLiteral(template) => template.single_quasi().map(|it| it.as_str()),
        _ => None,
    }
}

pub fn logical(operator: LogicalOperator) -> Logical {
    match operator {
        LogicalOperator::And => Logical::And,
        LogicalOperator::Or => Logical::Or,
        LogicalOperator::Coalesce => Logical::Coalesce,
    }
}

impl<'a> Lower<'a, '_> {
    pub(super) fn expression(&mut self, expression: &Expression<'a>) -> NodeId {
        deeper(|| self.value(expression.get_inner_expression()))
    }

    pub(super) fn optional(&mut self, expression: Option<&Expression<'a>>) -> NodeId {
        expression.map_or(NodeId::OTHER, |expression| self.expression(expression))
    }

    pub(super) fn escaping(&mut self, expression: &Expression<'a>) -> NodeId {
        let value = self.expression(expression);
        self.out.escape(value)
    }

    /// `...list`, whose items go where they are not followed.
    pub(super) fn spread(&mut self, list: &Expression<'a>) -> NodeId {
        let (offset, list) = (list.span().start, self.expression(list));
        let item = self.out.add(Op::Item { list, position: None }, offset);
        self.out.escape(item)
    }

    /// Lists an object's keys, which only throws if there is no object.
    pub(super) fn keys(&mut self, object: &Expression<'a>) -> NodeId {
        let (offset, object) = (object.span().start, self.expression(object));
        let name = self.out.name("");
        self.out.add(Op::In { name, object }, offset);
        NodeId::OTHER
    }

    pub(super) fn operand(&mut self, expression: &Expression<'a>) -> NodeId {
        if expression.is_literal() {
            return NodeId::OTHER;
        }
        let value = self.expression(expression);
        self.out.consume(Op::Operand, value)
    }

    pub(super) fn test(&mut self, expression: &Expression<'a>) -> NodeId {
        let value = self.expression(expression);
        self.out.consume(Op::Test, value);
        value
    }

    pub(super) fn string(&mut self, text: &'a str, offset: u32) -> NodeId {
        if text.len() > LONGEST_NAME { NodeId::OTHER } else { self.out.text(text, offset) }
    }

    fn value(&mut self, expression: &Expression<'a>) -> NodeId {
        let offset = expression.span().start;
        if let Some(text) = literal_text(expression) {
            return self.string(text, offset);
        }
        match expression {
            Expression::Identifier(identifier) => self.identifier(identifier),
            Expression::BooleanLiteral(literal) => self.out.add(Op::Boolean(literal.value), offset),
            Expression::NumericLiteral(number) => {
                let spelling = self.out.name(number.span.source_text(self.text));
                self.out.add(Op::Number(spelling), offset)
            }
            Expression::NullLiteral(_) => self.out.add(Op::Null, offset),
            Expression::ThisExpression(_) => self.this(offset),
            Expression::Super(_) => {
                let this = self.this(offset);
                self.out.add(Op::Super(this), offset)
            }
            Expression::FunctionExpression(function) => self.function(function, None),
            Expression::ArrowFunctionExpression(arrow) => self.arrow(arrow),
            Expression::ClassExpression(class) => self.class(class),
            Expression::ObjectExpression(object) => self.object(object),
            Expression::ArrayExpression(array) => self.array(array),
            Expression::JSXElement(element) => self.element(element),
            Expression::JSXFragment(fragment) => self.fragment(fragment),
            Expression::CallExpression(call) => self.call(call),
            Expression::NewExpression(new) => {
                let callee = self.expression(&new.callee);
                self.invoke(callee, &new.arguments, CallKind::New, offset)
            }
            Expression::ImportExpression(import) => {
                let all = self.request(&import.source, RequestKind::Import, import.span);
                if let Op::Namespace(request) = self.out.summary[all].op {
                    self.out.summary.lazy.insert(request);
                }
                all
            }
            Expression::AssignmentExpression(assignment) => self.assignment(assignment),
            Expression::UpdateExpression(update) => {
                self.assign_simple(&update.argument, NodeId::OTHER);
                NodeId::OTHER
            }
            Expression::UnaryExpression(unary) => self.unary(unary),
            Expression::BinaryExpression(binary) => self.binary(binary),
            Expression::PrivateInExpression(test) => self.operand(&test.right),
            Expression::LogicalExpression(pair) => {
                let left = self.expression(&pair.left);
                self.logical(logical(pair.operator), left, |lower| lower.expression(&pair.right))
            }
            Expression::ConditionalExpression(choice) => {
                let test = self.test(&choice.test);
                let arms =
                    [(Outcome::Truthy, &choice.consequent), (Outcome::Falsy, &choice.alternate)];
                let [yes, no] = arms.map(|(is, arm)| {
                    self.within(RegionKind::When { test, is }, |lower| lower.expression(arm))
                });
                self.out.add(Op::Conditional { test, yes, no }, offset)
            }
            Expression::SequenceExpression(sequence) => {
                sequence.expressions.iter().fold(NodeId::OTHER, |_, it| self.expression(it))
            }
            Expression::ChainExpression(chain) => self.chain(&chain.expression, offset),
            Expression::AwaitExpression(wait) => {
                let value = self.expression(&wait.argument);
                self.out.add(Op::Await(value), offset)
            }
            Expression::YieldExpression(pause) => {
                let value = self.optional(pause.argument.as_ref());
                self.out.escape(value)
            }
            Expression::TemplateLiteral(template) => {
                template.expressions.iter().fold(NodeId::OTHER, |_, part| self.operand(part))
            }
            Expression::TaggedTemplateExpression(tagged) => {
                for part in &tagged.quasi.expressions {
                    self.escaping(part);
                }
                let callee = self.expression(&tagged.tag);
                self.invoke(callee, &[], CallKind::Plain, offset)
            }
            _ => expression.as_member_expression().map_or(NodeId::OTHER, |it| self.member(it)),
        }
    }

    fn chain(&mut self, chain: &ChainElement<'a>, offset: u32) -> NodeId {
        let outer = take(&mut self.chained);
        let value = match chain {
            ChainElement::CallExpression(call) => self.call(call),
            ChainElement::TSNonNullExpression(inner) => self.expression(&inner.expression),
            _ => chain.as_member_expression().map_or(NodeId::OTHER, |it| self.member(it)),
        };
        self.chained = outer;
        self.out.add(Op::Chain(value), offset)
    }

    pub(super) fn member(&mut self, member: &MemberExpression<'a>) -> NodeId {
        if self.is_module_exports(member) {
            return self.exports(member.span().start);
        }
        let (object, optional) = (self.expression(member.object()), member.optional());
        self.chained.extend(optional.then_some(object));
        match member {
            MemberExpression::StaticMemberExpression(read) => {
                let name = self.out.name(read.property.name.as_str());
                self.out.add(Op::Read { object, name, optional }, read.property.span.start)
            }
            MemberExpression::PrivateFieldExpression(read) => {
                let name = self.private_name(read.field.span);
                self.out.add(Op::Read { object, name, optional }, read.field.span.start)
            }
            MemberExpression::ComputedMemberExpression(read) => {
                self.index(object, &read.expression, optional)
            }
        }
    }

    pub(super) fn index(&mut self, object: NodeId, key: &Expression<'a>, optional: bool) -> NodeId {
        let op = match literal_text(key) {
            Some(name) => Op::Read { object, name: self.out.name(name), optional },
            None => Op::Index { object, key: self.expression(key), optional },
        };
        self.out.add(op, key.span().start)
    }

    pub(super) fn logical(
        &mut self,
        operator: Logical,
        left: NodeId,
        right: impl FnOnce(&mut Self) -> NodeId,
    ) -> NodeId {
        let right = self.within(RegionKind::When { test: left, is: operator.goes_on() }, right);
        let offset = self.out.summary[left].offset.max(self.out.summary[right].offset);
        self.out.add(Op::Logical { operator, left, right }, offset)
    }

    fn unary(&mut self, unary: &UnaryExpression<'a>) -> NodeId {
        let op = match (unary.operator, &unary.argument) {
            // Minifiers write `!0` and `!1`.
            (UnaryOperator::LogicalNot, Expression::NumericLiteral(number)) => {
                Op::Boolean(number.value == 0.0)
            }
            (UnaryOperator::LogicalNot, value) => Op::Not(self.expression(value)),
            (UnaryOperator::Typeof, value) => Op::Typeof(self.expression(value)),
            (UnaryOperator::Void, value) => {
                self.expression(value);
                Op::Undefined
            }
            (UnaryOperator::UnaryPlus, value) => {
                let (name, value) = (self.out.name("Number"), self.expression(value));
                let callee = self.out.add(Op::Global(name), unary.span.start);
                Op::Call { callee, arguments: self.out.list(&[value]), kind: CallKind::Plain }
            }
            (UnaryOperator::Delete, value) if let Some(member) = value.as_member_expression() => {
                let nothing = self.out.add(Op::Undefined, unary.span.start);
                self.assign_member(member, nothing);
                return NodeId::OTHER;
            }
            (_, value) => return self.operand(value),
        };
        self.out.add(op, unary.span.start)
    }

    fn binary(&mut self, binary: &BinaryExpression<'a>) -> NodeId {
        use BinaryOperator::{
            Equality, GreaterEqualThan, GreaterThan, In, Inequality, Instanceof, LessEqualThan,
            LessThan, StrictEquality, StrictInequality,
        };
        let offset = binary.span.start;
        match (binary.operator, literal_text(&binary.left)) {
            (Equality | Inequality | StrictEquality | StrictInequality, _) => {
                let (left, right) = (self.expression(&binary.left), self.expression(&binary.right));
                let strict = matches!(binary.operator, StrictEquality | StrictInequality);
                let equals = self.out.add(Op::Equals { left, right, strict }, offset);
                let is_negated = matches!(binary.operator, Inequality | StrictInequality);
                if is_negated { self.out.add(Op::Not(equals), offset) } else { equals }
            }
            (operator @ (LessThan | LessEqualThan | GreaterThan | GreaterEqualThan), _) => {
                let (a, b) = (self.expression(&binary.left), self.expression(&binary.right));
                let is_less = matches!(operator, LessThan | LessEqualThan);
                let (left, right) = if is_less { (a, b) } else { (b, a) };
                let or_equal = matches!(operator, LessEqualThan | GreaterEqualThan);
                self.out.add(Op::Less { left, right, or_equal }, offset)
            }
            // It is false of nothing, and not known of anything else.
            (Instanceof, _) => {
                let test = self.test(&binary.left);
                self.operand(&binary.right);
                let no = self.out.add(Op::Boolean(false), offset);
                self.out.add(Op::Conditional { test, yes: NodeId::OTHER, no }, offset)
            }
            (In, Some(name)) => {
                let (name, object) = (self.out.name(name), self.expression(&binary.right));
                self.out.add(Op::In { name, object }, offset)
            }
            (In, None) => {
                self.operand(&binary.left);
                self.keys(&binary.right)
            }
            _ => {
                self.operand(&binary.left);
                self.operand(&binary.right)
            }
        }
    }

    fn array(&mut self, array: &ArrayExpression<'a>) -> NodeId {
        let items = array.elements.iter().map(|item| match item {
            ArrayExpressionElement::SpreadElement(spread) => self.spread(&spread.argument),
            _ => self.optional(item.as_expression()),
        });
        let items: Vec<_> = items.collect();
        let items = self.out.list(&items);
        self.out.add(Op::Array(items), array.span.start)
    }
}
