//! The words of one JS file that native code could know: keys, members, strings and types.
//!
//! A keyword or the name of a variable never crosses, and is no mention.

use oxc_ast::AstKind;
use oxc_ast::ast::{
    Argument, BindingPattern, Declaration, Expression, JSXAttribute, JSXAttributeValue,
    MemberExpression, Program, Statement, UnaryOperator,
};
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::parse::parse;
use crate::script::Lines;

const LONGEST_WORD: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A key of an object, a prop, or a member that is assigned.
    Given,
    /// A prop with a value that is not just passed on.
    Always,
    Read,
    /// A read that only asks whether the member is there.
    Tested,
    /// With the number of arguments, unless some are spread, and a hash of those that are strings.
    Called(Option<usize>, u64),
    Text,
    /// A member of a type, with a hash of its own type.
    Typed(u64),
    /// A key, default or constant with this number.
    Number(f64),
}

pub struct Mention {
    pub word: String,
    pub role: Role,
    pub line: u32,
    /// A hash of the name of the top-level declaration, and of the method, that it is in.
    pub scope: u64,
}

#[derive(Default)]
pub struct Mentions {
    pub all: Vec<Mention>,
    pub imports: Vec<String>,
}

impl Mentions {
    pub fn of(name: &str, text: &str) -> Self {
        let read = |program: &Program<'_>| {
            let mut reader = Reader {
                program,
                lines: Lines::of(text),
                found: Self::default(),
                scope: 0,
                top: 0,
                roles: FxHashMap::default(),
                skipped: FxHashSet::default(),
            };
            for statement in &program.body {
                reader.top = xxh3_64(name_of(statement).as_bytes());
                reader.scope = reader.top;
                reader.visit_statement(statement);
            }
            reader.found
        };
        parse(name, text, read).unwrap_or_else(|| Self::unparsed(text))
    }

    /// Any word may be anything, and has changed if its line has.
    fn unparsed(text: &str) -> Self {
        let mut found = Self::default();
        for (code, line) in text.lines().map(str::trim_ascii).zip(1..) {
            if code.starts_with(['*', '/']) {
                continue;
            }
            let scope = xxh3_64(code.as_bytes());
            let words = code.split(|c: char| !c.is_alphanumeric() && !"_$".contains(c));
            let strings = code.split(['"', '\'', '`']).skip(1).step_by(2);
            let is_import = ["import", "from", "require"].iter().any(|it| code.contains(it));
            found.imports.extend(strings.clone().filter(|_| is_import).map(str::to_owned));
            for word in words.chain(strings).filter(|word| is_word(word)) {
                let mention = |role| Mention { word: word.to_owned(), role, line, scope };
                found.all.extend([Role::Text, Role::Typed(scope)].map(mention));
            }
        }
        found
    }
}

fn is_word(text: &str) -> bool {
    text.len() <= LONGEST_WORD && text.contains(char::is_alphabetic)
}

fn name_of<'a>(statement: &Statement<'a>) -> &'a str {
    let declaration = match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        other => other.as_declaration(),
    };
    let id = declaration.and_then(|declaration| match declaration {
        Declaration::VariableDeclaration(list) => {
            list.declarations.first()?.id.get_binding_identifier()
        }
        other => other.id(),
    });
    id.map_or("", |id| id.name.as_str())
}

fn number(value: &Expression<'_>) -> Option<f64> {
    match value.get_inner_expression() {
        Expression::NumericLiteral(it) => Some(it.value),
        Expression::UnaryExpression(it) if it.operator == UnaryOperator::UnaryNegation => {
            number(&it.argument).map(|value| -value)
        }
        // A default.
        Expression::LogicalExpression(it) => number(&it.right),
        _ => None,
    }
}

struct Reader<'r, 'a> {
    program: &'r Program<'a>,
    lines: Lines,
    found: Mentions,
    top: u64,
    scope: u64,
    /// What a parent does with the member expression at a span.
    roles: FxHashMap<Span, Role>,
    /// The strings that name a file.
    skipped: FxHashSet<Span>,
}

