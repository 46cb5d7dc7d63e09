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
    if !may_have_marked_cycle(profile) {
        return Vec::new();
    }
    // A state is named by its place among the sources.
    let mut sources: Vec<_> = profile.iter().map(|pair| pair.source()).collect();
    sources.dedup();
    let place = |state: State| sources.binary_search(&state).ok();
    let mut steps = Vec::with_capacity(profile.len());
    for (source, row) in profile.chunk_by(|a, b| a.source() == b.source()).enumerate() {
        for pair in row {
            if let Some(target) = place(pair.target()) {
                steps.push((source, target, pair.is_marked()));
            }
        }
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

/// Most profiles have no marked cycle, and a few rounds of dropping dead ends usually show that. States that
/// are equal modulo the size of a filter count as one here, which can only keep more pairs.
fn may_have_marked_cycle(profile: &[Pair]) -> bool {
    const ROUNDS: usize = 8;
    const FILTER_BITS: usize = 8192;
    if !profile.iter().any(|pair| pair.is_marked()) {
        return false;
    }
    let slot = |state: State| state.index() % FILTER_BITS;
    let mut pairs = profile.to_vec();
    for _ in 0..ROUNDS {
        let mut goes_on = [0; FILTER_BITS / 64];
        let mut is_entered = [0; FILTER_BITS / 64];
        for pair in &pairs {
            bits::insert(&mut goes_on, slot(pair.source()));
            bits::insert(&mut is_entered, slot(pair.target()));
        }
        // No processor can guess which pairs stay, so each is written, and only counted if it does.
        let mut kept = 0;
        for index in 0..pairs.len() {
            let pair = pairs[index];
            pairs[kept] = pair;
            kept += usize::from(
                bits::get(&is_entered, slot(pair.source())) & bits::get(&goes_on, slot(pair.target())),
            );
        }
        if kept == pairs.len() {
            return true;
        }
        pairs.truncate(kept);
        if !pairs.iter().any(|pair| pair.is_marked()) {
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
