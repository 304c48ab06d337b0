//! One model of what a binary offers, whichever system spells it. It knows no file format.

pub mod declared;
mod from_schema;
mod from_source;
mod offer;
mod registry;

pub use from_schema::{offers_of_entry, run_time_names};
pub use from_source::{SourceTypes, offers_of_source};
pub use offer::{Family, Key, Members, Offer, Origin, fabric_name};
pub use registry::{Registered, Registry};
