//! Collects the findings for one spec.

use super::catalog::{self as rules, Rule};
use super::finding::Finding;
use super::spell;
use super::values::{self, Place, Site};
use crate::diff::{Fitter, Found, Seen, Slot, Step, each_leaf, first_moved};
use crate::json::path_step;
use crate::limits::{Budget, Spent};
use crate::platform::Platform;
use crate::schema::{Field, Type};

/// A finding, with the name of the method, prop, event or command that it is about.
pub type Located<'a> = (Finding, Option<&'a str>);

/// A member's type on the js side and on the native side.
pub type Types<'a> = (Option<&'a Type<'a>>, Option<&'a Type<'a>>);

pub struct Checker<'a, 'c> {
    pub spec: &'a str,
    pub platform: Platform,
    pub fitter: &'c mut Fitter<'a>,
    /// A problem in an alias is reported for each argument and result that leads to it. Once this
    /// runs out, it is reported once for the spec.
    pub repeats: &'c mut Budget,
    /// For values that js sends, and for those that it receives.
    pub seen: [Seen; 2],
    pub found: Vec<Located<'a>>,
}

impl<'a> Checker<'a, '_> {
    pub fn path_of(&self, member: &str) -> String {
        format!("{}{}", self.spec, path_step(member))
    }

    /// Reports something about a member as a whole.
    pub fn report(
        &mut self,
        rule: &Rule,
        member: &'a str,
        message: impl Into<String>,
        types: Types<'a>,
    ) {
        let finding =
            Finding::new(rule, self.spec, self.path_of(member), message.into(), self.platform);
        self.found.push((with_types(finding, types), Some(member)));
    }

    /// Checks a value, whose path is the member's followed by `suffix`.
    pub fn value(
        &mut self,
        site: Site,
        member: &'a str,
        suffix: &str,
        js: Slot<'a>,
        native: Slot<'a>,
    ) -> Result<(), Spent> {
        let (sender, receiver) = if site.js_sends() { (js, native) } else { (native, js) };
        let mut found = Found::default();
        self.fitter.slot(&mut found, None, sender, receiver)?;
        if !found.0.is_empty() {
            self.explain(site, &(self.path_of(member) + suffix), Some(member), &found);
        }
        Ok(())
    }

    /// Checks arguments by position, as far as both sides have them.
    pub fn arguments(
        &mut self,
        site: Site,
        member: &'a str,
        js: &[Field<'a>],
        native: &[Field<'a>],
        types: Types<'a>,
    ) -> Result<(), Spent> {
        let mut fits = Vec::new();
        for (js, native) in js.iter().zip(native) {
            let before = self.found.len();
            self.argument(site, member, js, native)?;
            fits.push(
                self.found[before..]
                    .iter()
                    .all(|(finding, _)| finding.rule != rules::TYPE_MISMATCH.id),
            );
        }
        if first_moved(js, native).is_some_and(|position| fits[position]) {
            self.report(&rules::MOVED_ARGUMENT, member, values::MOVED, types);
        }
        Ok(())
    }

    pub fn argument(
        &mut self,
        site: Site,
        member: &'a str,
        js: &Field<'a>,
        native: &Field<'a>,
    ) -> Result<(), Spent> {
        self.value(site, member, &format!("({})", js.name), js.into(), native.into())
    }

    /// Checks the arguments of two lists of different lengths. They pair up by name first, so that
    /// one inserted argument is one problem.
    pub fn shifted_arguments(
        &mut self,
        site: Site,
        member: &'a str,
        js: &[Field<'a>],
        native: &[Field<'a>],
    ) -> Result<(), Spent> {
        self.fitter.steps.spend(js.len() * native.len())?;
        for (position, param) in js.iter().enumerate() {
            let renamed = || {
                native.get(position).filter(|other| js.iter().all(|param| param.name != other.name))
            };
            if let Some(other) =
                native.iter().find(|other| other.name == param.name).or_else(renamed)
            {
                self.argument(site, member, param, other)?;
            }
        }
        Ok(())
    }

    /// Turns misfits into findings. Without a `member`, the first step of each path is it.
    pub fn explain(&mut self, site: Site, root: &str, member: Option<&'a str>, found: &Found<'a>) {
        let seen = &mut self.seen[usize::from(site.js_sends())];
        for item in &found.0 {
            if !self.repeats.ran_out() {
                seen.clear();
            }
            let already = seen.len();
            each_leaf(std::slice::from_ref(item), seen, &mut |steps, reversed, leaf| {
                _ = self.repeats.spend(1);
                let to_native = site.js_sends() != reversed;
                let place = Place { site, steps, to_native, platform: self.platform };
                let Some((rule, message)) = values::effect(&place, leaf) else { return };
                let finding = Finding::new(
                    rule,
                    self.spec,
                    spell::path(root, steps, site.js_sends()),
                    message,
                    self.platform,
                );
                let finding = Finding { help: values::help(rule, to_native).to_owned(), ..finding };
                let types = if to_native {
                    (leaf.sender, leaf.receiver)
                } else {
                    (leaf.receiver, leaf.sender)
                };
                let first =
                    if let Some(&Step::Field(name)) = steps.first() { Some(name) } else { None };
                self.found.push((with_types(finding, types), member.or(first)));
            });
            _ = self.repeats.spend((seen.len() - already) / 16);
        }
    }
}

fn with_types(finding: Finding, (js, native): Types<'_>) -> Finding {
    Finding { js_type: js.map(spell::ty), native_type: native.map(spell::ty), ..finding }
}

/// "1 argument", "2 arguments".
pub fn count_arguments(params: &[Field<'_>]) -> String {
    format!("{} argument{}", params.len(), if params.len() == 1 { "" } else { "s" })
}

/// Gives each js member its native namesake. Overloads pair up in order, and any left over go with
/// the last.
pub fn pair_members<'a>(
    js: &'a [Field<'a>],
    native: &'a [Field<'a>],
) -> Vec<(&'a Field<'a>, Option<&'a Field<'a>>)> {
    let mut by_name = rustc_hash::FxHashMap::<_, Vec<_>>::default();
    for member in native.iter().rev() {
        by_name.entry(member.name).or_default().push(member);
    }
    let mut namesake = |name| {
        by_name
            .get_mut(name)
            .and_then(|left| if left.len() > 1 { left.pop() } else { left.first().copied() })
    };
    js.iter().map(|member| (member, namesake(member.name))).collect()
}
