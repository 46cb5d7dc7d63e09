//! From a counterexample to a new column: the Rivest–Schapire search, for sums of rows.
//!
//! Rivest and Schapire, "Inference of Finite Automata Using Homing Sequences" (1993), replace the start
//! of a counterexample w by an access word. Here the hypothesis is in a sum of states after i letters,
//! so let g(i) be the sum of the oracle's answers on x · w[i..], over the access words x of those states.
//! Then g(0) is the truth, and g(|w|) the hypothesis's answer. A *breakpoint* is an i with
//! g(i) ≠ g(i + 1). There the hypothesis is wrong about some x · w[i] on the suffix w[i + 1..], so
//! that suffix raises the rank of the table.

use super::hypothesis::Hypothesis;
use super::ids::{PrefixId, StateId, SuffixId};
use super::table::{Candidates, ObservationTable, Place};
use super::teacher::Counterexample;
use crate::gf2::{BitMatrix, BitVector};
use crate::oracle::{Again, Membership};
use crate::words::{Letter, Word};
use crate::{Error, Limits, Result};

/// The backward search lengthens the suffix by one part in so many, and by a letter at least. So it
/// tries every suffix of up to 8 letters, and only about 30 for a word of 1,000.
const BACKWARD_STEP: usize = 4;

/// Which breakpoint to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    /// The last, which has the shortest suffix. A column is part of many words, so this pays for a few
    /// more probes. Far from the end, a pair of breakpoints can be stepped over.
    Backward,
    /// The one right where the word leaves the basis, if there is one. That takes a single probe.
    Forward,
}

/// A counterexample on which the oracle has repeated its answer.
pub(super) struct Confirmed<'a> {
    /// As the table spells it.
    word: &'a [Letter],
    /// The word without its end marker, if it has one.
    letters: &'a [Letter],
    ending: usize,
    /// For each position, the rest of the word.
    suffixes: Vec<SuffixId>,
    truth: bool,
}

/// The terms of g at one position.
struct Probe {
    position: usize,
    /// The states in the sum.
    states: BitVector,
    /// Those of them whose word is accepted. At the end of the word, also all other such states.
    accepted: BitVector,
}

impl Probe {
    fn value(&self) -> bool {
        self.states.dot(&self.accepted)
    }
}

pub(super) struct Breakpoint {
    /// The suffix after the breakpoint.
    pub column: Candidates,
    /// The probe before it. There is none while the table is empty.
    before: Option<Probe>,
}

/// Asks the oracle itself about `word`, the table's spelling of a counterexample, past its caches.
/// A false counterexample would be found again and again, and a slip would be fitted like any answer.
pub(super) fn confirm<'a>(
    table: &mut ObservationTable,
    oracle: &mut dyn Membership,
    claim: &Counterexample,
    word: &'a [Letter],
    limits: &Limits,
) -> Result<Confirmed<'a>> {
    let (letters, ending) = table.split_ending(word).expect("the table has spelled the word");
    let suffixes = table.hankel.name_all_suffixes(word);
    let truth = table.hankel.ask(&mut Again(oracle), &[PrefixId::EMPTY], &suffixes[..1], limits)?.get(0, 0);
    if truth == claim.accepted {
        return Ok(Confirmed { word, letters, ending, suffixes, truth });
    }
    if word != claim.word && oracle.answers(&[&claim.word].into_iter().collect())?.get(0) == claim.accepted {
        let other = table.alphabet.describe(letters);
        let message = format!("says that some letters act alike, but answers otherwise for {other}");
        return Err(Error::Oracle { message, word: Some(claim.word.clone()) });
    }
    Err(Error::FalseCounterexample { word: claim.word.clone(), accepted: truth })
}

