//! The store as the learner of a machine sees it: an observation tree that grows on request.

mod subject;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use alma_core::machine::MachineKind;
use alma_core::oracle::{Membership, NodeId, ObservationTree, Observer, Steps, System};
use alma_core::words::{Letter, Word, Words};
use alma_core::{Error, Result};

use self::subject::{Subject, has_right_length};
use super::answer::{Asking, Heard, Trace};
use super::contradiction::{UNKNOWN, contradiction};
use super::meter::Meter;
use super::store::Store;
use crate::config::{Config, Votes};
use crate::oracle::Profile;

/// The traces of a system. Dropping it saves the cache file.
pub struct Observations<'a> {
    store: Store<Subject<'a>>,
    tree: ObservationTree,
    /// For each node of the tree that has an output, how often that was heard.
    heard: Vec<Option<Heard>>,
    kind: MachineKind,
    can_step: bool,
    shows_prefixes: bool,
    workers: usize,
    max_memory_mb: usize,
    /// Where the system stands, if it was last driven by steps.
    walk: Option<Walk>,
    /// The node of the latest step that the cache file answered. Steps on from there are the same hit.
    latest_hit: Option<NodeId>,
}

/// The steps since a reset.
struct Walk {
    node: NodeId,
    word: Word,
    trace: Trace,
}

impl<'a> Observations<'a> {
    /// Observes a system with outputs.
    pub fn of_system(
        config: &Config,
        profile: &Profile,
        system: &'a mut dyn System,
        kind: MachineKind,
        meter: &Rc<Meter>,
    ) -> Result<Self> {
        // A step cannot be voted on without going back.
        let can_step = system.steps().is_some() && config.settings.votes == Votes(1);
        let workers = system.workers();
        let store = Store::open(config, profile, Some(kind), Subject::System(system, kind), meter)?;
        let mut observations = Self { can_step, workers, ..Self::new(config, store, kind) };
        if kind == MachineKind::Mealy || can_step {
            observations.note_that_prefixes_show();
        }
        Ok(observations)
    }

    /// Observes a language of finite words as a Moore machine with the outputs `0` and `1`. Its cache file is
    /// that of any other yes-or-no run.
    pub fn of_language(
        config: &Config,
        profile: &Profile,
        language: &'a mut dyn Membership,
        meter: &Rc<Meter>,
    ) -> Result<Self> {
        debug_assert!(!profile.lassos, "malformed lassos would reach the oracle");
        let store = Store::open(config, profile, None, Subject::Language(language), meter)?;
        Ok(Self { workers: config.settings.workers(), ..Self::new(config, store, MachineKind::Moore) })
    }

    fn new(config: &Config, store: Store<Subject<'a>>, kind: MachineKind) -> Self {
        Self {
            store,
            tree: ObservationTree::default(),
            heard: Vec::new(),
            kind,
            can_step: false,
            shows_prefixes: false,
            workers: 1,
            max_memory_mb: config.settings.limits.max_memory_mb,
            walk: None,
            latest_hit: None,
        }
    }

    /// Words that share a prefix then check each other at no cost, so the audit would only waste resets.
    fn note_that_prefixes_show(&mut self) {
        self.shows_prefixes = true;
        self.store.witness.audit = None;
    }

    fn how_heard(&self, node: NodeId) -> Option<Heard> {
        self.heard.get(node.index()).copied().flatten()
    }

    fn needs(&self, word: &[Letter], asking: Asking) -> bool {
        match self.tree.descendant(NodeId::ROOT, word).and_then(|node| self.how_heard(node)) {
            None => !word.is_empty() || self.kind == MachineKind::Moore,
            Some(heard) => asking == Asking::Again && heard != Heard::Twice,
        }
    }

    fn ask(&mut self, words: &Words, asking: Asking) -> Result<()> {
        let needed: Vec<&[Letter]> = words.iter().filter(|word| self.needs(word, asking)).collect();
        let (batch, covered) = choose_batch(&needed, self.shows_prefixes);
        self.run(&batch, asking)?;
        // A Moore machine is free to give only the last output, even if it has given more before.
        let left_over: Vec<&[Letter]> =
            covered.into_iter().filter(|word| self.needs(word, Asking::First)).collect();
        self.run(&choose_batch(&left_over, false).0, asking)
    }

