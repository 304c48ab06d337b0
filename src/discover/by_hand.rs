//! Libraries that `settings.gradle` or the `Podfile` links by their paths.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::installed::{Installed, Origin};
use super::package::Package;
use super::search::{Libraries, Search};
use super::statements::{Statement, Syntax, statements};
use super::variants::Variants;
use crate::error::Result;
use crate::files::normalize;
use crate::platform::Platform;

/// The strings in what each variable of a script was last set to.
type Variables<'s> = BTreeMap<&'s str, Vec<String>>;

pub fn link(search: &Search<'_>, libraries: &mut Libraries) -> Result<()> {
    let mut variables = Variables::new();
    for statement in &search.project.statements {
        if let Some(name) = assigned_variable(statement) {
            variables.insert(name, strings_of(statement, &statement.strings, &variables));
        } else if let Some((project, rest)) = statement.strings.split_first()
            && links_a_path(statement)
            && let Some(folder) = locate(search, &strings_of(statement, rest, &variables))
            && let Some(library) = library_at(search, folder)?
        {
            let only_in = match search.platform {
                Platform::Android => gradle_variants(search, project)?,
                _ => Variants::named(statement.value_of("configuration")),
            };
            let stays = |linked: &Package| {
                !linked.only_in.is_debug_only()
                    && (linked.root == library.root || only_in.is_debug_only())
            };
            if !libraries.get(&library.name).is_some_and(stays) {
                libraries.insert(library.name.clone(), Package { only_in, ..library });
            }
        }
    }
    Ok(())
}

/// `project(':a').projectDir = …`, or `pod 'A', :path => …`.
fn links_a_path(statement: &Statement) -> bool {
    (statement.starts_with("project") && statement.has("projectDir"))
        || (statement.starts_with("pod") && (statement.has("path") || statement.has("podspec")))
}

fn assigned_variable(statement: &Statement) -> Option<&str> {
    let (left, _) = statement.code.split_once('=')?;
    let is_plain = left.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | ' '));
    left.split_whitespace().last().filter(|_| is_plain)
}

/// Some strings of a statement with variables filled in, and those of the variables it names.
fn strings_of(statement: &Statement, own: &[String], variables: &Variables<'_>) -> Vec<String> {
    const MAX_STRINGS: usize = 16;
    const MAX_LENGTH: usize = 1024;
    let mut strings = Vec::new();
    for string in own {
        let (variable, rest) = split_variable(string);
        let values = variables.get(variable).map_or(&[][..], Vec::as_slice);
        strings.extend(values.iter().map(|value| format!("{value}/{rest}")));
        strings.push(rest.to_owned());
    }
    let named = statement.words().filter_map(|word| variables.get(word)).flatten();
    let joined = |value: &String| format!("{value}/{}", own.first().map_or("", String::as_str));
    strings.extend(named.take(MAX_STRINGS).flat_map(|value| [joined(value), value.clone()]));
    strings.retain(|string| string.len() < MAX_LENGTH);
    strings.truncate(MAX_STRINGS);
    strings
}

/// Parts `#{a}/b`, `${a}/b` and `$a/b` into `a` and `b`.
fn split_variable(string: &str) -> (&str, &str) {
    let parts = match string.as_bytes() {
        [b'#' | b'$', b'{', ..] => string[2..].split_once('}'),
        [b'$', ..] => Some(string[1..].split_once('/').unwrap_or((&string[1..], ""))),
        _ => None,
    };
    parts.map_or(("", string), |(variable, rest)| (variable, rest.trim_start_matches('/')))
}

/// The real folder that strings lead to: as a path from the project, or else by a package's name.
fn locate(search: &Search<'_>, strings: &[String]) -> Option<PathBuf> {
    let (fs, project) = (search.fs, &search.project.folder);
    let by_path = |string: &String| {
        let path = fs.real(&normalize(&project.join(string)))?;
        let folder = if fs.is_file(&path) { path.parent()?.to_owned() } else { path };
        (!project.starts_with(&folder) && !folder.ends_with("node_modules")).then_some(folder)
    };
    let by_name = |string: &String| fs.resolve_package(&search.app.root, package_name(string)?);
    strings.iter().find_map(by_path).or_else(|| strings.iter().find_map(by_name))
}

/// As in `…/node_modules/NAME/android`, `require.resolve('NAME/package.json')` or `NAME`.
fn package_name(string: &str) -> Option<&str> {
    let after = |mark: &str| string.rsplit_once(mark).map(|(_, rest)| rest);
    let text = after("node_modules/").or_else(|| after("resolve(")).unwrap_or(string);
    let path = text.split(['\'', '"', '\\']).find(|piece| !piece.is_empty())?;
    let end = path.match_indices('/').nth(usize::from(path.starts_with('@')));
    Some(end.map_or(path, |(at, _)| &path[..at]))
        .filter(|it| !it.is_empty() && !it.starts_with('.'))
}

/// The package that has a folder. One that no package has is the app's own code.
fn library_at(search: &Search<'_>, folder: PathBuf) -> Result<Option<Package>> {
    let has_manifest = |above: &&Path| search.fs.is_file(&above.join("package.json"));
    // A package around the app is a library to its example, and otherwise a monorepo.
    let is_library = |root: &&Path| {
        !search.app.root.starts_with(root) || folder == root.join(search.platform.as_str())
    };
    let Some(root) = folder.ancestors().find(has_manifest).filter(is_library) else {
        return Ok(None);
    };
    let package = Installed::read(search.fs, root.to_owned(), Origin::Elsewhere)?;
    let alias = search.dependencies.iter().find(|(_, it)| it.root == root).map(|(name, _)| &**name);
    let name = alias.or(package.manifest.text("name")).or_else(|| root.file_name()?.to_str());
    let library = search.library(name.unwrap_or_default(), &package);
    let is_android = search.platform == Platform::Android;
    let android =
        if folder == root && package.has("android") { root.join("android") } else { folder };
    Ok(Some(Package {
        source_folders: is_android.then_some(android).into_iter().collect(),
        ..library
    }))
}

/// The configurations in which the app's module depends on a Gradle project.
fn gradle_variants(search: &Search<'_>, project: &str) -> Result<Variants> {
    let names = ["app/build.gradle", "app/build.gradle.kts"];
    let script = search.fs.first_file(&search.project.folder, &names);
    let text = script.map(|file| search.fs.read(&file)).transpose()?.unwrap_or_default();
    let all = statements(&text, Syntax::Slashes);
    let uses = all.iter().filter(|it| it.has("project") && it.strings.iter().any(|s| s == project));
    Ok(Variants::named(uses.filter_map(|it| it.words().next())))
}
