//! Mealy and Moore machines against plain tables and brute force.

mod files;

use std::collections::BTreeSet;

use alma_core::gf2::{BitMatrix, BitVector};
use alma_core::machine::{
    LinearMachine, Machine, MachineKind, Outputs, bits_of_decimal, decimal_of_bits, output_name, output_text,
};
use alma_core::words::{Alphabet, Letter, Word};
use alma_core::{Limits, Random};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::naive::{alphabet, words};

const LETTERS: usize = 2;
const MOST_STATES: usize = 5;
/// The outputs are the numbers below 4, so that they can be read as names or as two bits.
const OUTPUT_BITS: usize = 2;

fn kind() -> impl Strategy<Value = MachineKind> {
    prop_oneof![Just(MachineKind::Mealy), Just(MachineKind::Moore)]
}

/// Those with few distinct outputs are often not minimal.
fn machine(kind: MachineKind) -> impl Strategy<Value = Machine> {
    (1..=MOST_STATES, 1..=1u32 << OUTPUT_BITS).prop_flat_map(move |(states, distinct)| {
        let outputs = if kind == MachineKind::Mealy { states * LETTERS } else { states };
        (vec(0..states as u32, states * LETTERS), vec(0..distinct, outputs)).prop_map(
            move |(targets, outputs)| {
                let names = (0..distinct).map(|number| number.to_string()).collect();
                Machine::new(kind, alphabet(LETTERS), names, targets, outputs).unwrap()
            },
        )
    })
}

fn output_bits() -> impl Strategy<Value = Option<usize>> {
    prop_oneof![Just(None), Just(Some(OUTPUT_BITS)), Just(Some(70))]
}

/// The rank over GF(2), by the plainest elimination.
fn rank(mut rows: Vec<Vec<bool>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|&entry| entry) else { continue };
        rank += 1;
        for other in rows.iter_mut().filter(|other| other[pivot]) {
            *other = other.iter().zip(&row).map(|(a, b)| a ^ b).collect();
        }
    }
    rank
}

/// One coordinate of the last output on a word; 0 if the word has no output.
fn entry(machine: &Machine, coding: &Outputs, word: &[Letter], coordinate: usize) -> bool {
    machine.outputs(word).last().is_some_and(|&output| match coding {
        Outputs::Named(names) => names[coordinate] == output,
        _ => output.parse::<u128>().unwrap() >> coordinate & 1 == 1,
    })
}

proptest! {
    #![proptest_config(crate::cases(200))]

    #[test]
    fn a_linear_machine_has_the_outputs_and_the_rank_of_its_table(
        machine in kind().prop_flat_map(machine),
        bits in output_bits(),
    ) {
        let limits = Limits::default();
        let linear = machine.to_linear(bits, &limits).unwrap();
        let all = words(LETTERS, MOST_STATES);
        for word in &all {
            assert_eq!(linear.outputs(word).unwrap(), machine.outputs(word));
        }

        let coding = linear.output_coding();
        let suffixes = &all[usize::from(machine.kind() == MachineKind::Mealy)..];
        let row = |prefix: &Word| -> Vec<bool> {
            let columns = suffixes.iter().flat_map(|suffix| (0..coding.width().min(4)).map(move |c| (suffix, c)));
            columns.map(|(suffix, c)| entry(&machine, coding, &[&prefix[..], suffix].concat(), c)).collect()
        };
        let hankel: Vec<_> = words(LETTERS, MOST_STATES - 1).iter().map(row).collect();
        let states = hankel.iter().collect::<BTreeSet<_>>().len();
        let hankel_rank = rank(hankel);
        assert_eq!(linear.dimension(), hankel_rank.max(1));
        assert_eq!(machine.minimal().states(), states);
        assert_eq!(linear.count_states(states), Some(states));
        assert_eq!(linear.count_states(states - 1), None);
        assert_eq!(linear.to_machine(&limits).unwrap(), machine.minimal());

        let columns = linear.distinguishing_suffixes(&limits).unwrap();
        let row = |prefix: &Word| -> Vec<bool> {
            columns.iter().map(|(suffix, c)| entry(&machine, coding, &[&prefix[..], suffix].concat(), *c)).collect()
        };
        assert_eq!(columns.len(), hankel_rank);
        assert_eq!(rank(linear.access_words(&limits).unwrap().iter().map(row).collect()), hankel_rank);

        for (coordinate, found) in linear.shortest_words_to_outputs(&limits).unwrap().iter().enumerate().take(4) {
            let first = all.iter().find(|word| entry(&machine, coding, word, coordinate));
            assert_eq!(found.as_ref(), first);
        }
    }

    #[test]
    fn a_distinguishing_word_is_a_shortest_one(
        (first, second) in kind().prop_flat_map(|kind| (machine(kind), machine(kind))),
        first_bits in output_bits(),
        second_bits in output_bits(),
    ) {
        let limits = Limits::default();
        let ours = first.to_linear(first_bits, &limits).unwrap();
        let backwards = Alphabet::new(["b", "a"]).unwrap();
        let theirs = second.to_linear(second_bits, &limits).unwrap().over(&backwards).unwrap();
        let differ = |word: &Word| first.outputs(word).last() != second.outputs(word).last();

        let shortest = words(LETTERS, 2 * MOST_STATES).into_iter().find(differ);
        assert_eq!(ours.distinguishing_word(&theirs, &limits).unwrap(), shortest);
        assert!(ours.distinguishing_words(&theirs, 5, &limits).unwrap().iter().all(differ));
        let itself = first.to_linear(second_bits, &limits).unwrap().over(&backwards).unwrap();
        assert_eq!(ours.distinguishing_word(&itself, &limits).unwrap(), None);
    }

    #[test]
    fn texts_and_names_of_outputs_match_one_to_one(
        pieces in vec(prop::sample::select(&["%", "25", "20", "0A", "0a", " ", "a", "é", "%E2%80%8B", "\u{200B}"][..]), 0..6),
    ) {
        let text = pieces.concat();
        let name = output_name(&text);
        assert!(!name.is_empty() && !name.contains([' ', '\u{200B}']));
        assert_eq!(output_text(&name), text);
        if !text.is_empty() && !text.contains([' ', '\u{200B}']) {
            assert_eq!(output_name(&output_text(&text)), text);
        }
    }

    #[test]
    fn decimals_have_the_bits_of_their_numbers(number: u128, shift in 0..128u32, count in 1..140usize) {
        let number = number >> shift;
        let fits = (u128::BITS - number.leading_zeros()) as usize <= count;
        let bits = bits_of_decimal(&number.to_string(), count);
        assert_eq!(bits.is_ok(), fits);
        if let Ok(bits) = bits {
            assert!(bits.iter().enumerate().all(|(place, bit)| bit == (place < 128 && number >> place & 1 == 1)));
            assert_eq!(decimal_of_bits(&bits), number.to_string());
        }
    }
}

