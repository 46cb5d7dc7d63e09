//! Letters and words.

/// A letter: its place in an [`Alphabet`](crate::words::Alphabet), from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Letter(pub u32);

impl Letter {
    /// The place, for indexing.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A finite word. Functions borrow one as `&[Letter]`.
pub type Word = Vec<Letter>;

/// Splits a lasso into u and v. `None` if it is malformed: no `$`, two, or an empty v.
pub fn split_lasso(word: &[Letter], dollar: Letter) -> Option<(&[Letter], &[Letter])> {
    let at = word.iter().position(|&letter| letter == dollar)?;
    let (stem, cycle) = (&word[..at], &word[at + 1..]);
    (!cycle.is_empty() && !cycle.contains(&dollar)).then_some((stem, cycle))
}
