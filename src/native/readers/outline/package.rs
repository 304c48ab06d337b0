//! All of a package's declarations, and what a name means where it is used.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::decl::{Decl, DeclKind, Outline, Super};
use super::{keyword_first, type_first};
use crate::limits::Budget;
use crate::native::readers::lex::{Gap, Language};
use crate::native::readers::source::{Code, File, Path};

const MOST_ANCESTORS: usize = 32;

pub struct Package<'a> {
    pub files: &'a [File<'a>],
    decls: Vec<Decl<'a>>,
    by_name: FxHashMap<&'a str, Vec<usize>>,
    /// A file's name, and the last two parts of one of its imports.
    imports: FxHashSet<[&'a str; 3]>,
    /// Keeps all work in proportion to the sources. Once it is spent, nothing is found.
    budget: Cell<Budget>,
}

impl<'a> Package<'a> {
    pub fn new(files: &'a [File<'a>]) -> Self {
        let (mut outline, mut imports) = (Outline::default(), FxHashSet::default());
        for file in files {
            let root = outline.add(None, Decl::new(file, DeclKind::File, file.code));
            match file.language {
                Language::C => type_first::read_c(&mut outline, root, file.code),
                Language::Java => type_first::read(&mut outline, root, file.code),
                _ => keyword_first::read(&mut outline, root, file.code),
            }
            for &define in &file.defines {
                let (name, value) = (define.first_word().unwrap_or_default(), define.skip(1));
                if value.gap() != Gap::None {
                    let constant = Decl::new(file, DeclKind::Variable, define);
                    outline.add(Some(root), Decl { name, value, ..constant });
                }
            }
            for import in file.code.statements(file.language).filter(|line| line.starts("import")) {
                let mut parts = import.0.iter().rev().filter(|t| !t.is_any(&[".", "Companion"]));
                if let (Some(name), Some(qualifier)) = (parts.next(), parts.next()) {
                    imports.insert([file.name, qualifier.text, name.text]);
                }
            }
        }
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for decl in &outline.decls {
            by_name.entry(decl.name).or_default().push(decl.id);
        }
        let size: usize = files.iter().map(|file| file.code.len()).sum();
        let budget = Cell::new(Budget::new(1_000_000 + 40 * size));
        Self { files, decls: outline.decls, by_name, imports, budget }
    }

    /// Whether that much more work may be done.
    pub fn afford(&self, work: usize) -> bool {
        let mut budget = self.budget.get();
        let is_allowed = budget.spend(work + 1).is_ok();
        self.budget.set(budget);
        is_allowed
    }

    /// The code, or none if it cannot be afforded.
    pub fn paid(&self, code: Code<'a>) -> Code<'a> {
        if self.afford(code.len()) { code } else { Code::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &Decl<'a>> {
        self.decls.iter()
    }

    fn listed<'p>(&'p self, ids: &'p [usize]) -> impl Iterator<Item = &'p Decl<'a>> {
        let ids = if self.afford(ids.len()) { ids } else { &[] };
        ids.iter().map(|&id| &self.decls[id])
    }

    pub fn named(&'a self, name: &str) -> impl Iterator<Item = &'a Decl<'a>> + use<'a> {
        self.listed(self.by_name.get(name).map_or(&[], Vec::as_slice))
    }

    pub fn children(&'a self, decl: &'a Decl<'a>) -> impl Iterator<Item = &'a Decl<'a>> {
        self.listed(&decl.children)
    }

    pub fn parent(&'a self, decl: &Decl<'a>) -> Option<&'a Decl<'a>> {
        decl.parent.map(|id| &self.decls[id])
    }

    /// The declaration and those round it, from the inside out.
    pub fn enclosing(&'a self, decl: &'a Decl<'a>) -> impl Iterator<Item = &'a Decl<'a>> {
        std::iter::successors(Some(decl), |decl| self.parent(decl))
    }

    /// A class with its extensions, or an extension with its class and the other extensions.
    pub fn parts(&'a self, class: &'a Decl<'a>) -> Vec<&'a Decl<'a>> {
        let is_extension = class.kind == DeclKind::Extension;
        let others = self.named(class.name).filter(|other| {
            other.id != class.id
                && (other.kind == DeclKind::Extension || is_extension && other.is_type())
        });
        [class].into_iter().chain(others).collect()
    }

    pub fn members(&'a self, class: &'a Decl<'a>) -> impl Iterator<Item = &'a Decl<'a>> {
        self.parts(class).into_iter().flat_map(|part| self.children(part))
    }

    pub fn supers(&'a self, class: &'a Decl<'a>) -> impl Iterator<Item = &'a Super<'a>> {
        let parts = self.parts(class).into_iter();
        parts.filter(|part| self.afford(part.supers.len())).flat_map(|part| &part.supers)
    }

    /// The class, and then those of the package that it inherits from, nearest first.
    pub fn lineage(&'a self, class: &'a Decl<'a>) -> Vec<&'a Decl<'a>> {
        let mut lineage = vec![class];
        let mut next = 0;
        while let Some(&heir) = lineage.get(next) {
            next += 1;
            for base in self.supers(heir).filter_map(|base| self.find_base(base, heir)) {
                if lineage.len() < MOST_ANCESTORS && lineage.iter().all(|known| known.id != base.id)
                {
                    lineage.push(base);
                }
            }
        }
        lineage
    }

    pub fn find_base(&'a self, base: &Super<'a>, heir: &'a Decl<'a>) -> Option<&'a Decl<'a>> {
        let scope = self.parent(heir)?;
        let extension = || self.named(base.path.name).find(|decl| decl.kind == DeclKind::Extension);
        let objc = || extension().filter(|decl| decl.language() == Language::C);
        self.find_type(base.path, scope).or_else(objc).filter(|found| found.id != heir.id)
    }

    /// Every type that a class inherits from, of the package or not.
    pub fn ancestry(&'a self, class: &'a Decl<'a>) -> impl Iterator<Item = &'a Super<'a>> {
        self.lineage(class).into_iter().flat_map(|class| self.supers(class))
    }

    pub fn inherits(&'a self, class: &'a Decl<'a>, names: &[&str]) -> bool {
        self.ancestry(class).any(|base| names.contains(&base.path.name))
    }

    /// A class's own or inherited members of that name, nearest first.
    pub fn find_members(&'a self, class: &'a Decl<'a>, name: &str) -> Vec<&'a Decl<'a>> {
        if !self.by_name.contains_key(name) {
            return Vec::new();
        }
        let members = self.lineage(class).into_iter().flat_map(|class| self.members(class));
        members.filter(|member| member.name == name).collect()
    }

    pub fn find_type(&'a self, path: Path<'_>, scope: &'a Decl<'a>) -> Option<&'a Decl<'a>> {
        let candidates =
            self.named(path.name).filter(|decl| decl.is_type() && can_see(scope, decl));
        candidates.min_by_key(|decl| {
            let parent = self.parent(decl).map_or("", |parent| parent.name);
            let is_qualified =
                path.qualifier.is_some_and(|name| [parent, folder(decl)].contains(&name));
            let is_foreign = decl.language() != scope.language() && !decl.language().is_jvm();
            (is_foreign, !is_qualified, self.distance(decl, scope).unwrap_or(usize::MAX))
        })
    }

    /// The declarations that a bare name means, other than inherited members. Several are equally
    /// near where branches of `#if`, overloads or files repeat the name.
    pub fn find(&'a self, name: &str, scope: &'a Decl<'a>) -> Vec<&'a Decl<'a>> {
        let visible = self.named(name).filter_map(|decl| Some((self.distance(decl, scope)?, decl)));
        let visible: Vec<_> =
            visible.filter(|(_, decl)| decl.kind != DeclKind::Extension).collect();
        let least = visible.iter().map(|(distance, _)| *distance).min();
        let nearest = visible.into_iter().filter(|(distance, _)| Some(*distance) == least);
        nearest.map(|(_, decl)| decl).collect()
    }

    /// How far a declaration is from a use of its bare name. `None` if it is not visible there.
    fn distance(&'a self, decl: &Decl<'a>, scope: &'a Decl<'a>) -> Option<usize> {
        const ELSEWHERE: usize = 1000;
        let parent = self.parent(decl).filter(|_| can_see(scope, decl))?;
        let is_top = parent.kind == DeclKind::File;
        let is_parent = |outer: &Decl<'_>| {
            outer.id == parent.id
                || outer.name == parent.name
                    && [outer.kind, parent.kind].contains(&DeclKind::Extension)
        };
        if let Some(steps) = self.enclosing(scope).position(is_parent) {
            return Some(steps);
        }
        let qualifier = if is_top { folder(decl) } else { parent.name };
        let imports = |name| self.imports.contains(&[scope.file.name, qualifier, name]);
        if imports(decl.name) || imports("*") {
            return Some(ELSEWHERE);
        }
        // C's globals may stand inside an `@implementation`.
        let is_global = is_top || parent.language() == Language::C && !parent.has("class");
        let remoteness = usize::from(decl.file.name != scope.file.name)
            + usize::from(folder(decl) != folder(scope));
        is_global.then_some(ELSEWHERE + 1 + remoteness)
    }
}

/// The name of the folder that it is in, which on Android is the last part of its package.
fn folder<'a>(decl: &Decl<'a>) -> &'a str {
    decl.file.name.rsplit('/').nth(1).unwrap_or_default()
}

/// Java and Kotlin see each other, and so do Swift and the C family.
fn can_see(scope: &Decl<'_>, decl: &Decl<'_>) -> bool {
    scope.language().is_jvm() == decl.language().is_jvm()
}
