//! Fewer crossings than dagre leaves. Its sweeps put each slot amid its neighbours, and stop there.

use super::layers::Layers;

/// The most rounds of sifting, and the most slots of a column that is sifted.
const ROUNDS: usize = 12;
const MOST_SLOTS: usize = 200;

/// Each step of a chain from one column of states to the next: its two ends, and the slot between.
fn steps(layers: &Layers) -> impl Iterator<Item = (usize, [usize; 3])> {
    layers.chains.iter().flat_map(|chain| {
        chain.slots.windows(3).step_by(2).map(|three| (chain.arrow, [three[0], three[1], three[2]]))
    })
}

/// The two arrows of each crossing.
pub fn crossings(layers: &Layers) -> Vec<[usize; 2]> {
    let mut by_column = vec![Vec::new(); layers.columns.len()];
    for (arrow, slots) in steps(layers) {
        let [left, _, right] = slots.map(|slot| layers.slots[slot]);
        by_column[left.column].push((left.row, right.row, arrow));
    }
    let pairs =
        by_column.iter().flat_map(|steps| steps.iter().flat_map(move |a| steps.iter().map(move |b| (a, b))));
    pairs.filter(|(a, b)| a.0 < b.0 && a.1 > b.1).map(|(a, b)| [a.2, b.2]).collect()
}

/// Moves each slot of a column of states to its best place, and then puts the labels in order.
pub fn untangle(layers: &mut Layers) {
    let mut neighbours = vec![[Vec::new(), Vec::new()]; layers.slots.len()];
    for (_, [left, _, right]) in steps(layers) {
        neighbours[right][0].push(left);
        neighbours[left][1].push(right);
    }
    for round in 0..ROUNDS {
        for column in (0..layers.columns.len()).step_by(2) {
            if layers.columns[column].len() <= MOST_SLOTS {
                sift(layers, column, &neighbours, round);
            }
        }
    }

    // Labels follow the slots on their left, so edges cross only after them. Those of cut arrows go
    // between the edges that climb and those that fall.
    let height = |slot: usize| {
        let slot = layers.slots[slot];
        (slot.row as f64 + 0.5) / layers.columns[slot.column].len() as f64
    };
    let mut keys = vec![(0.0, 0.0); layers.slots.len()];
    layers
        .chains
        .iter()
        .for_each(|chain| keys[chain.slots[1]] = (height(chain.slots[0]), height(chain.slots[0])));
    steps(layers).for_each(|(_, [left, label, right])| keys[label] = (height(left), height(right)));
    (1..layers.columns.len()).step_by(2).for_each(|column| layers.sort(column, |slot| keys[slot]));
}

fn sift(layers: &mut Layers, column: usize, neighbours: &[[Vec<usize>; 2]], round: usize) {
    // How many more crossings there are once `slot` has moved down past `other`.
    let change = |slot: usize, other: usize| -> isize {
        let sides = neighbours[slot].iter().zip(&neighbours[other]);
        let pairs =
            sides.flat_map(|(own, others)| own.iter().flat_map(move |a| others.iter().map(move |b| (a, b))));
        pairs.map(|(&a, &b)| layers.slots[b].row.cmp(&layers.slots[a].row) as isize).sum()
    };
    let mut order = layers.columns[column].clone();
    for &slot in &layers.columns[column] {
        let from = order.iter().position(|&other| other == slot).expect("it is in the column");
        order.remove(from);
        let costs = order.iter().scan(0, |cost, &other| {
            *cost += change(slot, other);
            Some(*cost)
        });
        // Moving for no gain lets a long edge shift a column at a time. The last rounds settle.
        let preference = |row: usize| match round % 2 {
            _ if round + 4 >= ROUNDS || row.abs_diff(from) > 1 => row.abs_diff(from) as isize,
            0 => row as isize - from as isize,
            _ => from as isize - row as isize,
        };
        let best =
            [0].into_iter().chain(costs).enumerate().min_by_key(|&(row, cost)| (cost, preference(row)));
        order.insert(best.map_or(from, |(row, _)| row), slot);
    }
    layers.sort(column, |slot| order.iter().position(|&other| other == slot));
}
