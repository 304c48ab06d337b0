//! Expands a package's own macros, where they declare something.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::{Budget, Spent};
use crate::native::readers::lex::{Gap, Kind, Part, Spelling, Token};

const DEEPEST: usize = 16;

/// Whether it is one of React Native's macros that export something, or of Expo's likenesses.
pub fn is_export_macro(word: &str) -> bool {
    const STARTS: [&str; 6] =
        ["EXPORT_", "REMAP_", "EXTERN_", "CUSTOM_", "ENUM_CONVERTER", "MULTI_ENUM_CONVERTER"];
    const ENDS: [&str; 5] = ["METHOD", "MODULE", "MODULE_NO_LOAD", "PROPERTY", "ENUM_CONVERTER"];
    const OF_EXPO: [&str; 2] = ["EX_EXPORT_MODULE", "EX_EXPORT_METHOD_AS"];
    OF_EXPO.contains(&word)
        || word.trim_start_matches('_').strip_prefix("RCT_").is_some_and(|rest| {
            STARTS.iter().any(|start| rest.starts_with(start))
                && ENDS.iter().any(|end| rest.ends_with(end))
        })
}

struct Macro<'a> {
    /// `None` for one that takes no brackets.
    params: Option<Vec<&'a str>>,
    body: &'a [Token<'a>],
}

impl<'a> Macro<'a> {
    /// From what follows its name.
    fn new(tokens: &'a [Token<'a>]) -> Self {
        let close = tokens.iter().position(|token| token.is(")"));
        match (tokens.first(), close) {
            (Some(open), Some(close)) if open.is("(") && open.gap == Gap::None => {
                let name = |param: &[Token<'a>]| match param.first()? {
                    token if token.kind == Kind::Word => Some(token.text),
                    _ => Some("__VA_ARGS__"),
                };
                let params = tokens[1..close].split(|token| token.is(",")).filter_map(name);
                Self { params: Some(params.take(64).collect()), body: &tokens[close + 1..] }
            }
            _ => Self { params: None, body: tokens },
        }
    }
}

pub struct Macros<'a> {
    arena: &'a Bump,
    /// By name and file. Under no file stands the first of each name.
    by_name: FxHashMap<(&'a str, Option<usize>), Macro<'a>>,
    budget: Budget,
}

impl<'a> Macros<'a> {
    /// Takes what follows each `#define`, with the number of its file.
    pub fn new(arena: &'a Bump, defines: &[(usize, &'a [Token<'a>])], budget: Budget) -> Self {
        let mut declaring = FxHashSet::default();
        for _ in 0..DEEPEST {
            let known = declaring.len();
            for (_, define) in defines {
                let [name, body @ ..] = define else { continue };
                let declares = body.iter().any(|token| {
                    is_export_macro(token.text)
                        || token.is("jsi")
                        || token.text.starts_with("register") && token.text.contains("Hybrid")
                        || declaring.contains(token.text)
                });
                if declares && !is_export_macro(name.text) {
                    declaring.insert(name.text);
                }
            }
            if declaring.len() == known {
                break;
            }
        }
        let mut by_name = FxHashMap::default();
        for &(file, define) in defines {
            if let [name, rest @ ..] = define
                && declaring.contains(name.text)
            {
                for file in [Some(file), None] {
                    by_name.entry((name.text, file)).or_insert_with(|| Macro::new(rest));
                }
            }
        }
        Self { arena, by_name, budget }
    }

    pub fn expand(&mut self, file: usize, tokens: Vec<Token<'a>>) -> Result<Vec<Token<'a>>, Spent> {
        if self.by_name.is_empty() {
            return Ok(tokens);
        }
        let mut expanded = Vec::with_capacity(tokens.len());
        self.expand_into(&mut expanded, file, &tokens, &mut Vec::new())?;
        Ok(expanded)
    }

    fn expand_into(
        &mut self,
        expanded: &mut Vec<Token<'a>>,
        file: usize,
        mut tokens: &[Token<'a>],
        active: &mut Vec<&'a str>,
    ) -> Result<(), Spent> {
        while let [name, rest @ ..] = tokens {
            tokens = rest;
            let found = (name.kind == Kind::Word && !active.contains(&name.text))
                .then(|| {
                    [Some(file), None].iter().find_map(|&file| self.by_name.get(&(name.text, file)))
                })
                .flatten()
                .filter(|found| {
                    found.params.is_none() || rest.first().is_some_and(|next| next.is("("))
                });
            let Some(found) = found else {
                expanded.push(*name);
                continue;
            };
            let params = found.params.as_deref();
            let arguments =
                params.map_or_else(Vec::new, |params| arguments(&mut tokens, params.len()));
            let mut body = Vec::new();
            for (at, token) in found.body.iter().enumerate() {
                let position =
                    params.and_then(|params| params.iter().position(|param| token.is(param)));
                let argument = position.map(|at| arguments.get(at).copied().unwrap_or_default());
                let hashes =
                    found.body[..at].iter().rev().take(2).take_while(|t| t.is("#")).count();
                if !token.is("#") {
                    let token = Token { line: name.line, ..*token };
                    self.budget
                        .spend(substitute(self.arena, &mut body, token, argument, hashes))?;
                }
            }
            if let Some(first) = body.first_mut() {
                first.gap = name.gap;
            }
            self.budget.spend(1 + rest.len() - tokens.len())?;
            if active.len() == DEEPEST {
                return Err(Spent);
            }
            active.push(name.text);
            self.expand_into(expanded, file, &body, active)?;
            active.pop();
        }
        Ok(())
    }
}

/// Consumes the brackets at the front. The last argument takes all that is left.
fn arguments<'t, 'a>(tokens: &mut &'t [Token<'a>], count: usize) -> Vec<&'t [Token<'a>]> {
    let (all, mut arguments, mut start, mut depth) = (*tokens, Vec::new(), 1, 0_usize);
    *tokens = &[];
    for (at, token) in all.iter().enumerate() {
        match (token.mark(), depth) {
            (b'(', _) => depth += 1,
            (b',', 1) if arguments.len() + 1 < count => {
                arguments.push(&all[start..at]);
                start = at + 1;
            }
            (b')', 1) => {
                arguments.push(&all[start..at]);
                *tokens = &all[at + 1..];
                break;
            }
            (b')', _) => depth -= 1,
            _ => {}
        }
    }
    arguments
}

/// Adds a token of a macro's body, or the argument that it stands for, after that many `#` marks.
/// Gives the size of what it made.
fn substitute<'a>(
    arena: &'a Bump,
    body: &mut Vec<Token<'a>>,
    token: Token<'a>,
    argument: Option<&[Token<'a>]>,
    hashes: usize,
) -> usize {
    let own = [token];
    let mut added = argument.unwrap_or(&own);
    let mut size = 1 + added.len();
    if hashes == 1 {
        let text = arena.alloc_str(&added.iter().map(|token| token.text).collect::<String>());
        body.push(Token { kind: Kind::Text(Part::Whole, Spelling::Stringified), text, ..token });
        return size + text.len();
    }
    if let (2, Some(last), [first, rest @ ..]) = (hashes, body.last_mut(), added)
        && last.kind == Kind::Word
        && matches!(first.kind, Kind::Word | Kind::Number)
    {
        last.text = arena.alloc_str(&[last.text, first.text].concat());
        size += last.text.len();
        added = rest;
    }
    body.extend_from_slice(added);
    size
}
