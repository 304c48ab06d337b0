//! A declaration, in any of the languages.

use crate::native::readers::lex::Language;
use crate::native::readers::source::{Annotation, Code, File, Path};
use crate::surface::declared::Place;

/// The name of every constructor.
pub const CONSTRUCTOR: &str = "init";
const MOST_MARKS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeclKind {
    /// It holds a file's other declarations.
    File,
    /// Or a struct, an object, an interface or a protocol.
    Class,
    Enum,
    /// More of a class: a Swift extension, or an Objective-C `@interface` or category.
    Extension,
    Alias,
    Function,
    Variable,
    Case,
    /// The use of a macro, with its arguments as `value`.
    Macro,
}

pub struct Decl<'a> {
    pub id: usize,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub file: &'a File<'a>,
    pub kind: DeclKind,
    /// For an Objective-C method, the first part of its selector.
    pub name: &'a str,
    /// All of it.
    pub code: Code<'a>,
    pub annotations: Vec<Annotation<'a>>,
    pub modifiers: Vec<&'a str>,
    pub supers: Vec<Super<'a>>,
    /// The type that a Kotlin function extends, or the class that a C++ one belongs to.
    pub receiver: Option<&'a str>,
    pub params: Vec<Param<'a>>,
    /// Its type, its result's, or what an alias stands for.
    pub ty: Code<'a>,
    /// What follows `=`, or a case's arguments.
    pub value: Code<'a>,
    /// What its braces hold.
    pub body: Option<Code<'a>>,
}

#[derive(Clone, Copy)]
pub struct Super<'a> {
    pub path: Path<'a>,
    pub types: Code<'a>,
    /// What Kotlin passes to its constructor.
    pub arguments: Code<'a>,
}

#[derive(Clone, Copy, Default)]
pub struct Param<'a> {
    pub name: &'a str,
    pub ty: Code<'a>,
    pub default: Code<'a>,
}

impl<'a> Decl<'a> {
    pub fn new(file: &'a File<'a>, kind: DeclKind, code: Code<'a>) -> Self {
        Self {
            id: 0,
            parent: None,
            children: Vec::new(),
            file,
            kind,
            name: "",
            code,
            annotations: Vec::new(),
            modifiers: Vec::new(),
            supers: Vec::new(),
            receiver: None,
            params: Vec::new(),
            ty: Code::default(),
            value: Code::default(),
            body: None,
        }
    }

    pub fn language(&self) -> Language {
        self.file.language
    }

    pub fn is_type(&self) -> bool {
        matches!(self.kind, DeclKind::Class | DeclKind::Enum | DeclKind::Alias)
    }

    pub fn has(&self, modifier: &str) -> bool {
        self.modifiers.contains(&modifier)
    }

    pub fn annotation(&self, name: &str) -> Option<&Annotation<'a>> {
        self.annotations.iter().find(|annotation| annotation.name == name)
    }

    /// Its body, or else its value.
    pub fn implementation(&self) -> Code<'a> {
        self.body.unwrap_or(self.value)
    }

    pub fn place(&self) -> Place {
        Place { file: self.file.name.to_owned(), line: self.code.line() }
    }
}

/// The declarations of a package, each after its parent.
#[derive(Default)]
pub struct Outline<'a> {
    pub decls: Vec<Decl<'a>>,
}

impl<'a> Outline<'a> {
    pub fn add(&mut self, parent: Option<usize>, mut decl: Decl<'a>) -> usize {
        // Both are searched at each use. A mark that is dropped here is reported as unread.
        decl.annotations.truncate(MOST_MARKS);
        decl.modifiers.truncate(MOST_MARKS);
        let id = self.decls.len();
        if let Some(parent) = parent {
            self.decls[parent].children.push(id);
        }
        self.decls.push(Decl { id, parent, ..decl });
        id
    }

    /// The cases of a Kotlin, Java or C enum. Gives what follows them.
    pub fn add_cases(&mut self, parent: usize, body: Code<'a>) -> Code<'a> {
        let (cases, rest) = body.split_once(&[";"]).unwrap_or((body, Code::default()));
        for code in cases.split(",") {
            let mut rest = code;
            while rest.annotation().is_some() {}
            let Some(call) = rest.call() else { continue };
            let assigned = rest.split_once(&["="]).map(|(_, value)| value);
            let value = assigned.or(call.arguments).unwrap_or_default();
            let case = Decl::new(self.decls[parent].file, DeclKind::Case, code);
            self.add(Some(parent), Decl { name: call.name, value, body: call.closure, ..case });
        }
        rest
    }
}

/// The types that a class's header lists.
pub fn supers(list: Code<'_>) -> impl Iterator<Item = Super<'_>> {
    list.split(",").filter_map(|mut part| {
        while part.annotation().is_some()
            || part.eat_any(&["public", "protected", "private", "virtual", ":"])
        {}
        let path = part.path()?;
        let types = part.angles().unwrap_or_default();
        Some(Super { path, types, arguments: part.group(b'(').unwrap_or_default() })
    })
}
