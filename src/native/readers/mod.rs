//! Reads native sources: a lexer for each language family, and a reader for each system.

mod bridge;
mod expo;
mod found;
pub(super) mod lex;
mod names;
mod nitro;
mod outline;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod values;

use bumpalo::Bump;
use found::{Reader, unread};
use lex::Language;
use outline::Package;
pub use text::{code_hash, literals, without_comments};

use crate::platform::Platform;
use crate::surface::declared::Declarations;

/// A damaged file that holds none of these declares nothing.
#[rustfmt::skip]
const SIGNS: [&str; 14] = [
    "RCT_E", "RCT_REMAP", "RCT_CUSTOM", "@React", "JavaModule", "ViewManager", "ModuleDefinition",
    "@ExpoModule", "@JS", "@Field", "@Record", "Enumerable", "Hybrid", "jsi::",
];

/// One of a package's native code files.
#[derive(Clone, Copy)]
pub struct SourceFile<'a> {
    /// Relative to the package, with forward slashes.
    pub name: &'a str,
    pub text: &'a str,
}

/// What the build decides about a package's sources.
pub struct Context {
    pub platform: Platform,
    pub new_architecture: bool,
    /// The classes that `expo-module.config.json` registers for the platform. Where there is no
    /// such file, every module counts.
    pub expo_modules: Option<Vec<String>>,
}

/// What a package's native code files for one platform declare.
pub fn declarations(files: &[SourceFile<'_>], context: &Context) -> Declarations {
    let arena = Bump::new();
    let prepared = source::prepare(&arena, files, context);
    let package = Package::new(&prepared);
    let mut reader = Reader::new(&package);
    expo::read(&mut reader, context.expo_modules.as_deref());
    bridge::read(&mut reader, context);
    nitro::read(&mut reader);
    names::read(&mut reader);
    for file in &prepared {
        if let Some(line) = file.damage.filter(|_| file.holds_any(&SIGNS)) {
            let hash = code_hash(file.name, file.text);
            let form = "a string, comment, bracket or macro that does not end";
            reader.found.unread.push(unread(file.name, line, form, hash));
        }
    }
    for file in files.iter().filter(|file| Language::of(file.name).is_none()) {
        if file.text.contains("[ReactModule") || file.text.contains("IViewManager") {
            let hash = code_hash(file.name, file.text);
            reader.found.unread.push(unread(file.name, 1, "a bridge module in C#", hash));
        }
    }
    if let Some(first) = prepared.first().filter(|_| !package.afford(0)) {
        let hash = files.iter().fold(0, |hash, file| hash ^ code_hash(file.name, file.text));
        let unread = vec![unread(first.name, 1, "sources that are too intricate to read", hash)];
        return Declarations { unread, ..Declarations::default() };
    }
    reader.finish()
}
