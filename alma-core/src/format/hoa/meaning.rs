//! What a parsed automaton means: a Büchi automaton, or one over finite words.

use rustc_hash::FxHashMap;

use super::acceptance::Condition;
use super::body::{Parsed, Transition, check_size};
use super::pieces::{Piece, pieces};
use crate::buchi::{Edge, Nba, State};
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::nfa::Nfa;
use crate::words::Labelling;
use crate::{Result, huge_pages};

/// A state of the Büchi automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    state: u32,
    /// The piece that the run has chosen to stay in, unless it is still in the original automaton.
    copy: Option<u32>,
    /// How many of the required groups of marks it has seen in turn.
    seen: u32,
}

impl Position {
    fn new(state: u32, copy: Option<u32>) -> Self {
        Self { state, copy, seen: 0 }
    }

    /// Where a transition leads, and whether that completes a round of the `required` groups.
    fn after(self, transition: &Transition, required: &[u64]) -> (Self, bool) {
        let left = &required[self.seen as usize..];
        let met = left.iter().take_while(|&group| group & transition.marks != 0).count();
        let seen = if met == left.len() { 0 } else { self.seen + met as u32 };
        (Self { state: transition.target, seen, ..self }, met == left.len())
    }
}

/// The states found so far.
#[derive(Default)]
struct Positions {
    in_order: Vec<Position>,
    /// By the state of the file, for the positions that have no copy and no count. Most automata have no others.
    plain: Vec<Option<State>>,
    others: FxHashMap<Position, State>,
}

impl Positions {
    fn number(&mut self, position: Position) -> State {
        let add = || {
            self.in_order.push(position);
            State(self.in_order.len() as u32 - 1)
        };
        if position != Position::new(position.state, None) {
            return *self.others.entry(position).or_insert_with(add);
        }
        let state = position.state as usize;
        if state >= self.plain.len() {
            self.plain.resize(state + 1, None);
        }
        *self.plain[state].get_or_insert_with(add)
    }
}

/// Returns two lists. The first has, for each transition, the piece in place that holds it, if any. The second
/// has the pairs of a transition and a piece whose copy a run may enter on it, sorted.
fn uses(transitions: &[Transition], pieces: &[Piece]) -> (Vec<Option<u32>>, Vec<(u32, u32)>) {
    let (mut home, mut entries) = (vec![None; transitions.len()], Vec::new());
    for (number, piece) in (0..).zip(pieces) {
        for &place in piece.transitions.iter() {
            if piece.is_in_place {
                home[place as usize] = Some(number);
            } else if piece
                .required
                .first()
                .is_none_or(|group| group & transitions[place as usize].marks != 0)
            {
                entries.push((place, number));
            }
        }
    }
    entries.sort_unstable();
    (home, entries)
}

/// The part of a sorted list that has one key.
fn with_key<T>(sorted: &[T], key: u32, key_of: impl Fn(&T) -> u32) -> &[T] {
    let rest = &sorted[sorted.partition_point(|item| key_of(item) < key)..];
    &rest[..rest.iter().take_while(|item| key_of(item) == key).count()]
}

/// For each state up to the last source, its part of the `places` of all transitions.
fn by_source<'a>(places: &'a [u32], transitions: &[Transition]) -> Vec<&'a [u32]> {
    let source = |&place: &u32| transitions[place as usize].source as usize;
    let mut parts = vec![&[][..]; places.last().map_or(0, |last| source(last) + 1)];
    for part in places.chunk_by(|a, b| source(a) == source(b)) {
        parts[source(&part[0])] = part;
    }
    parts
}

