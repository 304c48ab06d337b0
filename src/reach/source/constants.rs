//! Works out the name in `require(FILE)` or `import('./a/' + 'b')`, as Metro has Babel do.

use oxc_ast::ast::{
    BinaryOperator, CallExpression, Expression, ImportExpression, MemberExpression, Program,
    VariableDeclarator,
};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Reference, Scoping};
use oxc_span::Span;
use oxc_syntax::symbol::SymbolId;
use rustc_hash::FxHashMap;

use super::summary::{Request, RequestKind};

/// For one name, so that a constant which doubles another costs nothing.
const MOST_STEPS: usize = 200;

/// Why a name is not known.
enum Open {
    /// It is made at run time, so Metro bundles nothing for it.
    Dynamic,
    /// Babel may know more, such as the platform or a variable of the environment.
    Unknown,
}

struct Names<'a, 's> {
    scoping: &'s Scoping,
    values: FxHashMap<SymbolId, &'a Expression<'a>>,
    /// By where the call starts and ends.
    calls: FxHashMap<Span, (&'a Expression<'a>, RequestKind)>,
}

impl<'a> Visit<'a> for Names<'a, '_> {
    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        if let (Some(name), Some(value)) = (it.id.get_binding_identifier(), &it.init) {
            self.values.extend(name.symbol_id.get().map(|symbol| (symbol, self.alloc(value))));
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        let name = it.arguments.first().and_then(|it| it.as_expression());
        if let Some(name) = name.filter(|_| it.callee.is_specific_id("require")) {
            self.calls.insert(it.span, (self.alloc(name), RequestKind::Require));
        }
        walk::walk_call_expression(self, it);
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        self.calls.insert(it.span, (self.alloc(&it.source), RequestKind::Import));
        walk::walk_import_expression(self, it);
    }
}

impl<'a> Names<'a, '_> {
    fn text(&self, expression: &Expression<'a>, steps: &mut usize) -> Result<String, Open> {
        *steps = steps.checked_sub(1).ok_or(Open::Unknown)?;
        let mut join = |parts: &mut dyn Iterator<Item = Result<&str, &Expression<'a>>>| {
            let mut whole = Ok(String::new());
            for part in parts {
                match (part.map_or_else(|it| self.text(it, steps), |it| Ok(it.into())), &mut whole)
                {
                    (Ok(part), Ok(whole)) if whole.len() < 4096 => whole.push_str(&part),
                    (Err(Open::Dynamic), _) => return Err(Open::Dynamic),
                    _ => whole = Err(Open::Unknown),
                }
            }
            whole
        };
        match expression.get_inner_expression() {
            Expression::StringLiteral(text) => Ok(text.value.to_string()),
            Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
                join(&mut [Err(&sum.left), Err(&sum.right)].into_iter())
            }
            Expression::TemplateLiteral(template) => {
                let parts = template.quasis.iter().enumerate().flat_map(|(at, text)| {
                    let text = text.value.cooked.as_deref().unwrap_or_default();
                    std::iter::once(Ok(text)).chain(template.expressions.get(at).map(Err))
                });
                join(&mut { parts })
            }
            Expression::Identifier(name) => {
                let reference = name.reference_id.get().map(|it| self.scoping.get_reference(it));
                let symbol = reference.and_then(Reference::symbol_id).ok_or(Open::Unknown)?;
                let value = self.values.get(&symbol);
                let value = value.filter(|_| !self.scoping.symbol_is_mutated(symbol));
                self.text(value.ok_or(Open::Dynamic)?, steps)
            }
            // Babel reads nothing of an object, but it replaces `Platform.OS` and `process.env.X`.
            other => match other.as_member_expression().map(MemberExpression::object) {
                Some(Expression::ThisExpression(_)) => Err(Open::Dynamic),
                Some(object @ Expression::Identifier(name)) if name.name != "Platform" => {
                    self.text(object, steps).and(Err(Open::Unknown))
                }
                _ => Err(Open::Unknown),
            },
        }
    }
}

/// Gives each `Computed` request its specifier, or leaves it only if Metro cannot know that either.
pub fn name_requests(program: &Program<'_>, scoping: &Scoping, requests: &mut [Request]) {
    let mut open = requests.iter_mut().filter(|it| it.kind == RequestKind::Computed).peekable();
    if open.peek().is_none() {
        return;
    }
    let mut names = Names { scoping, values: FxHashMap::default(), calls: FxHashMap::default() };
    names.visit_program(program);
    for request in open {
        let Some((name, kind)) = names.calls.get(&Span::new(request.span.start, request.span.end))
        else {
            continue;
        };
        match names.text(name, &mut { MOST_STEPS }) {
            Ok(name) => (request.specifier, request.kind) = (name.into(), kind.clone()),
            Err(Open::Unknown) => request.kind = RequestKind::Unreadable,
            Err(Open::Dynamic) => {}
        }
    }
}
