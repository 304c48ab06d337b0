//! Reads native sources: a lexer for each language family, and a reader for each system.

mod lex;
mod text;

pub use text::{code_hash, literals, without_comments};

use crate::platform::Platform;
use crate::surface::declared::{Declarations, Place, Unread};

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
pub fn declarations(files: &[SourceFile<'_>], _context: &Context) -> Declarations {
    let unread = files.iter().map(|file| Unread {
        at: Place { file: file.name.to_owned(), line: 1 },
        form: "a file that no reader knows".to_owned(),
        object: None,
        kind: None,
        hash: format!("{:08x}", code_hash(file.name, file.text) >> 32),
    });
    Declarations { unread: unread.collect(), ..Declarations::default() }
}
