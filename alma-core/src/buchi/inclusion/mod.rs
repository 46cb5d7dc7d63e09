//! Whether one automaton's language includes another's, and whether they are equivalent.

mod antichains;
mod compare;
mod decide;
pub(super) mod forq;
