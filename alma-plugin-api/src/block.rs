//! Many words as prefixes × suffixes.

/// A prefix or suffix, as `[parent, letter]`: an earlier one, and the letter that a prefix has after
/// it or a suffix before it. Node 0 is the empty word, and its two numbers mean nothing.
pub type Node = [u32; 2];

/// The words xy for some prefixes x and suffixes y.
///
/// From call to call, the two lists of nodes only grow. So an oracle can keep a state for each
/// node, compute it from the parent's by one step, and combine two states for each cell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Block<'a> {
    /// Names the lists of nodes. When it changes, they start afresh.
    pub table: u64,
    /// All prefixes so far.
    pub prefixes: &'a [Node],
    /// All suffixes so far.
    pub suffixes: &'a [Node],
    /// The indices of the prefixes in question.
    pub rows: &'a [u32],
    /// The indices of the suffixes in question.
    pub columns: &'a [u32],
}

impl Block<'_> {
    /// The answers, from `accepted(prefix, suffix)` on the indices of the two nodes.
    pub fn cells(self, mut accepted: impl FnMut(usize, usize) -> bool) -> Cells {
        let mut words = Vec::new();
        for &prefix in self.rows {
            words.extend(self.columns.chunks(64).map(|suffixes| {
                let cell = |(bit, &suffix): (usize, &u32)| {
                    u64::from(accepted(prefix as usize, suffix as usize)) << bit
                };
                suffixes.iter().enumerate().map(cell).sum::<u64>()
            }));
        }
        Cells(words)
    }
}

/// The answers for a [`Block`], row after row. Each row starts a new `u64`: column `c` is bit `c % 64`
/// of the row's `u64` number `c / 64`, and spare bits are zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells(pub Vec<u64>);
