//! Whether a difference between two records shows a difference between two builds.

use super::causes::language_of;
use super::compare::{Difference, Sides};
use crate::config::record::{Item, Kind};
use crate::native::Script;
use crate::survey::Survey;

/// Whether the binary had the same file, of which an earlier reader made something else.
pub fn is_only_read_anew(survey: &Survey, sides: &Sides<'_>, difference: &Difference<'_>) -> bool {
    let source = &difference.item.origin.source;
    let is_of_expo = sides.js.expo.as_ref().is_some_and(|expo| expo.source == *source);
    sides.native.recipe < sides.js.recipe
        && !is_of_expo
        && difference.native.iter().all(|held| held.origin.source == *source)
        && survey.config.reading.is_as_built(source, sides.native)
}

/// Whether the readers that took the snapshot could not have recorded an item.
pub fn is_unrecorded(sides: &Sides<'_>, item: Item<'_>) -> bool {
    item.origin.since > Some(sides.native.recipe)
}

/// Some items are harmless unless the binary or the JS shows otherwise.
pub fn matters(survey: &Survey, sides: &Sides<'_>, item: Item<'_>) -> bool {
    let has_language = |other: Item<'_>| language_of(other) == language_of(item);
    match (item.kind, &item.origin.if_named) {
        (Kind::KeepRule, _) => {
            let record = if is_unrecorded(sides, item) { sides.js } else { sides.native };
            record.items().any(|other| other.kind == Kind::Shrunk)
        }
        // Any other file of the language says the same.
        (Kind::Language, _) => {
            !sides.native.items().filter(|other| other.kind != Kind::File).any(has_language)
                && !sides.js.items().filter(|other| other.kind == Kind::Resource).any(has_language)
        }
        (kind, Some(name)) => {
            survey.config.reading.is_in_js(&survey.own.package, |script| names(script, kind, name))
        }
        (_, None) => true,
    }
}

/// JS asks for a resource with a string, and reads anything else as a property.
fn names(script: &Script, kind: Kind, name: &str) -> bool {
    if !matches!(kind, Kind::Resource | Kind::File) {
        return script.mention(name).is_some();
    }
    let of_android = ["color", "drawable", "mipmap"].map(|kind| format!("@{kind}/{name}"));
    let mut strings = [name.to_owned(), format!("{name}.png")].into_iter().chain(of_android);
    strings.any(|string| script.string_beside(&string, &[name]).is_some())
}
