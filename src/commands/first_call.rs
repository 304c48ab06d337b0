//! The first call of `compareSchemas` where no shortcut in JS applies. The later views need the
//! input as it was, and keeping only the entries that bear on them is cheaper than copying all of
//! it.

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use crate::classic::{self, Collate, View};
use crate::error::Result;
use crate::json::to_text;
use crate::schema::{Entry, Pair, Schema};
use crate::surface::run_time_names;

/// `getErrors()`, and then the two schemas without the entries that can change no result.
pub fn errors_and_rest(js: &[u8], native: &[u8], collate: Collate<'_>) -> Result<[String; 3]> {
    let arena = Bump::new();
    let pair = Pair::read(&arena, js, native)?;
    let errors = classic::render_pair(&arena, &pair, View::Errors, collate)?;

    let natives = pair.native.by_key();
    let is_shared = |entry: &&Entry<'_>| {
        natives.get(entry.key).is_some_and(|&other| std::ptr::addr_eq(other, *entry))
    };
    let (shared, changed): (Vec<_>, Vec<_>) = pair.js.entries.iter().copied().partition(is_shared);
    // A changed entry may stand for an equal one that has its name at run time.
    let wanted: FxHashSet<_> = changed.into_iter().flat_map(run_time_names).collect();
    let idle = shared.into_iter().filter(|&entry| {
        entry.is_current()
            && !classic::repeats_a_command(entry)
            && !run_time_names(entry).iter().any(|name| wanted.contains(name))
    });
    let idle: FxHashSet<_> = idle.map(|entry| entry.key).collect();

    let rest = |schema: &Schema<'_>| {
        let mut text = String::from(r#"{"modules":{"#);
        for (index, entry) in
            schema.entries.iter().filter(|entry| !idle.contains(entry.key)).enumerate()
        {
            text.extend([
                if index == 0 { "" } else { "," },
                &to_text(entry.key),
                ":",
                entry.source,
            ]);
        }
        text + "}}"
    };
    Ok([errors, rest(&pair.js), rest(&pair.native)])
}
