//! Lassos that show an answer, and making them short.

pub(super) mod accepted;
pub(super) mod shortest;
