//! How a machine is learned.

use crate::equivalence::TestSettings;
use crate::machine::{LinearMachine, MachineKind};

/// The most different named outputs, by default. Real protocols have dozens.
pub const MAX_OUTPUTS: usize = 1_000;

/// How a [`MachineLearner`](super::MachineLearner) learns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MachineSettings {
    /// Mealy or Moore.
    pub kind: MachineKind,
    /// If set, outputs are decimal integers of so many bits, and each bit is a coordinate. Otherwise they are names.
    pub output_bits: Option<usize>,
    /// The most different outputs that are names. More are taken for a counter or a time stamp.
    pub max_outputs: usize,
    /// How hypotheses are tested. With `adapts`, their number follows the cost of the run, whatever `tests` says.
    pub tests: TestSettings,
    /// The uniform words of the final check.
    pub check_tests: u64,
    /// The most letters of such a word.
    pub check_length: usize,
    /// Whether a tested run ends by proving its lower bound, and by asking again for what its model rests on.
    pub asks_again: bool,
    /// The system's own model, over the same letters. It makes equivalence exact.
    pub target: Option<LinearMachine>,
    /// An earlier model. Where a hypothesis differs from it, the system is asked; none of its outputs is used.
    pub start: Option<LinearMachine>,
    pub(super) is_language: bool,
}

impl MachineSettings {
    /// The default settings for a kind of machine.
    pub fn new(kind: MachineKind) -> Self {
        let tests = TestSettings { adapts: true, ..TestSettings::default() };
        Self {
            kind,
            output_bits: None,
            max_outputs: MAX_OUTPUTS,
            check_tests: 1_000,
            check_length: tests.max_length,
            tests,
            asks_again: true,
            target: None,
            start: None,
            is_language: false,
        }
    }

    /// The settings for a language of finite words, which is the Moore machine of one bit. Its guided tests are
    /// those of [`Tests`](crate::equivalence::Tests), which look for accepted words.
    pub fn for_language() -> Self {
        Self { output_bits: Some(1), is_language: true, ..Self::new(MachineKind::Moore) }
    }
}
