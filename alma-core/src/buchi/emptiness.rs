//! Whether an automaton accepts anything: it does if an accepting cycle can be reached. The lasso that shows
//! this is then shortened.

use super::automaton::lasso::{Lasso, Paths};
use super::automaton::nba::Nba;
use super::budget::Budget;
use super::membership::search::LassoSearch;
use super::witness::accepted::AcceptedLassos;
use super::witness::shortest::{FIRST_STEPS, SECOND_STEPS, shorten};
use crate::graph::transitions::{Edge, TransitionTable};
use crate::m2ma::Witness;
use crate::words::Word;
use crate::{Limits, Result};

/// Finding an accepted word takes linear time, which should not drown in a hopeless search. So its second
/// try at a shortest gets this many steps divided by the number of states, and the reduction before it a few.
const STEPS_TIMES_STATES: usize = 2_000_000_000;
const STEPS_TO_REDUCE_ONE: usize = 10_000_000;

impl Nba {
    /// An accepted lasso; `None` if the language is empty.
    pub fn accepted_word(&self, limits: &Limits) -> Result<Option<Witness>> {
        let Some((lasso, is_shortest)) = short_lasso(&self.table, limits)? else { return Ok(None) };
        let word = lasso.to_word(&self.classes);
        assert!(self.accepts_word(&word), "the witness is rejected");
        Ok(Some(Witness { word, alphabet: self.lasso_alphabet.clone(), first_accepts: true, is_shortest }))
    }

    /// Accepted lassos u $ v, shortest first: one through each transition that lies on an accepting run,
    /// or through `most` of them. There is none only if the language is empty.
    pub fn accepted_lassos(&self, most: usize) -> Vec<Word> {
        const LETTERS_EACH: usize = 500;
        let automaton = self.table.trimmed();
        let most = most.max(1);
        let accepted = AcceptedLassos::new(&automaton);
        let mut room = most.saturating_mul(LETTERS_EACH);
        let fits = |lasso: &Lasso| {
            let fits = room > 0;
            room = room.saturating_sub(lasso.len());
            fits
        };
        let mut lassos: Vec<_> = accepted.through_transitions(most).take_while(fits).collect();
        lassos.sort_unstable();
        lassos.dedup();
        lassos.iter().map(|lasso| lasso.to_word(&self.classes)).collect()
    }
}

/// An accepted lasso, and whether it is a shortest.
fn short_lasso(automaton: &TransitionTable, limits: &Limits) -> Result<Option<(Lasso, bool)>> {
    // Nothing is shorter than one letter forever, and trying them all takes each transition at most once.
    let first_edges = automaton.initial.iter().flat_map(|state| automaton.edges_from(state.index()));
    let mut first_moves: Vec<_> = first_edges.map(|edge| (edge.class, edge.target)).collect();
    first_moves.sort_unstable();
    let mut search = LassoSearch::default();
    for moves in first_moves.chunk_by(|a, b| a.0 == b.0) {
        let cycle = vec![moves[0].0];
        if search.accepts_from(automaton, moves.iter().map(|&(_, target)| target), &cycle) {
            return Ok(Some((Lasso { stem: Vec::new(), cycle }, true)));
        }
    }

    let automaton = automaton.trimmed();
    let Some(mut lasso) = nearest_lasso(&automaton) else { return Ok(None) };
    let nothing = TransitionTable::new(automaton.classes, 0, Vec::new(), Vec::new());
    let second_steps =
        |automaton: &TransitionTable| SECOND_STEPS.min(STEPS_TIMES_STATES / automaton.states());
    let mut is_shortest = shorten(&mut lasso, &automaton, &nothing, FIRST_STEPS, limits)?;
    if !is_shortest && second_steps(&automaton) > 2 * FIRST_STEPS {
        let reduced = automaton.reduced_within(&mut Budget::new(STEPS_TO_REDUCE_ONE, limits))?;
        is_shortest = shorten(&mut lasso, &reduced, &nothing, second_steps(&reduced), limits)?;
    }
    Ok(Some((lasso, is_shortest)))
}

/// The best of the lassos round the nearest accepting transitions; `None` if the language is empty.
fn nearest_lasso(automaton: &TransitionTable) -> Option<Lasso> {
    const TRANSITIONS_TRIED: usize = 8;
    let from_start = Paths::new(automaton, automaton.initial.iter().copied());
    let recurrent = automaton.recurrent_part();
    let edges = from_start.order.iter().flat_map(|state| recurrent.edges_from(state.index()));
    let round = |edge: &Edge| {
        let back = Paths::new(&recurrent, [edge.target]).to(edge.source);
        Lasso { stem: from_start.to(edge.source), cycle: [vec![edge.class], back].concat() }.tightened()
    };
    edges.filter(|edge| edge.accepting).take(TRANSITIONS_TRIED).map(round).min()
}
