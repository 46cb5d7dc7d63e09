//! Systems with too many states for a learner that lists them, beside AALpy in the same time.

use std::path::Path;
use std::process::Command;

use alma_core::Limits;
use alma_core::format::machine::write_dot;
use alma_core::gf2::{BitMatrix, BitVector};
use alma_core::machine::{LinearMachine, Machine, MachineKind, Outputs};
use alma_core::words::Alphabet;
use alma_run::config::Layers;
use alma_run::{Config, Run, SystemUnderLearning};

use crate::host::root;
use crate::outputs::{corpus_machine, played};
use crate::{Result, duration, heading};

const KEYS: usize = 20;
/// The taps of the scrambler 1 + x³⁹ + x⁵⁸ of 10 Gigabit Ethernet.
const SCRAMBLER_TAPS: [usize; 2] = [39, 58];
/// The polynomial of zlib's CRC-32, with its bits in reverse order.
const CRC_POLYNOMIAL: u64 = 0xEDB8_8320;
const CRC_MASK: u64 = 0xFFFF_FFFF;
const SIDE_BY_SIDE: [&str; 3] = ["tls-openssl", "tcp-linux-client", "mqtt-vernemq"];

struct Target {
    title: String,
    states: String,
    /// What `aalpy_systems.py` knows it by.
    for_aalpy: String,
    system: SystemUnderLearning,
    /// The right model, built without the learner.
    reference: LinearMachine,
}

pub fn beside_aalpy() -> Result {
    let scratch = tempfile::tempdir()?;
    let limits = Limits::default();
    println!("\nAALpy gets our time, rounded up to a whole second of processor time.");
    heading("System | States | Dimension | Right | Resets | Time | States of AALpy's KV | States of its L#");
    for target in [store()?, scrambler()?, crc()?, side_by_side(&scratch.path().join("product.dot"))?] {
        let mut layers = Layers::new(None)?;
        layers.set("alphabet", target.reference.alphabet().names().to_vec().into())?;
        if let Some(bits) = target.reference.output_coding().bits() {
            layers.assign(&format!("output_bits={bits}"))?;
        }
        let outcome = Run::new(&Config::new(layers)?).system(target.system).learn()?;
        let resets = outcome.report.oracle_queries;
        let seconds = outcome.report.seconds;
        let model = outcome.into_machine()?;
        let is_right = model.distinguishing_word(&target.reference, &limits)?.is_none();
        println!(
            "| {} | {} | {} | {} | {resets} | {} | {} | {} |",
            target.title,
            target.states,
            model.dimension(),
            if is_right { "yes" } else { "no" },
            duration(seconds),
            aalpy("kv", &target.for_aalpy, seconds)?,
            aalpy("lsharp", &target.for_aalpy, seconds)?
        );
    }
    Ok(())
}

