//! Whether one automaton's language includes another's: cheap tests first, then the complete search.

use super::forq::{Cycles, Forq, Simulations};
use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::membership::search::LassoSearch;
use crate::buchi::reduction::prune::REDUCTION_STEPS;
use crate::buchi::reduction::simulation::simulators;
use crate::buchi::witness::accepted::AcceptedLassos;
use crate::buchi::witness::shortest::{FIRST_STEPS, SECOND_STEPS, shorten};
use crate::graph::transitions::{Edge, TransitionTable};
use crate::{Error, Limits, Result};

/// So many of the left's lassos are tried before any search, within so many steps.
const GUESSES: usize = 256;
const GUESSING_STEPS: usize = 10_000_000;
/// Large automata get so many more for the first try at a shortest lasso: enough for the first few letters.
const STEPS_PER_TRANSITION: usize = 20;
/// The steps of a search while another waits.
const TURN_STEPS: usize = 200_000_000;

/// From so many states, a deterministic right automaton is first searched without simulations, which are
/// quadratic. That search gets so many steps for each transition.
const LARGE_DETERMINISTIC: usize = 256;
const PLAIN_STEPS_PER_TRANSITION: usize = 1000;

/// Two trimmed automata. What is sought is a lasso that the left accepts and the right rejects.
type Problem = [TransitionTable; 2];

/// A lasso that solves one of the problems, and whether it is known to be a shortest.
pub(crate) fn shortest_difference(problems: &[Problem], limits: &Limits) -> Result<Option<(Lasso, bool)>> {
    let shorten_for_all = |lasso: &mut Lasso, problems: &[Problem], steps| {
        problems.iter().try_fold(true, |all, [left, right]| {
            Ok::<_, Error>(shorten(lasso, left, right, steps, limits)? && all)
        })
    };
    let transitions: usize = problems.iter().flatten().map(|automaton| automaton.edges.len()).sum();
    let mut guessed = problems.iter().filter_map(guess).min();
    if let Some(lasso) = &mut guessed
        && shorten_for_all(lasso, problems, FIRST_STEPS + STEPS_PER_TRANSITION * transitions)?
    {
        return Ok(guessed.map(|lasso| (lasso, true)));
    }
    // With a witness in hand, the reduction only serves to shorten it.
    let problems = reduced(problems, if guessed.is_some() { SECOND_STEPS } else { REDUCTION_STEPS }, limits)?;
    let Some(mut lasso) = guessed.map_or_else(|| search_all(&problems, limits), |lasso| Ok(Some(lasso)))?
    else {
        return Ok(None);
    };
    let is_shortest = shorten_for_all(&mut lasso, &problems, SECOND_STEPS)?;
    Ok(Some((lasso, is_shortest)))
}

/// The two directions of an equivalence mostly hold the same automata, which are reduced once.
fn reduced(problems: &[Problem], steps: usize, limits: &Limits) -> Result<Vec<Problem>> {
    let automata = problems.as_flattened();
    let mut done = Vec::<TransitionTable>::new();
    for (index, automaton) in automata.iter().enumerate() {
        done.push(match automata[..index].iter().position(|earlier| earlier == automaton) {
            Some(earlier) => done[earlier].clone(),
            None => automaton.reduced_within(&mut Budget::new(steps, limits))?,
        });
    }
    Ok(done.as_chunks().0.to_vec())
}

fn guess([left, right]: &Problem) -> Option<Lasso> {
    let mut membership = LassoSearch::default();
    let mut steps = 0;
    for lasso in AcceptedLassos::new(left).through_transitions(GUESSES) {
        if !membership.accepts_lasso(right, &lasso) {
            return Some(lasso);
        }
        steps += 20 * lasso.len() + membership.steps();
        if steps > GUESSING_STEPS {
            break;
        }
    }
    None
}

fn search_all(problems: &[Problem], limits: &Limits) -> Result<Option<Lasso>> {
    let mut open = Vec::new();
    for problem in problems {
        // A quick witness in one direction spares a long proof in the other.
        let quick = (problems.len() > 1)
            .then(|| within_limits(search(problem, &mut Budget::new(TURN_STEPS, limits))));
        match quick.transpose()?.flatten() {
            Some(None) => {}
            Some(found) => return Ok(found),
            None => open.push(problem),
        }
    }
    open.into_iter()
        .find_map(|problem| search(problem, &mut Budget::unbounded(limits)).transpose())
        .transpose()
}

fn search([left, right]: &Problem, budget: &mut Budget) -> Result<Option<Lasso>> {
    // In a simulation the right must match each mark of the left, so the left gets few marks and the right many.
    let left = left.without_transient_marks();
    let right = right.with_most_marks();
    if right.states() >= LARGE_DETERMINISTIC && right.is_deterministic() {
        let steps = PLAIN_STEPS_PER_TRANSITION * (left.edges.len() + right.edges.len());
        let mut linear = Budget::new(steps.min(budget.left() / 2), budget.limits);
        let none = Simulations { within: None, across: None };
        if let Some(answer) = within_limits(search_with(&left, &right, none, &mut linear))? {
            return Ok(answer);
        }
    }
    let mut allowance = Budget::new(REDUCTION_STEPS.min(budget.left() / 2), budget.limits);
    let across = within_limits(simulators(&left, &right, &mut allowance))?;
    let within = within_limits(simulators(&right, &right, &mut allowance))?;
    search_with(&left, &right, Simulations { within: within.as_ref(), across: across.as_ref() }, budget)
}

fn search_with(
    left: &TransitionTable,
    right: &TransitionTable,
    simulations: Simulations,
    budget: &mut Budget,
) -> Result<Option<Lasso>> {
    let mut search = Forq::new(left, right, simulations, budget);
    if let Some((stem, state)) = search.stems()? {
        return Ok(Some(AcceptedLassos::new(left).from(state).after(stem).tightened()));
    }
    if right.edges.iter().all(|edge| edge.accepting) {
        // The right has a run on every prefix of the left's words. By König's lemma it has an infinite run on each
        // of those words, and here every infinite run is accepting.
        return Ok(None);
    }

    // Once a state's accepting transitions are dealt with, no other cycle need take them.
    let mut graph = left.recurrent_part();
    while let Some(first) = busiest_accepting_edges(&graph) {
        let anchor = first[0].source;
        let cycles = Cycles { anchor, first: &first, graph: &graph, is_goal: &|state| state == anchor };
        if let Some(lasso) = search.rejected_lasso(&cycles)? {
            return Ok(Some(lasso.tightened()));
        }
        let rest = graph.edges.iter().filter(|edge| !(edge.accepting && edge.source == anchor));
        graph = graph.with_edges(rest.copied()).recurrent_part();
    }
    Ok(None)
}

/// The accepting transitions of the state that is likely to lie on the most cycles.
fn busiest_accepting_edges(graph: &TransitionTable) -> Option<Vec<Edge>> {
    let mut entering = vec![0; graph.states()];
    for edge in graph.edges.iter() {
        entering[edge.target.index()] += 1;
    }
    let accepting = |state| graph.edges_from(state).iter().filter(|edge| edge.accepting);
    let busiest = (0..graph.states()).max_by_key(|&state| entering[state] * accepting(state).count())?;
    Some(accepting(busiest).copied().collect()).filter(|edges: &Vec<_>| !edges.is_empty())
}
