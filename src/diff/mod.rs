//! Says what differs between two types. No verdicts, and nothing about React Native.

mod align;
mod memo;

pub use align::{Aligned, align, align_fields};
pub use memo::{Memo, Visit};
