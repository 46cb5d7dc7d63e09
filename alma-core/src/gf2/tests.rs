//! Each fast routine against a naive twin, at sizes on both sides of word and block boundaries.

use super::kernel::{Factor, Sum};
use super::*;
use crate::random::Random;

const SIZES: [usize; 7] = [1, 63, 64, 65, 511, 513, 1025];

fn random(rows: usize, columns: usize, one_in: usize, random: &mut Random) -> BitMatrix {
    BitMatrix::from_fn(rows, columns, |_, _| random.one_in(one_in))
}

fn unpacked(matrix: &BitMatrix) -> Vec<Vec<bool>> {
    (0..matrix.rows()).map(|row| matrix.row_vector(row).iter().collect()).collect()
}

fn naive_product(left: &BitMatrix, right: &BitMatrix) -> BitMatrix {
    let mut product = vec![vec![false; right.columns()]; left.rows()];
    let rows = unpacked(right);
    for (sum, selectors) in product.iter_mut().zip(unpacked(left)) {
        for (row, _) in rows.iter().zip(selectors).filter(|(_, selected)| *selected) {
            sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum ^= entry);
        }
    }
    BitMatrix::from_fn(left.rows(), right.columns(), |row, column| product[row][column])
}

fn naive_independent_rows(matrix: &BitMatrix) -> Vec<usize> {
    let mut basis: Vec<(usize, Vec<bool>)> = Vec::new();
    let mut independent = Vec::new();
    for (index, mut row) in unpacked(matrix).into_iter().enumerate() {
        for (pivot, other) in &basis {
            if row[*pivot] {
                row.iter_mut().zip(other).for_each(|(a, b)| *a ^= b);
            }
        }
        if let Some(pivot) = row.iter().position(|&entry| entry) {
            basis.push((pivot, row));
            independent.push(index);
        }
    }
    independent
}

fn shapes() -> impl Iterator<Item = (usize, usize)> {
    SIZES.into_iter().flat_map(|rows| SIZES.map(|columns| (rows, columns)))
}

#[test]
fn every_product_kernel_matches_the_naive_product() {
    let source = &mut Random::new(1);
    for (index, (rows, inner)) in shapes().enumerate() {
        let columns = SIZES[(index + index / 7) % 7];
        let (left, right) = (random(rows, inner, 2, source), random(inner, columns, 2, source));
        let expected = naive_product(&left, &right);
        assert_eq!(left.times(&right), expected);
        for kernel in Kernel::available() {
            let (a, b) = (Factor::new(&left, 0), Factor::new(&right, 0));
            let mut sum = BitMatrix::zeros(rows, columns);
            kernel.add_blocks(Sum::new(&mut sum, 0), a, b);
            assert!(sum == expected, "{kernel:?} blocks, {rows} x {inner} x {columns}");
            kernel.add_rows(Sum::new(&mut sum, 0), a, b);
            assert!(sum == BitMatrix::zeros(rows, columns), "{kernel:?} rows, {rows} x {inner} x {columns}");
        }
    }
}

/// These shapes are too large for the naive product, but the product by rows is tested against that above.
#[test]
fn every_product_kernel_matches_the_product_by_rows_across_its_blocks() {
    let source = &mut Random::new(12);
    for (rows, inner, columns) in [(256, 70, 9000), (9, 4200, 300), (257, 4200, 130), (801, 4200, 700)] {
        let (left, right) = (random(rows, inner, 2, source), random(inner, columns, 2, source));
        let (a, b) = (Factor::new(&left, 0), Factor::new(&right, 0));
        let earlier = random(rows, columns + 200, 2, source);
        let mut expected = earlier.clone();
        Kernel::Portable.add_rows(Sum::new(&mut expected, 1), a, b);
        for kernel in Kernel::available() {
            let mut sum = earlier.clone();
            kernel.add_blocks(Sum::new(&mut sum, 1), a, b);
            assert!(sum == expected, "{kernel:?}, {rows} x {inner} x {columns}");
        }
    }
}

#[test]
fn every_narrow_kernel_matches_the_naive_product() {
    let source = &mut Random::new(2);
    for ((rows, inner), one_in) in shapes().zip([2, 500].into_iter().cycle()) {
        let (left, right) = (random(rows, inner, 2, source), random(inner, 3, one_in, source));
        for kernel in Kernel::available() {
            let mut sum = BitMatrix::zeros(rows, 3);
            kernel.add_dots(Sum::new(&mut sum, 0), Factor::new(&left, 0), &right.transposed());
            assert_eq!(sum, naive_product(&left, &right), "{kernel:?}");
        }
    }
}

