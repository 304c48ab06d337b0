//! The three result views of `@react-native/compatibility-check`. Its quirks live here and
//! nowhere else, each marked "Quirk".

mod assess;
mod change;
mod compare;
mod echo;
mod format;
mod order;
mod shared_values;
mod specs;
mod views;

use bumpalo::Bump;

pub use order::Collate;
pub use specs::repeats_a_command;

use crate::error::{Code, Error, Result};
use crate::schema::Pair;

#[derive(Clone, Copy)]
pub enum View {
    /// Plain JSON.
    Errors,
    /// `Errors`, or an error if they are abridged. Where that starts depends on the size of the
    /// input, so a caller that left equal methods out has to ask again with them.
    UnabridgedErrors,
    /// In the form that `shared_values` describes.
    Summary,
    /// Likewise.
    DebugInfo,
}

pub fn render(js: &[u8], native: &[u8], view: View, collate: Collate<'_>) -> Result<String> {
    let arena = Bump::new();
    render_pair(&arena, &Pair::read(&arena, js, native)?, view, collate)
}

pub fn render_pair<'a>(
    arena: &'a Bump,
    pair: &Pair<'a>,
    view: View,
    collate: Collate<'_>,
) -> Result<String> {
    let (diffs, paths_abridged) = specs::diff(arena, pair, collate)?;
    Ok(match view {
        View::Errors => views::errors(&diffs).0,
        View::UnabridgedErrors => match views::errors(&diffs) {
            (errors, false) if !paths_abridged => errors,
            _ => return Err(Error::new(Code::TooComplex, "the errors are abridged")),
        },
        View::Summary => views::summary(&diffs),
        View::DebugInfo => views::debug_info(&diffs),
    })
}
