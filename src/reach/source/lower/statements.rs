//! Statements, and the conditions under which each runs.

use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, ForStatementInit, ForStatementLeft,
    Function, IfStatement, Statement, SwitchStatement, TSEnumDeclaration, TSNamespaceDeclaration,
    TSNamespaceDeclarationBody, TryStatement, VariableDeclaration,
};

use super::Lower;
use super::patterns::Write;
use crate::limits::deeper;
use crate::reach::source::summary::{Key, Logical, NodeId, Op, Outcome, RegionKind, Side};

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
                self.jumps += 1;
                return Ending::Leaves;
            }
            Statement::ReturnStatement(exit) => {
                let value = match &exit.argument {
                    Some(value) => self.expression(value),
                    None => self.out.add(Op::Undefined, exit.span.start),
                };
                self.give_back(value, exit.span.start);
                return Ending::Leaves;
            }
            Statement::ThrowStatement(throw) => {
                self.escaping(&throw.argument);
                self.out.add(Op::Throw, throw.span.start);
                return Ending::Leaves;
            }
            Statement::ExpressionStatement(statement) => _ = self.expression(&statement.expression),
            Statement::SwitchStatement(switch) => return self.switch(switch),
            Statement::TryStatement(attempt) => return self.attempt(attempt),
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
                self.each(&each.left, NodeId::OTHER, &each.body);
            }
            Statement::ForOfStatement(each) => {
                let list = self.expression(&each.right);
                let mut item = self.out.add(Op::Item { list, position: None }, each.span.start);
                if each.r#await {
                    item = self.out.add(Op::Await(item), each.span.start);
                }
                self.each(&each.left, item, &each.body);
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
            Declaration::TSEnumDeclaration(list) if !list.declare => self.enumeration(list),
            Declaration::TSNamespaceDeclaration(namespace) => _ = self.namespace(namespace),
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

    fn enumeration(&mut self, list: &TSEnumDeclaration<'a>) {
        let object = self.start_object(Side::Literal, list.span.start);
        for member in &list.body.members {
            let key = Key::Named(self.out.name(member.id.static_name().as_str()));
            let value = self.optional(member.initializer.as_ref());
            self.add_member(object, key, value, member.span.start);
        }
        self.declare(Some(&list.id), self.out.summary[object].node);
    }

    /// A TypeScript namespace is an object of what it exports.
    fn namespace(&mut self, namespace: &TSNamespaceDeclaration<'a>) -> NodeId {
        let mut members = Vec::new();
        match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                members.push((inner.id.name.as_str(), deeper(|| self.namespace(inner))));
            }
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                self.block(&block.body);
                for statement in &block.body {
                    if let Statement::ExportDeclaration(export) = statement {
                        members.extend(self.declared(&export.declaration));
                    }
                }
            }
        }
        // One of types alone is no value, and may have the name of something that is.
        if members.is_empty() || namespace.declare {
            return NodeId::OTHER;
        }
        let object = self.start_object(Side::Literal, namespace.span.start);
        for (name, value) in members {
            let key = Key::Named(self.out.name(name));
            self.add_member(object, key, value, self.out.summary[value].offset);
        }
        self.declare(Some(&namespace.id), self.out.summary[object].node)
    }

    /// After a branch that leaves, the code that follows has the conditions of the other one.
    fn branch(&mut self, branch: &IfStatement<'a>) -> Ending {
        let test = self.test(&branch.test);
        let [(yes, after_yes), (no, after_no)] = [
            (Outcome::Truthy, Some(&branch.consequent)),
            (Outcome::Falsy, branch.alternate.as_ref()),
        ]
        .map(|(is, arm)| {
            self.within(RegionKind::When { test, is }, |lower| {
                (arm.map_or(Ending::GoesOn, |arm| lower.body(arm)), lower.out.region)
            })
        });
        match (yes, no) {
            (Ending::Leaves, Ending::Leaves) => return Ending::Leaves,
            (Ending::Leaves, Ending::GoesOn) => self.out.region = after_no,
            (Ending::GoesOn, Ending::Leaves) => self.out.region = after_yes,
            (Ending::GoesOn, Ending::GoesOn) => {}
        }
        Ending::GoesOn
    }

    fn switch(&mut self, switch: &SwitchStatement<'a>) -> Ending {
        let (offset, jumps) = (switch.span.start, self.jumps);
        let value = self.expression(&switch.discriminant);
        let value = self.out.keep(value);
        // Each test has several users, and so is kept in a variable.
        let either = |lower: &mut Self, earlier: Option<NodeId>, own| {
            let right = lower.out.read(own, offset);
            let join = |left| Op::Logical { operator: Logical::Or, left, right };
            earlier.map_or(right, |left| lower.out.add(join(left), offset))
        };
        let mut tests = Vec::new();
        for case in &switch.cases {
            self.hoist(&case.consequent);
            tests.push(case.test.as_ref().map(|test| {
                let (left, right) = (self.out.read(value, offset), self.expression(test));
                let test = self.out.add(Op::Equals { left, right, strict: true }, case.span.start);
                self.out.keep(test)
            }));
        }
        let any = tests.iter().flatten().fold(None, |any, &test| Some(either(self, any, test)));
        let none = any.map_or(NodeId::OTHER, |any| self.out.add(Op::Not(any), offset));
        let none = self.out.keep(none);
        let mut falls_from = None;
        for (case, own) in switch.cases.iter().zip(&tests) {
            let test = either(self, falls_from, own.unwrap_or(none));
            let region = RegionKind::When { test, is: Outcome::Truthy };
            let ending = self.within(region, |lower| lower.in_order(&case.consequent));
            falls_from = (ending == Ending::GoesOn).then_some(test);
        }
        let leaves = tests.contains(&None) && falls_from.is_none() && self.jumps == jumps;
        if leaves { Ending::Leaves } else { Ending::GoesOn }
    }

    fn attempt(&mut self, attempt: &TryStatement<'a>) -> Ending {
        let caught = attempt.handler.as_ref().map(|handler| {
            self.within(RegionKind::Plain, |lower| {
                let region = lower.out.region;
                if let Some(error) = &handler.param {
                    lower.bind(&error.pattern, NodeId::OTHER, Write::Initialises);
                }
                (region, lower.block(&handler.body.body))
            })
        });
        let node = self.out.add(Op::Other, attempt.span.start);
        let kind =
            caught.map_or(RegionKind::Plain, |(handler, _)| RegionKind::Try { node, handler });
        let ending = self.within(kind, |lower| lower.block(&attempt.block.body));
        if let Some(last) = &attempt.finalizer {
            self.within(RegionKind::Plain, |lower| lower.block(&last.body));
        }
        if caught.is_some_and(|it| it.1 == Ending::GoesOn) { Ending::GoesOn } else { ending }
    }

    fn repeat(&mut self, test: Option<&Expression<'a>>, body: &Statement<'a>) {
        self.within(RegionKind::Loop, |lower| {
            if let Some(test) = test.map(|test| lower.test(test)) {
                lower.out.enter(RegionKind::When { test, is: Outcome::Truthy });
            }
            lower.body(body)
        });
    }

    fn each(&mut self, target: &ForStatementLeft<'a>, item: NodeId, body: &Statement<'a>) {
        self.within(RegionKind::Loop, |lower| {
            if let ForStatementLeft::VariableDeclaration(list) = target {
                for declarator in &list.declarations {
                    lower.bind(&declarator.id, item, Write::Assigns);
                }
            } else if let Some(target) = target.as_assignment_target() {
                lower.assign(target, item);
            }
            lower.body(body)
        });
    }
}