#[test]
fn every_transposition_kernel_swaps_the_indices() {
    let source = &mut Random::new(3);
    for (rows, columns) in shapes() {
        let matrix = random(rows, columns, 2, source);
        let expected = BitMatrix::from_fn(columns, rows, |row, column| matrix.get(column, row));
        assert_eq!(matrix.transposed(), expected);
        for kernel in Kernel::available() {
            let mut transposed = BitMatrix::zeros(columns, rows);
            kernel.transpose(Factor::new(&matrix, 0), Sum::new(&mut transposed, 0));
            assert!(transposed == expected, "{kernel:?}, {rows} x {columns}");
        }
    }
}

#[test]
fn elimination_keeps_the_first_independent_rows() {
    let source = &mut Random::new(4);
    for ((rows, columns), one_in) in shapes().zip([2, 300].into_iter().cycle()) {
        let rank = rows.min(columns) * 3 / 4 + 1;
        let matrix = random(rows, rank, one_in, source).times(&random(rank, columns, one_in, source));
        let mut echelon = Echelon::new(columns);
        assert_eq!(echelon.absorb(&matrix), naive_independent_rows(&matrix));
        assert_eq!(matrix.select_columns(echelon.pivots()).times(echelon.rows()), matrix);
    }
}

#[test]
fn elimination_clears_late_pivots_from_the_few_rows_that_have_them() {
    let source = &mut Random::new(11);
    // With more ones in a row, the basis fills up on the way.
    for ones in [1, 2, 3] {
        let mut matrix = BitMatrix::zeros(900, 1000);
        for row in 0..900 {
            (0..if row % 40 == 0 { 30 } else { ones }).for_each(|_| matrix.flip(row, source.below(1000)));
        }
        let (mut echelon, mut independent) = (Echelon::new(1000), Vec::new());
        for first in (0..900).step_by(30) {
            let kept = echelon.absorb(&matrix.select_rows(first..first + 30));
            independent.extend(kept.into_iter().map(|row| first + row));
        }
        assert_eq!(independent, naive_independent_rows(&matrix));
        assert_eq!(echelon.rows().select_columns(echelon.pivots()), BitMatrix::identity(independent.len()));
        assert_eq!(matrix.select_columns(echelon.pivots()).times(echelon.rows()), matrix);
    }
}

#[test]
fn a_matrix_has_an_inverse_exactly_when_its_rank_is_full() {
    let source = &mut Random::new(5);
    for size in SIZES {
        loop {
            let matrix = random(size, size, 2, source);
            let inverse = matrix.inverse();
            assert_eq!(inverse.is_some(), naive_independent_rows(&matrix).len() == size);
            if let Some(inverse) = inverse {
                assert_eq!(matrix.times(&inverse), BitMatrix::identity(size));
                break;
            }
        }
    }
}

#[test]
fn selecting_growing_and_adding_blocks_move_the_right_entries() {
    let source = &mut Random::new(6);
    for columns in SIZES {
        let matrix = random(5, columns, 2, source);
        for chosen in [(columns / 3..columns).collect::<Vec<_>>(), (0..columns).rev().step_by(3).collect()] {
            let expected = BitMatrix::from_fn(5, chosen.len(), |row, place| matrix.get(row, chosen[place]));
            assert_eq!(matrix.select_columns(&chosen), expected);
        }
        let mut doubled = matrix.clone();
        doubled.grow(10, 2 * columns);
        doubled.add_block(5, columns, &matrix);
        let diagonal = |row, column| row / 5 == column / columns && matrix.get(row % 5, column % columns);
        assert_eq!(doubled, BitMatrix::from_fn(10, 2 * columns, diagonal));
    }
}

#[test]
fn sparse_matrices_act_like_packed_ones() {
    let source = &mut Random::new(7);
    for ((rows, size), one_in) in shapes().zip([2, 100].into_iter().cycle()) {
        let (vectors, packed) = (random(rows, size, one_in, source), random(size, size, 200, source));
        let sparse = SparseMatrix::from(&packed);
        let all: Vec<_> = (0..rows as u32).collect();
        assert_eq!(Matrix::Sparse(sparse.clone()).apply(&vectors, &all), naive_product(&vectors, &packed));
        assert_eq!(sparse.transposed(), SparseMatrix::from(&packed.transposed()));
        assert_eq!(Matrix::from(sparse), Matrix::from(packed));
    }
}

