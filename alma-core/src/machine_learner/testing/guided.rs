//! From the sources' drafts to the next test.

use super::context::Context;
use super::coverage::Coverage;
use super::sources::{SHARES, Source};
use super::words::TestWords;
use crate::equivalence::TestSettings;
use crate::machine_learner::hypothesis::{StateGraph, Testable};
use crate::oracle::ObservationTree;
use crate::words::Word;
use crate::{Random, Result};

/// The most novel of so many drafts is run. Three times as many save a twentieth of the resets.
const DRAFTS: usize = 8;
/// The chance that the first draft is run whatever its novelty, since some faults lie on well-worn paths.
const UNCHOSEN: f64 = 0.3;
/// After so many drafts in a row that were observed before, a source gives way to a walk.
const KNOWN_DRAFTS: usize = 6;
/// The mean length of the walk that is added to each draft, since it costs no reset.
const ADDED_WALK: usize = 4;

/// The guided tests of one hypothesis.
pub(crate) struct GuidedWords<'a, H> {
    hypothesis: &'a H,
    settings: &'a TestSettings,
    coverage: Option<Coverage<'a>>,
    /// Whether a word shows the outputs of its prefixes. If not, a longer word is another test, and no more.
    shows_prefixes: bool,
}

impl<'a, H: Testable> GuidedWords<'a, H> {
    pub fn new(hypothesis: &'a H, settings: &'a TestSettings, shows_prefixes: bool) -> Self {
        Self { hypothesis, settings, coverage: None, shows_prefixes }
    }

    /// Prefers words that take paths of the hypothesis's graph that the tree's words have not.
    pub fn covering(self, graph: &'a StateGraph, tree: &ObservationTree) -> Self {
        Self { coverage: self.shows_prefixes.then(|| Coverage::new(graph, tree)), ..self }
    }

    fn draft(&self, source: Source, tree: &ObservationTree, random: &mut Random) -> Word {
        let coverage = self.coverage.as_ref();
        let mut context = Context { hypothesis: self.hypothesis, settings: self.settings, coverage, random };
        for _ in 0..KNOWN_DRAFTS {
            let mut word = source.draft(&mut context);
            if !tree.has_output_for(&word) {
                if source != Source::LiveWalk && (self.shows_prefixes || context.random.one_in(2)) {
                    context.append_walk(&mut word, ADDED_WALK);
                }
                return word;
            }
        }
        Source::LiveWalk.draft(&mut context)
    }
}

impl<H: Testable> TestWords for GuidedWords<'_, H> {
    fn next_word(&mut self, tree: &ObservationTree, random: &mut Random) -> Result<Word> {
        let (source, _) = SHARES[random.weighted(&SHARES.map(|(_, share)| share))];
        let mut word = self.draft(source, tree, random);
        // Wp words have chosen their middle already, and a pumped word is worth more than its few paths say.
        if let Some(coverage) = &self.coverage
            && !matches!(source, Source::Wp | Source::Pump)
            && !random.chance(UNCHOSEN)
        {
            let mut novelty = coverage.novelty(&word);
            for _ in 1..DRAFTS {
                let other = self.draft(source, tree, random);
                let other_novelty = coverage.novelty(&other);
                if other_novelty > novelty {
                    word = other;
                    novelty = other_novelty;
                }
            }
        }
        word.truncate(self.settings.longest_guided_test());
        if let Some(coverage) = &mut self.coverage {
            coverage.add(&word);
        }
        Ok(word)
    }
}
