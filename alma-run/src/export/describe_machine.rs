//! What a Mealy or Moore machine is, for a person.

use std::fmt::Write;

use alma_core::Limits;
use alma_core::m2ma::Evidence;
use alma_core::machine::{LinearMachine, Machine, MachineKind, Outputs};
use alma_core::words::{Letter, Word};

use crate::failure::Result;
use crate::output::count::{counted, grouped};

/// The most transitions that are searched to count a machine's states, which takes a fraction of a second.
const MOST_COUNTED_TRANSITIONS: usize = 2_000_000;
/// The most outputs that are listed, and the most lines of a table of transitions.
const MOST_OUTPUTS: usize = 60;
const MOST_TABLE_LINES: usize = 60;
/// The most letters that are named in one list.
const MOST_LETTERS: usize = 64;

/// The most states of this machine that are quick to count.
fn most_counted_states(machine: &LinearMachine) -> usize {
    let words_per_state = machine.initial().words().len();
    // Even a machine of a large dimension has its states counted if they are not many more than that.
    (MOST_COUNTED_TRANSITIONS / (machine.alphabet().size() * words_per_state)).max(2 * machine.dimension())
}

/// The number of states of the minimal explicit machine; `None` if there are too many to count quickly.
pub fn count_machine_states(machine: &LinearMachine) -> Option<usize> {
    machine.count_states(most_counted_states(machine))
}

/// A machine's kind, evidence and sizes, the inputs that act alike, a shortest way to each output, and
/// its transitions if they are few.
pub fn describe_machine(machine: &LinearMachine, limits: &Limits) -> Result<String> {
    let machine = &machine.minimal(limits)?;
    let alphabet = machine.alphabet();
    let states = count_machine_states(machine);
    let kind = match machine.kind() {
        MachineKind::Moore => "a Moore machine: it gives one output for each word",
        _ => "a Mealy machine: it gives an output after each input",
    };
    let evidence = match machine.evidence() {
        Evidence::Exact => "exact",
        Evidence::Unstated => "not stated",
        Evidence::Unfinished => "unfinished: its run stopped early",
        _ => "tested: it passed tests, and may be wrong on other words",
    };
    let too_many = || format!("more than {}", grouped(most_counted_states(machine) as u64));

    let mut text = format!("kind: {kind}\nevidence: {evidence}\n");
    let _ = writeln!(text, "states: {}", states.map_or_else(too_many, |states| grouped(states as u64)));
    let _ = writeln!(text, "dimension: {}", machine.dimension());
    let all_letters: Word = alphabet.letters().collect();
    let _ = writeln!(text, "inputs: {} ({})", alphabet.size(), names(machine, &all_letters));
    for class in classes_of_several(machine) {
        let _ = writeln!(text, "inputs that act alike: {}", names(machine, &class));
    }
    write_outputs(machine, limits, &mut text)?;
    // Each state takes a line at least.
    if states.is_some_and(|states| states <= MOST_TABLE_LINES) {
        match machine.to_machine(limits) {
            Ok(explicit) => write_table(machine, &explicit, &mut text),
            Err(alma_core::Error::Invalid(fault)) => text.extend(["fault: ", &fault, "\n"]),
            Err(other) => return Err(other.into()),
        }
    }
    Ok(text)
}

fn names(machine: &LinearMachine, letters: &[Letter]) -> String {
    let shown = machine.alphabet().spell(&letters[..letters.len().min(MOST_LETTERS)]);
    if letters.len() > MOST_LETTERS { shown + " ..." } else { shown }
}

fn classes_of_several(machine: &LinearMachine) -> Vec<Word> {
    let classes = machine.classes();
    let mut members = vec![Word::new(); classes.count()];
    for letter in machine.alphabet().letters() {
        members[classes.class_of(letter)].push(letter);
    }
    members.retain(|class| class.len() > 1);
    members
}

fn write_outputs(machine: &LinearMachine, limits: &Limits, text: &mut String) -> Result<()> {
    let words = machine.shortest_words_to_outputs(limits)?;
    let Outputs::Named(names) = machine.output_coding() else {
        let _ = writeln!(text, "outputs: numbers of {}", counted(words.len() as u64, "bit", "bits"));
        let unused: Vec<_> =
            (0..words.len()).filter(|&bit| words[bit].is_none()).map(|bit| bit.to_string()).collect();
        if !unused.is_empty() {
            let _ = writeln!(
                text,
                "bits that are always 0, counted from the lowest, bit 0: {}",
                unused.join(" ")
            );
        }
        return Ok(());
    };
    let mut ways: Vec<_> = names.iter().zip(words).filter_map(|(name, word)| Some((name, word?))).collect();
    ways.sort_by(|(_, a), (_, b)| (a.len(), a).cmp(&(b.len(), b)));
    let _ = writeln!(text, "outputs: {}, each with a shortest word that ends in it", ways.len());
    let rows = ways
        .iter()
        .take(MOST_OUTPUTS)
        .map(|(name, word)| vec![(*name).clone(), machine.alphabet().describe(word)]);
    write_columns(&rows.collect::<Vec<_>>(), text);
    if ways.len() > MOST_OUTPUTS {
        let _ = writeln!(text, "  and {} more", ways.len() - MOST_OUTPUTS);
    }
    Ok(())
}

/// Writes a line for the inputs of a state that have one target and one output, if the lines are few.
fn write_table(linear: &LinearMachine, machine: &Machine, text: &mut String) {
    let is_moore = machine.kind() == MachineKind::Moore;
    let heading =
        if is_moore { ["state", "output", "next", "inputs"] } else { ["state", "next", "output", "inputs"] };
    let mut rows = vec![heading.map(String::from).to_vec()];
    for state in 0..machine.states() {
        let mut groups = Vec::<((usize, usize), Word)>::new();
        for letter in machine.alphabet().letters() {
            let result = (machine.target(state, letter), machine.step_output(state, letter));
            match groups.iter_mut().find(|(known, _)| *known == result) {
                Some((_, letters)) => letters.push(letter),
                None => groups.push((result, vec![letter])),
            }
        }
        for ((target, output), letters) in groups {
            let output = if is_moore { machine.outputs_of(state)[0] as usize } else { output };
            let output = machine.output_names()[output].clone();
            let [second, third] =
                if is_moore { [output, target.to_string()] } else { [target.to_string(), output] };
            rows.push(vec![state.to_string(), second, third, names(linear, &letters)]);
        }
    }
    if rows.len() <= MOST_TABLE_LINES {
        text.push_str("transitions, from the initial state 0:\n");
        write_columns(&rows, text);
    }
}

/// Writes indented rows, with the cells of a column under each other.
fn write_columns(rows: &[Vec<String>], text: &mut String) {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        let _ = writeln!(text, "  {}", cells.join("  ").trim_end());
    }
}
