//! The choices that a picture leaves open.

/// How an automaton is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The graph or the matrices.
    pub view: View,
    /// Also shows the states that lie on no accepting path, such as a DFA's sink.
    pub sink: bool,
    /// Names a DFA's states by their vectors, which are otherwise their tooltips.
    pub vectors: bool,
    /// Draws each edge all the way to its target, however many others it crosses.
    pub whole_edges: bool,
}

/// The two ways to show an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The graph, or the part near its start if it is too large to read.
    #[default]
    Auto,
    /// States and edges.
    Graph,
    /// A matrix for each letter, with a dark cell for each transition.
    Matrices,
}
