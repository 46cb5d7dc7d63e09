//! From a counterexample to a new column, by binary search.
//!
//! Let sᵢ be the hypothesis's state after i letters of w, and g(i) = Σⱼ sᵢ[j] · f(xⱼ · w[i..]). Then
//! g(0) is the truth and g(|w|) the hypothesis's answer. Where g(i) ≠ g(i + 1), the hypothesis is
//! wrong about some xⱼ · w[i] on the suffix w[i + 1..].

use super::growth::Columns;
use super::hypothesis::{Hypothesis, Place};
use super::learner::Learner;
use super::teacher::Counterexample;
use crate::gf2::{BitMatrix, BitVector};
use crate::oracle::{Again, Membership};
use crate::words::{Letter, Word};
use crate::{Error, Result};

/// The terms of g at one position.
struct Probe {
    position: usize,
    /// The j in the sum.
    state: BitVector,
    /// Those of them whose word is accepted.
    accepted: BitVector,
}

impl Probe {
    fn value(&self) -> bool {
        self.state.dot(&self.accepted)
    }
}

impl Learner {
    /// Grows the hypothesis until it is right about a word. It may be so already.
    pub fn refine(&mut self, oracle: &mut dyn Membership, counterexample: &Counterexample) -> Result<()> {
        let Counterexample { word: original, accepted } = counterexample;
        let word: Word =
            original.iter().map(|&letter| self.hypothesis.classes.representative_of(letter)).collect();
        let mut columns = Vec::new();
        while self.hypothesis.accepts(&word) != *accepted {
            if columns.is_empty() {
                columns = self.hypothesis.table.suffix_nodes(&word);
                self.confirm(oracle, counterexample, &word, columns[0])?;
            }
            self.room()?;
            self.use_counterexample(oracle, &word, &columns, *accepted)?;
        }
        Ok(())
    }

    /// Asks the oracle itself, past its caches: a false counterexample would be found again and again,
    /// and a slip would be fitted like any other answer.
    fn confirm(
        &mut self,
        oracle: &mut dyn Membership,
        claim: &Counterexample,
        word: &[Letter],
        column: u32,
    ) -> Result<()> {
        let table = &mut self.hypothesis.table;
        if table.ask(&mut Again(oracle), &[0], &[column], &self.limits)?.get(0, 0) == claim.accepted {
            return Ok(());
        }
        if word != claim.word
            && oracle.answers(&[&claim.word].into_iter().collect())?.get(0) == claim.accepted
        {
            let other = self.hypothesis.alphabet.describe(word);
            let message = format!("says that some letters act alike, but answers otherwise for {other}");
            return Err(Error::Oracle { message, word: Some(claim.word.clone()) });
        }
        Err(Error::FalseCounterexample { word: claim.word.clone(), accepted: !claim.accepted })
    }

    /// `suffixes` has the node of the word's rest at each position.
    fn use_counterexample(
        &mut self,
        oracle: &mut dyn Membership,
        word: &[Letter],
        suffixes: &[u32],
        truth: bool,
    ) -> Result<()> {
        let dimension = self.hypothesis.dimension();
        if dimension == 0 {
            let nodes = vec![suffixes[0]];
            let columns =
                Columns { nodes, on_basis: BitMatrix::zeros(0, 1), on_frontier: BitMatrix::identity(1) };
            return self.add_columns(oracle, &columns).map(drop);
        }
        // While the word stays in the basis, g is the truth at no cost.
        let (index, rest) = self.hypothesis.within_basis(0, word);
        let position = word.len() - rest.len();
        if position == word.len() {
            return Err(Error::contradiction(word.to_vec()));
        }
        let state = BitVector::unit(dimension, index);
        let accepted = if truth { state.clone() } else { BitVector::zeros(dimension) };
        let mut low = Probe { position, state, accepted };
        let mut high = None::<Probe>;
        // An exact equivalence oracle's word is wrong right after it leaves the basis.
        let mut middle = position + 1;
        let high = loop {
            let probe = self.probe(oracle, word, &low, middle, suffixes[middle])?;
            if probe.value() == truth {
                low = probe;
            } else {
                high = Some(probe);
            }
            if let Some(high) = high.take_if(|high| high.position == low.position + 1) {
                break high;
            }
            middle = (low.position + high.as_ref().map_or(word.len(), |high| high.position)).div_ceil(2);
        };
        let columns = self.complete_column(oracle, suffixes[high.position], &high)?;
        match self.add_columns(oracle, &columns)? {
            0 => Err(Error::contradiction(self.contradicted_word(word, &low, &columns))),
            _ => Ok(()),
        }
    }

    fn probe(
        &mut self,
        oracle: &mut dyn Membership,
        word: &[Letter],
        from: &Probe,
        position: usize,
        column: u32,
    ) -> Result<Probe> {
        let hypothesis = &mut self.hypothesis;
        let state = hypothesis.run(from.state.clone(), &word[from.position..position]);
        if position == word.len() {
            return Ok(Probe { position, state, accepted: hypothesis.finals.clone() });
        }
        let mut accepted = BitVector::zeros(state.len());
        let indices: Vec<_> = state.ones().collect();
        let rows: Vec<_> = indices.iter().map(|&index| hypothesis.basis[index]).collect();
        for row in hypothesis.table.ask(oracle, &rows, &[column], &self.limits)?.nonzero_rows() {
            accepted.set(indices[row], true);
        }
        Ok(Probe { position, state, accepted })
    }

    /// Asks for the cells of the probe's column that the probe has not.
    fn complete_column(
        &mut self,
        oracle: &mut dyn Membership,
        column: u32,
        probe: &Probe,
    ) -> Result<Columns> {
        let mut accepted = probe.accepted.clone();
        if column != 0 {
            let Hypothesis { basis, table, .. } = &mut self.hypothesis;
            // Few are known, so the others are copied and found again by runs.
            let (mut missing, mut next, mut gaps) = (Vec::with_capacity(basis.len()), 0, Vec::new());
            for known in probe.state.ones().chain([basis.len()]) {
                missing.extend_from_slice(&basis[next..known]);
                gaps.push(missing.len());
                next = known + 1;
            }
            for row in table.ask(oracle, &missing, &[column], &self.limits)?.nonzero_rows() {
                accepted.set(row + gaps.partition_point(|&gap| gap <= row), true);
            }
        }
        let on_frontier =
            self.hypothesis.table.ask(oracle, &self.hypothesis.frontier, &[column], &self.limits)?;
        Ok(Columns { nodes: vec![column], on_basis: BitMatrix::from(&accepted).transposed(), on_frontier })
    }

    /// The column shows no fault though g changed, so some xⱼ · σy was answered unlike xⱼσ · y.
    fn contradicted_word(&self, word: &[Letter], low: &Probe, columns: &Columns) -> Word {
        let hypothesis = &self.hypothesis;
        let child = |index| hypothesis.child(index, hypothesis.classes.class_of(word[low.position]));
        let cell = |node: usize| match hypothesis.places[node] {
            Place::Basis(row) => columns.on_basis.get(row as usize, 0),
            Place::Frontier(row) => columns.on_frontier.get(row as usize, 0),
        };
        let differing = low.state.ones().find(|&index| low.accepted.get(index) != cell(child(index)));
        differing.map_or(word.to_vec(), |index| hypothesis.table.word(child(index) as u32, columns.nodes[0]))
    }
}
