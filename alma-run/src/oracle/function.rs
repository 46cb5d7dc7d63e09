//! An oracle in the caller's own code.

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Alphabet, Letter, Words, character_of_letter};

use crate::source::Source;

type Make = Box<dyn FnOnce(&Alphabet) -> Box<dyn Membership>>;

/// An oracle in the caller's own code. Its alphabet is the configuration's.
pub struct Function {
    pub(super) name: String,
    pub(super) version: String,
    make: Make,
}

impl Function {
    /// From a function of the letters' names. In a lasso, `$` stands among them. A space, a tab or a line
    /// end comes as itself, though the model names it `%20`, `%09` or `%0A`.
    pub fn new(mut accepts: impl FnMut(&[&str]) -> bool + 'static) -> Self {
        Self::in_batches(|alphabet| {
            let text = |name: &String| character_of_letter(name).map_or(name.clone(), String::from);
            let texts: Vec<_> = alphabet.names().iter().map(text).collect();
            move |word: &[Letter]| {
                accepts(&word.iter().map(|letter| &*texts[letter.index()]).collect::<Vec<_>>())
            }
        })
    }

    /// From an oracle that answers many words at once, and may fail. `make` gets the run's alphabet.
    pub fn in_batches<M: Membership + 'static>(make: impl FnOnce(&Alphabet) -> M + 'static) -> Self {
        let make: Make = Box::new(|alphabet| Box::new(make(alphabet)));
        Self { name: "function".into(), version: String::new(), make }
    }

    /// Names it for messages, the report and the cache. A cache is refused once either changes.
    pub fn named(self, name: impl Into<String>, version: impl Into<String>) -> Self {
        Self { name: name.into(), version: version.into(), ..self }
    }

    pub(super) fn start(self, alphabet: &Alphabet) -> Box<dyn Source> {
        Box::new(Started((self.make)(alphabet)))
    }
}

struct Started(Box<dyn Membership>);

impl Membership for Started {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.0.members(words, answer)
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.0.members_again(words, answer)
    }

    fn block(&mut self, block: &Block) -> alma_core::Result<Option<BitMatrix>> {
        self.0.block(block)
    }
}

impl Source for Started {
    fn close(&mut self) -> alma_core::Result<()> {
        Ok(())
    }
}
