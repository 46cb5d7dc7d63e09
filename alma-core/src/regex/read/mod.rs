//! From a pattern to a model: `regex-syntax` parses it, and Thompson's construction gives an NFA.

mod assertions;
mod dialects;
mod thompson;

use std::collections::BTreeSet;

use regex_syntax::ast::parse::Parser;
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Hir, HirKind};

use self::thompson::Thompson;
use super::characters;
use crate::m2ma::Evidence;
use crate::words::{Alphabet, letter_of_character};
use crate::{Limits, M2ma, Result};

/// A class with more characters than this, such as `.` or `\d`, is not a list of letters, but a way to
/// choose among those of some alphabet.
const MOST_NAMED: usize = 256;

/// A regular expression, which is matched against whole words.
#[derive(Clone, Debug)]
pub struct Regex(Hir);

/// What is wrong with a pattern.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at character {column}: {message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The place in bytes, from 0.
    pub offset: usize,
    /// The place in its line in characters, from 1.
    pub column: usize,
    /// The cause, and often the remedy.
    pub message: String,
}

impl Regex {
    /// Reads a pattern. Spellings that Rust reads in one way and Python or PCRE in another are refused.
    pub fn parse(pattern: &str) -> Result<Self, SyntaxError> {
        let at = |(span, message): dialects::Refusal| SyntaxError {
            offset: span.start.offset,
            column: span.start.column,
            message,
        };
        let ast = Parser::new().parse(pattern).map_err(|error| at(dialects::explained(&error)))?;
        dialects::check(pattern, &ast).map_err(at)?;
        let hir = Translator::new().translate(pattern, &ast);
        hir.map(Self).map_err(|error| at((*error.span(), error.kind().to_string())))
    }

    /// The characters that the pattern can match, in order; `None` if it has a class as wide as `.` or `\d`.
    pub fn characters(&self) -> Option<BTreeSet<char>> {
        let mut named = BTreeSet::new();
        add_named(&self.0, &mut named).then_some(named)
    }

    /// The minimal model of the words over `alphabet` that match. A note names the characters that the
    /// pattern lists and the alphabet lacks. Fails unless [the alphabet fits](super::check_alphabet).
    pub fn to_m2ma(&self, alphabet: &Alphabet, limits: &Limits) -> Result<M2ma> {
        let letters = characters::of_alphabet(alphabet)?;
        let mut missing = BTreeSet::new();
        add_named(&self.0, &mut missing);
        for letter in &letters {
            missing.remove(letter);
        }
        if let Ok(missing) = Alphabet::finite(missing.into_iter().map(letter_of_character)) {
            log::warn!(target: "note",
                "the regular expression also names {}, which the alphabet lacks; no word that holds one counts",
                missing.summary()
            );
        }
        let nfa = Thompson::of(&self.0)?.to_nfa(alphabet, &letters, limits)?;
        nfa.to_m2ma(limits)?.with_evidence(Evidence::Exact).minimized(limits)
    }
}

/// Adds the characters of the literals and the small classes. Returns whether all classes are small.
fn add_named(hir: &Hir, named: &mut BTreeSet<char>) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => named.extend(thompson::text_of(literal).chars()),
        HirKind::Class(class) => {
            let members = thompson::ranges_of(class).into_iter().flat_map(|(first, last)| first..=last);
            let members: Vec<_> = members.take(MOST_NAMED + 1).collect();
            if members.len() > MOST_NAMED {
                return false;
            }
            named.extend(members);
        }
        _ => {}
    }
    let mut are_small = true;
    for part in hir.kind().subs() {
        are_small &= add_named(part, named);
    }
    are_small
}