#[test]
fn shared_products_match_the_naive_product() {
    let source = &mut Random::new(8);
    // Cut into strips, into bands, and deeper than a kernel's block.
    for (rows, inner, columns) in [(70, 2200, 4300), (4300, 700, 130), (520, 2200, 600)] {
        let (left, right) = (random(rows, inner, 2, source), random(inner, columns, 2, source));
        let mut expected = BitMatrix::zeros(rows, columns);
        for row in 0..rows {
            left.row_vector(row).ones().for_each(|inner| bits::add(expected.row_mut(row), right.row(inner)));
        }
        assert!(left.times(&right) == expected, "{rows} x {inner} x {columns}");
        for kernel in Kernel::available() {
            let mut sum = BitMatrix::zeros(rows, columns);
            kernel.add_blocks(Sum::new(&mut sum, 0), Factor::new(&left, 0), Factor::new(&right, 0));
            assert!(sum == expected, "{kernel:?}, {rows} x {inner} x {columns}");
        }
    }
}

#[test]
fn images_are_those_of_each_vector_alone() {
    let source = &mut Random::new(9);
    for (size, count) in [(1, 5), (65, 0), (513, 300), (1025, 700)] {
        let matrices = [2, 2, 400].map(|one_in| Matrix::from(random(size, size, one_in, source)));
        let mut vectors = random(40, size, 2, source);
        let steps: Vec<_> = (0..count).map(|_| (source.below(40) as u32, source.below(3))).collect();
        let mut expected = BitMatrix::zeros(count, size);
        for (place, &(row, matrix)) in steps.iter().enumerate() {
            matrices[matrix].apply_to_one(vectors.row(row as usize), expected.row_mut(place));
        }
        assert_eq!(vectors.images(&matrices, steps.iter().copied(), 1 << 30), expected);
        vectors.push_images(&matrices, steps.into_iter(), 0);
        assert_eq!(vectors.select_rows(40..40 + count), expected);
    }
}

/// The updates get denser, so that the index is built and then dropped.
#[test]
fn an_indexed_matrix_acts_like_a_plain_one() {
    let source = &mut Random::new(10);
    let mut plain = random(300, 500, 900, source);
    let mut indexed = Indexed::from(plain.clone());
    for (round, one_in) in [300, 300, 100, 100, 30, 30, 2, 2].into_iter().enumerate() {
        let (rows, columns) = (plain.rows() + 3, plain.columns() + 30);
        plain.grow(rows, columns);
        indexed.grow(rows, columns);
        let row = random(1, columns, 50, source);
        plain.row_mut(round).copy_from_slice(row.row(0));
        indexed.set_row(round, row.row(0));
        let (left, right) = (random(rows, 2, one_in / 2, source), random(2, columns, one_in, source));
        plain.add_product(&left, &right);
        indexed.add_product(&left, &right);
        for width in [1, 70] {
            let (factor, mut sum) = (random(columns, width, 3, source), BitMatrix::zeros(rows, width));
            indexed.add_product_to(&mut sum, &factor);
            assert!(*indexed == plain && sum == naive_product(&plain, &factor), "round {round}");
        }
    }
}

#[test]
fn triangular_elimination_expresses_rows_and_inverts() {
    let mut source = Random::new(7);
    for (rank, columns, one_in) in [(1, 1, 1), (40, 63, 2), (64, 64, 2), (65, 200, 30), (130, 130, 2)] {
        let matrix =
            random(3 * rank, rank, 2, &mut source).times(&random(rank, columns, one_in, &mut source));
        let mut triangular = Triangular::new(columns);
        let mut coordinates = BitMatrix::zeros(matrix.rows(), columns);
        let mut independent = Vec::new();
        for row in 0..matrix.rows() {
            if !triangular.express_or_add(&mut matrix.row(row).to_vec(), coordinates.row_mut(row)) {
                coordinates.flip(row, independent.len());
                independent.push(row);
            }
        }
        assert_eq!(independent, naive_independent_rows(&matrix));
        let basis = matrix.select_rows(independent);
        coordinates.truncate(matrix.rows(), basis.rows());
        assert_eq!(naive_product(&coordinates, &basis), matrix);
        let (pivots, inverse) = triangular.into_inverse();
        assert_eq!(
            naive_product(&basis.select_columns(&pivots), &inverse),
            BitMatrix::identity(basis.rows())
        );
    }
}
