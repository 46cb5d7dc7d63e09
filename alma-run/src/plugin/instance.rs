//! One oracle of a plugin, behind safe methods.
#![allow(unsafe_code)]

use std::sync::Arc;
use std::time::{Duration, Instant};

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Alphabet, Letter, Node, Word, Words};
use alma_core::{Error, M2ma, Result};
use alma_plugin_api::abi::v1::{self, Handle, PluginRef};
use alma_plugin_api::{Description, Setup};

use super::boundary::{self, Refusal, import, malformed};
use super::stopping;
use crate::control::stop::Stop;
use crate::source::{Source, Verdict};

/// Batch calls are sized to take about this long, so that Ctrl-C and the cache keep up.
const BATCH_TIME: Duration = Duration::from_millis(250);
const LARGEST_BATCH: usize = 1 << 20;

/// One oracle of a plugin.
pub struct Instance {
    stop: Arc<Stop>,
    entry_points: PluginRef,
    /// From `create`, until `close`. `&mut self` keeps calls from overlapping.
    handle: Option<Handle>,
    pub(crate) description: Description,
    /// The words for the next batch call; `None` once the oracle turns out to have no such call.
    batch: Option<usize>,
}

impl Instance {
    pub(crate) fn create(
        entry_points: PluginRef,
        options: &toml::Table,
        setup: &Setup,
        stop: &Stop,
    ) -> Result<Self, Refusal> {
        let stop = stopping::register(stop);
        let (handle, mut description) = boundary::create(entry_points.create(), options, setup, &stop)?;
        // This version of the ABI has no outputs, whatever an oracle says.
        description.machine = None;
        Ok(Self { stop, entry_points, handle: Some(handle), description, batch: Some(16) })
    }

    fn handle(&self) -> Handle {
        self.handle.expect("a closed oracle is not called")
    }

    /// One call, for one word.
    #[inline]
    pub fn member(&mut self, word: &[Letter]) -> Result<bool> {
        // SAFETY: the handle is live.
        let answer = unsafe { self.entry_points.member()(self.handle(), bytemuck::cast_slice(word).into()) };
        import(answer, "in a query").map_err(|error| match error {
            Error::Oracle { message, .. } | Error::Invalid(message) => {
                self.stop.unless_raised(Error::Oracle { message, word: Some(word.to_vec()) })
            }
            other => other,
        })
    }

    /// One batch call, for the words from `first` up to `end`.
    pub fn batch(&mut self, words: &Words, first: usize, end: usize) -> Result<Option<Vec<bool>>> {
        let start = if first == 0 { 0 } else { words.ends()[first - 1] };
        let ends: Vec<_> = words.ends()[first..end].iter().map(|end| end - start).collect();
        let letters = bytemuck::cast_slice(&words.letters()[start..words.ends()[end - 1]]);
        // SAFETY: the handle is live.
        let answers =
            unsafe { self.entry_points.members()(self.handle(), letters.into(), ends.as_slice().into()) };
        let answers = import(answers, "in a batch of queries");
        match answers
            .map_err(|error| self.blame(error, (first..end).map(|index| words.get(index).to_vec())))?
            .into_option()
        {
            Some(answers) if answers.len() != ends.len() => {
                Err(malformed("too few or too many answers for a batch"))
            }
            answers => Ok(answers.map(Vec::from)),
        }
    }

    /// Asks for the words of a failed call one by one, to name the one that fails.
    fn blame(&mut self, error: Error, words: impl Iterator<Item = Word>) -> Error {
        let error = self.stop.unless_raised(error);
        let (Error::Oracle { message, .. } | Error::Invalid(message)) = error else { return error };
        let (started, mut first) = (Instant::now(), None);
        for word in words.take_while(|_| started.elapsed() < 20 * BATCH_TIME) {
            if let Err(error) = self.member(&word) {
                return error;
            }
            first.get_or_insert(word);
        }
        Error::Oracle {
            message: format!(
                "{message}\nNo single query fails like that; the word below is the call's first."
            ),
            word: first,
        }
    }
}

impl Membership for Instance {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let mut done = 0;
        while let Some(size) = self.batch.filter(|_| done < words.len()) {
            self.stop.check()?;
            let (end, started) = (words.len().min(done + size), Instant::now());
            self.batch = self.batch(words, done, end)?.map(|answers| {
                let pace = (end - done) as f64 * BATCH_TIME.as_secs_f64() / started.elapsed().as_secs_f64();
                (done..end).zip(answers).for_each(|(index, accepted)| answer(index, accepted));
                done = end;
                (pace as usize).clamp(1, LARGEST_BATCH)
            });
        }
        for index in done..words.len() {
            self.stop.check()?;
            answer(index, self.member(words.get(index))?);
        }
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        let Block { table, prefixes, suffixes, rows, columns } = *block;
        let nodes = |nodes| bytemuck::cast_slice::<Node, [u32; 2]>(nodes).into();
        let exported = v1::Block {
            table,
            prefixes: nodes(prefixes),
            suffixes: nodes(suffixes),
            rows: rows.into(),
            columns: columns.into(),
        };
        // SAFETY: the handle is live.
        let cells = unsafe { self.entry_points.block()(self.handle(), exported) };
        let cells =
            import(cells, "in a block of queries").map_err(|error| self.blame(error, block.words()))?;
        let matrix = |words| {
            BitMatrix::from_words(Vec::from(words), rows.len(), columns.len())
                .ok_or_else(|| malformed("cells that do not fit the block"))
        };
        if cells.is_some() {
            // An oracle that answers blocks is built for bulk, and small batches would only slow it.
            self.batch = self.batch.map(|_| LARGEST_BATCH);
        }
        cells.into_option().map(matrix).transpose()
    }
}

impl Source for Instance {
    fn model(&mut self, alphabet: &Alphabet) -> Result<Option<M2ma>> {
        // SAFETY: the handle is live.
        let model = import(unsafe { self.entry_points.model()(self.handle()) }, "while building its model")?;
        let checked = |model: v1::Model| {
            alma_oracles::from_model(model.into(), alphabet)
                .ok_or_else(|| malformed("a model whose sizes do not fit its dimension or the alphabet"))
        };
        model.into_option().map(checked).transpose()
    }

    fn counterexample(&mut self, hypothesis: &M2ma) -> Result<Option<Verdict>> {
        let model = alma_oracles::to_model(hypothesis).into();
        // SAFETY: the handle is live.
        let verdict = unsafe { self.entry_points.counterexample()(self.handle(), model) };
        let checked = |verdict| match verdict {
            v1::Verdict::Equivalent => Ok(Verdict::Equivalent),
            v1::Verdict::NoneFound => Ok(Verdict::NoneFound),
            v1::Verdict::Counterexample(word)
                if word.iter().all(|&letter| (letter as usize) < hypothesis.alphabet().size()) =>
            {
                Ok(Verdict::Counterexample(word.into_iter().map(Letter).collect()))
            }
            v1::Verdict::Counterexample(_) => {
                Err(malformed("a counterexample with a letter outside the alphabet"))
            }
        };
        import(verdict, "in its search for a counterexample")?.into_option().map(checked).transpose()
    }

    fn close(&mut self) -> Result<()> {
        let Some(handle) = self.handle.take() else { return Ok(()) };
        // SAFETY: the handle is live, and taking it keeps it from being used again.
        import(unsafe { self.entry_points.destroy()(handle) }, "when it was dropped")
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // A run that gets here without closing has failed already, and says so.
        let _ = self.close();
    }
}
