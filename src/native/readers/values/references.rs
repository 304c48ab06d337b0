//! The package's own variables, functions and enum cases.

use super::library::text_method;
use super::value::RECEIVER;
use super::{Evaluator, Frame, Value};
use crate::native::readers::lex::Language;
use crate::native::readers::outline::{CONSTRUCTOR, Decl, DeclKind, Package, Type};
use crate::native::readers::source::{Call, Code};

impl<'a> Evaluator<'a> {
    /// What a name means on its own.
    pub(super) fn reference(&self, call: &Call<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let package = self.package;
        if let Some(local) = frame.local(call.name).filter(|_| call.is_bare()) {
            return local.clone();
        }
        let classes = || package.enclosing(frame.scope).filter(|decl| is_class(decl));
        match call.name {
            "null" | "nil" | "NULL" => return Value::Null,
            "this" | "self" | "Self" | "javaClass" => {
                return frame.this.or_else(|| classes().next()).map_or(Value::Unknown, Value::Type);
            }
            "super" => return Value::Foreign(call.name),
            "allCases" | "entries" | "values" | "rawValue" | "name"
                if let Some(this) = enum_receiver(package, frame) =>
            {
                let value = self.member(this, call, frame);
                if !matches!(value, Value::Unknown) {
                    return value;
                }
            }
            _ => {}
        }
        for class in frame.this.into_iter().chain(classes()) {
            let members = package.find_members(class, call.name);
            if let Some(member) = members.into_iter().find(|member| fits(package, member, call)) {
                return self.invoke(member, Some(class), call, frame);
            }
        }
        let found = package.find(call.name, frame.scope);
        let values: Vec<_> = (found.into_iter().filter(|decl| fits(package, decl, call)).take(8))
            .map(|decl| self.invoke(decl, None, call, frame))
            .collect();
        values.into_iter().reduce(Value::or).unwrap_or_else(|| self.library_function(call, frame))
    }

    /// What a name means after a dot.
    pub(super) fn member(
        &self,
        receiver: Value<'a>,
        call: &Call<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        let package = self.package;
        match (receiver, call.name) {
            (Value::List(items), _) => self.list_method(items, call, frame),
            (Value::Text(text), name) => text_method(text, name),
            (Value::Entry(entry), "key" | "getKey") => entry.key,
            (Value::Entry(entry), "value" | "getValue") => entry.value,
            (Value::Case(case), _) => self.case_member(case, call, frame),
            (Value::Foreign("super"), _) => self.inherited(call, frame),
            (Value::Type(class), "values" | "entries" | "allCases")
                if class.kind == DeclKind::Enum =>
            {
                let cases = package.children(class).filter(|child| child.kind == DeclKind::Case);
                Value::List(cases.map(Value::Case).collect())
            }
            (Value::Type(class), "simpleName" | "getSimpleName") => {
                Value::Text(class.name.to_owned())
            }
            (
                class @ Value::Type(_),
                "class" | "java" | "self" | "Companion" | "INSTANCE" | "shared" | "sharedInstance",
            ) => class,
            (Value::Type(class), _) => {
                let members = package.find_members(class, call.name);
                let member = members.into_iter().find(|member| fits(package, member, call));
                member
                    .map_or(Value::Unknown, |member| self.invoke(member, Some(class), call, frame))
            }
            (Value::Foreign(class), _) => self.library_method(class, call, frame),
            (Value::Unknown, name) if name.contains("Constants") => self.only_namesake(call, frame),
            _ => Value::Unknown,
        }
    }

    /// A member of an object whose class is not known, where only one can be meant.
    fn only_namesake(&self, call: &Call<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let package = self.package;
        let mut namesakes = package.named(call.name).filter(|decl| fits(package, decl, call));
        match (namesakes.next(), namesakes.next()) {
            (Some(only), None) if only.id != frame.scope.id && !only.has("override") => {
                let class = package.parent(only).filter(|class| is_class(class));
                self.invoke(only, class, call, frame)
            }
            _ => Value::Unknown,
        }
    }

    /// `super.name()`. React Native's own classes add nothing that is the package's.
    fn inherited(&self, call: &Call<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let package = self.package;
        let class = package.enclosing(frame.scope).find(|decl| is_class(decl));
        let members = class.map(|class| self.package.find_members(class, call.name));
        let mut above = members.into_iter().flatten().filter(|member| {
            self.package.parent(member).map(|parent| parent.name) != class.map(|class| class.name)
        });
        match above.find(|member| fits(package, member, call)) {
            Some(member) => self.invoke(member, frame.this, call, frame),
            None => Value::List(Vec::new()),
        }
    }

