//! The search for a lasso of one automaton, the left, that another, the right, rejects. It is that of
//! Doveri, Ganty and Mazzocchi, "FORQ-based Language Inclusion Formal Testing" (CAV 2022).
//!
//! If there is such a lasso, there is one, u (v)^ω, in which v leads the right's states after u back among
//! themselves. A stem with fewer states after it does as well as u. So does a cycle whose *context* is
//! smaller than v's: where it leads from each of those states, and where past a mark. It is therefore
//! enough to test the least stems with the cycles of least context, taken over the greatest sets of states.

use super::antichains::Antichains;
use crate::Result;
use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::budget::Budget;
use crate::buchi::membership::search::LassoSearch;
use crate::buchi::runs::subsets::{Subset, Subsets};
use crate::gf2::{BitMatrix, bits};
use crate::graph::transitions::{Edge, State, TransitionTable};

const WHAT: &str = "the search for a word that only one automaton accepts";

/// The origin of a cycle's first letter.
const NO_NODE: u32 = u32::MAX;

/// What is known of the right automaton's states. Either may be missing, which only costs time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Simulations<'a> {
    /// Row q lists those that simulate its own state q.
    pub within: Option<&'a BitMatrix>,
    /// Row q lists those that accept all that the left's state q does. No witness leads to both.
    pub across: Option<&'a BitMatrix>,
}

/// The cycles that may follow the stems of one state of the left.
pub(crate) struct Cycles<'a> {
    pub anchor: State,
    /// They start with one of these, go on in `graph`, and end in a goal.
    pub first: &'a [Edge],
    pub graph: &'a TransitionTable,
    pub is_goal: &'a dyn Fn(State) -> bool,
}

pub(crate) struct Forq<'a, 'b> {
    left: &'a TransitionTable,
    right: &'a TransitionTable,
    across: Option<&'a BitMatrix>,
    sets: Subsets<'a>,
    least: Antichains,
    /// For each state of the left, the greatest sets of the right, once they are needed.
    greatest: Option<Vec<Vec<Vec<State>>>>,
    membership: LassoSearch,
    budget: &'a mut Budget<'b>,
}

impl<'a, 'b> Forq<'a, 'b> {
    pub fn new(
        left: &'a TransitionTable,
        right: &'a TransitionTable,
        known: Simulations<'a>,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        let sets = Subsets::new(right, known.within);
        let least = Antichains::new(left.states(), 1);
        Self {
            left,
            right,
            across: known.across,
            sets,
            least,
            greatest: None,
            membership: LassoSearch::default(),
            budget,
        }
    }

    /// Finds the least stems, which must come first. Stops at one on which the right has no run, and
    /// returns it with the left's state.
    pub fn stems(&mut self) -> Result<Option<(Vec<u32>, State)>> {
        let Self { left, across, sets, least, budget, .. } = self;
        let offer = |least: &mut Antichains, sets: &Subsets, state: State, origin, set| {
            if across.is_some_and(|across| sets.meets(set, across.row(state.index()))) {
                return 1;
            }
            least.offer(state, origin, &[set], |small, large| sets.covers(large, small))
        };
        let start = sets.initial();
        for &state in &left.initial {
            offer(least, sets, state, None, start);
        }
        while let Some((node, state)) = least.pop() {
            let set = least.value(node)[0];
            let mut comparisons = 0;
            if sets.states(set).len() == 0 {
                return Ok(Some((least.word(node), state)));
            }
            for edge in left.edges_from(state.index()) {
                let next = sets.step(set, edge.class);
                comparisons += offer(least, sets, edge.target, Some((node, edge.class)), next);
            }
            account(budget, sets, least, comparisons)?;
        }
        Ok(None)
    }

    /// Simulation plays no part within these sets: a context needs a row for each state that a run is in.
    fn greatest_sets(&mut self) -> Result<Vec<Vec<Vec<State>>>> {
        let mut sets = Subsets::new(self.right, None);
        let mut greatest = Antichains::new(self.left.states(), 1);
        let offer = |greatest: &mut Antichains, sets: &mut Subsets, state: State, origin, mut set| {
            if self.least.best(state).is_empty() {
                return 1;
            }
            if let Some(covering) =
                self.across.map(|across| across.row(state.index())).filter(|row| sets.meets(set, row))
            {
                let rest: Vec<_> =
                    sets.states(set).filter(|state| !bits::get(covering, state.index())).collect();
                set = sets.of(rest, true);
            }
            greatest.offer(state, origin, &[set], |large, small| sets.covers(large, small))
        };
        let start = sets.initial();
        for &state in &self.left.initial {
            offer(&mut greatest, &mut sets, state, None, start);
        }
        while let Some((node, state)) = greatest.pop() {
            let set = greatest.value(node)[0];
            let mut comparisons = 0;
            for edge in self.left.edges_from(state.index()) {
                let next = sets.step(set, edge.class);
                comparisons += offer(&mut greatest, &mut sets, edge.target, Some((node, edge.class)), next);
            }
            account(self.budget, &mut sets, &greatest, comparisons)?;
        }
        let states_of = |&node: &u32| sets.states(greatest.value(node)[0]).collect();
        Ok((0..self.left.states() as u32)
            .map(|state| greatest.best(State(state)).iter().map(states_of).collect())
            .collect())
    }

