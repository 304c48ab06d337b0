//! The declarations of Swift and Kotlin, which start with a keyword.

use super::decl::{CONSTRUCTOR, Decl, DeclKind, Outline, Param, supers};
use crate::native::readers::lex::{Gap, Language};
use crate::native::readers::source::Code;

#[rustfmt::skip]
const MODIFIERS: [&str; 41] = [
    "abstract", "actual", "annotation", "companion", "const", "convenience", "crossinline", "data",
    "distributed", "dynamic", "external", "fileprivate", "final", "indirect", "infix", "inline",
    "inner", "internal", "lateinit", "lazy", "mutating", "noinline", "nonisolated", "nonmutating",
    "open", "operator", "optional", "override", "package", "private", "protected", "public",
    "required", "sealed", "static", "suspend", "tailrec", "unowned", "value", "vararg", "weak",
];

pub fn read<'a>(outline: &mut Outline<'a>, parent: usize, code: Code<'a>) {
    let file = outline.decls[parent].file;
    for statement in code.statements(file.language) {
        let mut decl = Decl::new(file, DeclKind::Variable, statement);
        let mut rest = statement;
        prefix(&mut decl, &mut rest);
        let Some(keyword) = rest.word() else { continue };
        match keyword {
            "object" if decl.has("companion") => companion(outline, parent, rest),
            "class" | "struct" | "actor" | "object" | "interface" | "protocol" | "enum"
            | "extension" => {
                decl.modifiers.push(keyword);
                decl.kind = match keyword {
                    "enum" => DeclKind::Enum,
                    "extension" => DeclKind::Extension,
                    _ => DeclKind::Class,
                };
                rest.eat("class");
                class(outline, parent, decl, rest);
            }
            "fun" | "func" => drop(outline.add(Some(parent), function(decl, rest))),
            "init" | "constructor" => {
                decl.name = CONSTRUCTOR;
                outline.add(Some(parent), function(decl, rest));
            }
            "val" | "var" | "let" => {
                decl.modifiers.push(keyword);
                outline.add(Some(parent), variable(decl, rest));
            }
            "typealias" => {
                let alias = variable(decl, rest);
                outline.add(Some(parent), Decl { kind: DeclKind::Alias, ty: alias.value, ..alias });
            }
            "import" => {
                if let Some((ty, mut alias)) = rest.split_once(&["as"]) {
                    let name = alias.word().unwrap_or_default();
                    outline.add(Some(parent), Decl { kind: DeclKind::Alias, name, ty, ..decl });
                }
            }
            "case" => {
                for code in rest.split(",") {
                    let case = variable(Decl::new(file, DeclKind::Case, code), code);
                    let ty = code.find_group(b'(').unwrap_or_default();
                    outline.add(Some(parent), Decl { ty, ..case });
                }
            }
            _ => {}
        }
    }
}

/// Consumes annotations and modifiers.
fn prefix<'a>(decl: &mut Decl<'a>, rest: &mut Code<'a>) {
    loop {
        let next = rest.skip(1);
        if let Some(annotation) = rest.annotation() {
            decl.annotations.push(annotation);
        } else if rest.starts("class") && next.starts_any(&["func", "var", "override", "final"]) {
            decl.modifiers.push("static");
            *rest = next;
        } else if rest.starts_any(&MODIFIERS) && next.mark() == b'(' && next.gap() == Gap::None {
            // `private(set)` leaves the getter as it is.
            *rest = next;
            if rest.group(b'(').is_some_and(|inside| inside.starts("set")) {
                decl.modifiers.push("private(set)");
            }
        } else if rest.starts_any(&MODIFIERS) && !next.starts(":") {
            decl.modifiers.extend(rest.word());
        } else {
            return;
        }
    }
}

/// A companion's members are the static members of its class.
fn companion<'a>(outline: &mut Outline<'a>, parent: usize, rest: Code<'a>) {
    let known = outline.decls[parent].children.len();
    read(outline, parent, rest.find_group(b'{').unwrap_or_default());
    for position in known..outline.decls[parent].children.len() {
        let child = outline.decls[parent].children[position];
        outline.decls[child].modifiers.push("static");
    }
}

