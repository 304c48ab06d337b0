//! The jobs that the API and the command line offer, put together from the other modules.

mod compare;

pub use compare::{CompareRequest, compare, findings};
