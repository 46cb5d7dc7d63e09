//! Alphabets.

use std::sync::{Arc, OnceLock};

use super::names::Names;
use super::propositions::Propositions;
use super::valuation_letters::ValuationLetters;
use crate::letter::{Letter, Word, split_lasso};
use crate::limits::MAX_WORD_LENGTH;
use crate::{Error, Result};

/// Distinct named letters, in order. Cheap to clone.
///
/// An alphabet also says whether words are finite. It is one of lassos if it has a
/// [`$` that separates](Self::dollar) their two parts. In a [finite](Self::finite) one, `$` is a letter
/// like any other.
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
#[derive(Clone, Debug)]
pub struct Alphabet(Arc<Letters>);

/// The names and the valuations follow from each other, and one of them is given. Naming 65,536
/// valuations takes longer than most questions about an automaton, so the other waits until asked for.
#[derive(Debug)]
struct Letters {
    size: usize,
    dollar: Option<Letter>,
    has_ordinary_dollar: bool,
    names: OnceLock<Names>,
    valuations: OnceLock<Option<Arc<ValuationLetters>>>,
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        let alike = || match (self.valuations(), other.valuations()) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.names() == other.names(),
        };
        Arc::ptr_eq(&self.0, &other.0)
            || (self.size() == other.size() && self.dollar() == other.dollar() && alike())
    }
}

impl Eq for Alphabet {}

