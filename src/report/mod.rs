//! The outcome of a run, and one file for each format that shows it.

mod audit;
mod builds;
mod causes;
mod commands;
mod details;
mod escape;
mod explain;
mod github;
mod groups;
mod markdown;
mod model;
mod outline;
mod shell;
mod summary;
mod targets;
mod text;
mod verdict;
mod words;

pub use audit::Audit;
pub use builds::BuildInfo;
pub use explain::{explain, rules_page};
pub use model::{Report, Style};
pub use targets::Targets;
pub use verdict::Verdict;

use self::outline::Outline;
use crate::error::{Code, Error, Result};
use crate::suggest;

impl Report {
    pub fn render(&self, style: &Style) -> Result<String> {
        let outline = Outline::of(self, style);
        Ok(match style.format.as_deref().unwrap_or("text") {
            "text" => escape::commands(&text::render(&outline, style.color)),
            "json" => {
                escape::json(&serde_json::to_string_pretty(self).map_err(Error::internal)?) + "\n"
            }
            "github" => github::render(&outline, style),
            "markdown" => escape::commands(&markdown::render(&outline)),
            other => {
                let cause =
                    suggest::unknown("format", other, &["text", "json", "github", "markdown"]);
                return Err(Error::new(Code::InvalidOption, cause));
            }
        })
    }
}
