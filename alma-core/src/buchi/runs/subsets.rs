//! The subset construction, built on demand, with a mark on each state that a run reached past an
//! accepting transition.

use rustc_hash::FxHashMap;

use crate::dfa::Interner;
use crate::gf2::{BitMatrix, bits};
use crate::graph::transitions::{State, TransitionTable};

/// The most machine words of a set's *summary*, which has a bit for each member that the set covers. In a larger
/// automaton several members share a bit, so there a summary can only rule covering out.
const SUMMARY_WORDS: usize = 16;

/// A set of states, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subset(u32);

impl Subset {
    /// Sets are numbered from 0, as they first appear.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A member of a set is 2q, or 2q + 1 if state q has a mark. It *covers* the members with no more of a
/// mark whose states it simulates. A step drops those that another covers.
pub(crate) struct Subsets<'a> {
    automaton: &'a TransitionTable,
    simulators: Option<&'a BitMatrix>,
    members: Interner<u32>,
    successors: FxHashMap<(Subset, u32), Subset>,
    /// A bit for each member that is covered: a row for each member, and one for each set.
    covered_by_member: BitMatrix,
    covered_by_set: BitMatrix,
    /// The states of the set at hand, and those with a mark. All zero between steps.
    present: [Vec<u64>; 2],
    /// What was done since [`take_steps`](Self::take_steps).
    steps: usize,
}

impl<'a> Subsets<'a> {
    pub fn new(automaton: &'a TransitionTable, simulators: Option<&'a BitMatrix>) -> Self {
        let states = automaton.states();
        let size = 64 * bits::words_for(2 * states).next_power_of_two().min(SUMMARY_WORDS);
        let mut covered_by_member = BitMatrix::zeros(2 * states, size);
        for weak in 0..states {
            let others = simulators.into_iter().flat_map(|simulators| bits::ones(simulators.row(weak)));
            for strong in others.chain([weak]) {
                for (own, other) in [(0, 0), (1, 0), (1, 1)] {
                    bits::insert(covered_by_member.row_mut(2 * strong + own), (2 * weak + other) % size);
                }
            }
        }
        Self {
            automaton,
            simulators,
            members: Interner::of_lists(),
            successors: FxHashMap::default(),
            covered_by_member,
            covered_by_set: BitMatrix::zeros(0, size),
            present: [(); 2].map(|()| vec![0; bits::words_for(states)]),
            steps: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.members.bytes()
            + 32 * self.successors.len()
            + self.members.count() * self.covered_by_set.columns() / 4
    }

    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// The set of some ascending states. With marks on all, it and its successors are plain sets.
    pub fn of(&mut self, states: impl IntoIterator<Item = State>, marked: bool) -> Subset {
        self.number(&states.into_iter().map(|state| 2 * state.0 + u32::from(marked)).collect::<Vec<_>>())
    }

    pub fn initial(&mut self) -> Subset {
        self.of(self.automaton.initial.iter().copied(), true)
    }

    pub fn states(&self, set: Subset) -> impl ExactSizeIterator<Item = State> {
        self.members.key(set.index()).iter().map(|member| State(member / 2))
    }

    /// The states, each with whether it has a mark.
    pub fn members(&self, set: Subset) -> impl Iterator<Item = (State, bool)> {
        self.members.key(set.index()).iter().map(|member| (State(member / 2), member % 2 == 1))
    }

    /// Whether the set has a state of a row of bits.
    pub fn meets(&self, set: Subset, states: &[u64]) -> bool {
        self.states(set).any(|state| bits::get(states, state.index()))
    }

    fn number(&mut self, members: &[u32]) -> Subset {
        let (number, is_new) = self.members.insert(members);
        if is_new {
            let mut covered = [0; SUMMARY_WORDS];
            for &member in members.iter() {
                bits::unite(&mut covered, self.covered_by_member.row(member as usize));
            }
            self.covered_by_set.push_row(&covered[..self.covered_by_member.width()]);
        }
        Subset(number)
    }

    pub fn count(&self) -> usize {
        self.members.count()
    }

    /// The sets so far whose [index](Subset::index) is `first` or more.
    pub fn numbered_from(&self, first: usize) -> impl Iterator<Item = Subset> + use<> {
        (first as u32..self.members.count() as u32).map(Subset)
    }

    /// The successor of a set, which is remembered.
    pub fn step(&mut self, set: Subset, class: u32) -> Subset {
        self.steps += 4;
        if let Some(&known) = self.successors.get(&(set, class)) {
            return known;
        }
        let successor = self.compute_step(set, class);
        self.successors.insert((set, class), successor);
        successor
    }

    /// The successor of a set, for a caller that keeps a table of its own.
    pub fn compute_step(&mut self, set: Subset, class: u32) -> Subset {
        let mut image = Vec::new();
        for &member in self.members.key(set.index()) {
            let edges = self.automaton.edges_on(member as usize / 2, class as usize);
            image.extend(
                edges.iter().map(|edge| 2 * edge.target.0 + (member & 1 | u32::from(edge.accepting))),
            );
        }
        self.steps += 40 + 8 * (self.members.key(set.index()).len() + image.len());
        image.sort_unstable_by_key(|member| member ^ 1);
        image.dedup_by_key(|member| *member / 2);
        self.drop_covered(&mut image);
        self.number(&image)
    }

    /// Members leave one at a time, so that of two that cover each other one stays.
    fn drop_covered(&mut self, members: &mut Vec<u32>) {
        let Some(simulators) = self.simulators.filter(|_| members.len() > 1) else { return };
        let toggle = |present: &mut [Vec<u64>; 2], member: u32| {
            for states in present[..=member as usize % 2].iter_mut() {
                bits::flip(states, member as usize / 2);
            }
        };
        for &member in members.iter() {
            toggle(&mut self.present, member);
        }
        members.retain(|&member| {
            toggle(&mut self.present, member);
            let stays =
                !bits::intersect(simulators.row(member as usize / 2), &self.present[member as usize % 2]);
            if stays {
                toggle(&mut self.present, member);
            }
            stays
        });
        for &member in members.iter() {
            toggle(&mut self.present, member);
        }
    }

    /// Whether each member of `weak` is covered by one of `strong`.
    #[inline]
    pub fn covers(&self, strong: Subset, weak: Subset) -> bool {
        if strong == weak {
            return true;
        }
        let summary = self.covered_by_set.row(strong.0 as usize);
        let size = self.covered_by_set.columns();
        let members = self.members.key(weak.index());
        members.iter().all(|&member| bits::get(summary, member as usize & (size - 1)))
            && (2 * self.automaton.states() <= size
                || members.iter().all(|&member| self.covers_member(strong, member)))
    }

    fn covers_member(&self, strong: Subset, weak: u32) -> bool {
        let members = self.members.key(strong.index());
        let is_there = members
            .get(members.partition_point(|&member| member < weak))
            .is_some_and(|member| member / 2 == weak / 2);
        is_there
            || self.simulators.is_some_and(|simulators| {
                let stronger = simulators.row(weak as usize / 2);
                members
                    .iter()
                    .any(|&member| member % 2 >= weak % 2 && bits::get(stronger, member as usize / 2))
            })
    }
}
