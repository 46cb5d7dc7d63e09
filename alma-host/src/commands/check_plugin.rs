//! `check-plugin`: what a plugin is, and whether its answers agree with each other.

use alma_core::equivalence::Distribution;
use alma_core::gf2::BitVector;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Letter, Trie, Word, Words, split_lasso};
use alma_core::{Error, M2ma, Random};
use alma_run::digest::file_sha256;
use alma_run::oracle::{self, Profile};
use alma_run::output::print_line;
use alma_run::plugin::{ABI_VERSION, Instance, PROCESS, Plugin};
use alma_run::{Failure, Result, Source, Status, Verdict};

use crate::flags::Sources;
use crate::interrupt;

const WORDS: usize = 500;
const MAX_LENGTH: usize = 12;
/// The rows and the columns of the trial block: more than a word of bits, and no multiple of one.
const BLOCK_SIDE: u32 = 70;

#[derive(clap::Args)]
pub struct Arguments {
    /// A plugin library, or m2ma, suba, nba or ltl
    #[arg(value_name = "PATH")]
    plugin: String,
    #[command(flatten)]
    sources: Sources,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut config = arguments.sources.load(Some(&arguments.plugin), Vec::new())?;
    config.settings.apply_limits(interrupt::stop());
    if arguments.plugin == PROCESS {
        return Err(Failure::usage(
            "`process` is no library, and a program's answers are checked during each run",
        ));
    }
    let plugin = Plugin::load(config.settings.plugin.as_deref().unwrap_or_default())?;
    let identity = &plugin.identity;
    let options = super::plugins::options(identity);
    print_line(format_args!(
        "name:      {}\nversion:   {}\nABI:       {ABI_VERSION}\noptions:   {options}",
        identity.name, identity.version
    ))?;
    if let Some(hash) = plugin.library.as_deref().and_then(file_sha256) {
        print_line(format_args!("sha256:    {hash}"))?;
    }
    if plugin.aborts_on_panic() {
        print_line(
            "panics:    end the host, and lose the model, since it is built with panic = \"abort\"; \
             build it with \"unwind\", or run it with --isolate",
        )?;
    }
    let opened = oracle::open_plugin(&config, &plugin, interrupt::stop()).or_else(|failure| {
        // An oracle that brings no alphabet can be tried on any.
        let had_none = config.settings.alphabet.get_or_insert_default().is_empty();
        config.settings.alphabet = Some(vec!["a".into(), "b".into()]);
        if had_none && failure.status == Status::Usage {
            oracle::open_plugin(&config, &plugin, interrupt::stop())
        } else {
            Err(failure)
        }
    });
    let (profile, instance) = match opened {
        Err(Failure { status: Status::Oracle, message }) => {
            return print_line(format_args!("FAILED  creation: {message}")).map(|()| Status::No);
        }
        Err(Failure { status: Status::Usage, message }) if config.settings.oracle.is_empty() => {
            return Err(Failure::usage(format!(
                "{message}\nTo try the plugin, give it settings: --config run.toml, --input or --set."
            )));
        }
        opened => opened?,
    };
    print_line(format_args!("alphabet:  {}", profile.alphabet.summary()))?;
    Trials::new(&profile, instance).run()
}

/// `Ok(false)` if the oracle lacks the ability in question.
type Trial<'a> = fn(&mut Trials<'a>) -> alma_core::Result<bool>;

struct Trials<'a> {
    profile: &'a Profile,
    instance: Instance,
    words: Words,
    random: Random,
}

impl<'a> Trials<'a> {
    fn new(profile: &'a Profile, instance: Instance) -> Self {
        let (distribution, mut random) =
            (Distribution::new(&profile.alphabet, MAX_LENGTH, profile.lassos), Random::new(0));
        let draw = |_| {
            let mut word = Word::new();
            distribution.draw(&mut random, &mut word);
            word
        };
        Self { words: (0..WORDS).map(draw).collect(), profile, instance, random }
    }

    fn run(mut self) -> Result<Status> {
        let trials: [(&str, &str, Trial); 8] = [
            ("", "the empty word works", Self::empty_word),
            ("", "the same word gets the same answer twice", Self::twice),
            ("batch", "batch calls agree with single ones", Self::batch),
            ("block", "block calls agree with single ones", Self::block),
            ("model", "its model agrees with its answers", Self::model),
            ("counterexamples", "its counterexamples are real", Self::counterexample),
            ("letter classes", "letters of one class act alike", Self::classes),
            ("", "it can be dropped", |trials| trials.instance.close().map(|()| true)),
        ];
        let mut abilities = vec![if self.profile.lassos { "lassos" } else { "finite words" }];
        let (mut lines, mut status) = (Vec::new(), Status::Done);
        for (ability, claim, trial) in trials {
            match trial(&mut self) {
                Ok(false) => continue,
                Ok(true) => lines.push(format!("ok      {claim}")),
                Err(Error::Limit(cause)) => lines.push(format!("skipped {claim}: {cause}")),
                Err(error) => {
                    lines.push(format!(
                        "FAILED  {claim}: {}",
                        self.profile.explain(error).message.replace('\n', "\n        ")
                    ));
                    status = Status::No;
                }
            }
            abilities.extend(Some(ability).filter(|ability| !ability.is_empty()));
        }
        print_line(format_args!("abilities: {}\n{}", abilities.join(", "), lines.join("\n"))).map(|()| status)
    }

