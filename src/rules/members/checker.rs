//! Collects the findings for one module, view or class.

use bumpalo::Bump;

use super::crossing::{Place, Site};
use super::lost_values::MovedArgument;
use super::misfits;
use super::spell;
use crate::diff::{Fitter, Found, Seen, Slot, Step, each_leaf, first_moved};
use crate::json::path_step;
use crate::limits::{Budget, Spent};
use crate::platform::Platform;
use crate::rules::{Finding, Level, ObjectUse, Rule, RuleId, Subject, Violation};
use crate::schema::{Field, Type};
use crate::surface::Offer;
use crate::surface::declared::{MemberKind, System, Unread};

pub const RULES: &[Rule] = &[UnreadMember::RULE];

/// Steps allowed for all specs together.
const SHARED_STEPS: usize = 2_000_000;
/// Findings allowed before those in shared aliases are no longer repeated.
const SHARED_REPEATS: usize = 20_000;

pub struct UnreadMember<'u>(pub &'u Unread);

impl Violation for UnreadMember<'_> {
    const RULE: Rule = Rule {
        id: RuleId::UnreadMember,
        level: Level::Unverified,
        effect: "JS expects a module, view or member that the binary's sources are not seen to \
            declare, but they have a form that was not read, and that may declare it.",
        native: "Function(nameOf(feature)) { ... }",
        js: "Function(\"flush\") { ... }",
        fix: "Look at that place in the binary's version of the package. If it declares this, add \
            the waiver.",
    };

    fn message(&self) -> String {
        let Unread { form, at, .. } = self.0;
        format!(
            "The binary is not seen to have this, but it has {form} at {}:{}, which was not read.",
            at.file, at.line
        )
    }
}

/// What the comparisons of one run share.
pub struct Session<'a> {
    pub platform: Platform,
    pub fitter: Fitter<'a>,
    /// A problem in an alias is reported for each argument and result that leads to it. Once this
    /// runs out, it is reported once for the spec.
    repeats: Budget,
}

impl<'a> Session<'a> {
    pub fn new(arena: &'a Bump, platform: Platform) -> Self {
        let fitter = Fitter::new(arena, Budget::new(SHARED_STEPS));
        Self { platform, fitter, repeats: Budget::new(SHARED_REPEATS) }
    }
}

/// A member that is being compared, with its type on each side.
#[derive(Clone, Copy)]
pub struct Compared<'a> {
    pub kind: MemberKind,
    pub name: &'a str,
    pub js: Option<&'a Type<'a>>,
    pub native: Option<&'a Type<'a>>,
}

impl<'a> Compared<'a> {
    pub fn of(kind: MemberKind, js: &Field<'a>, native: Option<&Field<'a>>) -> Self {
        Self { kind, name: js.name, js: Some(js.ty), native: native.map(|native| native.ty) }
    }
}

pub struct Checker<'a, 's> {
    pub js: Offer<'a>,
    pub native: Offer<'a>,
    pub session: &'s mut Session<'a>,
    seen_sent: Seen,
    seen_received: Seen,
    pub found: Vec<Finding>,
}

impl<'a, 's> Checker<'a, 's> {
    pub fn new(session: &'s mut Session<'a>, js: Offer<'a>, native: Offer<'a>) -> Self {
        let (seen_sent, seen_received) = Default::default();
        Self { js, native, session, seen_sent, seen_received, found: Vec::new() }
    }

    /// The binary's, which decides what happens.
    pub fn system(&self) -> System {
        self.native.system
    }

    fn path_of(&self, member: &str) -> String {
        format!("{}{}", self.js.name, path_step(member))
    }

    /// Reports something about a member as a whole.
    pub fn report(&mut self, violation: &impl Violation, member: Compared<'a>) {
        let path = self.path_of(member.name);
        let used = ObjectUse {
            member: Some((member.kind, member.name.to_owned())),
            is_missing: member.native.is_none(),
            ..use_of(&self.js)
        };
        self.found.push(Finding {
            js_type: member.js.map(spell::ty),
            native_type: member.native.map(spell::ty),
            subject: Some(Subject::Object(used)),
            ..Finding::new(violation, self.js.name, path, self.session.platform)
        });
    }

