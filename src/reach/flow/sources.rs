//! Where the following starts: lookups by name, reads of a name, and the files of a package.

use super::path::{End, Handed, Harm, Head, Path, Paths, Step};
use super::{Fact, Flow, Grade, Task};
use crate::reach::graph::At;
use crate::reach::query::{Doubt, Goal, Origin, Problem, Usage};
use crate::reach::source::summary::{NodeId, Op};
use crate::reach::values::apis::{Api, spells_lookup};
use crate::reach::values::{Lack, Value};
use crate::surface::declared::System;

/// A goal, in the terms of the flow.
#[derive(Default)]
pub struct Wanted<'b> {
    /// What the modules and views are looked up by.
    names: &'b [String],
    /// The path of the module that such a lookup gives.
    pub module: Option<Path>,
    pub view: Option<Path>,
    /// The name of a view in the Expo module that `names` has.
    view_name: Option<&'b str>,
    /// The name to go by when a library lets the module escape.
    pub member: Option<&'b str>,
    pub counts_writes: bool,
    pub methods: &'b [String],
    /// `None` where nothing is missing, and so no test is a guard.
    pub lack: Option<Lack<'b>>,
}

/// The path of a member's own value.
fn member_path(paths: &mut Paths<'_>, usage: Usage, problem: Problem) -> Path {
    let fault = paths.fault(Harm::Lasts);
    match (problem, usage) {
        (Problem::Missing, _) => paths.ending(End::Missing),
        (Problem::Differs, Usage::Called) => paths.before(Step::Call, fault),
        (Problem::Differs, _) => fault,
    }
}

impl<'b> Wanted<'b> {
    pub fn new(goal: &'b Goal, paths: &mut Paths<'b>) -> Self {
        let one = std::slice::from_ref;
        let lack = |problem: Problem, lack| (problem == Problem::Missing).then_some(lack);
        let absent = |problem, absent| lack(problem, Lack { absent, ..Lack::default() });
        let view = Some(member_path(paths, Usage::Called, Problem::Differs));
        match *goal {
            Goal::Package { ref names, problem } => Self {
                names,
                module: Some(member_path(paths, Usage::Read, problem)),
                view,
                lack: absent(problem, names),
                ..Self::default()
            },
            Goal::Module { ref name, ref methods, problem } => Self {
                names: one(name),
                module: Some(member_path(paths, Usage::Read, problem)),
                methods,
                lack: absent(problem, one(name)),
                ..Self::default()
            },
            Goal::View { ref name, ref owner, problem } => Self {
                names: one(owner.as_ref().unwrap_or(name)),
                view,
                view_name: owner.as_ref().map(|_| name.as_str()),
                lack: absent(problem, one(name)),
                ..Self::default()
            },
            Goal::Member { ref module, ref names, usage, problem } => {
                let last = member_path(paths, usage, problem);
                let steps = names.iter().rev();
                let member = match &names[..] {
                    [only] => Some((module.as_str(), only.as_str())),
                    _ => None,
                };
                Self {
                    names: one(module),
                    module: Some(steps.fold(last, |rest, it| paths.before(Step::Read(it), rest))),
                    member: names.first().map(String::as_str),
                    counts_writes: usage == Usage::Read,
                    lack: lack(problem, Lack { member, ..Lack::default() }),
                    ..Self::default()
                }
            }
            Goal::Named { ref name, usage, problem, ref from } => Self {
                names: from.as_ref().map_or(&[], |origin| one(&origin.module)),
                module: from.as_ref().map(|Origin { member, .. }| {
                    let gives = paths.ending(End::Handed(Handed::Export));
                    member.as_ref().map_or(gives, |it| paths.before(Step::Read(it), gives))
                }),
                member: Some(name),
                counts_writes: usage == Usage::Read,
                lack: lack(problem, Lack { is_field: usage == Usage::Field, ..Lack::default() }),
                ..Self::default()
            },
        }
    }
}

