//! The DFA of the profiles of a large automaton.
//!
//! A word gives most states of such an automaton no row, or the same row as many others. So a profile is
//! factored, as a transformation is in the theory of semigroups (see East, Egri-Nagy, Mitchell and Péresse,
//! "Computing Finite Semigroups", 2019):
//!
//! - its *kernel* divides the states that have a row into *groups* with equal rows;
//! - its *image* lists the row of each group.
//!
//! What a letter does to the image, and which groups it merges or ends, does not depend on the kernel. There
//! are far fewer kernels and images than profiles, so a step is mostly a look-up for each of the two.
//!
//! A profile is *dead* if no run stays within an accepting component. No word that starts so is an accepted
//! cycle, and all dead profiles are one state.

use rustc_hash::FxHashMap;

use super::profile_dfa::{ProfileDfa, WHAT};
use crate::buchi::runs::relation::{Pair, push_accepting_states};
use crate::buchi::runs::subsets::{Subset, Subsets};
use crate::dfa::{Interner, Transitions};
use crate::gf2::{BitMatrix, bits};
use crate::graph::transitions::{State, TransitionTable};
use crate::{Limits, Result};

/// The state of the dead profiles.
const DEAD: u32 = 1;
/// In a merge, the new number of a group that has no row any more.
const ENDED: u32 = u32::MAX;
/// A transition's target in a vector that doubles when it grows, and its reversal during minimization.
const BYTES_PER_TRANSITION: usize = 16;
const PROFILES_BETWEEN_CHECKS: usize = 64;

/// Row q of `simulators` lists the states that simulate q.
pub(super) fn profile_dfa(
    automaton: &TransitionTable,
    simulators: Option<&BitMatrix>,
    limits: &Limits,
) -> Result<ProfileDfa> {
    let classes = automaton.classes;
    let component = automaton.accepting_components();
    let mut rows = Rows::new(automaton, simulators, &component);
    let mut images = Images::new(&mut rows);
    let mut kernels = Kernels::new(&component);
    let mut accepting = AcceptingSets::new(automaton.states());
    // A profile is the number of its kernel, and that of its image.
    let mut profiles = Interner::new(2);
    profiles.number(&[0, 0]);
    profiles.number(&[ENDED, ENDED]);

    let mut targets = Vec::new();
    let mut accepting_set_of = Vec::new();
    let mut image_rows = Vec::new();
    while let current = accepting_set_of.len()
        && current < profiles.count()
    {
        if current == DEAD as usize {
            accepting_set_of.push(AcceptingSets::EMPTY);
            targets.extend(std::iter::repeat_n(DEAD, classes));
            continue;
        }
        let &[kernel, image] = profiles.key(current) else { unreachable!("a profile is two numbers") };
        image_rows.clear();
        image_rows.extend_from_slice(images.lists.key(image as usize));
        accepting_set_of.push(accepting.of(kernel, &kernels, &image_rows, &rows));

        for &row in &image_rows {
            rows.find_successors(row);
        }
        for class in 0..classes {
            let stays = |&(group, component): &(u32, u32)| {
                rows.meets_component(rows.successor(image_rows[group as usize], class), component)
            };
            if kernels.recurrent_groups[kernel as usize].iter().any(stays) {
                let step = images.step(image, class, &rows);
                let merged = step.merge.map_or(kernel, |merge| kernels.merged(kernel, merge, &images.merges));
                targets.push(profiles.number(&[merged, step.image]));
            } else {
                targets.push(DEAD);
            }
        }

        limits.check_states(WHAT, profiles.count())?;
        if current % PROFILES_BETWEEN_CHECKS == 0 {
            let factors = rows.bytes() + images.bytes() + kernels.bytes() + accepting.bytes();
            limits.check_memory(WHAT, factors + profiles.bytes() + BYTES_PER_TRANSITION * targets.len())?;
        }
    }
    let transitions = Transitions { classes, targets };
    Ok(ProfileDfa { transitions, accepting_set_of, accepting_sets: accepting.sets })
}

/// The rows, which are sets of states with marks, and a table of their successors.
struct Rows<'a> {
    sets: Subsets<'a>,
    classes: usize,
    /// For each state, its component if that is accepting.
    component: &'a [Option<u32>],
    empty: Subset,
    /// For each row, the accepting components that it meets, ascending.
    components_met: Vec<Box<[u32]>>,
    /// For each row, where its successors start, once they are found.
    starts: Vec<Option<usize>>,
    successors: Vec<Subset>,
}

