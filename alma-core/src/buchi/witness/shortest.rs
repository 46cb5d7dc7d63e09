//! From some lasso that tells two automata apart to the shortest.
//!
//! That is NP-hard even for one automaton, since a run may need many rounds of v to close its cycle. So all
//! stems and all profiles of cycles are tried by length, up to that of the best lasso so far, while a
//! budget lasts.

use rustc_hash::FxHashSet;

use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::runs::relation::{Pair, Relations, accepting_states};
use crate::buchi::runs::subsets::{Subset, Subsets};
use crate::dfa::Interner;
use crate::graph::transitions::{State, TransitionTable};
use crate::words::{Letter, Trie};
use crate::{Limits, Result};

/// The steps of a first try, on the automata as they are, and of a second, on reduced ones.
pub(crate) const FIRST_STEPS: usize = 1_000_000;
pub(crate) const SECOND_STEPS: usize = 200_000_000;

const WHAT: &str = "the search for a shortest word";

/// Replaces `best` by the least lasso that `left` accepts and `right` rejects, if that is less. Returns
/// whether none is shorter for certain.
pub(crate) fn shorten(
    best: &mut Lasso,
    left: &TransitionTable,
    right: &TransitionTable,
    steps: usize,
    limits: &Limits,
) -> Result<bool> {
    let mut stems = Stems::new(left, right);
    within_limits(stems.explore(left, best.len() - 1, &mut Budget::new(steps / 2, limits)))?;
    let mut cycles_up_to = 0;
    within_limits(try_cycles(
        best,
        [left, right],
        &stems,
        &mut cycles_up_to,
        &mut Budget::new(steps, limits),
    ))?;
    Ok(stems.complete_up_to.saturating_add(2) >= best.len() && cycles_up_to >= best.len() - 1)
}

/// The first word that leads to each pair of a state of the left and a set of the right.
struct Stems<'a> {
    words: Trie,
    sets: Subsets<'a>,
    /// For each word, its length and its set.
    ends: Vec<(usize, Subset)>,
    /// For each state of the left, its words in order.
    words_of: Vec<Vec<u32>>,
    /// All words up to this length are there.
    complete_up_to: usize,
}

impl<'a> Stems<'a> {
    fn new(left: &TransitionTable, right: &'a TransitionTable) -> Self {
        let mut sets = Subsets::new(right, None);
        let mut words_of = vec![Vec::new(); left.states()];
        for state in left.initial.iter() {
            words_of[state.index()].push(0);
        }
        Self { words: Trie::default(), ends: vec![(0, sets.initial())], sets, words_of, complete_up_to: 0 }
    }

    fn explore(&mut self, left: &TransitionTable, longest: usize, budget: &mut Budget) -> Result<()> {
        let mut seen: FxHashSet<_> = left.initial.iter().map(|&state| (state, self.ends[0].1)).collect();
        let mut queue = std::collections::VecDeque::from([(0, left.initial.clone())]);
        while let Some((word, states)) = queue.pop_front() {
            let (length, set) = self.ends[word as usize];
            self.complete_up_to = length;
            if length == longest {
                break;
            }
            let edges = states.iter().flat_map(|state| left.edges_from(state.index()));
            let mut moves: Vec<_> = edges.map(|edge| (edge.class, edge.target)).collect();
            moves.sort_unstable();
            for moves in moves.chunk_by(|a, b| a.0 == b.0) {
                let next = self.sets.step(set, moves[0].0);
                let targets: Vec<_> = moves
                    .iter()
                    .map(|&(_, target)| target)
                    .filter(|&target| seen.insert((target, next)))
                    .collect();
                if !targets.is_empty() {
                    let longer = self.words.push(word, Letter(moves[0].0));
                    self.ends.push((length + 1, next));
                    for target in targets.iter() {
                        self.words_of[target.index()].push(longer);
                    }
                    queue.push_back((longer, targets));
                }
            }
            budget.spend(20 * moves.len() + self.sets.take_steps())?;
            budget.limits.check_memory(WHAT, self.sets.bytes() + 100 * seen.len())?;
        }
        self.complete_up_to = usize::MAX;
        Ok(())
    }

