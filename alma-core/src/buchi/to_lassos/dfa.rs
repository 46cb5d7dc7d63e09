//! The minimal DFA of L$.
//!
//! Whether u $ v is accepted depends on the set of states after u, and on the transition profile of
//! v. The DFAs of the sets and of the profiles are built apart, and each is minimized before they
//! are joined, so that their product never exists.

use super::sparse_cycles::{self, ProfileDfa};
use crate::buchi::automaton::nba::Nba;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::reduction::prune::REDUCTION_STEPS;
use crate::buchi::reduction::simulation::simulators;
use crate::buchi::runs::profile::keep_accepting;
use crate::dfa::{Dfa, Interner, Transitions, explore};
use crate::gf2::{BitMatrix, BitVector, bits};
use crate::{Limits, M2ma, Result};

const WHAT: &str = "the DFA of the Büchi automaton's lassos";

/// The profile DFA is minimized once for each kind of set. The states of all those rounds together
/// may be this many times `max_states`.
const ROUNDS: usize = 10;

impl Nba {
    /// The minimal M2MA of L$. The work can be exponential in the number of states.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        self.to_dfa(limits)?.to_m2ma(limits)
    }

    /// The minimal DFA of L$. The work can be exponential in the number of states.
    pub fn to_dfa(&self, limits: &Limits) -> Result<Dfa> {
        let nba = self.with_table(self.table.reduced(limits)?.with_most_marks());
        let simulators = simulators(&nba.table, &nba.table, &mut Budget::new(REDUCTION_STEPS, limits));
        let simulators = within_limits(simulators)?;
        let simulates = simulators.as_ref().map(BitMatrix::transposed);
        let construction = Construction { simulates, nba: &nba, limits };
        let (sets, stems) = construction.stems()?;
        let (cycles, outcome_of, outcomes) = match nba.set_width() {
            1 => construction.cycles()?,
            _ => sparse_cycles::cycles(WHAT, &nba.table, simulators.as_ref(), limits)?,
        };

        limits.check_memory(WHAT, sets.count() * outcomes.count() / 2)?;
        let accepts = BitMatrix::from_fn(sets.count(), outcomes.count(), |set, outcome| {
            bits::intersect(sets.key(set), outcomes.key(outcome))
        });
        let (mut kinds_of_sets, mut kinds_of_outcomes) =
            (Interner::new(accepts.width()), Interner::new(accepts.rows().div_ceil(64)));
        let kind_of_set: Vec<_> = accepts.each_row().map(|row| kinds_of_sets.number(row)).collect();
        let kind_of_outcome: Vec<_> =
            accepts.transposed().each_row().map(|row| kinds_of_outcomes.number(row)).collect();
        let (stems, sets) = stems.minimized(|set| kind_of_set[set]);
        let (cycles, profiles) = cycles.minimized(|profile| kind_of_outcome[outcome_of[profile] as usize]);
        limits.check_states(WHAT, kinds_of_sets.count() * cycles.states() / ROUNDS)?;

        // The states: the stems, a sink, and the cycles once for each kind of set.
        let sink = stems.states() as u32;
        let mut accepting = BitVector::zeros(stems.states() + 1);
        let (mut after_dollar, mut entries) = (vec![sink; stems.classes + 1], Vec::new());
        for accepted_outcomes in kinds_of_sets.keys() {
            let is_accepted =
                |cycle: usize| bits::get(accepted_outcomes, outcome_of[profiles[cycle] as usize] as usize);
            let (part, originals) = cycles.minimized(|cycle| is_accepted(cycle).into());
            let entry = accepting.len() as u32;
            entries.push(entry);
            for (state, &original) in originals.iter().enumerate() {
                after_dollar.extend(part.row(state).iter().map(|target| entry + target).chain([sink]));
                accepting.push(is_accepted(original as usize));
            }
            limits.check_states(WHAT, accepting.len())?;
            limits.check_memory(WHAT, 20 * after_dollar.len() + 40 * accepting.len())?;
        }
        let mut targets = Vec::new();
        for (stem, &set) in sets.iter().enumerate() {
            targets.extend(stems.row(stem).iter().chain([&entries[kind_of_set[set as usize] as usize]]));
        }
        targets.append(&mut after_dollar);
        let transitions = Transitions { classes: stems.classes + 1, targets };
        Ok(Dfa { alphabet: nba.lasso_alphabet.clone(), classes: nba.lasso_classes(), transitions, accepting }
            .minimized())
    }
}

