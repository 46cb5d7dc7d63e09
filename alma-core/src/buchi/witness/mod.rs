//! Lassos that show an answer, and making them short.

pub(super) mod shortest;