impl<'a> Rows<'a> {
    fn new(
        automaton: &'a TransitionTable,
        simulators: Option<&'a BitMatrix>,
        component: &'a [Option<u32>],
    ) -> Self {
        let mut sets = Subsets::new(automaton, simulators);
        Self {
            empty: sets.of([], false),
            sets,
            classes: automaton.classes,
            component,
            components_met: Vec::new(),
            starts: Vec::new(),
            successors: Vec::new(),
        }
    }

    fn bytes(&self) -> usize {
        const BYTES_PER_ROW: usize = 64;
        self.sets.bytes() + size_of_val(&self.successors[..]) + BYTES_PER_ROW * self.starts.len()
    }

    /// The rows of the empty word.
    fn identity(&mut self) -> Vec<Subset> {
        // Marks are kept also for a state on no accepting cycle. Without them, a run that stays in its component
        // would cover one that leaves for an accepting component, and so would put off leaving forever.
        let rows =
            (0..self.component.len() as u32).map(|state| self.sets.of([State(state)], false)).collect();
        self.describe_new_rows();
        rows
    }

    fn describe_new_rows(&mut self) {
        for row in self.sets.numbered_from(self.starts.len()) {
            let mut met: Vec<_> =
                self.sets.states(row).filter_map(|state| self.component[state.index()]).collect();
            met.sort_unstable();
            met.dedup();
            self.components_met.push(met.into());
            self.starts.push(None);
        }
    }

    #[inline]
    fn find_successors(&mut self, row: Subset) {
        if self.starts[row.index()].is_none() {
            self.starts[row.index()] = Some(self.successors.len());
            for class in 0..self.classes as u32 {
                self.successors.push(self.sets.compute_step(row, class));
            }
            self.describe_new_rows();
        }
    }

    #[inline]
    fn successor(&self, row: Subset, class: usize) -> Subset {
        self.successors[self.starts[row.index()].expect("the row's successors were found") + class]
    }

    #[inline]
    fn meets_component(&self, row: Subset, component: u32) -> bool {
        self.components_met[row.index()].contains(&component)
    }
}

/// What a letter does to an image.
#[derive(Clone, Copy)]
struct ImageStep {
    image: u32,
    /// `None` if each group stays as it is.
    merge: Option<u32>,
}

/// The images: lists of distinct rows, in the order of their groups. Image 0 is that of the empty word.
struct Images {
    lists: Interner<Subset>,
    /// A merge has the new number of each group, or [`ENDED`].
    merges: Interner<u32>,
    /// By image and class, once they are needed.
    steps: Vec<Option<ImageStep>>,
    /// For each row, its group in the image that is being made. All are [`ENDED`] between steps.
    group_of_row: Vec<u32>,
    next_rows: Vec<Subset>,
    next_merge: Vec<u32>,
}

impl Images {
    fn new(rows: &mut Rows) -> Self {
        let mut lists = Interner::of_lists();
        lists.number(&rows.identity());
        Self {
            lists,
            merges: Interner::of_lists(),
            steps: Vec::new(),
            group_of_row: Vec::new(),
            next_rows: Vec::new(),
            next_merge: Vec::new(),
        }
    }

    fn bytes(&self) -> usize {
        self.lists.bytes() + self.merges.bytes() + size_of_val(&self.steps[..])
    }

    #[inline]
    fn step(&mut self, image: u32, class: usize, rows: &Rows) -> ImageStep {
        let place = image as usize * rows.classes + class;
        if place >= self.steps.len() {
            self.steps.resize((image as usize + 1) * rows.classes, None);
        }
        let step = self.steps[place].unwrap_or_else(|| self.compute_step(image, class, rows));
        *self.steps[place].insert(step)
    }

    fn compute_step(&mut self, image: u32, class: usize, rows: &Rows) -> ImageStep {
        self.group_of_row.resize(rows.starts.len(), ENDED);
        self.next_rows.clear();
        self.next_merge.clear();
        for &row in self.lists.key(image as usize) {
            let successor = rows.successor(row, class);
            let group = &mut self.group_of_row[successor.index()];
            if *group == ENDED && successor != rows.empty {
                *group = self.next_rows.len() as u32;
                self.next_rows.push(successor);
            }
            self.next_merge.push(*group);
        }
        for row in &self.next_rows {
            self.group_of_row[row.index()] = ENDED;
        }
        let changes_groups = self.next_rows.len() < self.next_merge.len();
        ImageStep {
            image: self.lists.number(&self.next_rows),
            merge: changes_groups.then(|| self.merges.number(&self.next_merge)),
        }
    }
}

