//! The collections of the standard libraries and of React Native.

use super::value::RECEIVER;
use super::{Evaluator, Frame, Value};
use crate::native::readers::source::{Call, Code};

#[rustfmt::skip]
const COLLECTIONS: [&str; 27] = [
    "listOf", "mutableListOf", "arrayListOf", "listOfNotNull", "arrayOf", "setOf", "mutableSetOf",
    "mapOf", "mutableMapOf", "hashMapOf", "linkedMapOf", "bundleOf", "emptyMap", "emptyList",
    "emptyArray", "buildMap", "buildList", "HashMap", "LinkedHashMap", "ArrayMap", "ArrayList",
    "HashSet", "WritableNativeMap", "Bundle", "Array", "Set", "Dictionary",
];

#[rustfmt::skip]
const COPIES: [&str; 15] = [
    "build", "toTypedArray", "toList", "toMutableList", "toSet", "toMap", "toMutableMap",
    "toHashMap", "copy", "mutableCopy", "init", "initWithCapacity", "sorted", "entries",
    "entrySet",
];

#[rustfmt::skip]
const PUTS: [&str; 9] = [
    "put", "set", "putString", "putInt", "putDouble", "putBoolean", "putMap", "putArray", "putNull",
];

#[rustfmt::skip]
const ADDITIONS: [&str; 13] = [
    "add", "addAll", "append", "plus", "putAll", "merge", "merging", "addObject",
    "addObjectsFromArray", "addEntriesFromDictionary", "arrayByAddingObjectsFromArray",
    "initWithDictionary", "initWithArray",
];

impl<'a> Evaluator<'a> {
    pub(super) fn library_function(&self, call: &Call<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let arguments = call.arguments.unwrap_or_default();
        match call.name {
            name if COLLECTIONS.contains(&name) && !call.is_bare() => {
                let given = arguments.arguments().map(|argument| self.value(argument.value, frame));
                // A number is a capacity.
                let items =
                    given.filter(|item| !matches!(item, Value::Number(_))).flat_map(Value::items);
                let list = Value::List(items.collect());
                match call.closure {
                    // Java's `new HashMap<>() {{ put(…); }}` has two pairs of braces.
                    Some(mut body) => {
                        self.fill(list, RECEIVER, body.group(b'{').unwrap_or(body), frame)
                    }
                    None => list,
                }
            }
            "Pair" => self.entries(arguments, frame).items().pop().unwrap_or_default(),
            "lazy" | "run" | "get" => {
                call.closure.map_or(Value::Unknown, |body| self.run(body, frame))
            }
            name if call.is_bare()
                && name.trim_start_matches('_').starts_with(char::is_uppercase) =>
            {
                Value::Foreign(name)
            }
            _ => Value::Unknown,
        }
    }

    pub(super) fn library_method(
        &self,
        class: &str,
        call: &Call<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        let arguments = call.arguments.unwrap_or_default();
        let is_foundation =
            class.starts_with("NS") && (class.ends_with("Dictionary") || class.ends_with("Array"));
        match (class, call.name) {
            ("MapBuilder" | "Map" | "ImmutableMap", "of") | ("Collections", "singletonMap") => {
                self.entries(arguments, frame)
            }
            ("MapBuilder" | "ImmutableMap", "builder" | "newHashMap")
            | ("Arguments", "createMap")
            | ("Collections", "emptyMap" | "emptyList") => Value::List(Vec::new()),
            (_, "arrayWithObjects")
            | ("Arrays", "asList")
            | ("List", "of")
            | ("Collections", "unmodifiableMap" | "singletonList") => {
                self.library_function(&Call { name: "listOf", ..*call }, frame)
            }
            (_, "new" | "alloc" | "dictionary" | "array" | "dictionaryWithCapacity")
                if is_foundation =>
            {
                Value::List(Vec::new())
            }
            (_, "dictionaryWithDictionary" | "arrayWithArray" | "newWithUnsafeDictionary") => {
                self.value(arguments, frame)
            }
            ("String", "format") | ("NSString", "stringWithFormat") => {
                self.format(arguments, frame)
            }
            ("ViewProps", name) if call.is_bare() => Value::Text(view_prop(name)),
            _ => Value::Unknown,
        }
    }

