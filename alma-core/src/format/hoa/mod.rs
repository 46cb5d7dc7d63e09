//! The Hanoi Omega-Automata format, for generalized Büchi automata without alternation.
//!
//! The letters are the valuations of the propositions, named like `a&!b`.

mod body;
mod formula;
mod header;
mod tokens;
mod write;

pub use write::write;

use self::tokens::{Token, Tokens};
use super::Text;
use crate::Result;
use crate::buchi::Nba;

/// Reads a file of one automaton.
pub fn read(text: &Text) -> Result<Nba> {
    let mut tokens = Tokens::new(text)?;
    let header = header::read(&mut tokens)?;
    let nba = body::read(&mut tokens, &header)?;
    match tokens.peek() {
        Token::EndOfFile => Ok(nba),
        Token::Header("HOA") => Err(tokens.refusal("a file of several automata", "-N 1")),
        _ => Err(tokens.unexpected("the end of the file after --END--")),
    }
}
