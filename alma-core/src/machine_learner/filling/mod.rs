//! Filling: learning a machine with the observation table of [`crate::learn`], whatever its number of states.
//!
//! Each coordinate of an output is a yes-or-no answer, which the table asks for with an
//! [end marker](crate::learn#several-final-vectors).

mod coordinates;
mod filler;

pub(super) use filler::Filler;