    /// The same for a member that the binary lacks. Where it may have it unseen, no error is sure.
    pub fn report_missing<V: Violation>(&mut self, violation: &V, member: Compared<'a>) {
        match self.native.gap(member.kind).filter(|_| V::RULE.level == Level::Error) {
            Some(gap) => self.report(&UnreadMember(gap), member),
            None => self.report(violation, member),
        }
    }

    /// Checks a value, whose path is the member's followed by `suffix`.
    pub fn value(
        &mut self,
        site: Site,
        member: Compared<'a>,
        suffix: &str,
        js: Slot<'a>,
        native: Slot<'a>,
    ) -> Result<(), Spent> {
        let (sender, receiver) = if site.js_sends() { (js, native) } else { (native, js) };
        let mut found = Found::default();
        self.session.fitter.slot(&mut found, None, sender, receiver)?;
        if !found.0.is_empty() {
            self.explain(site, &(self.path_of(member.name) + suffix), Some(member), &found);
        }
        Ok(())
    }

    /// Checks arguments by position, as far as both sides have them.
    pub fn arguments(
        &mut self,
        site: Site,
        member: Compared<'a>,
        js: &[Field<'a>],
        native: &[Field<'a>],
    ) -> Result<(), Spent> {
        let mut fits = Vec::new();
        for (js, native) in js.iter().zip(native) {
            let before = self.found.len();
            self.argument(site, member, js, native)?;
            let mut added = self.found[before..].iter();
            fits.push(added.all(|finding| finding.rule != RuleId::TypeMismatch));
        }
        if first_moved(js, native).is_some_and(|position| fits[position]) {
            self.report(&MovedArgument, member);
        }
        Ok(())
    }

    fn argument(
        &mut self,
        site: Site,
        member: Compared<'a>,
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
        member: Compared<'a>,
        js: &[Field<'a>],
        native: &[Field<'a>],
    ) -> Result<(), Spent> {
        self.session.fitter.steps.spend(js.len() * native.len())?;
        for (position, param) in js.iter().enumerate() {
            let is_renamed = |other: &&Field<'a>| js.iter().all(|param| param.name != other.name);
            let namesake = native.iter().find(|other| other.name == param.name);
            if let Some(other) = namesake.or_else(|| native.get(position).filter(is_renamed)) {
                self.argument(site, member, param, other)?;
            }
        }
        Ok(())
    }

    /// Turns misfits into findings. Without a `member`, the first step of each path is a prop.
    pub fn explain(
        &mut self,
        site: Site,
        root: &str,
        member: Option<Compared<'a>>,
        found: &Found<'a>,
    ) {
        let seen = if site.js_sends() { &mut self.seen_sent } else { &mut self.seen_received };
        let Session { platform, repeats, .. } = &mut *self.session;
        for item in &found.0 {
            if !repeats.ran_out() {
                seen.clear();
            }
            let already = seen.len();
            each_leaf(std::slice::from_ref(item), seen, &mut |steps, reversed, leaf| {
                _ = repeats.spend(1);
                let place = Place {
                    spec: self.js.name,
                    root,
                    site,
                    steps,
                    to_native: site.js_sends() != reversed,
                    platform: *platform,
                    system: self.native.system,
                    is_from_spec: self.js.system == System::Codegen,
                };
                let member = match (member, steps.first()) {
                    (Some(member), _) => Some((member.kind, member.name.to_owned())),
                    (None, Some(&Step::Field(prop))) => Some((MemberKind::Prop, prop.to_owned())),
                    (None, _) => None,
                };
                let used = ObjectUse { member, ..use_of(&self.js) };
                self.found.extend(misfits::finding(&place, leaf, used));
            });
            _ = repeats.spend((seen.len() - already) / 16);
        }
    }
}

/// A use of the whole module, view or class.
pub fn use_of(offer: &Offer<'_>) -> ObjectUse {
    let keys = [Some(offer.key), offer.fallback].into_iter().flatten();
    let mut names: Vec<_> = [offer.name].into_iter().chain(keys.map(|key| key.name)).collect();
    names.dedup();
    ObjectUse {
        system: offer.system,
        kind: offer.kind,
        names: names.into_iter().map(str::to_owned).collect(),
        owner: offer.key.owner.map(str::to_owned),
        member: None,
        fields: Vec::new(),
        is_missing: false,
        functions: Vec::new(),
        copy: None,
    }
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