    /// A format whose placeholders are all strings.
    fn format(&self, arguments: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let mut values = arguments.split(",").map(|argument| self.value(argument, frame));
        let Some(Value::Text(format)) = values.next() else { return Value::Unknown };
        let mut parts = format.split('%');
        let first = Value::Text(parts.next().unwrap_or_default().to_owned());
        parts.fold(first, |text, part| match (part.strip_prefix(['s', '@']), values.next()) {
            (Some(fixed), Some(inserted @ Value::Text(_))) => {
                text.plus(inserted).plus(Value::Text(fixed.to_owned()))
            }
            _ => Value::Unknown,
        })
    }

    /// Keys and values in turn.
    fn entries(&self, arguments: Code<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let arguments: Vec<_> = arguments.split(",").collect();
        Value::List(
            arguments.chunks_exact(2).map(|pair| self.entry(pair[0], pair[1], frame)).collect(),
        )
    }

    pub(super) fn list_method(
        &self,
        items: Vec<Value<'a>>,
        call: &Call<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        if ["map", "compactMap", "associate", "forEach"].contains(&call.name) {
            return Value::List(
                items.into_iter().map(|item| self.apply(call, item, frame)).collect(),
            );
        }
        let list = Value::List(items);
        let (parameter, body) = closure_parts(call.closure.unwrap_or_default());
        let mut extensions =
            self.package.named(call.name).filter(|function| function.receiver.is_some());
        match (call.name, call.argument(0)) {
            (name, _) if COPIES.contains(&name) => list,
            ("initWithObjects", _) => {
                self.library_function(&Call { name: "listOf", ..*call }, frame)
            }
            (name, Some(added)) if ADDITIONS.contains(&name) => list.plus(self.value(added, frame)),
            (name, Some(key)) if PUTS.contains(&name) => {
                list.plus(self.entry(key, call.argument(1).unwrap_or_default(), frame))
            }
            ("apply", _) => self.fill(list, RECEIVER, body, frame),
            ("also", _) => self.fill(list, parameter.first_word().unwrap_or("it"), body, frame),
            _ => extensions.next().map_or(Value::Unknown, |function| {
                let mut locals = self.bind(function, call.arguments.unwrap_or_default(), frame);
                locals.push((RECEIVER, list));
                self.implementation(
                    function,
                    &mut Frame { scope: function, this: frame.this, locals },
                )
            }),
        }
    }

    /// Runs the closure or the key path that a call such as `map` is given.
    fn apply(&self, call: &Call<'a>, item: Value<'a>, frame: &mut Frame<'a>) -> Value<'a> {
        let mut argument = call.arguments.unwrap_or_default();
        if argument.eat("\\") {
            return self.chain(item, argument, frame);
        }
        let Some(closure) = call.closure.or(argument.group(b'{')) else { return Value::Unknown };
        let (parameter, body) = closure_parts(self.package.paid(closure));
        let known = frame.locals.len();
        frame.locals.push(("$0", item.clone()));
        frame.bind(parameter, item);
        let value =
            if call.name == "forEach" { self.block(body, frame) } else { self.run(body, frame) };
        frame.locals.truncate(known);
        value
    }

    /// Runs statements that add to a list, which they know by this name.
    fn fill(
        &self,
        list: Value<'a>,
        name: &'a str,
        body: Code<'a>,
        frame: &mut Frame<'a>,
    ) -> Value<'a> {
        let position = frame.locals.len();
        frame.locals.push((name, list));
        self.block(body, frame);
        frame.locals.drain(position..).next().map(|(_, list)| list).unwrap_or_default()
    }
}

/// A closure's one parameter, if it names it, and its statements.
fn closure_parts(closure: Code<'_>) -> (Code<'_>, Code<'_>) {
    let mut body = closure;
    match body.tree() {
        Some(parameter) if body.eat("in") || body.eat_all(&["-", ">"]) => (parameter, body),
        _ => (Code::default(), closure),
    }
}

pub fn text_method<'a>(text: String, name: &str) -> Value<'a> {
    Value::Text(match name {
        "toString" | "description" | "copy" => text,
        "toUpperCase" | "uppercase" | "uppercased" | "uppercaseString" => text.to_uppercase(),
        "toLowerCase" | "lowercase" | "lowercased" | "lowercaseString" => text.to_lowercase(),
        _ => return Value::Unknown,
    })
}

/// React Native's `ViewProps.BORDER_RADIUS` is `borderRadius`, and its `TEST_ID` is `testID`.
fn view_prop(constant: &str) -> String {
    let words = constant.split('_').enumerate().map(|(position, word)| match word {
        _ if position == 0 => word.to_lowercase(),
        "ID" => word.to_owned(),
        _ => {
            word.chars().take(1).chain(word.chars().skip(1).flat_map(char::to_lowercase)).collect()
        }
    });
    words.collect()
}
