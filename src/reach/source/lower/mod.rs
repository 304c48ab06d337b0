//! Turns oxc's syntax tree into a summary. Types are never visited.

mod calls;
mod expressions;
mod functions;
mod jsx;
mod modules;
mod objects;
mod patterns;
mod statements;

use oxc_ast::ast::{BindingIdentifier, IdentifierReference, Program};
use oxc_semantic::Scoping;
use oxc_syntax::symbol::SymbolId;

pub use self::calls::ROUTER_ROOT;
use super::builder::Builder;
use super::summary::{FunctionId, NodeId, Op, RegionKind, Summary, VariableId};

struct Lower<'a, 's> {
    out: Builder<'a>,
    text: &'a str,
    scoping: &'s Scoping,
    /// By symbol.
    variables: Vec<Option<VariableId>>,
    this: Option<VariableId>,
    /// The function that `arguments` belongs to.
    arguments_of: Option<FunctionId>,
    /// What the `?.` so far in the current chain test.
    chained: Vec<NodeId>,
    /// How many `break` and `continue` statements there have been.
    jumps: usize,
    /// The statement at hand may be skipped, though the rest of its function runs.
    is_conditional: bool,
}

/// `drops_unused_imports` is TypeScript's rule: such an import may be of types alone.
pub fn lower(program: &Program<'_>, scoping: &Scoping, drops_unused_imports: bool) -> Summary {
    let mut lower = Lower {
        out: Builder::new(),
        text: program.source_text,
        scoping,
        variables: vec![None; scoping.symbols_len()],
        this: None,
        arguments_of: None,
        chained: Vec::new(),
        jumps: 0,
        is_conditional: false,
    };
    lower.block(&program.body);
    lower.link(&program.body, drops_unused_imports);
    lower.out.finish()
}

impl<'a> Lower<'a, '_> {
    fn symbol(&mut self, symbol: SymbolId) -> VariableId {
        *self.variables[symbol.index()].get_or_insert_with(|| self.out.variable(None))
    }

    fn binding(&mut self, identifier: &BindingIdentifier<'a>) -> VariableId {
        match identifier.symbol_id.get() {
            Some(symbol) => self.symbol(symbol),
            None => self.out.variable(None),
        }
    }

    /// `None` for a global, which `declare const` does not hide.
    fn symbol_of(&self, identifier: &IdentifierReference<'a>) -> Option<SymbolId> {
        let symbol = self.scoping.get_reference(identifier.reference_id.get()?).symbol_id()?;
        (!self.scoping.symbol_flags(symbol).is_ambient()).then_some(symbol)
    }

    fn identifier(&mut self, identifier: &IdentifierReference<'a>) -> NodeId {
        let offset = identifier.span.start;
        if let Some(symbol) = self.symbol_of(identifier) {
            let variable = self.symbol(symbol);
            return self.out.read(variable, offset);
        }
        match identifier.name.as_str() {
            "undefined" => self.out.add(Op::Undefined, offset),
            "exports" => self.out.read(VariableId::EXPORTS, offset),
            "arguments" => {
                if let Some(function) = self.arguments_of {
                    self.out.summary[function].is_variadic = true;
                }
                NodeId::OTHER
            }
            name => {
                let name = self.out.name(name);
                self.out.add(Op::Global(name), offset)
            }
        }
    }

    fn this(&mut self, offset: u32) -> NodeId {
        self.this.map_or(NodeId::OTHER, |this| self.out.read(this, offset))
    }

    /// Lowers code that may be skipped.
    fn within<T>(&mut self, kind: RegionKind, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (region, was_conditional) = (self.out.region, self.is_conditional);
        self.out.enter(kind);
        self.is_conditional = true;
        let result = lower(self);
        (self.out.region, self.is_conditional) = (region, was_conditional);
        result
    }
}