    /// Adds the traces of some words to the tree, in the words' order.
    fn run(&mut self, words: &Words, asking: Asking) -> Result<()> {
        if words.is_empty() {
            return Ok(());
        }
        self.check_memory()?;
        let cost_before = self.store.meter().cost();
        let mut traces = vec![None; words.len()];
        let outcome =
            self.store.ask(words, asking, |index, trace, heard| traces[index] = Some((trace, heard)));
        if outcome.is_err() || self.store.meter().cost() != cost_before {
            self.walk = None;
        }
        // Even after a failure each trace is compared with the tree, so that no slip stays in the cache file.
        let mut compared = Ok(());
        for (word, trace) in words.iter().zip(traces) {
            if let Some((trace, heard)) = trace {
                compared = compared.and(self.add_trace(word, &trace, heard).map(drop));
            }
        }
        // A contradiction outranks the end of a budget, after which a run may still end with status 0.
        compared.and(outcome)
    }

    /// Returns the word's node.
    fn add_trace(&mut self, word: &[Letter], trace: &str, heard: Heard) -> Result<NodeId> {
        let count = trace.split(' ').count();
        if !has_right_length(self.kind, word.len(), count) {
            return Err(Error::Invalid("the cache holds the traces of another kind of machine".into()));
        }
        if count > 1 {
            self.note_that_prefixes_show();
        }
        let mut outputs = trace.split(' ');
        let mut node = NodeId::ROOT;
        for length in 0..=word.len() {
            if length > 0 {
                node = self.tree.add_child(node, word[length - 1]);
            }
            if length + count > word.len()
                && let Some(output) = outputs.next()
                && !self.add_output(node, output, heard)
            {
                return Err(self.contradiction(word, trace));
            }
        }
        Ok(node)
    }

    /// False if the node has another output.
    fn add_output(&mut self, node: NodeId, name: &str, heard: Heard) -> bool {
        let output = self.tree.intern(name);
        if self.tree.set_output(node, output).is_err() {
            return false;
        }
        self.heard.resize(self.tree.nodes(), None);
        self.heard[node.index()] = Some(self.how_heard(node).map_or(heard, |earlier| earlier.and(heard)));
        true
    }

    /// The error for a trace that the tree does not agree with. What is now in doubt leaves the cache file.
    fn contradiction(&self, word: &[Letter], trace: &str) -> Error {
        let name = |node: Option<NodeId>| {
            let output = node.and_then(|node| self.tree.output(node));
            output.map_or(UNKNOWN, |output| self.tree.output_name(output))
        };
        let mut node = Some(NodeId::ROOT);
        let mut earlier = vec![name(node)];
        for &letter in word {
            node = node.and_then(|node| self.tree.child(node, letter));
            earlier.push(name(node));
        }
        let error = contradiction(&self.store.witness.alphabet, word, &earlier.join(" "), trace);
        if let Some(cache) = &self.store.cache {
            cache.forget_culprit(&error);
        }
        error
    }

    fn check_memory(&self) -> Result<()> {
        let most = self.max_memory_mb;
        if self.tree.bytes() > most.saturating_mul(1_000_000) {
            return Err(Error::Limit(format!(
                "the observation tree needs more than {most} MB (limits.max_memory_mb)"
            )));
        }
        Ok(())
    }

    fn steps(&mut self) -> Result<&mut dyn Steps> {
        Ok(self.store.oracle()?.steps().expect("only a system that has steps is driven by them"))
    }

    fn reset(&mut self) -> Result<Walk> {
        self.check_memory()?;
        self.store.meter().forecast();
        self.store.meter().admit(1)?;
        let first_output = self.steps()?.reset()?;
        self.store.meter().count(1, 0);
        let mut walk = Walk { node: NodeId::ROOT, word: Word::new(), trace: Trace::new() };
        match first_output {
            _ if self.kind == MachineKind::Mealy => {}
            Some(output) => self.add_step(&mut walk, &output)?,
            None => {
                let message = "gave no output at its reset, as a Moore machine must".into();
                return Err(Error::Oracle { message, word: None });
            }
        }
        Ok(walk)
    }

