//! Büchi automata over named letters.

use crate::graph::transitions::{Edge, State, TransitionTable, check_ranges};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Limits, Result};

/// A nondeterministic Büchi automaton. A run is final if it takes accepting transitions forever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nba {
    pub(crate) alphabet: Alphabet,
    pub(crate) lasso_alphabet: Alphabet,
    pub(crate) classes: LetterClasses,
    pub(crate) table: TransitionTable,
}

impl Nba {
    /// An automaton with final states. Fails if a state or letter is out of range, or `$` a letter.
    ///
    /// ```
    /// use alma_core::buchi::{Nba, State};
    /// use alma_core::words::{Alphabet, Letter};
    ///
    /// let (a, b, p, q) = (Letter(0), Letter(1), State(0), State(1));
    /// let transitions = [(p, a, p), (p, b, p), (p, b, q), (q, b, q)];
    /// let finitely_many_a = Nba::new(Alphabet::new(["a", "b"])?, 2, &[p], &[q], &transitions)?;
    /// assert!(finitely_many_a.accepts(&[a, a], &[b]));
    /// assert_eq!(finitely_many_a.to_m2ma(&Default::default())?.dimension(), 3);
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn new(
        alphabet: Alphabet,
        states: usize,
        initial: &[State],
        finals: &[State],
        transitions: &[(State, Letter, State)],
    ) -> Result<Self> {
        check_ranges("a Büchi automaton", &alphabet, states, [initial, finals], transitions)?;
        let mut is_final = vec![false; states];
        finals.iter().for_each(|state| is_final[state.index()] = true);
        let edge = |&(source, letter, target): &(State, Letter, State)| Edge {
            source,
            class: letter.0,
            target,
            accepting: is_final[source.index()],
        };
        let classes = LetterClasses::distinct(alphabet.size());
        Self::from_edges(alphabet, classes, states, initial.to_vec(), transitions.iter().map(edge).collect())
    }

    pub(crate) fn from_edges(
        alphabet: Alphabet,
        classes: LetterClasses,
        states: usize,
        initial: Vec<State>,
        edges: Vec<Edge>,
    ) -> Result<Self> {
        let lasso_alphabet = alphabet.with_dollar()?;
        let (classes, table) =
            TransitionTable::new(classes.count(), states, initial, edges).with_merged_classes(&classes);
        Ok(Self { alphabet, lasso_alphabet, classes, table })
    }

    /// Another automaton over the same letters, from a table in this one's classes.
    pub(crate) fn with_table(&self, table: TransitionTable) -> Self {
        let (classes, table) = table.with_merged_classes(&self.classes);
        Self { alphabet: self.alphabet.clone(), lasso_alphabet: self.lasso_alphabet.clone(), classes, table }
    }

    /// The letters of the infinite words.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same letters, then `$`.
    pub fn lasso_alphabet(&self) -> &Alphabet {
        &self.lasso_alphabet
    }

    /// Which letters of the [lasso alphabet](Self::lasso_alphabet) have the same transitions.
    pub fn lasso_classes(&self) -> LetterClasses {
        self.classes.with_dollar()
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.table.states()
    }

    pub(crate) fn dollar(&self) -> Letter {
        Letter(self.alphabet.size() as u32)
    }

    pub(crate) fn classes(&self) -> &LetterClasses {
        &self.classes
    }

    pub(crate) fn initial(&self) -> &[State] {
        &self.table.initial
    }

    #[inline]
    pub(crate) fn edges_from(&self, state: usize) -> &[Edge] {
        self.table.edges_from(state)
    }

    #[inline]
    pub(crate) fn edges_on(&self, state: usize, class: usize) -> &[Edge] {
        self.table.edges_on(state, class)
    }

    /// The transitions, letter by letter.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (State, Letter, State)> {
        let members = self.classes.members();
        self.table.edges.iter().flat_map(move |edge| {
            members[edge.class as usize].clone().into_iter().map(|letter| (edge.source, letter, edge.target))
        })
    }

    /// Whether all of a state's transitions are accepting. A dead end counts, harmlessly.
    pub(crate) fn is_final(&self, state: usize) -> bool {
        self.table.is_final(state)
    }

    /// An automaton of the same language whose accepting transitions are those of its final states.
    pub(crate) fn with_final_states(&self) -> Self {
        self.with_table(self.table.with_final_states())
    }

    pub(crate) fn reachable_states(&self) -> Vec<bool> {
        self.table.reachable_states()
    }

    pub(crate) fn reachable_part(&self) -> Self {
        self.with_table(self.table.restricted(&self.reachable_states()))
    }

    /// Without the states that lie on no accepting run.
    pub fn trimmed(&self) -> Self {
        self.with_table(self.table.trimmed())
    }

    /// Trimmed, with states that simulate each other merged and needless transitions dropped.
    pub fn reduced(&self) -> Self {
        self.reduced_within(&Limits::default()).expect("there is no stop signal")
    }

    /// [`reduced`](Self::reduced), as far as the limits allow. It fails only if it is stopped.
    pub(crate) fn reduced_within(&self, limits: &Limits) -> Result<Self> {
        Ok(self.with_table(self.table.reduced(limits)?))
    }
}