#[test]
fn a_name_that_is_no_number_equals_no_number() {
    let limits = Limits::default();
    let constant = |name: &str, bits| {
        let machine = Machine::new(MachineKind::Moore, alphabet(1), vec![name.into()], vec![0], vec![0]);
        machine.unwrap().to_linear(bits, &limits)
    };
    for name in ["zero", "4", "-0"] {
        let witness =
            constant("0", Some(2)).unwrap().distinguishing_word(&constant(name, None).unwrap(), &limits);
        assert_eq!(witness.unwrap(), Some(Word::new()), "{name}");
        assert!(constant(name, Some(2)).unwrap_err().to_string().contains("from 0 to 2^2 - 1"));
    }
}

/// A Moore machine whose output is the letter that came `delay` letters ago. It has 2 to the power of
/// `delay` states.
fn delay_line(delay: usize) -> LinearMachine {
    // Coordinate 0 is always 1, and coordinate i is the i-th letter from the end.
    let shift = |letter: usize| {
        let entry = |row: usize, column: usize| match row {
            0 => column == 0 || (column == 1 && letter == 1),
            _ => column == row + 1,
        };
        BitMatrix::from_fn(delay + 1, delay + 1, entry).into()
    };
    let finals = BitMatrix::from_fn(1, delay + 1, |_, column| column == delay);
    let initial = BitVector::unit(delay + 1, 0);
    LinearMachine::new(
        MachineKind::Moore,
        alphabet(2),
        Outputs::Bits(1),
        initial,
        vec![shift(0), shift(1)],
        finals,
    )
    .unwrap()
}

#[test]
fn machines_with_too_many_states_to_list_are_minimized_and_compared() {
    let limits = Limits::default();
    // From 256 columns on, matrices are kept as lists of their ones.
    let long = delay_line(300).minimal(&limits).unwrap();
    assert_eq!(long.dimension(), 301);
    assert_eq!(long.count_states(1000), None);
    assert_eq!(long.distinguishing_word(&delay_line(200), &limits).unwrap().unwrap().len(), 200);
    let mut random = Random::new(1);
    for _ in 0..20 {
        let word: Word = (0..400).map(|_| Letter(random.below(2) as u32)).collect();
        assert_eq!(long.outputs(&word).unwrap(), [word[100].0.to_string()]);
    }
    let explicit = delay_line(10).to_machine(&limits).unwrap();
    assert_eq!(explicit.states(), 1024);
    assert_eq!(explicit.to_linear(Some(1), &limits).unwrap().dimension(), 11);
}

#[test]
fn a_state_without_an_output_is_an_error_that_names_a_word() {
    let line = delay_line(2);
    let named = Outputs::Named(vec!["late".into()]);
    let matrices = line.matrices().to_vec();
    let initial = BitVector::from_iter([true, true, true]);
    let faulty =
        LinearMachine::new(line.kind(), alphabet(2), named, initial, matrices, line.finals().clone())
            .unwrap();
    assert_eq!(faulty.outputs(&[Letter(0)]).unwrap(), ["late"]);
    for error in
        [faulty.outputs(&[Letter(0); 2]).unwrap_err(), faulty.to_machine(&Limits::default()).unwrap_err()]
    {
        assert!(error.to_string().contains("no output at the end of the word a a,"), "{error}");
    }
}
