//! Growing the table by a block of columns. Beimel et al.'s step is the block of size one.
//!
//! Let U and V be the new columns' cells on the basis and on the frontier, and C the frontier's
//! coordinates. The Schur complement S = V + C · U is what the hypothesis gets wrong. The table
//! stays invertible with rows R and columns P of S for which S(R, P) is, and block inversion then
//! updates both C and the inverse by one product each.

use super::ids::{FrontierId, PrefixId, StateId, SuffixId};
use super::table::{Candidates, ObservationTable, Place};
use crate::gf2::{BitMatrix, Echelon, bits};
use crate::oracle::Membership;
use crate::{Limits, Result};

/// Random rows have full rank but for a chance of 2⁻¹⁶ if there are so many more than columns. So
/// the search for independent rows sorts only that many at first.
const SPARE_ROWS: usize = 16;

impl ObservationTable {
    /// Whether the candidates show no new state, so that the table would be *closed* with them.
    pub(super) fn is_closed_with(&mut self, candidates: &Candidates) -> bool {
        self.schur_complement(candidates).nonzero_rows().is_empty()
    }

    /// Adds as many of the candidates, and as many frontier rows, as keep the table invertible, but
    /// no more than `most`. Returns how many. They are then the last of the columns.
    ///
    /// All queries come before all changes, so that a failing oracle leaves a whole table.
    pub(super) fn grow(
        &mut self,
        oracle: &mut dyn Membership,
        candidates: &Candidates,
        most: usize,
        limits: &Limits,
    ) -> Result<usize> {
        let schur = self.schur_complement(candidates);
        let (rows, pivots) = self.invertible_part(&schur, most);
        if rows.is_empty() {
            return Ok(0);
        }

        let access_words: Vec<_> = rows.iter().map(|row| self.frontier[row.index()]).collect();
        let mut columns = self.columns.clone();
        columns.extend(pivots.iter().map(|&pivot| candidates.suffixes[pivot]));
        let mut extensions = Vec::new();
        for &prefix in &access_words {
            for &letter in self.classes.representatives() {
                extensions.push(self.hankel.append(prefix, letter));
            }
        }
        let finals = self.hankel.ask(oracle, &access_words, &self.endings, limits)?;
        let cells = self.hankel.ask(oracle, &extensions, &columns, limits)?;

        self.completions.resize(self.hankel.prefix_count(), None);
        note_completions(
            &mut self.completions,
            &self.frontier,
            &candidates.suffixes,
            &candidates.on_frontier,
        );
        note_completions(&mut self.completions, &extensions, &columns, &cells);
        self.columns = columns;
        self.push_final_bits(&finals);
        if pivots.len() == schur.columns() {
            self.eliminate(&schur, &candidates.on_basis, &rows);
        } else {
            let on_basis = candidates.on_basis.select_columns(&pivots);
            self.eliminate(&schur.select_columns(&pivots), &on_basis, &rows);
        }
        self.promote(&rows, &extensions, &cells.times(&self.inverse));
        self.assert_invariants();
        Ok(rows.len())
    }

    /// Takes a row for each new state, and a column for each ending.
    pub(super) fn push_final_bits(&mut self, finals: &BitMatrix) {
        for (ending, vector) in self.final_vectors.iter_mut().enumerate() {
            for row in 0..finals.rows() {
                vector.push(finals.get(row, ending));
            }
        }
    }

    fn schur_complement(&mut self, candidates: &Candidates) -> BitMatrix {
        let mut schur = candidates.on_frontier.clone();
        self.coordinates.add_product_to(&mut schur, &candidates.on_basis);
        schur
    }

