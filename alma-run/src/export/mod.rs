//! Writing an automaton in any format, or as a picture.

mod buchi;
mod describe_machine;
mod foreign_extension;
mod format;
mod machine;
mod picture;
mod rescue;
mod write;

pub use alma_core::draw::{Fold, View};
pub use describe_machine::{count_machine_states, describe_machine};
pub use format::{Format, extension};
pub use machine::MachineExport;
pub use picture::PictureOptions;
