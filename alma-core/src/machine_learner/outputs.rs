//! What a system's outputs must be like for it to be learned.

use crate::gf2::BitVector;
use crate::machine::bits_of_decimal;
use crate::oracle::ObservationTree;
use crate::{Error, Result};

/// A message shows so many of the latest outputs.
const SHOWN: usize = 3;
/// With more named outputs than this the user is warned, since a slow system takes long to reach the limit.
const SUSPICIOUS: usize = 100;

const ADVICE: &str = "Outputs that never repeat, such as a counter or a time stamp, make every word a new state. \
    Leave that part out of the outputs. If they are numbers of n bits that a checksum or a shift register computes, \
    set output_bits = n.";

#[derive(Clone, Copy, Debug)]
pub(super) struct OutputRules {
    /// Set if outputs are numbers of so many bits.
    pub bits: Option<usize>,
    /// The most different outputs, if they are names.
    most_names: usize,
    /// So many of the tree's outputs have been checked.
    checked: usize,
}

impl OutputRules {
    pub fn new(bits: Option<usize>, most_names: usize) -> Self {
        Self { bits, most_names, checked: 0 }
    }

    pub fn check(&mut self, tree: &ObservationTree) -> Result<()> {
        let names = tree.output_names();
        let checked = std::mem::replace(&mut self.checked, names.len());
        if let Some(count) = self.bits {
            return names[checked..].iter().try_for_each(|name| number(name, count).map(drop));
        }
        let latest = || names[names.len().saturating_sub(SHOWN)..].join(", ");
        if names.len() > self.most_names {
            return Err(Error::Limit(format!(
                "the system has given more than {} different outputs (limits.max_outputs), the latest being {}\n{ADVICE}",
                self.most_names,
                latest(),
            )));
        }
        if checked <= SUSPICIOUS && names.len() > SUSPICIOUS {
            log::warn!(
                "the system has given {} different outputs, the latest being {}. {ADVICE}",
                names.len(),
                latest()
            );
        }
        Ok(())
    }
}

/// The bits of an output that must be a number. If it is none, that is the system's fault.
pub(super) fn number(name: &str, bits: usize) -> Result<BitVector> {
    bits_of_decimal(name, bits).map_err(|cause| Error::Oracle {
        message: format!("gave an output that does not fit output_bits = {bits}: {cause}"),
        word: None,
    })
}
