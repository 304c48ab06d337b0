//! Traces an expression back to what it must be, with the platform and the binary known.

pub mod apis;
mod calls;
mod control;
mod evaluate;
mod facts;
mod lookups;
mod members;
mod outline;
mod same;
mod uses;
mod value;
mod variables;
mod versions;

pub use evaluate::{Binary, Evaluator, Frame};
pub use facts::Facts;
pub use value::{Module, Value};
pub use variables::MOST_WRITES;
