//! The search for a word with two final runs, in the product of an automaton with itself.

use std::collections::VecDeque;

use crate::buchi::automaton::nba::Nba;
use crate::graph::Graph;
use crate::graph::transitions::{Edge, State};
use crate::words::Word;
use crate::{Limits, Result};

/// An infinite word that has final runs from two different states.
pub(crate) struct Ambiguity {
    pub stem: Word,
    pub cycle: Word,
    pub states: [State; 2],
}

/// Two runs side by side. The pair of states (p, q) is node p · n + q.
struct Square<'a>(&'a Nba);

type Step<'a> = (&'a Edge, &'a Edge);

impl Nba {
    /// Two final runs that differ anywhere leave, from there on, two that start in different states.
    pub(crate) fn ambiguity(&self, limits: &Limits) -> Result<Option<Ambiguity>> {
        const WHAT: &str = "the product that checks strong unambiguity";
        let square = Square(self);
        let states = self.states();
        let pairs = states * states;
        limits.check_states(WHAT, pairs)?;
        let mut per_class = vec![0; self.classes.count()];
        for edge in self.table.edges.iter() {
            per_class[edge.class as usize] += 1;
        }
        limits.check_memory(
            WHAT,
            8 * per_class.iter().map(|edges| edges * edges).sum::<usize>() + 64 * pairs,
        )?;

        let steps = (0..pairs).flat_map(|pair| square.steps(pair));
        let component = Graph::new(pairs, steps.clone().map(|step| square.ends(step))).components();
        let is_inner = |step| component[square.ends(step).0] == component[square.ends(step).1];
        let mut marks = vec![[false; 2]; pairs];
        for step in steps.clone().filter(|&step| is_inner(step)) {
            let marks = &mut marks[component[square.ends(step).0] as usize];
            *marks = [marks[0] || step.0.accepting, marks[1] || step.1.accepting];
        }
        let is_final = |pair: usize| marks[component[pair] as usize] == [true, true];
        let different = (0..pairs).filter(|pair| pair / states != pair % states);
        let Some(stem) = square.path(different, |_| true, |step| is_final(square.ends(step).1)) else {
            return Ok(None);
        };

        // From the end of the stem: past an accepting step of each run, and back.
        let end = |path: &[Step]| square.ends(path[path.len() - 1]).1;
        let leg = |from, goal: &dyn Fn(Step) -> bool| {
            square.path([from], is_inner, goal).expect("the component has such a step")
        };
        let mut cycle = leg(end(&stem), &|step| step.0.accepting);
        if !cycle.iter().any(|step| step.1.accepting) {
            cycle.extend(leg(end(&cycle), &|step| step.1.accepting));
        }
        if end(&cycle) != end(&stem) {
            cycle.extend(leg(end(&cycle), &|step| square.ends(step).1 == end(&stem)));
        }
        let word = |path: &[Step]| {
            path.iter().map(|step| self.classes.representatives()[step.0.class as usize]).collect()
        };
        Ok(Some(Ambiguity {
            stem: word(&stem),
            cycle: word(&cycle),
            states: [stem[0].0.source, stem[0].1.source],
        }))
    }
}

impl<'a> Square<'a> {
    fn steps(&self, pair: usize) -> impl Iterator<Item = Step<'a>> + Clone {
        let nba = self.0;
        let states = self.0.states();
        nba.edges_from(pair / states).iter().flat_map(move |first| {
            nba.edges_on(pair % states, first.class as usize).iter().map(move |second| (first, second))
        })
    }

    fn ends(&self, (first, second): Step) -> (usize, usize) {
        let pair = |p: State, q: State| p.index() * self.0.states() + q.index();
        (pair(first.source, second.source), pair(first.target, second.target))
    }

    /// A shortest path of `allowed` steps that ends with a `goal` step.
    fn path(
        &self,
        starts: impl IntoIterator<Item = usize>,
        allowed: impl Fn(Step<'a>) -> bool,
        goal: impl Fn(Step<'a>) -> bool,
    ) -> Option<Vec<Step<'a>>> {
        let mut queue: VecDeque<_> = starts.into_iter().collect();
        let mut arrival: Vec<Option<Option<Step>>> = vec![None; self.0.states().pow(2)];
        for &start in queue.iter() {
            arrival[start] = Some(None);
        }
        while let Some(pair) = queue.pop_front() {
            for step in self.steps(pair).filter(|&step| allowed(step)) {
                let end = self.ends(step).1;
                if goal(step) {
                    let earlier = |&step: &Step<'a>| arrival[self.ends(step).0].flatten();
                    let mut path: Vec<_> = std::iter::successors(Some(step), earlier).collect();
                    path.reverse();
                    return Some(path);
                }
                if arrival[end].is_none() {
                    arrival[end] = Some(Some(step));
                    queue.push_back(end);
                }
            }
        }
        None
    }
}