impl<'a> Reader<'_, 'a> {
    fn add(&mut self, word: Option<impl AsRef<str>>, role: Role, at: Span) {
        if let Some(word) = word.filter(|word| is_word(word.as_ref())) {
            let line = u32::try_from(self.lines.number(at.start as usize)).unwrap_or(u32::MAX);
            let scope = self.scope;
            self.found.all.push(Mention { word: word.as_ref().to_owned(), role, line, scope });
        }
    }

    fn add_number(&mut self, word: Option<impl AsRef<str>>, value: Option<&Expression<'a>>) {
        if let Some((number, at)) = value.and_then(|it| Some((number(it)?, it.span()))) {
            self.add(word, Role::Number(number), at);
        }
    }

    fn import(&mut self, specifier: Option<&Expression<'a>>) {
        if let Some(Expression::StringLiteral(text)) = specifier {
            self.source(&text.value, text.span);
        }
    }

    fn source(&mut self, specifier: &str, at: Span) {
        self.found.imports.push(specifier.to_owned());
        self.skipped.insert(at);
    }

    fn mark(&mut self, expression: &Expression<'a>, role: Role) {
        self.roles.insert(expression.get_inner_expression().span(), role);
    }

    fn call(&mut self, callee: &Expression<'a>, arguments: &[Argument<'a>]) -> Role {
        let count = (!arguments.iter().any(Argument::is_spread)).then_some(arguments.len());
        let strings = arguments.iter().fold(0, |hash, argument| match argument {
            Argument::StringLiteral(text) => xxh3_64_with_seed(text.value.as_bytes(), hash),
            Argument::TemplateLiteral(text) => (text.quasis.iter())
                .fold(hash, |hash, part| xxh3_64_with_seed(part.value.raw.as_bytes(), hash)),
            _ => hash,
        });
        let role = Role::Called(count, strings);
        self.mark(callee, role);
        role
    }

    /// Whatever its comments, spacing, quotes and separators.
    fn typed(&self, span: Span) -> Role {
        let (text, comments) = (self.program.source_text, &self.program.comments);
        let first = comments.partition_point(|comment| comment.span.start < span.start);
        let inside = comments[first..].iter().map(|it| it.span).take_while(|it| it.end <= span.end);
        let (mut code, mut from) = (Vec::new(), span.start);
        for gap in inside.chain([Span::empty(span.end)]) {
            let part = text.get(from as usize..gap.start as usize).unwrap_or_default().bytes();
            code.extend(part.filter(|it| it.is_ascii_alphanumeric() || b"?[{<".contains(it)));
            from = gap.end;
        }
        Role::Typed(xxh3_64(&code))
    }

    fn attribute(&mut self, attribute: &JSXAttribute<'a>) {
        let name = attribute.name.get_identifier().name.as_str();
        let code =
            attribute.value.as_ref().map(|it| it.span().source_text(self.program.source_text));
        let role =
            if code.is_some_and(|it| it.contains(name)) { Role::Given } else { Role::Always };
        self.add(Some(name), role, attribute.span);
        if let Some(JSXAttributeValue::ExpressionContainer(value)) = &attribute.value {
            self.add_number(Some(name), value.expression.as_expression());
        }
    }

    fn enter_value(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::ObjectProperty(it) => {
                self.add(it.key.static_name(), Role::Given, it.span);
                self.add_number(it.key.static_name(), Some(&it.value));
            }
            AstKind::JSXAttribute(it) => self.attribute(it),
            AstKind::AssignmentExpression(it) => {
                self.roles.insert(it.left.span(), Role::Given);
                let member = it.left.as_member_expression();
                self.add_number(
                    member.and_then(MemberExpression::static_property_name),
                    Some(&it.right),
                );
            }
            AstKind::VariableDeclarator(it) => {
                self.add_number(it.id.get_identifier_name(), it.init.as_ref());
            }
            AstKind::FormalParameter(it) => {
                self.add_number(it.pattern.get_identifier_name(), it.initializer.as_deref());
            }
            AstKind::BindingProperty(it) => {
                self.add(it.key.static_name(), Role::Read, it.span);
                if let BindingPattern::AssignmentPattern(default) = &it.value {
                    self.add_number(it.key.static_name(), Some(&default.right));
                }
            }
            AstKind::AssignmentTargetPropertyIdentifier(it) => {
                self.add(Some(it.binding.name), Role::Read, it.span);
            }
            AstKind::StaticMemberExpression(it) => {
                let role = self.roles.remove(&it.span).unwrap_or(Role::Read);
                self.add(Some(it.property.name), role, it.property.span);
            }
            AstKind::JSXMemberExpression(it) => {
                self.add(Some(it.property.name), Role::Read, it.span);
            }
            AstKind::CallExpression(it) if it.callee.is_specific_id("require") => {
                self.import(it.arguments.first().and_then(Argument::as_expression));
            }
            AstKind::CallExpression(it) => {
                let role = self.call(&it.callee, &it.arguments);
                // JSI installs globals, which JS calls by their bare names.
                let global = it.callee.get_identifier_reference().map(|it| it.name.as_str());
                self.add(global.filter(|name| name.starts_with('_')), role, it.span);
            }
            AstKind::NewExpression(it) => _ = self.call(&it.callee, &it.arguments),
            AstKind::IfStatement(it) => self.mark(&it.test, Role::Tested),
            AstKind::ConditionalExpression(it) => self.mark(&it.test, Role::Tested),
            AstKind::UnaryExpression(it) => self.mark(&it.argument, Role::Tested),
            AstKind::IdentifierReference(it) if it.name.starts_with('_') => {
                self.add(Some(it.name), Role::Tested, it.span);
            }
            AstKind::StringLiteral(it) if !self.skipped.remove(&it.span) => {
                self.add(Some(it.value), Role::Text, it.span);
            }
            AstKind::TemplateElement(it) => self.add(Some(it.value.raw), Role::Text, it.span),
            _ => {}
        }
    }
}

