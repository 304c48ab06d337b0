//! Gathers what the readers find, and what they do not understand.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::lex::Token;
use super::outline::{Decl, Package};
use super::source::{Code, File, short_hash};
use super::values::{Evaluator, Value};
use crate::surface::declared::{
    Declarations, Field, Member, MemberKind, Name, Object, ObjectKind, Place, Shape, System, Unread,
};

/// Some code, and the file that it is in.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub file: &'a File<'a>,
    pub code: Code<'a>,
}

impl<'a> Site<'a> {
    pub fn of(decl: &Decl<'a>) -> Self {
        Self { file: decl.file, code: decl.code }
    }

    pub fn place(self) -> Place {
        Place { file: self.file.name.to_owned(), line: self.code.line() }
    }

    pub fn member(self, kind: MemberKind, name: impl Into<String>) -> Member {
        Member {
            kind,
            name: name.into(),
            params: None,
            answer: None,
            value: None,
            body: None,
            file: Some(self.file.name.to_owned()),
            line: self.code.line(),
        }
    }

    /// Completes "it has ...".
    pub fn unread(self, form: &str, kind: Option<MemberKind>) -> Unread {
        Unread {
            at: self.place(),
            form: form.to_owned(),
            object: None,
            object_kind: None,
            kind,
            hash: self.code.hash(),
        }
    }
}

/// The members of an object whose name may not be known yet.
#[derive(Clone, Default)]
pub struct Draft {
    pub members: Vec<Member>,
    pub unread: Vec<Unread>,
}

impl Draft {
    /// Adds a member for each string of a list, or for each key of a dictionary.
    pub fn add_named(&mut self, kind: MemberKind, names: Value<'_>, site: Site<'_>) {
        let mut is_short = false;
        for item in names.items() {
            match item {
                Value::Text(name) if kind != MemberKind::Constant => {
                    self.members.push(site.member(kind, name));
                }
                Value::Entry(ref entry) if let Value::Text(name) = &entry.key => {
                    let site = if entry.code.is_empty() {
                        site
                    } else {
                        Site { file: entry.file, code: entry.code }
                    };
                    let body = (kind == MemberKind::Constant).then(|| entry.code.hash());
                    self.members.push(Member { body, ..site.member(kind, name) });
                }
                _ => is_short = true,
            }
        }
        if is_short {
            let form = match kind {
                MemberKind::Constant => "constants whose names are computed",
                MemberKind::Event => "events whose names are computed",
                MemberKind::Command => "commands whose names are computed",
                _ => "props whose names are computed",
            };
            self.unread.push(site.unread(form, Some(kind)));
        }
    }

    /// Adds the members of a base class that its heirs have not replaced.
    pub fn inherit(&mut self, base: Self) {
        let own: FxHashSet<_> =
            self.members.iter().map(|member| (member.kind, member.name.clone())).collect();
        let inherited = base.members.into_iter();
        self.members
            .extend(inherited.filter(|member| !own.contains(&(member.kind, member.name.clone()))));
        self.unread.extend(base.unread);
    }
}

pub fn object(system: System, kind: ObjectKind, name: String, at: Place) -> Object {
    Object { system, kind, name, owner: None, at, implements_spec: false, members: Vec::new() }
}

/// A form that may hide whole objects.
pub fn unread(file: &str, line: u32, form: &str, hash: u64) -> Unread {
    let at = Place { file: file.to_owned(), line };
    Unread {
        at,
        form: form.to_owned(),
        object: None,
        object_kind: None,
        kind: None,
        hash: short_hash(hash),
    }
}

/// An argument that JS must pass.
pub fn field(name: &str, shape: Shape) -> Field {
    Field { name: name.to_owned(), optional: false, shape }
}

pub fn nullable(shape: Shape) -> Shape {
    match shape {
        Shape::Any | Shape::Nullable(_) => shape,
        _ => Shape::Nullable(Box::new(shape)),
    }
}

