//! Says what differs between two types. No verdicts, and nothing about devices.

mod align;
mod alternatives;
mod fit;
mod memo;
mod misfit;
mod primitives;
mod shapes;

pub use align::{Aligned, align, align_fields};
pub use fit::{Fitter, Found, Slot, first_moved};
pub use memo::Memo;
pub use misfit::{Leaf, Problem, Seen, Step, each_leaf};
pub use shapes::{takes_anything, underlying};
