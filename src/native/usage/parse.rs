//! Parses a file of a bundle in the dialect that its name suggests.

use oxc_ast::ast::Program;
use oxc_parser::ParserReturn;
use oxc_span::SourceType;

use crate::discover::resolve::package_of;
use crate::script;

/// What only a program that runs in Node imports.
const OF_TOOLS: &[&str] = &["fs", "fs-extra", "child_process", "os", "module", "metro-config"];

/// `None` for a file that does not parse.
pub fn parse<T: Send>(
    name: &str,
    text: &str,
    read: impl Fn(&Program<'_>) -> T + Sync,
) -> Option<T> {
    let dialects: &[_] = match name.rsplit('.').next() {
        _ if is_declaration(name) => &[SourceType::d_ts()],
        Some("ts" | "mts" | "cts") => &[SourceType::ts()],
        Some("tsx") => &[SourceType::tsx()],
        // Much Flow reads as TypeScript.
        _ if text.contains("@flow") => &[SourceType::tsx()],
        _ => &[SourceType::jsx(), SourceType::tsx()],
    };
    let whole = |parsed: ParserReturn<'_>| {
        let mut faults = parsed.diagnostics.iter();
        let is_whole = !parsed.panicked && faults.all(|it| it.code.scope.as_deref() == Some("TS"));
        is_whole.then(|| read(&parsed.program))
    };
    dialects.iter().find_map(|it| script::parse(text, it.with_unambiguous(true), whole).flatten())
}

pub fn is_declaration(name: &str) -> bool {
    [".d.ts", ".d.mts", ".d.cts"].iter().any(|ending| name.ends_with(ending))
}

/// Whether a file that imports this is a script or a config plugin.
pub fn is_of_tools(specifier: &str) -> bool {
    specifier.starts_with("node:")
        || specifier.contains("config-plugins")
        || OF_TOOLS.contains(&package_of(specifier))
}
