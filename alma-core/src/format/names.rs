//! The alphabet of a file that declares none.

use rustc_hash::FxHashMap;

use crate::limits::MAX_LETTERS;
use crate::words::{Alphabet, Letter};
use crate::{Error, Result};

/// Numbers letters in the order of their first use. Spaces inside a letter become `_`.
#[derive(Default)]
pub struct Letters {
    names: Vec<String>,
    /// Each name's letter, and its words as they were written.
    known: FxHashMap<String, (Letter, String)>,
}

impl Letters {
    pub fn number(&mut self, written: &str) -> Result<Letter> {
        match self.known.get(written) {
            Some((letter, earlier)) if earlier == written => return Ok(*letter),
            _ => {}
        }
        let words: Vec<_> = written.split_whitespace().collect();
        let (name, written) = (words.join("_"), words.join(" "));
        match self.known.get(&name) {
            Some((letter, earlier)) if *earlier == written => Ok(*letter),
            Some((_, earlier)) => Err(Error::Invalid(format!(
                "the letters {earlier:?} and {written:?} are the same, once spaces are written `_`"
            ))),
            None if name != "$" && self.names.len() - usize::from(self.contains("$")) == MAX_LETTERS => {
                Err(Error::Invalid(format!("there are more than {MAX_LETTERS} letters")))
            }
            None => {
                Alphabet::new([&name])?;
                let letter = Letter(self.names.len() as u32);
                self.names.push(name.clone());
                self.known.insert(name, (letter, written));
                Ok(letter)
            }
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    /// An alphabet of finite words. Fails if there is no letter.
    pub fn alphabet(self) -> Result<Alphabet> {
        Alphabet::finite(self.names)
    }
}
