//! Says what a difference does at run time.

pub mod audit;
pub mod catalog;
pub mod change;
pub mod config;
mod finding;
mod id;
pub mod members;
pub mod native_code;
pub mod packages;
pub mod pending;
pub mod reach;
pub mod reconstructed;
mod rule;
pub mod runtime;
mod subject;
pub mod unread_js;

pub use finding::{Finding, Hashes, PackageVersions, merge};
pub use id::RuleId;
pub use rule::{Level, Rule, Violation};
pub use subject::{ObjectUse, Reach, ReachStatus, ReachStep, Subject};
