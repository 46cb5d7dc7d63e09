//! Joining the DFA of the stems' sets with that of the cycles' profiles.
//!
//! Each of the two is minimized first. u (v)^ω is also uv (v)^ω, so after `$` the stem's DFA simply reads on,
//! beside that of the profiles. Far fewer pairs are reached so than if the state at `$` were remembered,
//! since a word leads many sets to the same one.

use super::profile_dfa::{ProfileDfa, WHAT};
use super::{factored_profiles, packed_profiles};
use crate::buchi::automaton::nba::Nba;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::reduction::prune::REDUCTION_STEPS;
use crate::buchi::reduction::simulation::simulators;
use crate::buchi::runs::profile::add_simulated;
use crate::dfa::{Dfa, Interner, Transitions, explore_each};
use crate::gf2::{BitMatrix, BitVector, bits};
use crate::{Limits, M2ma, Result};

/// The pairs are minimized at once, and often to a small part. So there may be this many times `max_states`.
const PAIRS_PER_STATE: usize = 10;
const PAIRS_BETWEEN_CHECKS: usize = 1024;

/// In the place of a pair's profile: no `$` has been read, or two.
const BEFORE_DOLLAR: u32 = u32::MAX;
const MALFORMED: u32 = u32::MAX - 1;

impl Nba {
    /// The minimal M2MA of L$. The work can be exponential in the number of states.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        self.to_dfa(limits)?.to_m2ma(limits)
    }

    /// The minimal DFA of L$. The work can be exponential in the number of states.
    pub fn to_dfa(&self, limits: &Limits) -> Result<Dfa> {
        let nba = self.with_table(self.table.reduced(limits)?.with_most_marks());
        let (transitions, accepting) = Halves::of(&nba, limits)?.joined(limits)?;
        let classes = nba.lasso_classes();
        let dfa = Dfa { alphabet: nba.lasso_alphabet, classes, transitions, accepting }.minimized();
        limits.check_states(WHAT, dfa.states())?;
        Ok(dfa)
    }
}

/// The two minimal DFAs, and which of their pairs of states accept.
struct Halves {
    stems: Transitions,
    cycles: Transitions,
    /// For each state of the two, its row or its column in `accepts`.
    set_of_stem: Vec<u32>,
    accepting_set_of_cycle: Vec<u32>,
    /// Whether a set that a stem reaches meets an accepting set.
    accepts: BitMatrix,
}

impl Halves {
    fn of(nba: &Nba, limits: &Limits) -> Result<Self> {
        let mut budget = Budget::new(REDUCTION_STEPS, limits);
        let simulators = within_limits(simulators(&nba.table, &nba.table, &mut budget))?;
        let simulated = simulators.as_ref().map(BitMatrix::transposed);
        let step = |set: &[u64], class, image: &mut [u64]| {
            nba.step_set(set, class, image);
            add_simulated(image, simulated.as_ref());
        };
        let (sets, stems) = explore_each(WHAT, &nba.initial_set(), nba.classes.count(), limits, step)?;
        let ProfileDfa { transitions: cycles, accepting_set_of, accepting_sets } =
            if nba.states() <= packed_profiles::MOST_STATES {
                packed_profiles::profile_dfa(nba, simulated.as_ref(), limits)?
            } else {
                factored_profiles::profile_dfa(&nba.table, simulators.as_ref(), limits)?
            };

        // Four copies of a bit for each pair: the matrix, its transposition, and the distinct rows of both.
        limits.check_memory(WHAT, sets.count() * accepting_sets.count() / 2)?;
        let accepts = BitMatrix::from_fn(sets.count(), accepting_sets.count(), |set, accepting| {
            bits::intersect(sets.key(set), accepting_sets.key(accepting))
        });
        let label_of_set = number_rows(&accepts);
        let label_of_accepting_set = number_rows(&accepts.transposed());
        let (stems, set_of_stem) = stems.minimized(|set| label_of_set[set]);
        let (cycles, profiles) =
            cycles.minimized(|profile| label_of_accepting_set[accepting_set_of[profile] as usize]);
        let accepting_set_of_cycle =
            profiles.iter().map(|&profile| accepting_set_of[profile as usize]).collect();
        Ok(Self { stems, cycles, set_of_stem, accepting_set_of_cycle, accepts })
    }

    /// The transitions and the accepting states of the reachable pairs. `$` is the last class.
    fn joined(self, limits: &Limits) -> Result<(Transitions, BitVector)> {
        let classes = self.stems.classes;
        let mut pairs = Interner::new(2);
        pairs.number(&[0, BEFORE_DOLLAR]);
        let sink = pairs.number(&[0, MALFORMED]);
        let mut targets = Vec::new();
        let mut accepting = BitVector::default();
        while accepting.len() < pairs.count() {
            let &[stem, cycle] = pairs.key(accepting.len()) else { unreachable!("a pair is two numbers") };
            let next_stems = self.stems.row(stem as usize).iter();
            match cycle {
                MALFORMED => targets.extend(std::iter::repeat_n(sink, classes + 1)),
                BEFORE_DOLLAR => {
                    targets.extend(next_stems.map(|&next| pairs.number(&[next, BEFORE_DOLLAR])));
                    targets.push(pairs.number(&[stem, 0]));
                }
                _ => {
                    let next_pairs = next_stems.zip(self.cycles.row(cycle as usize));
                    targets.extend(next_pairs.map(|(&stem, &cycle)| pairs.number(&[stem, cycle])));
                    targets.push(sink);
                }
            }
            accepting.push(cycle < MALFORMED && self.is_accepting(stem, cycle));
            if accepting.len() % PAIRS_BETWEEN_CHECKS == 0 {
                limits.check_states(WHAT, pairs.count() / PAIRS_PER_STATE)?;
                // The tables of the minimization that follows take the most.
                limits.check_memory(WHAT, 16 * targets.len() + 40 * pairs.count())?;
            }
        }
        Ok((Transitions { classes: classes + 1, targets }, accepting))
    }

    fn is_accepting(&self, stem: u32, cycle: u32) -> bool {
        let set = self.set_of_stem[stem as usize];
        self.accepts.get(set as usize, self.accepting_set_of_cycle[cycle as usize] as usize)
    }
}

/// A number for each row, the same for equal rows.
fn number_rows(matrix: &BitMatrix) -> Vec<u32> {
    let mut distinct = Interner::new(matrix.width());
    matrix.each_row().map(|row| distinct.number(row)).collect()
}
