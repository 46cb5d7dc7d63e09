//! What an automaton is, in sentences for a person.

use crate::enumerate::Extent;
use crate::format::{Automaton, Content, Kind};
use crate::m2ma::Evidence;
use crate::regex::{check_alphabet, regex_within};
use crate::words::{Alphabet, Letter, Word};
use crate::{Dfa, Error, Limits, M2ma, Result};

/// The most states of a DFA that is built only to be counted, which takes a fraction of a second.
const MOST_STATES: usize = 200_000;
/// The most that is shown: letters in a list, letters of a word, groups of letters, and example words.
const MOST_LETTERS: usize = 64;
const LONGEST_WORD: usize = 100;
const MOST_GROUPS: usize = 12;
const EXAMPLES: usize = 3;
/// The longest regular expression, and the most rows of a table of transitions, that help a reader.
const LONGEST_REGEX: usize = 400;
const MOST_ROWS: usize = 40;

impl Automaton {
    /// Lines that say what the automaton is: its kind, evidence and sizes, the letters that act alike, its
    /// shortest words, whether it has finitely many, and a regular expression or a table if either is short.
    /// The wording is for people, and may change.
    pub fn describe(&self, limits: &Limits) -> Result<String> {
        let mut lines = vec![self.heading()];
        lines.extend(evidence(self.evidence(), self.kind).map(String::from));
        let modest = limits.with_at_most(MOST_STATES);
        match &self.content {
            Content::M2ma(_) => lines.extend(of_model(&self.minimal(limits)?, limits)?),
            Content::Buchi(nba) => {
                lines.push(format!("As a Büchi automaton it has {}.", counted(nba.states(), "state")));
                if let Some(model) = unless_too_large(self.minimal(&modest))? {
                    lines.extend(of_model(&model, limits)?);
                } else {
                    lines.push(
                        "Its minimal M2MA is too large to build quickly; `minimize` tries longer.".into(),
                    );
                    lines.push(letters_sentence(nba.lasso_alphabet()));
                    lines.push(match self.accepted_word(limits)? {
                        Some(witness) => format!("It accepts {}.", shown(&witness.alphabet, &witness.word)),
                        None => "It accepts no word.".into(),
                    });
                }
            }
        }
        Ok(lines.join("\n"))
    }

    fn heading(&self) -> String {
        let words = if self.alphabet().dollar().is_none() { "finite" } else { "infinite" };
        format!("{} is {}, and describes a language of {words} words.", self.file, self.kind.description())
    }
}

impl M2ma {
    /// What [`Automaton::describe`] says, for a model that has no file.
    pub fn describe(&self, limits: &Limits) -> Result<String> {
        let words = if self.alphabet().dollar().is_none() { "finite" } else { "infinite" };
        let mut lines = vec![format!("This is a model of a language of {words} words.")];
        lines.extend(evidence(self.evidence(), Kind::Json).map(String::from));
        lines.extend(of_model(&self.clone().minimized(limits)?, limits)?);
        Ok(lines.join("\n"))
    }
}

fn unless_too_large<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// An automaton that is its own source has no evidence to speak of.
fn evidence(evidence: Evidence, kind: Kind) -> Option<&'static str> {
    let is_model = matches!(kind, Kind::M2ma | Kind::Json);
    match evidence {
        Evidence::Exact => {
            is_model.then_some("It is exact: it is proven to have the language of its source.")
        }
        Evidence::Unstated => is_model.then_some("Nothing says whether it is exact or only tested."),
        Evidence::Tested => {
            Some("It is only tested: it may differ from its source on words that no test tried.")
        }
        Evidence::Unfinished => Some("It is unfinished: its run stopped early, so it may well be wrong."),
    }
}

/// The sentences about a minimal model.
fn of_model(model: &M2ma, limits: &Limits) -> Result<Vec<String>> {
    let is_finite = model.alphabet().dollar().is_none();
    let model = if is_finite { model.clone() } else { model.minimal_well_formed(limits)? };
    let model = model.with_merged_classes();
    let modest = limits.with_at_most(MOST_STATES);
    let dfa = unless_too_large(Dfa::of_minimal(&model, &modest))?;

    let mut lines = vec![sizes(&model, dfa.as_ref(), &modest), letters_sentence(model.alphabet())];
    let is_empty = model.shortest_word(limits)?.is_none();
    if !is_empty {
        lines.extend(letter_groups(&model));
    }
    lines.push(examples(&model, "accepted", limits)?);
    lines.push(examples(&model.complement(limits)?, "rejected", limits)?);
    if is_empty || !is_finite {
        return Ok(lines);
    }
    lines.push(extent(match &dfa {
        Some(dfa) => Extent::of_minimal_dfa(dfa),
        None => Extent::of_minimal_model(&model, limits)?,
    }));
    let regex = match check_alphabet(model.alphabet()) {
        Ok(()) => unless_too_large(regex_within(&model, LONGEST_REGEX, limits))?,
        Err(_) => None,
    };
    match (regex, dfa.as_ref().and_then(table)) {
        (Some(regex), _) => lines.push(format!("As a regular expression:\n  {regex}")),
        (None, Some(table)) => lines.push(table),
        (None, None) => {
            lines.push("No short regular expression or table was found; `export` draws a picture.".into())
        }
    }
    Ok(lines)
}

