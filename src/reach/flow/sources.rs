//! Where the following starts: lookups by name, reads of a name, and the files of a package.

use super::path::{End, Handed, Harm, Head, Path};
use super::wanted::member_path;
use super::{Fact, Flow, Grade, Task};
use crate::reach::asks;
use crate::reach::graph::At;
use crate::reach::query::{Doubt, Goal, Problem, Usage};
use crate::reach::source::summary::{NodeId, Op};
use crate::reach::values::Value;
use crate::reach::values::apis::{Api, spells_lookup};
use crate::rules::reach::is_built_in;
use crate::snapshot::Revision;
use crate::surface::declared::System;

impl<'b> Flow<'_, 'b> {
    fn seed(&mut self, at: At, end: End<'b>) -> Fact {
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
            Goal::Package { is_by_name: true, .. } if self.are_all_names_known() => {}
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
        for &load in &self.scope.unresolved {
            if !self.wanted.is_ask && self.attempts(load).next().is_none() {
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
                if self.revision == Revision::FIRST && !bundle[at.file].is_own() {
                    continue;
                }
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
            let counts = file.is_own() || self.scope.has(lookup.at.file) || may_build_name;
            if counts && (file.is_own() || !self.wanted.is_ask) {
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
        let may_be_native =
            matches!(owner, Value::Unknown | Value::Truthy) && self.may_hold(fact.at);
        match (self.paths.head(fact.path), owner) {
            (Head::End(End::ModuleName), Value::Api(api @ Api::Modules(_))) => {
                self.look_up(fact, api);
            }
            // `UIManager.Name` is the config of a view.
            (Head::End(End::ModuleName), Value::Api(Api::UiManager))
                if !self.wanted.binary.absent.is_empty() =>
            {
                self.push_ending(fact, End::Missing);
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
            _ if self.wanted.is_ask
                && self.wanted.member.is_none()
                && !self.scope.has(fact.at.file) => {}
            Api::Lookup { throws: true, .. } if is_absent => self.fault(fact, Harm::Absent),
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
            return self.may_hold(at)
                && (spells_lookup(file.summary())
                    || (!self.wanted.is_ask
                        && lookups.any(|it| !self.bundle[it.at.file].is_own())));
        }
        self.may_hold(at)
    }

    fn may_hold(&self, at: At) -> bool {
        if self.wanted.is_ask {
            self.scope.has(at.file)
        } else {
            self.scope.may_hold(&self.bundle[at.file])
        }
    }

    /// Whether the package's JavaScript looks up something, and nothing but the names at hand.
    fn are_all_names_known(&self) -> bool {
        let mut names =
            self.scope.files().flat_map(|file| asks::lookups(self.facts, file)).peekable();
        let is_known = |name: &str| {
            let is_same =
                |it: &String| it.trim_start_matches("RCT") == name.trim_start_matches("RCT");
            self.wanted.names.iter().any(is_same) || is_built_in(name)
        };
        names.peek().is_some() && names.all(|name| is_known(&name))
    }

    /// Takes each read of `name` from an object that is not known to be something else.
    pub(super) fn follow_name(&mut self, fact: Fact, name: &'b str, rest: Path) {
        if !self.is_new(Task::ByName(name, rest)) {
            return;
        }
        self.named_paths.push(rest);
        let bundle = self.bundle;
        for at in bundle.mentions(name) {
            if !self.may_hold(at) {
                continue;
            }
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
            let throws = from_outside.peek().is_some()
                && self.facts.on(self.wanted.binary).fails_to_load(file);
            for &load in from_outside {
                let harm =
                    self.harm_of_loading(load, if throws { Harm::Absent } else { Harm::Lasts });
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
