//! The values of `getErrors()`, `getSummary()` and `getDebugInfo()`.

use serde::Serialize;

use super::echo::Echo;
use super::format::messages;
use super::shared_values::{Node, SharedValues, UNDEFINED};
use super::specs::{Changes, EntryDiff, EntryStatus, SpecDiff};
use crate::json::to_text;
use crate::limits::Budget;
use crate::schema::Type;

const FRAMEWORK: &str = "ReactNative";

/// Bytes of messages allowed for all entries together, and for each JSON value of an entry.
const SHARED_BYTES: usize = 32 << 20;
const BYTES_PER_VALUE: usize = 64;

/// The entries that have problems, each with the specs that have them.
fn incompatible<'d, 'a>(
    diffs: &'d [EntryDiff<'a>],
) -> Vec<(&'d EntryDiff<'a>, Vec<&'d SpecDiff<'a>>)> {
    let has_problems =
        |spec: &&SpecDiff<'_>| spec.changes.as_ref().is_some_and(|c| !c.problems.is_empty());
    let specs = |diff: &'d EntryDiff<'a>| match &diff.status {
        EntryStatus::Differs(specs) => specs.iter().filter(has_problems).collect(),
        _ => Vec::new(),
    };
    diffs.iter().map(|diff| (diff, specs(diff))).filter(|(_, specs)| !specs.is_empty()).collect()
}

fn status(diffs: &[EntryDiff<'_>]) -> &'static str {
    if !incompatible(diffs).is_empty() {
        "incompatible"
    } else if diffs.iter().any(|diff| matches!(diff.status, EntryStatus::New)) {
        "patchable"
    } else {
        "ok"
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FormattedEntry {
    framework: &'static str,
    incompatible_specs: Vec<FormattedError>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FormattedError {
    message: String,
    error_code: &'static str,
}

/// `getErrors()`, as JSON, and whether any message was abridged.
pub fn errors(diffs: &[EntryDiff<'_>]) -> (String, bool) {
    let mut bytes = Budget::new(SHARED_BYTES);
    let entries = incompatible(diffs).into_iter().map(|(diff, specs)| {
        let problems = specs.iter().flat_map(|spec| {
            spec.changes
                .iter()
                .flat_map(|changes| &changes.problems)
                .map(|problem| (spec.name, problem))
        });
        let (faults, codes): (Vec<_>, Vec<_>) =
            problems.map(|(name, problem)| ((name, problem.fault), problem.code)).unzip();
        bytes.top_up(diff.size * BYTES_PER_VALUE);
        let errors = messages(&faults, &mut bytes).into_iter().zip(codes);
        let incompatible_specs =
            errors.map(|(message, error_code)| FormattedError { message, error_code }).collect();
        format!(
            "{}:{}",
            to_text(diff.name),
            to_text(&FormattedEntry { framework: FRAMEWORK, incompatible_specs })
        )
    });
    let report = entries.collect::<Vec<_>>().join(",");
    (
        format!(r#"{{"status":"{}","incompatibilityReport":{{{report}}}}}"#, status(diffs)),
        bytes.ran_out(),
    )
}

/// `getSummary()`, as shared values.
pub fn summary(diffs: &[EntryDiff<'_>]) -> String {
    let mut echo = Echo::new();
    let mut report = Vec::new();
    for (diff, specs) in incompatible(diffs) {
        let specs = echo.array(&specs, |echo, spec| write_spec(echo, spec, View::Summary));
        let members = [("framework", echo.values.value(FRAMEWORK)), ("incompatibleSpecs", specs)];
        report.push((diff.name, echo.values.object(&members)));
    }
    let members = [
        ("status", echo.values.value(status(diffs))),
        ("incompatibilityReport", echo.values.object(&report)),
    ];
    echo.values.object(&members);
    echo.values.finish()
}

/// `getDebugInfo()`, as shared values.
pub fn debug_info(diffs: &[EntryDiff<'_>]) -> String {
    let mut echo = Echo::new();
    echo.array(diffs, |echo, diff| {
        let status = match &diff.status {
            EntryStatus::New => echo.values.value("new"),
            EntryStatus::Deprecated => echo.values.value("deprecated"),
            EntryStatus::Differs(specs) => {
                let specs = echo.array(specs, |echo, spec| write_spec(echo, spec, View::Debug));
                echo.values.object(&[("incompatibleSpecs", specs)])
            }
        };
        let members = [
            ("name", echo.values.value(diff.name)),
            ("framework", echo.values.value(FRAMEWORK)),
            ("status", status),
        ];
        echo.values.object(&members)
    });
    echo.values.finish()
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Summary,
    Debug,
}

fn write_spec(echo: &mut Echo, spec: &SpecDiff<'_>, view: View) -> Node {
    let name = echo.values.value(spec.name);
    let mut members = vec![
        ("nativeSpecName", name),
        ("omitted", echo.values.value(spec.changes.is_none())),
        ("errorCode", echo.values.value(spec.code)),
    ];
    if view == View::Debug {
        members.push(("errorInformation", UNDEFINED));
    }
    members.extend(
        spec.changes
            .iter()
            .map(|changes| ("changeInformation", write_changes(echo, name, changes, view))),
    );
    echo.values.object(&members)
}

fn write_changes(echo: &mut Echo, name: Node, changes: &Changes<'_>, view: View) -> Node {
    let stored = |echo: &mut Echo, &(name, ty): &(&str, &Type<'_>)| {
        let members = [("typeName", echo.values.value(name)), ("typeInformation", echo.ty(ty))];
        echo.values.object(&members)
    };
    let objects = echo.each(&changes.objects, |echo, change| {
        let members = [
            ("typeName", name),
            ("newType", echo.ty(change.js)),
            ("oldType", echo.ty(change.native)),
            ("propertyChange", echo.property_log(change.log)),
        ];
        echo.values.object(&members)
    });
    let problems = echo.each(&changes.problems, |echo, problem| {
        let members = [
            ("typeName", name),
            ("errorCode", echo.values.value(problem.code)),
            ("errorInformation", echo.fault(problem.fault)),
        ];
        echo.values.object(&members)
    });
    let mut lists = [
        ("newTypes", echo.each(&changes.new_types, stored)),
        ("deprecatedTypes", echo.each(&changes.deprecated_types, stored)),
        ("objectTypeChanges", objects),
        ("incompatibleChanges", problems),
    ];
    let collect = match view {
        View::Summary => {
            lists.swap(2, 3);
            SharedValues::set
        }
        View::Debug => SharedValues::array,
    };
    let members = lists.map(|(key, nodes)| (key, collect(&mut echo.values, &nodes)));
    echo.values.object(&members)
}
