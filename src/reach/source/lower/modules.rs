//! Imports and exports. An export is a store on `module.exports`.

use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, ImportDeclaration,
    ImportDeclarationSpecifier, MemberExpression, ModuleExportName, Statement,
    TSImportEqualsDeclaration, TSModuleReference, TSTypeName,
};
use oxc_span::{GetSpan, Span};

use super::Lower;
use super::expressions::literal_text;
use crate::reach::source::summary::{
    Key, NodeId, Op, RegionId, Request, RequestId, RequestKind, VariableId,
};

pub fn request(specifier: &str, kind: RequestKind, span: Span) -> Request {
    Request { specifier: specifier.into(), kind, span: span.start..span.end }
}

impl<'a> Lower<'a, '_> {
    /// The name of the global that an expression is.
    pub(super) fn global(&self, expression: &Expression<'a>) -> Option<&'a str> {
        let identifier = expression.get_identifier_reference()?;
        self.symbol_of(identifier).is_none().then_some(identifier.name.as_str())
    }

    pub(super) fn is_module_exports(&self, member: &MemberExpression<'a>) -> bool {
        member.static_property_name() == Some("exports")
            && self.global(member.object()) == Some("module")
    }

    pub(super) fn exports(&mut self, offset: u32) -> NodeId {
        self.out.read(VariableId::EXPORTS, offset)
    }

    /// `require(name)` or `import(name)`.
    pub(super) fn request(&mut self, name: &Expression<'a>, kind: RequestKind, at: Span) -> NodeId {
        if let Some(specifier) = literal_text(name) {
            return self.out.require(request(specifier, kind, at));
        }
        self.escaping(name);
        self.out.require(request("", RequestKind::Computed, at))
    }

    pub(super) fn import_equals(&mut self, import: &TSImportEqualsDeclaration<'a>) {
        let value = match &import.module_reference {
            _ if import.import_kind.is_type() => return,
            TSModuleReference::ExternalModuleReference(file) => {
                let specifier = &file.expression.value;
                self.out.require(request(specifier, RequestKind::Require, import.span))
            }
            TSModuleReference::IdentifierReference(name) => self.identifier(name),
            TSModuleReference::QualifiedName(name) => {
                let mut root = &name.left;
                while let TSTypeName::QualifiedName(outer) = root {
                    root = &outer.left;
                }
                let TSTypeName::IdentifierReference(root) = root else { return };
                let whole = self.identifier(root);
                self.out.escape(whole)
            }
        };
        self.declare(Some(&import.id), value);
    }

    /// The part of an export statement that runs where it stands.
    pub(super) fn export(&mut self, statement: &Statement<'a>) {
        match statement {
            Statement::ExportDeclaration(export) => self.declaration(&export.declaration),
            Statement::ExportDefaultDeclaration(export) => {
                let value = match &export.declaration {
                    ExportDefaultDeclarationKind::TSInterfaceDeclaration(_) => return,
                    ExportDefaultDeclarationKind::ClassDeclaration(class) => self.class(class),
                    ExportDefaultDeclarationKind::FunctionDeclaration(function) => {
                        match (&function.id, &function.body) {
                            (_, None) => return,
                            (None, _) => self.function(function, None),
                            (Some(hoisted), _) => {
                                let variable = self.binding(hoisted);
                                self.out.read(variable, hoisted.span.start)
                            }
                        }
                    }
                    value => self.expression(value.to_expression()),
                };
                self.export_as("default", value, export.span.start);
            }
            Statement::TSExportAssignment(export) => {
                let value = self.expression(&export.expression);
                self.out.assign(VariableId::EXPORTS, value, export.span.start);
            }
            _ => {}
        }
    }

    fn export_as(&mut self, name: &'a str, value: NodeId, offset: u32) {
        let (exports, key) = (self.exports(offset), Key::Named(self.out.name(name)));
        self.out.store(exports, key, value, offset);
        self.out.summary.is_es_module = true;
    }

    /// The names that a declaration makes, each with a read of its variable.
    pub(super) fn declared(&mut self, declaration: &Declaration<'a>) -> Vec<(&'a str, NodeId)> {
        let names = match declaration {
            Declaration::VariableDeclaration(list) => {
                list.declarations.iter().flat_map(|it| it.id.get_binding_identifiers()).collect()
            }
            Declaration::FunctionDeclaration(function) if function.body.is_none() => Vec::new(),
            Declaration::TSTypeAliasDeclaration(_) | Declaration::TSInterfaceDeclaration(_) => {
                Vec::new()
            }
            _ => Vec::from_iter(declaration.id()),
        };
        let read = |name: &oxc_ast::ast::BindingIdentifier<'a>| {
            let variable = self.binding(name);
            (name.name.as_str(), self.out.read(variable, name.span.start))
        };
        names.into_iter().map(read).collect()
    }

    /// Adds what is linked before a file runs. Imports come last, when their use is known.
    pub(super) fn link(&mut self, body: &[Statement<'a>], drops_unused_imports: bool) {
        self.out.region = RegionId::TOP;
        for statement in body {
            self.link_export(statement, drops_unused_imports);
        }
        for statement in body {
            if let Statement::ImportDeclaration(import) = statement {
                self.import(import, drops_unused_imports);
            }
        }
    }

    fn link_export(&mut self, statement: &Statement<'a>, drops_types: bool) {
        let span = statement.span();
        match statement {
            Statement::ExportDeclaration(export) => {
                for (name, value) in self.declared(&export.declaration) {
                    self.export_as(name, value, span.start);
                }
            }
            Statement::ExportNamedDeclaration(export) if export.export_kind.is_value() => {
                for item in export.specifiers.iter().filter(|it| it.export_kind.is_value()) {
                    if let ModuleExportName::IdentifierReference(local) = &item.local {
                        let value = self.identifier(local);
                        self.export_as(item.exported.name().as_str(), value, item.span.start);
                    }
                }
            }
            Statement::ExportFromDeclaration(export) if export.export_kind.is_value() => {
                let items = || export.specifiers.iter().filter(|it| it.export_kind.is_value());
                if drops_types && !export.specifiers.is_empty() && items().next().is_none() {
                    return;
                }
                let from = self.out.load(request(&export.source.value, RequestKind::Import, span));
                if items().any(|item| item.local.name() == "default") {
                    self.out.summary.eager.insert(from);
                }
                for item in items() {
                    let value = self.imported(from, item.local.name().as_str(), item.span.start);
                    self.export_as(item.exported.name().as_str(), value, item.span.start);
                }
            }
            Statement::ExportAllDeclaration(export) if export.export_kind.is_value() => {
                let all =
                    self.out.require(request(&export.source.value, RequestKind::Import, span));
                if let Op::Namespace(from) = self.out.summary[all].op {
                    self.out.summary.eager.insert(from);
                }
                if let Some(name) = &export.exported {
                    return self.export_as(name.name().as_str(), all, span.start);
                }
                let exports = self.exports(span.start);
                self.out.store(exports, Key::Star, all, span.start);
                self.out.summary.is_es_module = true;
            }
            _ => {}
        }
    }

    fn imported(&mut self, request: RequestId, name: &'a str, offset: u32) -> NodeId {
        let name = self.out.name(name);
        self.out.add(Op::Import { request, name }, offset)
    }

    fn import(&mut self, import: &ImportDeclaration<'a>, drops_unused: bool) {
        let items = import.specifiers.as_ref().map_or(&[][..], |items| items);
        let mut used = Vec::new();
        for item in items {
            let variable = self.binding(item.local());
            if self.out.summary[variable].last_read.is_some() {
                used.push((item, variable));
            }
        }
        if import.import_kind.is_type() || (drops_unused && used.is_empty() && !items.is_empty()) {
            return;
        }
        let from = self.out.load(request(&import.source.value, RequestKind::Import, import.span));
        let is_named = |item: &ImportDeclarationSpecifier<'a>| match item {
            ImportDeclarationSpecifier::ImportSpecifier(it) => it.imported.name() != "default",
            _ => false,
        };
        if items.is_empty() || used.iter().any(|(item, _)| !is_named(item)) {
            self.out.summary.eager.insert(from);
        }
        for (item, variable) in used {
            let offset = item.span().start;
            let value = match item {
                ImportDeclarationSpecifier::ImportSpecifier(item) => {
                    self.imported(from, item.imported.name().as_str(), offset)
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
                    self.imported(from, "default", offset)
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => {
                    self.out.add(Op::Namespace(from), offset)
                }
            };
            self.out.initialise(variable, value, offset);
        }
    }
}
