//! Writing an automaton in any format, or as a picture.

mod buchi;
mod format;
mod picture;
mod write;

pub use alma_core::draw::View;
pub use format::{Format, extension};
pub use picture::PictureOptions;
