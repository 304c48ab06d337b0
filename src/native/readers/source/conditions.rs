//! Chooses the branches of `#if`. Where the app's build decides, all of them count.

use super::code::Code;
use crate::native::readers::Context;
use crate::native::readers::lex::{Kind, Token};
use crate::platform::Platform;

/// An `#if` that has not ended.
struct Open {
    is_live: bool,
    /// No later branch counts.
    is_settled: bool,
    /// The depth of brackets at its start.
    depth: isize,
}

pub struct Chosen<'a> {
    pub tokens: Vec<Token<'a>>,
    /// What follows each `#define`.
    pub defines: Vec<Vec<Token<'a>>>,
}

pub fn choose<'a>(lexer: impl Iterator<Item = Token<'a>>, context: &Context) -> Chosen<'a> {
    let mut chosen = Chosen { tokens: Vec::new(), defines: Vec::new() };
    let mut tokens =
        lexer.filter(|token| !matches!(token.kind, Kind::Comment | Kind::MagicComment));
    let (mut open, mut depth) = (Vec::<Open>::new(), 0);
    while let Some(token) = tokens.next() {
        let is_live = open.last().is_none_or(|open| open.is_live);
        if token.kind != Kind::Directive {
            if is_live {
                depth += isize::from(b"([{".contains(&token.mark()));
                depth -= isize::from(b")]}".contains(&token.mark()));
                chosen.tokens.push(token);
            }
            continue;
        }
        let line: Vec<_> =
            tokens.by_ref().take_while(|token| token.kind != Kind::DirectiveEnd).collect();
        let condition = match token.text {
            "if" | "elif" | "elseif" => holds(line.clone(), context),
            "ifdef" => is_defined(Code(&line), context),
            "ifndef" => is_defined(Code(&line), context).map(|is_defined| !is_defined),
            "else" => Some(true),
            other => {
                match other {
                    "endif" => drop(open.pop()),
                    "define" if is_live => chosen.defines.push(line),
                    _ => {}
                }
                continue;
            }
        };
        if token.text.starts_with("if") {
            open.push(Open { is_live, is_settled: !is_live, depth });
        }
        if let Some(open) = open.last_mut() {
            // Branches that each open a bracket cannot both be kept.
            open.is_settled |= open.depth != depth;
            open.is_live = !open.is_settled && condition != Some(false);
            open.is_settled |= condition == Some(true);
        }
    }
    chosen
}

fn holds(mut line: Vec<Token<'_>>, context: &Context) -> Option<bool> {
    super::brackets::pair(&mut line).ok()?;
    any_of(Code(&line), context)
}

fn any_of(condition: Code<'_>, context: &Context) -> Option<bool> {
    let all_of = |part: Code<'_>| decide(part.split("&").map(|term| is_true(term, context)), false);
    decide(condition.split("|").map(all_of), true)
}

/// `decisive` if one of the terms is, and its opposite if all are known.
fn decide(terms: impl Iterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let terms: Vec<_> = terms.collect();
    if terms.contains(&Some(decisive)) {
        return Some(decisive);
    }
    terms.iter().all(Option::is_some).then_some(!decisive)
}

fn is_true(mut term: Code<'_>, context: &Context) -> Option<bool> {
    let mut is_negated = false;
    while term.eat("!") {
        is_negated = !is_negated;
    }
    let value = if let Some(inside) = term.group(b'(') {
        any_of(inside, context)?
    } else if term.eat("defined") {
        is_defined(term.group(b'(').or_else(|| term.tree())?, context)?
    } else {
        let name = term.tree()?.0[0].text;
        flag(name, term.group(b'(').and_then(Code::first_word), context)?
    };
    term.is_empty().then_some(value != is_negated)
}

fn is_defined(name: Code<'_>, context: &Context) -> Option<bool> {
    // Apple defines each of its `TARGET_` flags, as 0 or 1.
    flag(name.first_word().filter(|name| !name.starts_with("TARGET_"))?, None, context)
}

fn flag(name: &str, argument: Option<&str>, context: &Context) -> Option<bool> {
    let platform = context.platform;
    Some(match (name, argument) {
        ("1" | "true", _) => true,
        ("RCT_NEW_ARCH_ENABLED", _) => context.new_architecture,
        ("__APPLE__", _) => platform.is_apple(),
        ("__ANDROID__" | "ANDROID", _) => platform == Platform::Android,
        ("TARGET_OS_IOS" | "TARGET_OS_IPHONE", _) | ("os", Some("iOS")) => {
            platform == Platform::Ios
        }
        ("TARGET_OS_OSX", _) | ("os", Some("macOS" | "OSX")) => platform == Platform::Macos,
        (
            "0"
            | "false"
            | "TARGET_OS_TV"
            | "TARGET_OS_VISION"
            | "TARGET_OS_WATCH"
            | "TARGET_OS_MACCATALYST",
            _,
        )
        | ("os", Some(_))
        | ("targetEnvironment", Some("macCatalyst")) => false,
        _ => return None,
    })
}
