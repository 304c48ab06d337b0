//! A type as it is written, in any of the languages.

use crate::native::readers::source::{Code, Path};

const DEEPEST: usize = 16;
/// The name of `[T]` and `T[]`.
const ARRAY: &str = "Array";
/// The name of a function type. Its arguments are those of the function.
pub const FUNCTION: &str = "->";

#[rustfmt::skip]
const QUALIFIERS: [&str; 26] = [
    "any", "some", "inout", "sending", "borrowing", "consuming", "suspend", "out", "in", "final",
    "const", "struct", "enum", "typename", "unsigned", "extends", "nonnull", "nullable", "_Nonnull",
    "_Nullable", "__nonnull", "__nullable", "__unused", "__strong", "__kindof", ":",
];

/// Its name is empty where it is not written or not understood.
#[derive(Clone, Default)]
pub struct Type<'a> {
    pub path: Path<'a>,
    pub arguments: Vec<Type<'a>>,
    /// It is marked so, by a `?`, an annotation or a qualifier.
    pub is_nullable: bool,
}

impl<'a> Type<'a> {
    pub fn of(code: Code<'a>) -> Self {
        Self::parse(code, 0)
    }

    pub fn name(&self) -> &'a str {
        self.path.name
    }

    fn named(name: &'a str, arguments: Vec<Self>) -> Self {
        Self { path: Path { qualifier: None, name }, arguments, is_nullable: false }
    }

    fn parse(mut code: Code<'a>, depth: usize) -> Self {
        if depth > DEEPEST {
            return Self::default();
        }
        let list = |code: Code<'a>, separator| {
            code.split(separator).map(|part| Self::parse(part, depth + 1)).collect::<Vec<_>>()
        };
        let is_marked = code.trees().any(|tree| {
            tree.first_word()
                .is_some_and(|word| word.trim_matches('_').eq_ignore_ascii_case("nullable"))
        });
        while code.annotation().is_some()
            || code.eat_any(&QUALIFIERS)
            || code.eat_all(&["?", "extends"])
        {}
        let mut ty = if let Some(inside) = code.group(b'[') {
            let parts = list(inside, ":");
            Self::named(if parts.len() == 2 { "Dictionary" } else { ARRAY }, parts)
        } else if let Some(inside) = code.group(b'(') {
            if code.split_once(&["-", ">"]).is_some() {
                let params = inside.arguments().map(|param| Self::parse(param.value, depth + 1));
                return Self::named(FUNCTION, params.collect());
            }
            match <[Self; 1]>::try_from(list(inside, ",")) {
                Ok([only]) => only,
                Err(parts) => Self::named(if parts.is_empty() { "Void" } else { "" }, Vec::new()),
            }
        } else {
            let path = code.path().unwrap_or_default();
            let arguments = list(code.angles().unwrap_or_default(), ",");
            // C++ writes a function's type as `void(int)`.
            match code.group(b'(') {
                Some(params) => Self::named(FUNCTION, list(params, ",")),
                None => Self { path, arguments, is_nullable: false },
            }
        };
        for suffix in code.trees().take(DEEPEST) {
            match suffix.mark() {
                b'?' | b'!' => ty.is_nullable = true,
                b'[' => ty = Self::named(ARRAY, vec![ty]),
                _ => {}
            }
        }
        ty.is_nullable |= is_marked;
        ty
    }
}
