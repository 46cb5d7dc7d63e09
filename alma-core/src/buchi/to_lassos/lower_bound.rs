//! A lower bound on the dimension of L$, for an automaton whose DFA is out of reach.
//!
//! The rank of any part of the Hankel matrix is such a bound. Random lassos u $ v₁v₂ are cut in two, which
//! gives a row u $ v₁ and a column v₂. Most are accepted, so the part has ones on its diagonal.

use crate::buchi::automaton::lasso::{Lasso, Paths};
use crate::buchi::automaton::nba::Nba;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::runs::relation::{Pair, push_accepting_states};
use crate::buchi::runs::subsets::{Subset, Subsets};
use crate::gf2::{BitMatrix, Echelon};
use crate::graph::transitions::{State, TransitionTable};
use crate::{Limits, Random, Result};

const WHAT: &str = "the search for a lower bound";
/// The steps for the whole search, which are a few seconds' worth, and for the reduction before it.
const STEPS: usize = 600_000_000;
const REDUCTION_STEPS: usize = 100_000_000;
/// The lassos that are drawn at a time, all of whose cycles start in one state.
const LASSOS_PER_ROUND: usize = 8;
/// The most letters of a cycle that are random. Longer words leave few runs, and so few distinct rows.
const LONGEST_WALK: usize = 24;
/// After so many rounds, the rows and columns that add nothing are dropped, so that later ones cost less.
const ROUNDS_PER_BATCH: usize = 32;

impl Nba {
    /// A dimension that no M2MA of L$ is below. It is the rank of a sample of the language, so it takes about
    /// ten seconds at most, and may be far below the least dimension.
    pub fn dimension_lower_bound(&self, limits: &Limits) -> Result<usize> {
        let automaton = self.table.reduced_within(&mut Budget::new(REDUCTION_STEPS, limits))?;
        if automaton.states() == 0 {
            return Ok(1);
        }
        let mut sample = Sample::new(&automaton);
        within_limits(sample.grow(&mut Budget::new(STEPS, limits)))?;
        sample.keep_invertible_part();
        Ok(sample.rows.len().max(1))
    }
}

/// The prefix u $ v₁.
struct Row {
    after_stem: Subset,
    /// For each state, where v₁ leads from it.
    profile: Vec<Subset>,
}

/// A square part of the Hankel matrix.
struct Sample<'a> {
    automaton: &'a TransitionTable,
    sets: Subsets<'a>,
    /// For each state, the set of it alone.
    singletons: Vec<Subset>,
    empty: Subset,
    rows: Vec<Row>,
    /// The profile of each v₂.
    columns: Vec<Vec<Subset>>,
    cells: BitMatrix,
    /// The search for one cell: the rows of v₁ that it has met, each one's place among them, and their steps.
    met: Vec<Subset>,
    place_of_set: Vec<Option<u32>>,
    pairs: Vec<Pair>,
}

impl<'a> Sample<'a> {
    fn new(automaton: &'a TransitionTable) -> Self {
        let mut sets = Subsets::new(automaton, None);
        Self {
            automaton,
            singletons: (0..automaton.states() as u32).map(|state| sets.of([State(state)], false)).collect(),
            empty: sets.of([], false),
            sets,
            rows: Vec::new(),
            columns: Vec::new(),
            cells: BitMatrix::default(),
            met: Vec::new(),
            place_of_set: Vec::new(),
            pairs: Vec::new(),
        }
    }

    /// Adds lassos until a whole batch adds nothing to the rank, or the budget runs out. The cells are right
    /// either way.
    fn grow(&mut self, budget: &mut Budget) -> Result<()> {
        let automaton = self.automaton;
        let from_start = Paths::new(automaton, automaton.initial.iter().copied());
        let recurrent = automaton.recurrent_part();
        let backwards = recurrent.reversed();
        let mut random = Random::new(0);
        let mut rank = 0;
        for round in 1.. {
            let anchor = *random.pick(&from_start.order);
            let to_anchor = Paths::new(&backwards, [anchor]);
            budget.spend(automaton.states() + backwards.edges.len())?;
            // From a state on no accepting cycle, the walk goes anywhere and is not closed.
            let is_recurrent = !recurrent.edges_from(anchor.index()).is_empty();
            for _ in 0..LASSOS_PER_ROUND {
                let (mut cycle, end) =
                    walk(if is_recurrent { &recurrent } else { automaton }, anchor, &mut random);
                cycle.extend(to_anchor.backward(end).0);
                let cut = random.up_to(cycle.len());
                self.add(&Lasso { stem: from_start.to(anchor), cycle }, cut, budget)?;
            }
            if round % ROUNDS_PER_BATCH == 0 {
                self.keep_invertible_part();
                if self.rows.len() == rank {
                    break;
                }
                rank = self.rows.len();
            }
        }
        Ok(())
    }

