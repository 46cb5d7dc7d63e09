//! HOA with any acceptance condition, against trying every set of transitions.

use alma_core::format::{Text, hoa};
use alma_core::words::Letter;
use proptest::collection::vec;
use proptest::prelude::*;

use super::hoa_text;
use crate::naive::words;

const SETS: u32 = 4;
const STATES: usize = 3;

#[derive(Clone, Debug)]
enum Condition {
    Atom { is_inf: bool, complemented: bool, set: u32 },
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Condition {
    fn text(&self) -> String {
        match self {
            Self::Atom { is_inf, complemented, set } => {
                format!(
                    "{}({}{set})",
                    if *is_inf { "Inf" } else { "Fin" },
                    if *complemented { "!" } else { "" }
                )
            }
            Self::And(left, right) => format!("({} & {})", left.text(), right.text()),
            Self::Or(left, right) => format!("({} | {})", left.text(), right.text()),
        }
    }

    fn holds(&self, recurring: &[&Transition]) -> bool {
        match self {
            Self::Atom { is_inf, complemented, set } => {
                *is_inf
                    == recurring.iter().any(|transition| (transition.sets >> set & 1 == 1) != *complemented)
            }
            Self::And(left, right) => left.holds(recurring) && right.holds(recurring),
            Self::Or(left, right) => left.holds(recurring) || right.holds(recurring),
        }
    }
}

fn condition() -> impl Strategy<Value = Condition> {
    let atom = (any::<bool>(), prop::bool::weighted(0.2), 0..SETS)
        .prop_map(|(is_inf, complemented, set)| Condition::Atom { is_inf, complemented, set });
    atom.prop_recursive(4, 12, 2, |part| {
        (any::<bool>(), part.clone(), part).prop_map(|(is_and, left, right)| {
            (if is_and { Condition::And } else { Condition::Or })(left.into(), right.into())
        })
    })
}

#[derive(Clone, Debug)]
struct Transition {
    source: usize,
    /// Bit `i` says that it reads letter `i`.
    letters: usize,
    target: usize,
    sets: u32,
}

/// Nodes are a state and a place in the word. Bit `j` of entry `i` says that a path leads from `i` to `j`.
fn closure(nodes: usize, steps: &[(usize, usize, &Transition)]) -> Vec<u32> {
    let mut paths = vec![0; nodes];
    steps.iter().for_each(|(from, to, _)| paths[*from] |= 1 << to);
    for via in 0..nodes {
        let onward = paths[via];
        paths.iter_mut().filter(|from| **from >> via & 1 == 1).for_each(|from| *from |= onward);
    }
    paths
}

fn accepts(transitions: &[Transition], condition: &Condition, stem: &[Letter], cycle: &[Letter]) -> bool {
    let word = [stem, cycle].concat();
    let steps = |chosen: usize| {
        let mut steps = Vec::new();
        for (_, transition) in transitions.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1) {
            for at in (0..word.len()).filter(|&at| transition.letters >> word[at].0 & 1 == 1) {
                let next = if at + 1 == word.len() { stem.len() } else { at + 1 };
                steps.push((at * STATES + transition.source, next * STATES + transition.target, transition));
            }
        }
        steps
    };
    let nodes = word.len() * STATES;
    let reachable = closure(nodes, &steps(usize::MAX))[0];
    (1..1 << transitions.len()).map(steps).any(|steps| {
        let paths = closure(nodes, &steps);
        (0..nodes).filter(|node| (reachable & paths[*node]) >> node & 1 == 1).any(|node| {
            let on_cycle =
                steps.iter().filter(|(from, to, _)| paths[node] >> from & paths[*to] >> node & 1 == 1);
            condition.holds(&on_cycle.map(|step| step.2).collect::<Vec<_>>())
        })
    })
}

fn text(transitions: &[Transition], condition: &Condition) -> Text {
    let mut body = String::new();
    for state in 0..STATES {
        body += &format!("State: {state}\n");
        for Transition { letters, target, sets, .. } in transitions.iter().filter(|own| own.source == state) {
            let sets: String =
                (0..SETS).filter(|set| sets >> set & 1 == 1).map(|set| format!(" {set}")).collect();
            body += &format!("[{}] {target} {{{sets} }}\n", ["f", "!0", "0", "t"][*letters]);
        }
    }
    Text::new(
        "test",
        hoa_text(&format!("Start: 0 AP: 1 \"a\" Acceptance: {SETS} {}", condition.text()), &body),
    )
}

proptest! {
    #![proptest_config(crate::cases(300))]

    #[test]
    fn any_condition_keeps_its_language(
        condition in condition(),
        parts in vec((0..STATES, 0..4usize, 0..STATES, 0..1u32 << SETS), 4..9),
    ) {
        let transitions: Vec<_> =
            parts.into_iter().map(|(source, letters, target, sets)| Transition { source, letters, target, sets }).collect();
        let nba = hoa::read(&text(&transitions, &condition)).unwrap();
        for stem in words(2, 1) {
            for cycle in words(2, 3).iter().filter(|cycle| !cycle.is_empty()) {
                prop_assert_eq!(nba.accepts(&stem, cycle), accepts(&transitions, &condition, &stem, cycle));
            }
        }
    }
}

#[test]
fn only_a_component_that_can_meet_a_term_is_copied() {
    let header = "Start: 0 AP: 1 \"a\" Acceptance: 1 Fin(0)";
    let body = "State: 0 [t] 0 {0} [t] 1 State: 1 [0] 1 [!0] 2 State: 2 [0] 2 [!0] 2 {0}";
    assert_eq!(hoa::read(&Text::new("test", hoa_text(header, body))).unwrap().states(), 4);
}
