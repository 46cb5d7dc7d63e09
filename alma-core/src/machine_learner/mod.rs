//! Learning a system that answers with outputs, as a Mealy or Moore machine. `learner.rs` has the whole loop.
//!
//! A yes-or-no language is the Moore machine of one bit, so this also learns languages whose words are dear.
//!
//! All that the system has answered is in one [observation tree](crate::oracle::ObservationTree). There are two
//! ways from that tree to a hypothesis that agrees with it, and the learner picks by what they cost:
//!
//! - **Sifting** (`sifting`) finds the states one by one, with a word or two for each transition. Every run starts
//!   so, and real protocols end so.
//! - **Filling** (`filling`) hands the words to the observation table of [`crate::learn`]. That takes many words for
//!   each transition, but has transitions only for each dimension. It takes over once the states found are sums
//!   of far fewer, as in a store of keys, a shift register, or several systems side by side.
//!
//! Either hypothesis (`hypothesis`) then goes to an equivalence query (`teacher`, `testing`). A failed test stays in
//! the tree, where the next hypothesis has to agree with it.

mod filling;
mod hypothesis;
mod learner;
mod outputs;
mod settings;
mod sifting;
mod teacher;
mod testing;

pub use learner::{MachineEvent, MachineLearner};
pub use settings::{MAX_OUTPUTS, MachineSettings};
pub use teacher::Findings;
