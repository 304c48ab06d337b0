//! Functions and their parameters.

use std::mem::{replace, take};

use oxc_ast::ast::{
    self, ArrowFunctionBody, ArrowFunctionExpression, BindingPattern, FormalParameters,
};
use oxc_span::GetSpan;

use super::Lower;
use super::patterns::Write;
use super::statements::Ending;
use crate::reach::source::summary::{
    Function, FunctionId, Home, Key, NodeId, Op, RegionKind, Timing, VariableId,
};

pub fn timing(function: &ast::Function<'_>) -> Timing {
    match function {
        ast::Function { generator: true, .. } => Timing::Generator,
        ast::Function { r#async: true, .. } => Timing::Async,
        _ => Timing::Sync,
    }
}

impl<'a> Lower<'a, '_> {
    /// `this` is given for a function that is written in an object or a class.
    pub(super) fn function(
        &mut self,
        function: &ast::Function<'a>,
        this: Option<VariableId>,
    ) -> NodeId {
        let Some(body) = &function.body else { return NodeId::OTHER };
        let offset = function.span.start;
        let this = this.unwrap_or_else(|| self.out.variable(Some(Home::Loose)));
        let node = self.callable(timing(function), Some(this), offset, |lower, id| {
            lower.parameters(&function.params, id);
            lower.block(&body.statements)
        });
        self.declare(function.id.as_ref(), node)
    }

    /// Gives a function or class its own name.
    pub(super) fn declare(
        &mut self,
        name: Option<&ast::BindingIdentifier<'a>>,
        value: NodeId,
    ) -> NodeId {
        let Some(name) = name else { return value };
        let variable = self.binding(name);
        self.out.summary[variable].is_initialised = true;
        self.out.assign(variable, value, name.span.start)
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowFunctionExpression<'a>) -> NodeId {
        let timing = if arrow.r#async { Timing::Async } else { Timing::Sync };
        self.callable(timing, None, arrow.span.start, |lower, id| {
            lower.parameters(&arrow.params, id);
            if let ArrowFunctionBody::FunctionBody(body) = &arrow.body {
                return lower.block(&body.statements);
            }
            let value = lower.optional(arrow.body.as_expression());
            lower.give_back(value, arrow.body.span().start);
            Ending::Leaves
        })
    }

    pub(super) fn give_back(&mut self, value: NodeId, offset: u32) {
        self.returns.push(value);
        self.out.add(Op::Return(value), offset);
    }

    /// Makes a function, whose code `body` lowers.
    pub(super) fn callable(
        &mut self,
        timing: Timing,
        this: Option<VariableId>,
        offset: u32,
        body: impl FnOnce(&mut Self, FunctionId) -> Ending,
    ) -> NodeId {
        let id = FunctionId::new(self.out.summary.functions.len());
        let node = self.out.add(Op::Function(id), offset);
        self.out.summary.functions.push(Function {
            node,
            timing,
            parameters: Some(Vec::new()),
            this,
            result: None,
            always_throws: false,
        });

        let outer = (self.out.region, self.this, self.arguments_of);
        let outer_returns = take(&mut self.returns);
        let was_conditional = replace(&mut self.is_conditional, false);
        let region = self.out.enter(RegionKind::Plain);
        self.out.summary[region].function = Some(id);
        if this.is_some() {
            (self.this, self.arguments_of) = (this, Some(id));
        }
        let ending = body(self, id);
        (self.out.region, self.this, self.arguments_of) = outer;
        self.is_conditional = was_conditional;

        let returns = replace(&mut self.returns, outer_returns);
        match (ending, &returns[..]) {
            (Ending::Leaves, []) => self.out.summary[id].always_throws = true,
            (Ending::Leaves, &[only]) => self.out.summary[id].result = Some(only),
            _ => {}
        }
        node
    }

    pub(super) fn parameters(&mut self, parameters: &FormalParameters<'a>, function: FunctionId) {
        for parameter in &parameters.items {
            let offset = parameter.span.start;
            let variable = match (&parameter.pattern, &parameter.initializer) {
                (BindingPattern::BindingIdentifier(name), None) => self.binding(name),
                (pattern, default) => {
                    let variable = self.out.variable(None);
                    let given = self.out.read(variable, offset);
                    let value = self.or_default(given, default.as_deref());
                    self.bind(pattern, value, Write::Initialises);
                    variable
                }
            };
            self.out.assign(variable, NodeId::OTHER, offset);
            if let Some(list) = &mut self.out.summary[function].parameters {
                list.push(variable);
            }
            // TypeScript's `constructor(private name)`.
            if let Some(name) = parameter.pattern.get_binding_identifier()
                && parameter.has_modifier()
            {
                let (object, variable) = (self.this(offset), self.binding(name));
                let key = Key::Named(self.out.name(name.name.as_str()));
                let value = self.out.read(variable, offset);
                self.out.store(object, key, value, offset);
            }
        }
        if let Some(rest) = &parameters.rest {
            self.out.summary[function].parameters = None;
            self.bind(&rest.rest.argument, NodeId::OTHER, Write::Initialises);
        }
    }
}