impl Confirmed<'_> {
    /// The hypothesis must be wrong about the word.
    pub fn find_breakpoint(
        &self,
        table: &mut ObservationTable,
        oracle: &mut dyn Membership,
        search: Search,
        limits: &Limits,
    ) -> Result<Breakpoint> {
        if table.dimension() == 0 {
            // The only row is ε, and the word itself is accepted from there.
            let column = Candidates {
                suffixes: vec![self.suffixes[0]],
                on_basis: BitMatrix::zeros(0, 1),
                on_frontier: BitMatrix::identity(1),
            };
            return Ok(Breakpoint { column, before: None });
        }

        // Throughout, g is the truth at `low`, and the hypothesis's answer at `high`.
        let mut low = self.end_of_basis(table)?;
        let mut high = None;
        let to_try = match search {
            Search::Forward => vec![low.position + 1],
            Search::Backward => self.positions_near_the_end(low.position),
        };
        for (position, states) in self.vectors_at(table, &low, &to_try).into_iter().rev() {
            let probe = self.probe(table, oracle, position, states, limits)?;
            if probe.value() == self.truth {
                low = probe;
                break;
            }
            high = Some(probe);
        }
        let high = loop {
            if let Some(high) = high.take_if(|high| high.position == low.position + 1) {
                break high;
            }
            let end = high.as_ref().map_or(self.letters.len(), |high| high.position);
            let middle = (low.position + end).div_ceil(2);
            let states = Hypothesis::of(table).run(low.states.clone(), &self.letters[low.position..middle]);
            let probe = self.probe(table, oracle, middle, states, limits)?;
            if probe.value() == self.truth {
                low = probe;
            } else {
                high = Some(probe);
            }
        };
        Ok(Breakpoint { column: self.complete_column(table, oracle, high, limits)?, before: Some(low) })
    }

    /// The last position up to which the word is an access word. There g is the truth at no cost.
    fn end_of_basis(&self, table: &ObservationTable) -> Result<Probe> {
        let (state, rest) = Hypothesis::of(table).follow_basis(StateId::INITIAL, self.letters);
        if rest.is_empty() {
            // The final vector holds the oracle's own, earlier answer on this very word.
            return Err(Error::contradiction(self.word.to_vec()));
        }
        let states = BitVector::unit(table.dimension(), state.index());
        let accepted = if self.truth { states.clone() } else { BitVector::zeros(table.dimension()) };
        Ok(Probe { position: self.letters.len() - rest.len(), states, accepted })
    }

    /// Ascending positions after `start`, which lie further apart the further they are from the end.
    fn positions_near_the_end(&self, start: usize) -> Vec<usize> {
        let longer = |length: &usize| Some(length + (length / BACKWARD_STEP).max(1));
        let lengths = std::iter::successors(Some(1), longer);
        let end = self.letters.len();
        let lengths: Vec<_> = lengths.take_while(|length| start + length < end).collect();
        lengths.iter().rev().map(|length| end - length).collect()
    }

    /// The hypothesis's vector at each of some ascending positions, by one run from an earlier probe.
    fn vectors_at(
        &self,
        table: &ObservationTable,
        from: &Probe,
        positions: &[usize],
    ) -> Vec<(usize, BitVector)> {
        let mut vectors: Vec<(usize, BitVector)> = Vec::new();
        for &position in positions {
            let (start, vector) = vectors.last().cloned().unwrap_or((from.position, from.states.clone()));
            vectors.push((position, Hypothesis::of(table).run(vector, &self.letters[start..position])));
        }
        vectors
    }

    /// Asks for the terms of g at a position where the hypothesis is in the sum of these `states`.
    fn probe(
        &self,
        table: &mut ObservationTable,
        oracle: &mut dyn Membership,
        position: usize,
        states: BitVector,
        limits: &Limits,
    ) -> Result<Probe> {
        if position == self.letters.len() {
            return Ok(Probe { position, states, accepted: table.final_vectors[self.ending].clone() });
        }
        let indices: Vec<_> = states.ones().collect();
        let rows: Vec<_> = indices.iter().map(|&state| table.basis[state]).collect();
        let mut accepted = BitVector::zeros(states.len());
        for row in table.hankel.ask(oracle, &rows, &[self.suffixes[position]], limits)?.nonzero_rows() {
            accepted.set(indices[row], true);
        }
        Ok(Probe { position, states, accepted })
    }

    /// Asks for the cells of the probe's suffix that the probe does not have.
    fn complete_column(
        &self,
        table: &mut ObservationTable,
        oracle: &mut dyn Membership,
        probe: Probe,
        limits: &Limits,
    ) -> Result<Candidates> {
        let suffixes = vec![self.suffixes[probe.position]];
        let mut accepted = probe.accepted;
        if probe.position < self.letters.len() {
            // Few states are known, so the others are copied in runs. A gap is where a known one was left out.
            let mut missing = Vec::with_capacity(table.dimension());
            let mut gaps = Vec::new();
            let mut next = 0;
            for known in probe.states.ones().chain([table.dimension()]) {
                missing.extend_from_slice(&table.basis[next..known]);
                gaps.push(missing.len());
                next = known + 1;
            }
            for row in table.hankel.ask(oracle, &missing, &suffixes, limits)?.nonzero_rows() {
                // `row` counts only the missing states, so the known ones before it are added.
                accepted.set(row + gaps.partition_point(|&gap| gap <= row), true);
            }
        }
        let on_frontier = table.hankel.ask(oracle, &table.frontier, &suffixes, limits)?;
        Ok(Candidates { suffixes, on_basis: BitMatrix::from(&accepted).transposed(), on_frontier })
    }

    /// If a breakpoint's column does not raise the rank, the oracle has answered some x · σy unlike
    /// xσ · y. This finds that word.
    pub fn contradicted_word(&self, table: &ObservationTable, breakpoint: &Breakpoint) -> Word {
        let Breakpoint { column, before: Some(before) } = breakpoint else { return self.word.to_vec() };
        let class = table.classes.class_of(self.letters[before.position]);
        for state in before.states.ones().map(StateId::new) {
            let cell = match table.successor(state, class) {
                Place::Basis(next) => column.on_basis.get(next.index(), 0),
                Place::Frontier(row) => column.on_frontier.get(row.index(), 0),
            };
            if cell != before.accepted.get(state.index()) {
                return table.hankel.word(table.extension(state, class), column.suffixes[0]);
            }
        }
        self.word.to_vec()
    }
}
