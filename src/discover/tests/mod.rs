mod by_hand;
mod community;
mod copies;
mod expo;
mod memory;

use serde_json::Value;

/// The value of a key such as `dependencies`.
fn any_of(names: &[&str]) -> Value {
    names.iter().map(|&name| (name, "*")).collect()
}
