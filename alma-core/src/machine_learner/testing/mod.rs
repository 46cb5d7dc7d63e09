//! Testing a machine. Tests cost more resets than learning does, so this is where most are saved.
//!
//! | File | Job |
//! | --- | --- |
//! | `sources`, `context` | Drafts of tests, each kind for one kind of fault |
//! | `coverage`, `guided` | Choosing the draft that takes the most paths not yet run |
//! | `language` | The tests of a yes-or-no oracle, in their place |
//! | `effort` | How many tests there are |
//! | `complete` | The words that prove a lower bound, and the complete test |
//! | `query`, `words` | Running words against the hypothesis |

mod complete;
mod context;
mod coverage;
mod effort;
mod guided;
mod language;
mod query;
mod sources;
mod words;

pub(super) use complete::TableWords;
pub(super) use effort::default_tests;
pub(super) use guided::GuidedWords;
pub(super) use language::LanguageWords;
pub(super) use query::{Query, ask_again};
pub(super) use words::TestWords;
