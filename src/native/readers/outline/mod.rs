//! The classes, functions and constants of a package. Bodies stay as tokens.

mod decl;
mod keyword_first;
mod package;
mod type_first;
mod types;

pub use decl::{CONSTRUCTOR, Decl, DeclKind, Param};
pub use keyword_first::params;
pub use package::Package;
pub use type_first::selector;
pub use types::{FUNCTION, Type};
