//! Finding out whether a system is linear: whether its many states are sums of a few.
//!
//! Sifting needs words for every state, and the table only for every dimension. So once there are many states,
//! they are all asked the same suffixes, and the rank of those rows of the Hankel matrix is compared with their
//! number. The rank can only be too low, and a wrong verdict costs words but never makes a model wrong.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::apartness::Apartness;
use super::basis::Basis;
use crate::gf2::{BitMatrix, BitVector, Echelon};
use crate::machine::{MachineKind, bits_of_decimal};
use crate::oracle::{NodeId, ObservationTree, Observer, OutputId};
use crate::words::{Letter, Word, Words};
use crate::{Limits, Random, Result};

/// The rank is low if there are at least so many states for each dimension. The real protocols that we know of
/// have 1.5 at most.
const STATES_PER_DIMENSION: usize = 2;
/// The rank counts as final once so many suffixes in a row have not raised it.
const IDLE_SUFFIXES: usize = 12;

/// Whether the rank of the basis is low, and how many words it took to find out.
pub(super) fn is_low(
    basis: &Basis,
    observer: &mut dyn Observer,
    output_bits: Option<usize>,
    random: &mut Random,
    limits: &Limits,
) -> Result<(bool, u64)> {
    let states = basis.access_nodes();
    let access_words: Vec<Word> = states.iter().map(|&node| observer.tree().word(node)).collect();
    let mut columns =
        Columns { span: Echelon::new(states.len()), blocks: vec![0; states.len()], output_bits };
    let mut suffixes = vec![Word::new()];
    let mut idle = 0;
    let mut asked = 0;
    columns.add(observer.tree(), states, basis.kind == MachineKind::Moore, &[]);
    while idle < IDLE_SUFFIXES && STATES_PER_DIMENSION * columns.rank() <= states.len() {
        limits.check_stop()?;
        let apartness = Apartness { tree: observer.tree(), kind: basis.kind };
        let witness =
            columns.two_alike().and_then(|[first, second]| apartness.witness(states[first], states[second]));
        // Once all rows differ, the suffixes are closed under letters at random.
        let suffix = witness.unwrap_or_else(|| {
            let letter = Letter(random.below(basis.letters) as u32);
            [&[letter], &random.pick(&suffixes)[..]].concat()
        });
        let words: Words =
            access_words.iter().map(|access_word| [access_word, &suffix[..]].concat()).collect();
        asked += words.iter().filter(|word| !observer.tree().has_output_for(word)).count() as u64;
        observer.observe(&words)?;
        let rank_before = columns.rank();
        columns.add(observer.tree(), states, false, &suffix);
        idle = if columns.rank() == rank_before { idle + 1 } else { 0 };
        suffixes.push(suffix);
    }
    Ok((idle == IDLE_SUFFIXES, asked))
}

/// Columns of the Hankel matrix, on the rows of the states.
struct Columns {
    span: Echelon,
    /// The same number for states whose rows are equal so far.
    blocks: Vec<usize>,
    output_bits: Option<usize>,
}

impl Columns {
    fn rank(&self) -> usize {
        self.span.pivots().len()
    }

    fn two_alike(&self) -> Option<[usize; 2]> {
        let mut first_of_block = FxHashMap::default();
        let mut states = self.blocks.iter().enumerate();
        states.find_map(|(state, block)| first_of_block.insert(block, state).map(|first| [first, state]))
    }

    /// Adds the outputs along a suffix, wherever all states have one. `with_own` includes the states' own.
    fn add(&mut self, tree: &ObservationTree, states: &[NodeId], with_own: bool, suffix: &[Letter]) {
        let mut nodes = states.to_vec();
        if with_own {
            self.add_outputs_at(tree, &nodes);
        }
        for &letter in suffix {
            for node in &mut nodes {
                *node = tree.child(*node, letter).expect("the suffix was observed after each state");
            }
            self.add_outputs_at(tree, &nodes);
        }
    }

    fn add_outputs_at(&mut self, tree: &ObservationTree, nodes: &[NodeId]) {
        let Some(outputs) = nodes.iter().map(|&node| tree.output(node)).collect::<Option<Vec<OutputId>>>()
        else {
            return;
        };
        let mut finer_blocks = FxHashMap::default();
        let mut by_coordinate = BTreeMap::new();
        for (state, &output) in outputs.iter().enumerate() {
            let next_block = finer_blocks.len();
            self.blocks[state] = *finer_blocks.entry((self.blocks[state], output)).or_insert(next_block);
            let number =
                self.output_bits.and_then(|count| bits_of_decimal(tree.output_name(output), count).ok());
            for coordinate in number.map_or_else(|| vec![output.index()], |bits| bits.ones().collect()) {
                by_coordinate
                    .entry(coordinate)
                    .or_insert_with(|| BitVector::zeros(nodes.len()))
                    .set(state, true);
            }
        }
        let mut columns = BitMatrix::zeros(0, nodes.len());
        for column in by_coordinate.values() {
            columns.push_row(column.words());
        }
        self.span.absorb(&columns);
    }
}