    fn is_malformed(&self, word: &[Letter]) -> bool {
        self.profile.lassos
            && self.profile.alphabet.dollar().and_then(|dollar| split_lasso(word, dollar)).is_none()
    }

    /// Compares answers from elsewhere with those of single calls.
    fn compare(
        &mut self,
        words: &Words,
        answers: impl IntoIterator<Item = bool>,
        source: &str,
    ) -> alma_core::Result<bool> {
        for (word, other) in words.iter().zip(answers) {
            if other != (!self.is_malformed(word) && self.instance.member(word)?) {
                let message = format!(
                    "answered {} in a single call, but {} {source}",
                    u8::from(!other),
                    u8::from(other)
                );
                return Err(Error::Oracle { message, word: Some(word.to_vec()) });
            }
        }
        Ok(true)
    }

    fn singly(&mut self) -> alma_core::Result<BitVector> {
        self.words.iter().map(|word| self.instance.member(word)).collect()
    }

    /// For lassos, that is an empty u.
    fn empty_word(&mut self) -> alma_core::Result<bool> {
        let lasso = self
            .profile
            .alphabet
            .dollar()
            .filter(|_| self.profile.lassos)
            .map(|dollar| vec![dollar, Letter(0)]);
        self.instance.member(&lasso.unwrap_or_default()).map(|_| true)
    }

    fn twice(&mut self) -> alma_core::Result<bool> {
        // In the other order, which exposes an oracle that counts its calls.
        let first: Vec<_> = self.singly()?.iter().collect();
        let reversed = (0..WORDS).rev().map(|index| self.words.get(index)).collect();
        self.compare(&reversed, first.into_iter().rev(), "in an earlier one")
    }

    fn batch(&mut self) -> alma_core::Result<bool> {
        let answers = self.instance.batch(&self.words, 0, WORDS)?;
        answers.map_or(Ok(false), |answers| self.compare(&self.words.clone(), answers, "in a batch"))
    }

    /// Twice, with the tries grown in between, as the learner does it.
    fn block(&mut self) -> alma_core::Result<bool> {
        if self.profile.lassos && !self.profile.description.lasso {
            return Ok(false);
        }
        let mut tries = [Trie::default(), Trie::default()];
        for side in [BLOCK_SIDE / 10, BLOCK_SIDE] {
            for trie in &mut tries {
                for node in trie.nodes().len()..side as usize {
                    let dollar = self.profile.alphabet.dollar().filter(|_| self.random.below(6) == 0);
                    let letter =
                        dollar.unwrap_or(Letter(self.random.below(self.profile.alphabet.size()) as u32));
                    trie.push(self.random.below(node) as u32, letter);
                }
            }
            let (rows, columns): (Vec<_>, Vec<_>) = ((0..side).collect(), (0..side).rev().collect());
            let block = Block {
                table: 0,
                prefixes: tries[0].nodes(),
                suffixes: tries[1].nodes(),
                rows: &rows,
                columns: &columns,
            };
            let Some(cells) = self.instance.block(&block)? else { return Ok(false) };
            let answers = (0..cells.rows() * cells.columns())
                .map(|cell| cells.get(cell / cells.columns(), cell % cells.columns()));
            self.compare(&block.words().collect(), answers, "in a block")?;
        }
        Ok(true)
    }

    fn model(&mut self) -> alma_core::Result<bool> {
        let Some(model) = self.instance.model(&self.profile.alphabet)? else { return Ok(false) };
        self.compare(&self.words.clone(), model.accepts_all(&self.words).iter(), "by its model")
    }

    /// Against the empty language, a counterexample is an accepted word.
    fn counterexample(&mut self) -> alma_core::Result<bool> {
        match self.instance.counterexample(&M2ma::empty(&self.profile.alphabet))? {
            Some(Verdict::Counterexample(word)) => self.compare(
                &[word].into_iter().collect(),
                [true],
                "by its counterexample to the empty language",
            ),
            Some(Verdict::Equivalent) => {
                self.compare(&self.words.clone(), [false; WORDS], "by its proof that the language is empty")
            }
            verdict => Ok(verdict.is_some()),
        }
    }

    fn classes(&mut self) -> alma_core::Result<bool> {
        let classes = &self.profile.classes;
        if classes.count() == self.profile.alphabet.size() {
            return Ok(false);
        }
        let first = |word: &[Letter]| {
            word.iter().map(|&letter| classes.representatives()[classes.class_of(letter)]).collect::<Word>()
        };
        let (firsts, answers) = (self.words.iter().map(first).collect(), self.singly()?);
        self.compare(&firsts, answers.iter(), "with other letters of the same classes")
    }
}
