//! Regular expressions: reading one as a model, and writing a model as one that a person can read.
//!
//! A pattern is matched against the whole word, and each letter is a character of text. The syntax is that
//! of Rust's `regex` crate, without the spellings that other tools read differently.
//!
//! ```
//! use alma_core::{Limits, regex::Regex, words::Alphabet};
//!
//! let (alphabet, limits) = (Alphabet::new(["0", "1", "-"])?, Limits::default());
//! let model = Regex::parse(r"\d\d\d|-\d\d\d").unwrap().to_m2ma(&alphabet, &limits)?;
//! assert_eq!(model.to_regex(&limits)?, "-?[01]{3}");
//! # Ok::<(), alma_core::Error>(())
//! ```

mod characters;
mod read;
mod write;

pub use characters::check_alphabet;
pub use read::{Regex, SyntaxError};
pub use write::MAX_REGEX_LENGTH;
pub(crate) use write::regex_within;