/// The states of AALpy's last hypothesis within the time.
fn aalpy(learner: &str, system: &str, seconds: f64) -> Result<String> {
    let output = Command::new("python3")
        .arg(root().join("benches/aalpy_systems.py"))
        .args([learner, system, &seconds.ceil().to_string()])
        .output()?;
    if !output.status.success() {
        return Err(
            format!("{}\nThis needs `pip install aalpy`.", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    Ok(String::from_utf8(output.stdout)?.trim().into())
}

/// A system whose state is a word of bits, and whose next state and outputs are affine in those bits.
struct Affine {
    kind: MachineKind,
    letters: Vec<String>,
    outputs: Outputs,
    bits: usize,
    initial: u64,
    next: fn(state: u64, letter: usize) -> u64,
    /// The coordinates of the output, as bits. A Moore machine ignores the letter.
    output: fn(state: u64, letter: usize) -> u64,
}

impl Affine {
    fn target(self, title: &str, for_aalpy: &str) -> Result<Target> {
        let reference = self.reference()?;
        let Self { kind, outputs, bits, initial, next, output, .. } = self;
        let alphabet = reference.alphabet().clone();
        let index = move |name: &str| alphabet.letter(name).expect("the run has these letters").index();
        let system = match outputs {
            Outputs::Named(names) => {
                assert_eq!(kind, MachineKind::Mealy);
                let step = move |state: &mut u64, name: &str| {
                    let letter = index(name);
                    let coordinate = output(*state, letter).trailing_zeros();
                    *state = next(*state, letter);
                    names[coordinate as usize].clone()
                };
                SystemUnderLearning::mealy(move || initial, step)
            }
            _ => {
                assert_eq!(kind, MachineKind::Moore);
                let step = move |state: &mut u64, name: &str| *state = next(*state, index(name));
                SystemUnderLearning::moore(move || initial, step, move |&state| output(state, 0))
            }
        };
        Ok(Target {
            title: title.into(),
            states: format!("2^{bits}"),
            for_aalpy: for_aalpy.into(),
            system,
            reference,
        })
    }

    /// The linear machine with a coordinate for each bit, and a last one that is always 1.
    fn reference(&self) -> Result<LinearMachine> {
        let constant = self.bits;
        let size = self.bits + 1;
        // What one coordinate of the state adds to a bit of an affine function's value.
        let share = |function: fn(u64, usize) -> u64, letter: usize, coordinate: usize, bit: usize| {
            let linear_part = if coordinate == constant { 0 } else { function(1 << coordinate, letter) };
            (function(0, letter) ^ linear_part) >> bit & 1 == 1
        };
        let matrix = |letter| {
            let entry = |row, column| match column == constant {
                true => row == constant,
                false => share(self.next, letter, row, column),
            };
            BitMatrix::from_fn(size, size, entry).into()
        };
        let width = self.outputs.width();
        let blocks = if self.kind == MachineKind::Mealy { self.letters.len() } else { 1 };
        let finals = BitMatrix::from_fn(blocks * width, size, |row, column| {
            share(self.output, row / width, column, row % width)
        });
        let initial: BitVector =
            (0..size).map(|bit| bit == constant || self.initial >> bit & 1 == 1).collect();
        let matrices = (0..self.letters.len()).map(matrix).collect();
        let alphabet = Alphabet::new(&self.letters)?;
        Ok(LinearMachine::new(self.kind, alphabet, self.outputs.clone(), initial, matrices, finals)?)
    }
}

fn named(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}

/// Bit `key` of the state says whether that key is set.
fn store() -> Result<Target> {
    const OPERATIONS: [&str; 3] = ["set", "delete", "get"];
    let system = Affine {
        kind: MachineKind::Mealy,
        letters: (0..KEYS).flat_map(|key| OPERATIONS.map(|operation| format!("{operation}{key}"))).collect(),
        outputs: Outputs::Named(named(&["missing", "found", "ok"])),
        bits: KEYS,
        initial: 0,
        next: |state, letter| match OPERATIONS[letter % 3] {
            "set" => state | 1 << (letter / 3),
            "delete" => state & !(1 << (letter / 3)),
            _ => state,
        },
        output: |state, letter| match OPERATIONS[letter % 3] {
            "get" => 1 << (state >> (letter / 3) & 1),
            _ => 1 << 2,
        },
    };
    system.target(&format!("A store of {KEYS} keys"), "store")
}

/// The state is the last 58 output bits, the latest one lowest.
fn scrambler() -> Result<Target> {
    fn scrambled(state: u64, letter: usize) -> u64 {
        SCRAMBLER_TAPS.iter().fold(letter as u64, |bit, tap| bit ^ (state >> (tap - 1) & 1))
    }
    const BITS: usize = SCRAMBLER_TAPS[1];
    let system = Affine {
        kind: MachineKind::Mealy,
        letters: named(&["0", "1"]),
        outputs: Outputs::Named(named(&["0", "1"])),
        bits: BITS,
        initial: 0,
        next: |state, letter| (state << 1 | scrambled(state, letter)) & ((1 << BITS) - 1),
        output: |state, letter| 1 << scrambled(state, letter),
    };
    system.target("The scrambler 1 + x³⁹ + x⁵⁸", "scrambler")
}

fn crc() -> Result<Target> {
    let system = Affine {
        kind: MachineKind::Moore,
        letters: named(&["a", "b"]),
        outputs: Outputs::Bits(32),
        bits: 32,
        initial: CRC_MASK,
        next: |state, letter| {
            let shift = |register: u64, _| (register >> 1) ^ ((register & 1) * CRC_POLYNOMIAL);
            (0..u8::BITS).fold(state ^ u64::from(b"ab"[letter]), shift)
        },
        output: |state, _| state ^ CRC_MASK,
    };
    let target = system.target("All 32 bits of CRC-32", "crc32")?;
    let abba = target.reference.alphabet().parse("abba")?;
    assert_eq!(target.reference.outputs(&abba)?, ["2230520031"], "zlib.crc32 gives this");
    Ok(target)
}

/// Each input goes to one of the machines, which gives the output. The product is saved for AALpy.
fn side_by_side(file: &Path) -> Result<Target> {
    let parts = SIDE_BY_SIDE.into_iter().map(corpus_machine).collect::<Result<Vec<_>>>()?;
    let marked = |names: fn(&Machine) -> &[String]| -> Vec<String> {
        let numbered = parts.iter().enumerate();
        numbered
            .flat_map(|(number, part)| names(part).iter().map(move |name| format!("m{number}_{name}")))
            .collect()
    };
    let states: usize = parts.iter().map(Machine::states).product();
    let mut targets = Vec::new();
    let mut outputs = Vec::new();
    for state in 0..states {
        // A state is a number with a digit for each machine.
        let mut place_value = 1;
        let mut earlier_outputs = 0;
        for part in &parts {
            let digit = state / place_value % part.states();
            for letter in part.alphabet().letters() {
                targets.push((state - digit * place_value + part.target(digit, letter) * place_value) as u32);
                outputs.push((earlier_outputs + part.step_output(digit, letter)) as u32);
            }
            place_value *= part.states();
            earlier_outputs += part.output_names().len();
        }
    }
    let alphabet = Alphabet::new(marked(|part| part.alphabet().names()))?;
    let product =
        Machine::new(MachineKind::Mealy, alphabet, marked(Machine::output_names), targets, outputs)?;
    write_dot(&product, None, &mut std::io::BufWriter::new(std::fs::File::create(file)?))?;
    Ok(Target {
        title: format!("{} side by side", SIDE_BY_SIDE.join(", ")),
        states: states.to_string(),
        for_aalpy: file.display().to_string(),
        system: played(&product),
        reference: product.to_linear(None, &Limits::default())?,
    })
}
