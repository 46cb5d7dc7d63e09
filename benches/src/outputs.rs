//! The corpus's Mealy machines as systems: how often the model is right, and at what cost beside LearnLib's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;

use alma_core::Limits;
use alma_core::format::{Text, machine};
use alma_core::machine::{LinearMachine, Machine, MachineKind};
use alma_run::config::Layers;
use alma_run::{Config, Run, SystemUnderLearning};
use serde_json::{Value, json};
use wait4::Wait4;

use crate::host::{Host, corpus, number};
use crate::{Result, duration, heading};

const SEEDS: usize = 5;
/// The machine that no learner of LearnLib gets, and the resets after which those were stopped.
const HARDEST: &str = "asml-199";
const MOST_RESETS: u64 = 3_000_000;

/// What reached a system.
#[derive(Clone, Copy)]
struct Cost {
    resets: f64,
    steps: f64,
}

impl Cost {
    /// A run whose model is never right has no finite cost until then.
    const ENDLESS: Self = Self { resets: f64::INFINITY, steps: f64::INFINITY };

    fn reported(object: &Value) -> Self {
        Self { resets: number(object, "oracle_queries"), steps: number(object, "oracle_letters") }
    }

    /// Of the resets and of the steps, each by itself.
    fn median(costs: impl Iterator<Item = Self>) -> Self {
        let (mut resets, mut steps): (Vec<_>, Vec<_>) = costs.map(|cost| (cost.resets, cost.steps)).unzip();
        resets.sort_by(f64::total_cmp);
        steps.sort_by(f64::total_cmp);
        Self { resets: resets[resets.len() / 2], steps: steps[steps.len() / 2] }
    }
}

struct Measurement {
    is_right: bool,
    until_right: Cost,
    whole: Cost,
    /// Of the host and the system together, so more than the learner's own.
    processor_seconds: f64,
}

fn folder() -> Result<PathBuf> {
    Ok(corpus("outputs").ok_or("this needs ALMA_CORPUS")?.into())
}

fn read(file: &Path) -> Result<LinearMachine> {
    Ok(machine::read(&Text::read(file)?, Some(MachineKind::Mealy), &Limits::default())?)
}

/// One of the corpus's machines.
pub fn corpus_machine(name: &str) -> Result<Machine> {
    Ok(read(&folder()?.join(format!("{name}.dot")))?.to_machine(&Limits::default())?)
}

/// A system that acts as a Mealy machine does, and shows nothing else of it.
pub fn played(machine: &Machine) -> SystemUnderLearning {
    let machine = Rc::new(machine.clone());
    let step = move |state: &mut usize, name: &str| {
        let letter = machine.alphabet().letter(name).expect("the run has the machine's letters");
        let output = machine.output_names()[machine.step_output(*state, letter)].clone();
        *state = machine.target(*state, letter);
        alma_core::machine::output_text(&output)
    };
    SystemUnderLearning::mealy(|| 0, step)
}

/// For each machine, the fewest resets and the fewest steps of any learner of LearnLib that got it on
/// every seed, if one did.
fn best_of_learnlib() -> Result<BTreeMap<String, Option<Cost>>> {
    let mut best = BTreeMap::<String, Option<Cost>>::new();
    for row in std::fs::read_to_string(folder()?.join("learnlib.tsv"))?.lines().skip(1) {
        let [name, _, _, resets, steps, _, capped] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("learnlib.tsv has a row without seven cells: {row}").into());
        };
        let so_far = best.entry(name.into()).or_default();
        if capped == "0" {
            let least = so_far.get_or_insert(Cost::ENDLESS);
            least.resets = least.resets.min(resets.parse()?);
            least.steps = least.steps.min(steps.parse()?);
        }
    }
    Ok(best)
}

