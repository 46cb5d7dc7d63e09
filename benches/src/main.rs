//! The benchmarks: `cargo run --release -p alma-bench -- [NAME]...`. Each prints a Markdown table.

mod black_box;
mod budgeted;
mod dense;
mod host;
mod linear_systems;
mod m4ri;
mod omega;
mod oracles;
mod outputs;
mod paper;
mod questions;
mod real_systems;
mod samplers;
mod scale;
mod structured;
mod targets;

use std::time::Instant;

use crate::host::Host;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn(&Host) -> Result;
type InProcess = fn() -> Result;

/// A child's peak memory counts its parent's, so `samplers`, which needs much, follows those that show it.
const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("paper", paper::tables),
    ("dense", dense::whole_process),
    ("product", dense::product),
    ("plot", dense::plot),
    ("sparse", structured::beside_baseline),
    ("nba", structured::direct_and_by_model),
    ("black-box", black_box::against_aalpy),
    ("text", dense::text_format),
    ("scale", scale::tenfold),
    ("questions", questions::tenfold),
    ("omega", omega::beside_spot),
    ("samplers", samplers::compare),
    ("oracles", oracles::throughput),
    ("outputs", outputs::beside_learnlib),
];

/// These call the library, and need no build of the host.
const IN_PROCESS: &[(&str, InProcess)] = &[
    ("systems", real_systems::with_defaults),
    ("held-out", real_systems::held_out),
    ("budget", real_systems::with_budget),
    ("aalpy", real_systems::beside_aalpy),
    ("sifting", budgeted::beside_aalpy),
    ("asml-199", outputs::hardest),
    ("linear-systems", linear_systems::beside_aalpy),
];

fn main() -> Result {
    let names: Vec<String> = std::env::args().skip(1).collect();
    if let [command, job, size] = &names[..]
        && command == dense::CHILD
    {
        return dense::time_in_child(job, size.parse()?);
    }
    let known: Vec<_> =
        BENCHMARKS.iter().map(|(name, _)| *name).chain(IN_PROCESS.iter().map(|(name, _)| *name)).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no benchmark {unknown}, only {}", known.join(", ")).into());
    }
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|given| given == name);
    let mut host = None;
    for (name, benchmark) in BENCHMARKS.iter().filter(|(name, _)| is_wanted(name)) {
        let built = host.take().map_or_else(Host::build, Ok)?;
        println!("\n## {name}");
        benchmark(host.insert(built))?;
    }
    for (name, benchmark) in IN_PROCESS.iter().filter(|(name, _)| is_wanted(name)) {
        println!("\n## {name}");
        benchmark()?;
    }
    Ok(())
}

fn heading(columns: &str) {
    println!("\n| {columns} |\n|{}", " --- |".repeat(columns.split('|').count()));
}

/// The seconds of the fastest of some runs.
fn fastest<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let started = Instant::now();
        std::hint::black_box(work());
        started.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::MAX, f64::min)
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        ..10.0 => format!("{seconds:.2} s"),
        _ => format!("{seconds:.0} s"),
    }
}
