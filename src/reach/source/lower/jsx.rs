//! JSX. A tag is a call, with an object of its props and children.

use oxc_ast::ast::{
    JSXAttributeItem, JSXAttributeName, JSXAttributeValue, JSXChild, JSXElement, JSXElementName,
    JSXFragment, JSXMemberExpression, JSXMemberExpressionObject,
};

use super::Lower;
use crate::limits::deeper;
use crate::reach::source::summary::{CallKind, Key, NodeId, Op, Side};

impl<'a> Lower<'a, '_> {
    pub(super) fn element(&mut self, element: &JSXElement<'a>) -> NodeId {
        let offset = element.span.start;
        let tag = match &element.opening_element.name {
            JSXElementName::IdentifierReference(name) => self.identifier(name),
            JSXElementName::MemberExpression(member) => self.tag_member(member),
            JSXElementName::ThisExpression(_) => self.this(offset),
            JSXElementName::Identifier(_) | JSXElementName::NamespacedName(_) => NodeId::OTHER,
        };
        let props = element.opening_element.attributes.iter().map(|it| self.attribute(it));
        let props = props.collect();
        self.render(tag, props, &element.children, offset)
    }

    pub(super) fn fragment(&mut self, fragment: &JSXFragment<'a>) -> NodeId {
        self.render(NodeId::OTHER, Vec::new(), &fragment.children, fragment.span.start)
    }

    fn render(
        &mut self,
        callee: NodeId,
        mut props: Vec<(Key, NodeId)>,
        children: &[JSXChild<'a>],
        offset: u32,
    ) -> NodeId {
        let mut given = Vec::new();
        for child in children {
            given.push(deeper(|| match child {
                JSXChild::Text(_) => NodeId::OTHER,
                JSXChild::Element(element) => self.element(element),
                JSXChild::Fragment(fragment) => self.fragment(fragment),
                JSXChild::ExpressionContainer(it) => self.optional(it.expression.as_expression()),
                JSXChild::Spread(spread) => self.expression(&spread.expression),
            }));
        }
        given.retain(|&value| value != NodeId::OTHER);
        let key = Key::Named(self.out.name("children"));
        props.extend(given.into_iter().map(|child| (key, child)));
        let object = self.start_object(Side::Literal, offset);
        for (key, value) in props {
            self.add_member(object, key, value, self.out.summary[value].offset);
        }
        let arguments = self.out.list(&[self.out.summary[object].node]);
        self.out.add(Op::Call { callee, arguments, kind: CallKind::Element }, offset)
    }

    fn attribute(&mut self, attribute: &JSXAttributeItem<'a>) -> (Key, NodeId) {
        let attribute = match attribute {
            JSXAttributeItem::Attribute(attribute) => attribute,
            JSXAttributeItem::SpreadAttribute(all) => {
                return (Key::Spread, self.expression(&all.argument));
            }
        };
        let name = match &attribute.name {
            JSXAttributeName::Identifier(name) => name.name.as_str(),
            JSXAttributeName::NamespacedName(name) => name.span.source_text(self.text),
        };
        let value = deeper(|| match &attribute.value {
            None => self.out.add(Op::Boolean(true), attribute.span.start),
            Some(JSXAttributeValue::StringLiteral(it)) => {
                self.string(it.value.as_str(), it.span.start)
            }
            Some(JSXAttributeValue::Element(element)) => self.element(element),
            Some(JSXAttributeValue::Fragment(fragment)) => self.fragment(fragment),
            Some(JSXAttributeValue::ExpressionContainer(it)) => {
                self.optional(it.expression.as_expression())
            }
        });
        (Key::Named(self.out.name(name)), value)
    }

    fn tag_member(&mut self, member: &JSXMemberExpression<'a>) -> NodeId {
        let object = deeper(|| match &member.object {
            JSXMemberExpressionObject::IdentifierReference(name) => self.identifier(name),
            JSXMemberExpressionObject::MemberExpression(inner) => self.tag_member(inner),
            JSXMemberExpressionObject::ThisExpression(this) => self.this(this.span.start),
        });
        self.named(object, member.property.name.as_str(), member.property.span.start)
    }
}