    /// A stem of the anchor and one of the cycles that the right rejects together. Each anchor is asked once.
    pub fn rejected_lasso(&mut self, cycles: &Cycles) -> Result<Option<Lasso>> {
        if self.least.best(cycles.anchor).is_empty() {
            return Ok(None);
        }
        let mut greatest = self.greatest.take().map_or_else(|| self.greatest_sets(), Ok)?;
        let domains = std::mem::take(&mut greatest[cycles.anchor.index()]);
        self.greatest = Some(greatest);
        for domain in domains {
            let whole = self.sets.of(domain.iter().copied(), true);
            let mut stems = self.least.best(cycles.anchor).to_vec();
            self.budget.spend(stems.len() + cycles.graph.states())?;
            stems.retain(|&stem| self.sets.covers(whole, self.least.value(stem)[0]));
            if !stems.is_empty()
                && let Some(lasso) = self.search_contexts(cycles, &domain, &stems)?
            {
                return Ok(Some(lasso));
            }
        }
        Ok(None)
    }

    fn search_contexts(&mut self, cycles: &Cycles, domain: &[State], stems: &[u32]) -> Result<Option<Lasso>> {
        let mut contexts = Antichains::new(cycles.graph.states(), domain.len());
        let mut context: Vec<_> = domain.iter().map(|&state| self.sets.of([state], false)).collect();
        let mut node = NO_NODE;
        let mut edges = cycles.first;
        let mut next = Vec::new();
        loop {
            let mut comparisons = 0;
            for siblings in edges.chunk_by(|a, b| a.class == b.class) {
                next.clear();
                next.extend(context.iter().map(|&row| self.sets.step(row, siblings[0].class)));
                for edge in
                    siblings.iter().filter(|edge| !self.is_hopeless(edge.target, domain, &next, stems))
                {
                    let is_smaller = |small, large| self.sets.covers(large, small);
                    comparisons += contexts.offer(edge.target, Some((node, edge.class)), &next, is_smaller);
                }
            }
            account(self.budget, &mut self.sets, &contexts, comparisons)?;
            let Some((popped, state)) = contexts.pop() else { return Ok(None) };
            if (cycles.is_goal)(state)
                && let Some(lasso) = self.test(stems, contexts.word(popped))?
            {
                return Ok(Some(lasso));
            }
            context.copy_from_slice(contexts.value(popped));
            (node, edges) = (popped, cycles.graph.edges_from(state.index()));
        }
    }

    /// Whether after each stem, the context leads to a state that accepts all that the left still can.
    fn is_hopeless(&self, state: State, domain: &[State], context: &[Subset], stems: &[u32]) -> bool {
        let Some(covering) = self.across.map(|across| across.row(state.index())) else { return false };
        let is_covered =
            |start| domain.binary_search(&start).is_ok_and(|row| self.sets.meets(context[row], covering));
        stems.iter().all(|&stem| self.sets.states(self.least.value(stem)[0]).any(is_covered))
    }

    fn test(&mut self, stems: &[u32], cycle: Vec<u32>) -> Result<Option<Lasso>> {
        for &stem in stems {
            let starts = self.sets.states(self.least.value(stem)[0]);
            if !self.membership.accepts_from(self.right, starts, &cycle) {
                return Ok(Some(Lasso { stem: self.least.word(stem), cycle }));
            }
            self.budget.spend(self.membership.steps())?;
        }
        Ok(None)
    }
}

fn account(budget: &mut Budget, sets: &mut Subsets, search: &Antichains, comparisons: usize) -> Result<()> {
    budget.spend(2 * comparisons + sets.take_steps())?;
    budget.limits.check_states(WHAT, search.count())?;
    budget.limits.check_memory(WHAT, sets.bytes() + search.bytes())
}
