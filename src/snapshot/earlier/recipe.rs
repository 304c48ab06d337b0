//! The ways in which formats 1 and 2 hashed a package. A file does not say which it has.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recipe {
    Format1,
    /// Adds the out-of-tree platforms, Tuist, and generated folders.
    EarlyFormat2,
    /// Hides fewer folders, and masks a library's version in fewer places.
    Format2,
    /// What that would give, had no native build written into the package.
    Format2BeforeBuild,
}
