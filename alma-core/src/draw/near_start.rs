//! The part near the start of an automaton that is too large to draw whole.

use std::collections::BTreeMap;

use super::machine::{Ends, Kind, Machine, State};
use crate::M2ma;
use crate::buchi::Nba;
use crate::gf2::{BitVector, bits};
use crate::words::{Alphabet, LetterClasses};

/// The most states and edges of such a part. It is a sample, so it should be taken in at a glance.
const MOST_STATES: usize = 24;
const MOST_EDGES: usize = 48;

/// A class of letters, the state that it leads to, and whether the transition has a mark of acceptance.
type Transition<S> = (usize, S, bool);

/// The edges to all the states that are left out have one target, just past the last state.
impl<'a> Machine<'a> {
    pub fn start_of_m2ma(model: &'a M2ma) -> Self {
        let transitions = |&row: &usize| {
            let matrices = model.matrices().iter().enumerate();
            matrices.flat_map(|(class, matrix)| matrix.ones(row).map(move |to| (class, to, false))).collect()
        };
        let header = (Kind::M2ma, model.alphabet(), model.classes());
        near_start(header, model.initial().ones().collect(), transitions, |&row, _| {
            State::of_coordinate(model, row)
        })
    }

    /// The DFA of a model's vectors is never built. Its sink is the zero vector.
    pub fn start_of_dfa(model: &'a M2ma, with_sink: bool) -> Self {
        let transitions = |vector: &BitVector| {
            let step = |class: usize| {
                let mut next = BitVector::zeros(model.dimension());
                model.matrices()[class].apply_to_one(vector.words(), next.words_mut());
                (with_sink || !bits::is_zero(next.words())).then_some((class, next, false))
            };
            (0..model.classes().count()).filter_map(step).collect()
        };
        let state = |vector: &BitVector, number| State {
            number,
            vector: Some(vector.to_string()),
            is_initial: number == 0,
            is_final: vector.dot(model.finals()),
        };
        near_start(
            (Kind::Dfa, model.alphabet(), model.classes()),
            vec![model.initial().clone()],
            transitions,
            state,
        )
    }

    pub fn start_of_buchi(nba: &'a Nba) -> Self {
        let has_marks = Self::marks_edges(nba);
        let transitions = |&state: &usize| {
            let edges = nba.edges_from(state).iter();
            edges
                .map(|edge| (edge.class as usize, edge.target.index(), has_marks && edge.accepting))
                .collect()
        };
        let initial = nba.initial().iter().map(|state| state.index()).collect();
        let header = (Kind::Buchi, nba.alphabet(), nba.classes());
        near_start(header, initial, transitions, |&state, _| State::of_buchi(nba, state, has_marks))
    }
}

/// The first states in breadth-first order, as many as keep the edges few. `describe` gets a state and its place.
fn near_start<'a, S: Clone + PartialEq>(
    (kind, alphabet, classes): (Kind, &'a Alphabet, &'a LetterClasses),
    mut order: Vec<S>,
    transitions_of: impl Fn(&S) -> Vec<Transition<S>>,
    describe: impl Fn(&S, usize) -> State,
) -> Machine<'a> {
    order.truncate(MOST_STATES);
    let mut transitions = Vec::new();
    let mut source = 0;
    while let Some(state) = order.get(source) {
        for (class, target, is_marked) in transitions_of(state) {
            let place = order.iter().position(|known| *known == target).unwrap_or(order.len());
            if place == order.len() && place < MOST_STATES {
                order.push(target);
            }
            transitions.push(((source, place, is_marked), class as u32));
        }
        source += 1;
    }
    let mut edges = edges_among(&transitions, order.len());
    while edges.len() > MOST_EDGES && order.len() > 1 {
        order.pop();
        edges = edges_among(&transitions, order.len());
    }
    let states = order.iter().enumerate().map(|(place, state)| describe(state, place)).collect();
    Machine { kind, alphabet, classes, states, edges }
}

/// The edges of the first `shown` states.
fn edges_among(transitions: &[(Ends, u32)], shown: usize) -> BTreeMap<Ends, Vec<u32>> {
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for &((source, target, is_marked), class) in transitions.iter().filter(|(ends, _)| ends.0 < shown) {
        edges.entry((source, target.min(shown), is_marked)).or_default().push(class);
    }
    for classes in edges.values_mut() {
        classes.sort_unstable();
        classes.dedup();
    }
    edges
}
