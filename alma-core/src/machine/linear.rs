//! A machine whose states are vectors.

use super::kind::MachineKind;
use super::outputs::Outputs;
use crate::gf2::{BitMatrix, BitVector, Matrix, bits};
use crate::m2ma::Evidence;
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Result};

/// A Mealy or Moore machine as an M2MA with many final vectors.
///
/// The state after σ₁…σₙ is initial · μ(σ₁) ⋯ μ(σₙ), and each coordinate of an output is the product
/// of a state with a final vector. A Moore machine takes the state after the word. A Mealy machine
/// takes the state before the last letter, and has final vectors for each letter.
///
/// To compare two, see [`distinguishing_word`](Self::distinguishing_word).
#[derive(Clone, Debug)]
pub struct LinearMachine {
    kind: MachineKind,
    alphabet: Alphabet,
    outputs: Outputs,
    initial: BitVector,
    matrices: Vec<Matrix>,
    finals: BitMatrix,
    evidence: Evidence,
}

impl LinearMachine {
    /// Takes a matrix for each letter, and the final vectors as rows. For a Moore machine, row `c` is
    /// coordinate `c`. For a Mealy machine, that is row `letter * outputs.width() + c`.
    ///
    /// Fails unless all sizes agree, the dimension is at least 1, and the outputs' names are legal.
    pub fn new(
        kind: MachineKind,
        alphabet: Alphabet,
        outputs: Outputs,
        initial: BitVector,
        matrices: Vec<Matrix>,
        finals: BitMatrix,
    ) -> Result<Self> {
        outputs.check()?;
        let dimension = initial.len();
        let are_square = matrices.iter().all(|matrix| matrix.shape() == (dimension, dimension));
        if dimension == 0 || finals.columns() != dimension || !are_square {
            let message = "a machine's vectors and matrices need one dimension, 1 or more";
            return Err(Error::Invalid(message.into()));
        }
        if matrices.len() != alphabet.size() {
            return Err(Error::Invalid("a machine needs a matrix for each letter".into()));
        }
        let needed = kind.outputs_per_state(alphabet.size()) * outputs.width();
        if finals.rows() != needed {
            let message = format!("this {kind} machine needs {needed} final vectors, not {}", finals.rows());
            return Err(Error::Invalid(message));
        }
        Ok(Self { kind, alphabet, outputs, initial, matrices, finals, evidence: Evidence::Unstated })
    }

    /// Mealy or Moore.
    pub fn kind(&self) -> MachineKind {
        self.kind
    }

    /// The alphabet of the inputs.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// What the coordinates of an output stand for.
    pub fn output_coding(&self) -> &Outputs {
        &self.outputs
    }

    /// The number of rows of each matrix.
    pub fn dimension(&self) -> usize {
        self.initial.len()
    }

    /// The initial vector.
    pub fn initial(&self) -> &BitVector {
        &self.initial
    }

    /// The matrix of each letter.
    pub fn matrices(&self) -> &[Matrix] {
        &self.matrices
    }

    /// One letter's matrix.
    pub fn matrix(&self, letter: Letter) -> &Matrix {
        &self.matrices[letter.index()]
    }

    /// The final vectors, in the order in which [`new`](Self::new) takes them.
    pub fn finals(&self) -> &BitMatrix {
        &self.finals
    }

