//! Modulo 2 multiplicity automata: evaluation, minimization and the Boolean operations.
//!
//! - The *state* of a prefix x is the row vector initial · μ(x), where μ(x) is the product of its letters' matrices.
//! - The *co-state* of a suffix y is μ(y) · final. The word xy is accepted if the inner product of the two is 1.
//! - A *coordinate* is one position of these vectors, and the *dimension* is their length.
//! - A *class* is a set of letters that share one matrix.

mod align;
mod evaluate;
mod evidence;
mod inclusion;
mod lookahead;
mod minimize;
mod node_vectors;
mod operations;
mod product;
mod span;
mod sparse;
mod spelling;
mod steps;
mod table;

pub use evidence::Evidence;
pub use minimize::Minimization;
pub use operations::{Operation, Witness};
pub(crate) use span::Basis;
pub(crate) use sparse::Found;
pub(crate) use table::TableVectors;

use crate::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Result};

/// A modulo 2 multiplicity automaton. It accepts σ₁…σₙ if initial · μ(σ₁) ⋯ μ(σₙ) · final = 1.
///
/// Letters with equal matrices share one. `==` compares the matrices; to compare languages, see
/// [`distinguishing_word`](Self::distinguishing_word).
#[derive(Clone, Debug, Eq)]
pub struct M2ma {
    alphabet: Alphabet,
    classes: LetterClasses,
    initial: BitVector,
    matrices: Vec<Matrix>,
    finals: BitVector,
    evidence: Evidence,
}

impl PartialEq for M2ma {
    fn eq(&self, other: &Self) -> bool {
        (&self.alphabet, &self.classes) == (&other.alphabet, &other.classes)
            && (&self.initial, &self.matrices, &self.finals)
                == (&other.initial, &other.matrices, &other.finals)
    }
}

impl M2ma {
    /// The automaton in which letter `i` has the matrix `matrices[matrix_of[i]]`.
    ///
    /// Fails unless all sizes agree and the dimension is at least 1.
    ///
    /// ```
    /// use alma_core::gf2::{BitMatrix, BitVector};
    /// use alma_core::{M2ma, words::Alphabet};
    ///
    /// let swap = BitMatrix::from_fn(2, 2, |row, column| row != column);
    /// let (alphabet, first) = (Alphabet::new(["a", "b"])?, BitVector::unit(2, 0));
    /// let even_length = M2ma::new(alphabet.clone(), first.clone(), vec![swap.into()], &[0, 0], first)?;
    /// assert!(even_length.accepts(&alphabet.parse("abba")?));
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn new(
        alphabet: Alphabet,
        initial: BitVector,
        matrices: Vec<Matrix>,
        matrix_of: &[u32],
        finals: BitVector,
    ) -> Result<Self> {
        let dimension = initial.len();
        let square = matrices.iter().all(|matrix| matrix.shape() == (dimension, dimension));
        if dimension == 0 || finals.len() != dimension || !square {
            return Err(Error::Invalid(
                "an M2MA's vectors and matrices need one dimension, 1 or more".into(),
            ));
        }
        if matrix_of.len() != alphabet.size()
            || matrix_of.iter().any(|&index| index as usize >= matrices.len())
        {
            return Err(Error::Invalid("an M2MA needs a matrix for each letter".into()));
        }
        let equal = LetterClasses::by_key(&matrices);
        // `$` stays alone in its class, so that it can be told from the letters of u and v.
        let dollar = alphabet.dollar();
        let key = |(letter, &index)| (equal.class_of(Letter(index)), Some(letter) == dollar);
        let classes = LetterClasses::by_key(alphabet.letters().zip(matrix_of).map(key));
        let wanted: Vec<_> =
            classes.representatives().iter().map(|letter| matrix_of[letter.index()]).collect();
        let matrices = if wanted.iter().copied().eq(0..matrices.len() as u32) {
            matrices
        } else {
            wanted.iter().map(|&index| matrices[index as usize].clone()).collect()
        };
        Ok(Self { alphabet, classes, initial, matrices, finals, evidence: Evidence::Unstated })
    }

    /// Takes one matrix for each class, and trusts the sizes.
    pub(crate) fn from_parts(
        alphabet: &Alphabet,
        classes: &LetterClasses,
        initial: BitVector,
        matrices: Vec<Matrix>,
        finals: BitVector,
    ) -> Self {
        debug_assert_eq!(matrices.len(), classes.count());
        Self {
            alphabet: alphabet.clone(),
            classes: classes.clone(),
            initial,
            matrices,
            finals,
            evidence: Evidence::Unstated,
        }
    }

    /// The smallest automaton of the empty language, which has dimension 1.
    pub fn empty(alphabet: &Alphabet) -> Self {
        let dollar = alphabet.dollar();
        let classes = LetterClasses::by_key(alphabet.letters().map(|letter| Some(letter) == dollar));
        // With zero matrices, the DFA of the reachable vectors would have a needless second state.
        let matrices = vec![BitMatrix::identity(1).into(); classes.count()];
        Self::from_parts(alphabet, &classes, BitVector::unit(1, 0), matrices, BitVector::zeros(1))
    }