    /// Adds the output of the node that a walk has just reached.
    fn add_step(&mut self, walk: &mut Walk, output: &str) -> Result<()> {
        if !walk.trace.is_empty() {
            walk.trace.push(' ');
        }
        walk.trace.push_str(output);
        match self.add_output(walk.node, output, Heard::Once) {
            true => Ok(()),
            false => Err(self.contradiction(&walk.word, &walk.trace)),
        }
    }

    /// Drives the system along a word, from where it stands if that is on the way. Returns the word's node.
    fn drive(&mut self, word: &[Letter]) -> Result<NodeId> {
        let mut walk = match self.walk.take() {
            Some(walk) if word.starts_with(&walk.word) => walk,
            _ => self.reset()?,
        };
        let start = walk.word.len();
        for &letter in &word[start..] {
            let output = self.steps()?.step(letter)?;
            self.store.meter().count(0, 1);
            walk.node = self.tree.add_child(walk.node, letter);
            walk.word.push(letter);
            self.add_step(&mut walk, &output)?;
        }
        if let Some(cache) = &self.store.cache {
            cache.lengthen(&word[..start], word, &walk.trace);
            cache.report_failure()?;
        }
        Ok(self.walk.insert(walk).node)
    }
}

impl Observer for Observations<'_> {
    fn tree(&self) -> &ObservationTree {
        &self.tree
    }

    fn observe(&mut self, words: &Words) -> Result<()> {
        self.ask(words, Asking::First)
    }

    /// A word whose output was heard twice already, as that of a shared prefix is, is not run.
    fn observe_again(&mut self, words: &Words) -> Result<()> {
        self.ask(words, Asking::Again)
    }

    fn step(&mut self, node: NodeId, letter: Letter) -> Result<NodeId> {
        if let Some(child) = self.tree.child(node, letter).filter(|&child| self.how_heard(child).is_some()) {
            return Ok(child);
        }
        let mut word = self.tree.word(node);
        word.push(letter);
        if !self.can_step {
            self.run(&[word].iter().collect(), Asking::First)?;
            return Ok(self.tree.add_child(node, letter));
        }
        let stored: Option<Trace> = self.store.cache.as_ref().map_or(Ok(None), |cache| cache.get(&word))?;
        let Some(trace) = stored else { return self.drive(&word) };
        let child = self.add_trace(&word, &trace, Heard::InFile)?;
        if self.latest_hit.replace(child) != Some(node) {
            self.store.meter().count_cache_hits(1);
        }
        Ok(child)
    }

    fn can_step(&self) -> bool {
        self.can_step
    }

    fn shows_prefixes(&self) -> bool {
        self.shows_prefixes
    }

    fn workers(&self) -> usize {
        self.workers
    }

    fn words_left(&self) -> Option<u64> {
        self.store.words_left()
    }
}

/// The words that must be run, in their order, and those that another covers: by being equal to it, or with
/// `prefixes_show` by starting with it.
fn choose_batch<'w>(words: &[&'w [Letter]], prefixes_show: bool) -> (Words, Vec<&'w [Letter]>) {
    // In the order of a dictionary, a word that starts another also starts the next.
    let mut sorted: Vec<usize> = (0..words.len()).collect();
    sorted.sort_by_key(|&index| words[index]);
    let mut is_covered = vec![false; words.len()];
    for pair in sorted.windows(2) {
        let word = words[pair[0]];
        let next = words[pair[1]];
        is_covered[pair[0]] = if prefixes_show { next.starts_with(word) } else { next == word };
    }
    let mut batch = Words::default();
    let mut covered = Vec::new();
    for (&word, is_covered) in words.iter().zip(is_covered) {
        if is_covered { covered.push(word) } else { batch.push(word) }
    }
    (batch, covered)
}
