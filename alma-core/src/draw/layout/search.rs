//! The choice among layered layouts, and of the edges that end at a copy of their target.

use dagre::Ranker;

use super::layers::Layers;
use super::order::{crossings, untangle};
use crate::draw::diagram::Diagram;
use crate::{Limits, Random, Result};

/// How many slots all the tries at one diagram may have together, and the most tries.
const EFFORT: usize = 2500;
const MOST_TRIES: usize = 16;
/// A graph with more edges between different states than this is not tried whole.
const MOST_WHOLE_EDGES: usize = 160;

/// In a tangle, an edge that crosses this many others is cut, if its target has another.
const TOO_MANY_CROSSINGS: usize = 2;

/// The layers of a diagram. If those are a tangle, some of its arrows are cut first.
pub fn arranged(diagram: &mut Diagram, whole_edges: bool, limits: &Limits) -> Result<Layers> {
    let edges = diagram.arrows.iter().filter(|arrow| arrow.source != arrow.target).count();
    if whole_edges || edges <= MOST_WHOLE_EDGES {
        let layers = best(diagram, Ranker::NetworkSimplex, limits)?;
        if whole_edges || crossings(&layers).len() <= 10 + edges / 4 {
            return Ok(layers);
        }
    }
    // Each state goes in the column of its distance from the start, and only edges to the next stay whole.
    let (depths, mut whole_edges_to) = (diagram.depths(), vec![0; diagram.nodes.len()]);
    for arrow in diagram.arrows.iter_mut().filter(|arrow| arrow.source != arrow.target && !arrow.is_cut) {
        arrow.is_cut = depths[arrow.target] != depths[arrow.source] + 1;
        whole_edges_to[arrow.target] += usize::from(!arrow.is_cut);
    }
    let mut crossed = vec![Vec::new(); diagram.arrows.len()];
    for [first, second] in crossings(&best(diagram, Ranker::TightTree, limits)?) {
        crossed[first].push(second);
        crossed[second].push(first);
    }
    let mut counts: Vec<_> = crossed.iter().map(Vec::len).collect();
    loop {
        let may_be_cut = |&number: &usize| {
            counts[number] >= TOO_MANY_CROSSINGS && whole_edges_to[diagram.arrows[number].target] > 1
        };
        let Some(worst) = (0..counts.len()).filter(may_be_cut).max_by_key(|&number| counts[number]) else {
            return best(diagram, Ranker::TightTree, limits);
        };
        (diagram.arrows[worst].is_cut, counts[worst]) = (true, 0);
        whole_edges_to[diagram.arrows[worst].target] -= 1;
        crossed[worst].iter().for_each(|&other| counts[other] = counts[other].saturating_sub(1));
    }
}

/// Dagre's result depends much on the order of its input, so several are tried.
fn best(diagram: &Diagram, ranker: Ranker, limits: &Limits) -> Result<Layers> {
    let (mut random, mut spent) = (Random::new(0), 0);
    let (mut arrows, mut successors): (Vec<_>, _) =
        ((0..diagram.arrows.len()).collect(), diagram.successors());
    let depths = diagram.depths();
    let mut best = None::<(usize, Layers)>;
    for attempt in 0..MOST_TRIES {
        limits.check_stop()?;
        let mut order = depth_first(diagram, &successors);
        if attempt % 2 == 1 {
            order.sort_by_key(|&node| depths[node]);
        }
        let mut layers = Layers::new(diagram, &order, &arrows, ranker);
        untangle(&mut layers);
        let backwards = layers.chains.iter().filter(|chain| chain.is_backwards).count();
        let cost = 8 * crossings(&layers).len() + 4 * backwards + layers.slots.len();
        spent += layers.slots.len();
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, layers));
        }
        if spent > EFFORT {
            break;
        }
        if attempt % 2 == 1 {
            shuffle(&mut arrows, &mut random);
            successors.iter_mut().for_each(|targets| shuffle(targets, &mut random));
        }
    }
    Ok(best.expect("there was a try").1)
}

fn shuffle(items: &mut [usize], random: &mut Random) {
    (1..items.len()).for_each(|last| items.swap(last, random.below(last + 1)));
}

/// The nodes in an order in which only edges that close a cycle run backwards.
fn depth_first(diagram: &Diagram, successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut is_seen, mut finished) = (vec![false; successors.len()], Vec::new());
    for root in diagram.roots() {
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(node) = next.filter(|&node| !std::mem::replace(&mut is_seen[node], true)) {
                path.push((node, successors[node].iter()));
            }
            let Some((node, targets)) = path.last_mut() else { break };
            next = targets.next().copied();
            if next.is_none() {
                finished.push(*node);
                path.pop();
            }
        }
    }
    finished.reverse();
    finished
}
