//! Answering blocks of prefixes × suffixes, from one vector for each prefix and each suffix.

use super::M2ma;
use super::node_vectors::{NodeVectors, SparseVectors};
use crate::gf2::BitMatrix;
use crate::words::Block;

/// The states of a table's prefixes and the co-states of its suffixes. A cell is the inner product
/// of two of them.
#[derive(Debug)]
pub(crate) struct TableVectors {
    table: u64,
    reversed: M2ma,
    prefixes: NodeVectors,
    suffixes: NodeVectors,
    scattered: Scattered,
    /// The columns of the latest wide block, and their co-states as columns once they are asked for again.
    wide_columns: (Vec<u32>, Option<BitMatrix>),
}

/// A block with more columns than this is wide.
const NARROW: usize = 64;

/// A machine word for each coordinate or for each node, with a bit for each of 64 vectors. All zero between calls.
type Scattered = Vec<u64>;

impl TableVectors {
    /// Answers a block, with the vectors kept in `slot` if they are those of the same table.
    pub fn answer(slot: &mut Option<Self>, automaton: &M2ma, block: &Block) -> BitMatrix {
        slot.take_if(|kept| kept.table != block.table);
        let this = slot.get_or_insert_with(|| {
            let reversed = automaton.reversed();
            let prefixes = NodeVectors::new(automaton, 1 + automaton.matrices.len() * automaton.dimension());
            let suffixes = NodeVectors::new(&reversed, automaton.dimension());
            Self {
                table: block.table,
                reversed,
                prefixes,
                suffixes,
                scattered: Vec::new(),
                wide_columns: Default::default(),
            }
        });
        this.prefixes.extend(automaton, block.prefixes);
        this.suffixes.extend(&this.reversed, block.suffixes);
        if block.columns.len() > NARROW {
            let (columns, co_states) = &mut this.wide_columns;
            if columns == block.columns {
                let co_states = co_states.get_or_insert_with(|| this.suffixes.columns(columns));
                return this.prefixes.rows_times(block.rows, co_states);
            }
            this.wide_columns = (block.columns.to_vec(), None);
        }
        let rows = (&this.prefixes, block.rows);
        let columns = (&this.suffixes, block.columns);
        // The shorter side is the one that gets copied and transposed.
        if block.columns.len() <= block.rows.len() {
            products(rows, columns, &mut this.scattered)
        } else {
            products(columns, rows, &mut this.scattered).transposed()
        }
    }
}

/// Some nodes, and the vectors of all.
type Side<'a, V = NodeVectors> = (&'a V, &'a [u32]);

fn products(many: Side, few: Side, scattered: &mut Scattered) -> BitMatrix {
    let lists = match many.0 {
        NodeVectors::Dense(vectors, _) => return vectors.rows_times(many.1, &few.0.columns(few.1)),
        NodeVectors::Sparse(lists) => lists,
    };
    scattered.resize(scattered.len().max(lists.vectors.rows()).max(lists.vectors.columns()), 0);
    let mut strips =
        few.1.chunks(64).map(|nodes| sparse_products((lists, many.1), (few.0, nodes), scattered));
    let width = few.1.len().div_ceil(64);
    let words = if width == 1 {
        strips.next().unwrap_or_default()
    } else {
        let mut words = vec![0; many.1.len() * width];
        for (word, strip) in strips.enumerate() {
            for (row, cells) in words.chunks_mut(width).zip(strip) {
                row[word] = cells;
            }
        }
        words
    };
    BitMatrix::from_words(words, many.1.len(), few.1.len()).expect("each row has a bit for each of the few")
}

/// For each of the many vectors, its products with up to 64 others.
fn sparse_products((lists, many): Side<SparseVectors>, few: Side, scattered: &mut [u64]) -> Vec<u64> {
    let mut ones = Vec::new();
    for (bit, &node) in few.1.iter().enumerate() {
        few.0.for_each_one(node, |index| ones.push((index, 1 << bit)));
    }
    // The few are spread over the nodes that they meet, unless that is more work than for the many to pick
    // from their entries.
    let meetings: usize = ones.iter().map(|&(index, _)| lists.nodes_with_one[index].len()).sum();
    let by_node = meetings < many.len() * (2 + lists.vectors.count_ones() / lists.vectors.rows());
    let toggle = |scattered: &mut [u64]| {
        for &(index, bit) in &ones {
            match by_node {
                true => lists.nodes_with_one[index].iter().for_each(|&node| scattered[node as usize] ^= bit),
                false => scattered[index] ^= bit,
            }
        }
    };
    toggle(scattered);
    let pick = |&node: &u32| {
        lists.vectors.row(node as usize).iter().fold(0, |sum, &index| sum ^ scattered[index as usize])
    };
    let products = match by_node {
        true => many.iter().map(|&node| scattered[node as usize]).collect(),
        false => many.iter().map(pick).collect(),
    };
    toggle(scattered);
    products
}
