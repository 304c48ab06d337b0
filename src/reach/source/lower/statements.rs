//! Statements, and the conditions under which each runs.

use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, ForStatementInit, ForStatementLeft,
    Function, IfStatement, Statement, SwitchStatement, TSNamespaceDeclaration,
    TSNamespaceDeclarationBody, TryStatement, VariableDeclaration,
};

use super::Lower;
use super::patterns::Write;
use crate::limits::deeper;
use crate::reach::source::summary::{Logical, NodeId, Op, RegionKind};

/// Whether the statement after this one can run.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    GoesOn,
    Leaves,
}

fn hoisted<'s, 'a>(statement: &'s Statement<'a>) -> Option<&'s Function<'a>> {
    match statement {
        Statement::FunctionDeclaration(function) => Some(function),
        Statement::ExportDeclaration(export) => match &export.declaration {
            Declaration::FunctionDeclaration(function) => Some(function),
            _ => None,
        },
        Statement::ExportDefaultDeclaration(export) => match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => Some(function),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Lower<'a, '_> {
    pub(super) fn block(&mut self, statements: &[Statement<'a>]) -> Ending {
        self.hoist(statements);
        self.in_order(statements)
    }

    fn hoist(&mut self, statements: &[Statement<'a>]) {
        for function in statements.iter().filter_map(hoisted) {
            if function.id.is_some() && function.body.is_some() {
                self.function(function, None);
            }
        }
    }

    fn in_order(&mut self, statements: &[Statement<'a>]) -> Ending {
        let mut ending = Ending::GoesOn;
        for statement in statements {
            if deeper(|| self.statement(statement)) == Ending::Leaves {
                ending = Ending::Leaves;
            }
        }
        ending
    }

    fn body(&mut self, statement: &Statement<'a>) -> Ending {
        self.block(std::slice::from_ref(statement))
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Ending {
        match statement {
            Statement::BlockStatement(block) => return self.block(&block.body),
            Statement::IfStatement(branch) => return self.branch(branch),
            Statement::BreakStatement(_) | Statement::ContinueStatement(_) => {
                return Ending::Leaves;
            }
            Statement::ReturnStatement(exit) => {
                let value = self.optional(exit.argument.as_ref());
                self.give_back(value, exit.span.start);
                return Ending::Leaves;
            }
            Statement::ThrowStatement(throw) => {
                self.escaping(&throw.argument);
                self.out.add(Op::Throw, throw.span.start);
                return Ending::Leaves;
            }
            Statement::ExpressionStatement(statement) => _ = self.expression(&statement.expression),
            Statement::SwitchStatement(switch) => self.switch(switch),
            Statement::TryStatement(attempt) => self.attempt(attempt),
            Statement::WhileStatement(each) => self.repeat(Some(&each.test), &each.body),
            Statement::DoWhileStatement(each) => {
                self.repeat(None, &each.body);
                self.within(RegionKind::Plain, |lower| lower.test(&each.test));
            }
            Statement::ForStatement(each) => {
                match &each.init {
                    Some(ForStatementInit::VariableDeclaration(list)) => self.variables(list),
                    init => _ = self.optional(init.as_ref().and_then(|it| it.as_expression())),
                }
                self.repeat(each.test.as_ref(), &each.body);
                self.within(RegionKind::Plain, |lower| lower.optional(each.update.as_ref()));
            }
            Statement::ForInStatement(each) => {
                self.operand(&each.right);
                self.each(&each.left, &each.body);
            }
            Statement::ForOfStatement(each) => {
                self.escaping(&each.right);
                self.each(&each.left, &each.body);
            }
            Statement::LabeledStatement(labeled) => self.repeat(None, &labeled.body),
            Statement::WithStatement(with) => {
                self.escaping(&with.object);
                self.repeat(None, &with.body);
            }
            _ => match statement.as_declaration() {
                Some(declaration) => self.declaration(declaration),
                None => self.export(statement),
            },
        }
        Ending::GoesOn
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration<'a>) {
        match declaration {
            Declaration::VariableDeclaration(list) => self.variables(list),
            Declaration::ClassDeclaration(class) if !class.declare => _ = self.class(class),
            Declaration::TSEnumDeclaration(list) => {
                for value in list.body.members.iter().filter_map(|it| it.initializer.as_ref()) {
                    self.escaping(value);
                }
            }
            Declaration::TSNamespaceDeclaration(namespace) => self.namespace(namespace),
            Declaration::TSImportEqualsDeclaration(import) => self.import_equals(import),
            _ => {}
        }
    }

    fn variables(&mut self, list: &VariableDeclaration<'a>) {
        let may_stay_undefined = list.kind.is_var() && self.is_conditional;
        let write = if may_stay_undefined { Write::Assigns } else { Write::Initialises };
        for declarator in &list.declarations {
            if let Some(init) = &declarator.init {
                let value = self.expression(init);
                self.bind(&declarator.id, value, write);
            }
        }
    }

    /// What a TypeScript namespace exports is not followed.
    fn namespace(&mut self, mut namespace: &TSNamespaceDeclaration<'a>) {
        let block = loop {
            match &namespace.body {
                TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => namespace = inner,
                TSNamespaceDeclarationBody::TSModuleBlock(block) => break block,
            }
        };
        self.block(&block.body);
        for statement in &block.body {
            if let Statement::ExportDeclaration(export) = statement {
                for (_, value) in self.declared(&export.declaration) {
                    self.out.escape(value);
                }
            }
        }
    }

    /// After a branch that leaves, the code that follows has the conditions of the other one.
    fn branch(&mut self, branch: &IfStatement<'a>) -> Ending {
        let test = self.test(&branch.test);
        let [(yes, after_yes), (no, after_no)] =
            [(true, Some(&branch.consequent)), (false, branch.alternate.as_ref())].map(
                |(holds, arm)| {
                    self.within(RegionKind::When { test, holds }, |lower| {
                        (arm.map_or(Ending::GoesOn, |arm| lower.body(arm)), lower.out.region)
                    })
                },
            );
        match (yes, no) {
            (Ending::Leaves, Ending::Leaves) => return Ending::Leaves,
            (Ending::Leaves, Ending::GoesOn) => self.out.region = after_no,
            (Ending::GoesOn, Ending::Leaves) => self.out.region = after_yes,
            (Ending::GoesOn, Ending::GoesOn) => {}
        }
        Ending::GoesOn
    }

    fn switch(&mut self, switch: &SwitchStatement<'a>) {
        let offset = switch.span.start;
        let value = self.expression(&switch.discriminant);
        let value = self.out.keep(value);
        let either = |lower: &mut Self, left: Option<NodeId>, right| match left {
            Some(left) => lower.out.add(Op::Logical { operator: Logical::Or, left, right }, offset),
            None => right,
        };
        let mut tests = Vec::new();
        for case in &switch.cases {
            self.hoist(&case.consequent);
            tests.push(case.test.as_ref().map(|test| {
                let (left, right) = (self.out.read(value, offset), self.expression(test));
                self.out.add(Op::Equals { left, right, strict: true }, case.span.start)
            }));
        }
        let any = tests.iter().flatten().fold(None, |any, &test| Some(either(self, any, test)));
        let none = any.map_or(NodeId::OTHER, |any| self.out.add(Op::Not(any), offset));
        let mut falls_from = None;
        for (case, own) in switch.cases.iter().zip(tests) {
            let test = either(self, falls_from, own.unwrap_or(none));
            let region = RegionKind::When { test, holds: true };
            let ending = self.within(region, |lower| lower.in_order(&case.consequent));
            falls_from = (ending == Ending::GoesOn).then_some(test);
        }
    }

    fn attempt(&mut self, attempt: &TryStatement<'a>) {
        let handler = attempt.handler.as_ref().map(|handler| {
            self.within(RegionKind::Plain, |lower| {
                let region = lower.out.region;
                if let Some(error) = &handler.param {
                    lower.bind(&error.pattern, NodeId::OTHER, Write::Initialises);
                }
                lower.block(&handler.body.body);
                region
            })
        });
        let node = self.out.add(Op::Other, attempt.span.start);
        let kind = handler.map_or(RegionKind::Plain, |handler| RegionKind::Try { node, handler });
        self.within(kind, |lower| lower.block(&attempt.block.body));
        if let Some(last) = &attempt.finalizer {
            self.within(RegionKind::Plain, |lower| lower.block(&last.body));
        }
    }

    fn repeat(&mut self, test: Option<&Expression<'a>>, body: &Statement<'a>) {
        let kind = match test {
            Some(test) => RegionKind::When { test: self.test(test), holds: true },
            None => RegionKind::Plain,
        };
        self.within(kind, |lower| lower.body(body));
    }

    fn each(&mut self, item: &ForStatementLeft<'a>, body: &Statement<'a>) {
        if let ForStatementLeft::VariableDeclaration(list) = item {
            for declarator in &list.declarations {
                self.bind(&declarator.id, NodeId::OTHER, Write::Assigns);
            }
        } else if let Some(target) = item.as_assignment_target() {
            self.assign(target, NodeId::OTHER);
        }
        self.repeat(None, body);
    }
}