impl Parsed<'_> {
    /// The automaton itself, with a copy of each [`Piece`] that a run may enter for good, and in each
    /// state a counter of the required groups of marks.
    pub fn into_nba(self) -> Result<Nba> {
        let Self { start, labelling: Labelling { alphabet, classes, classes_of }, mut transitions, .. } =
            self;
        transitions.retain(|transition| !classes_of[transition.label as usize].is_empty());
        let build = || {
            let pieces = pieces(&transitions, &self.condition)?;
            let (home, entries) = uses(&transitions, &pieces);
            let everything: Vec<_> = (0..transitions.len() as u32).collect();
            let leaving = by_source(&everything, &transitions);
            let edge_counts =
                transitions.iter().map(|transition| classes_of[transition.label as usize].len());
            let mut edges = Vec::with_capacity(edge_counts.sum::<usize>().min(MAX_TRANSITIONS));
            huge_pages::advise(&edges);
            let mut positions = Positions::default();
            let mut done = 0;
            let initial =
                self.initial.iter().map(|&state| positions.number(Position::new(state, None))).collect();
            while let Some(&from) = positions.in_order.get(done) {
                let source_of = |&place: &u32| transitions[place as usize].source;
                let places = match from.copy {
                    Some(piece) => with_key(&pieces[piece as usize].transitions, from.state, source_of),
                    None => leaving.get(from.state as usize).copied().unwrap_or_default(),
                };
                for &place in places {
                    let transition = &transitions[place as usize];
                    let step = match from.copy.or(home[place as usize]) {
                        Some(piece) => from.after(transition, &pieces[piece as usize].required),
                        None => (Position::new(transition.target, None), false),
                    };
                    let entries =
                        if from.copy.is_none() { with_key(&entries, place, |entry| entry.0) } else { &[] };
                    let enter =
                        |&(_, piece): &(u32, u32)| (Position::new(transition.target, Some(piece)), false);
                    for (to, accepting) in [step].into_iter().chain(entries.iter().map(enter)) {
                        let (source, target) = (State(done as u32), positions.number(to));
                        let classes = classes_of[transition.label as usize].iter();
                        edges.extend(classes.map(|&class| Edge { source, class, target, accepting }));
                        check_size(edges.len(), MAX_TRANSITIONS, "transitions as a Büchi automaton")?;
                    }
                }
                check_size(positions.in_order.len(), MAX_FILE_STATES, "states as a Büchi automaton")?;
                done += 1;
            }
            Nba::from_edges(alphabet, classes, done, initial, edges)
        };
        start.locate(build())
    }

    /// A state is final if a run that stayed in it forever would be accepting.
    pub fn into_nfa(self) -> Result<Nfa> {
        let Self { start, labelling: Labelling { alphabet, classes, classes_of }, transitions, .. } = self;
        let named = transitions.iter().flat_map(|transition| [transition.source, transition.target]);
        let mut states: Vec<_> = named.chain(self.initial.iter().copied()).collect();
        states.sort_unstable();
        states.dedup();
        let number = |state: u32| State(states.partition_point(|&other| other < state) as u32);
        let (mut finals, mut verdicts) = (Vec::new(), FxHashMap::default());
        for &state in &states {
            let (own, offset) = self.defined.get(&state).copied().unwrap_or((self.marks_of_no_set, 0));
            let leaving = with_key(&transitions, state, |transition| transition.source);
            let marks = leaving.first().map_or(own, |transition| transition.marks);
            if leaving.iter().any(|transition| transition.marks != marks) {
                return Err(start.error_at(
                    offset,
                    format!(
                        "state {state} has acceptance marks on some transitions only, but a finite word ends \
                     in a state; mark the final states themselves"
                    ),
                ));
            }
            if *verdicts
                .entry(marks)
                .or_insert_with(|| self.condition.given(marks, marks) == Condition::ALWAYS)
            {
                finals.push(number(state));
            }
        }
        let mut edges = Vec::new();
        for transition in &transitions {
            let (source, target) = (number(transition.source), number(transition.target));
            edges.extend(classes_of[transition.label as usize].iter().map(|&class| (source, class, target)));
            start.locate(check_size(edges.len(), MAX_TRANSITIONS, "transitions"))?;
        }
        let initial: Vec<_> = self.initial.iter().map(|&state| number(state)).collect();
        Ok(Nfa::from_classes(alphabet, classes, states.len(), &initial, &finals, edges))
    }
}
