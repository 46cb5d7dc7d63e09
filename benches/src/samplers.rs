//! Guided tests, uniform tests and the truth, side by side.

use alma_core::buchi::Nba;
use alma_core::equivalence::{Sampler, TestSettings, Tests};
use alma_core::generate::Recipe;
use alma_core::learn::Learner;
use alma_core::oracle::NbaOracle;
use alma_core::words::Alphabet;
use alma_core::{Limits, Random};

use crate::host::{Host, corpus, number};
use crate::{Result, heading};

const AUTOMATA: usize = 100;
/// Larger ones only take longer.
const DIMENSIONS: std::ops::RangeInclusive<usize> = 30..=1500;

pub fn compare(host: &Host) -> Result {
    heading("Dimension reached, seeds 1 to 5 | Guided | Uniform | The truth");
    for name in ["nba/NBA_exp3", "nba/NBA_exp4", "nba/NBA_exp5", "suba/SUBA_exp3"] {
        let Some(file) = corpus(&format!("{name}.txt")) else { continue };
        let dimension = |flags: String| {
            Ok(number(&host.report(&format!("--plugin nba --input {file} {flags}"))?, "dimension")
                .to_string())
        };
        let seeds = |sampler| -> Result<String> {
            let flags = |seed| {
                format!(
                    "--eq approximate --sampler {sampler} --tests 100000 --max-length 25 --limit 10000 --seed {seed}"
                )
            };
            Ok((1..=5).map(flags).map(dimension).collect::<Result<Vec<_>>>()?.join(", "))
        };
        println!(
            "| {name} | {} | {} | {} |",
            seeds("guided")?,
            seeds("uniform")?,
            dimension("--eq exact".into())?
        );
    }

    heading(&format!(
        "{AUTOMATA} random NBAs | Exact language found | Mean share of the true dimension | Least share"
    ));
    let targets = random_targets()?;
    for sampler in [Sampler::Guided, Sampler::Uniform] {
        let share = |(nba, truth): &(Nba, usize)| Ok(learned_dimension(nba, sampler)? as f64 / *truth as f64);
        let shares = targets.iter().map(share).collect::<Result<Vec<_>>>()?;
        // A hypothesis of the true dimension is the target.
        let exact = shares.iter().filter(|&&share| share == 1.0).count();
        let (mean, least) =
            (shares.iter().sum::<f64>() / AUTOMATA as f64, shares.iter().copied().fold(1.0, f64::min));
        println!("| {sampler:?} | {exact} | {:.1}% | {:.1}% |", 100.0 * mean, 100.0 * least);
    }
    Ok(())
}

/// Automata of 4 to 8 states and 2 to 4 letters, with 0.5 to 1.5 transitions for each state and letter.
fn random_targets() -> Result<Vec<(Nba, usize)>> {
    let (mut random, mut limits, mut targets) = (Random::new(2027), Limits::default(), Vec::new());
    limits.max_states = 50_000;
    while targets.len() < AUTOMATA {
        let (states, letters, density) =
            (4 + random.below(5), 2 + random.below(3), 0.5 + random.below(11) as f64 / 10.0);
        let removals = ((states * states * letters) as f64 * (states as f64 / density).ln()) as usize;
        let recipe = Recipe { states, removals, finals: 1 + random.below(states / 2) };
        let nba = recipe.nba(&Alphabet::new(["a", "b", "c", "d"].into_iter().take(letters))?, &mut random)?;
        let dimension = nba.to_m2ma(&limits).map_or(0, |model| model.dimension());
        if nba.states() >= 4 && DIMENSIONS.contains(&dimension) {
            targets.push((nba, dimension));
        }
    }
    Ok(targets)
}

fn learned_dimension(nba: &Nba, sampler: Sampler) -> Result<usize> {
    let (limits, mut settings) = (Limits::default(), TestSettings::default());
    (settings.sampler, settings.lassos) = (sampler, true);
    let mut learner = Learner::new(nba.lasso_alphabet(), &limits);
    learner.learn(&mut NbaOracle::new(nba.clone()), &mut Tests::new(settings, &limits), None)?;
    Ok(learner.hypothesis().dimension())
}