    /// The rows and the columns of an invertible part that is as large as the rank, or as `most`.
    /// Older rows come first, which keeps the access words short.
    fn invertible_part(&self, schur: &BitMatrix, most: usize) -> (Vec<FrontierId>, Vec<usize>) {
        let age = |&row: &usize| self.frontier[row];
        let mut wrong = schur.nonzero_rows();
        let enough = wrong.len().min(schur.columns() + SPARE_ROWS);
        if enough < wrong.len() {
            wrong.select_nth_unstable_by_key(enough, age);
        }
        let mut space = Echelon::new(schur.columns());
        let mut rows = Vec::new();
        let (oldest, others) = wrong.split_at_mut(enough);
        for part in [oldest, others] {
            if !space.is_full() {
                part.sort_unstable_by_key(age);
                let independent = space.absorb(&schur.select_rows(part.iter().copied()));
                rows.extend(independent.into_iter().map(|index| part[index]));
            }
        }
        if rows.len() > most {
            rows.truncate(most);
            space = Echelon::new(schur.columns());
            space.absorb(&schur.select_rows(rows.iter().copied()));
        }
        let mut pivots = space.pivots().to_vec();
        pivots.sort_unstable();
        debug_assert_eq!(rows.len(), pivots.len());
        (rows.into_iter().map(FrontierId::new).collect(), pivots)
    }

    /// Rewrites the coordinates and the inverse for a basis that has the frontier's `rows` added.
    fn eliminate(&mut self, schur: &BitMatrix, on_basis: &BitMatrix, rows: &[FrontierId]) {
        let old_dimension = self.dimension();
        let new_dimension = old_dimension + rows.len();
        let indices = || rows.iter().map(|row| row.index());
        let scale = schur.select_rows(indices()).inverse().expect("the rows were chosen to be invertible");
        // What each new state differs by from the sum of old states that stood for it.
        let mut differences = self.coordinates.select_rows(indices());
        differences.grow(rows.len(), new_dimension);
        for index in 0..rows.len() {
            differences.flip(index, old_dimension + index);
        }
        let correction = scale.times(&differences);

        self.coordinates.grow(self.frontier.len(), new_dimension);
        self.coordinates.add_product(schur, &correction);

        let mut weights = BitMatrix::zeros(old_dimension, rows.len());
        self.inverse.add_product_to(&mut weights, on_basis);
        weights.push_rows(&BitMatrix::identity(rows.len()));
        self.inverse.grow(new_dimension, new_dimension);
        self.inverse.add_product(&weights, &correction);
    }

    /// Moves the frontier's `rows` to the basis, and puts their `extensions`, which have these
    /// `coordinates`, on the frontier. The first extension of each takes over its frontier row.
    fn promote(&mut self, rows: &[FrontierId], extensions: &[PrefixId], coordinates: &BitMatrix) {
        let classes = self.classes.count();
        self.places.resize(self.hankel.prefix_count(), Place::Frontier(FrontierId(0)));
        self.coordinates.grow(self.frontier.len() + extensions.len() - rows.len(), coordinates.columns());
        for (index, &extension) in extensions.iter().enumerate() {
            let row = if index % classes == 0 {
                let row = rows[index / classes];
                let access_word = std::mem::replace(&mut self.frontier[row.index()], extension);
                self.places[access_word.index()] = Place::Basis(StateId::new(self.basis.len()));
                self.basis.push(access_word);
                self.first_extensions.push(extension);
                row
            } else {
                self.frontier.push(extension);
                FrontierId::new(self.frontier.len() - 1)
            };
            self.coordinates.set_row(row.index(), coordinates.row(index));
            self.places[extension.index()] = Place::Frontier(row);
        }
    }
}

/// Gives each of the `rows` that has no completion yet the first of the `columns` that it is accepted with.
pub(super) fn note_completions(
    completions: &mut [Option<SuffixId>],
    rows: &[PrefixId],
    columns: &[SuffixId],
    cells: &BitMatrix,
) {
    for row in cells.nonzero_rows() {
        if let Some(column) = bits::ones(cells.row(row)).next() {
            completions[rows[row].index()].get_or_insert(columns[column]);
        }
    }
}
