//! A file of the app, as its top-level statements, imports and exports.

use std::collections::BTreeSet;

use oxc_ast::ast::{
    Declaration, ExportDefaultDeclarationKind, Expression, ImportDeclaration,
    ImportDeclarationSpecifier, Program, Statement, TSModuleReference, VariableDeclarationKind,
};
use oxc_semantic::SemanticBuilder;
use rustc_hash::FxHashMap;
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use super::references;
use super::target::{COMMON_JS, Reference, Target, imported};
use crate::native::usage::parse::parse;

/// A top-level statement.
#[derive(Default)]
pub struct Unit {
    pub names: Vec<String>,
    /// Of its text, less comments, indentation and what is only drawn.
    pub hash: u64,
    pub references: Vec<Reference>,
    /// It is a function or a primitive, so no other code can change it, and it does nothing yet.
    pub is_constant: bool,
}

#[derive(Default)]
pub struct Module {
    pub units: Vec<Unit>,
    /// By local name.
    pub imports: FxHashMap<String, Target>,
    /// The specifiers of its import and export statements.
    pub loads: Vec<String>,
    pub exports: Vec<(String, Target)>,
    /// The specifiers of `export *`.
    pub stars: Vec<String>,
}

const DEFAULT: &str = "default";

impl Module {
    pub fn of_script(name: &str, text: &str) -> Self {
        parse(name, text, Self::of_program).unwrap_or_else(|| {
            let mut module = Self::of_data(xxh3_64(text.replace('\r', "").as_bytes()));
            module.units[0].references.push(Reference::to(Target::Unknown));
            module
        })
    }

    /// Each key is an export, so that `import {name} from './app.json'` does not take the version.
    pub fn of_json(text: &str) -> Self {
        let Ok(Value::Object(members)) = serde_json::from_str(text) else {
            return Self::of_data(xxh3_64(text.replace('\r', "").as_bytes()));
        };
        let mut module = Self::default();
        for (key, value) in members {
            let hash = xxh3_64(value.to_string().as_bytes());
            let is_constant = !value.is_object() && !value.is_array();
            let name = format!(".{key}");
            let names = vec![name.clone()];
            module.units.push(Unit { names, hash, is_constant, ..Unit::default() });
            module.exports.extend((key != DEFAULT).then_some((key, Target::Local(name))));
        }
        module
    }

    pub fn of_data(hash: u64) -> Self {
        let names = vec![COMMON_JS.to_owned()];
        let unit = Unit { names, hash, is_constant: true, ..Unit::default() };
        Self { units: vec![unit], ..Self::default() }
    }

    /// All that it imports, in whatever way.
    pub fn specifiers(&self) -> impl Iterator<Item = &str> {
        let references = self.units.iter().flat_map(|unit| &unit.references);
        let required = references.filter_map(|reference| match &reference.target {
            Target::Load(specifier) => Some(specifier),
            _ => None,
        });
        self.loads.iter().chain(required).map(String::as_str)
    }

    /// Whether a framework could take it for a route or a root component.
    pub fn has_default(&self) -> bool {
        self.exports.iter().any(|(name, _)| name == DEFAULT)
            || self.units.iter().any(|unit| unit.names.iter().any(|name| name == COMMON_JS))
    }

    fn of_program(program: &Program<'_>) -> Self {
        let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
        let mut module = Self::default();
        for statement in &program.body {
            if let Statement::ImportDeclaration(import) = statement {
                module.add_import(import);
            }
        }
        for statement in &program.body {
            if let Some((names, is_constant)) = module.declare(statement) {
                let read = references::of(statement, program, &scoping, &module.imports);
                let names: BTreeSet<_> = names.into_iter().chain(read.names).collect();
                let (names, hash, references) = (Vec::from_iter(names), read.hash, read.references);
                module.units.push(Unit { names, hash, references, is_constant });
            }
        }
        module
    }

