//! Strongly unambiguous Büchi automata, whose L$ has a small M2MA. The construction is that of Bousquet
//! and Löding, "Equivalence and Inclusion Problem for Strongly Unambiguous Büchi Automata" (LATA 2010), which
//! Angluin, Antonopoulos and Fisman read as an M2MA (CSL 2020).

use super::ambiguity::Ambiguity;
use crate::buchi::automaton::nba::Nba;
use crate::gf2::{BitVector, SparseMatrix};
use crate::graph::transitions::Edge;
use crate::words::{Letter, LetterClasses};
use crate::{Error, Limits, M2ma, Result};

/// A trimmed Büchi automaton on which no infinite word has two final runs.
#[derive(Clone, Debug)]
pub struct Suba(Nba);

impl Suba {
    /// Fails with [`Error::Invalid`], which shows a word with two final runs, if there is one.
    pub fn new(nba: &Nba, limits: &Limits) -> Result<Self> {
        let trimmed = nba.trimmed();
        let Some(Ambiguity { stem, cycle, states }) = trimmed.ambiguity(limits)? else {
            return Ok(Self(trimmed));
        };
        let numbers: Vec<_> = (1..).zip(nba.table.useful_states()).filter(|(_, useful)| *useful).collect();
        let [first, second]: [u32; 2] = states.map(|state| numbers[state.index()].0);
        let word = nba.lasso_alphabet.describe(&[stem, vec![nba.dollar()], cycle].concat());
        Err(Error::Invalid(format!(
            "the automaton is not strongly unambiguous: the word {word}, has two final runs, \
             from states {first} and {second}"
        )))
    }

    /// The automaton.
    pub fn nba(&self) -> &Nba {
        &self.0
    }

    /// Whether the automaton accepts `stem` followed by `cycle` forever.
    ///
    /// The only final run on (v)^ω is also the one on what follows the first v. So it returns to its
    /// first state after one v, and no longer cycle need be looked for (Bousquet and Löding).
    pub fn accepts(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        let mut starts = Vec::new();
        self.0.reach(stem, &mut starts);
        starts.into_iter().any(|start| {
            let mut runs = vec![(start, false)];
            for &letter in cycle {
                let class = self.0.classes.class_of(letter);
                let mut next = Vec::new();
                for (state, seen) in runs {
                    next.extend(
                        self.0
                            .edges_on(state.index(), class)
                            .iter()
                            .map(|edge| (edge.target, seen || edge.accepting)),
                    );
                }
                next.sort_unstable();
                next.dedup();
                runs = next;
            }
            runs.contains(&(start, true))
        })
    }

    /// An M2MA of L$ with dimension n + 2n², which is seldom minimal.
    ///
    /// It is an unambiguous finite automaton, so counting its runs modulo 2 decides acceptance. It
    /// follows the SUBA up to `$`, and from there also remembers the state at `$` and whether it has
    /// taken an accepting transition. It accepts on returning to that state after one.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        const WHAT: &str = "the SUBA's unambiguous finite automaton";
        let nba = &self.0;
        let states = self.0.states();
        if states == 0 {
            return Ok(M2ma::empty(&nba.lasso_alphabet));
        }
        let (dimension, classes): (_, LetterClasses) = (states + 2 * states * states, nba.lasso_classes());
        limits.check_states(WHAT, dimension)?;
        limits.check_memory(WHAT, 16 * (dimension * classes.count() + states * nba.table.edges.len()))?;
        let in_cycle = |start: usize, state: usize, seen: bool| {
            states + 2 * (start * states + state) + usize::from(seen)
        };

        let mut matrices = Vec::new();
        for class in 0..nba.classes.count() {
            let mut matrix = SparseMatrix::new(dimension);
            for state in 0..states {
                matrix.push_row(nba.edges_on(state, class).iter().map(|edge| edge.target.0));
            }
            for (start, state) in (0..states).flat_map(|start| (0..states).map(move |state| (start, state))) {
                for seen in [false, true] {
                    let next =
                        |edge: &Edge| in_cycle(start, edge.target.index(), seen || edge.accepting) as u32;
                    matrix.push_row(nba.edges_on(state, class).iter().map(next));
                }
            }
            matrices.push(matrix.into());
        }
        let mut dollar = SparseMatrix::new(dimension);
        for row in 0..dimension {
            dollar.push_row((row < states).then(|| in_cycle(row, row, false) as u32));
        }
        matrices.push(dollar.into());

        let mut initial = BitVector::zeros(dimension);
        let mut finals = BitVector::zeros(dimension);
        for state in nba.initial().iter() {
            initial.set(state.index(), true);
        }
        for state in 0..states {
            finals.set(in_cycle(state, state, true), true);
        }
        Ok(M2ma::from_parts(&nba.lasso_alphabet, &classes, initial, matrices, finals))
    }
}
