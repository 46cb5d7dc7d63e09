//! The automaton.

use crate::graph::Graph;
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Result};

/// A state of a Büchi automaton, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

impl State {
    /// The number, for indexing.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A transition on each letter of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub source: State,
    pub class: u32,
    pub target: State,
    pub accepting: bool,
}

/// A nondeterministic Büchi automaton. A run is final if it takes accepting transitions forever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nba {
    pub(super) alphabet: Alphabet,
    pub(super) lasso_alphabet: Alphabet,
    pub(super) classes: LetterClasses,
    pub(super) initial: Vec<State>,
    /// Sorted, and at most one for a source, class and target.
    pub(super) edges: Vec<Edge>,
    /// Where in `edges` each state's own start, and where the last one's end.
    starts: Vec<usize>,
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
        let ends = transitions.iter().flat_map(|(source, _, target)| [source, target]);
        if initial.iter().chain(finals).chain(ends).any(|state| state.index() >= states)
            || transitions.iter().any(|(_, letter, _)| letter.index() >= alphabet.size())
        {
            return Err(Error::Invalid(
                "a Büchi automaton names a state or letter that it does not have".into(),
            ));
        }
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
        let blank = Self {
            alphabet,
            lasso_alphabet,
            classes,
            initial: Vec::new(),
            edges: Vec::new(),
            starts: Vec::new(),
        };
        Ok(blank.rebuilt(states, initial, edges))
    }

    /// Another automaton, with edges in this one's classes. Classes that act alike in it are merged.
    pub(super) fn rebuilt(&self, states: usize, mut initial: Vec<State>, mut edges: Vec<Edge>) -> Self {
        initial.sort_unstable();
        initial.dedup();
        edges.sort_unstable_by_key(|edge| (edge.source, edge.class, edge.target, !edge.accepting));
        edges.dedup_by_key(|edge| (edge.source, edge.class, edge.target));

        let mut behaviours = vec![Vec::new(); self.classes.count()];
        edges.iter().for_each(|edge| {
            behaviours[edge.class as usize].push((edge.source, edge.target, edge.accepting))
        });
        let merged = LetterClasses::by_key(&behaviours);
        edges.retain(|edge| merged.representative_of(Letter(edge.class)).0 == edge.class);
        edges.iter_mut().for_each(|edge| edge.class = merged.class_of(Letter(edge.class)) as u32);
        let classes =
            LetterClasses::by_key(self.classes.numbers().iter().map(|&class| merged.class_of(Letter(class))));

        let mut starts = vec![0; states + 1];
        edges.iter().for_each(|edge| starts[edge.source.index() + 1] += 1);
        (0..states).for_each(|state| starts[state + 1] += starts[state]);
        Self {
            alphabet: self.alphabet.clone(),
            lasso_alphabet: self.lasso_alphabet.clone(),
            classes,
            initial,
            edges,
            starts,
        }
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
        self.starts.len() - 1
    }

    pub(crate) fn dollar(&self) -> Letter {
        Letter(self.alphabet.size() as u32)
    }

    pub(crate) fn classes(&self) -> &LetterClasses {
        &self.classes
    }

    pub(crate) fn initial(&self) -> &[State] {
        &self.initial
    }

    #[inline]
    pub(crate) fn edges_from(&self, state: usize) -> &[Edge] {
        &self.edges[self.starts[state]..self.starts[state + 1]]
    }

    #[inline]
    pub(super) fn edges_on(&self, state: usize, class: usize) -> &[Edge] {
        let edges = self.edges_from(state);
        let edges = &edges[edges.partition_point(|edge| (edge.class as usize) < class)..];
        &edges[..edges.iter().take_while(|edge| edge.class as usize == class).count()]
    }

    /// The transitions, letter by letter.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (State, Letter, State)> {
        let members = self.classes.members();
        self.edges.iter().flat_map(move |edge| {
            members[edge.class as usize].clone().into_iter().map(|letter| (edge.source, letter, edge.target))
        })
    }

    pub(super) fn graph(&self) -> Graph {
        Graph::new(self.states(), self.edges.iter().map(|edge| (edge.source.index(), edge.target.index())))
    }

    /// Whether all of a state's transitions are accepting. A dead end counts, harmlessly.
    pub(crate) fn is_final(&self, state: usize) -> bool {
        self.edges_from(state).iter().all(|edge| edge.accepting)
    }

    /// An automaton of the same language whose accepting transitions are those of its final states.
    pub(crate) fn with_final_states(&self) -> Self {
        if self.edges.iter().all(|edge| !edge.accepting || self.is_final(edge.source.index())) {
            return self.clone();
        }
        // State 2q + 1 is q just after an accepting transition.
        let copy = |state: State, is_final: bool| State(2 * state.0 + u32::from(is_final));
        let copies = |edge: &Edge| {
            let target = copy(edge.target, edge.accepting);
            [false, true].map(|accepting| Edge {
                source: copy(edge.source, accepting),
                target,
                accepting,
                ..*edge
            })
        };
        let initial = self.initial.iter().map(|&state| copy(state, false)).collect();
        self.rebuilt(2 * self.states(), initial, self.edges.iter().flat_map(copies).collect())
            .reachable_part()
    }
}
