//! What a difference in the app's configuration does at run time.

mod compare;
mod effects;
mod judge;
mod local;
mod violations;

pub use judge::check;
pub use violations::RULES;
