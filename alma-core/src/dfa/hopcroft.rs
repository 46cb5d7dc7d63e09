//! Hopcroft's minimization, for states that carry any labels.

use super::Transitions;
use crate::graph::Graph;

/// A partition of the states in which each block is a range of `states`.
struct Partition {
    states: Vec<u32>,
    position: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
}

/// The states in `start..marked` are marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

impl Transitions {
    /// Merges the states from which every word leads to equal labels. Returns the new transitions,
    /// in which state 0 is still the initial one, and an old state for each new one.
    pub fn minimized(&self, label: impl Fn(usize) -> u32) -> (Self, Vec<u32>) {
        let count = self.states();
        let reversed_edges = |class| (0..count).map(move |state| (self.next(state, class), state));
        let sources: Vec<_> =
            (0..self.classes).map(|class| Graph::new(count, reversed_edges(class))).collect();
        let mut partition = Partition::by_label(count, label);
        let (mut splitter, mut touched) = (Vec::new(), Vec::new());
        // A split gives the new number to the smaller half, so each number need be used only once.
        let mut waiting: Vec<usize> = (0..partition.blocks.len()).collect();
        while let Some(block) = waiting.pop() {
            let Block { start, end, .. } = partition.blocks[block];
            splitter.clear();
            splitter.extend_from_slice(&partition.states[start as usize..end as usize]);
            for sources in &sources {
                for &target in &splitter {
                    sources
                        .successors(target as usize)
                        .for_each(|source| partition.mark(source, &mut touched));
                }
                waiting.extend(touched.drain(..).filter_map(|block| partition.split(block)));
            }
        }
        let mut number = vec![u32::MAX; partition.blocks.len()];
        let mut originals = Vec::new();
        for (state, &block) in (0..).zip(&partition.block_of) {
            if number[block as usize] == u32::MAX {
                number[block as usize] = originals.len() as u32;
                originals.push(state);
            }
        }
        let renumbered = |&target: &u32| number[partition.block_of[target as usize] as usize];
        let targets = originals.iter().flat_map(|&state| self.row(state as usize)).map(renumbered).collect();
        (Self { classes: self.classes, targets }, originals)
    }
}

impl Partition {
    fn by_label(count: usize, label: impl Fn(usize) -> u32) -> Self {
        let mut states: Vec<u32> = (0..count as u32).collect();
        states.sort_unstable_by_key(|&state| label(state as usize));
        let (mut position, mut block_of) = (vec![0; count], vec![0; count]);
        let (mut blocks, mut start) = (Vec::new(), 0);
        for members in states.chunk_by(|&a, &b| label(a as usize) == label(b as usize)) {
            for (place, &state) in (start..).zip(members) {
                (position[state as usize], block_of[state as usize]) = (place, blocks.len() as u32);
            }
            let end = start + members.len() as u32;
            blocks.push(Block { start, marked: start, end });
            start = end;
        }
        Self { states, position, block_of, blocks }
    }

    /// Marks a state that is not marked yet.
    fn mark(&mut self, state: usize, touched: &mut Vec<usize>) {
        let number = self.block_of[state] as usize;
        let block = &mut self.blocks[number];
        if block.marked == block.start {
            touched.push(number);
        }
        let other = self.states[block.marked as usize] as usize;
        self.states.swap(block.marked as usize, self.position[state] as usize);
        self.position.swap(state, other);
        block.marked += 1;
    }

    /// Parts a block's marked states from the others, and returns the smaller half's new number.
    fn split(&mut self, number: usize) -> Option<usize> {
        let Block { start, marked, end } = self.blocks[number];
        let mut halves = [(start, marked), (marked, end)];
        halves.sort_by_key(|(start, end)| end - start);
        let [smaller, larger] = halves.map(|(start, end)| Block { start, marked: start, end });
        self.blocks[number] = larger;
        if smaller.start == smaller.end {
            return None;
        }
        for &state in &self.states[smaller.start as usize..smaller.end as usize] {
            self.block_of[state as usize] = self.blocks.len() as u32;
        }
        self.blocks.push(smaller);
        Some(self.blocks.len() - 1)
    }
}
