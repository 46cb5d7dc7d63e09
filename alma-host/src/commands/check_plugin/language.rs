//! The trials of an oracle that answers yes or no.

use alma_core::gf2::BitVector;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Letter, Trie, Word, Words, split_lasso};
use alma_core::{Error, M2ma, Random};
use alma_run::oracle::Profile;
use alma_run::plugin::Instance;
use alma_run::{Result, Source, Status, Verdict};

use super::trials::{self, Trial, WORDS, random_words};

/// The rows and the columns of the trial block: more than a word of bits, and no multiple of one.
const BLOCK_SIDE: u32 = 70;

pub struct Trials<'a> {
    profile: &'a Profile,
    instance: Instance,
    words: Words,
    random: Random,
}

impl<'a> Trials<'a> {
    pub fn new(profile: &'a Profile, instance: Instance) -> Self {
        let mut random = Random::new(0);
        Self { words: random_words(profile, &mut random), profile, instance, random }
    }

    pub fn run(mut self) -> Result<Status> {
        let trials: [Trial<Self>; 8] = [
            ("", "the empty word works", Self::empty_word),
            ("", "the same word gets the same answer twice", Self::twice),
            ("batch", "batch calls agree with single ones", Self::batch),
            ("block", "block calls agree with single ones", Self::block),
            ("model", "its model agrees with its answers", Self::model),
            ("counterexamples", "its counterexamples are real", Self::counterexample),
            ("letter classes", "letters of one class act alike", Self::classes),
            ("", "it can be dropped", |trials| trials.instance.close().map(|()| true)),
        ];
        let profile = self.profile;
        trials::run(&mut self, &trials, profile, if profile.lassos { "lassos" } else { "finite words" })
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
