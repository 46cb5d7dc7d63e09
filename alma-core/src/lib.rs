//! Modulo 2 multiplicity automata (M2MAs): learning them, minimizing them, combining them, and
//! converting Büchi automata to them and back.
//!
//! # Learning a black box
//!
//! ```
//! use alma_core::equivalence::{TestSettings, Tests};
//! use alma_core::words::{Alphabet, Letter};
//! use alma_core::{Dfa, Limits, learn::Learner};
//!
//! let (alphabet, limits) = (Alphabet::new(["a", "b"])?, Limits::default());
//! let mut tenth_from_the_end_is_a = |word: &[Letter]| word.iter().nth_back(9) == Some(&Letter(0));
//!
//! let mut learner = Learner::new(&alphabet, &limits);
//! let mut tests = Tests::new(TestSettings::default(), &limits);
//! learner.learn(&mut tenth_from_the_end_is_a, &mut tests, None)?;
//!
//! let model = learner.hypothesis().to_m2ma();
//! assert_eq!(model.dimension(), 11);
//! assert_eq!(Dfa::of(&model, &limits)?.0.states(), 1024);
//! # Ok::<(), alma_core::Error>(())
//! ```
//!
//! # Comparing Büchi automata
//!
//! ```
//! use alma_core::Limits;
//! use alma_core::format::{Automaton, Text};
//!
//! let limits = Limits::default();
//! let model = |ba: &str| Automaton::parse(&Text::new("example", ba), None)?.to_m2ma(&limits);
//! let infinitely_many_a = model("a,p->q \n b,p->p \n a,q->q \n b,q->p \n q")?;
//! let everything = model("a,p->p \n b,p->p")?;
//!
//! let witness = infinitely_many_a.missing_word(&everything, &limits)?.unwrap();
//! assert_eq!(witness.alphabet.spell_infinite(&witness.word).unwrap(), "(b)^ω");
//! # Ok::<(), alma_core::Error>(())
//! ```

pub mod buchi;
mod describe;
mod dfa;
mod differences;
pub mod draw;
pub mod enumerate;
pub mod equivalence;
mod error;
pub mod format;
pub mod generate;
pub mod gf2;
mod graph;
mod huge_pages;
pub mod learn;
mod letter;
pub mod limits;
pub mod ltl;
pub mod m2ma;
pub mod machine;
pub mod machine_learner;
pub mod nfa;
pub mod oracle;
mod questions;
mod random;
pub mod regex;
mod scanner;
pub mod threads;
pub mod words;

pub use dfa::Dfa;
pub use error::{Error, InputError, Result};
pub use limits::Limits;
pub use m2ma::M2ma;
pub use random::Random;
