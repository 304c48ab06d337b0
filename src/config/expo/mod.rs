//! What Expo's prebuild would put in a native project that is generated.

mod child;
mod evaluate;
mod inputs;
mod items;
mod machine;
mod mentions;
mod plugins;
mod values;

pub use evaluate::{Evaluated, Evaluator, Job, Wanted};
pub use inputs::{Installed, Reuse, inputs_of, reuse};
pub use values::{config_file, static_config};
