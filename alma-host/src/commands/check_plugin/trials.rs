//! Running a list of trials, and printing how each went.

use alma_core::equivalence::Distribution;
use alma_core::words::{Word, Words};
use alma_core::{Error, Random};
use alma_run::oracle::Profile;
use alma_run::output::print_line;
use alma_run::{Result, Status};

/// Enough to meet most states of a small oracle, and few enough for a slow one.
pub const WORDS: usize = 500;
const MAX_LENGTH: usize = 12;

/// The optional ability that a trial is about, if any; what it claims; and the trial itself, which
/// returns `Ok(false)` if the oracle lacks that ability.
pub type Trial<Subject> = (&'static str, &'static str, fn(&mut Subject) -> alma_core::Result<bool>);

pub fn random_words(profile: &Profile, random: &mut Random) -> Words {
    let distribution = Distribution::new(&profile.alphabet, MAX_LENGTH, profile.lassos);
    let draw = |_| {
        let mut word = Word::new();
        distribution.draw(random, &mut word);
        word
    };
    (0..WORDS).map(draw).collect()
}

/// `kind` says what the oracle answers, and heads the list of its abilities.
pub fn run<Subject>(
    subject: &mut Subject,
    trials: &[Trial<Subject>],
    profile: &Profile,
    kind: &str,
) -> Result<Status> {
    let mut abilities = vec![kind];
    let mut lines = Vec::new();
    let mut status = Status::Done;
    for &(ability, claim, trial) in trials {
        match trial(subject) {
            Ok(false) => continue,
            Ok(true) => lines.push(format!("ok      {claim}")),
            Err(Error::Limit(cause)) => lines.push(format!("skipped {claim}: {cause}")),
            Err(error) => {
                let cause = profile.explain(error).message.replace('\n', "\n        ");
                lines.push(format!("FAILED  {claim}: {cause}"));
                status = Status::No;
            }
        }
        if !ability.is_empty() {
            abilities.push(ability);
        }
    }
    print_line(format_args!("abilities: {}\n{}", abilities.join(", "), lines.join("\n"))).map(|()| status)
}
