//! Splitting any acceptance condition into generalized Büchi ones.
//!
//! A run ends up within one strongly connected component, where the condition is often simpler. A
//! `Fin` is met by deleting its transitions, which splits the component again, and a disjunction by
//! following each of its sides. Only Streett-like conditions multiply, as they must.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::acceptance::Condition;
use super::body::Transition;
use crate::graph::Graph;
use crate::{Error, Result};

/// The most transitions and parts of conditions that the search goes through.
const MAX_WORK: usize = 30_000_000;
/// What one more case costs, in the same unit.
const WORK_PER_CASE: usize = 20;

/// A run that stays on these transitions, and keeps seeing a mark of each required group, is accepting.
pub struct Piece {
    /// Places in the list of transitions, ascending.
    pub transitions: Rc<[u32]>,
    pub required: Vec<u64>,
    /// Whether the automaton's own states serve for this piece, so that it needs no copy. That takes all of a
    /// component's transitions, and at most one piece of each component is chosen.
    pub is_in_place: bool,
}

/// Pieces such that every accepting run ends up being accepted by one.
pub fn pieces(transitions: &[Transition], condition: &Condition) -> Result<Vec<Piece>> {
    let all: Vec<_> = (0..transitions.len() as u32).collect();
    if let Some(required) = condition.required() {
        return Ok(vec![Piece { transitions: all.into(), required, is_in_place: true }]);
    }
    let (mut pieces, mut work) = (Vec::new(), 0);
    for component in components(transitions, &all) {
        let mut whole = Some(component.len());
        let mut cases = vec![(component, Rc::new(condition.clone()))];
        while let Some((places, condition)) = cases.pop() {
            let marks = places.iter().map(|&place| transitions[place as usize].marks);
            let (possible, certain) = marks.fold((0, !0), |(some, all), marks| (some | marks, all & marks));
            let mut spend = |amount: usize| {
                work += amount + WORK_PER_CASE;
                if work > MAX_WORK { Err(too_many_cases()) } else { Ok(()) }
            };
            spend(places.len() + condition.size())?;
            let condition = condition.given(possible, certain);
            if let Some(required) = condition.required() {
                let is_in_place = whole.take_if(|size| *size == places.len()).is_some();
                pieces.push(Piece { transitions: places, required, is_in_place });
                continue;
            }
            let mut conjuncts = condition.conjuncts();
            if let Some(&Condition::Fin(avoided)) = conjuncts.last() {
                let avoids = |place: &u32| transitions[*place as usize].marks & avoided == 0;
                let left: Vec<_> = places.iter().copied().filter(avoids).collect();
                let condition = Rc::new(Condition::all(conjuncts));
                cases
                    .extend(components(transitions, &left).into_iter().map(|part| (part, condition.clone())));
            } else if let Some(choice) = conjuncts.iter().position(|part| matches!(part, Condition::Any(_))) {
                for side in conjuncts.remove(choice).disjuncts() {
                    let case = Condition::all(conjuncts.iter().cloned().chain([side]));
                    spend(case.size())?;
                    cases.push((places.clone(), case.into()));
                }
            }
        }
    }
    Ok(pieces)
}

fn too_many_cases() -> Error {
    Error::Limit("the acceptance condition has too many cases to become a Büchi condition".into())
}

/// The transitions within each strongly connected component of the graph that some of them make.
fn components(transitions: &[Transition], places: &[u32]) -> Vec<Rc<[u32]>> {
    let mut nodes = FxHashMap::default();
    let mut node = |state: u32| {
        let fresh = nodes.len();
        *nodes.entry(state).or_insert(fresh)
    };
    let edge =
        |&place: &u32| (node(transitions[place as usize].source), node(transitions[place as usize].target));
    let edges: Vec<_> = places.iter().map(edge).collect();
    let component = Graph::new(nodes.len(), edges.iter().copied()).components();
    let mut within = vec![Vec::new(); nodes.len()];
    for (&place, (source, target)) in places.iter().zip(edges) {
        if component[source] == component[target] {
            within[component[source] as usize].push(place);
        }
    }
    within.into_iter().filter(|places| !places.is_empty()).map(Rc::from).collect()
}
