//! Reads one JavaScript file into a summary.

mod builder;
mod constants;
mod lower;
mod skim;
pub mod summary;

use std::path::Path;

use oxc_parser::ParserReturn;
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;

pub use self::lower::ROUTER_ROOT;
use self::summary::{Request, RequestKind, Summary};
use crate::script;
use crate::script::Lines;

pub struct Source {
    pub summary: Summary,
    pub state: State,
    /// The specifiers of the imports that Babel adds because of a pragma or a directive.
    pub implied: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Parsed,
    /// Only its imports were looked for.
    Skimmed,
    /// It may be Flow or a proposal, which the app's own Babel can rewrite.
    Foreign,
    /// It cannot be read, has a syntax error, or is too large or too deeply nested.
    Unparsed,
}

/// Whether Metro takes the file for code. Anything else is data or an asset.
pub fn is_code(path: &Path) -> bool {
    const EXTENSIONS: [&str; 8] = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"];
    path.extension().is_none_or(|extension| EXTENSIONS.iter().any(|it| extension == *it))
}

pub fn is_typescript(path: &Path) -> bool {
    path.extension().is_some_and(|it| ["ts", "tsx", "mts", "cts"].iter().any(|ts| it == *ts))
}

impl Source {
    fn new(summary: Summary, state: State) -> Self {
        Self { summary, state, implied: Vec::new() }
    }

    pub fn empty() -> Self {
        Self::new(builder::Builder::new().finish(), State::Parsed)
    }

    pub fn unreadable() -> Self {
        let mut out = builder::Builder::new();
        out.load(Request { specifier: "".into(), kind: RequestKind::Unreadable, span: 0..0 });
        Self::new(out.finish(), State::Unparsed)
    }

    /// All that it imports, and every word in it, counts as used.
    pub fn unparsed(text: &str) -> Self {
        Self::new(skim::imports_and_words(text), State::Unparsed)
    }

    /// `plain` is what Babel made of `text`, with the same lines, if it could read that.
    pub fn parse_rewritten(path: &Path, text: &str, plain: Option<&str>) -> Self {
        let parsed = plain.map(|plain| (plain, Self::parse(path, plain)));
        let Some((plain, mut source)) = parsed.filter(|it| it.1.state == State::Parsed) else {
            return Self::unparsed(text);
        };
        let (lines, plain_lines) = (Lines::of(text), Lines::of(plain));
        let restore = |offset: &mut u32| {
            let start = lines.start(plain_lines.number(*offset as usize));
            *offset = u32::try_from(start).unwrap_or_default();
        };
        source.summary.nodes.iter_mut().for_each(|node| restore(&mut node.offset));
        for Request { span, .. } in &mut source.summary.requests {
            restore(&mut span.start);
            restore(&mut span.end);
        }
        source
    }

    pub fn skim(text: &str) -> Self {
        Self::new(skim::imports(text), State::Skimmed)
    }

    pub fn parse(path: &Path, text: &str) -> Self {
        let dialects: &[_] = match path.extension().and_then(|it| it.to_str()) {
            Some("tsx") => &[SourceType::tsx()],
            _ if is_typescript(path) => &[SourceType::ts()],
            // Much Flow reads as TypeScript. As JavaScript, its `f<T>(x)` would be two comparisons.
            _ if text.contains("@flow") => &[SourceType::tsx()],
            _ => &[SourceType::jsx(), SourceType::tsx()],
        };
        // Each tag calls what this pragma names, which no line of the file shows.
        let is_classic = || pragmas(text, "@jsxRuntime").any(|it| it == "classic");
        let factory = pragmas(text, "@jsx").next();
        let factory = factory.or_else(|| is_classic().then_some("React.createElement"));
        let factory = factory.map(|it| format!("{text}\n;globalThis.jsx = {it};"));
        let text = factory.as_deref().unwrap_or(text);
        for dialect in dialects {
            let read = |parsed: ParserReturn<'_>| summarise(&parsed, is_typescript(path));
            match script::parse(text, dialect.with_unambiguous(true), read) {
                Some(Some(source)) => return source,
                Some(None) => {}
                None => return Self::unparsed(text),
            }
        }
        Self { state: State::Foreign, ..Self::unparsed(text) }
    }
}

/// What follows `name` where it starts a comment or a line of one, as in `@jsxImportSource preact`.
fn pragmas<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = &'t str> {
    memchr::memmem::find_iter(text.as_bytes(), name).filter_map(move |at| {
        let is_first = text[..at].trim_end_matches([' ', '\t']).ends_with(['*', '/', '\n']);
        let rest = text[at + name.len()..].strip_prefix([' ', '\t']).filter(|_| is_first)?;
        let rest = rest.trim_start_matches([' ', '\t']);
        let (value, after) = rest.split_at(rest.find(|it: char| it.is_whitespace() || it == '*')?);
        let is_last = after.trim_start_matches([' ', '\t']).starts_with(['*', '\r', '\n']);
        (is_last && !value.is_empty()).then_some(value)
    })
}

fn summarise(parsed: &ParserReturn<'_>, is_typescript: bool) -> Option<Source> {
    // Babel does not hold a file to the rules that are only the type checker's.
    let is_tolerated = |scope: Option<&str>| is_typescript && scope == Some("TS");
    if parsed.panicked
        || !parsed.diagnostics.iter().all(|it| is_tolerated(it.code.scope.as_deref()))
    {
        return None;
    }
    let program = &parsed.program;
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let mut summary = lower::lower(program, &scoping, is_typescript);
    constants::name_requests(program, &scoping, &mut summary.requests);

    let runtimes =
        pragmas(program.source_text, "@jsxImportSource").map(|it| format!("{it}/jsx-runtime"));
    let is_dom = program.directives.iter().any(|it| it.directive == "use dom");
    let implied = runtimes.chain(is_dom.then(|| "expo/dom/internal".to_owned())).collect();
    Some(Source { summary, state: State::Parsed, implied })
}
