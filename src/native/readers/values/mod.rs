//! Works out the names that code builds: constants, enum cases, and lists and dictionaries of them.
//! Whatever it does not know is `Unknown`.

mod expressions;
mod fields;
mod library;
mod references;
mod statements;
mod value;

use std::cell::Cell;

pub use value::{Entry, Frame, Value};

use super::outline::Package;

const DEEPEST: usize = 24;

pub struct Evaluator<'a> {
    pub package: &'a Package<'a>,
    depth: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(package: &'a Package<'a>) -> Self {
        Self { package, depth: Cell::new(0) }
    }

    /// Runs a step that may lead to others, within the bounds on depth and work.
    fn bounded(&self, work: usize, step: impl FnOnce() -> Value<'a>) -> Value<'a> {
        let depth = self.depth.get();
        if depth >= DEEPEST || !self.package.afford(work) {
            return Value::Unknown;
        }
        self.depth.set(depth + 1);
        let value = step();
        self.depth.set(depth);
        let fits = self.package.afford(value.size()) && value.depth() < DEEPEST;
        if fits { value } else { Value::Unknown }
    }
}
