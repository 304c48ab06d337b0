//! Reads one JavaScript file into a summary.

mod builder;
mod lines;
mod lower;
mod nesting;
mod skim;
pub mod summary;

use std::path::Path;

use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;

pub use self::lines::Lines;
pub use self::lower::ROUTER_ROOT;
use self::summary::{Request, RequestKind, Summary};

/// The largest file that is parsed, in bytes.
const MAX_BYTES: usize = 32 << 20;
/// The most that `nesting::depth` may give for it.
const MAX_DEPTH: usize = 50_000;
/// oxc's frames for one level, with room to spare.
const STACK_FOR_LEVEL: usize = 4 << 10;

pub struct Source {
    pub summary: Summary,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Parsed,
    /// Only its imports were looked for.
    Skimmed,
    /// It may be Flow, which the app's own parser can strip.
    Foreign,
    /// It cannot be read, has a syntax error, or is too large or too deeply nested.
    Unparsed,
}

/// Whether Metro takes the file for code. Anything else is data or an asset.
pub fn is_code(path: &Path) -> bool {
    const EXTENSIONS: [&str; 8] = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"];
    path.extension().is_none_or(|extension| EXTENSIONS.iter().any(|it| extension == *it))
}

impl Source {
    pub fn empty(state: State) -> Self {
        Self { summary: skim::imports(""), state }
    }

    pub fn unreadable() -> Self {
        let mut out = builder::Builder::new();
        out.load(Request { specifier: "".into(), kind: RequestKind::Unreadable, span: 0..0 });
        Self { summary: out.finish(), state: State::Unparsed }
    }

    /// `plain` is `text` without its Flow types and with the same lines, if that could be made.
    pub fn parse_stripped(text: &str, plain: Option<&str>) -> Self {
        let parsed = plain.map(|plain| (plain, Self::parse(Path::new(""), plain)));
        let Some((plain, mut source)) = parsed.filter(|it| it.1.state == State::Parsed) else {
            return Self { summary: skim::imports_and_words(text), state: State::Unparsed };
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
        Self { summary: skim::imports(text), state: State::Skimmed }
    }

    pub fn parse(path: &Path, text: &str) -> Self {
        let extension = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
        let is_typescript = matches!(extension, "ts" | "tsx" | "mts" | "cts");
        let dialects: &[_] = match extension {
            "tsx" => &[SourceType::tsx()],
            _ if is_typescript => &[SourceType::ts()],
            // Much Flow reads as TypeScript. As JavaScript, its `f<T>(x)` would be two comparisons.
            _ if text.contains("@flow") => &[SourceType::tsx()],
            _ => &[SourceType::jsx(), SourceType::tsx()],
        };
        let depth = if text.len() > MAX_BYTES { usize::MAX } else { nesting::depth(text) };
        let parsed = (depth <= MAX_DEPTH).then(|| {
            let stack = (256 << 10) + depth * STACK_FOR_LEVEL;
            stacker::maybe_grow(stack, stack, || {
                dialects.iter().find_map(|&dialect| summarise(text, dialect, is_typescript))
            })
        });
        let state = match parsed {
            Some(Some(summary)) => return Self { summary, state: State::Parsed },
            Some(None) if !is_typescript => State::Foreign,
            _ => State::Unparsed,
        };
        Self { summary: skim::imports_and_words(text), state }
    }
}

fn summarise(text: &str, dialect: SourceType, is_typescript: bool) -> Option<Summary> {
    let arena = Allocator::with_capacity(text.len() * 8);
    let options = ParseOptions {
        allow_return_outside_function: true,
        preserve_parens: false,
        ..ParseOptions::default()
    };
    let parsed =
        Parser::new(&arena, text, dialect.with_unambiguous(true)).with_options(options).parse();
    if parsed.panicked || !parsed.diagnostics.is_empty() {
        return None;
    }
    let program = arena.alloc(parsed.program);
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    Some(lower::lower(program, &scoping, is_typescript))
}
