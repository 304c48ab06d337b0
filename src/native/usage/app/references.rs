//! What one top-level statement refers to, and which parts of it are only drawn.

use oxc_ast::ast::{
    Argument, BindingIdentifier, CallExpression, Expression, IdentifierName, IdentifierReference,
    ImportExpression, JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElement, JSXElementName,
    JSXFragment, JSXIdentifier, NewExpression, Program, Statement, StringLiteral, TSType,
};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::Scoping;
use oxc_span::{GetSpan, Span};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::outside::is_only_drawn;
use super::target::{COMMON_JS, Reference, Target, imported};

/// The globals that the engine has, whatever the native code.
#[rustfmt::skip]
const OF_THE_LANGUAGE: &[&str] = &[
    "undefined", "NaN", "Infinity", "Object", "Array", "String", "Number", "Boolean", "Symbol",
    "Math", "JSON", "Date", "RegExp", "Map", "Set", "WeakMap", "WeakSet", "Promise", "Error",
    "TypeError", "RangeError", "parseInt", "parseFloat", "isNaN", "isFinite", "arguments",
    "encodeURIComponent", "decodeURIComponent", "console", "setTimeout", "clearTimeout",
    "setInterval", "clearInterval", "__DEV__",
];
/// The props that only say how a view looks or reads.
const LOOKS: &[&str] =
    &["style", "contentContainerStyle", "title", "accessibilityLabel", "accessibilityHint"];

pub struct Read {
    pub hash: u64,
    pub references: Vec<Reference>,
    /// Those that it declares for the whole file.
    pub names: Vec<String>,
}

pub fn of<'a>(
    statement: &Statement<'a>,
    program: &Program<'a>,
    scoping: &Scoping,
    imports: &FxHashMap<String, Target>,
) -> Read {
    let read = Read { hash: 0, references: Vec::new(), names: Vec::new() };
    let at = statement.span().start;
    let mut walker = Walker { program, scoping, imports, read, at, acts: false, in_drawn: false };
    walker.visit_statement(statement);
    walker.read.hash = walker.hash_of(Span::new(walker.at, statement.span().end));
    walker.read
}

struct Walker<'w, 'a> {
    program: &'w Program<'a>,
    scoping: &'w Scoping,
    imports: &'w FxHashMap<String, Target>,
    read: Read,
    /// How far the text has been hashed.
    at: u32,
    /// The part at hand may run code.
    acts: bool,
    in_drawn: bool,
}

impl<'a> Walker<'_, 'a> {
    /// The hash so far, with the lines of a span but for comments and indentation.
    fn hash_of(&self, span: Span) -> u64 {
        let (text, comments) = (self.program.source_text, &self.program.comments);
        let first = comments.partition_point(|comment| comment.span.start < span.start);
        let inside = comments[first..].iter().map(|it| it.span).take_while(|it| it.end <= span.end);
        let (mut hash, mut from) = (self.read.hash, span.start);
        for gap in inside.chain([Span::empty(span.end)]) {
            let code = text.get(from as usize..gap.start as usize).unwrap_or_default();
            for line in code.lines().map(str::trim_ascii).filter(|line| !line.is_empty()) {
                hash = xxh3_64_with_seed(line.as_bytes(), hash);
            }
            from = gap.end;
        }
        hash
    }

    fn refer(&mut self, target: Target) {
        self.read.references.push(Reference::to(target));
    }

    /// Leaves a part out of the statement's hash, unless it turns out to run code.
    fn drawn(&mut self, span: Span, visit: impl FnOnce(&mut Self)) {
        if self.in_drawn {
            return visit(self);
        }
        let first = self.read.references.len();
        (self.in_drawn, self.acts) = (true, false);
        visit(self);
        self.in_drawn = false;
        if self.acts || span.source_text(self.program.source_text).trim_ascii().is_empty() {
            return;
        }
        // With the text before it, so that a move into another branch shows.
        let position = self.hash_of(Span::new(self.at, span.end));
        self.read.hash = self.hash_of(Span::new(self.at, span.start));
        self.at = span.end;
        self.refer(Target::Screen);
        for reference in &mut self.read.references[first..] {
            reference.drawn = Some(position);
        }
    }

    fn target_of(&self, name: &IdentifierReference<'a>) -> Option<Target> {
        let reference = self.scoping.get_reference(name.reference_id.get()?);
        let Some(symbol) = reference.symbol_id() else {
            return (!OF_THE_LANGUAGE.contains(&name.name.as_str())).then_some(Target::Anyone);
        };
        let is_top = self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id();
        is_top.then(|| Target::Local(name.name.to_string()))
    }

    fn is_plain_view(&self, element: &JSXElement<'a>) -> bool {
        let JSXElementName::IdentifierReference(tag) = &element.opening_element.name else {
            return false;
        };
        let Some(Target::Local(local)) = self.target_of(tag) else { return false };
        matches!(self.imports.get(&local), Some(Target::Import { specifier, name: Some(name) })
            if is_only_drawn(specifier, name))
    }

    /// Whether it takes nothing from the code around it but its looks.
    fn is_closed(&self, child: &JSXChild<'a>) -> bool {
        let element = match child {
            JSXChild::Text(_) => return true,
            JSXChild::ExpressionContainer(it) => {
                return it.expression.as_expression().is_none_or(Expression::is_literal);
            }
            JSXChild::Element(element) => element,
            _ => return false,
        };
        let is_fixed = |item: &JSXAttributeItem<'a>| match item.as_attribute().map(|it| &it.value) {
            Some(None | Some(JSXAttributeValue::StringLiteral(_))) => true,
            _ => is_look(item) && self.is_plain_view(element),
        };
        // Any other component decides whether the components inside it are rendered.
        let is_inside = |child: &JSXChild<'a>| {
            (self.is_plain_view(element) || !matches!(child, JSXChild::Element(_)))
                && self.is_closed(child)
        };
        matches!(&element.opening_element.name, JSXElementName::IdentifierReference(tag)
            if self.target_of(tag).is_some())
            && element.opening_element.attributes.iter().all(is_fixed)
            && element.children.iter().all(is_inside)
    }

    fn children(&mut self, children: &[JSXChild<'a>]) {
        for child in children {
            if !self.in_drawn && self.is_closed(child) {
                self.drawn(child.span(), |walker| walker.visit_jsx_child(child));
            } else {
                self.visit_jsx_child(child);
            }
        }
    }

    fn request(&mut self, specifier: Option<&Expression<'a>>) {
        let specifier = match specifier {
            Some(Expression::StringLiteral(text)) => Some(text.value),
            Some(Expression::TemplateLiteral(text)) => text.single_quasi(),
            _ => None,
        };
        let Some(specifier) = specifier else { return self.refer(Target::Unknown) };
        self.refer(imported(&specifier, None));
        self.refer(Target::Load(specifier.to_string()));
    }

    fn key(&mut self, name: &str) {
        match name {
            // The app's own code can register a font, or look a view up.
            "fontFamily" | "nativeID" | "testID" => self.refer(Target::Host),
            // These can keep a button from being pressed.
            "display" | "pointerEvents" => self.refer(Target::Anyone),
            _ if name.starts_with("EXPO_PUBLIC_") => self.refer(Target::Variable(name.to_owned())),
            _ => return,
        }
        self.acts = true;
    }
}

