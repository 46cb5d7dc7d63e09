//! Reading BA, over infinite or finite words.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::dollar::{START_OF_LASSOS, UNMARKED_START, is_unmarked_dfa_of_lassos};
use super::spelling::unescaped;
use crate::Result;
use crate::buchi::{Nba, State};
use crate::format::names::Letters;
use crate::format::text::{Line, Text};
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::nfa::Nfa;
use crate::words::{Alphabet, Letter};

const TRANSITION: &str = "a transition `letter,source->target`";

/// Reads a Büchi automaton. Spaces inside a letter become `_`.
pub fn read(text: &Text) -> Result<Nba> {
    let (alphabet, file) = File::read(text, true)?;
    Nba::new(alphabet, file.states.len(), &file.initial, &file.finals, &file.transitions)
}

/// Reads the same format as an automaton over finite words.
pub fn read_finite(text: &Text) -> Result<Nfa> {
    let (mut alphabet, file) = File::read(text, false)?;
    if alphabet.has_ordinary_dollar() && file.holds_lassos(&alphabet, text) {
        alphabet = Alphabet::new(alphabet.names())?;
    }
    Nfa::new(alphabet, file.states.len(), &file.initial, &file.finals, &file.transitions)
}

#[derive(Default)]
struct File {
    states: FxHashMap<String, State>,
    initial: Vec<State>,
    transitions: Vec<(State, Letter, State)>,
    finals: Vec<State>,
}

impl File {
    fn read(text: &Text, is_buchi: bool) -> Result<(Alphabet, Self)> {
        let (mut file, mut letters) = (Self::default(), Letters::default());
        let (mut initial, mut finals) = (Vec::new(), Vec::<Line>::new());
        let mut last_source = None;
        let mut last_target = None;
        let has_comments = text.content().contains('%') && !declares_a_percent_letter(text);
        for mut line in text.lines().filter(|line| !(has_comments && line.text.starts_with('%'))) {
            let plain = plain_parts(line.text);
            if plain.is_none() && !is_transition(&mut line)? {
                if file.transitions.is_empty() { &mut initial } else { &mut finals }.push(line);
                continue;
            }
            if let Some(stray) = finals.first() {
                return Err(stray.error(format!("expected {TRANSITION}, since more follow")));
            }
            let [name, source, target] = plain.map_or_else(|| parts(&line), Ok)?;
            if is_buchi && name == "$" {
                return Err(line.error(
                    "`$` cannot be a letter of infinite words; if this is an automaton over finite words, \
                     such as the DFA of a model, `--from finite-ba` reads it",
                ));
            }
            if file.transitions.len() == MAX_TRANSITIONS {
                return Err(line.error(format!("there are more than {MAX_TRANSITIONS} transitions")));
            }
            let letter = line.locate(letters.number(&unescaped(name)))?;
            let from = file.state_after(&mut last_source, source, &line)?;
            let to = file.state_after(&mut last_target, target, &line)?;
            file.transitions.push((from, letter, to));
        }
        let Some(&(first_source, ..)) = file.transitions.first() else {
            return Err(text.error("there is no transition `letter,source->target`, so there is no alphabet"));
        };
        file.initial = file.listed("initial", &initial, &letters)?;
        file.finals = file.listed("accepting", &finals, &letters)?;
        if file.initial.is_empty() {
            file.initial.push(first_source);
        }
        if file.finals.is_empty() {
            file.finals.extend((0..file.states.len() as u32).map(State));
        }
        Ok((letters.alphabet()?, file))
    }

    /// Whether this automaton over finite words is the DFA of a model of lassos.
    fn holds_lassos(&self, alphabet: &Alphabet, text: &Text) -> bool {
        let starts_in = |name: &str| self.states.get(name).is_some_and(|&state| self.initial == [state]);
        if starts_in(UNMARKED_START)
            && is_unmarked_dfa_of_lassos(alphabet, self.initial[0], &self.finals, &self.transitions)
        {
            let doubt = "this is read as a DFA of lassos u $ v, since it is just what earlier releases wrote for \
                         one; if `$` is a letter of finite words, give the state [0] another name";
            log::warn!("{}", text.error(doubt));
            return true;
        }
        starts_in(START_OF_LASSOS)
    }

