//! Values that are given to a function which is known by its import.

use super::path::{End, Harm, Head, Step};
use super::react::CONTEXT;
use super::{Fact, Flow};
use crate::reach::graph::At;
use crate::reach::query::Doubt;
use crate::reach::values::apis::Api;
use crate::reach::values::{Binary, Value};
use crate::snapshot::Revision;

impl<'b> Flow<'_, 'b> {
    /// `fact` is at the call, and has the path of the first argument. Says whether that is all.
    pub(super) fn pass_to_api(&mut self, fact: Fact, api: Api) -> bool {
        let is_fallback = matches!(self.paths.end(fact.path), End::Fallback(_));
        match (api, self.paths.head(fact.path)) {
            (Api::Commands, _) => {}
            (Api::Lookup { .. } | Api::View(_), Head::End(End::ModuleName)) => {
                self.look_up(fact, api);
            }
            (Api::Has | Api::ViewConfig, Head::End(End::ModuleName)) => {
                if self.is_absent() {
                    self.fault(fact.guarded(), Harm::Lasts);
                    let absent = End::Fallback(Value::Boolean(false));
                    self.push_ending(fact, if api == Api::Has { absent } else { End::Missing });
                }
            }
            (Api::Wrap | Api::UseCallback, _) => self.push(fact),
            (Api::Styled, _) => return self.style(fact),
            (Api::UseRef, _) => self.push_behind(fact, Step::Read("current")),
            (Api::UseState, _) => self.set_state(fact, fact.at),
            (Api::Resolve, _) if is_fallback => {
                let path = self.paths.promised(fact.path);
                self.push(fact.with(path));
            }
            (Api::All, Head::Step(Step::Item, rest)) if is_fallback => {
                let items = self.paths.before(Step::Item, self.paths.settled(rest));
                self.push_behind(fact.with(items), Step::Await);
            }
            (Api::Convert(_) | Api::Stringify | Api::IsArray, Head::End(End::Missing)) => {
                self.compute_with(fact);
            }
            (Api::Convert(_) | Api::Stringify | Api::IsArray | Api::Emitter, _)
                if is_fallback && !(api == Api::Emitter && self.is_nothing(fact)) => {}
            (Api::Context, _) => self.push_behind(fact, Step::Read(CONTEXT)),
            (Api::Element, _) => self.render(fact),
            (Api::Lazy, Head::Step(Step::Call, rest)) => {
                let path = match self.paths.head(rest) {
                    Head::Step(Step::Read("default"), component) => component,
                    Head::Step(Step::Read(_), _) => return true,
                    _ => {
                        let fault = self.paths.fault(Harm::Lasts);
                        self.paths.before(Step::Call, fault)
                    }
                };
                self.push(fact.with(path));
            }
            (Api::UseMemo, Head::Step(Step::Call, rest))
            | (Api::UseContext, Head::Step(Step::Read(CONTEXT), rest)) => {
                self.push(fact.with(rest));
            }
            (Api::Emitter, _) if self.is_nothing(fact) => self.fault(fact, Harm::Throws),
            (Api::Emitter, Head::Step(Step::Read(name), rest)) => {
                // React Native tests for these two before it calls them.
                let is_missing = self.paths.head(rest) == Head::End(End::Missing);
                if matches!(name, "addListener" | "removeListeners") {
                    self.fault(if is_missing { fact.guarded() } else { fact }, Harm::Lasts);
                }
            }
            (Api::Select, Head::Step(Step::Read(key), rest)) => {
                let choices = self.argument(fact.at, 0);
                match self.facts.on(Binary::default()).selected(choices) {
                    Some(Some((chosen, _))) if chosen == key => self.push(fact.with(rest)),
                    Some(_) => {}
                    None => self.push(fact.with(rest).doubted(Doubt::ComputedName)),
                }
            }
            (Api::SafeCreate | Api::SafeComponent, Head::Step(Step::Read(option), _)) => {
                return self.pass_to_safe_module(fact, option);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn argument(&self, call: At, position: usize) -> Value<'b> {
        self.facts.argument(call, position).map_or(Value::Undefined, |it| self.facts.value(it))
    }

    /// Whether the binary lacks the whole module or view.
    fn is_absent(&self) -> bool {
        !self.wanted.binary.absent.is_empty()
    }

    /// The mock stands in for a missing module, and for each missing member that it has itself.
    fn pass_to_safe_module(&mut self, fact: Fact, option: &str) -> bool {
        let is_name = self.paths.end(fact.path) == End::ModuleName;
        let is_absent = self.is_absent();
        let given = self.facts.own(self.argument(fact.at, 0), "mock");
        let mock = given.map_or(Value::Unknown, |mock| self.facts.value(mock));
        let facts = self.facts;
        let is_mocked = |name: &'b str| facts.own(mock, name).is_some();
        match option {
            "viewName" | "getComponent" if is_absent => self.fault(fact.guarded(), Harm::Lasts),
            "viewName" if is_name => self.push_some(fact, self.wanted.view),
            "moduleName" if is_name && is_absent => {
                self.fault(fact.guarded(), Harm::Lasts);
                let missing = fact.with(self.paths.ending(End::Missing));
                for method in self.wanted.methods.iter().filter(|name| !is_mocked(name)) {
                    self.push_behind(missing, Step::Read(method));
                }
                self.give_mock(fact, given, None);
            }
            "moduleName" if is_name => {
                let lacked = self.wanted.binary.member;
                let is_guarded = lacked.is_some_and(|(_, member)| is_mocked(member));
                self.push_some(if is_guarded { fact.guarded() } else { fact }, self.wanted.module);
                if let Some((_, member)) = lacked {
                    self.give_mock(fact, given, Some(member));
                }
            }
            _ => return false,
        }
        true
    }

    /// `fact` is at a safe module, which gets one member from its mock, or else all.
    fn give_mock(&mut self, fact: Fact, mock: Option<At>, member: Option<&str>) {
        let Some(mock) = mock.filter(|_| self.revision > Revision::FIRST) else { return };
        for path in self.stand_ins(&self.facts.on(self.wanted.binary), mock, 0) {
            let name = self.paths.first_read(path).map(|(name, _)| name);
            // With `isEventEmitter`, it has members that the mock has not.
            let is_whole = self.facts.own(self.argument(fact.at, 0), "isEventEmitter").is_none();
            if member.map_or(name.is_some() || is_whole, |member| name == Some(member)) {
                self.push(fact.with(path));
            }
        }
    }
}
