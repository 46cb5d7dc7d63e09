//! The choice among layered layouts, and of the edges that end at a copy of their target.

use dagre::Ranker;

use super::layers::Layers;
use crate::draw::diagram::Diagram;
use crate::{Limits, Random, Result};

/// How many slots all the tries at one diagram may have together, and the most tries.
const EFFORT: usize = 2500;
const MOST_TRIES: usize = 16;
/// A graph with more edges between different states than this is not tried whole.
const MOST_WHOLE_EDGES: usize = 160;

/// The layers of a diagram, or of one with copies if the first is a tangle.
pub fn arranged(diagram: Diagram, whole_edges: bool, limits: &Limits) -> Result<(Diagram, Layers)> {
    let edges = diagram.arrows.iter().filter(|arrow| arrow.source != arrow.target).count();
    if whole_edges || edges <= MOST_WHOLE_EDGES {
        let layers = best(&diagram, Ranker::NetworkSimplex, limits)?;
        if whole_edges || crossings(&layers) <= 8 + edges / 5 {
            return Ok((diagram, layers));
        }
    }
    // Each state goes in the column of its distance from the start, and only edges to the next stay whole.
    let depths = diagram.depths();
    let is_far = |&number: &usize| {
        let arrow = &diagram.arrows[number];
        arrow.source != arrow.target && depths[arrow.target] != depths[arrow.source] + 1
    };
    let diagram = diagram.with_copies((0..diagram.arrows.len()).filter(is_far));
    let layers = best(&diagram, Ranker::TightTree, limits)?;
    Ok((diagram, layers))
}

fn crossings(layers: &Layers) -> usize {
    layers.crossings().iter().sum::<usize>() / 2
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
        let layers = Layers::new(diagram, &order, &arrows, ranker);
        let backwards = layers.chains.iter().filter(|chain| chain.is_backwards).count();
        let cost = 8 * crossings(&layers) + 4 * backwards + layers.slots.len();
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
