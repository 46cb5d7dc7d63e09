//! What an item of a label stands for. An *item* is one entry of a list such as `a, 0-9, ε`.
//!
//! Most items are letters. Some have a form that tools or people use as shorthand: for the empty word, for a
//! range, or for all letters. Any of these could be a letter too, so the rest of the file has to show
//! which it is. If it does not, the item is doubtful, and the user decides.

use rustc_hash::FxHashSet;

use super::drawing::{Branching, Drawing};
use super::lists::items;
use crate::Result;
use crate::format::ranges::{self, Range};

/// Spellings of the empty word that are hardly ever a letter. They are those of people and LaTeX, and of
/// pyformlang, OpenFst, mata, FAdo, Vcsn, foma and HFST.
const EPSILON: [&str; 21] = [
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "є",
    "∊",
    "𝜖",
    "\\epsilon",
    "\\varepsilon",
    "\\eps",
    "\\lambda",
    "\\e",
    "<eps>",
    "<epsilon>",
    "<ε>",
    "4294967295",
    "@epsilon",
    "@0@",
    "@_EPSILON_SYMBOL_@",
    "\"\"",
    "''",
];
/// Spellings of the empty word that are names of other things too, in lower case.
const EPSILON_NAMES: [&str; 5] = ["eps", "epsilon", "λ", "𝜆", "lambda"];
/// Where some books write `e` for the empty word, their letters are among these.
const TEXTBOOK_LETTERS: [&str; 5] = ["a", "b", "c", "0", "1"];
const WELL_KNOWN_RANGES: [&str; 6] = ["0-9", "1-9", "a-z", "A-Z", "a-f", "A-F"];
/// Shorthand is short. This bound keeps a huge item from being parsed in many ways.
const MAX_BYTES: usize = 10_000;

#[derive(Clone)]
pub enum Meaning<'a> {
    Letter(&'a str),
    Epsilon,
    Range(Range),
    /// One of several things.
    Any(Vec<Meaning<'a>>),
    /// Each letter that the file names, but for these.
    AllBut(Vec<Meaning<'a>>),
    /// Each letter that the file names, and for which the state has no other transition.
    Otherwise,
}

impl Meaning<'_> {
    /// The meaning in words, for a message.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Letter(_) => "a letter",
            Self::Epsilon => "the empty word",
            Self::Range(_) | Self::Any(_) => "several letters",
            Self::AllBut(exceptions) if exceptions.is_empty() => "each letter of the file",
            Self::AllBut(_) | Self::Otherwise => "the other letters of the file",
        }
    }
}

pub enum Verdict<'a> {
    Sure(Meaning<'a>),
    /// The item has this meaning, or is a letter.
    Doubtful(Meaning<'a>),
}

/// The forms of shorthand, which the file has to confirm in different ways.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    NoLabel,
    /// `ε`, `<eps>`
    Epsilon,
    /// `eps`, `λ`
    EpsilonName,
    /// `e`
    EpsilonInitial,
    /// `tau`
    InternalAction,
    /// `[a-z]`, `0..9`, `\u0020`
    MarkedRange,
    /// `a-z`
    UsualRange,
    /// `a-b`, `!-/`, `10-20`
    OddRange,
    /// `[abc]`, `\d`
    Class,
    /// `a b`, `a+b`, `{a,b}`
    OddList,
    /// `*`
    Wildcard,
    /// `else`, `null`
    Keyword,
    /// `Σ`, `[^a]`, `other`
    Rest,
}

/// What a file's items show as a whole.
pub struct Signs<'a> {
    /// With each item as a letter, the file is a complete DFA.
    is_complete: bool,
    is_from_brics: bool,
    /// Some item is a name of several characters, and no shorthand.
    has_words: bool,
    has_greek_letters: bool,
    has_latin_letters: bool,
    has_only_textbook_letters: bool,
    has_epsilon: bool,
    has_ranges: bool,
    /// Some item such as `b-a` has the form of a range, and is none.
    has_false_ranges: bool,
    /// The items that stand on an edge between two different states.
    leaving: FxHashSet<&'a str>,
}

