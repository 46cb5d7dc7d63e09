//! The DFA of the profiles of a large automaton.
//!
//! In such automata a word has runs from few states, and most words have none within an accepting
//! component. So a profile lists only the rows that are left, and all profiles without such a run are one.

use crate::graph::transitions::{State, TransitionTable};

use crate::buchi::runs::relation::{Pair, Relations};
use crate::buchi::runs::subsets::{Subset, Subsets};
use crate::dfa::{Interner, Transitions};
use crate::gf2::{BitMatrix, bits};
use crate::{Limits, Result};

/// The DFA of the profiles, each one's outcome, and the outcomes: the sets of states from which a word of
/// that profile, repeated forever, is accepted.
pub(crate) type ProfileDfa = (Transitions, Vec<u32>, Interner);

pub(crate) fn cycles(
    what: &str,
    automaton: &TransitionTable,
    simulators: Option<&BitMatrix>,
    limits: &Limits,
) -> Result<ProfileDfa> {
    let (relations, mut sets) = (Relations::new(automaton), Subsets::new(automaton, simulators));
    let is_recurrent = |source, target| relations.is_recurrent(Pair::new(source, target, false));
    // Marks mean nothing in the row of a state on no accepting cycle, so it has them all from the start.
    let row = |state| (state, sets.of([state], !is_recurrent(state, state)));
    let mut profiles: Interner<(State, Subset)> = Interner::of_lists();
    profiles.number(&(0..automaton.states() as u32).map(State).map(row).collect::<Vec<_>>());

    let mut outcome = vec![0; bits::words_for(automaton.states())];
    let (mut targets, mut outcome_of, mut outcomes) = (Vec::new(), Vec::new(), Interner::new(outcome.len()));
    let (mut pairs, mut image, mut is_read) = (Vec::new(), Vec::new(), vec![false; automaton.classes]);
    while outcome_of.len() < profiles.count() {
        let profile = profiles.key(outcome_of.len()).to_vec();
        pairs.clear();
        for &(source, row) in &profile {
            let pair =
                |(target, is_marked)| Pair::new(source, target, is_marked && is_recurrent(source, target));
            pairs.extend(sets.members(row).map(pair));
        }
        outcome.fill(0);
        relations
            .accepting_states(&pairs)
            .into_iter()
            .for_each(|state| bits::insert(&mut outcome, state.index()));
        outcome_of.push(outcomes.number(&outcome));

        for pair in pairs.iter().filter(|&&pair| relations.is_recurrent(pair)) {
            for edge in automaton.edges_from(pair.target().index()) {
                is_read[edge.class as usize] |= is_recurrent(pair.source(), edge.target);
            }
        }
        for (class, is_read) in (0..).zip(&mut is_read) {
            image.clear();
            if std::mem::take(is_read) {
                image.extend(profile.iter().map(|&(source, row)| (source, sets.step(row, class))));
                image.retain(|&(_, row)| sets.states(row).len() > 0);
            }
            targets.push(profiles.number(&image));
        }
        limits.check_states(what, profiles.count())?;
        limits.check_memory(
            what,
            profiles.bytes() + sets.bytes() + 16 * (targets.len() + outcomes.count() * outcome.len()),
        )?;
    }
    Ok((Transitions { classes: automaton.classes, targets }, outcome_of, outcomes))
}
