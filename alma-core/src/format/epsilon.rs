//! NFAs with moves on the empty word ε, as files have them, and the removal of those moves.
//!
//! The *closure* of a state is what it reaches by ε-moves alone. A state takes over the transitions of its
//! closure, and accepts if one in its closure does. Closures can have quadratic size in all, so states
//! that must act alike are merged first, and only the states that a word can end in get a closure.

use crate::buchi::State;
use crate::graph::Graph;
use crate::limits::MAX_TRANSITIONS;
use crate::nfa::Nfa;
use crate::words::{Alphabet, Letter};
use crate::{Error, Limits, Result};

/// The most states and ε-moves that all closures together may visit, which takes a few seconds.
const MAX_STEPS: usize = 500_000_000;

#[derive(Default)]
pub struct EpsilonNfa {
    pub states: usize,
    pub initial: Vec<State>,
    pub finals: Vec<State>,
    pub transitions: Vec<(State, Letter, State)>,
    pub epsilon_moves: Vec<(State, State)>,
}

impl EpsilonNfa {
    /// Adds a transition, or an ε-move if there is no letter.
    pub fn add(&mut self, source: State, letter: Option<Letter>, target: State) -> Result<()> {
        if self.transitions.len() + self.epsilon_moves.len() == MAX_TRANSITIONS {
            return Err(Error::Invalid(format!("there are more than {MAX_TRANSITIONS} transitions")));
        }
        match letter {
            Some(letter) => self.transitions.push((source, letter, target)),
            None => self.epsilon_moves.push((source, target)),
        }
        Ok(())
    }

    /// An NFA of the same language, without ε-moves.
    pub fn into_nfa(mut self, alphabet: Alphabet, limits: &Limits) -> Result<Nfa> {
        if !self.epsilon_moves.is_empty() {
            self.merge_cycles();
            self.skip_chains();
            self.close(limits)?;
        }
        Nfa::new(alphabet, self.states, &self.initial, &self.finals, &self.transitions)
    }

    fn epsilon_graph(&self) -> Graph {
        Graph::new(
            self.states,
            self.epsilon_moves.iter().map(|(source, target)| (source.index(), target.index())),
        )
    }

    /// Puts `kept[state]` in the place of each state.
    fn merge(&mut self, kept: &[u32]) {
        let rename = |state: &mut State| *state = State(kept[state.index()]);
        for state in self.initial.iter_mut().chain(&mut self.finals) {
            rename(state);
        }
        for (source, _, target) in &mut self.transitions {
            rename(source);
            rename(target);
        }
        for (source, target) in &mut self.epsilon_moves {
            rename(source);
            rename(target);
        }
        self.epsilon_moves.retain(|(source, target)| source != target);
        self.epsilon_moves.sort_unstable();
        self.epsilon_moves.dedup();
    }

    /// The states on a cycle of ε-moves have the same closure.
    fn merge_cycles(&mut self) {
        self.merge(&self.epsilon_graph().components());
    }

    /// A state that only leads on to one other state acts as that one. Thompson's construction makes
    /// long chains of these.
    fn skip_chains(&mut self) {
        let graph = self.epsilon_graph();
        let mut acts_itself = vec![false; self.states];
        for state in self.transitions.iter().map(|(source, ..)| source).chain(&self.finals) {
            acts_itself[state.index()] = true;
        }
        let mut kept: Vec<_> = (0..self.states as u32).collect();
        for state in graph.successors_first() {
            let mut successors = graph.successors(state).map(|next| kept[next]);
            let only = successors.next().filter(|&first| successors.all(|other| other == first));
            drop(successors);
            if let Some(next) = only.filter(|_| !acts_itself[state]) {
                kept[state] = next;
            }
        }
        self.merge(&kept);
    }

    fn close(&mut self, limits: &Limits) -> Result<()> {
        let graph = self.epsilon_graph();
        let old = std::mem::take(&mut self.transitions);
        let leaving = Graph::new(
            self.states,
            old.iter().enumerate().map(|(place, (source, ..))| (source.index(), place)),
        );
        let mut is_final = vec![false; self.states];
        for state in self.finals.drain(..) {
            is_final[state.index()] = true;
        }
        let mut ends: Vec<_> =
            self.initial.iter().copied().chain(old.iter().map(|&(.., target)| target)).collect();
        ends.sort_unstable();
        ends.dedup();

        // Each state has the last one in whose closure it was found.
        let mut found_for = vec![None; self.states];
        let mut steps = 0;
        for end in ends {
            let mut open = vec![end.index()];
            while let Some(state) = open.pop() {
                steps += 1;
                if found_for[state].replace(end) == Some(end) {
                    continue;
                }
                if is_final[state] && self.finals.last() != Some(&end) {
                    self.finals.push(end);
                }
                self.transitions
                    .extend(leaving.successors(state).map(|place| (end, old[place].1, old[place].2)));
                open.extend(graph.successors(state));
            }
            if self.transitions.len() > MAX_TRANSITIONS || steps > MAX_STEPS {
                return Err(Error::Limit(format!(
                    "without its moves on the empty word, the automaton is too large: \
                     the limits are {MAX_TRANSITIONS} transitions and {MAX_STEPS} steps"
                )));
            }
            limits.check_stop()?;
        }
        Ok(())
    }
}
