//! Choosing the suffix that best tells some states from each other.
//!
//! This is the adaptive distinguishing sequence of L#, read off the observation tree, with one change: the
//! states are weighted by how likely each is to be the one that we are looking for.

use crate::oracle::{NodeId, ObservationTree, OutputId};
use crate::words::{Letter, Word};

/// A state that a word may lead to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    /// The state's access word, followed by what has been read since.
    pub node: NodeId,
    /// How likely the state is, up to a common factor.
    pub weight: f32,
}

/// What a later letter rules out counts for this much less, which favours short suffixes.
const DISCOUNT: f32 = 0.97;
/// The search goes no deeper once a round has visited so many nodes. Ten times as many save no resets.
const MOST_VISITS: usize = 300;
/// An adaptive plan is made for at most so many candidates, the likeliest. It is made anew as they drop out, so
/// more would only cost time.
const MOST_CANDIDATES: usize = 24;
/// The search is recursive, so its depth needs a bound of its own.
const MOST_LETTERS: usize = 128;

/// The suffix that is expected to rule out the most candidates, or `None` if a bounded search finds none that
/// rules out any. If `is_adaptive`, each output on the way counts, and the suffix is the branch for the
/// likeliest outputs. Otherwise only the last output counts.
pub(super) fn best_suffix(
    tree: &ObservationTree,
    candidates: &[Candidate],
    is_adaptive: bool,
) -> Option<Word> {
    let mut candidates = candidates.to_vec();
    if is_adaptive && candidates.len() > MOST_CANDIDATES {
        candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        candidates.truncate(MOST_CANDIDATES);
    }
    let mut depth = 1;
    loop {
        let mut search = Search { tree, is_adaptive, visits: 0, was_cut_off: false };
        let Plan { gain, reversed_suffix } = search.best(&candidates, depth);
        if !search.was_cut_off || search.visits > MOST_VISITS || depth >= MOST_LETTERS {
            return (gain > 0.0).then(|| reversed_suffix.into_iter().rev().collect());
        }
        depth += depth.div_ceil(2);
    }
}

struct Search<'a> {
    tree: &'a ObservationTree,
    is_adaptive: bool,
    visits: usize,
    was_cut_off: bool,
}

#[derive(Default)]
struct Plan {
    /// The sum, over the candidates, of a candidate's weight times the others that its outputs rule out.
    gain: f32,
    reversed_suffix: Word,
}

/// A candidate after one more letter.
#[derive(Clone, Copy)]
struct Successor {
    letter: Letter,
    output: Option<OutputId>,
    candidate: Candidate,
}

impl Search<'_> {
    fn best(&mut self, candidates: &[Candidate], depth: usize) -> Plan {
        let mut best = Plan::default();
        if candidates.len() < 2 {
            return best;
        }
        if depth == 0 {
            self.was_cut_off = true;
            return best;
        }
        let mut successors = Vec::new();
        for &Candidate { node, weight } in candidates {
            for &(letter, node) in self.tree.children(node) {
                let output = self.tree.output(node);
                successors.push(Successor { letter, output, candidate: Candidate { node, weight } });
            }
        }
        self.visits += successors.len();
        successors.sort_by_key(|successor| (successor.letter, successor.output));
        for by_letter in successors.chunk_by(|a, b| a.letter == b.letter).filter(|all| all.len() > 1) {
            let mut plan = self.best_after_letter(by_letter, depth - 1);
            if plan.gain > best.gain {
                plan.reversed_suffix.push(by_letter[0].letter);
                best = plan;
            }
        }
        best
    }

    /// `successors` have one letter, and are sorted by output.
    fn best_after_letter(&mut self, successors: &[Successor], depth: usize) -> Plan {
        let with_output = &successors[successors.partition_point(|successor| successor.output.is_none())..];
        let mut plan = Plan::default();
        let mut heaviest = 0.0;
        for group in with_output.chunk_by(|a, b| a.output == b.output) {
            let weight: f32 = group.iter().map(|successor| successor.candidate.weight).sum();
            plan.gain += weight * (with_output.len() - group.len()) as f32;
            if self.is_adaptive {
                let rest = self.best(&candidates_of(group), depth);
                plan.gain += DISCOUNT * rest.gain;
                if weight > heaviest {
                    heaviest = weight;
                    plan.reversed_suffix = rest.reversed_suffix;
                }
            }
        }
        if !self.is_adaptive {
            let longer = self.best(&candidates_of(successors), depth);
            if DISCOUNT * longer.gain > plan.gain {
                return Plan { gain: DISCOUNT * longer.gain, ..longer };
            }
        }
        plan
    }
}

fn candidates_of(successors: &[Successor]) -> Vec<Candidate> {
    successors.iter().map(|successor| successor.candidate).collect()
}
