//! From a counterexample to a new column, by binary search.
//!
//! Let sᵢ be the hypothesis's state after i letters of w, and g(i) = Σⱼ sᵢ[j] · f(xⱼ · w[i..]). Then
//! g(0) is the truth and g(|w|) the hypothesis's answer. Where g(i) ≠ g(i + 1), the hypothesis is
//! wrong about some xⱼ · w[i] on the suffix w[i + 1..].

use super::growth::Columns;
use super::hypothesis::Place;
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
        let mut confirmed = false;
        while self.hypothesis.accepts(&word) != *accepted {
            if !std::mem::replace(&mut confirmed, true) {
                self.confirm(oracle, counterexample, &word)?;
            }
            self.room()?;
            self.use_counterexample(oracle, &word, *accepted)?;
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
    ) -> Result<()> {
        let table = &mut self.hypothesis.table;
        let column = table.suffix_node(word);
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

    fn use_counterexample(
        &mut self,
        oracle: &mut dyn Membership,
        word: &[Letter],
        truth: bool,
    ) -> Result<()> {
        let dimension = self.hypothesis.dimension();
        if dimension == 0 {
            let nodes = vec![self.hypothesis.table.suffix_node(word)];
            let columns =
                Columns { nodes, on_basis: BitMatrix::zeros(0, 1), on_frontier: BitMatrix::identity(1) };
            return self.add_columns(oracle, &columns).map(drop);
        }
        // While the word stays in the basis, g is the truth at no cost.
        let (mut position, mut index) = (0, 0);
        while let Some(&letter) = word.get(position)
            && let Place::Basis(next) =
                self.hypothesis.places[self.hypothesis.child(index, self.hypothesis.classes.class_of(letter))]
        {
            (position, index) = (position + 1, next as usize);
        }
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
            let probe = self.probe(oracle, word, &low, middle)?;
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
        let columns = self.complete_column(oracle, word, &high)?;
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
    ) -> Result<Probe> {
        let hypothesis = &mut self.hypothesis;
        let letters = word[from.position..position].iter();
        let state = letters.fold(from.state.clone(), |state, &letter| hypothesis.step(&state, letter));
        if position == word.len() {
            return Ok(Probe { position, state, accepted: hypothesis.finals.clone() });
        }
        let column = hypothesis.table.suffix_node(&word[position..]);
        let mut accepted = BitVector::zeros(state.len());
        self.ask_basis(oracle, state.ones().collect(), column, &mut accepted)?;
        Ok(Probe { position, state, accepted })
    }

    fn ask_basis(
        &mut self,
        oracle: &mut dyn Membership,
        indices: Vec<usize>,
        column: u32,
        answers: &mut BitVector,
    ) -> Result<()> {
        let rows: Vec<_> = indices.iter().map(|&index| self.hypothesis.basis[index]).collect();
        let cells = self.hypothesis.table.ask(oracle, &rows, &[column], &self.limits)?;
        indices.into_iter().zip(cells.each_row()).for_each(|(index, cell)| answers.set(index, cell[0] == 1));
        Ok(())
    }

    /// Asks for the cells of the probe's column that the probe has not.
    fn complete_column(
        &mut self,
        oracle: &mut dyn Membership,
        word: &[Letter],
        probe: &Probe,
    ) -> Result<Columns> {
        let column = self.hypothesis.table.suffix_node(&word[probe.position..]);
        let mut accepted = probe.accepted.clone();
        if column != 0 {
            let missing = (0..accepted.len()).filter(|&index| !probe.state.get(index)).collect();
            self.ask_basis(oracle, missing, column, &mut accepted)?;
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
