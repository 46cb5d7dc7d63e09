//! The ways of reading another tool's file. DOT does not say what a label means, so the reader looks for
//! signs, and refuses a file that has two plausible readings. `--from` then decides.

/// What the user has said about a file's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Nothing. The file has to show what it means.
    Unstated,
    /// Each line of a label is one letter, exactly as it is shown.
    Letters,
    /// A label lists letters, ranges and ε. What could be shorthand is an ordinary letter.
    Lists,
    /// The same, but what could be shorthand is read as such: `e` for ε, `*` for any letter, and so on.
    Shorthand,
    /// A label is a Boolean formula, and the letters are valuations.
    Guards,
    /// Each line of a label is one input and its output.
    Mealy,
    /// A labelled transition system: each line is one letter, and every state accepts.
    Lts,
}

impl Reading {
    /// Whether a line may list several letters.
    pub fn allows_lists(self) -> bool {
        matches!(self, Self::Unstated | Self::Lists | Self::Shorthand)
    }
}