fn is_look(item: &JSXAttributeItem<'_>) -> bool {
    item.as_attribute().is_some_and(|it| LOOKS.iter().any(|name| it.is_identifier(name)))
}

impl<'a> Visit<'a> for Walker<'_, 'a> {
    fn visit_ts_type(&mut self, _: &TSType<'a>) {}

    fn visit_identifier_reference(&mut self, name: &IdentifierReference<'a>) {
        match self.target_of(name) {
            Some(Target::Anyone) if matches!(name.name.as_str(), "module" | "exports") => {
                self.read.names.push(COMMON_JS.to_owned());
            }
            // As in `require.context`.
            Some(Target::Anyone) if name.name == "require" => self.refer(Target::Unknown),
            Some(target) => self.refer(target),
            None => {}
        }
    }

    fn visit_binding_identifier(&mut self, name: &BindingIdentifier<'a>) {
        let scope = name.symbol_id.get().map(|symbol| self.scoping.symbol_scope_id(symbol));
        if scope == Some(self.scoping.root_scope_id()) {
            self.read.names.push(name.name.to_string());
        }
    }

    fn visit_identifier_name(&mut self, name: &IdentifierName<'a>) {
        self.key(&name.name);
    }

    fn visit_jsx_identifier(&mut self, name: &JSXIdentifier<'a>) {
        self.key(&name.name);
    }

    fn visit_string_literal(&mut self, text: &StringLiteral<'a>) {
        self.key(&text.value);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        self.acts = true;
        if call.callee.is_specific_id("require") {
            self.request(call.arguments.first().and_then(Argument::as_expression));
            return self.visit_arguments(&call.arguments);
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_new_expression(&mut self, new: &NewExpression<'a>) {
        self.acts = true;
        walk::walk_new_expression(self, new);
    }

    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        self.acts = true;
        self.request(Some(&import.source));
        walk::walk_import_expression(self, import);
    }

    fn visit_jsx_fragment(&mut self, fragment: &JSXFragment<'a>) {
        self.children(&fragment.children);
    }

    fn visit_jsx_element(&mut self, element: &JSXElement<'a>) {
        if !self.is_plain_view(element) {
            return walk::walk_jsx_element(self, element);
        }
        self.visit_jsx_element_name(&element.opening_element.name);
        for item in &element.opening_element.attributes {
            if is_look(item) {
                self.drawn(item.span(), |walker| walker.visit_jsx_attribute_item(item));
            } else {
                self.visit_jsx_attribute_item(item);
            }
        }
        self.children(&element.children);
    }
}
