//! The states and transitions that a picture shows, whatever kind of automaton they are of.

use std::collections::BTreeMap;

use crate::buchi::Nba;
use crate::gf2::BitMatrix;
use crate::graph::Graph;
use crate::words::{Alphabet, LetterClasses};
use crate::{Dfa, M2ma};

/// The largest graph that is laid out at all.
pub const MOST_STATES: usize = 2000;
pub const MOST_EDGES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    M2ma,
    Dfa,
    Buchi,
}

pub struct State {
    pub number: usize,
    pub vector: Option<String>,
    pub is_initial: bool,
    pub is_final: bool,
}

impl State {
    /// Coordinates count from 1, as the rows of a matrix do.
    pub fn of_coordinate(model: &M2ma, at: usize) -> Self {
        Self {
            number: at + 1,
            vector: None,
            is_initial: model.initial().get(at),
            is_final: model.finals().get(at),
        }
    }

    pub fn of_buchi(nba: &Nba, at: usize, has_marks: bool) -> Self {
        Self {
            number: at,
            vector: None,
            is_initial: nba.initial().iter().any(|state| state.index() == at),
            is_final: !has_marks && nba.edges_from(at).iter().any(|edge| edge.accepting),
        }
    }
}

/// A source, a target, and whether the edge has a mark of acceptance.
pub type Ends = (usize, usize, bool);

pub struct Machine<'a> {
    pub kind: Kind,
    pub alphabet: &'a Alphabet,
    pub classes: &'a LetterClasses,
    pub states: Vec<State>,
    /// The classes of letters on each edge, in ascending order.
    pub edges: BTreeMap<Ends, Vec<u32>>,
}

/// Each constructor gives `None` if the graph is larger than can be laid out.
impl<'a> Machine<'a> {
    fn new(
        (kind, alphabet, classes): (Kind, &'a Alphabet, &'a LetterClasses),
        states: impl ExactSizeIterator<Item = State>,
        transitions: impl Iterator<Item = (Ends, usize)>,
    ) -> Option<Self> {
        if states.len() > MOST_STATES {
            return None;
        }
        let mut edges = BTreeMap::<_, Vec<_>>::new();
        for (ends, class) in transitions {
            edges.entry(ends).or_default().push(class as u32);
            if edges.len() > MOST_EDGES {
                return None;
            }
        }
        Some(Self { kind, alphabet, classes, states: states.collect(), edges })
    }

    pub fn of_m2ma(model: &'a M2ma) -> Option<Self> {
        let state = |at| State::of_coordinate(model, at);
        let transitions = model.matrices().iter().enumerate().flat_map(|(class, matrix)| {
            let ones =
                (0..model.dimension()).flat_map(|row| matrix.ones(row).map(move |one| (row, one, false)));
            ones.map(move |ends| (ends, class))
        });
        Self::new(
            (Kind::M2ma, model.alphabet(), model.classes()),
            (0..model.dimension()).map(state),
            transitions,
        )
    }

    /// States count from 0 in the order of their shortest words, and a sink comes last.
    pub fn of_dfa(dfa: &'a Dfa, vectors: &BitMatrix) -> Option<Self> {
        let state = |at| State {
            number: at,
            vector: Some(vectors.row_vector(at).to_string()),
            is_initial: at == 0,
            is_final: dfa.accepting.get(at),
        };
        let transitions = (0..dfa.states()).flat_map(|at| {
            dfa.transitions
                .row(at)
                .iter()
                .enumerate()
                .map(move |(class, &to)| ((at, to as usize, false), class))
        });
        let mut this =
            Self::new((Kind::Dfa, &dfa.alphabet, &dfa.classes), (0..dfa.states()).map(state), transitions)?;
        let (mut order, mut is_seen, mut done) = (vec![0], vec![false; dfa.states()], 0);
        is_seen[0] = true;
        while let Some(&at) = order.get(done) {
            let targets = dfa.transitions.row(at).iter().map(|&target| target as usize);
            order.extend(targets.filter(|&target| !std::mem::replace(&mut is_seen[target], true)));
            done += 1;
        }
        let is_useful = this.useful();
        order.sort_by_key(|&at| at != 0 && !is_useful[at]);
        order.iter().enumerate().for_each(|(number, &at)| this.states[at].number = number);
        Some(this.with_states(&order, |_| true))
    }

