//! Pairs brackets.

use crate::native::readers::lex::{Kind, Part, Token};

/// This bounds every recursion over brackets.
const DEEPEST: usize = 100;

/// Sets the span of each opening token. The error is the line of one that has no partner, or that
/// is too deep.
pub fn pair(tokens: &mut [Token<'_>]) -> Result<(), u32> {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..tokens.len() {
        let token = tokens[at];
        let opener = match (token.kind, token.mark()) {
            (Kind::Text(Part::First, _), _) | (_, b'(' | b'[' | b'{') if open.len() < DEEPEST => {
                open.push(at);
                continue;
            }
            (Kind::Text(Part::First, _), _) | (_, b'(' | b'[' | b'{') => return Err(token.line),
            (Kind::Text(Part::Last, _), _) => 0,
            (_, b')') => b'(',
            (_, b']') => b'[',
            (_, b'}') => b'{',
            _ => continue,
        };
        let start = open.pop().filter(|&start| tokens[start].mark() == opener).ok_or(token.line)?;
        tokens[start].span = u32::try_from(at - start).map_err(|_| token.line)?;
    }
    open.first().map_or(Ok(()), |&start| Err(tokens[start].line))
}
