//! The JavaScript values that the bridge converts a native type from.

use crate::native::readers::found::nullable;
use crate::native::readers::lex::Language;
use crate::native::readers::outline::Type;
use crate::surface::declared::Shape;

fn any_array() -> Shape {
    Shape::Array(Box::new(Shape::Any))
}

fn any_map() -> Shape {
    Shape::Map(Box::new(Shape::Any))
}

/// The bridge ignores type arguments, and passes null to any object but an `NSNumber` as nil,
/// whatever the qualifiers say.
pub fn objc(ty: &Type<'_>) -> Shape {
    match ty.name() {
        "void" => Shape::Void,
        "BOOL" | "bool" | "Bool" | "Boolean" => Shape::Boolean,
        "NSNumber" if ty.is_nullable => nullable(Shape::Number),
        "NSNumber" | "double" | "float" | "CGFloat" | "NSTimeInterval" | "Double" | "Float" => {
            Shape::Number
        }
        "int" | "long" | "NSInteger" | "NSUInteger" | "int32_t" | "int64_t" | "Int" => {
            Shape::Integer
        }

        "NSString" | "String" => nullable(Shape::String),
        "NSArray" | "NSMutableArray" => nullable(any_array()),
        "NSDictionary" | "NSMutableDictionary" => nullable(any_map()),
        "NSStringArray" => nullable(Shape::Array(Box::new(Shape::String))),
        "NSNumberArray" => nullable(Shape::Array(Box::new(Shape::Number))),
        "RCTResponseSenderBlock"
        | "RCTResponseErrorBlock"
        | "RCTPromiseResolveBlock"
        | "RCTPromiseRejectBlock" => Shape::Callback(None),
        "" | "id" | "NSObject" | "Any" => Shape::Any,
        // A struct that codegen writes, such as `JS::NativeA::Options`.
        _ if ty.path.qualifier.is_some() => nullable(any_map()),
        name => Shape::Converted(name.to_owned()),
    }
}

/// A Java reference takes null whatever its annotations say, and a Kotlin one only with a `?`.
pub fn jvm(ty: &Type<'_>, language: Language) -> Shape {
    let shape = match ty.name() {
        "void" | "Unit" => return Shape::Void,
        "boolean" | "Boolean" => Shape::Boolean,
        "double" | "float" | "Double" | "Float" => Shape::Number,
        "int" | "long" | "Int" | "Integer" | "Long" => Shape::Integer,
        "String" => Shape::String,
        "ReadableArray" | "WritableArray" | "WritableNativeArray" => any_array(),
        "ReadableMap" | "WritableMap" | "WritableNativeMap" => any_map(),
        "Callback" => return Shape::Callback(None),
        "" | "Dynamic" | "Object" | "Any" => Shape::Any,
        name => Shape::Converted(name.to_owned()),
    };
    let is_reference = language == Language::Java && ty.name().starts_with(char::is_uppercase);
    if is_reference || language == Language::Kotlin && ty.is_nullable {
        nullable(shape)
    } else {
        shape
    }
}