impl<'b> Flow<'_, 'b> {
    fn seed(&mut self, at: At, end: End) -> Fact {
        Fact { at, path: self.paths.ending(end), grade: Grade::Sure, within: None, cause: None }
    }

    pub(super) fn push_some(&mut self, fact: Fact, path: Option<Path>) {
        if let Some(path) = path {
            self.push(fact.with(path));
        }
    }

    pub(super) fn start(&mut self, goal: &'b Goal) {
        self.start_at_lookups();
        match *goal {
            Goal::Package { .. } => self.start_at_loads(),
            Goal::Named { ref name, usage, problem, .. } => {
                let path = member_path(&mut self.paths, usage, problem);
                let seed = self.seed(self.bundle.entries[0].at(NodeId::OTHER), End::Missing);
                self.follow_name(seed, name, path);
                self.start_at_exports();
            }
            _ => {}
        }
        // Metro lets an import inside a `try` be absent.
        for &load in &self.bundle.unresolved {
            if self.attempts(load).next().is_none() {
                let seed = self.seed(load, End::Fault(Harm::Lasts));
                self.push(seed.doubted(Doubt::Unresolved));
            }
        }
    }

    fn start_at_lookups(&mut self) {
        let mut is_spelled = false;
        for name in self.wanted.names {
            // React Native drops this prefix from the names of modules and views.
            let other = name.strip_prefix("RCT").map_or_else(|| format!("RCT{name}"), String::from);
            let bundle = self.bundle;
            for at in bundle.mentions(name).chain(bundle.mentions(&other)) {
                is_spelled |= self.scope.may_hold(&bundle[at.file]);
                self.start_at_name(at);
            }
        }
        if self.wanted.names.is_empty() {
            return;
        }
        for lookup in self.facts.computed_lookups() {
            let file = &self.bundle[lookup.at.file];
            let may_build_name = !is_spelled && self.scope.is_dependency(file);
            if file.is_own() || self.scope.has(lookup.at.file) || may_build_name {
                let seed = self.seed(lookup.at, End::ModuleName);
                self.look_up(seed.doubted(Doubt::ComputedName), lookup.api);
            }
        }
    }

    fn start_at_name(&mut self, at: At) {
        let seed = self.seed(at, End::ModuleName);
        match self.bundle.op(at) {
            Op::Text(_) => self.push(seed),
            Op::Read { object, name, .. } => {
                let name = &self.bundle.summary(at)[name];
                if self.facts.own(self.facts.value(at.to(object)), name).is_none() {
                    self.use_as_key(seed, object);
                }
            }
            _ => {}
        }
    }

    /// `fact` is at a read from `object`, and has the path of the name that is read.
    pub(super) fn use_as_key(&mut self, fact: Fact, object: NodeId) {
        let owner = self.facts.value(fact.at.to(object));
        let may_be_native = matches!(owner, Value::Unknown | Value::Truthy)
            && self.scope.may_hold(&self.bundle[fact.at.file]);
        match (self.paths.head(fact.path), owner) {
            (Head::End(End::ModuleName), Value::Api(api @ Api::Modules(_))) => {
                self.look_up(fact, api);
            }
            (Head::End(End::ModuleName), _) if may_be_native => {
                self.push_some(fact.doubted(Doubt::ByName), self.wanted.module);
            }
            (Head::End(End::MemberName), _) => {
                for path in self.named_paths.clone() {
                    self.push(fact.with(path));
                }
            }
            (Head::End(End::Missing), _) => self.fault(fact, Harm::Lasts),
            _ => {}
        }
    }

    /// `fact` is at a lookup of one of the names.
    pub(super) fn look_up(&mut self, fact: Fact, api: Api) {
        let is_absent =
            self.wanted.module.is_some_and(|it| self.paths.head(it) == Head::End(End::Missing));
        match api {
            Api::Lookup { throws: true, .. } if is_absent => self.fault(fact, Harm::Throws),
            // The views of a module that is missing are missing too.
            Api::View(System::Expo) if is_absent => {
                let path = member_path(&mut self.paths, Usage::Called, Problem::Differs);
                self.push(fact.with(path));
            }
            Api::View(_) => match (self.wanted.view_name, self.argument(fact.at, 1)) {
                (Some(wanted), Value::Text(name)) if !wanted.is_empty() && wanted != name => {}
                _ => self.push_some(fact, self.wanted.view),
            },
            _ => self.push_some(fact, self.wanted.module),
        }
    }

    /// Whether a module's name that escapes here can end in a lookup that is not a source already.
    pub(super) fn may_look_up_name(&self, at: At) -> bool {
        let file = &self.bundle[at.file];
        if file.is_own() && self.is_parsed(at) {
            let mut lookups = self.facts.computed_lookups().iter();
            return spells_lookup(file.summary())
                || lookups.any(|lookup| !self.bundle[lookup.at.file].is_own());
        }
        self.scope.may_hold(file)
    }

    /// Takes each read of `name` from an object that is not known to be something else.
    pub(super) fn follow_name(&mut self, fact: Fact, name: &'b str, rest: Path) {
        if !self.is_new(Task::ByName(name, rest)) {
            return;
        }
        self.named_paths.push(rest);
        let bundle = self.bundle;
        for at in bundle.mentions(name).filter(|it| self.scope.may_hold(&bundle[it.file])) {
            let fact = fact.moved(at).with(rest);
            let owner = |object| self.facts.value(at.to(object));
            match bundle.op(at) {
                Op::Text(_) => self.push_ending(fact.doubted(Doubt::ByName), End::MemberName),
                Op::Read { object, .. } if self.may_be_wanted(owner(object), name) => {
                    self.push(fact);
                }
                Op::Import { request, .. } => {
                    let mut files = bundle[at.file].target(request).files().iter();
                    if files.any(|&file| self.facts.export(file, name).is_none()) {
                        self.push(fact);
                    }
                }
                Op::Store { object, .. }
                    if self.wanted.counts_writes && self.may_be_wanted(owner(object), name) =>
                {
                    self.fault(fact, Harm::Lasts);
                }
                Op::Global(_) => self.push(fact),
                _ => {}
            }
        }
    }

    fn may_be_wanted(&self, owner: Value<'b>, name: &'b str) -> bool {
        match owner {
            Value::Module(module) => {
                self.wanted.names.is_empty() || self.wanted.names.iter().any(|it| it == module.name)
            }
            Value::Api(api) => api == Api::Global,
            _ if owner.is_primitive() => false,
            _ => self.facts.own(owner, name).is_none(),
        }
    }

    fn start_at_loads(&mut self) {
        for file in self.scope.files() {
            if self.bundle.entries.contains(&file) {
                let seed = self.seed(file.at(NodeId::UNSEEN), End::Fault(Harm::Lasts));
                self.push(seed);
            }
            let loads = &self.bundle[file].importers.loads;
            let mut from_outside = loads.iter().filter(|it| !self.scope.has(it.file)).peekable();
            let throws = from_outside.peek().is_some() && self.throws_when_loaded(file);
            for &load in from_outside {
                let harm =
                    self.harm_of_loading(load, if throws { Harm::Throws } else { Harm::Lasts });
                let seed = self.seed(load, End::Fault(harm));
                self.push(seed);
            }
        }
    }

    /// App code that lets a value of the package escape may do anything with it.
    fn start_at_exports(&mut self) {
        for file in self.scope.files() {
            let importers = &self.bundle[file].importers;
            let imports = importers.namespaces.iter().chain(importers.named.values().flatten());
            for &import in imports.filter(|it| !self.scope.has(it.file)) {
                let seed = self.seed(import, End::Handed(Handed::Export));
                self.push(seed);
            }
        }
    }
}
