//! The one way to oxc's parser, which recurses and backtracks without any limit of its own.

mod lines;
mod nesting;
mod tokens;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::Program;
use oxc_ast_visit::Visit;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::SourceType;

pub use self::lines::Lines;

const MAX_BYTES: usize = 32 << 20;
const MAX_TOKENS: usize = 3_000_000;
/// How many tokens the parser may read again after a wrong guess, besides `REREADS_FOR_TOKEN`.
const SPARE_REREADS: usize = 1_000_000;
const REREADS_FOR_TOKEN: usize = 3;

/// The parser's frames for one of `Measure::levels`, with room to spare.
const STACK_FOR_LEVEL: usize = 1 << 10;
const MAX_LEVELS: usize = 250_000;
/// The frames of a walk of the tree, for each node above another.
const STACK_FOR_NODE: usize = 8 << 10;
const MAX_TREE_DEPTH: usize = 10_000;
const SPARE_STACK: usize = 256 << 10;

/// Parses a script, and runs `read` on a stack that is large enough to walk its tree.
///
/// Gives `None`, as for a syntax error, where that would take too much stack, memory or time.
pub fn parse<T: Send>(
    text: &str,
    dialect: SourceType,
    read: impl FnOnce(ParserReturn<'_>) -> T + Send,
) -> Option<T> {
    let measure = (text.len() <= MAX_BYTES).then(|| nesting::measure(text, dialect))?;
    if measure.tokens > MAX_TOKENS
        || measure.levels > MAX_LEVELS
        || measure.rereads > SPARE_REREADS + measure.tokens * REREADS_FOR_TOKEN
    {
        return None;
    }
    let for_tree = measure.levels.min(MAX_TREE_DEPTH) * STACK_FOR_NODE;
    with_stack(SPARE_STACK + for_tree.max(measure.levels * STACK_FOR_LEVEL), || {
        let arena = Allocator::with_capacity(measure.tokens * 32);
        let options = ParseOptions {
            allow_return_outside_function: true,
            preserve_parens: false,
            ..ParseOptions::default()
        };
        let parsed = Parser::new(&arena, text, dialect).with_options(options).parse();
        (measure.levels <= MAX_TREE_DEPTH || is_shallow(&parsed.program)).then(|| read(parsed))
    })?
}

/// A thread's stack is only reserved, and one that cannot be had is an error and no crash.
fn with_stack<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send) -> Option<T> {
    if stacker::remaining_stack().is_some_and(|left| left >= bytes) {
        return Some(job());
    }
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, job).ok()?;
        Some(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

fn is_shallow(program: &Program<'_>) -> bool {
    struct Depth(usize);

    impl Visit<'_> for Depth {
        fn enter_node(&mut self, _: AstKind<'_>) {
            self.0 += 1;
            if self.0 > MAX_TREE_DEPTH {
                // A visitor has no other way to stop. Unlike a panic, this prints nothing.
                resume_unwind(Box::new(()));
            }
        }

        fn leave_node(&mut self, _: AstKind<'_>) {
            self.0 -= 1;
        }
    }

    catch_unwind(AssertUnwindSafe(|| Depth(0).visit_program(program))).is_ok()
}
