//! Büchi automata over named letters.

use super::numbered::{Edge, Skeleton, State};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Limits, Result};

/// A nondeterministic Büchi automaton. A run is final if it takes accepting transitions forever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nba {
    pub(crate) alphabet: Alphabet,
    pub(crate) lasso_alphabet: Alphabet,
    pub(crate) classes: LetterClasses,
    pub(crate) skeleton: Skeleton,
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
        let (classes, skeleton) = merged(&classes, Skeleton::new(classes.count(), states, initial, edges));
        Ok(Self { alphabet, lasso_alphabet, classes, skeleton })
    }

    /// Another automaton over the same letters, from a skeleton in this one's classes.
    pub(crate) fn with_skeleton(&self, skeleton: Skeleton) -> Self {
        let (classes, skeleton) = merged(&self.classes, skeleton);
        Self {
            alphabet: self.alphabet.clone(),
            lasso_alphabet: self.lasso_alphabet.clone(),
            classes,
            skeleton,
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
        self.skeleton.states()
    }

    pub(crate) fn dollar(&self) -> Letter {
        Letter(self.alphabet.size() as u32)
    }

    pub(crate) fn classes(&self) -> &LetterClasses {
        &self.classes
    }

    pub(crate) fn initial(&self) -> &[State] {
        &self.skeleton.initial
    }

    #[inline]
    pub(crate) fn edges_from(&self, state: usize) -> &[Edge] {
        self.skeleton.edges_from(state)
    }

    #[inline]
    pub(crate) fn edges_on(&self, state: usize, class: usize) -> &[Edge] {
        self.skeleton.edges_on(state, class)
    }

    /// The transitions, letter by letter.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (State, Letter, State)> {
        let members = self.classes.members();
        self.skeleton.edges.iter().flat_map(move |edge| {
            members[edge.class as usize].clone().into_iter().map(|letter| (edge.source, letter, edge.target))
        })
    }

    /// Whether all of a state's transitions are accepting. A dead end counts, harmlessly.
    pub(crate) fn is_final(&self, state: usize) -> bool {
        self.skeleton.is_final(state)
    }

    /// An automaton of the same language whose accepting transitions are those of its final states.
    pub(crate) fn with_final_states(&self) -> Self {
        self.with_skeleton(self.skeleton.with_final_states())
    }

    pub(crate) fn reachable_states(&self) -> Vec<bool> {
        self.skeleton.reachable_states()
    }

    pub(crate) fn reachable_part(&self) -> Self {
        self.with_skeleton(self.skeleton.restricted(&self.reachable_states()))
    }

    /// Without the states that lie on no accepting run.
    pub fn trimmed(&self) -> Self {
        self.with_skeleton(self.skeleton.trimmed())
    }

    /// Trimmed, with states that simulate each other merged and needless transitions dropped.
    pub fn reduced(&self) -> Self {
        self.with_skeleton(self.skeleton.reduced(&Limits::default()).expect("there is no stop signal"))
    }
}

/// Merges the classes that act alike.
fn merged(classes: &LetterClasses, skeleton: Skeleton) -> (LetterClasses, Skeleton) {
    let mut behaviours = vec![Vec::new(); classes.count()];
    for edge in &skeleton.edges {
        behaviours[edge.class as usize].push((edge.source, edge.target, edge.accepting));
    }
    let merged = LetterClasses::by_key(&behaviours);
    if merged.count() == classes.count() {
        return (classes.clone(), skeleton);
    }
    let kept =
        skeleton.edges.iter().filter(|edge| merged.representative_of(Letter(edge.class)).0 == edge.class);
    let edges =
        kept.map(|edge| Edge { class: merged.class_of(Letter(edge.class)) as u32, ..*edge }).collect();
    (
        LetterClasses::by_key(classes.numbers().iter().map(|&class| merged.class_of(Letter(class)))),
        Skeleton::new(merged.count(), skeleton.states(), skeleton.initial, edges),
    )
}
