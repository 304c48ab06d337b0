//! Calls, among them those that stand for syntax: `require`, built-ins and compilers' helpers.

use std::mem::take;

use oxc_ast::ast::{Argument, CallExpression, Expression, ObjectExpression, ObjectPropertyKind};
use oxc_span::GetSpan;

use super::Lower;
use super::expressions::literal_text;
use super::functions::timing;
use super::modules::request;
use crate::reach::source::summary::{
    CallKind, Context, Key, NodeId, Op, Outcome, RegionKind, RequestKind, Side,
};

/// Babel puts the folder of Expo Router's routes in place of this.
pub const ROUTER_ROOT: &str = "process.env.EXPO_ROUTER_APP_ROOT";

/// The last name in `f`, `lib.f` or `(0, lib.f)`.
fn spelling<'a>(callee: &Expression<'a>) -> Option<&'a str> {
    match callee.get_inner_expression() {
        Expression::Identifier(name) => Some(name.name.as_str()),
        Expression::SequenceExpression(sequence) => match sequence.expressions.last()? {
            Expression::StaticMemberExpression(last) => Some(last.property.name.as_str()),
            _ => None,
        },
        Expression::StaticMemberExpression(member) => Some(member.property.name.as_str()),
        _ => None,
    }
}

impl<'a> Lower<'a, '_> {
    pub(super) fn call(&mut self, call: &CallExpression<'a>) -> NodeId {
        let (name, offset) = (spelling(&call.callee), call.span.start);
        let given: Option<Vec<_>> = call.arguments.iter().map(Argument::as_expression).collect();
        if let (Some(name), Some(given)) = (name, given)
            && let Some(value) =
                self.built_in(call, name, &given).or_else(|| self.helper(call, name, &given))
        {
            return value;
        }
        if name == Some("reject") {
            self.out.add(Op::Reject, offset);
        }
        // A class takes what its base does when it is made from `Key::Base`.
        let is_super = call.callee.is_super();
        let callee = if is_super { NodeId::OTHER } else { self.expression(&call.callee) };
        self.chained.extend(call.optional.then_some(callee));
        let kind = if call.optional { CallKind::Optional } else { CallKind::Plain };
        self.invoke(callee, &call.arguments, kind, offset.max(self.read_offset(callee)))
    }

    /// In a chain of calls over several lines, each is on the line of its method.
    fn read_offset(&self, callee: NodeId) -> u32 {
        let node = &self.out.summary[callee];
        if matches!(node.op, Op::Read { .. }) { node.offset } else { 0 }
    }

    pub(super) fn invoke(
        &mut self,
        callee: NodeId,
        arguments: &[Argument<'a>],
        kind: CallKind,
        offset: u32,
    ) -> NodeId {
        // The arguments are skipped with the rest of a chain.
        let (region, chained) = (self.out.region, take(&mut self.chained));
        for &test in chained.iter().filter(|_| !arguments.is_empty()) {
            self.out.enter(RegionKind::When { test, is: Outcome::NotNullish });
        }
        let mut given = Vec::new();
        let mut follows_spread = false;
        for argument in arguments {
            follows_spread |= argument.is_spread();
            given.push(match argument {
                Argument::SpreadElement(spread) => self.spread(&spread.argument),
                _ if follows_spread => self.escaping(argument.to_expression()),
                _ => self.expression(argument.to_expression()),
            });
        }
        (self.out.region, self.chained) = (region, chained);
        let arguments = self.out.list(&given);
        self.out.add(Op::Call { callee, arguments, kind }, offset)
    }

    fn built_in(
        &mut self,
        call: &CallExpression<'a>,
        name: &str,
        given: &[&Expression<'a>],
    ) -> Option<NodeId> {
        let offset = call.span.start;
        let owner = match call.callee.get_inner_expression() {
            Expression::StaticMemberExpression(member) => Some(self.global(&member.object)?),
            callee => self.global(callee).map(|_| None)?,
        };
        Some(match (owner, name, given) {
            (None, "require", [name, ..]) => self.request(name, RequestKind::Require, call.span),
            (Some("require"), "context", [folder, rest @ ..]) => self.context(call, folder, rest),
            (None, "Boolean", [value]) => {
                let value = self.expression(value);
                let negated = self.out.add(Op::Not(value), offset);
                self.out.add(Op::Not(negated), offset)
            }
            (Some("Object"), "keys" | "getOwnPropertyNames", [object]) => self.keys(object),
            (Some("console"), _, _) => {
                given.iter().fold(NodeId::OTHER, |_, value| self.operand(value))
            }
            (Some("Object"), "freeze" | "seal", [value]) => self.expression(value),
            (Some("Object"), "create", [prototype]) if !prototype.is_null() => {
                let (object, value) =
                    (self.start_object(Side::Literal, offset), self.expression(prototype));
                self.add_member(object, Key::Spread, value, offset);
                self.out.summary[object].node
            }
            (Some("Object"), "assign", [target, sources @ ..]) => self.merge(target, sources),
            (
                Some("Object"),
                "defineProperty",
                [target, key, Expression::ObjectExpression(how)],
            ) => self.define(target, literal_text(key)?, how),
            _ => return None,
        })
    }

    /// The helpers of Babel, tsc and esbuild. A file may hold its own copy, so names must do.
    fn helper(
        &mut self,
        call: &CallExpression<'a>,
        name: &str,
        given: &[&Expression<'a>],
    ) -> Option<NodeId> {
        let offset = call.span.start;
        Some(match (name, given) {
            (
                "_interopRequireDefault"
                | "_interopRequireWildcard"
                | "_interopDefault"
                | "_interopNamespace"
                | "__importDefault"
                | "__importStar"
                | "__toESM"
                | "__toCommonJS",
                [value, ..],
            ) => self.expression(value),
            ("_extends" | "_objectSpread" | "__assign", [target, sources @ ..]) => {
                self.merge(target, sources)
            }
            ("__exportStar", [all, target]) | ("__reExport", [target, all]) => {
                let (all, target) = (self.expression(all), self.expression(target));
                self.out.store(target, Key::Star, all, offset)
            }
            ("__export", [target, Expression::ObjectExpression(getters)]) => {
                self.export_getters(target, getters)
            }
            // The last argument is the body of an async function, with the same `this`.
            (
                "__awaiter" | "__generator" | "__async",
                [Expression::ThisExpression(_), .., Expression::FunctionExpression(body)],
            ) => {
                let statements = &body.body.as_ref()?.statements;
                let body = self.callable(timing(body), None, offset, |lower, id| {
                    lower.parameters(&body.params, id);
                    lower.block(statements)
                });
                for value in &given[1..given.len() - 1] {
                    self.escaping(value);
                }
                self.out.escape(body)
            }
            ("forEach", [copy]) => {
                let all = self.star_source(call, copy)?;
                let (all, exports) = (self.expression(all), self.exports(offset));
                self.out.store(exports, Key::Star, all, offset)
            }
            _ => return None,
        })
    }

    /// The `all` of Babel's `export *`, which is `Object.keys(all).forEach(copy)`.
    fn star_source<'e>(
        &self,
        call: &'e CallExpression<'a>,
        copy: &Expression<'a>,
    ) -> Option<&'e Expression<'a>> {
        const LONGEST_COPY: usize = 600;
        let Expression::CallExpression(keys) = call.callee.as_member_expression()?.object() else {
            return None;
        };
        let text = copy.span().source_text(self.text);
        let is_star = keys.callee.is_specific_member_access("Object", "keys")
            && text.len() < LONGEST_COPY
            && ["__esModule", "in exports"].iter().all(|mark| text.contains(mark));
        keys.arguments.first()?.as_expression().filter(|_| is_star)
    }

    fn context(
        &mut self,
        call: &CallExpression<'a>,
        folder: &Expression<'a>,
        options: &[&Expression<'a>],
    ) -> NodeId {
        let is_router = folder.span().source_text(self.text) == ROUTER_ROOT;
        let Some(folder) = literal_text(folder).or(is_router.then_some(ROUTER_ROOT)) else {
            return self.out.require(request("", RequestKind::Computed, call.span));
        };
        let context = Context {
            is_recursive: !matches!(options, [Expression::BooleanLiteral(it), ..] if !it.value),
            filter: match options.get(1) {
                Some(Expression::RegExpLiteral(it)) => Some(it.span.source_text(self.text).into()),
                _ => None,
            },
        };
        let all =
            self.out.require(request(folder, RequestKind::Context(context.into()), call.span));
        self.out.escape(all)
    }

    fn merge(&mut self, target: &Expression<'a>, sources: &[&Expression<'a>]) -> NodeId {
        let offset = target.span().start;
        let target = self.expression(target);
        if let Op::Object(object) = self.out.summary[target].op {
            for source in sources {
                let value = self.expression(source);
                self.add_member(object, Key::Spread, value, offset);
            }
            return target;
        }
        let target = self.out.keep(target);
        for source in sources {
            let (object, value) = (self.out.read(target, offset), self.expression(source));
            self.out.store(object, Key::Spread, value, offset);
        }
        self.out.read(target, offset)
    }

    fn define(&mut self, to: &Expression<'a>, name: &'a str, how: &ObjectExpression<'a>) -> NodeId {
        let (name, offset) = (self.out.name(name), how.span.start);
        let target = self.expression(to);
        let target = match self.out.summary[target].op {
            Op::Variable { variable, .. } => variable,
            _ => self.out.keep(target),
        };
        for property in &how.properties {
            let (key, value) = match property {
                ObjectPropertyKind::SpreadProperty(spread) => (Key::Computed, &spread.argument),
                ObjectPropertyKind::ObjectProperty(it) => match it.key.static_name().as_deref() {
                    Some("value") => (Key::Named(name), &it.value),
                    Some("get") => (Key::Getter(name), &it.value),
                    Some("set") => (Key::Setter(name), &it.value),
                    Some("enumerable" | "configurable" | "writable") => continue,
                    _ => (Key::Computed, &it.value),
                },
            };
            let (object, value) = (self.out.read(target, offset), self.expression(value));
            self.out.store(object, key, value, offset);
        }
        self.out.read(target, offset)
    }

    fn export_getters(&mut self, target: &Expression<'a>, all: &ObjectExpression<'a>) -> NodeId {
        let target = self.expression(target);
        let target = self.out.keep(target);
        for getter in all.properties.iter().filter_map(ObjectPropertyKind::as_property) {
            let key = match self.key(&getter.key) {
                Key::Named(name) => Key::Getter(name),
                key => key,
            };
            let offset = getter.span.start;
            let (object, value) = (self.out.read(target, offset), self.expression(&getter.value));
            self.out.store(object, key, value, offset);
        }
        NodeId::OTHER
    }
}
