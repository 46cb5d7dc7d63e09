//! The DFA of L$, as a family of DFAs in the sense of Angluin, Boker and Fisman (MFCS 2016): one for the stems,
//! and one for the cycles after each stem.

use crate::Result;
use crate::buchi::automaton::lasso::{Lasso, Paths};
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::inclusion::forq::{Cycles, Forq, Simulations};
use crate::buchi::reduction::simulation::simulators;
use crate::dfa::{Dfa, Transitions};
use crate::gf2::BitVector;
use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::words::Letter;

pub(super) struct Family {
    /// On all classes but that of `$`.
    pub moves: Transitions,
    /// Where `$` leads from each state.
    pub entries: Vec<u32>,
    pub accepting: BitVector,
    /// Whether a state leads to an accepting one.
    pub is_live: Vec<bool>,
    /// The moves between live states.
    graph: TransitionTable,
    /// In these paths, `$` is the class after all others.
    from_start: Paths,
    to_acceptance: Paths,
}

impl Family {
    /// Takes a letter for each class.
    pub fn new(dfa: &Dfa, letters: &[Letter], dollar: Letter) -> Self {
        let next = |state, letter| dfa.transitions.next(state, dfa.classes.class_of(letter)) as u32;
        let states = 0..dfa.states();
        let targets = states.clone().flat_map(|state| letters.iter().map(move |&letter| next(state, letter)));
        let edges = states.clone().flat_map(|state| {
            (0..).zip(letters.iter().chain([&dollar])).map(move |(class, &letter)| Edge {
                source: State(state as u32),
                class,
                target: State(next(state, letter)),
                accepting: false,
            })
        });
        let whole = TransitionTable::new(letters.len() + 1, dfa.states(), vec![State(0)], edges.collect());
        let to_acceptance =
            Paths::new(&whole.reversed(), dfa.accepting.ones().map(|state| State(state as u32)));
        let mut is_live = vec![false; dfa.states()];
        for state in to_acceptance.order.iter() {
            is_live[state.index()] = true;
        }
        let is_move = |edge: &&Edge| is_live[edge.target.index()] && (edge.class as usize) < letters.len();
        let live_moves = whole.edges.iter().filter(is_move).copied().collect();
        Self {
            moves: Transitions { classes: letters.len(), targets: targets.collect() },
            entries: states.map(|state| next(state, dollar)).collect(),
            accepting: dfa.accepting.clone(),
            graph: TransitionTable::new(letters.len(), dfa.states(), vec![State(0)], live_moves),
            from_start: Paths::new(&whole, [State(0)]),
            to_acceptance,
            is_live,
        }
    }

    /// The automaton of the stems, with no accepting transition.
    pub fn stems(&self) -> TransitionTable {
        self.graph.restricted(&self.graph.reachable_states())
    }

    /// An accepted lasso that starts with a word that leads to a live state.
    fn completed(&self, mut word: Vec<u32>, state: State) -> Lasso {
        word.extend(self.to_acceptance.backward(state).0);
        let dollar =
            word.iter().position(|&class| class as usize == self.moves.classes).expect("lassos have a `$`");
        Lasso { stem: word[..dollar].to_vec(), cycle: word[dollar + 1..].to_vec() }.tightened()
    }

    /// Accepted lassos through the moves nearest to the start, of about so many letters in all. They are sorted.
    pub fn samples(&self, mut letters: usize) -> Vec<Lasso> {
        let mut samples = Vec::new();
        for edge in self.from_start.order.iter().flat_map(|state| self.graph.edges_from(state.index())) {
            let word = [self.from_start.to(edge.source), vec![edge.class]].concat();
            let Some(left) = letters.checked_sub(word.len()) else { break };
            let lasso = self.completed(word, edge.target);
            letters = left.saturating_sub(lasso.len());
            samples.push(lasso);
        }
        samples.sort_unstable();
        samples.dedup();
        samples
    }

    /// An accepted lasso that the automaton rejects. If there is none, the automaton accepts all that the
    /// construction of Calbrix, Nivat and Podelski does, whatever the DFA makes of other spellings.
    pub fn lasso_beyond(&self, automaton: &TransitionTable, budget: &mut Budget) -> Result<Option<Lasso>> {
        if !self.is_live[0] {
            return Ok(None);
        }
        let automaton = automaton.trimmed().with_most_marks();
        let within = within_limits(simulators(&automaton, &automaton, budget))?;
        let known = Simulations { within: within.as_ref(), across: None };
        let mut search = Forq::new(&self.graph, &automaton, known, budget);
        if let Some((stem, state)) = search.stems()? {
            return Ok(Some(self.completed(stem, state)));
        }
        let is_goal = |state: State| self.accepting.get(state.index());
        for &anchor in &self.from_start.order {
            let first = self.graph.edges_from(self.entries[anchor.index()] as usize);
            if !first.is_empty()
                && let Some(lasso) =
                    search.rejected_lasso(&Cycles { anchor, first, graph: &self.graph, is_goal: &is_goal })?
            {
                return Ok(Some(lasso.tightened()));
            }
        }
        Ok(None)
    }
}
