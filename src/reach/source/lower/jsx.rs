//! JSX. A tag is a call, whose arguments are its props and children.

use oxc_ast::ast::{
    JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElement, JSXElementName, JSXFragment,
    JSXMemberExpression, JSXMemberExpressionObject,
};

use super::Lower;
use crate::limits::deeper;
use crate::reach::source::summary::{CallKind, NodeId, Op};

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
        mut given: Vec<NodeId>,
        children: &[JSXChild<'a>],
        offset: u32,
    ) -> NodeId {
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
        let arguments = self.out.list(&given);
        self.out.add(Op::Call { callee, arguments, kind: CallKind::Element }, offset)
    }

    fn attribute(&mut self, attribute: &JSXAttributeItem<'a>) -> NodeId {
        deeper(|| match attribute {
            JSXAttributeItem::SpreadAttribute(spread) => self.expression(&spread.argument),
            JSXAttributeItem::Attribute(attribute) => match &attribute.value {
                None | Some(JSXAttributeValue::StringLiteral(_)) => NodeId::OTHER,
                Some(JSXAttributeValue::Element(element)) => self.element(element),
                Some(JSXAttributeValue::Fragment(fragment)) => self.fragment(fragment),
                Some(JSXAttributeValue::ExpressionContainer(it)) => {
                    self.optional(it.expression.as_expression())
                }
            },
        })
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
