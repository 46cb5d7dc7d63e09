//! The `m2ma` oracle on a file that holds a Mealy or a Moore machine.

use std::fmt::Write;

use alma_core::format::machine;
use alma_core::gf2::BitVector;
use alma_core::machine::{LinearMachine, MachineKind, output_text};
use alma_core::words::Letter;
use alma_plugin_api::abi::export_system::DynSystem;
use alma_plugin_api::{Description, Result, Setup};

use crate::Options;
use crate::input::{export, shortfall};

/// A machine in a file, played as a system.
pub struct MachineFile {
    machine: LinearMachine,
    state: BitVector,
}

impl MachineFile {
    /// Reads the file. Another tool's file needs the configuration's `machine`.
    pub fn open(options: Options, setup: &Setup) -> Result<Self> {
        let kind = setup.machine.as_deref().map(str::parse).transpose().map_err(export)?;
        let (text, limits) = options.open_text(setup)?;
        let file = options.from.as_deref().map(str::parse).transpose().map_err(export)?;
        let machine = machine::read_as(&text, kind, file, &limits).map_err(export)?;
        Ok(Self { state: machine.initial().clone(), machine })
    }

    /// Writes the output of the present state, or of a Mealy machine's letter in it.
    fn write_output(&self, letter: Option<Letter>, output: &mut dyn Write) -> Result<()> {
        let name = self.machine.output_in(&self.state, letter);
        let name =
            name.ok_or("the model in its file gives no output here, or several, so it is unfinished")?;
        Ok(output.write_str(&output_text(&name))?)
    }
}

impl DynSystem for MachineFile {
    fn describe(&self) -> Description {
        let mut description = Description::with_alphabet(self.machine.alphabet().names());
        description.machine = Some(self.machine.kind().name().into());
        description.output_bits = self.machine.output_coding().bits();
        description.letter_classes = Some(self.machine.classes().numbers().to_vec());
        description.evidence = shortfall(self.machine.evidence());
        description
    }

    fn reset(&mut self, output: &mut dyn Write) -> Result<()> {
        self.state.clone_from(self.machine.initial());
        if self.machine.kind() == MachineKind::Moore { self.write_output(None, output) } else { Ok(()) }
    }

    fn step(&mut self, index: u32, _: &str, output: &mut dyn Write) -> Result<()> {
        let letter = Letter(index);
        let next = self.machine.successor(&self.state, letter);
        if self.machine.kind() == MachineKind::Moore {
            self.state = next;
            self.write_output(None, output)
        } else {
            self.write_output(Some(letter), output)?;
            self.state = next;
            Ok(())
        }
    }

    fn model(&mut self) -> Result<Option<String>> {
        let mut json = Vec::new();
        machine::write_json(&self.machine, &mut json)?;
        Ok(Some(String::from_utf8(json)?))
    }
}