impl<'a> Visit<'a> for Reader<'_, 'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::ImportDeclaration(it) => self.source(&it.source.value, it.source.span),
            AstKind::ExportFromDeclaration(it) => self.source(&it.source.value, it.source.span),
            AstKind::ExportAllDeclaration(it) => self.source(&it.source.value, it.source.span),
            AstKind::TSImportType(it) => self.source(&it.source.value, it.source.span),
            AstKind::ImportExpression(it) => self.import(Some(&it.source)),
            AstKind::TSPropertySignature(it) => {
                self.add(it.key.static_name(), self.typed(it.span), it.span);
            }
            AstKind::TSMethodSignature(it) => {
                self.add(it.key.static_name(), self.typed(it.span), it.span);
            }
            AstKind::TSEnumMember(it) => {
                self.add(Some(it.id.static_name()), self.typed(it.span), it.span);
                self.add_number(Some(it.id.static_name()), it.initializer.as_ref());
            }
            AstKind::PropertyDefinition(it) => {
                let role = if it.value.is_some() { Role::Given } else { self.typed(it.span) };
                self.add(it.key.static_name(), role, it.span);
                self.add_number(it.key.static_name(), it.value.as_ref());
            }
            // One with no body describes a native class.
            AstKind::MethodDefinition(it) if it.value.body.is_none() => {
                self.add(it.key.static_name(), self.typed(it.span), it.span);
            }
            AstKind::MethodDefinition(it) => {
                let name = it.key.static_name().unwrap_or_default();
                self.scope = xxh3_64_with_seed(name.as_bytes(), self.top);
            }
            other => self.enter_value(other),
        }
    }
}
