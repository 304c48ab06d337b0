//! A team's settings: rule levels and waivers, from the config file or from options.

mod apply;
mod choice;
mod edit;
mod read;
mod settings;
mod waiver;

pub use apply::{UnusedCause, UnusedWaiver, Waived};
pub use choice::Choice;
pub use edit::edit_waivers;
pub use read::{Origin, read_file};
pub use settings::{FailOn, Policy};
pub use waiver::{Waiver, stops_the_app};