    /// What stands behind the model. Files keep it, and so do the conversions.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The same machine, with this behind it.
    pub fn with_evidence(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    /// The same machine over other letters, which are some or all of its own in any order.
    pub fn over(&self, alphabet: &Alphabet) -> Result<Self> {
        let mut matrices = Vec::new();
        let mut finals = BitMatrix::zeros(0, self.dimension());
        for name in alphabet.names() {
            let unknown = || Error::Invalid(format!("the machine has no input `{name}`"));
            let letter = self.alphabet.letter(name).ok_or_else(unknown)?;
            matrices.push(self.matrix(letter).clone());
            if self.kind == MachineKind::Mealy || finals.rows() == 0 {
                finals.push_rows(&self.finals.select_rows(self.final_rows(Some(letter))));
            }
        }
        Ok(Self {
            alphabet: alphabet.clone(),
            matrices,
            finals,
            outputs: self.outputs.clone(),
            initial: self.initial.clone(),
            ..*self
        })
    }

    /// The letters that have one matrix and the same final vectors. In a [minimal](Self::minimal)
    /// machine these are all the letters that act alike.
    pub fn classes(&self) -> LetterClasses {
        LetterClasses::by_key(self.alphabet.letters().map(|letter| {
            let finals: Vec<_> = self.final_rows(Some(letter)).map(|row| self.finals.row(row)).collect();
            (self.matrix(letter), finals)
        }))
    }

    /// The state that follows `state` under a letter.
    pub fn successor(&self, state: &BitVector, letter: Letter) -> BitVector {
        assert_eq!(state.len(), self.dimension());
        let mut next = BitVector::zeros(self.dimension());
        self.matrix(letter).apply_to_one(state.words(), next.words_mut());
        next
    }

    /// The state after a word.
    pub fn state_after(&self, word: &[Letter]) -> BitVector {
        word.iter().fold(self.initial.clone(), |state, &letter| self.successor(&state, letter))
    }

    /// The outputs on a word: one for each letter from a Mealy machine, and one in all from a Moore
    /// machine. Fails where the model gives no output, or two, as an unfinished one may.
    pub fn outputs(&self, word: &[Letter]) -> Result<Vec<String>> {
        if self.kind == MachineKind::Moore {
            return Ok(vec![self.output_at(self.state_after(word).words(), word)?]);
        }
        let mut state = self.initial.clone();
        let mut outputs = Vec::with_capacity(word.len());
        for (place, &letter) in word.iter().enumerate() {
            outputs.push(self.output_at(state.words(), &word[..=place])?);
            state = self.successor(&state, letter);
        }
        Ok(outputs)
    }

    /// The output in a state: a Mealy machine's on a letter, or with no letter a Moore machine's own.
    /// `None` where the model gives no output, or two.
    pub fn output_in(&self, state: &BitVector, letter: Option<Letter>) -> Option<String> {
        debug_assert_eq!(letter.is_some(), self.kind == MachineKind::Mealy);
        self.outputs.name_of(&self.coordinates(state.words(), letter))
    }

    /// What each output of a state belongs to: a letter in a Mealy machine, and none in a Moore machine.
    pub(crate) fn last_letters(&self) -> Vec<Option<Letter>> {
        match self.kind {
            MachineKind::Mealy => self.alphabet.letters().map(Some).collect(),
            MachineKind::Moore => vec![None],
        }
    }

    /// The rows of the final vectors for a word with this last letter, which only Mealy machines heed.
    pub(super) fn final_rows(&self, last_letter: Option<Letter>) -> std::ops::Range<usize> {
        let width = self.outputs.width();
        let first = match (self.kind, last_letter) {
            (MachineKind::Mealy, Some(letter)) => letter.index() * width,
            _ => 0,
        };
        first..first + width
    }

    /// The coordinates of the output in a state: a Moore machine's own, or a Mealy machine's on a letter.
    pub(super) fn coordinates(&self, state: &[u64], letter: Option<Letter>) -> BitVector {
        self.final_rows(letter).map(|row| bits::dot(state, self.finals.row(row))).collect()
    }

    /// The last output on `word`, given the state that it is read from.
    fn output_at(&self, state: &[u64], word: &[Letter]) -> Result<String> {
        let coordinates = self.coordinates(state, word.last().copied());
        self.outputs.name_of(&coordinates).ok_or_else(|| self.lacks_one_output(&coordinates, word))
    }

    /// The error for a word at whose end not exactly one named output is 1.
    pub(super) fn lacks_one_output(&self, coordinates: &BitVector, word: &[Letter]) -> Error {
        let given = match coordinates.ones().count() {
            0 => "no output".into(),
            count => format!("{count} outputs at once"),
        };
        Error::Invalid(format!(
            "the model gives {given} at the end of the word {}, so it is wrong there; \
             learn on from it with that word among the examples",
            self.alphabet.describe(word)
        ))
    }
}