impl<'a> Signs<'a> {
    pub fn new(drawing: &Drawing, items_of: &[Vec<&'a str>]) -> Result<Self> {
        let distinct: FxHashSet<_> = items_of.iter().flatten().copied().collect();
        let mut forms = Vec::new();
        let mut plain = Vec::new();
        for &item in &distinct {
            match shorthand(item, false) {
                Some((form, _)) => forms.push(form),
                None => plain.push(item),
            }
        }
        let mut leaves = vec![false; items_of.len()];
        for transition in &drawing.transitions {
            leaves[transition.label] |= transition.source != transition.target;
        }
        let is_greek = |character| ('α'..='ω').contains(&character) || ('Α'..='Ω').contains(&character);
        let has_latin_letter = |item: &&str| {
            item.contains(|character: char| character.is_ascii_alphabetic()) && !EPSILON.contains(item)
        };
        Ok(Self {
            // With one letter, every chain or cycle would be complete.
            is_complete: distinct.len() > 1
                && !forms.is_empty()
                && drawing.branching(items_of)? == Branching::Complete,
            is_from_brics: drawing.graph.name == "Automaton"
                && drawing.markers.iter().any(|(marker, _)| marker.name == "initial"),
            has_words: plain.iter().any(|item| item.trim_matches('.').chars().nth(1).is_some()),
            has_greek_letters: plain.iter().any(|item| item.parse().is_ok_and(is_greek)),
            has_latin_letters: distinct.iter().any(has_latin_letter),
            has_only_textbook_letters: distinct.len() == plain.len() + 1
                && !plain.is_empty()
                && plain.iter().all(|item| TEXTBOOK_LETTERS.contains(item)),
            has_epsilon: forms.contains(&Form::Epsilon),
            has_ranges: forms.contains(&Form::MarkedRange) || forms.contains(&Form::UsualRange),
            has_false_ranges: plain.iter().any(|item| ranges::character_ends(item).is_some()),
            leaving: items_of
                .iter()
                .zip(leaves)
                .filter(|(_, leaves)| *leaves)
                .flat_map(|(items, _)| items)
                .copied()
                .collect(),
        })
    }

    pub fn verdict(&self, item: &'a str) -> Verdict<'a> {
        let letter = Verdict::Sure(Meaning::Letter(item));
        let Some((form, meaning)) = shorthand(item, self.has_latin_letters) else { return letter };
        let is_sure = match form {
            Form::Epsilon => !(self.has_greek_letters && item.chars().count() == 1),
            Form::EpsilonName => {
                // `lambda` is a keyword of programming languages.
                let may_be_keyword = self.has_words && item == "lambda";
                !(self.is_complete || self.has_greek_letters || self.has_epsilon || may_be_keyword)
            }
            Form::MarkedRange => true,
            // In a complete DFA, `1-3` and `4-6` may well be the names of two letters.
            Form::UsualRange => {
                !self.has_false_ranges && (!self.is_complete || WELL_KNOWN_RANGES.contains(&item))
            }
            Form::OddRange => self.is_from_brics,
            Form::Class => self.has_ranges && !self.has_words,
            _ => false,
        };
        let is_letter = match form {
            Form::NoLabel => false,
            Form::UsualRange | Form::OddRange => {
                self.is_complete && (self.has_false_ranges || !self.has_ranges)
            }
            _ if self.is_complete => true,
            Form::EpsilonInitial => !self.has_only_textbook_letters,
            Form::InternalAction => self.has_greek_letters,
            Form::Class | Form::OddList | Form::Keyword => self.has_words,
            Form::Wildcard => self.leaving.contains(item),
            _ => false,
        };
        match (is_sure, is_letter) {
            (true, _) => Verdict::Sure(meaning),
            (false, true) => letter,
            (false, false) => Verdict::Doubtful(meaning),
        }
    }
}

/// The form of shorthand that an item has, and what it would mean. `[1-35]` is four characters if
/// `prefers_characters`, and else 35 numbers.
fn shorthand(item: &str, prefers_characters: bool) -> Option<(Form, Meaning<'_>)> {
    if item.len() > MAX_BYTES {
        return None;
    }
    let without_math_mode = item.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).unwrap_or(item);
    let everything = Meaning::AllBut(Vec::new());
    Some(match item.to_lowercase().as_str() {
        "" => (Form::NoLabel, Meaning::Epsilon),
        _ if EPSILON.contains(&without_math_mode) => (Form::Epsilon, Meaning::Epsilon),
        name if EPSILON_NAMES.contains(&name) => (Form::EpsilonName, Meaning::Epsilon),
        "e" => (Form::EpsilonInitial, Meaning::Epsilon),
        "tau" | "τ" => (Form::InternalAction, Meaning::Epsilon),
        "*" | "." | "any" => (Form::Wildcard, everything),
        "none" | "null" | "nil" | "empty" => (Form::Keyword, Meaning::Epsilon),
        "else" | "default" => (Form::Keyword, Meaning::Otherwise),
        "other" | "others" | "otherwise" | "anything_else" => (Form::Rest, Meaning::Otherwise),
        _ if ["Σ", "∑", "\\Sigma"].contains(&without_math_mode) => (Form::Rest, everything),
        _ => {
            return in_brackets(item, prefers_characters)
                .or_else(|| alphabet_without(item))
                .or_else(|| bare_range(item))
                .or_else(|| odd_list(item));
        }
    })
}

fn any_of(ranges: Vec<Range>) -> Vec<Meaning<'static>> {
    ranges.into_iter().map(Meaning::Range).collect()
}

