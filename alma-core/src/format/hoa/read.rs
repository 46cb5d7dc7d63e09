//! Picking an automaton from a file.

use super::body::{self, Parsed};
use super::header::read_version;
use super::stream::{Span, split};
use super::tokens::Tokens;
use crate::Result;
use crate::buchi::Nba;
use crate::format::text::Text;
use crate::nfa::Nfa;

/// Reads a file of one automaton.
pub fn read(text: &Text) -> Result<Nba> {
    parse(text, &split(text), None)?.into_nba()
}

/// Reads a file of one automaton over finite words, whose marked states are final.
pub fn read_finite(text: &Text) -> Result<Nfa> {
    parse(text, &split(text), None)?.into_nfa()
}

/// The automaton numbered `index` from 1, or else the only one.
pub fn parse<'a>(text: &'a Text, spans: &[Span], index: Option<usize>) -> Result<Parsed<'a>> {
    match (spans, index) {
        ([], _) if text.content().contains("--ABORT--") => {
            Err(text.error_at(usize::MAX, "there is no automaton that its writer has not aborted"))
        }
        ([], _) => Err(text.error("the file has only comments; expected `HOA: v1`")),
        ([only], None) => body::read(text, only),
        (_, Some(index)) => {
            text.check_index(index, spans.len()).and_then(|()| body::read(text, &spans[index - 1]))
        }
        (_, None) => {
            // Stray text beside one automaton is a fault, not a second automaton.
            for span in spans {
                read_version(&mut Tokens::new(text, &Span { number: None, ..span.clone() })?)?;
            }
            let count = spans.len();
            let message =
                format!("the file holds several automata; choose one with --index, from 1 to {count}");
            Err(text.error_at(spans[1].bytes.start, message))
        }
    }
}