pub struct Reader<'a> {
    pub package: &'a Package<'a>,
    pub values: Evaluator<'a>,
    pub found: Declarations,
    /// The tokens that start a declaration which some reader has dealt with.
    claimed: FxHashSet<*const Token<'a>>,
}

impl<'a> Reader<'a> {
    pub fn new(package: &'a Package<'a>) -> Self {
        let (found, claimed) = Default::default();
        Self { package, values: Evaluator::new(package), found, claimed }
    }

    pub fn add(&mut self, object: Object, draft: Draft) {
        if !self.package.afford(20 * (draft.members.len() + draft.unread.len())) {
            return;
        }
        let scoped = |unread| Unread { object: Some(object.name.clone()), ..unread };
        self.found.unread.extend(draft.unread.into_iter().map(scoped));
        self.found.objects.push(Object { members: draft.members, ..object });
    }

    /// Says that whole objects may be missing.
    pub fn refuse(&mut self, site: Site<'_>, form: &str, object_kind: Option<ObjectKind>) {
        if self.package.afford(site.code.len()) {
            self.found.unread.push(Unread { object_kind, ..site.unread(form, None) });
        }
    }

    pub fn claim(&mut self, code: Code<'a>) {
        self.claimed.insert(code.0.as_ptr());
    }

    /// Refuses each place that passes the test and that no reader has claimed.
    pub fn refuse_unclaimed(&mut self, form: &str, declares: impl Fn(Code<'a>) -> bool) {
        for file in self.package.files {
            let mut missed = file.code.suffixes().filter(|&code| declares(code));
            if let Some(code) = missed.find(|code| !self.claimed.contains(&code.0.as_ptr())) {
                self.refuse(Site { file, code }, form, None);
            }
        }
    }

    /// Puts everything in order, and once only.
    pub fn finish(self) -> Declarations {
        let mut found = self.found;
        let mut objects = BTreeMap::<_, Object>::new();
        for mut object in found.objects {
            let key = (object.system, object.kind, object.owner.clone(), object.name.clone());
            let members = std::mem::take(&mut object.members);
            let implements_spec = object.implements_spec;
            let merged = objects.entry(key).or_insert(object);
            merged.members.extend(members);
            merged.implements_spec |= implements_spec;
        }
        found.objects = objects.into_values().collect();
        for object in &mut found.objects {
            found.unread.extend(merge_members(object));
        }
        let key = |name: &Name| (name.kind, name.within.clone(), name.name.clone());
        found.names.sort_by_cached_key(key);
        found.names.dedup_by_key(|name| key(name));
        let order =
            |unread: &Unread| (unread.at.file.clone(), unread.at.line, unread.object.clone());
        found.unread.sort_by_cached_key(order);
        found.unread.dedup();
        found
    }
}

/// Branches of `#if` and source sets may repeat a member. Which one is built is not known.
fn merge_members(object: &mut Object) -> Vec<Unread> {
    let signature = |member: &Member| {
        let params = member.params.iter().flatten().map(|param| (param.optional, &param.shape));
        format!("{:?} {:?} {:?}", params.collect::<Vec<_>>(), member.answer, member.value)
    };
    let hash = |text: String| short_hash(xxh3_64(text.as_bytes()));
    let mut unread = Vec::new();
    object.members.sort_by(|one, other| (one.kind, &one.name).cmp(&(other.kind, &other.name)));
    object.members.dedup_by(|later, first| {
        let is_repeat = (later.kind, &later.name) == (first.kind, &first.name);
        if is_repeat && signature(later) != signature(first) {
            unread.push(Unread {
                at: Place { file: later.file.clone().unwrap_or_default(), line: later.line },
                form: "a member that is declared in two ways".to_owned(),
                object: Some(object.name.clone()),
                object_kind: None,
                kind: Some(later.kind),
                hash: hash(signature(later)),
            });
        }
        if is_repeat && later.body != first.body {
            first.body = Some(hash(format!("{:?}{:?}", first.body, later.body)));
        }
        is_repeat
    });
    for member in &mut object.members {
        member.file.take_if(|file| *file == object.at.file);
    }
    unread
}