fn in_brackets(item: &str, prefers_characters: bool) -> Option<(Form, Meaning<'_>)> {
    let inner = item.strip_prefix('[')?.strip_suffix(']')?;
    if let Some(exceptions) = inner.strip_prefix('^').and_then(ranges::character_class) {
        return Some((Form::Rest, Meaning::AllBut(any_of(exceptions))));
    }
    // A class lists its characters in ascending order, which `[10-20]` does not.
    let ascends = inner.replace('-', "").as_bytes().is_sorted_by(|earlier, later| earlier < later);
    if let Some(numbers) =
        ranges::numbers(inner).filter(|_| !(prefers_characters && ascends && inner.contains('-')))
    {
        return Some((Form::MarkedRange, Meaning::Range(numbers)));
    }
    if let Some((first, last)) = ranges::character_ends(inner).filter(|(first, last)| first < last) {
        return Some((Form::MarkedRange, Meaning::Range(Range::Characters(first..=last))));
    }
    // `[0, 1]` is more likely a pair than a class with a comma and a space in it.
    let class = ranges::character_class(inner).filter(|_| !inner.contains(", "))?;
    let has_range = class.iter().any(|range| match range {
        Range::Characters(codes) => codes.start() < codes.end() && range.has_ends_of_one_kind(),
        Range::Numbers(_) => false,
    });
    // `[log-in]` is a name, though `g-i` is a range.
    let is_word =
        inner.split('-').all(|part| part.len() > 1 && part.bytes().all(|byte| byte.is_ascii_lowercase()));
    Some((if has_range && !is_word { Form::MarkedRange } else { Form::Class }, Meaning::Any(any_of(class))))
}

/// `Σ \ {a, b}` or `Σ-a`.
fn alphabet_without(item: &str) -> Option<(Form, Meaning<'_>)> {
    let rest = item.strip_prefix(['Σ', '∑'])?.trim_start().strip_prefix(['\\', '∖', '-'])?.trim();
    let listed = rest.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(rest);
    let exceptions = items(listed.trim()).into_iter().map(Meaning::Letter).collect();
    (!listed.trim().is_empty()).then_some((Form::Rest, Meaning::AllBut(exceptions)))
}

fn bare_range(item: &str) -> Option<(Form, Meaning<'_>)> {
    if let Some(class) = ranges::named_class(item) {
        return Some((Form::Class, Meaning::Any(any_of(class))));
    } else if let Some(character) = ranges::escaped_character(item) {
        return Some((Form::MarkedRange, Meaning::Range(character)));
    }
    let item = item
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|inner| inner.len() > 2)
        .unwrap_or(item);
    let has_dots = item.contains("..") || item.contains('…');
    let Some((first, last)) = ranges::character_ends(item).filter(|(first, last)| first < last) else {
        let form = if has_dots { Form::MarkedRange } else { Form::OddRange };
        return Some((form, Meaning::Range(ranges::numbers(item)?)));
    };
    let range = Range::Characters(first..=last);
    let has_escape = ["\\u", "\\U", "\\x"].iter().any(|escape| item.contains(escape));
    let form = if has_escape || (has_dots && range.has_ends_of_one_kind()) {
        Form::MarkedRange
    } else if range.has_ends_of_one_kind() && last - first > 1 {
        Form::UsualRange
    } else {
        Form::OddRange
    };
    Some((form, Meaning::Range(range)))
}

/// What the dots stand for in a list such as `0, 1, ..., 9`.
pub fn ellipsis<'a>(items: &[&str], place: usize) -> Option<Meaning<'a>> {
    if !["...", "..", "…"].contains(&items[place]) {
        return None;
    }
    let ends = format!("{}..{}", items.get(place.checked_sub(1)?)?, items.get(place + 1)?);
    let characters = ranges::character_ends(&ends).filter(|(first, last)| first < last);
    let characters = characters.map(|(first, last)| Range::Characters(first..=last));
    characters.filter(Range::has_ends_of_one_kind).or_else(|| ranges::numbers(&ends)).map(Meaning::Range)
}

/// Single letters or digits in braces, or with something other than a comma between them.
fn odd_list(item: &str) -> Option<(Form, Meaning<'_>)> {
    let in_braces = item.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let separators: &[&str] = if in_braces.is_some() { &[","] } else { &[" or ", ";", "+", " "] };
    let listed = in_braces.unwrap_or(item);
    let separator = separators.iter().find(|separator| listed.contains(**separator))?;
    let parts: Vec<_> = listed.split(separator).map(str::trim).collect();
    let are_single = parts.iter().all(|part| part.parse().is_ok_and(char::is_alphanumeric));
    let meaning = |part| if EPSILON.contains(&part) { Meaning::Epsilon } else { Meaning::Letter(part) };
    are_single.then(|| (Form::OddList, Meaning::Any(parts.into_iter().map(meaning).collect())))
}