    /// Lines often repeat a state of the line before, and comparing with the `last` is quicker than a search.
    fn state_after<'a>(
        &mut self,
        last: &mut Option<(&'a str, State)>,
        name: &'a str,
        line: &Line,
    ) -> Result<State> {
        match *last {
            Some((last_name, state)) if last_name == name => Ok(state),
            _ => Ok(last.insert((name, self.state(name, line)?)).1),
        }
    }

    fn state(&mut self, name: &str, line: &Line) -> Result<State> {
        if let Some(&state) = self.states.get(name) {
            return Ok(state);
        }
        let fresh = State(self.states.len() as u32);
        let tidy = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let state = *self.states.entry(tidy).or_insert(fresh);
        if state.index() >= MAX_FILE_STATES {
            return Err(line.error(format!("there are more than {MAX_FILE_STATES} states")));
        }
        Ok(state)
    }

    /// The states of lines that name one each. A state of no transition is harmless, but a transition
    /// cut short or a remark would change the language.
    fn listed(&mut self, role: &str, lines: &[Line], letters: &Letters) -> Result<Vec<State>> {
        let known = self.states.len();
        let mut has_warned = false;
        let state = |line: &Line| {
            let state = self.state(line.text, line)?;
            if state.index() < known {
                return Ok(state);
            }
            if line.text.split_once(',').is_some_and(|(letter, _)| letters.contains(letter.trim())) {
                return Err(line.error(format!("expected {TRANSITION}, or an {role} state")));
            }
            let is_prose = line.text.contains(char::is_whitespace) && !line.text.starts_with(['[', '(', '{']);
            if is_prose || line.text.starts_with(['#', ';']) {
                return Err(line.error(format!(
                    "this would be an {role} state, but is in no transition; a comment starts with `%`"
                )));
            }
            // Finding a line's number takes a pass over the file, so only the first such state is named.
            if !std::mem::replace(&mut has_warned, true) {
                log::warn!("{}", line.error(format!("this {role} state is in no transition")));
            }
            Ok(state)
        };
        lines.iter().map(state).collect()
    }
}

/// The letter, source and target of a transition in its usual form, found in one pass: the line is in ASCII,
/// and has one comma, one arrow after it, and no sign that could start a remark.
fn plain_parts(line: &str) -> Option<[&str; 3]> {
    let mut signs =
        line.bytes().enumerate().filter(|(_, byte)| matches!(byte, b',' | b'>' | b'%' | b'/' | 128..));
    let (Some((comma, b',')), Some((tip, b'>')), None) = (signs.next(), signs.next(), signs.next()) else {
        return None;
    };
    let parts = [&line[..comma], line[comma + 1..tip].strip_suffix('-')?, &line[tip + 1..]];
    let is_bare = |part: &&str| {
        [part.bytes().next(), part.bytes().next_back()]
            .iter()
            .all(|end| end.is_some_and(|byte| byte.is_ascii_graphic()))
    };
    parts.iter().all(is_bare).then_some(parts)
}

/// Cuts a remark off the line, and tells whether the rest has an arrow.
fn is_transition(line: &mut Line) -> Result<bool> {
    line.text = without_remark(line.text);
    let data = line.names()?;
    if data.contains("//") && !data.rsplit("//").next().is_some_and(|rest| rest.contains("->")) {
        return Err(
            line.error("`//` may be part of a state's name or start a comment; put a space before a comment")
        );
    }
    Ok(data.contains("->"))
}

/// A line without a remark at its end, as in `[0] % the start`.
fn without_remark(line: &str) -> &str {
    // The remark after a state in brackets may itself hold an arrow.
    if let Some(end) = line.find("] %").filter(|&end| line.starts_with('[') && !line[..end].contains(',')) {
        return &line[..=end];
    }
    // Before the arrow, the sign is part of a name.
    let arrow = LazyCell::new(|| line.find("->").unwrap_or(0));
    let starts_remark = |&(at, _): &(usize, &str)| at > *arrow && line[..at].ends_with(char::is_whitespace);
    line.match_indices('%').find(starts_remark).map_or(line, |(at, _)| line[..at].trim_end())
}