    /// Acceptance is on the states if each has only accepting transitions or none, and else on edges.
    pub fn marks_edges(nba: &Nba) -> bool {
        let accepts = |at| nba.edges_from(at).iter().any(|edge| edge.accepting);
        (0..nba.states()).any(|at| accepts(at) && !nba.is_final(at))
    }

    pub fn of_buchi(nba: &'a Nba) -> Option<Self> {
        let has_marks = Self::marks_edges(nba);
        let state = |at| State::of_buchi(nba, at, has_marks);
        let transitions = (0..nba.states()).flat_map(|at| nba.edges_from(at)).map(|edge| {
            ((edge.source.index(), edge.target.index(), has_marks && edge.accepting), edge.class as usize)
        });
        Self::new((Kind::Buchi, nba.alphabet(), nba.classes()), (0..nba.states()).map(state), transitions)
    }

    /// For each state, whether it lies on a path from an initial state to acceptance.
    fn useful(&self) -> Vec<bool> {
        let count = self.states.len();
        let ends = self.edges.keys().map(|&(source, target, _)| (source, target));
        let reached =
            Graph::new(count, ends.clone()).reachable((0..count).filter(|&at| self.states[at].is_initial));
        let marked = self.edges.keys().filter(|ends| ends.2).map(|ends| ends.1);
        let goals = (0..count).filter(|&at| self.states[at].is_final).chain(marked);
        let alive = Graph::new(count, ends.map(|(source, target)| (target, source))).reachable(goals);
        reached.into_iter().zip(alive).map(|(reached, alive)| reached && alive).collect()
    }

    /// The useful states, and the initial ones, so that the empty language still has a picture.
    pub fn without_sinks(self) -> Self {
        let is_useful = self.useful();
        let kept: Vec<_> =
            (0..self.states.len()).filter(|&at| is_useful[at] || self.states[at].is_initial).collect();
        self.with_states(&kept, |target| is_useful[target])
    }

    /// The listed states, in that order.
    fn with_states(self, listed: &[usize], keeps_edges_to: impl Fn(usize) -> bool) -> Self {
        let mut places = vec![None; self.states.len()];
        listed.iter().enumerate().for_each(|(place, &at)| places[at] = Some(place));
        let edges = self.edges.into_iter().filter(|((_, target, _), _)| keeps_edges_to(*target));
        let edges = edges.filter_map(|((source, target, mark), classes)| {
            Some(((places[source]?, places[target]?, mark), classes))
        });
        let mut states: Vec<_> =
            places.iter().zip(self.states).filter(|(place, _)| place.is_some()).collect();
        states.sort_by_key(|(place, _)| **place);
        Self { states: states.into_iter().map(|(_, state)| state).collect(), edges: edges.collect(), ..self }
    }

    pub fn is_deterministic(&self) -> bool {
        let mut moves: Vec<_> = self
            .edges
            .iter()
            .flat_map(|(ends, classes)| classes.iter().map(|class| (ends.0, class)))
            .collect();
        moves.sort_unstable();
        moves.windows(2).all(|two| two[0] != two[1])
            && self.states.iter().filter(|state| state.is_initial).count() <= 1
    }

    /// Whether paths can cancel, so that the picture is not to be read as an NFA.
    pub fn counts_paths(&self) -> bool {
        self.kind == Kind::M2ma && !self.is_deterministic()
    }

    /// Whether the graph can be followed by eye. To read a word in an M2MA is to follow many paths at once.
    pub fn is_readable(&self) -> bool {
        let states = self.states.len();
        states <= 128
            && self.edges.len() <= if self.counts_paths() { (3 * states).max(64) } else { 64 + 6 * states }
    }

    pub fn size(&self) -> String {
        format!("{} states and {} edges", self.states.len(), self.edges.len())
    }
}