/// The kernels. Groups are numbered in the order of their first states. Kernel 0 is that of the empty word.
struct Kernels<'a> {
    /// Ascending states, each with its group.
    lists: Interner<(State, u32)>,
    /// For each kernel, the pairs of a group and an accepting component that have a state in common.
    recurrent_groups: Vec<Box<[(u32, u32)]>>,
    recurrent_count: usize,
    /// By kernel and merge.
    after_merge: FxHashMap<(u32, u32), u32>,
    component: &'a [Option<u32>],
    next: Vec<(State, u32)>,
}

impl<'a> Kernels<'a> {
    fn new(component: &'a [Option<u32>]) -> Self {
        let mut kernels = Self {
            lists: Interner::of_lists(),
            recurrent_groups: Vec::new(),
            recurrent_count: 0,
            after_merge: FxHashMap::default(),
            component,
            next: (0..component.len() as u32).map(|state| (State(state), state)).collect(),
        };
        kernels.number_next();
        kernels
    }

    fn bytes(&self) -> usize {
        self.lists.bytes()
            + 32 * self.lists.count()
            + 8 * self.recurrent_count
            + 16 * self.after_merge.capacity()
    }

    fn number_next(&mut self) -> u32 {
        let (number, is_new) = self.lists.insert(&self.next);
        if is_new {
            let recurrent = |&(state, group): &(State, u32)| Some((group, self.component[state.index()]?));
            let mut pairs: Vec<_> = self.next.iter().filter_map(recurrent).collect();
            pairs.sort_unstable();
            pairs.dedup();
            self.recurrent_count += pairs.len();
            self.recurrent_groups.push(pairs.as_slice().into());
        }
        number
    }

    #[inline]
    fn merged(&mut self, kernel: u32, merge: u32, merges: &Interner<u32>) -> u32 {
        if let Some(&known) = self.after_merge.get(&(kernel, merge)) {
            return known;
        }
        let new_group = merges.key(merge as usize);
        let moved =
            self.lists.key(kernel as usize).iter().map(|&(state, group)| (state, new_group[group as usize]));
        self.next.clear();
        self.next.extend(moved.filter(|&(_, group)| group != ENDED));
        let merged = self.number_next();
        self.after_merge.insert((kernel, merge), merged);
        merged
    }
}

/// Finds the accepting sets. States with equal rows accept alike, so the search runs on the groups.
struct AcceptingSets {
    sets: Interner,
    width: usize,
    /// Lists of a kernel and some of its groups, and for each the number of the set of their states.
    unions: Interner<u32>,
    set_of_union: Vec<u32>,
    next_union: Vec<u32>,
    /// The profile at hand, with groups in the place of states.
    pairs: Vec<Pair>,
}

impl AcceptingSets {
    const EMPTY: u32 = 0;

    fn new(states: usize) -> Self {
        let width = bits::words_for(states);
        let mut sets = Interner::new(width);
        sets.number(&vec![0; width]);
        let unions = Interner::of_lists();
        Self { sets, width, unions, set_of_union: Vec::new(), next_union: Vec::new(), pairs: Vec::new() }
    }

    fn bytes(&self) -> usize {
        self.sets.bytes() + self.unions.bytes()
    }

    /// The number of a profile's accepting set.
    fn of(&mut self, kernel: u32, kernels: &Kernels, image: &[Subset], rows: &Rows) -> u32 {
        let members = kernels.lists.key(kernel as usize);
        self.pairs.clear();
        for (group, &row) in (0..).zip(image) {
            for (target, is_marked) in rows.sets.members(row) {
                if let Ok(place) = members.binary_search_by_key(&target, |&(state, _)| state) {
                    self.pairs.push(Pair::new(State(group), State(members[place].1), is_marked));
                }
            }
        }
        self.next_union.clear();
        self.next_union.push(kernel);
        push_accepting_states(&self.pairs, image.len(), &mut self.next_union);
        if self.next_union.len() == 1 {
            return Self::EMPTY;
        }
        let (union, is_new) = self.unions.insert(&self.next_union);
        if is_new {
            let mut set = vec![0; self.width];
            for (state, _) in
                members.iter().filter(|(_, group)| self.next_union[1..].binary_search(group).is_ok())
            {
                bits::insert(&mut set, state.index());
            }
            self.set_of_union.push(self.sets.number(&set));
        }
        self.set_of_union[union as usize]
    }
}
