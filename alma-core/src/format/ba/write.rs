//! Writing what RABIT and FORKLIFT read alike: one initial state, no comment, no blank line, and no
//! `,`, `-` or `>` in a name.

use std::io::{self, Write};

use super::dollar::state_prefix;
use super::spelling::escaped;
use crate::Dfa;
use crate::buchi::Nba;
use crate::words::Alphabet;

fn spelled(alphabet: &Alphabet) -> Vec<String> {
    let spelled: Vec<_> = alphabet.names().iter().map(|name| escaped(name)).collect();
    if let Some((name, written)) =
        alphabet.names().iter().zip(&spelled).find(|(name, written)| name != written)
    {
        log::warn!("BA cannot hold a letter such as `{name}`, so other tools will know it as `{written}`");
    }
    spelled
}

/// Writes a Büchi automaton. In a letter, `,`, `-`, `>` and a first `%` become `&#44;` and the like.
pub fn write(nba: &Nba, out: &mut dyn Write) -> io::Result<()> {
    let (nba, letters) = (nba.with_final_states(), spelled(nba.alphabet()));
    // Two more states, which lie on no run. They give the file every letter, in order, and an accepting
    // state: without one, the format takes all states to be.
    let (spare, dead_end) = (nba.states(), nba.states() + 1);
    let start = match nba.initial() {
        [only] if !nba.edges_from(only.index()).is_empty() => only.index(),
        // The spare state then has the transitions of all the initial ones.
        _ => spare,
    };
    writeln!(out, "[{start}]")?;
    letters.iter().try_for_each(|letter| writeln!(out, "{letter},[{spare}]->[{dead_end}]"))?;
    let mut copies = Vec::new();
    for (source, letter, target) in nba.transitions() {
        writeln!(out, "{},[{}]->[{}]", letters[letter.index()], source.0, target.0)?;
        if start == spare && nba.initial().binary_search(&source).is_ok() {
            copies.push((letter, target));
        }
    }
    copies.sort_unstable();
    copies.dedup();
    for (letter, target) in copies {
        writeln!(out, "{},[{spare}]->[{}]", letters[letter.index()], target.0)?;
    }
    let finals = (0..nba.states()).filter(|&state| nba.is_final(state) && !nba.edges_from(state).is_empty());
    finals.chain([dead_end]).try_for_each(|state| writeln!(out, "[{state}]"))
}

/// Writes a DFA, to be read as an automaton over finite words. Letters are spelled as by [`write()`].
pub fn write_dfa(dfa: &Dfa, out: &mut dyn Write) -> io::Result<()> {
    let letters = spelled(&dfa.alphabet);
    let prefix = state_prefix(&dfa.alphabet);
    writeln!(out, "[{prefix}0]")?;
    for state in 0..dfa.states() {
        for (letter, name) in dfa.alphabet.letters().zip(&letters) {
            let target = dfa.transitions.next(state, dfa.classes.class_of(letter));
            writeln!(out, "{name},[{prefix}{state}]->[{prefix}{target}]")?;
        }
    }
    if dfa.accepting.ones().next().is_none() {
        // With no accepting state the format takes all to be, so here is one that no word reaches.
        let spare = format!("[{prefix}{}]", dfa.states());
        writeln!(out, "{},{spare}->{spare}\n{spare}", letters[0])?;
    }
    dfa.accepting.ones().try_for_each(|state| writeln!(out, "[{prefix}{state}]"))
}
