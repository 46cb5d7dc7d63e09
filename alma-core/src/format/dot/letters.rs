//! The transitions of a DFA or NFA whose labels name letters.

use rustc_hash::FxHashSet;

use super::drawing::{Branching, Drawing, Transition};
use super::lists::{is_spaced, items};
use super::reading::Reading;
use super::shorthand::{Meaning, Signs, Verdict, ellipsis};
use super::{mona, openfst};
use crate::buchi::State;
use crate::format::epsilon::EpsilonNfa;
use crate::format::names::Letters;
use crate::format::text::excerpt;
use crate::limits::MAX_TRANSITIONS;
use crate::nfa::Nfa;
use crate::words::{Letter, letter_of_character};
use crate::{Error, Limits, Result};

/// The most characters of an item that a message shows.
const SHOWN_CHARACTERS: usize = 30;
/// An NFA with so few edges may look like a complete DFA by chance.
const FEW_TRANSITIONS: usize = 4;

/// The automaton with these accepting states.
pub fn nfa(drawing: &Drawing, reading: Reading, finals: Vec<State>, limits: &Limits) -> Result<Nfa> {
    if let Some(names) = mona::letters(drawing).filter(|_| reading == Reading::Unstated) {
        return nfa_of_names(drawing, Letters::default(), &names?, finals, limits);
    } else if !reading.allows_lists() {
        return nfa_of_names(drawing, Letters::default(), &literal_letters(drawing)?, finals, limits);
    }
    let items_of =
        if drawing.is_from_openfst() { openfst::items(drawing)? } else { listed(drawing, reading)? };
    let meanings = meanings(drawing, &items_of, reading)?;
    build(drawing, Letters::default(), &meanings, finals, limits)
}

/// The automaton in which each label stands for the letters with these names. `letters` has those that
/// the file has declared.
pub fn nfa_of_names(
    drawing: &Drawing,
    letters: Letters,
    names_of: &[Vec<impl AsRef<str>>],
    finals: Vec<State>,
    limits: &Limits,
) -> Result<Nfa> {
    let mut meanings = Vec::new();
    for names in names_of {
        meanings.push(names.iter().map(|name| Meaning::Letter(name.as_ref())).collect());
    }
    build(drawing, letters, &meanings, finals, limits)
}

/// Each line as one letter. A label that is just a space is that character.
fn literal_letters(drawing: &Drawing) -> Result<Vec<Vec<String>>> {
    let mut names_of = Vec::new();
    for (place, label) in drawing.labels.iter().enumerate() {
        names_of.push(match label.written.parse() {
            _ if !label.is_blank() => label.lines.clone(),
            Ok(space) => vec![letter_of_character(space)],
            Err(_) => return Err(drawing.error(place, "this edge has no label, so it has no letter")),
        });
    }
    Ok(names_of)
}

/// The items of each label. A blank label has one that is empty.
pub fn listed<'a>(drawing: &'a Drawing, reading: Reading) -> Result<Vec<Vec<&'a str>>> {
    let mut whole = Vec::new();
    let mut split = Vec::new();
    for label in &drawing.labels {
        let lines =
            if label.is_blank() { vec![""] } else { label.lines.iter().map(String::as_str).collect() };
        split.push(lines.iter().flat_map(|line| items(line)).collect::<Vec<_>>());
        whole.push(lines);
    }
    let Some(first_list) = (0..whole.len()).find(|&label| whole[label] != split[label]) else {
        return Ok(whole);
    };
    if reading != Reading::Unstated {
        return Ok(if reading.allows_lists() { split } else { whole });
    } else if drawing.branching(&split)? != Branching::Nondeterministic {
        return Ok(split);
    }
    // `0,1` may be a pair. It is not if `0` also stands alone, or if the comma has a space after it.
    let may_be_tuples = whole.iter().flatten().all(|line| !is_spaced(line) && items(line).len() > 1);
    match drawing.branching(&whole)? {
        Branching::Complete if may_be_tuples || drawing.transitions.len() > FEW_TRANSITIONS => Ok(whole),
        Branching::Complete => Err(two_readings(drawing, first_list)),
        Branching::Partial if may_be_tuples => Err(two_readings(drawing, first_list)),
        _ => Ok(split),
    }
}

fn two_readings(drawing: &Drawing, label: usize) -> Error {
    let message = "this label has two readings: `--from dot-letters` takes it for one letter, \
                   and `--from dot-lists` for a list of letters";
    drawing.error(label, message)
}

fn meanings<'a>(
    drawing: &Drawing,
    items_of: &[Vec<&'a str>],
    reading: Reading,
) -> Result<Vec<Vec<Meaning<'a>>>> {
    let signs = Signs::new(drawing, items_of)?;
    let mut meanings = Vec::new();
    for (label, items) in items_of.iter().enumerate() {
        let mut of_label = Vec::new();
        for (place, &item) in items.iter().enumerate() {
            if ellipsis(items, place).is_some() && skips_numbers(&items[..place]) {
                return Err(drawing.error(label, "the numbers before the dots skip some; list them all"));
            }
            let verdict = ellipsis(items, place).map_or_else(|| signs.verdict(item), Verdict::Sure);
            of_label.push(match (verdict, reading) {
                (Verdict::Sure(meaning), _) | (Verdict::Doubtful(meaning), Reading::Shorthand) => meaning,
                (Verdict::Doubtful(_), Reading::Lists) if !item.is_empty() => Meaning::Letter(item),
                (Verdict::Doubtful(meaning), _) => return Err(drawing.error(label, doubt(item, &meaning))),
            });
        }
        meanings.push(of_label);
    }
    Ok(meanings)
}