/// Whether the file is one of the first release, with a letter that starts with `%`. That release listed
/// the letters on transitions between two spare states, and ended the file with the second of them.
fn declares_a_percent_letter(text: &Text) -> bool {
    let number = |line: &str| line.strip_prefix('[')?.strip_suffix(']')?.parse::<usize>().ok();
    let last = text.content().trim_end().lines().next_back();
    let Some(dead_end @ 1..) = last.and_then(number) else { return false };
    let (spare, dead_end) = (format!("[{}]", dead_end - 1), format!("[{dead_end}]"));
    let declaration = format!(",{spare}->{dead_end}");
    let (declared, others): (Vec<_>, Vec<_>) = text
        .lines()
        .map(|line| line.text)
        .filter(|line| line.contains(&spare) || line.contains(&dead_end))
        .partition(|line| line.ends_with(&declaration));
    others == [&dead_end] && declared.iter().any(|line| line.starts_with('%'))
}

/// A transition's letter, source and target.
fn parts<'a>(line: &Line<'a>) -> Result<[&'a str; 3]> {
    let arrow = line.text.as_bytes().windows(2).rposition(|pair| pair == b"->");
    let (head, target) = arrow
        .map(|at| (&line.text[..at], &line.text[at + 2..]))
        .filter(|(head, _)| head.contains(','))
        .ok_or_else(|| line.error(format!("expected {TRANSITION}")))?;
    if head.split_once(',').is_some_and(|(_, rest)| rest.contains("->")) {
        return Err(line.error("expected one transition a line"));
    }
    let is_bracketed = |name: &str| name.trim_start().starts_with('[');
    let among_several = || match (&free_commas(head)[..], free_commas(target).len()) {
        ([only], _) => Some(*only),
        ([last, ..], 0) if is_bracketed(&head[last + 1..]) && is_bracketed(target) => Some(*last),
        // States such as `p,1`: the source has as many commas as the target.
        (commas @ [.., first], in_target) if commas.len() == in_target + 1 => Some(*first),
        _ => None,
    };
    let only = head.find(',').filter(|&first| !head[first + 1..].contains(','));
    let comma = only.or_else(among_several).ok_or_else(|| {
        line.error("it is unclear which comma ends the letter; put the letter or the states in brackets")
    })?;
    match [&head[..comma], &head[comma + 1..], target].map(str::trim) {
        ["", ..] => Err(line.error("a letter is missing; expected `letter,source->target`")),
        [_, "", _] | [.., ""] => Err(line.error("a state is missing; expected `letter,source->target`")),
        parts => Ok(parts),
    }
}

/// The places of the commas outside brackets, from the last to the first: a letter may be one bracket.
fn free_commas(text: &str) -> Vec<usize> {
    let mut depth = 0usize;
    let is_free = |&(_, byte): &(usize, u8)| {
        match byte {
            b')' | b']' | b'}' => depth += 1,
            b'(' | b'[' | b'{' => depth = depth.saturating_sub(1),
            _ => {}
        }
        byte == b',' && depth == 0
    };
    text.bytes().enumerate().rev().filter(is_free).map(|(at, _)| at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn the_one_pass_splits_a_line_as_the_full_rules_do() {
        const PIECES: [&str; 12] = ["a", "q", "[0]", ",", "->", "-", ">", " ", "%", "/", "(", "é"];
        let mut random = Random::new(1);
        let mut plain_lines = 0;
        for _ in 0..20_000 {
            let mut part = || (0..random.up_to(3)).map(|_| *random.pick(&PIECES)).collect::<String>();
            let text = Text::new("test", format!("{},{}->{}", part(), part(), part()));
            let Some(mut line) = text.lines().next() else { continue };
            let Some(plain) = plain_parts(line.text) else { continue };
            assert!(is_transition(&mut line).unwrap());
            assert_eq!(parts(&line).unwrap(), plain);
            plain_lines += 1;
        }
        assert!(plain_lines > 100);
    }
}
