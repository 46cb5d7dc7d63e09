//! The BA format of RABIT, ROLL and AutomataLib: initial states, transitions, accepting states.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::Text;
use super::text::Line;
use crate::Result;
use crate::buchi::{Nba, State};
use crate::limits::{MAX_FILE_STATES, MAX_LETTERS, MAX_TRANSITIONS};
use crate::words::{Alphabet, Letter};

/// Numbers names in the order of their first use.
#[derive(Default)]
struct Names(FxHashMap<String, u32>);

impl Names {
    fn number(&mut self, name: &str, line: &Line, what: &str, most: usize) -> Result<u32> {
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        if name.is_empty() {
            return Err(line.error(format!("a {what} is missing; expected `letter,source->target`")));
        }
        let fresh = self.0.len() as u32;
        match *self.0.entry(name).or_insert(fresh) {
            number if number as usize >= most => {
                Err(line.error(format!("there are more than {most} {what}s")))
            }
            number => Ok(number),
        }
    }
}

/// Reads an automaton. Spaces inside a letter become `_`.
pub fn read(text: &Text) -> Result<Nba> {
    let (mut states, mut letters, mut names) = (Names::default(), Names::default(), Vec::new());
    let (mut initial, mut transitions, mut finals) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_final = None::<Line>;
    for line in text.lines() {
        let data = line.names()?;
        if data.contains("//") && !data.rsplit("//").next().is_some_and(|rest| rest.contains("->")) {
            return Err(line.error(
                "`//` may be part of a state's name or start a comment; put a space before a comment",
            ));
        }
        let known = states.0.len();
        let mut state = |name| states.number(name, &line, "state", MAX_FILE_STATES).map(State);
        let transition =
            data.split_once(',').and_then(|(letter, rest)| Some((letter, rest.split_once("->")?)));
        match (transition, first_final) {
            (Some(_), Some(stray)) => {
                return Err(stray.error("expected a transition `letter,source->target`, since more follow"));
            }
            (Some((_, (_, target))), _) if target.contains("->") => {
                return Err(line.error("expected one transition a line"));
            }
            (Some((name, (source, target))), None) => {
                let letter = letters.number(name, &line, "letter", MAX_LETTERS)?;
                if letter as usize == names.len() {
                    names.push(name.split_whitespace().collect::<Vec<_>>().join("_"));
                    line.locate(Alphabet::new(names.last()).and_then(|alone| alone.with_dollar()))?;
                }
                if transitions.len() == MAX_TRANSITIONS {
                    return Err(line.error(format!("there are more than {MAX_TRANSITIONS} transitions")));
                }
                transitions.push((state(source)?, Letter(letter), state(target)?));
            }
            (None, _) if data.contains("->") => {
                return Err(line.error("expected a transition `letter,source->target`"));
            }
            (None, _) if transitions.is_empty() => initial.push(state(data)?),
            (None, _) => {
                finals.push(state(data)?);
                first_final.get_or_insert(line);
                if states.0.len() > known {
                    // A state of no transition is harmless, but a transition cut short is not.
                    let cut_short =
                        data.split_once(',').is_some_and(|(letter, _)| letters.0.contains_key(letter.trim()));
                    if cut_short {
                        return Err(line
                            .error("expected a transition `letter,source->target`, or an accepting state"));
                    }
                    log::warn!("{}", line.error("this accepting state is in no transition"));
                }
            }
        }
    }
    let Some(&(first_source, ..)) = transitions.first() else {
        return Err(text.error("there is no transition `letter,source->target`, so there is no alphabet"));
    };
    if initial.is_empty() {
        initial.push(first_source);
    }
    if finals.is_empty() {
        finals.extend((0..states.0.len() as u32).map(State));
    }
    let alphabet =
        Alphabet::new(names).map_err(|error| text.error(format!("{error}, once spaces are written `_`")))?;
    Nba::new(alphabet, states.0.len(), &initial, &finals, &transitions)
}

/// Writes an automaton. Fails if a letter has a comma, which the format cannot hold.
pub fn write(nba: &Nba, out: &mut dyn Write) -> io::Result<()> {
    let (nba, alphabet) = (nba.with_final_states(), nba.alphabet());
    if let Some(name) = alphabet.names().iter().find(|name| name.contains(',')) {
        return Err(io::Error::other(format!("the letter `{name}` has a comma, which BA cannot hold")));
    }
    // Two more states, which lie on no run. They give the file every letter, in order, and an initial
    // and an accepting state: without those, the format would assume some.
    let (spare, dead_end) = (nba.states(), nba.states() + 1);
    match nba.initial() {
        [] => writeln!(out, "[{spare}]")?,
        initial => initial.iter().try_for_each(|state| writeln!(out, "[{}]", state.0))?,
    }
    alphabet.names().iter().try_for_each(|name| writeln!(out, "{name},[{spare}]->[{dead_end}]"))?;
    for (source, letter, target) in nba.transitions() {
        writeln!(out, "{},[{}]->[{}]", alphabet.name(letter), source.0, target.0)?;
    }
    let finals = (0..nba.states()).filter(|&state| nba.is_final(state) && !nba.edges_from(state).is_empty());
    finals.chain([dead_end]).try_for_each(|state| writeln!(out, "[{state}]"))
}
