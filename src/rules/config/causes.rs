//! Which differences are one change, seen in several places.

use super::compare::Difference;
use super::effects::{NO_LANGUAGE, effect, noun};
use super::violations::{shown_command, versions};
use crate::config::formats::{ending, file_name};
use crate::config::record::{Item, Kind};
use crate::rules::finding::Cause;

/// Fewer entries of a list, or files of a folder, may well be separate changes.
const MANY: usize = 4;

pub fn cause(difference: &Difference<'_>) -> Option<Cause> {
    let Difference { item, is_removed, native } = difference;
    let is_missing = native.is_empty();
    let lacks = if is_missing { "lacks" } else { "was built before a change to" };
    let told = |path: String, what: String, unit: &str, fewest_parts, effect: &str| Cause {
        path,
        message: [format!("The binary {lacks} {what}"), format!(". {effect}")],
        fewest_parts,
        unit: unit.to_owned(),
    };
    let effect = effect(*item, is_missing);
    if *is_removed {
        return None;
    }
    if let Some(command) = &item.origin.command {
        let what = format!("what the hook `{}` does, through ", shown_command(command));
        let unit = if item.name.starts_with("script ") { "its command" } else { item.name };
        return Some(told(format!("script {}", command.hook), what, unit, 2, effect));
    }
    if let Some(language) = language_of(*item) {
        let effect = if is_missing { NO_LANGUAGE } else { "It shows the texts that it has." };
        return Some(told("languages".into(), "translations for ".into(), language, 2, effect));
    }
    let is_font = |word: &&str| Kind::of_resource(word) == Kind::Font;
    if let Some(font) = item.name.split(' ').find(is_font) {
        let font_effect = super::effects::effect(Item { kind: Kind::Font, ..*item }, is_missing);
        return Some(told("fonts".into(), "font files: ".into(), file_name(font), 2, font_effect));
    }
    let (path, unit, fewest_parts) = whole_of(*item)?;
    if let Some(versions) = native.first().and_then(|native| versions(*item, *native)) {
        let message = [
            format!("The binary {lacks} {} {path}: {versions}. That goes for ", noun(item.kind)),
            format!(". {effect}"),
        ];
        return Some(Cause { path, message, fewest_parts, unit: unit.to_owned() });
    }
    let what = match item.kind {
        Kind::Font | Kind::Resource | Kind::Interface | Kind::File => format!("files of {path}: "),
        Kind::Plist | Kind::Entitlement | Kind::Manifest | Kind::Intent => {
            format!("entries of {path}: ")
        }
        kind => format!("{} {path}: ", noun(kind)),
    };
    Some(told(path, what, unit, fewest_parts, effect))
}

/// The language of a translation, or of an entry in a list of languages.
pub fn language_of(item: Item<'_>) -> Option<&str> {
    let name = item.name;
    let of_android = || {
        let folder = name.strip_prefix("res/").unwrap_or(name).split_once('/')?.0;
        let qualifiers = folder.split_once('-')?.1;
        let first = qualifiers.split('-').next()?;
        let is_code =
            (2..=3).contains(&first.len()) && first.bytes().all(|it| it.is_ascii_lowercase());
        ((is_code && !["car", "hdr"].contains(&first)) || first.starts_with("b+"))
            .then_some(qualifiers)
    };
    let of_apple = || name.split('/').find_map(|step| step.strip_suffix(".lproj"));
    match item.kind {
        Kind::Plist => name.strip_prefix("CFBundleLocalizations "),
        Kind::Resource if item.origin.owners.is_empty() => name
            .strip_prefix("locales.")
            .filter(|_| !name.ends_with(&item.origin.source))
            .or_else(of_apple)
            .or_else(of_android),
        Kind::Language | Kind::File => of_apple(),
        _ => None,
    }
    .filter(|language| *language != "Base")
}

/// What an item is a part of, what the part is called, and how many parts show a common cause.
fn whole_of(item: Item<'_>) -> Option<(String, &str, usize)> {
    let Item { name, kind, origin, .. } = item;
    let by = |(whole, part): (&str, _), fewest| (whole.to_owned(), part, fewest);
    match kind {
        Kind::Font | Kind::Resource | Kind::Interface | Kind::File => {
            let of_library =
                || Some((origin.owners.first()?.clone(), name.split(" of ").next()?, MANY));
            let folder = || origin.source.rsplit_once('/').filter(|it| name.ends_with(it.1));
            picture(name).or_else(of_library).or_else(|| Some(by(folder()?, MANY)))
        }
        Kind::Plist | Kind::Entitlement => Some(by(
            name.split_once([' ', '.']).filter(|_| kind == Kind::Plist).or(name.split_once(' '))?,
            MANY,
        )),
        Kind::Intent => {
            let end = name.find("intent-filter ").map_or(0, |at| at + "intent-filter".len());
            Some(by(
                if end == 0 { name.split_once(' ')? } else { (&name[..end], &name[end + 1..]) },
                MANY,
            ))
        }
        Kind::Variable | Kind::Identity => Some(by(name.split_once(" in ")?, 2)),
        Kind::Setting => Some(by(name.split_once(" of profile ")?, 2)),
        Kind::Pod => Some((name.split('/').next()?.to_owned(), name, 2)),
        Kind::KeepRule => Some((origin.source.clone(), name, 2)),
        _ => None,
    }
}

/// One picture has a file for each density or scale.
fn picture(name: &str) -> Option<(String, &str, usize)> {
    let file = file_name(name);
    let stem = file.split(['.', '@']).next()?;
    if let Some((folder, _)) = name.strip_prefix("res/").and_then(|rest| rest.split_once('/')) {
        let kind = folder.split('-').next()?;
        let is_picture = matches!(kind, "drawable" | "mipmap");
        return is_picture.then(|| (format!("res/{kind}/{stem}"), folder, 2));
    }
    if let Some(set) = name.split('/').find(|step| ending(step).ends_with("set")) {
        return Some((set.to_owned(), file, 2));
    }
    let is_picture = matches!(&*ending(name), "png" | "jpg" | "jpeg");
    is_picture.then(|| (format!("{}{stem}", &name[..name.len() - file.len()]), file, 2))
}
