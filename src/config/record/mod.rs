//! What a snapshot stores of an app's configuration.

mod evaluation;
mod items;
mod salt;
mod sections;
mod stored;

pub use evaluation::{DEVELOPMENT, Evaluation, FreshClone, Hashes, Inputs};
pub use items::{
    ABSENT, Items, Kind, PREBUILT, UNFILLED, UNUSED, VARIES, bounded, concealed_hash, short_hash,
};
pub use sections::{Command, Item, Key, Origin, Section, grouped, items_of, joined};
pub use stored::{MAIN_VARIANT, RECIPE, Record};