    /// The words of at most `longest` letters that lead to a state.
    fn words_to(&self, state: State, longest: usize) -> impl Iterator<Item = u32> {
        self.words_of[state.index()]
            .iter()
            .copied()
            .take_while(move |&word| self.ends[word as usize].0 <= longest)
    }

    /// Whether a word of at most `longest` letters leads to the source of one of the `pairs`.
    fn reach_a_source(&self, pairs: &[Pair], longest: usize) -> bool {
        pairs.iter().any(|pair| self.words_to(pair.source(), longest).next().is_some())
    }
}

/// A profile is one list: the pairs of the left, then those of the right, whose states follow the left's.
fn try_cycles(
    best: &mut Lasso,
    [left, right]: [&TransitionTable; 2],
    stems: &Stems,
    complete_up_to: &mut usize,
    budget: &mut Budget,
) -> Result<()> {
    let both = left.beside(right);
    let offset = left.states() as u32;
    let left_part = |profile: &[Pair]| profile.partition_point(|pair| pair.source().0 < offset);
    let mut relations = Relations::new(&both);
    let mut profiles = Interner::of_lists();
    let mut words = Trie::default();
    // The empty word is no cycle, so it must not stand in for one of the same profile.
    profiles.number(&[]);
    let mut profile = relations.identity();
    let mut level = 0..1;
    while !level.is_empty() && *complete_up_to < best.len() {
        let length = *complete_up_to + 1;
        for parent in level.clone() {
            if parent > 0 {
                profile = profiles.key(parent as usize).to_vec();
            }
            // A longer cycle leaves less room for the stem, and its profile has no new sources.
            let room = best.len().saturating_sub(length);
            let of_left = &profile[..left_part(&profile)];
            if !stems.reach_a_source(of_left, room) {
                budget.spend(of_left.len())?;
                continue;
            }
            let (classes, steps) = relations.extend(&profile, of_left.len());
            budget.spend(steps)?;
            for class in classes {
                let Some(room) = best.len().checked_sub(length) else { break };
                let longer = relations.image(class);
                let (of_left, of_right) = longer.split_at(left_part(longer));
                if !of_left.iter().any(|&pair| relations.is_recurrent(pair))
                    || !stems.reach_a_source(of_left, room)
                    || !profiles.insert(longer).1
                {
                    continue;
                }
                let word = words.push(parent, Letter(class));
                budget.spend(40 + 2 * longer.len())?;
                let accepting = accepting_states(of_left);
                if accepting.is_empty() {
                    continue;
                }
                let fatal = accepting_states(of_right);
                let mut tried = 0;
                let mut is_rejected = |&stem: &u32| {
                    tried += 1;
                    stems
                        .sets
                        .states(stems.ends[stem as usize].1)
                        .all(|state| fatal.binary_search(&State(state.0 + offset)).is_err())
                };
                if let Some(stem) = accepting
                    .iter()
                    .filter_map(|&state| stems.words_to(state, room).find(&mut is_rejected))
                    .min()
                {
                    let classes = |word: Vec<Letter>| word.into_iter().map(|letter| letter.0).collect();
                    let lasso =
                        Lasso { stem: classes(stems.words.prefix(stem)), cycle: classes(words.prefix(word)) };
                    if lasso < *best {
                        *best = lasso;
                    }
                }
                budget.spend(200 + 8 * (longer.len() + tried))?;
            }
            budget.limits.check_memory(WHAT, profiles.bytes())?;
        }
        (level, *complete_up_to) = (level.end..profiles.count() as u32, length);
    }
    *complete_up_to = usize::MAX;
    Ok(())
}
