//! The declarations of Java and the C family, which start with a type.

use super::decl::{CONSTRUCTOR, Decl, DeclKind, Outline, Param, Super, supers};
use crate::native::readers::lex::{Kind, Language};
use crate::native::readers::source::{Code, Path, is_shouted};

#[rustfmt::skip]
const MODIFIERS: [&str; 17] = [
    "abstract", "constexpr", "default", "explicit", "extern", "final", "friend", "inline", "native",
    "private", "protected", "public", "sealed", "static", "synchronized", "virtual", "volatile",
];

/// Reads a file of the C family, whose Objective-C classes run up to `@end`.
pub fn read_c<'a>(outline: &mut Outline<'a>, parent: usize, mut code: Code<'a>) {
    let is_edge = |rest: Code<'_>| {
        rest.starts("@") && rest.skip(1).starts_any(&["interface", "implementation", "end"])
    };
    read(outline, parent, code.until(is_edge));
    while code.eat("@") {
        let keyword = code.word();
        let part = code.until(is_edge);
        match keyword {
            Some(keyword @ ("interface" | "implementation")) => {
                objc(outline, parent, keyword, part);
            }
            _ => read(outline, parent, part),
        }
    }
}

fn objc<'a>(outline: &mut Outline<'a>, parent: usize, keyword: &'a str, code: Code<'a>) {
    let mut decl = Decl::new(outline.decls[parent].file, DeclKind::Extension, code);
    let mut rest = code;
    let Some(name) = rest.word() else { return };
    let inherit = |name| {
        let path = Path { qualifier: None, name };
        Super { path, types: Code::default(), arguments: Code::default() }
    };
    if name.starts_with("RCT_EXTERN") {
        // Its last arguments are the class and its superclass, and it stays as the first member.
        let mut names = rest.group(b'(').unwrap_or_default().words().rev();
        decl.supers.extend(names.next().map(inherit));
        (decl.name, rest) = (names.next().unwrap_or_default(), code);
    } else {
        decl.name = name;
        if rest.group(b'(').is_none() && keyword == "implementation" {
            decl.kind = DeclKind::Class;
        }
        if rest.eat(":") {
            decl.supers.extend(rest.word().map(inherit));
        }
        decl.supers.extend(rest.angles().unwrap_or_default().words().map(inherit));
        rest.group(b'{');
    }
    let id = outline.add(Some(parent), decl);
    read(outline, id, rest);
}

pub fn read<'a>(outline: &mut Outline<'a>, parent: usize, code: Code<'a>) {
    let file = outline.decls[parent].file;
    for statement in code.statements(file.language) {
        let mut decl = Decl::new(file, DeclKind::Variable, statement);
        let mut rest = statement;
        prefix(&mut decl, &mut rest);
        let is_linkage = decl.has("extern") && rest.first_word().is_none();
        if rest.starts("namespace") || is_linkage {
            read(outline, parent, rest.find_group(b'{').unwrap_or_default());
        } else if rest.starts_any(&["class", "struct", "interface", "enum"])
            && rest.find_group(b'{').is_some()
        {
            class(outline, parent, decl, rest);
        } else if let Some(mut decl) = member(decl, rest) {
            if decl.kind == DeclKind::Function && decl.name == outline.decls[parent].name {
                decl.name = CONSTRUCTOR;
            }
            outline.add(Some(parent), decl);
        }
    }
}

fn prefix<'a>(decl: &mut Decl<'a>, rest: &mut Code<'a>) {
    loop {
        if let Some(annotation) = rest.annotation() {
            decl.annotations.push(annotation);
        } else if rest.starts_any(&MODIFIERS) {
            decl.modifiers.extend(rest.word());
        } else if !rest.eat_any(&["template", ":"])
            && rest.angles().is_none()
            && rest.group(b'[').is_none()
        {
            return;
        }
    }
}

