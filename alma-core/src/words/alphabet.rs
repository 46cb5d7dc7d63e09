//! The names of letters.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Letter, Word, split_lasso};
use crate::limits::{MAX_LETTERS, MAX_PROPOSITIONS, MAX_WORD_LENGTH};
use crate::{Error, Result};

/// Distinct named letters, in order. Cheap to clone.
///
/// ```
/// use alma_core::words::Alphabet;
///
/// let alphabet = Alphabet::new(["a", "b"])?.with_dollar()?;
/// let word = alphabet.parse("ab$b")?;
/// assert_eq!(alphabet.spell(&word), "a b $ b");
/// assert_eq!(alphabet.describe(&word), "a b $ b, that is a b (b)^ω");
/// # Ok::<(), alma_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet(Arc<Names>);

/// Byte-order marks, zero-width spaces and marks of direction, which reading a file drops.
pub(crate) const INVISIBLE: [char; 5] = ['\u{FEFF}', '\u{200B}', '\u{200E}', '\u{200F}', '\u{2060}'];

/// Whether a name with this character would not come back from a file as it is.
pub(super) fn is_unfit_for_letters(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || INVISIBLE.contains(&character)
        || character == char::REPLACEMENT_CHARACTER
}

#[derive(Debug, PartialEq, Eq)]
struct Names {
    names: Vec<String>,
    letters: FxHashMap<String, Letter>,
    single_characters: bool,
}

impl Alphabet {
    /// Fails on no names, on too many, on a repeated one, and on one that is empty or has spaces.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().take(MAX_LETTERS + 2).map(Into::into).collect();
        if names.is_empty() {
            return Err(Error::Invalid("an alphabet needs at least one letter".into()));
        }
        if names.iter().filter(|name| *name != "$").count() > MAX_LETTERS {
            return Err(Error::Invalid(format!("an alphabet has at most {MAX_LETTERS} letters")));
        }
        let mut letters = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            if name.is_empty() || name.contains(is_unfit_for_letters) {
                return Err(Error::Invalid(format!(
                    "a letter is visible text without spaces, which {name:?} is not"
                )));
            }
            if name.starts_with("//") || name.ends_with("//") {
                return Err(Error::Invalid(format!(
                    "a letter cannot start or end with `//`, as `{name}` does; put a space before a comment"
                )));
            }
            if letters.insert(name.clone(), Letter(index as u32)).is_some() {
                return Err(Error::Invalid(format!("the letter `{name}` is repeated in the alphabet")));
            }
        }
        let single_characters = names.iter().all(|name| name.chars().count() == 1);
        Ok(Self(Arc::new(Names { names, letters, single_characters })))
    }

    /// The alphabet of this one's lassos: the same letters, then `$`.
    pub fn with_dollar(&self) -> Result<Self> {
        if self.dollar().is_some() {
            let message = "`$` cannot be a letter of infinite words: it separates u from v in a lasso u $ v";
            return Err(Error::Invalid(message.into()));
        }
        Self::new(self.names().iter().map(String::as_str).chain(["$"]))
    }

    /// The number of letters, which is never 0.
    pub fn size(&self) -> usize {
        self.0.names.len()
    }

    /// The letters in order.
    pub fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.size() as u32).map(Letter)
    }

    /// The names in order.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// One letter's name.
    pub fn name(&self, letter: Letter) -> &str {
        &self.0.names[letter.index()]
    }

    /// The letter of this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        self.0.letters.get(name).copied()
    }

    /// The letter `$`.
    pub fn dollar(&self) -> Option<Letter> {
        self.letter("$")
    }

    /// Reads letters with spaces between them, or without if every letter is one character.
    pub fn parse(&self, text: &str) -> Result<Word> {
        let mut word = Word::new();
        for item in text.split_whitespace() {
            if self.0.single_characters {
                for character in item.chars() {
                    word.push(self.find(character.encode_utf8(&mut [0; 4]))?);
                }
            } else {
                word.push(self.find(item)?);
            }
            if word.len() > MAX_WORD_LENGTH {
                return Err(Error::Invalid(format!("a word has at most {MAX_WORD_LENGTH} letters")));
            }
        }
        Ok(word)
    }

    pub(crate) fn find(&self, name: &str) -> Result<Letter> {
        let unknown =
            || format!("unknown letter `{}`; the alphabet is {}", name.escape_debug(), self.summary());
        self.letter(name).or_else(|| self.valuation(name)).ok_or_else(|| Error::Invalid(unknown()))
    }

    /// The letter `a&!b` for `!b&a`. Only valuations are so named that the true literals give its place.
    fn valuation(&self, name: &str) -> Option<Letter> {
        let all_true = self.names().iter().rfind(|name| *name != "$")?.split('&').take(MAX_PROPOSITIONS);
        let holds = |proposition| name.split('&').any(|literal| literal == proposition);
        let index: usize =
            all_true.enumerate().map(|(bit, proposition)| usize::from(holds(proposition)) << bit).sum();
        let [mut given, mut known] =
            [name, self.names().get(index)?].map(|name| name.split('&').collect::<Vec<_>>());
        given.sort_unstable();
        known.sort_unstable();
        (given == known && self.size() >= 1 << known.len().min(MAX_PROPOSITIONS))
            .then_some(Letter(index as u32))
    }

    /// The letters' names with one space between them.
    pub fn spell(&self, word: &[Letter]) -> String {
        let mut text = String::new();
        self.spell_into(word, &mut text);
        text
    }

    /// Appends what [`spell`](Self::spell) returns.
    pub fn spell_into(&self, word: &[Letter], text: &mut String) {
        for (index, &letter) in word.iter().enumerate() {
            if index > 0 {
                text.push(' ');
            }
            text.push_str(self.name(letter));
        }
    }

    /// A word for a message: the empty word is named, and a lasso also shown as u (v)^ω.
    pub fn describe(&self, word: &[Letter]) -> String {
        match self.spell_infinite(word) {
            Some(infinite) => format!("{}, that is {infinite}", self.spell(word)),
            None if word.is_empty() => "ε (the empty word)".into(),
            None => self.spell(word),
        }
    }

    /// A lasso as u (v)^ω; `None` for any other word.
    pub fn spell_infinite(&self, word: &[Letter]) -> Option<String> {
        let (stem, cycle) = split_lasso(word, self.dollar()?)?;
        let gap = if stem.is_empty() { "" } else { " " };
        Some(format!("{}{gap}({})^ω", self.spell(stem), self.spell(cycle)))
    }

    /// The names for a message, shortened if there are many.
    pub fn summary(&self) -> String {
        const SHOWN: usize = 12;
        match self.names().split_at_checked(SHOWN) {
            Some((shown, [_, ..])) => format!("{} ... ({} letters)", shown.join(" "), self.size()),
            _ => self.names().join(" "),
        }
    }
}