    fn keep_invertible_part(&mut self) {
        let mut space = Echelon::new(self.cells.columns());
        let rows = space.absorb(&self.cells);
        let mut columns = space.pivots().to_vec();
        columns.sort_unstable();
        self.cells = self.cells.select_rows(rows.iter().copied()).select_columns(&columns);
        keep(&mut self.rows, &rows);
        keep(&mut self.columns, &columns);
    }

    /// Adds the row and the column of a lasso whose cycle is cut after so many letters.
    fn add(&mut self, lasso: &Lasso, cut: usize, budget: &mut Budget) -> Result<()> {
        let start = self.sets.initial();
        let row =
            Row { after_stem: self.run(start, &lasso.stem), profile: self.profile(&lasso.cycle[..cut]) };
        let column = self.profile(&lasso.cycle[cut..]);
        self.rows.push(row);
        self.columns.push(column);
        self.place_of_set.resize(self.sets.count(), None);

        let last = self.rows.len() - 1;
        let mut steps = self.sets.take_steps();
        self.cells.grow(last + 1, last + 1);
        let new_cells = (0..last).flat_map(|other| [(last, other), (other, last)]).chain([(last, last)]);
        for (row, column) in new_cells {
            if self.is_accepted(row, column) {
                self.cells.flip(row, column);
            }
            steps += 10 + 4 * self.pairs.len();
        }
        let profiles = 2 * self.rows.len() * size_of_val(&self.singletons[..]);
        budget.limits.check_memory(WHAT, self.sets.bytes() + profiles)?;
        budget.spend(steps)
    }

    fn run(&mut self, mut set: Subset, word: &[u32]) -> Subset {
        for &class in word {
            if set == self.empty {
                break;
            }
            set = self.sets.step(set, class);
        }
        set
    }

    fn profile(&mut self, word: &[u32]) -> Vec<Subset> {
        (0..self.singletons.len()).map(|state| self.run(self.singletons[state], word)).collect()
    }

    /// Searches the graph whose nodes are the rows of v₁, and whose steps are v₂ followed by v₁.
    fn is_accepted(&mut self, row: usize, column: usize) -> bool {
        let Self { sets, met, place_of_set, pairs, .. } = self;
        let Row { after_stem, profile: first } = &self.rows[row];
        let second = &self.columns[column];
        let mut place_after = |state: State, met: &mut Vec<Subset>| {
            let set = first[state.index()];
            let place = || {
                met.push(set);
                met.len() as u32 - 1
            };
            (set != self.empty).then(|| State(*place_of_set[set.index()].get_or_insert_with(place)))
        };
        for state in sets.states(*after_stem) {
            place_after(state, met);
        }
        pairs.clear();
        let mut done = 0;
        while let Some(&set) = met.get(done) {
            for (middle, has_first_mark) in sets.members(set) {
                for (end, has_second_mark) in sets.members(second[middle.index()]) {
                    if let Some(target) = place_after(end, met) {
                        pairs.push(Pair::new(State(done as u32), target, has_first_mark || has_second_mark));
                    }
                }
            }
            done += 1;
        }
        for set in met.drain(..) {
            place_of_set[set.index()] = None;
        }
        // Each node is reached from the stem, so any accepting one will do.
        let mut accepting = Vec::new();
        push_accepting_states(pairs, done, &mut accepting);
        !accepting.is_empty()
    }
}

/// Keeps the items at some ascending indices.
fn keep<T>(items: &mut Vec<T>, indices: &[usize]) {
    for (place, &index) in indices.iter().enumerate() {
        items.swap(place, index);
    }
    items.truncate(indices.len());
}

/// The word of a random path, and its last state. Each state must have a transition.
fn walk(automaton: &TransitionTable, mut state: State, random: &mut Random) -> (Vec<u32>, State) {
    let mut word = Vec::new();
    for _ in 0..=random.below(LONGEST_WALK) {
        let edge = random.pick(automaton.edges_from(state.index()));
        word.push(edge.class);
        state = edge.target;
    }
    (word, state)
}
