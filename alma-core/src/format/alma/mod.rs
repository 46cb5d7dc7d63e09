//! The text formats of the Java tool. A file has no keys, so a line's place says what it holds.

mod arbitrary;
mod buchi;
mod experiments;
mod items;
mod m2ma;

pub use arbitrary::{Arbitrary, read_arbitrary};
pub use buchi::{read_nba, read_suba, write_buchi};
pub use experiments::{read_recipe, read_suba_batch};
pub use items::TestHints;
use items::{read_alphabet, read_count};
pub use m2ma::{read_m2ma, write_m2ma};
