//! Mealy and Moore machines: systems that answer with outputs, and not with yes or no.
//!
//! A *Mealy machine* gives an output after each letter. A *Moore machine* gives one output for each
//! word, the empty one included. Either comes in two forms:
//!
//! - A [`Machine`] lists its states and transitions.
//! - A [`LinearMachine`] is an M2MA with many final vectors, one for each *coordinate* of an output.
//!   Its dimension is never above the number of states, and can be exponentially smaller.
//!
//! ```
//! use alma_core::machine::{Machine, MachineKind};
//! use alma_core::{Limits, words::Alphabet};
//!
//! let alphabet = Alphabet::new(["open", "close"])?;
//! let names = vec!["ok".into(), "error".into()];
//! let door = Machine::new(MachineKind::Mealy, alphabet.clone(), names, vec![1, 0, 1, 0], vec![0, 1, 1, 0])?;
//!
//! let model = door.to_linear(None, &Limits::default())?;
//! assert_eq!(model.dimension(), 2);
//! assert_eq!(model.outputs(&alphabet.parse("open open")?)?, ["ok", "error"]);
//! # Ok::<(), alma_core::Error>(())
//! ```

mod compare;
mod convert;
mod decimal;
mod explicit;
mod kind;
mod linear;
mod minimize;
mod names;
mod outputs;
mod span;

pub(crate) use convert::NearState;
pub use decimal::{bits_of_decimal, decimal_of_bits};
pub use explicit::Machine;
pub use kind::MachineKind;
pub use linear::LinearMachine;
pub use names::{output_name, output_text};
pub use outputs::{MAX_OUTPUT_BITS, Outputs};
