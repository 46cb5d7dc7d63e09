//! Writing a Büchi automaton.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::buchi::Nba;
use crate::words::Letter;

/// Writes an automaton with state-based Büchi acceptance.
///
/// Letters that are valuations go back to their propositions. Any other letter becomes a
/// proposition that holds while no other does.
pub fn write(nba: &Nba, out: &mut dyn Write) -> io::Result<()> {
    let (nba, alphabet) = (nba.with_final_states(), nba.alphabet());
    let propositions = alphabet.propositions();
    let names = propositions.map_or(alphabet.names(), |propositions| &propositions.0);
    let quoted = |name: &String| format!(" \"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""));
    writeln!(out, "HOA: v1\nStates: {}", nba.states())?;
    nba.initial().iter().try_for_each(|state| writeln!(out, "Start: {}", state.0))?;
    writeln!(out, "AP: {}{}", names.len(), names.iter().map(quoted).collect::<String>())?;
    writeln!(
        out,
        "acc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels state-acc\n--BODY--"
    )?;

    let members = nba.classes().members();
    for state in 0..nba.states() {
        writeln!(out, "State: {state}{}", if nba.is_final(state) { " {0}" } else { "" })?;
        let mut letters_to = BTreeMap::<_, Vec<Letter>>::new();
        nba.edges_from(state).iter().for_each(|edge| {
            letters_to.entry(edge.target).or_default().extend(&members[edge.class as usize])
        });
        for (target, mut letters) in letters_to {
            letters.sort_unstable();
            let cubes: Vec<Cube> = match propositions {
                Some(_) => cover(&letters.iter().map(|letter| letter.0).collect::<Vec<_>>(), names.len()),
                None => letters
                    .iter()
                    .map(|letter| (0..names.len()).map(|index| (index, index == letter.index())).collect())
                    .collect(),
            };
            writeln!(
                out,
                "[{}] {}",
                cubes.iter().map(conjunction).collect::<Vec<_>>().join(" | "),
                target.0
            )?;
        }
    }
    writeln!(out, "--END--")
}

/// Propositions with the values that they must have.
type Cube = Vec<(usize, bool)>;

fn conjunction(cube: &Cube) -> String {
    let literals: Vec<_> =
        cube.iter().map(|(index, holds)| format!("{}{index}", if *holds { "" } else { "!" })).collect();
    if literals.is_empty() { "t".into() } else { literals.join("&") }
}

/// Cubes for sorted valuations of `count` propositions, which leave out those that do not matter.
fn cover(valuations: &[u32], count: usize) -> Vec<Cube> {
    let Some(last) = count.checked_sub(1).filter(|_| !valuations.is_empty()) else {
        return valuations.iter().map(|_| Cube::new()).collect();
    };
    let (without, with) = valuations.split_at(valuations.partition_point(|valuation| valuation >> last == 0));
    let with: Vec<_> = with.iter().map(|valuation| valuation ^ 1 << last).collect();
    if without == with {
        return cover(without, last);
    }
    let given = |holds: bool, rest: &[u32]| {
        let mut cubes = cover(rest, last);
        cubes.iter_mut().for_each(|cube| cube.push((last, holds)));
        cubes
    };
    [given(false, without), given(true, &with)].concat()
}