/// Whether the last two items are numbers with a gap between them, as in `0, 2, ..., 8`.
fn skips_numbers(items: &[&str]) -> bool {
    let [.., first, second] = items else { return false };
    first
        .parse::<u64>()
        .ok()
        .zip(second.parse::<u64>().ok())
        .is_some_and(|(first, second)| second.abs_diff(first) > 1)
}

/// The message for an item that may have a meaning, or be a letter.
fn doubt(item: &str, meaning: &Meaning) -> String {
    let as_shorthand = format!("`--from dot-shorthand` takes it for {}", meaning.description());
    if item.is_empty() {
        return format!("this edge has no label, so it has no letter; {as_shorthand}");
    }
    let item = excerpt(item, SHOWN_CHARACTERS);
    format!("`{item}` has two readings: {as_shorthand}, and `--from dot-lists` for a letter")
}

/// What a label stands for, once its letters are numbered.
#[derive(Default)]
struct Moves {
    letters: Vec<Letter>,
    has_epsilon: bool,
    /// It also stands for each letter that one of these sets lacks.
    exceptions: Vec<FxHashSet<Letter>>,
    is_otherwise: bool,
}

/// Numbers the letters of labels, within a bound on how many the ranges make.
struct Numbering {
    letters: Letters,
    count: usize,
}

impl Numbering {
    fn add(&mut self, meanings: &[Meaning], moves: &mut Moves) -> Result<()> {
        for meaning in meanings {
            match meaning {
                Meaning::Letter(name) => moves.letters.push(self.letters.number(name)?),
                Meaning::Epsilon => moves.has_epsilon = true,
                Meaning::Range(range) => {
                    let before = moves.letters.len();
                    range.append_to(&mut moves.letters, &mut self.letters)?;
                    self.charge(moves.letters.len() - before)?;
                }
                Meaning::Any(parts) => self.add(parts, moves)?,
                Meaning::AllBut(parts) => {
                    let mut excepted = Moves::default();
                    self.add(parts, &mut excepted)?;
                    moves.exceptions.push(excepted.letters.into_iter().collect());
                }
                Meaning::Otherwise => moves.is_otherwise = true,
            }
        }
        Ok(())
    }

    fn charge(&mut self, letters: usize) -> Result<()> {
        self.count += letters;
        if self.count > MAX_TRANSITIONS {
            return Err(Error::Invalid(format!("there are more than {MAX_TRANSITIONS} transitions")));
        }
        Ok(())
    }
}

fn build(
    drawing: &Drawing,
    letters: Letters,
    meanings: &[Vec<Meaning>],
    finals: Vec<State>,
    limits: &Limits,
) -> Result<Nfa> {
    let mut numbering = Numbering { letters, count: 0 };
    let mut moves_of = Vec::new();
    for (label, meanings) in meanings.iter().enumerate() {
        let mut moves = Moves::default();
        numbering.add(meanings, &mut moves).map_err(|error| drawing.error(label, error.to_string()))?;
        moves_of.push(moves);
    }
    let no_letter = |_| drawing.text.error("no edge has a letter, so there is no alphabet");
    let alphabet = std::mem::take(&mut numbering.letters).alphabet().map_err(no_letter)?;
    for (label, moves) in moves_of.iter_mut().enumerate() {
        for excepted in &moves.exceptions {
            numbering.charge(alphabet.size()).map_err(|error| drawing.error(label, error.to_string()))?;
            moves.letters.extend(alphabet.letters().filter(|letter| !excepted.contains(letter)));
        }
    }

    let mut nfa = EpsilonNfa {
        states: drawing.states.len(),
        initial: drawing.initial.clone(),
        finals,
        ..EpsilonNfa::default()
    };
    let too_many = |error: Error| drawing.text.error(error.to_string());
    let mut fallbacks = Vec::new();
    for &Transition { source, label, target } in &drawing.transitions {
        let moves = &moves_of[label];
        for letter in moves.letters.iter().copied().map(Some).chain(moves.has_epsilon.then_some(None)) {
            nfa.add(source, letter, target).map_err(too_many)?;
        }
        if moves.is_otherwise {
            numbering.charge(alphabet.size()).map_err(too_many)?;
            fallbacks.push((source, target));
        }
    }
    if !fallbacks.is_empty() {
        let taken: FxHashSet<_> =
            nfa.transitions.iter().map(|&(source, letter, _)| (source, letter)).collect();
        for (source, target) in fallbacks {
            for letter in alphabet.letters().filter(|&letter| !taken.contains(&(source, letter))) {
                nfa.add(source, Some(letter), target).map_err(too_many)?;
            }
        }
    }
    nfa.into_nfa(alphabet, limits)
}
