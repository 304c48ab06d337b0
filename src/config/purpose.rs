//! What a configuration is read for.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Check,
    Snapshot,
    /// A snapshot from a commit, which has none of the build's git-ignored files and variables.
    Reconstruct,
    Audit,
}