    fn add_import(&mut self, import: &ImportDeclaration<'_>) {
        if import.import_kind.is_type() {
            return;
        }
        let specifier = import.source.value.to_string();
        // A package that is imported for its effect, such as a polyfill, may change anything.
        if import.specifiers.is_none() && !specifier.starts_with('.') {
            let references = [imported(&specifier, None), Target::Anyone].map(Reference::to).into();
            self.units.push(Unit { references, ..Unit::default() });
        }
        for each in import.specifiers.iter().flatten() {
            let name = match each {
                ImportDeclarationSpecifier::ImportSpecifier(it) => {
                    Some(it.imported.name().as_str())
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some(DEFAULT),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
            };
            self.imports.insert(each.local().name.to_string(), imported(&specifier, name));
        }
        self.loads.push(specifier);
    }

    /// Notes a statement's exports. If it has code, gives its names and whether it is a constant.
    fn declare(&mut self, statement: &Statement<'_>) -> Option<(Vec<String>, bool)> {
        match statement {
            Statement::ExportDeclaration(export) => {
                let (names, is_constant) = declared(&export.declaration)?;
                self.exports.extend(names.iter().map(|it| (it.clone(), Target::Local(it.clone()))));
                return Some((names, is_constant));
            }
            Statement::ExportDefaultDeclaration(export) => {
                let (own, is_constant) = match &export.declaration {
                    ExportDefaultDeclarationKind::TSInterfaceDeclaration(_) => return None,
                    ExportDefaultDeclarationKind::FunctionDeclaration(it) => (it.id.as_ref(), true),
                    ExportDefaultDeclarationKind::ClassDeclaration(it) => (it.id.as_ref(), false),
                    value => (None, is_constant(value.to_expression())),
                };
                self.exports.push((DEFAULT.to_owned(), Target::Local(DEFAULT.to_owned())));
                let names = [DEFAULT].into_iter().chain(own.map(|own| own.name.as_str()));
                return Some((names.map(str::to_owned).collect(), is_constant));
            }
            Statement::ExportNamedDeclaration(export) => {
                self.exports.extend(export.specifiers.iter().map(|it| {
                    (it.exported.name().to_string(), Target::Local(it.local.name().to_string()))
                }));
            }
            Statement::ExportFromDeclaration(export) if !export.export_kind.is_type() => {
                let specifier = export.source.value.as_str();
                self.exports.extend(export.specifiers.iter().map(|it| {
                    let target = imported(specifier, Some(it.local.name().as_str()));
                    (it.exported.name().to_string(), target)
                }));
                self.loads.push(specifier.to_owned());
            }
            Statement::ExportAllDeclaration(export) if !export.export_kind.is_type() => {
                let specifier = export.source.value.as_str();
                match &export.exported {
                    Some(it) => {
                        self.exports.push((it.name().to_string(), imported(specifier, None)));
                    }
                    None => self.stars.push(specifier.to_owned()),
                }
                self.loads.push(specifier.to_owned());
            }
            Statement::ImportDeclaration(_)
            | Statement::EmptyStatement(_)
            | Statement::ExportFromDeclaration(_)
            | Statement::ExportAllDeclaration(_) => {}
            Statement::TSExportAssignment(_) => return Some((vec![COMMON_JS.to_owned()], false)),
            Statement::TSImportEqualsDeclaration(import) => {
                let name = import.id.name.to_string();
                let TSModuleReference::ExternalModuleReference(file) = &import.module_reference
                else {
                    return Some((vec![name], false));
                };
                self.imports.insert(name, imported(&file.expression.value, None));
                self.loads.push(file.expression.value.to_string());
            }
            other => return other.as_declaration().map_or(Some((Vec::new(), false)), declared),
        }
        None
    }
}

/// `None` for a type.
fn declared(declaration: &Declaration<'_>) -> Option<(Vec<String>, bool)> {
    let own = || Vec::from_iter(declaration.id().map(|id| id.name.to_string()));
    match declaration {
        Declaration::TSTypeAliasDeclaration(_) | Declaration::TSInterfaceDeclaration(_) => None,
        Declaration::VariableDeclaration(list) => {
            let names = list.declarations.iter().flat_map(|it| it.id.get_binding_identifiers());
            let mut values = list.declarations.iter().map(|it| it.init.as_ref());
            let is_constant = list.kind == VariableDeclarationKind::Const
                && values.all(|value| value.is_some_and(is_constant));
            Some((names.map(|id| id.name.to_string()).collect(), is_constant))
        }
        Declaration::FunctionDeclaration(_) => Some((own(), true)),
        _ => Some((own(), false)),
    }
}

fn is_constant(value: &Expression<'_>) -> bool {
    let value = value.get_inner_expression();
    value.is_function() || value.is_literal() || matches!(value, Expression::Identifier(_))
}
