//! Traces an expression back to what it must be, with the platform and the binary's lack known.

pub mod apis;
mod evaluate;
mod facts;
mod lookups;
mod members;
mod same;
mod value;

pub use evaluate::{Evaluator, Lack};
pub use facts::Facts;
pub use value::{Module, Value};
