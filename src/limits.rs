//! Bounds on input and work. `docs/api.md` states them, and `js/classic/record.js` repeats the
//! first two.

/// The largest schema, in bytes of JSON text.
pub const MAX_BYTES: usize = 256 << 20;

/// The deepest nesting of JSON objects and arrays.
pub const MAX_DEPTH: usize = 1000;

/// Runs one level of a recursion whose depth the input decides, on more stack if little is left.
///
/// Never call into JavaScript from inside: V8 does not know the added stack.
#[inline]
pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

/// An allowance that keeps work and output in proportion to the input.
///
/// It has a reserve for the whole job, and a share for the item at hand, which is spent first. A
/// share is never carried over, so an item that fits its share has no effect on the others.
#[derive(Clone, Copy)]
pub struct Budget {
    reserve: usize,
    share: usize,
}

/// The budget ran out.
#[derive(Debug)]
pub struct Spent;

impl Budget {
    pub const UNLIMITED: Self = Self::new(usize::MAX);

    pub const fn new(reserve: usize) -> Self {
        Self { reserve, share: 0 }
    }

    /// Starts the next item.
    pub fn top_up(&mut self, share: usize) {
        self.share = share;
    }

    pub fn ran_out(self) -> bool {
        self.reserve == 0
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Spent> {
        let over = amount.saturating_sub(self.share);
        self.share = self.share.saturating_sub(amount);
        let enough = over <= self.reserve;
        self.reserve = self.reserve.saturating_sub(over);
        if enough { Ok(()) } else { Err(Spent) }
    }
}
