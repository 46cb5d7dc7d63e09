//! The minimization of Hopcroft, "An n log n Algorithm for Minimizing States in a Finite Automaton" (1971),
//! for states that carry any labels.

use super::Transitions;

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

/// The transitions into each state, as sources and classes.
struct Arrivals {
    starts: Vec<usize>,
    transitions: Vec<(u32, u32)>,
}

impl Arrivals {
    fn of(automaton: &Transitions) -> Self {
        let count = automaton.states();
        // Each state's entry is first the end of its part, which is then filled from the back.
        let mut starts = vec![0; count + 1];
        for &target in &automaton.targets {
            starts[target as usize] += 1;
        }
        for state in 0..count {
            starts[state + 1] += starts[state];
        }
        let mut transitions = vec![(0, 0); automaton.targets.len()];
        for source in (0..count).rev() {
            for (class, &target) in (0..).zip(automaton.row(source)) {
                starts[target as usize] -= 1;
                transitions[starts[target as usize]] = (source as u32, class);
            }
        }
        Self { starts, transitions }
    }

    #[inline]
    fn at(&self, state: u32) -> &[(u32, u32)] {
        &self.transitions[self.starts[state as usize]..self.starts[state as usize + 1]]
    }
}

impl Transitions {
    /// Merges the states from which every word leads to equal labels. Returns the new transitions,
    /// in which state 0 is still the initial one, and an old state for each new one.
    pub fn minimized(&self, label: impl Fn(usize) -> u32) -> (Self, Vec<u32>) {
        let mut partition = Partition::by_label(self.states(), label);
        partition.refine(&Arrivals::of(self), self.classes);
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
        let mut labelled: Vec<_> = (0..count).map(|state| (label(state), state as u32)).collect();
        labelled.sort_by_key(|&(label, _)| label);
        let mut position = vec![0; count];
        let mut block_of = vec![0; count];
        let mut blocks = Vec::new();
        let mut start = 0;
        for members in labelled.chunk_by(|a, b| a.0 == b.0) {
            for (place, &(_, state)) in (start..).zip(members) {
                position[state as usize] = place;
                block_of[state as usize] = blocks.len() as u32;
            }
            let end = start + members.len() as u32;
            blocks.push(Block { start, marked: start, end });
            start = end;
        }
        Self { states: labelled.into_iter().map(|(_, state)| state).collect(), position, block_of, blocks }
    }

    fn states_of(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.states[start as usize..end as usize]
    }

    /// Splits blocks until each class leads all states of a block into one block.
    fn refine(&mut self, arrivals: &Arrivals, classes: usize) {
        // A transition that enters no other block enters the last one, so one block need not be a splitter.
        // A split gives the new number to the smaller half, so each number need be used only once.
        let mut splitters: Vec<usize> = (0..self.blocks.len()).collect();
        splitters.sort_by_cached_key(|&block| {
            let entering: usize = self.states_of(block).iter().map(|&state| arrivals.at(state).len()).sum();
            std::cmp::Reverse(entering)
        });
        splitters.remove(0);

        let mut sources_by_class = vec![Vec::new(); classes];
        let mut classes_seen = Vec::new();
        let mut touched = Vec::new();
        while let Some(splitter) = splitters.pop() {
            for &(source, class) in self.states_of(splitter).iter().flat_map(|&state| arrivals.at(state)) {
                let sources = &mut sources_by_class[class as usize];
                if sources.is_empty() {
                    classes_seen.push(class);
                }
                sources.push(source);
            }
            for class in classes_seen.drain(..) {
                for source in sources_by_class[class as usize].drain(..) {
                    self.mark(source as usize, &mut touched);
                }
                splitters.extend(touched.drain(..).filter_map(|block| self.split(block)));
            }
        }
    }

    /// Marks a state that is not marked yet.
    fn mark(&mut self, state: usize, touched: &mut Vec<usize>) {
        let number = self.block_of[state] as usize;
        let block = &mut self.blocks[number];
        // A block of one state cannot be split.
        if block.end - block.start == 1 {
            return;
        }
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
        if marked - start > end - marked {
            halves.reverse();
        }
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
