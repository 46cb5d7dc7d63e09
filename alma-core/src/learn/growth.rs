//! Growing the table by a block of columns. A rank-one step is the block of size one.
//!
//! Let U and V be the new columns' cells on the basis and on the frontier, and C the frontier's
//! coordinates. The Schur complement S = V + C · U is what the hypothesis gets wrong. The table
//! stays invertible with rows R and columns P of S for which S(R, P) is, and block inversion then
//! updates both C and the inverse by one product each.

use super::hypothesis::Place;
use super::learner::{Event, Learner};
use crate::gf2::{BitMatrix, Echelon, bits};
use crate::oracle::Membership;
use crate::{Error, Result};

/// The cells of some columns.
pub(super) struct Columns {
    pub nodes: Vec<u32>,
    pub on_basis: BitMatrix,
    pub on_frontier: BitMatrix,
}

impl Learner {
    /// By how much the dimension may still grow; an error if not at all.
    pub(super) fn room(&self) -> Result<usize> {
        let (dimension, most) = (self.hypothesis.dimension(), self.limits.max_dimension);
        let bytes = (dimension + self.hypothesis.frontier.len()) * dimension / 8;
        self.limits.check_memory("the observation table", bytes)?;
        match most.saturating_sub(dimension) {
            0 => Err(Error::Limit(format!(
                "the language needs a dimension above {most} (limits.max_dimension)"
            ))),
            room => Ok(room),
        }
    }

    /// Adds as many of the columns, and as many rows, as keep the table invertible. Returns how many.
    ///
    /// All queries come before all changes, so that a failing oracle leaves a whole hypothesis.
    pub(super) fn add_columns(&mut self, oracle: &mut dyn Membership, columns: &Columns) -> Result<usize> {
        let mut schur = columns.on_frontier.clone();
        self.hypothesis.coordinates.add_product_to(&mut schur, &columns.on_basis);
        let (rows, pivots) = self.independent_part(&schur);
        if rows.is_empty() {
            return Ok(0);
        }

        let hypothesis = &mut self.hypothesis;
        let promoted: Vec<_> = rows.iter().map(|&row| hypothesis.frontier[row]).collect();
        let kept: Vec<_> = pivots.iter().map(|&pivot| columns.nodes[pivot]).collect();
        let all_columns = [&hypothesis.columns[..], &kept].concat();
        let mut children = Vec::new();
        for &parent in &promoted {
            let letters = hypothesis.classes.representatives().iter();
            children.extend(letters.map(|&letter| hypothesis.table.prefixes.push(parent, letter)));
        }
        let finals = hypothesis.table.ask(oracle, &promoted, &[0], &self.limits)?;
        let cells = hypothesis.table.ask(oracle, &children, &all_columns, &self.limits)?;

        hypothesis.completions.resize(hypothesis.table.prefixes.nodes().len(), None);
        note_completions(
            &mut hypothesis.completions,
            &hypothesis.frontier,
            &columns.nodes,
            &columns.on_frontier,
        );
        note_completions(&mut hypothesis.completions, &children, &all_columns, &cells);
        hypothesis.columns = all_columns;
        finals.each_row().for_each(|answer| hypothesis.finals.push(answer[0] == 1));
        if pivots.len() == schur.columns() {
            self.eliminate(&schur, &columns.on_basis, &rows);
        } else {
            self.eliminate(&schur.select_columns(&pivots), &columns.on_basis.select_columns(&pivots), &rows);
        }
        self.promote(&rows, &children, &cells.times(&self.hypothesis.inverse));
        self.proposals.follow(&kept);
        self.notify(Event::Grown);
        Ok(rows.len())
    }

    /// Rows and columns of an invertible part as large as the rank. Older rows come first, which
    /// keeps the basis words short.
    fn independent_part(&self, schur: &BitMatrix) -> (Vec<usize>, Vec<usize>) {
        let (mut wrong, age) = (schur.nonzero_rows(), |&row: &usize| self.hypothesis.frontier[row]);
        let enough = wrong.len().min(schur.columns() + 16);
        if enough < wrong.len() {
            wrong.select_nth_unstable_by_key(enough, age);
        }
        let mut space = Echelon::new(schur.columns());
        let mut rows = Vec::new();
        let (likely, rest) = wrong.split_at_mut(enough);
        for candidates in [likely, rest] {
            if !space.is_full() {
                candidates.sort_unstable_by_key(age);
                let independent = space.absorb(&schur.select_rows(candidates.iter().copied()));
                rows.extend(independent.into_iter().map(|index| candidates[index]));
            }
        }
        let mut pivots = space.pivots().to_vec();
        pivots.sort_unstable();
        (rows, pivots)
    }

    /// Rewrites the coordinates and the inverse for a basis with the frontier's `rows` added.
    fn eliminate(&mut self, schur: &BitMatrix, on_basis: &BitMatrix, rows: &[usize]) {
        let coordinates = &mut self.hypothesis.coordinates;
        let (old, new) = (coordinates.columns(), coordinates.columns() + rows.len());
        let scale = schur.select_rows(rows.iter().copied()).inverse().expect("the rows were chosen so");
        // What each new basis word adds to what the old basis says of it.
        let mut novelty = coordinates.select_rows(rows.iter().copied());
        novelty.grow(rows.len(), new);
        (0..rows.len()).for_each(|index| novelty.flip(index, old + index));
        let correction = scale.times(&novelty);

        coordinates.grow(coordinates.rows(), new);
        coordinates.add_product(schur, &correction);
        let mut weights = BitMatrix::zeros(old, rows.len());
        self.hypothesis.inverse.add_product_to(&mut weights, on_basis);
        weights.push_rows(&BitMatrix::identity(rows.len()));
        self.hypothesis.inverse.grow(new, new);
        self.hypothesis.inverse.add_product(&weights, &correction);
    }

    /// Moves the frontier's `rows` to the basis. Each one's first child takes its place.
    fn promote(&mut self, rows: &[usize], children: &[u32], coordinates: &BitMatrix) {
        let hypothesis = &mut self.hypothesis;
        let classes = hypothesis.classes.count();
        hypothesis.places.resize(hypothesis.table.prefixes.nodes().len(), Place::Frontier(0));
        hypothesis
            .coordinates
            .grow(hypothesis.frontier.len() + children.len() - rows.len(), coordinates.columns());
        for (index, &child) in children.iter().enumerate() {
            let mut row = hypothesis.frontier.len();
            if index % classes == 0 {
                row = rows[index / classes];
                let parent = std::mem::replace(&mut hypothesis.frontier[row], child);
                hypothesis.places[parent as usize] = Place::Basis(hypothesis.basis.len() as u32);
                hypothesis.basis.push(parent);
                hypothesis.first_children.push(child);
            } else {
                hypothesis.frontier.push(child);
            }
            hypothesis.coordinates.set_row(row, coordinates.row(index));
            hypothesis.places[child as usize] = Place::Frontier(row as u32);
        }
    }
}

fn note_completions(completions: &mut [Option<u32>], rows: &[u32], columns: &[u32], cells: &BitMatrix) {
    for row in cells.nonzero_rows() {
        if let Some(column) = bits::ones(cells.row(row)).next() {
            completions[rows[row] as usize].get_or_insert(columns[column]);
        }
    }
}
