//! What a difference in the app's configuration does at run time.

mod causes;
mod compare;
mod effects;
mod evidence;
mod harmless;
mod judge;
mod local;
mod violations;

pub use harmless::harmless_changes;
pub use judge::check;
pub use violations::RULES;
