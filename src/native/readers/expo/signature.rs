//! What a function takes and gives, from a closure or a declaration.

use super::shapes::Shapes;
use crate::native::readers::lex::Language;
use crate::native::readers::outline::{Decl, Param, Type, params};
use crate::native::readers::source::Code;
use crate::surface::declared::{Field, Shape};

#[derive(Clone)]
pub struct Signature<'a> {
    pub params: Vec<Param<'a>>,
    pub result: Code<'a>,
    pub body: Code<'a>,
    /// Where its types are written.
    pub scope: &'a Decl<'a>,
}

impl<'a> Signature<'a> {
    pub fn of_function(function: &'a Decl<'a>) -> Self {
        let body = function.implementation();
        Self { params: function.params.clone(), result: function.ty, body, scope: function }
    }

    pub fn of_closure(closure: Code<'a>, scope: &'a Decl<'a>) -> Self {
        let bare = Self { params: Vec::new(), result: Code::default(), body: closure, scope };
        if scope.language() == Language::Kotlin {
            return bare.clone().kotlin_header().unwrap_or(bare);
        }
        bare.clone().swift_header().unwrap_or_else(|| {
            let count = shorthand_count(closure);
            Self { params: vec![Param { name: "_", ..Param::default() }; count], ..bare }
        })
    }

    fn swift_header(mut self) -> Option<Self> {
        let rest = &mut self.body;
        while rest.annotation().is_some() || rest.group(b'[').is_some() {}
        let list = rest.group(b'(').unwrap_or_else(|| {
            rest.until(|rest| {
                rest.starts_any(&["in", "async", "throws", "for"])
                    || rest.first_word().is_none() && !rest.starts(",")
            })
        });
        while rest.eat_any(&["async", "throws"]) {}
        if rest.eat_all(&["-", ">"]) {
            self.result = rest.until(|rest| rest.starts("in"));
        }
        rest.eat("in").then(|| Self { params: params(list), ..self })
    }

    fn kotlin_header(self) -> Option<Self> {
        let (list, body) = self.body.split_once(&["-", ">"])?;
        let is_header = !list.starts_any(&["val", "var", "fun"])
            && !list.trees().any(|tree| tree.starts_any(&["=", "{"]));
        is_header.then(|| Self { params: params(list), body, ..self })
    }

    /// Drops a last `Promise`, and gives whether there was one.
    pub fn take_promise(&mut self) -> bool {
        self.params.pop_if(|last| Type::of(last.ty).name().ends_with("Promise")).is_some()
    }

    /// JS may leave out those at the end that take null.
    pub fn arguments(&self, shapes: &Shapes<'a>) -> Vec<Field> {
        let mut may_be_absent = true;
        let fields = self.params.iter().rev().map(|param| {
            let (ty, shape) = (Type::of(param.ty), shapes.of(param.ty, self.scope));
            may_be_absent &=
                ty.is_nullable || matches!(shape, Shape::Nullable(_)) || !param.default.is_empty();
            Field { name: param.name.to_owned(), optional: may_be_absent, shape }
        });
        let mut fields: Vec<_> = fields.collect();
        fields.reverse();
        fields
    }
}

/// How many arguments a Swift closure takes, by its `$0` and `$1`.
fn shorthand_count(code: Code<'_>) -> usize {
    let counts = code.trees().map(|tree| match tree.first_word() {
        Some(word) => word
            .strip_prefix('$')
            .and_then(|digits| digits.parse::<u8>().ok())
            .map_or(0, |n| usize::from(n) + 1),
        None if tree.len() > 1 && tree.mark() != b'{' => shorthand_count(tree.skip(1)),
        None => 0,
    });
    counts.max().unwrap_or(0)
}