fn class<'a>(outline: &mut Outline<'a>, parent: usize, mut decl: Decl<'a>, mut rest: Code<'a>) {
    let Some(path) = rest.path() else { return };
    let file = decl.file;
    decl.name = path.name;
    rest.angles();
    let mut constructor = Decl::new(file, DeclKind::Function, rest);
    prefix(&mut constructor, &mut rest);
    rest.eat("constructor");
    let primary = rest.group(b'(');
    let list = rest.until(|rest| rest.starts_any(&["{", "where"]));
    decl.supers = supers(list).collect();
    decl.body = rest.find_group(b'{');
    let (mut body, kind) = (decl.body.unwrap_or_default(), decl.kind);
    let id = outline.add(Some(parent), decl);
    if let Some(primary) = primary {
        let params = params(primary);
        outline.add(Some(id), Decl { name: CONSTRUCTOR, params, code: primary, ..constructor });
        for code in primary.split(",") {
            let (mut property, mut rest) = (Decl::new(file, DeclKind::Variable, code), code);
            prefix(&mut property, &mut rest);
            if rest.starts_any(&["val", "var"]) {
                property.modifiers.extend(rest.word().into_iter().chain([CONSTRUCTOR]));
                outline.add(Some(id), variable(property, rest));
            }
        }
    }
    if kind == DeclKind::Enum && file.language == Language::Kotlin {
        body = outline.add_cases(id, body);
    }
    read(outline, id, body);
}

fn function<'a>(mut decl: Decl<'a>, mut rest: Code<'a>) -> Decl<'a> {
    decl.kind = DeclKind::Function;
    rest.angles();
    let mut names = rest.until(|rest| rest.starts_any(&["(", "{"]));
    while let Some(step) = names.step() {
        if let Some(name) = step.first_word() {
            decl.receiver = Some(decl.name).filter(|name| !name.is_empty());
            decl.name = name;
        }
    }
    decl.params = params(rest.group(b'(').unwrap_or_default());
    while rest.starts_any(&["async", "throws", "rethrows"]) {
        decl.modifiers.extend(rest.word());
        rest.group(b'(');
    }
    if rest.eat_all(&["-", ">"]) || rest.eat(":") {
        decl.ty = rest.until(|rest| rest.starts_any(&["{", "=", "where"]));
    }
    rest.until(|rest| rest.starts_any(&["{", "="]));
    if rest.eat("=") {
        decl.value = rest;
    } else {
        decl.body = rest.group(b'{');
    }
    decl
}

fn variable<'a>(mut decl: Decl<'a>, mut rest: Code<'a>) -> Decl<'a> {
    let is_accessor = |rest: Code<'_>| {
        rest.gap() != Gap::None && rest.starts_any(&["get", "set"]) && rest.skip(1).starts("(")
    };
    decl.name = rest.path().unwrap_or_default().name;
    rest.angles();
    if rest.eat(":") {
        decl.ty = rest.until(|rest| rest.starts_any(&["{", "=", "by"]) || is_accessor(rest));
    }
    if rest.eat_all(&["get", "(", ")"]) || rest.starts("{") {
        decl.modifiers.push("get");
        rest.until(|rest| rest.starts_any(&["{", "="]));
    }
    if rest.eat_any(&["=", "by"]) {
        decl.value = rest.until(is_accessor);
    } else {
        decl.body = rest.group(b'{');
    }
    decl
}

/// Those of a function or a closure.
pub fn params(list: Code<'_>) -> Vec<Param<'_>> {
    let params = list.split(",").map(|code| {
        let (names, typed) = code.split_once(&[":"]).unwrap_or((code, Code::default()));
        let (ty, default) = typed.split_once(&["="]).unwrap_or((typed, Code::default()));
        Param { name: names.words().next_back().unwrap_or("_"), ty, default }
    });
    params.collect()
}