    /// The value of a variable, or of a function without arguments, on an object of a class.
    pub fn result(&self, decl: &'a Decl<'a>, this: &'a Decl<'a>) -> Value<'a> {
        self.invoke(decl, Some(this), &Call::default(), &mut Frame::new(decl, Some(this)))
    }

    fn invoke(
        &self,
        decl: &'a Decl<'a>,
        this: Option<&'a Decl<'a>>,
        call: &Call<'a>,
        caller: &mut Frame<'a>,
    ) -> Value<'a> {
        self.bounded(decl.ty.len(), || match decl.kind {
            DeclKind::Case => Value::Case(decl),
            DeclKind::Variable => self.variable(decl, this),
            DeclKind::Function if may_hold_names(decl.ty) => {
                let locals = self.bind(decl, call.arguments.unwrap_or_default(), caller);
                self.implementation(decl, &mut Frame { scope: decl, this, locals })
            }
            DeclKind::Class | DeclKind::Enum => Value::Type(decl),
            _ => Value::Unknown,
        })
    }

    pub(super) fn implementation(&self, decl: &'a Decl<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        match decl.body {
            Some(body) => self.run(body, frame),
            None => self.value(decl.value, frame),
        }
    }

    /// A function's parameters with the values that a call gives them.
    pub fn bind(
        &self,
        function: &'a Decl<'a>,
        arguments: Code<'a>,
        caller: &mut Frame<'a>,
    ) -> Vec<(&'a str, Value<'a>)> {
        let bound = function.params.iter().enumerate().map(|(position, param)| {
            let arguments = self.package.paid(arguments);
            let in_place = arguments.arguments().nth(position).filter(|argument| {
                argument.label.is_none() || function.language() == Language::Swift
            });
            let given = arguments.labelled(param.name).or(in_place.map(|argument| argument.value));
            (param.name, self.value(given.unwrap_or(param.default), caller))
        });
        bound.collect()
    }

    fn variable(&self, decl: &'a Decl<'a>, this: Option<&'a Decl<'a>>) -> Value<'a> {
        let is_set_later = decl.has(CONSTRUCTOR) || decl.implementation().is_empty();
        let value = match this {
            Some(this) if is_set_later => self.constructed(decl, this).unwrap_or_default(),
            _ => self.implementation(decl, &mut Frame::new(decl, this)),
        };
        match value {
            // Something else fills it.
            Value::List(items) if items.is_empty() && decl.body.is_none() => Value::Unknown,
            Value::Unknown | Value::Null => {
                let class = self.package.find_type(Type::of(decl.ty).path, decl);
                class.map_or(Value::Unknown, Value::Type)
            }
            value => value,
        }
    }
}

/// The case or the enum that the code at hand is a member of.
fn enum_receiver<'a>(package: &'a Package<'a>, frame: &mut Frame<'a>) -> Option<Value<'a>> {
    match frame.local(RECEIVER) {
        Some(Value::Case(case)) => Some(Value::Case(case)),
        _ => package
            .parent(frame.scope)
            .filter(|class| class.kind == DeclKind::Enum)
            .map(Value::Type),
    }
}

fn is_class(decl: &Decl<'_>) -> bool {
    matches!(decl.kind, DeclKind::Class | DeclKind::Enum | DeclKind::Extension)
}

/// Whether a use can be of this declaration, and not of a namesake or a mere announcement.
pub(super) fn fits<'a>(package: &Package<'a>, decl: &Decl<'a>, call: &Call<'a>) -> bool {
    let is_c = decl.language() == Language::C;
    match decl.kind {
        DeclKind::Function => {
            (is_c || !call.is_bare())
                && (decl.body.is_some() || !decl.value.is_empty())
                && package
                    .paid(call.arguments.unwrap_or_default())
                    .split(",")
                    .nth(decl.params.len())
                    .is_none()
        }
        DeclKind::Variable => call.is_bare() && !(is_c && decl.value.is_empty()),
        DeclKind::Macro => false,
        _ => true,
    }
}

/// Whether a function with this result is worth running.
fn may_hold_names(ty: Code<'_>) -> bool {
    const HOLDERS: [&str; 8] =
        ["String", "Map", "Dictionary", "Array", "List", "Set", "Bundle", "Constants"];
    ty.is_empty()
        || ty.starts_any(&["[", "id"])
        || ty.words().any(|word| HOLDERS.iter().any(|holder| word.contains(holder)))
}