fn class<'a>(outline: &mut Outline<'a>, parent: usize, mut decl: Decl<'a>, mut rest: Code<'a>) {
    decl.kind = if rest.starts("enum") { DeclKind::Enum } else { DeclKind::Class };
    decl.modifiers.extend(rest.word());
    rest.eat("class");
    // `class JSI_EXPORT Name`.
    let next = rest.skip(1);
    if rest.first_word().is_some_and(is_shouted) && next.first_word().is_some() {
        rest = next;
    }
    decl.name = rest.path().unwrap_or_default().name;
    // What a template is specialised for.
    decl.ty = rest.angles().unwrap_or_default();
    rest.eat("final");
    while rest.eat_any(&["extends", "implements", ":"]) {
        let list = rest.until(|rest| rest.starts_any(&["implements", "{"]));
        decl.supers.extend(supers(list));
    }
    decl.body = rest.find_group(b'{');
    let (mut body, kind) = (decl.body.unwrap_or_default(), decl.kind);
    let id = outline.add(Some(parent), decl);
    if kind == DeclKind::Enum {
        body = outline.add_cases(id, body);
    }
    read(outline, id, body);
}

fn member<'a>(mut decl: Decl<'a>, mut rest: Code<'a>) -> Option<Decl<'a>> {
    if rest.starts_any(&["import", "package", "typedef"])
        || rest.starts_all(&["using", "namespace"])
    {
        return None;
    }
    if rest.starts_any(&["-", "+"]) {
        decl.kind = DeclKind::Function;
        decl.modifiers.extend(rest.starts("+").then_some("static"));
        rest = rest.skip(1);
        decl.ty = rest.group(b'(').unwrap_or_default();
        (decl.name, decl.params) = selector(rest)?;
        decl.body = rest.find_group(b'{');
        return Some(decl);
    }
    let is_alias = rest.eat("using");
    let head = rest.until(|rest| rest.starts_any(&["(", "=", "{"]));
    let mut name_and_more = head;
    let mut last = None;
    while let Some(step) = name_and_more.step() {
        if step.first_word().is_some() {
            last = Some((step, head.len() - name_and_more.len() - step.len()));
        }
    }
    let (name, position) = last?;
    decl.name = name.first_word()?;
    decl.ty = Code(&head.0[..position]);
    if let [ty @ .., class, first, second] = decl.ty.0
        && first.is(":")
        && second.is(":")
    {
        (decl.receiver, decl.ty) = (Some(class.text), Code(ty));
    }
    if let Some(list) = rest.group(b'(') {
        decl.body = rest.trees().filter_map(|mut tree| tree.group(b'{')).last();
        if decl.language() == Language::C && position == 0 && is_shouted(decl.name) {
            (decl.kind, decl.value) = (DeclKind::Macro, list);
        } else {
            (decl.kind, decl.params) = (DeclKind::Function, list.split(",").map(param).collect());
        }
    } else if is_alias {
        (decl.kind, decl.ty) = (DeclKind::Alias, rest.skip(1));
    } else {
        rest.eat("=");
        decl.value = rest;
    }
    Some(decl)
}

fn param(code: Code<'_>) -> Param<'_> {
    let (typed, default) = code.split_once(&["="]).unwrap_or((code, Code::default()));
    match typed.0 {
        [ty @ .., name] if name.kind == Kind::Word && !ty.is_empty() => {
            Param { name: name.text, ty: Code(ty), default }
        }
        _ => Param { name: "_", ty: typed, default },
    }
}

/// The first part of an Objective-C selector, and its parameters.
pub fn selector(mut code: Code<'_>) -> Option<(&str, Vec<Param<'_>>)> {
    let name = code.word()?;
    let mut params = Vec::new();
    while let Some(tree) = code.tree() {
        if tree.starts(":") {
            let ty = code.group(b'(').unwrap_or_default();
            while code.eat_any(&["__unused", "__attribute__", "("]) {}
            params.push(Param { name: code.word().unwrap_or("_"), ty, default: Code::default() });
        }
    }
    Some((name, params))
}
