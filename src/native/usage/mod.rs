//! What JavaScript does at the boundary with native code.
//!
//! The JS that shipped with a binary is known to run on it, so a snapshot records its use, and a
//! check judges what is different. A library's use is told word by word. The app's is told by the
//! code that may bear on it, since a flag in any file can turn a call on.

mod app;
mod behind;
mod entries;
mod library;
mod mentions;
mod parse;
mod tallies;

pub use app::{AppUse, AppUseRecord, Since};
pub use behind::{Behind, Form};
pub use library::{Aspect, Usage, UsageRecord, native_words};
pub use mentions::{Mention, Role};