    /// What stands behind the model. Files keep it, and so do the operations.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The same automaton, with this behind it.
    pub fn with_evidence(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Which letters share a matrix.
    pub fn classes(&self) -> &LetterClasses {
        &self.classes
    }

    /// The number of rows of each matrix.
    pub fn dimension(&self) -> usize {
        self.initial.len()
    }

    /// The initial vector.
    pub fn initial(&self) -> &BitVector {
        &self.initial
    }

    /// The final vector.
    pub fn finals(&self) -> &BitVector {
        &self.finals
    }

    /// The matrix of each [class](Self::classes).
    pub fn matrices(&self) -> &[Matrix] {
        &self.matrices
    }

    /// One letter's matrix.
    pub fn matrix(&self, letter: Letter) -> &Matrix {
        &self.matrices[self.classes.class_of(letter)]
    }

    /// The automaton of the reversed words.
    pub fn reversed(&self) -> Self {
        let matrices = self.matrices.iter().map(Matrix::transposed).collect();
        Self::from_parts(&self.alphabet, &self.classes, self.finals.clone(), matrices, self.initial.clone())
            .with_evidence(self.evidence)
    }

    /// The same automaton, in which letters whose matrices have become equal share one again.
    pub(crate) fn with_merged_classes(self) -> Self {
        Self::new(self.alphabet, self.initial, self.matrices, self.classes.numbers(), self.finals)
            .expect("the sizes are those of an automaton")
            .with_evidence(self.evidence)
    }

    /// Whether all matrices are packed.
    pub(crate) fn is_dense(&self) -> bool {
        self.matrices.iter().all(|matrix| matches!(matrix, Matrix::Dense(_)))
    }

    pub(crate) fn is_normalized(&self) -> bool {
        self.initial.ones().eq([0])
    }

    /// The same language and dimension, in a basis whose initial vector is (1 0 ... 0).
    pub fn normalized(self) -> Self {
        let Some(pivot) = self.initial.ones().next() else {
            return Self::empty(&self.alphabet).with_evidence(self.evidence);
        };
        if self.is_normalized() {
            return self;
        }
        // The new basis is the old one with the initial vector in place of unit vector `pivot`,
        // which then trades places with unit vector 0.
        let dimension = self.dimension();
        let swapped = |index| {
            if index == 0 {
                pivot
            } else if index == pivot {
                0
            } else {
                index
            }
        };
        let mut basis = SparseMatrix::new(dimension);
        let mut inverse = SparseMatrix::new(dimension);
        for index in 0..dimension {
            let unit = [swapped(index) as u32];
            match index {
                0 => basis.push_row(self.initial.ones().map(|one| one as u32)),
                _ => basis.push_row(unit),
            }
            if index == pivot {
                inverse.push_row(self.initial.ones().map(|one| swapped(one) as u32));
            } else {
                inverse.push_row(unit);
            }
        }
        // With few ones in the initial vector, the change of basis is done on lists, so that no matrix is packed.
        if self.is_large_and_sparse() && self.initial.ones().nth(self.initial.words().len()).is_none() {
            let change = |matrix| sparse::conjugated(&basis, matrix, &inverse).into();
            let matrices = self.matrices.iter().map(change).collect();
            let is_final =
                |row| basis.row(row).iter().filter(|&&one| self.finals.get(one as usize)).count() % 2 == 1;
            let finals = (0..dimension).map(is_final).collect();
            return Self { initial: BitVector::unit(dimension, 0), matrices, finals, ..self };
        }
        let (basis, inverse) = (basis.pack_rows(0..dimension), inverse.pack_rows(0..dimension));
        let all: Vec<_> = (0..dimension as u32).collect();
        let change = |matrix: &Matrix| matrix.apply(&basis, &all).times(&inverse).into();
        let matrices = self.matrices.iter().map(change).collect();
        let (initial, finals) = (BitVector::unit(dimension, 0), basis.dots(&self.finals));
        Self { initial, matrices, finals, ..self }
    }

    /// Whether the automaton accepts a word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        if self.is_large_and_sparse() {
            return self.accepts_sparsely(word);
        }
        self.accepts_from(self.initial.words(), word)
    }

    pub(crate) fn accepts_from(&self, state: &[u64], word: &[Letter]) -> bool {
        self.state_after(state, word).dot(&self.finals)
    }

    fn state_after(&self, start: &[u64], word: &[Letter]) -> BitVector {
        let mut state = BitVector::zeros(self.dimension());
        let mut next = state.clone();
        state.words_mut().copy_from_slice(start);
        for &letter in word {
            self.matrix(letter).apply_to_one(state.words(), next.words_mut());
            std::mem::swap(&mut state, &mut next);
        }
        state
    }
}
