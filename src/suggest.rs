//! Messages for a name that is not one of the known ones.

use crate::json::to_text;

/// Says that `name` is an unknown `what`, and which known name is nearest.
pub fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    let typed: String = name.to_lowercase().chars().take(100).collect();
    let likeness = |other: &str| strsim::jaro_winkler(&typed, &other.to_lowercase());
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = nearest.map(|nearest| format!(" Did you mean \"{nearest}\"?")).unwrap_or_default();
    let list = if known.len() <= 8 {
        format!(" The choices are: {}.", known.join(", "))
    } else {
        String::new()
    };
    format!("unknown {what} {}.{hint}{list}", to_text(name))
}
