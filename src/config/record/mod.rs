//! What a snapshot stores of an app's configuration.

mod evaluation;
mod items;
mod salt;
mod sections;
mod stored;

pub use evaluation::{Evaluation, FreshClone, Hashes, Inputs};
pub use items::{Items, Kind, PREBUILT, UNUSED, VARIES, short_hash};
pub use sections::{Item, Key, Origin, Section, grouped, items_of, joined};
pub use stored::{MAIN_VARIANT, RECIPE, Record};
