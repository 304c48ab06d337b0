//! Functions and their parameters.

use std::mem::replace;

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
        let node = self.out.add(Op::Return(value), offset);
        if let Some(function) = self.out.summary.function_of(node) {
            self.out.summary[function].returns.push(node);
        }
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
        let outer = (self.out.region, self.this, self.arguments_of);
        let was_conditional = replace(&mut self.is_conditional, false);
        let region = self.out.enter(RegionKind::Plain);
        self.out.summary[region].function = Some(id);
        self.out.summary.functions.push(Function {
            node,
            timing,
            body: region,
            parameters: Vec::new(),
            is_variadic: false,
            this,
            returns: Vec::new(),
        });
        if this.is_some() {
            (self.this, self.arguments_of) = (this, Some(id));
        }
        if body(self, id) == Ending::GoesOn {
            let nothing = self.out.add(Op::Undefined, offset);
            self.give_back(nothing, offset);
        }
        (self.out.region, self.this, self.arguments_of) = outer;
        self.is_conditional = was_conditional;
        node
    }

    pub(super) fn parameters(&mut self, parameters: &FormalParameters<'a>, function: FunctionId) {
        for (position, parameter) in (0..).zip(&parameters.items) {
            let offset = parameter.span.start;
            let plain = match (&parameter.pattern, &parameter.initializer) {
                (BindingPattern::BindingIdentifier(name), None) => Some(self.binding(name)),
                _ => None,
            };
            let variable = plain.unwrap_or_else(|| self.out.variable(None));
            self.out.initialise(variable, NodeId::OTHER, offset);
            self.out.summary[variable].parameter_of = Some((function, position));
            self.out.summary[function].parameters.push(variable);
            if plain.is_none() {
                let given = self.out.read(variable, offset);
                let value = self.or_default(given, parameter.initializer.as_deref());
                self.bind(&parameter.pattern, value, Write::Initialises);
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
            self.out.summary[function].is_variadic = true;
            self.bind(&rest.rest.argument, NodeId::OTHER, Write::Initialises);
        }
    }
}
