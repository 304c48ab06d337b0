//! A package's files as the compiler sees them: branches chosen, macros expanded, brackets paired.

mod brackets;
mod code;
mod comparisons;
mod conditions;
mod macros;
mod statements;

use bumpalo::Bump;
pub use code::{Code, Path, short_hash};
pub use macros::is_export_macro;
pub use statements::{Annotation, Call, is_shouted};

use super::lex::{Language, Lexer};
use super::{Context, SourceFile};
use crate::limits::Budget;

pub struct File<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub language: Language,
    /// Empty if it is damaged.
    pub code: Code<'a>,
    /// What follows each `#define`.
    pub defines: Vec<Code<'a>>,
    /// The line from which its strings, comments, brackets or macros make no sense.
    pub damage: Option<u32>,
}

impl File<'_> {
    pub fn holds_any(&self, texts: &[&str]) -> bool {
        holds_any(self.text, texts)
    }
}

fn holds_any(text: &str, parts: &[&str]) -> bool {
    parts.iter().any(|part| memchr::memmem::find(text.as_bytes(), part.as_bytes()).is_some())
}

/// The language of a file that the build compiles and that a reader may need.
fn language_to_read(file: &SourceFile<'_>, context: &Context) -> Option<Language> {
    // Packages vendor megabytes of C that knows nothing of JavaScript.
    #[rustfmt::skip]
    const SIGNS_IN_C: [&str; 11] = [
        "RCT", "jsi", "JSI", "Hybrid", "NSString", "@\"", "@interface", "@implementation",
        "CxxModule", "REACT_MODULE", "IViewManager",
    ];
    let language = Language::of(file.name)?;
    let is_needed = match language {
        Language::C => holds_any(file.text, &SIGNS_IN_C),
        Language::Swift | Language::Kotlin | Language::Java => true,
        _ => false,
    };
    (is_needed && is_in_build(file.name, context)).then_some(language)
}

/// Gradle takes one source set for each architecture, and nitrogen writes for both platforms.
fn is_in_build(name: &str, context: &Context) -> bool {
    const NEW: [&str; 4] = ["newarch", "newarchitecture", "fabric", "turbo"];
    const OLD: [&str; 4] = ["oldarch", "oldarchitecture", "paper", "legacy"];
    let other_sets = if context.new_architecture { OLD } else { NEW };
    let other_platform = if context.platform.is_apple() { "android" } else { "ios" };
    let is_jvm = Language::of(name).is_some_and(Language::is_jvm);
    let mut folders = name.split('/').zip(name.split('/').skip(1));
    !folders.any(|(parent, folder)| match parent {
        "src" if is_jvm => other_sets.contains(&&*folder.to_lowercase().replace(['-', '_'], "")),
        "generated" => folder == other_platform,
        _ => false,
    })
}

pub fn prepare<'a>(
    arena: &'a Bump,
    sources: &[SourceFile<'a>],
    context: &Context,
) -> Vec<File<'a>> {
    let (mut files, mut unexpanded, mut defines) = (Vec::new(), Vec::new(), Vec::new());
    for source in sources {
        let Some(language) = language_to_read(source, context) else { continue };
        let mut lexer = Lexer::new(language, source.text);
        let chosen = conditions::choose(&mut lexer, context);
        let mut own = Vec::new();
        for mut define in chosen.defines {
            defines.push((files.len(), &*arena.alloc_slice_copy(&define)));
            if brackets::pair(&mut define).is_ok() {
                own.push(Code(arena.alloc_slice_copy(&define)));
            }
        }
        let SourceFile { name, text } = *source;
        let code = Code::default();
        files.push(File { name, text, language, code, defines: own, damage: lexer.doubt() });
        unexpanded.push(chosen.tokens);
    }
    let size: usize = unexpanded.iter().map(Vec::len).sum();
    let mut macros = macros::Macros::new(arena, &defines, Budget::new(500_000 + 8 * size));
    for (number, (file, tokens)) in files.iter_mut().zip(unexpanded).enumerate() {
        let expanded = match (file.damage, file.language) {
            (Some(_), _) => continue,
            (None, Language::C) => macros.expand(number, tokens).map_err(|_| 1),
            (None, _) => Ok(tokens),
        };
        match expanded.and_then(|mut tokens| brackets::pair(&mut tokens).map(|()| tokens)) {
            Ok(tokens) => file.code = Code(arena.alloc_slice_copy(&tokens)),
            Err(line) => file.damage = Some(line),
        }
    }
    files
}
