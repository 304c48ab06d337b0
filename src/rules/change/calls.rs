//! Lowers the findings of a declaration that the calls, or the native code, do not bear out.

use crate::native::usage::{Role, Usage};
use crate::rules::native_code::Sides;
use crate::rules::{Finding, Level, RuleId, Subject};
use crate::surface::declared::{Declarations, Member, MemberKind, System};

/// The js side's member that a finding is about, and the binary's.
fn members<'d>(
    finding: &Finding,
    sides: [&'d Declarations; 2],
) -> Option<(System, &'d Member, &'d Member)> {
    let Some(Subject::Object(used)) = &finding.subject else { return None };
    let (kind, name) = used.member.as_ref()?;
    let [js, native] = sides.map(|all| {
        let named = all.objects.iter().filter(|object| {
            object.kind == used.kind
                && object.owner == used.owner
                && used.names.contains(&object.name)
        });
        let members = named.flat_map(|object| object.members.iter().map(move |it| (object, it)));
        let found: Vec<_> =
            members.filter(|(_, it)| it.kind == *kind && it.name == *name).collect();
        <[_; 1]>::try_from(found).ok().map(|[only]| only)
    });
    Some((native?.0.system, js?.1, native?.1))
}

/// Expo and Nitro count the arguments that are passed, so a new optional one that no call has is
/// harmless.
pub fn unless_unpassed(mut finding: Finding, sides: &Sides<'_>) -> Finding {
    let is_unpassed = || {
        let (js, native) = sides.declarations()?;
        let (system, js, native) = members(&finding, [js, native])?;
        let taken = native.params.as_ref()?.len();
        let added = js.params.as_ref()?.get(taken..).filter(|added| !added.is_empty())?;
        let name = if js.kind == MemberKind::Constructor { &finding.spec } else { &js.name };
        let app = sides.app?;
        app.specifiers_of(&sides.package.name)?;
        let counts = [counts(sides.usage, name)?, counts(app.usage()?, name)?].concat();
        // With no call in sight, it is called from somewhere else.
        let most = counts.into_iter().max()?;
        let is_counted = matches!(system, System::Expo | System::Nitro);
        Some(is_counted && most <= taken && added.iter().all(|param| param.optional))
    };
    if finding.rule == RuleId::ArgumentCount && is_unpassed() == Some(true) {
        finding.level = Level::Note;
        finding.message.push_str(" No call in the package or the app passes that many.");
    }
    finding
}

/// How many arguments each call has. `None` if the function may also be called out of sight.
fn counts(usage: &Usage, name: &str) -> Option<Vec<usize>> {
    let each = usage.mentions(name).filter_map(|(_, mention)| match mention.role {
        Role::Called(count, _) => Some(count),
        Role::Read | Role::Text => Some(None),
        _ => None,
    });
    each.collect()
}

/// The bridge hands a callback whatever native code gives it, and no spec is compiled into that.
/// So where the native member is the same, a spec that now types its callback otherwise has only
/// been corrected. Beside such a correction, a member whose code has changed may be one too.
pub fn lower_corrections(found: &mut [Finding], sides: &Sides<'_>) {
    let has_same_body = |finding: &Finding| {
        let is_of_callback = finding.path.contains(")(") && finding.path.ends_with(')');
        let (js, native) = sides.declarations().filter(|_| is_of_callback)?;
        let (_, js, native) = members(finding, [js, native])?;
        let is_declared_alike = (&js.params, js.answer) == (&native.params, native.answer);
        is_declared_alike.then_some(js.body.is_some() && js.body == native.body)
    };
    let bodies: Vec<_> = found.iter().map(has_same_body).collect();
    let has_correction = bodies.contains(&Some(true));
    for (finding, is_same) in found.iter_mut().zip(bodies).filter(|_| has_correction) {
        let (level, reason) = match is_same {
            Some(true) => {
                (Level::Note, "The native member is the same, so the spec was corrected.")
            }
            Some(false) => {
                (Level::Unverified, "The spec may only have been corrected, like others.")
            }
            None => continue,
        };
        if finding.level < level {
            finding.level = level;
            finding.message = format!("{} {reason}", finding.message);
        }
    }
}