fn sizes(model: &M2ma, dfa: Option<&Dfa>, modest: &Limits) -> String {
    let of_lassos = if model.alphabet().dollar().is_some() { " of lassos" } else { "" };
    let states = match dfa {
        Some(dfa) if dfa.sink().is_some() && dfa.states() > 1 => {
            format!("has {}, one of which rejects for good", counted(dfa.states(), "state"))
        }
        Some(dfa) => format!("has {}", counted(dfa.states(), "state")),
        None => format!(
            "is too large to count quickly (over {} states or {} MB)",
            grouped(modest.max_states),
            modest.max_memory_mb
        ),
    };
    format!(
        "Its minimal M2MA{of_lassos} has dimension {}, and its minimal DFA {states}.",
        grouped(model.dimension())
    )
}

fn letters_sentence(alphabet: &Alphabet) -> String {
    let letters: Word = alphabet.letters().filter(|&letter| Some(letter) != alphabet.dollar()).collect();
    format!("It has {}: {}", counted(letters.len(), "letter"), listed(alphabet, &letters))
}

/// In a minimal model, letters act alike if their matrices are equal, and no accepted word holds one whose
/// matrix is zero.
fn letter_groups(model: &M2ma) -> Vec<String> {
    let mut lines = Vec::new();
    let mut alike = Vec::new();
    for (letters, matrix) in model.classes().members().iter().zip(model.matrices()) {
        let names = listed(model.alphabet(), letters);
        if (0..model.dimension()).all(|row| matrix.ones(row).next().is_none()) {
            lines.push(format!("No accepted word holds any of these: {names}"));
        } else if letters.len() > 1 {
            alike.push(format!("  {names}"));
        }
    }
    if alike.len() > MOST_GROUPS {
        let more = alike.split_off(MOST_GROUPS).len();
        alike.push(format!("  and {} more", counted(more, "group")));
    }
    if !alike.is_empty() {
        lines.push(format!("The letters on each of these lines act alike:\n{}", alike.join("\n")));
    }
    lines
}

fn examples(model: &M2ma, verdict: &str, limits: &Limits) -> Result<String> {
    // The next lassos mostly spell the first infinite word again.
    let count = if model.alphabet().dollar().is_some() { 1 } else { EXAMPLES };
    let listing = || model.accepted_words(limits)?.take(count).collect::<Result<Vec<_>>>();
    let words = match unless_too_large(listing())? {
        Some(words) => words,
        None => model.shortest_word(limits)?.into_iter().collect(),
    };
    let words: Vec<_> = words.iter().map(|word| shown(model.alphabet(), word)).collect();
    Ok(match &words[..] {
        [] => format!("No word is {verdict}."),
        [only] => format!("The shortest {verdict} word is {only}"),
        _ => format!("The shortest {verdict} words are:\n  {}", words.join("\n  ")),
    })
}

fn extent(extent: Extent) -> String {
    match extent {
        Extent::Infinite => "The language is infinite.".into(),
        Extent::Finite { longest, words } => {
            let words =
                words.map(|words| format!("it has {}, and ", counted(words, "word"))).unwrap_or_default();
            format!("The language is finite: {words}its longest word has {}.", counted(longest, "letter"))
        }
    }
}

/// A row for each pair of states that a letter joins; `None` if there are too many.
fn table(dfa: &Dfa) -> Option<String> {
    let sink = dfa.sink();
    let mut order = vec![0];
    let mut rows = Vec::new();
    let mut source = 0;
    while let Some(&state) = order.get(source) {
        let mut letters_to: Vec<(usize, Word)> = Vec::new();
        for letter in dfa.alphabet.letters() {
            let target = dfa.transitions.next(state, dfa.classes.class_of(letter));
            match letters_to.iter_mut().find(|(known, _)| *known == target) {
                Some((_, letters)) => letters.push(letter),
                None if Some(target) != sink => letters_to.push((target, vec![letter])),
                None => {}
            }
            if rows.len() + letters_to.len() > MOST_ROWS {
                return None;
            }
        }
        for (target, letters) in letters_to {
            if !order.contains(&target) {
                order.push(target);
            }
            let number = order.iter().position(|&known| known == target)?;
            rows.push(format!("  {source:>2} -> {number:<2}  {}", listed(&dfa.alphabet, &letters)));
        }
        source += 1;
    }
    let accepting = (0..order.len()).filter(|&number| dfa.accepting.get(order[number]));
    let accepting: Vec<_> = accepting.map(|number| number.to_string()).collect();
    Some(format!(
        "Its DFA starts in state 0, accepts in {}, and rejects on any letter that is not listed:\n{}",
        accepting.join(", "),
        rows.join("\n")
    ))
}

fn listed(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let most = if alphabet.propositions().is_some() { MOST_GROUPS } else { MOST_LETTERS };
    shortened(alphabet, letters, most)
}

fn shown(alphabet: &Alphabet, word: &[Letter]) -> String {
    if word.len() > LONGEST_WORD { shortened(alphabet, word, LONGEST_WORD) } else { alphabet.describe(word) }
}

fn shortened(alphabet: &Alphabet, letters: &[Letter], most: usize) -> String {
    match letters.get(..most).filter(|first| first.len() < letters.len()) {
        Some(first) => format!("{} ... ({})", alphabet.spell(first), counted(letters.len(), "letter")),
        None => alphabet.spell(letters),
    }
}

/// A number with commas: `100,000`.
fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

fn counted(number: impl ToString, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
