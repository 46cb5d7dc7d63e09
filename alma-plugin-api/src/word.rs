//! Words as an oracle sees them.

use std::fmt;

/// A finite word. `Display` writes its letters with spaces between them.
///
/// ```
/// use alma_plugin_api::Word;
///
/// let alphabet = ["a".to_string(), "b".to_string()];
/// let word = Word::new(&[0, 1, 1], &alphabet);
/// assert_eq!(word.text(), "abb");
/// assert_eq!(word.letters().nth_back(2), Some("a"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    indices: &'a [u32],
    alphabet: &'a [String],
}

impl<'a> Word<'a> {
    /// The word of these places in the alphabet. An oracle's own tests can use this.
    #[inline]
    pub fn new(indices: &'a [u32], alphabet: &'a [String]) -> Self {
        Self { indices, alphabet }
    }

    /// The number of letters.
    #[inline]
    pub fn len(self) -> usize {
        self.indices.len()
    }

    /// Whether this is the empty word.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.indices.is_empty()
    }

    /// The letters' names.
    #[inline]
    pub fn letters(self) -> impl DoubleEndedIterator<Item = &'a str> + ExactSizeIterator {
        self.indices.iter().map(move |&index| self.alphabet[index as usize].as_str())
    }

    /// The letters' places in the alphabet, from 0. In a lasso, `$` comes after all other letters.
    #[inline]
    pub fn indices(self) -> &'a [u32] {
        self.indices
    }

    /// The letters' names with nothing between them.
    pub fn text(self) -> String {
        self.letters().collect()
    }

    /// The u and v of a lasso u $ v; `None` if it has no `$`, or two, or v is empty.
    pub fn split_lasso(self) -> Option<(Self, Self)> {
        let dollar = self.alphabet.iter().rposition(|name| name == "$")? as u32;
        let mut parts = self.indices.split(|&index| index == dollar).map(|indices| Self { indices, ..self });
        let (u, v) = (parts.next()?, parts.next()?);
        (!v.is_empty() && parts.next().is_none()).then_some((u, v))
    }
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.letters().collect::<Vec<_>>().join(" "))
    }
}

/// Many words.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub(crate) all: Word<'a>,
    pub(crate) ends: &'a [usize],
}

impl<'a> Batch<'a> {
    /// The words in order.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Word<'a>> {
        let mut start = 0;
        self.ends.iter().map(move |&end| Word {
            indices: &self.all.indices[std::mem::replace(&mut start, end)..end],
            ..self.all
        })
    }
}