/// Learns each machine behind the `steps` protocol, with the default settings.
pub fn beside_learnlib(host: &Host) -> Result {
    println!("\nMedians of {SEEDS} seeds. A run that ends with a wrong model counts as endless.");
    heading(
        "Machine | Right | Resets until right | Of LearnLib's best | Steps until right | Of LearnLib's best \
         | All resets | All steps | Processor time a word, with the system's",
    );
    let mut ratios = Vec::new();
    let mut right_runs = 0;
    for (name, best) in best_of_learnlib()? {
        let file = folder()?.join(format!("{name}.dot"));
        let runs = (0..SEEDS).map(|seed| learn(host, &file, seed)).collect::<Result<Vec<_>>>()?;
        let right = runs.iter().filter(|run| run.is_right).count();
        let ours = Cost::median(runs.iter().map(|run| run.until_right));
        let whole = Cost::median(runs.iter().map(|run| run.whole));
        let seconds: f64 = runs.iter().map(|run| run.processor_seconds).sum();
        let words: f64 = runs.iter().map(|run| run.whole.resets).sum();
        let ratio = best.map(|best| [ours.resets / best.resets, ours.steps / best.steps]);
        let [of_resets, of_steps] =
            ratio.map_or_else(Default::default, |pair| pair.map(|it| format!("{it:.2}")));
        println!(
            "| {name} | {right} of {SEEDS} | {} | {of_resets} | {} | {of_steps} | {} | {} | {:.0} µs |",
            ours.resets,
            ours.steps,
            whole.resets,
            whole.steps,
            seconds / words * 1e6
        );
        if let Some(ratio) = ratio {
            ratios.push(ratio);
            right_runs += right;
        }
    }
    let geometric_mean =
        |part: usize| (ratios.iter().map(|ratio| ratio[part].ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "| the {} that LearnLib learns, as a geometric mean | {right_runs} of {} | | {:.2} | | {:.2} | | | |",
        ratios.len(),
        ratios.len() * SEEDS,
        geometric_mean(0),
        geometric_mean(1)
    );
    Ok(())
}

fn learn(host: &Host, file: &Path, seed: usize) -> Result<Measurement> {
    let target = read(file)?;
    let command = json!([host.binary(), "serve", "--plugin", "m2ma", "--machine", "mealy", "--input", file]);
    // JSON's lists of strings are TOML too.
    let config = format!(
        "plugin = 'process'\nmachine = 'mealy'\nalphabet = {}\nseed = {seed}\n\
         oracle.protocol = 'steps'\noracle.command = {command}\n",
        json!(target.alphabet().names())
    );
    let [config_file, model, report, errors] =
        ["run.toml", "model.json", "report.json", "errors"].map(|name| host.file(name));
    std::fs::write(&config_file, config)?;

    let mut run = Command::new(host.binary());
    run.arg("--config").arg(config_file).arg("--output").arg(&model).arg("--report").arg(&report);
    let ended = run.stdout(Stdio::null()).stderr(std::fs::File::create(&errors)?).spawn()?.wait4()?;
    if !ended.status.success() {
        return Err(
            format!("{} with seed {seed}: {}", file.display(), std::fs::read_to_string(errors)?).into()
        );
    }
    let report: Value = serde_json::from_slice(&std::fs::read(report)?)?;
    let is_right = read(&model)?.distinguishing_word(&target, &Limits::default())?.is_none();
    Ok(Measurement {
        is_right,
        until_right: if is_right { Cost::reported(&report["last_change"]) } else { Cost::ENDLESS },
        whole: Cost::reported(&report),
        processor_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
    })
}

/// Gives the hardest machine as many resets as LearnLib had for it.
pub fn hardest() -> Result {
    let limits = Limits::default();
    let target = corpus_machine(HARDEST)?;
    let linear_target = target.to_linear(None, &limits)?;
    heading(&format!(
        "Seed, on {HARDEST} with a budget of {MOST_RESETS} | Right | States of {} | Resets until the last change | Time",
        target.states()
    ));
    for seed in 0..SEEDS {
        let mut layers = Layers::new(None)?;
        layers.set("alphabet", target.alphabet().names().to_vec().into())?;
        for assignment in [
            format!("seed={seed}"),
            format!("budget={MOST_RESETS}"),
            format!("equivalence.tests={MOST_RESETS}"),
        ] {
            layers.assign(&assignment)?;
        }
        let outcome = Run::new(&Config::new(layers)?).system(played(&target)).learn()?;
        let model = outcome.machine.as_ref().ok_or("the run left no model")?;
        let is_right = model.distinguishing_word(&linear_target, &limits)?.is_none();
        println!(
            "| {seed} | {} | {} | {} | {} |",
            if is_right { "yes" } else { "no" },
            outcome.report.states.map_or("too many to count".into(), |states| states.to_string()),
            outcome.report.last_change.oracle_queries,
            duration(outcome.report.seconds)
        );
    }
    Ok(())
}