impl Alphabet {
    /// An alphabet of lassos if `$` is among the names, and else of finite words. For names that come
    /// from a user or a file, [`finite`](Self::finite) is usually what is meant.
    ///
    /// Fails on no names, on too many, on a repeated one, and on one that is empty or has spaces.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names = Names::new(names.into_iter().map(Into::into))?;
        let dollar = names.letter("$");
        Ok(Self::of_names(names, dollar))
    }

    /// An alphabet of finite words, in which `$` is a letter like any other. Fails as [`new`](Self::new) does.
    ///
    /// ```
    /// use alma_core::words::Alphabet;
    ///
    /// let prices = Alphabet::finite(["1", "$"])?;
    /// assert_eq!(prices.dollar(), None);
    /// assert_eq!(prices.describe(&prices.parse("$11")?), "$ 1 1");
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn finite(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Ok(Self::of_names(Names::new(names.into_iter().map(Into::into))?, None))
    }

    fn of_names(names: Names, dollar: Option<Letter>) -> Self {
        Self(Arc::new(Letters {
            size: names.in_order.len(),
            dollar,
            has_ordinary_dollar: dollar.is_none() && names.letter("$").is_some(),
            names: names.into(),
            valuations: OnceLock::new(),
        }))
    }

    pub(super) fn of_valuations(valuations: Arc<ValuationLetters>, has_dollar: bool) -> Self {
        let dollar = has_dollar.then_some(Letter(valuations.count() as u32));
        let size = valuations.count() + usize::from(has_dollar);
        Self(Arc::new(Letters {
            size,
            dollar,
            has_ordinary_dollar: false,
            names: OnceLock::new(),
            valuations: Some(valuations).into(),
        }))
    }

    /// The alphabet of this one's lassos: the same letters, then `$`.
    pub fn with_dollar(&self) -> Result<Self> {
        if self.dollar().is_some() || self.has_ordinary_dollar() {
            let message = "`$` cannot be a letter of infinite words: it separates u from v in a lasso u $ v";
            return Err(Error::Invalid(message.into()));
        }
        match self.valuations() {
            Some(valuations) => Ok(Self::of_valuations(valuations.clone(), true)),
            None => Self::new(self.names().iter().map(String::as_str).chain(["$"])),
        }
    }

    /// The other letters, in order. Fails if there are none.
    pub(crate) fn without_dollar(&self) -> Result<Self> {
        match self.valuations() {
            Some(valuations) => Ok(Self::of_valuations(valuations.clone(), false)),
            None => Self::new(self.names().iter().filter(|name| *name != "$")),
        }
    }

    /// The number of letters, which is never 0.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The letters in order.
    pub fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.size() as u32).map(Letter)
    }

    fn named(&self) -> &Names {
        self.0.names.get_or_init(|| {
            let names = self.0.valuations.get().into_iter().flatten().flat_map(|letters| letters.names());
            Names::new(names.chain(self.dollar().map(|_| "$".into()))).expect("valuations have legal names")
        })
    }

    /// What the letters stand for, if all but a last `$` are valuations of propositions.
    pub(super) fn valuations(&self) -> Option<&Arc<ValuationLetters>> {
        let recognize = || {
            let names = match self.names().split_last() {
                Some((_, rest)) if self.dollar().is_some_and(|dollar| dollar.index() == rest.len()) => rest,
                _ => self.names(),
            };
            ValuationLetters::recognize(names).map(Arc::new)
        };
        self.0.valuations.get_or_init(recognize).as_ref()
    }

    /// Whether the letters are the valuations of some propositions, such as `a&!b`.
    pub fn has_valuations(&self) -> bool {
        self.valuations().is_some()
    }

    /// The propositions, if the letters are valuations.
    pub(crate) fn propositions(&self) -> Option<&Propositions> {
        self.valuations().map(|letters| letters.propositions())
    }

    /// The valuation that a letter is, or one of those that it stands for. Bit `i` is proposition `i`.
    pub(crate) fn valuation(&self, letter: Letter) -> Option<u64> {
        self.valuations().filter(|_| Some(letter) != self.dollar()).map(|letters| letters.example(letter))
    }

    /// The names in order.
    pub fn names(&self) -> &[String] {
        &self.named().in_order
    }

    /// One letter's name.
    pub fn name(&self, letter: Letter) -> &str {
        &self.names()[letter.index()]
    }

    /// The letter of this name.
    pub fn letter(&self, name: &str) -> Option<Letter> {
        self.named().letter(name)
    }

    /// The letter `$` that separates u from v in a lasso. `None` if and only if words are finite.
    pub fn dollar(&self) -> Option<Letter> {
        self.0.dollar
    }

    /// Whether words are finite although `$` is a letter. A file must then say so.
    pub fn has_ordinary_dollar(&self) -> bool {
        self.0.has_ordinary_dollar
    }

    /// Reads letters with spaces between them, or without if every letter is one character.
    pub fn parse(&self, text: &str) -> Result<Word> {
        let (mut word, names) = (Word::new(), self.named());
        let is_valuation = |item: &str| item.contains('&') && names.letter("&").is_none();
        for item in text.split_whitespace() {
            if names.are_single_characters && !is_valuation(item) {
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

    /// The letter of this name, or of this valuation.
    pub(crate) fn find(&self, name: &str) -> Result<Letter> {
        let by_literals = || match self.valuations() {
            Some(letters) => letters.find(name),
            None => self.named().only_true_in(name, self.dollar()),
        };
        let unknown =
            || format!("unknown letter `{}`; the alphabet is {}", name.escape_debug(), self.summary());
        self.letter(name).or_else(by_literals).ok_or_else(|| Error::Invalid(unknown()))
    }

    /// The letters' names with one space between them. A letter that stands for a group of
    /// valuations is spelled as one of them, which any alphabet of these propositions reads.
    pub fn spell(&self, word: &[Letter]) -> String {
        let mut text = String::new();
        self.spell_into(word, &mut text);
        text
    }

    /// Appends what [`spell`](Self::spell) returns.
    pub fn spell_into(&self, word: &[Letter], text: &mut String) {
        let valuations = self.valuations();
        for (index, &letter) in word.iter().enumerate() {
            if index > 0 {
                text.push(' ');
            }
            match valuations {
                Some(_) if Some(letter) == self.dollar() => text.push('$'),
                Some(letters) if letters.propositions().are_grouped() || self.0.names.get().is_none() => {
                    text.push_str(&letters.spelling(letter));
                }
                _ => text.push_str(self.name(letter)),
            }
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
        if let Some(propositions) = self.propositions().filter(|all| all.are_grouped()) {
            return format!("the valuations of {}", propositions.valuation_name(u64::MAX));
        }
        let shown = self.spell(&self.letters().take(SHOWN).collect::<Word>());
        if self.size() > SHOWN { format!("{shown} ... ({} letters)", self.size()) } else { shown }
    }
}
