//! Transition profiles as sorted lists of pairs, for large automata in which a word has few runs.

use super::profile::keep_accepting;
use crate::gf2::bits;
use crate::graph::Graph;
use crate::graph::transitions::{State, TransitionTable};

/// A word leads from one state to another, perhaps past an accepting transition. Pairs sort by source, then
/// by target, and the marked one first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pair(u64);

impl Pair {
    #[inline]
    pub fn new(source: State, target: State, is_marked: bool) -> Self {
        Self(u64::from(source.0) << 32 | u64::from(target.0) << 1 | u64::from(!is_marked))
    }

    #[inline]
    pub fn source(self) -> State {
        State((self.0 >> 32) as u32)
    }

    #[inline]
    pub fn target(self) -> State {
        State(self.0 as u32 >> 1)
    }

    #[inline]
    fn is_marked(self) -> bool {
        self.0 & 1 == 0
    }
}

const NOT_ACCEPTING: u32 = u32::MAX;

/// Makes and judges the profiles of one automaton. Only a pair within an accepting component keeps its mark.
pub(crate) struct Relations<'a> {
    automaton: &'a TransitionTable,
    /// For each state, its component if that is accepting, and else [`NOT_ACCEPTING`].
    component: Vec<u32>,
    /// By class.
    images: Vec<Vec<Pair>>,
    /// The classes whose images are not empty.
    filled: Vec<u32>,
}

impl<'a> Relations<'a> {
    pub fn new(automaton: &'a TransitionTable) -> Self {
        let components = automaton.accepting_components().into_iter();
        Self {
            automaton,
            component: components.map(|component| component.unwrap_or(NOT_ACCEPTING)).collect(),
            images: vec![Vec::new(); automaton.classes],
            filled: Vec::new(),
        }
    }

    /// The profile of the empty word.
    pub fn identity(&self) -> Vec<Pair> {
        (0..self.automaton.states() as u32)
            .map(|state| Pair::new(State(state), State(state), false))
            .collect()
    }

    /// Whether the pair can lie on an accepting cycle.
    #[inline]
    pub fn is_recurrent(&self, pair: Pair) -> bool {
        let own = self.component[pair.source().index()];
        own != NOT_ACCEPTING && own == self.component[pair.target().index()]
    }

    /// Makes the [images](Self::image) of a profile under the classes on which one of its first `leading`
    /// pairs goes on. Returns those classes in order, and the steps taken.
    pub fn extend(&mut self, profile: &[Pair], leading: usize) -> (Vec<u32>, usize) {
        for class in self.filled.drain(..) {
            self.images[class as usize].clear();
        }
        let mut steps = 20;
        for (index, pair) in profile.iter().enumerate() {
            let source = pair.source();
            let own = self.component[source.index()];
            let edges = self.automaton.edges_from(pair.target().index());
            steps += 1 + 4 * edges.len();
            for edge in edges {
                let image = &mut self.images[edge.class as usize];
                if image.is_empty() {
                    if index >= leading {
                        continue;
                    }
                    self.filled.push(edge.class);
                }
                // No processor can guess these, so they are joined without branches.
                let can_return = (own != NOT_ACCEPTING) & (own == self.component[edge.target.index()]);
                image.push(Pair::new(source, edge.target, can_return & (pair.is_marked() | edge.accepting)));
            }
        }
        self.filled.sort_unstable();
        for &class in &self.filled {
            let image = &mut self.images[class as usize];
            if image.is_sorted_by(|a, b| a.0 >> 1 < b.0 >> 1) {
                continue;
            }
            for row in image.chunk_by_mut(|a, b| a.source() == b.source()) {
                row.sort_unstable();
            }
            image.dedup_by_key(|pair| pair.0 >> 1);
        }
        (self.filled.clone(), steps)
    }

    pub fn image(&self, class: u32) -> &[Pair] {
        &self.images[class as usize]
    }
}

/// The states, ascending, from which a word of this profile is accepted if it repeats forever. The pairs
/// need only be sorted by source.
pub(crate) fn accepting_states(profile: &[Pair]) -> Vec<State> {
    if !profile.iter().any(|pair| pair.is_marked()) {
        return Vec::new();
    }
    // A state is named by its place among the sources. A table finds it, unless they lie far apart.
    let mut sources: Vec<_> = profile.iter().map(|pair| pair.source()).collect();
    sources.dedup();
    let span = sources[sources.len() - 1].index() + 1;
    let mut places = vec![u32::MAX; if span <= 32 * profile.len() { span } else { 0 }];
    if !places.is_empty() {
        for (place, source) in (0..).zip(&sources) {
            places[source.index()] = place;
        }
    }
    let place = |state: State| match places.is_empty() {
        true => sources.binary_search(&state).ok(),
        false => places.get(state.index()).filter(|&&place| place != u32::MAX).map(|&place| place as usize),
    };
    let mut steps = Vec::with_capacity(profile.len());
    for (source, row) in profile.chunk_by(|a, b| a.source() == b.source()).enumerate() {
        for pair in row {
            if let Some(target) = place(pair.target()) {
                steps.push((source, target, pair.is_marked()));
            }
        }
    }
    if !may_have_marked_cycle(&mut steps.clone(), sources.len()) {
        return Vec::new();
    }
    let backward = Graph::new(sources.len(), steps.iter().map(|&(source, target, _)| (target, source)));
    let component = backward.components();
    let loops = steps
        .iter()
        .filter(|&&(source, target, is_marked)| is_marked && component[source] == component[target]);
    let is_accepting = backward.reachable(loops.map(|&(source, ..)| source));
    sources
        .into_iter()
        .zip(is_accepting)
        .filter(|(_, accepting)| *accepting)
        .map(|(source, _)| source)
        .collect()
}

/// Most profiles have no marked cycle, and a few rounds of dropping dead ends usually show that.
fn may_have_marked_cycle(steps: &mut Vec<(usize, usize, bool)>, states: usize) -> bool {
    const ROUNDS: usize = 4;
    let mut goes_on = vec![false; states];
    let mut is_entered = vec![false; states];
    for _ in 0..ROUNDS {
        goes_on.fill(false);
        is_entered.fill(false);
        for &(source, target, _) in steps.iter() {
            goes_on[source] = true;
            is_entered[target] = true;
        }
        steps.retain(|&(source, target, _)| is_entered[source] && goes_on[target]);
        if !steps.iter().any(|&(.., is_marked)| is_marked) {
            return false;
        }
    }
    true
}

/// Appends the [`accepting_states`] of a profile on so many states. Up to 64, that takes no allocation.
#[inline]
pub(crate) fn push_accepting_states(profile: &[Pair], states: usize, accepting: &mut Vec<u32>) {
    const WORD: usize = u64::BITS as usize;
    if !profile.iter().any(|pair| pair.is_marked()) {
        return;
    }
    if states > WORD {
        return accepting.extend(accepting_states(profile).iter().map(|state| state.0));
    }
    let mut rows = [[0; 2]; WORD];
    for pair in profile {
        let [reached, marked] = &mut rows[pair.source().index()];
        *reached |= 1 << pair.target().0;
        *marked |= u64::from(pair.is_marked()) << pair.target().0;
    }
    let mut kept = [u64::MAX >> (WORD - states)];
    keep_accepting(|state| &rows[state], &mut kept, &mut [0]);
    accepting.extend(bits::ones(&kept).map(|state| state as u32));
}
