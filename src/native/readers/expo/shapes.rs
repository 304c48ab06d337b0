//! The JavaScript values that Expo converts a Swift or Kotlin type from and to.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::native::readers::found::nullable;
use crate::native::readers::lex::{Kind, Language};
use crate::native::readers::outline::{Decl, DeclKind, FUNCTION, Package, Type};
use crate::native::readers::source::Code;
use crate::surface::declared::Shape;

const DEEPEST: usize = 12;

pub struct Shapes<'a> {
    package: &'a Package<'a>,
    /// The records and enums, by their keys in `Declarations::types`.
    pub named: BTreeMap<String, &'a Decl<'a>>,
    keys: FxHashMap<usize, String>,
}

impl<'a> Shapes<'a> {
    pub fn new(package: &'a Package<'a>) -> Self {
        let (mut named, mut keys) = (BTreeMap::new(), FxHashMap::default());
        for decl in package.all().filter(|decl| is_record(package, decl) || is_enum(package, decl))
        {
            // Namesakes are told apart by the type or the folder that they are in.
            let outer = package.parent(decl).filter(|parent| parent.kind != DeclKind::File);
            let outer = outer.map(|outer| outer.name).or(decl.file.name.rsplit('/').nth(1));
            let qualified = |outer: &str| format!("{outer}.{}", decl.name);
            let choices = [Some(decl.name.to_owned()), outer.map(qualified)];
            let free = choices.into_iter().flatten().find(|key| !named.contains_key(key));
            let key = free.unwrap_or_else(|| qualified(decl.file.name));
            named.entry(key.clone()).or_insert(decl);
            keys.insert(decl.id, key);
        }
        Self { package, named, keys }
    }

    /// `Any` where the type is not written.
    pub fn of(&self, ty: Code<'a>, scope: &'a Decl<'a>) -> Shape {
        self.shape(&Type::of(self.package.paid(ty)), scope, 0)
    }

    /// `None` where the type is not written.
    pub fn written(&self, ty: Code<'a>, scope: &'a Decl<'a>) -> Option<Shape> {
        (!ty.is_empty()).then(|| self.of(ty, scope))
    }

    /// By its type, or else by its first value.
    pub fn of_variable(&self, variable: &'a Decl<'a>) -> Shape {
        let mut value = variable.value;
        value.eat("-");
        match value.0.first() {
            _ if !variable.ty.is_empty() => self.of(variable.ty, variable),
            Some(token) if token.is_any(&["true", "false"]) => Shape::Boolean,
            Some(token) if matches!(token.kind, Kind::Text(..)) => Shape::String,
            Some(token) if token.kind == Kind::Number && token.text.contains(['.', 'f']) => {
                Shape::Number
            }
            Some(token) if token.kind == Kind::Number => Shape::Integer,
            Some(token) if token.text.starts_with(char::is_uppercase) => {
                self.of(value.step().unwrap_or_default(), variable)
            }
            _ => Shape::Any,
        }
    }

    pub fn of_type(&self, ty: &Type<'a>, scope: &'a Decl<'a>) -> Shape {
        self.shape(ty, scope, 0)
    }

    fn shape(&self, ty: &Type<'a>, scope: &'a Decl<'a>, depth: usize) -> Shape {
        if depth > DEEPEST || !self.package.afford(10) {
            return Shape::Any;
        }
        let inner = |ty: &Type<'a>| self.shape(ty, scope, depth + 1);
        let last = || ty.arguments.last().map_or(Shape::Any, inner);
        let array = |element| Shape::Array(Box::new(element));
        let shape = match ty.name() {
            "Void" | "Unit" => Shape::Void,
            "Bool" | "Boolean" => Shape::Boolean,
            "String" => Shape::String,
            "Double" | "Float" | "CGFloat" | "Float32" | "Float64" | "TimeInterval" | "Number" => {
                Shape::Number
            }
            "Int" | "Int8" | "Int16" | "Int32" | "Int64" | "Long" | "Short" | "UInt" | "UInt8"
            | "UInt16" | "UInt32" | "UInt64" => Shape::Integer,
            "" | "Any" | "AnyHashable" | "JavaScriptValue" | "Dynamic" => Shape::Any,
            "Data" | "ByteArray" | "Uint8Array" => Shape::Bytes,
            "ArrayBuffer" | "NativeArrayBuffer" | "JavaScriptArrayBuffer" => Shape::ArrayBuffer,
            "Array" | "List" | "MutableList" | "ArrayList" | "Set" | "Collection"
            | "ReadableArray" => array(last()),
            "IntArray" | "LongArray" => array(Shape::Integer),
            "DoubleArray" | "FloatArray" => array(Shape::Number),
            "BooleanArray" => array(Shape::Boolean),
            "Dictionary" | "Map" | "MutableMap" | "HashMap" | "NSDictionary" | "Bundle"
            | "JavaScriptObject" | "ReadableMap" | "ReadableArguments" => {
                Shape::Map(Box::new(last()))
            }
            "Either" | "EitherOfThree" | "EitherOfFour" => {
                Shape::Either(ty.arguments.iter().map(inner).collect())
            }
            "Optional" => nullable(last()),
            "ValueOrUndefined" | "MutableState" => last(),
            "JavaScriptFunction" | FUNCTION => Shape::Callback(None),
            "SharedRef" | "SharedObject" => Shape::Instance(ty.name().to_owned()),
            "URL" | "URI" | "Uri" => Shape::Converted("URL".to_owned()),
            "UIColor" | "CGColor" => Shape::Converted("Color".to_owned()),
            name => match self.package.find_type(ty.path, scope) {
                Some(alias) if alias.kind == DeclKind::Alias => {
                    self.shape(&Type::of(self.package.paid(alias.ty)), alias, depth + 1)
                }
                Some(decl) => self.own_shape(decl, depth),
                None => Shape::Converted(name.to_owned()),
            },
        };
        if ty.is_nullable { nullable(shape) } else { shape }
    }

    fn own_shape(&self, decl: &'a Decl<'a>, depth: usize) -> Shape {
        if let Some(key) = self.keys.get(&decl.id) {
            Shape::Named(key.clone())
        } else if decl.annotation("Union").is_some() {
            let cases = self.package.children(decl).filter(|child| child.kind == DeclKind::Case);
            let types = cases.map(|case| Type::of(case.ty.argument(0).unwrap_or_default()));
            Shape::Either(types.map(|ty| self.shape(&ty, decl, depth + 1)).collect())
        } else if self.package.inherits(decl, &["SharedObject", "SharedRef", "ExpoView"]) {
            Shape::Instance(decl.name.to_owned())
        } else {
            Shape::Converted(decl.name.to_owned())
        }
    }
}

fn is_record<'a>(package: &'a Package<'a>, decl: &'a Decl<'a>) -> bool {
    decl.kind == DeclKind::Class
        && matches!(decl.language(), Language::Swift | Language::Kotlin)
        && !decl.has("interface")
        && !decl.has("protocol")
        && (decl.annotation("Record").is_some() || package.inherits(decl, &["Record"]))
}

fn is_enum<'a>(package: &'a Package<'a>, decl: &'a Decl<'a>) -> bool {
    decl.kind == DeclKind::Enum && package.inherits(decl, &["Enumerable", "EnumArgument"])
}
