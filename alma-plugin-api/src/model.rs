//! M2MAs as they cross the plugin boundary.

/// A modulo 2 multiplicity automaton. It accepts σ₁…σₙ if initial · μ(σ₁) ⋯ μ(σₙ) · finals = 1.
///
/// Vectors are packed: entry `i` is bit `i % 64` of word `i / 64`, and spare bits are zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    /// The number of entries of each vector, at least 1.
    pub dimension: usize,
    /// The initial vector.
    pub initial: Vec<u64>,
    /// The final vector.
    pub finals: Vec<u64>,
    /// The matrices.
    pub matrices: Vec<Matrix>,
    /// For each letter, `$` included, the index of its matrix.
    pub matrix_of: Vec<u32>,
}

/// A square matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matrix {
    /// The rows as packed vectors, one after another.
    Packed(Vec<u64>),
    /// For each row, the columns of its ones.
    Sparse(Vec<Vec<u32>>),
}

impl Model {
    /// The model of a DFA that starts in state 0.
    ///
    /// ```
    /// let even_length = alma_plugin_api::Model::from_dfa(2, 1, |state, _letter| 1 - state, |state| state == 0);
    /// assert!(even_length.accepts(&[0, 0]) && !even_length.accepts(&[0]));
    /// ```
    pub fn from_dfa(
        states: usize,
        letters: usize,
        next: impl Fn(usize, usize) -> usize,
        accepting: impl Fn(usize) -> bool,
    ) -> Self {
        let vector = |entry: &dyn Fn(usize) -> bool| {
            let mut words = vec![0; states.div_ceil(64)];
            (0..states).for_each(|state| words[state / 64] |= u64::from(entry(state)) << (state % 64));
            words
        };
        let matrix =
            |letter| Matrix::Sparse((0..states).map(|state| vec![next(state, letter) as u32]).collect());
        Self {
            dimension: states,
            initial: vector(&|state| state == 0),
            finals: vector(&accepting),
            matrices: (0..letters).map(matrix).collect(),
            matrix_of: (0..letters as u32).collect(),
        }
    }

    /// Whether the model accepts the word with these [indices](crate::Word::indices).
    pub fn accepts(&self, word: &[u32]) -> bool {
        let width = self.initial.len();
        let step = |state: Vec<u64>, &letter: &u32| {
            let mut next = vec![0; width];
            for row in (0..self.dimension).filter(|row| state[row / 64] >> (row % 64) & 1 == 1) {
                match &self.matrices[self.matrix_of[letter as usize] as usize] {
                    Matrix::Packed(words) => {
                        next.iter_mut().zip(&words[row * width..]).for_each(|(sum, word)| *sum ^= word)
                    }
                    Matrix::Sparse(rows) => {
                        rows[row].iter().for_each(|&one| next[one as usize / 64] ^= 1 << (one % 64))
                    }
                }
            }
            next
        };
        let state = word.iter().fold(self.initial.clone(), step);
        state.iter().zip(&self.finals).map(|(a, b)| (a & b).count_ones()).sum::<u32>() % 2 == 1
    }
}