struct Construction<'a> {
    nba: &'a Nba,
    /// Row q lists the states that q simulates.
    simulates: Option<BitMatrix>,
    limits: &'a Limits,
}

/// One state's part of the packed profiles: the number of its row, in the DFA of its rows.
struct Field {
    rows: Interner,
    transitions: Transitions,
    word: usize,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    fn read(&self, profile: &[u64]) -> usize {
        (profile[self.word] >> self.shift & self.mask) as usize
    }
}

impl Construction<'_> {
    /// Adds the states that a set's states simulate. They accept nothing more, and sets that
    /// differed only in them become one.
    fn close(&self, set: &mut [u64]) {
        if let Some(simulates) = &self.simulates {
            let members = set.to_vec();
            bits::ones(&members).for_each(|state| bits::unite(set, simulates.row(state)));
        }
    }

    fn explore(
        &self,
        initial: &[u64],
        step: impl Fn(&[u64], usize, &mut [u64]),
    ) -> Result<(Interner, Transitions)> {
        explore(WHAT, initial, self.nba.classes.count(), self.limits, |states, class, images| {
            images.resize(states.len(), 0);
            for (state, image) in states.chunks(initial.len()).zip(images.chunks_mut(initial.len())) {
                step(state, class, image);
            }
        })
    }

    /// The subset construction.
    fn stems(&self) -> Result<(Interner, Transitions)> {
        self.explore(&self.nba.initial_set(), |set, class, image| {
            self.nba.step_set(set, class, image);
            self.close(image);
        })
    }

    fn fields(&self) -> Result<Vec<Field>> {
        let (nba, width) = (self.nba, self.nba.set_width());
        let component = nba.table.graph(|_| true).components();
        let (mut fields, mut used_bits, mut all_rows) = (Vec::new(), 0u32, 0);
        for state in 0..nba.states() {
            // A mark matters only on a way back to the state.
            let mut returning = vec![0; width];
            (0..nba.states())
                .filter(|&other| component[other] == component[state])
                .for_each(|other| bits::insert(&mut returning, other));
            let (rows, transitions) =
                self.explore(BitVector::unit(128 * width, state).words(), |row, class, image| {
                    nba.step_row(row, class, image);
                    let (reached, marked) = image.split_at_mut(width);
                    self.close(reached);
                    self.close(marked);
                    marked.iter_mut().zip(&returning).for_each(|(marked, returning)| *marked &= returning);
                })?;
            all_rows += rows.count();
            self.limits.check_states(WHAT, all_rows)?;
            self.limits.check_memory(WHAT, all_rows * (32 * width + 8 * transitions.classes + 16))?;
            let field_bits = rows.count().next_power_of_two().trailing_zeros().max(1);
            if used_bits % 64 + field_bits > 64 {
                used_bits = used_bits.next_multiple_of(64);
            }
            let (word, shift) = (used_bits as usize / 64, used_bits % 64);
            fields.push(Field { rows, transitions, word, shift, mask: (1 << field_bits) - 1 });
            used_bits += field_bits;
        }
        Ok(fields)
    }

    /// Packs a profile into a few words, which suits small automata.
    fn cycles(&self) -> Result<ProfileDfa> {
        let fields = self.fields()?;
        let empty_word = vec![0; fields.last().map_or(1, |field| field.word + 1)];
        let (profiles, transitions) = self.explore(&empty_word, |profile, class, image| {
            for field in &fields {
                image[field.word] |=
                    (field.transitions.next(field.read(profile), class) as u64) << field.shift;
            }
        })?;
        let mut all = vec![0; self.nba.set_width()];
        (0..self.nba.states()).for_each(|state| bits::insert(&mut all, state));
        let (mut states, mut spare) = (all.clone(), all.clone());
        let (mut outcomes, mut outcome_of) = (Interner::new(all.len()), Vec::new());
        let mut rows = Vec::new();
        for profile in profiles.keys() {
            if outcome_of.len() % 4096 == 0 {
                self.limits.check_stop()?;
            }
            rows.clear();
            rows.extend(fields.iter().map(|field| field.rows.key(field.read(profile))));
            states.copy_from_slice(&all);
            keep_accepting(|state| rows[state], &mut states, &mut spare);
            outcome_of.push(outcomes.number(&states));
        }
        Ok((transitions, outcome_of, outcomes))
    }
}
