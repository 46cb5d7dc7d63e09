//! The traits of systems with outputs.

use std::fmt::Display;

use crate::{Description, Result};

/// A system that answers each letter with an output: a Mealy machine.
pub trait MealySystem {
    /// Two outputs are the same if they are displayed alike. Any text will do, also with spaces.
    type Output: Display;

    /// Returns to the initial state. It is called before the first letter of each word.
    fn reset(&mut self) -> Result<()>;

    /// Takes a letter. The same letters after a reset must always give the same outputs.
    fn step(&mut self, letter: &str) -> Result<Self::Output>;

    /// What the system knows about itself, such as its alphabet. Asked once, first.
    fn describe(&self) -> Description {
        Description::default()
    }

    /// The machine, as the text of a DOT or JSON file that `alma-host` reads. It makes the result exact.
    fn model(&mut self) -> Result<Option<String>> {
        Ok(None)
    }
}

/// A system in which each state has an output, the initial one too: a Moore machine.
///
/// ```
/// use alma_plugin_api::{Description, MooreSystem, Result};
///
/// /// The last eight bits that were shifted in.
/// struct Register(u8);
///
/// impl MooreSystem for Register {
///     type Output = u8;
///
///     fn reset(&mut self) -> Result<u8> {
///         self.0 = 0;
///         Ok(self.0)
///     }
///
///     fn step(&mut self, letter: &str) -> Result<u8> {
///         self.0 = self.0 << 1 | u8::from(letter == "1");
///         Ok(self.0)
///     }
///
///     fn describe(&self) -> Description {
///         let mut description = Description::with_alphabet(["0", "1"]);
///         description.output_bits = Some(8);
///         description
///     }
/// }
/// ```
pub trait MooreSystem {
    /// Two outputs are the same if they are displayed alike. Any text will do, also with spaces.
    type Output: Display;

    /// Returns to the initial state, and gives its output. It is called at the start of each word.
    fn reset(&mut self) -> Result<Self::Output>;

    /// Takes a letter, and gives the output of the state that it leads to.
    fn step(&mut self, letter: &str) -> Result<Self::Output>;

    /// What the system knows about itself, such as its alphabet. Asked once, first.
    fn describe(&self) -> Description {
        Description::default()
    }

    /// The machine, as the text of a DOT or JSON file that `alma-host` reads. It makes the result exact.
    fn model(&mut self) -> Result<Option<String>> {
        Ok(None)
    }
}
