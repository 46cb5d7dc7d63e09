//! Names of earlier releases.

use crate::export::Format;

impl Format {
    /// The first ten formats, with the names that `--to` takes.
    #[deprecated(note = "use `Format::ALL`, which also has the later formats")]
    pub const NAMED: [(&str, Self); 10] = *Self::ALL.first_chunk().expect("formats are only added");
}
