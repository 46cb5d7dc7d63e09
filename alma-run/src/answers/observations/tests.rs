use std::path::Path;
use std::time::Instant;

use alma_core::Random;

use super::*;
use crate::control::event::Watcher;
use crate::oracle::{Function, open_function};

/// Outputs the sum of its letters' numbers so far, modulo 3.
#[derive(Default)]
struct Sum {
    is_moore: bool,
    has_steps: bool,
    sum: u32,
    resets: u64,
    steps: u64,
    /// The step of this number gives a wrong output.
    slip: u64,
}

impl Steps for Sum {
    fn reset(&mut self) -> Result<Option<String>> {
        self.resets += 1;
        self.sum = 0;
        Ok(self.is_moore.then(|| "0".into()))
    }

    fn step(&mut self, letter: Letter) -> Result<String> {
        self.steps += 1;
        self.sum = (self.sum + letter.0) % 3;
        Ok(if self.steps == self.slip { "slip".into() } else { self.sum.to_string() })
    }
}

impl System for Sum {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        // Backwards, as workers may answer.
        for index in (0..words.len()).rev() {
            let mut outputs: Vec<String> = self.reset()?.into_iter().collect();
            for &letter in words.get(index) {
                outputs.push(self.step(letter)?);
            }
            let first = if self.is_moore && !self.has_steps { outputs.len() - 1 } else { 0 };
            answer(index, &outputs[first..].iter().map(String::as_str).collect::<Vec<_>>());
        }
        Ok(())
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        if self.has_steps { Some(self) } else { None }
    }
}

fn parts(settings: &[&str]) -> (Config, Profile, Rc<Meter>) {
    let config = Config::read(None, &[&["alphabet=abc"], settings].concat()).unwrap();
    let (profile, _) = open_function(&config, Function::new(|_| true)).unwrap();
    let meter = Meter::new(&config.settings, Instant::now(), Default::default(), Watcher::new(|_| ()));
    (config, profile, meter)
}

/// Runs `questions`, and checks the meter against the system's own counts.
fn observe<T>(settings: &[&str], system: &mut Sum, questions: impl FnOnce(&mut Observations) -> T) -> T {
    let (config, profile, meter) = parts(settings);
    let kind = if system.is_moore { MachineKind::Moore } else { MachineKind::Mealy };
    let result = questions(&mut Observations::of_system(&config, &profile, system, kind, &meter).unwrap());
    assert_eq!((meter.cost().oracle_queries, meter.cost().oracle_letters), (system.resets, system.steps));
    result
}

fn words(texts: &[&str]) -> Words {
    texts.iter().map(|text| text.bytes().map(|byte| Letter((byte - b'a').into())).collect::<Word>()).collect()
}

fn cache_in(folder: &Path) -> String {
    format!("cache.path={}", folder.join("cache").display())
}

/// Asks by batches and by steps, checks each output, and returns the tree as text.
fn ask_at_random(observer: &mut Observations) -> Result<String> {
    let mut random = Random::new(1);
    let mut draw = || (0..1 + random.below(7)).map(|_| Letter(random.below(3) as u32)).collect::<Word>();
    for _ in 0..40 {
        let mut batch: Words = (0..5).map(|_| draw()).collect();
        observer.observe(&batch)?;
        let stepped = draw();
        stepped.iter().try_fold(NodeId::ROOT, |node, &letter| observer.step(node, letter))?;
        batch.push(&stepped);
        for word in batch.iter() {
            let tree = observer.tree();
            let output = tree.output(tree.descendant(NodeId::ROOT, word).unwrap()).unwrap();
            let sum: u32 = word.iter().map(|letter| letter.0).sum();
            assert!([&(sum % 3).to_string(), "slip"].contains(&tree.output_name(output)));
        }
    }
    Ok(format!("{:?}", observer.tree()))
}

#[test]
fn only_the_longest_of_unknown_words_are_run() {
    let mut system = Sum::default();
    observe(&[], &mut system, |observer| {
        observer.observe(&words(&["ab", "", "abc", "c", "a", "abc"])).unwrap();
        observer.observe(&words(&["ab", "c", "abb"])).unwrap();
        // The first two letters of `abc` and `abb` have been heard twice.
        observer.observe_again(&words(&["ab", "c", "c"])).unwrap();
    });
    assert_eq!((system.resets, system.steps), (4, 8));
}

#[test]
fn steps_go_on_without_a_reset() {
    let mut system = Sum { has_steps: true, ..Sum::default() };
    observe(&[], &mut system, |observer| {
        for word in words(&["abc", "ab", "abcc", "ac"]).iter() {
            word.iter().try_fold(NodeId::ROOT, |node, &letter| observer.step(node, letter)).unwrap();
        }
    });
    assert_eq!((system.resets, system.steps), (2, 6));
}

#[test]
fn a_resumed_run_has_the_same_tree_and_asks_only_for_a_sample() {
    for (is_moore, has_steps) in [(false, false), (false, true), (true, false), (true, true)] {
        let folder = tempfile::tempdir().unwrap();
        let cache = cache_in(folder.path());
        let [uncached, first, resumed] = [&[][..], &[&cache[..]], &[&cache[..]]].map(|settings| {
            observe(settings, &mut Sum { is_moore, has_steps, ..Sum::default() }, |observer| {
                let sampled = observer.store.meter().cost();
                let tree = ask_at_random(observer).unwrap();
                (tree, sampled, observer.store.meter().cost())
            })
        });
        assert!(uncached == first && first.0 == resumed.0);
        assert!(resumed.1 == resumed.2 && (1..=32).contains(&resumed.1.oracle_queries));
    }
}

#[test]
fn every_slip_is_shown_and_leaves_the_cache() {
    for has_steps in [false, true] {
        let questions = |observer: &mut Observations| {
            observer.observe(&words(&["abc", "abb", "ca"]))?;
            words(&["caab"])
                .letters()
                .iter()
                .try_fold(NodeId::ROOT, |node, &letter| observer.step(node, letter))?;
            observer.observe_again(&words(&["abc", "abb", "caab"]))?;
            Ok(observer.tree().output_names().to_vec())
        };
        let mut sound = Sum { has_steps, ..Sum::default() };
        let right: Result<_> = observe(&[], &mut sound, questions);
        for slip in 1..=sound.steps {
            let folder = tempfile::tempdir().unwrap();
            let cache = cache_in(folder.path());
            let error =
                observe(&[&cache], &mut Sum { has_steps, slip, ..Sum::default() }, questions).unwrap_err();
            assert!(error.is_contradiction() && error.to_string().contains("slip"), "{error}");
            let next = observe(&[&cache], &mut Sum { has_steps, ..Sum::default() }, questions);
            assert_eq!(next.ok(), right.clone().ok(), "slip {slip}");
        }
    }
}

#[test]
fn votes_outweigh_a_slip() {
    let right = observe(&["votes=3"], &mut Sum::default(), ask_at_random).unwrap();
    for slip in [1, 20, 300] {
        let mut system = Sum { slip, has_steps: true, ..Sum::default() };
        assert!(observe(&["votes=3"], &mut system, ask_at_random).unwrap() == right);
    }
}

#[test]
fn the_budget_is_never_exceeded() {
    for budget in 1..30 {
        let mut system = Sum { has_steps: true, ..Sum::default() };
        let error = observe(&[&format!("budget={budget}")], &mut system, ask_at_random).unwrap_err();
        assert!(Meter::is_refusal(&error) && system.resets <= budget && system.resets + 5 > budget);
    }
}

#[test]
fn a_language_shares_its_cache_with_the_table_learner_and_not_with_a_machine() {
    let folder = tempfile::tempdir().unwrap();
    let (config, profile, meter) = parts(&[&cache_in(folder.path()), "equivalence.tests=500"]);
    let is_even = Function::new(|word| word.len() % 2 == 0);
    crate::Run::new(&config).function(is_even).learn().unwrap().into_model().unwrap();

    let mut is_even = |word: &[Letter]| word.len().is_multiple_of(2);
    let mut observer = Observations::of_language(&config, &profile, &mut is_even, &meter).unwrap();
    let sampled = meter.cost();
    observer.observe(&words(&["", "a", "ab"])).unwrap();
    assert_eq!(observer.tree().output_names(), ["1", "0"]);
    assert_eq!(meter.cost(), sampled);
    drop(observer);

    let refusal =
        Observations::of_system(&config, &profile, &mut Sum::default(), MachineKind::Mealy, &meter).err();
    assert!(refusal.unwrap().to_string().contains("yes-or-no answers"));
}

#[test]
fn the_stored_cache_of_traces_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/stored/cache-2.sqlite");
    std::fs::copy(stored, folder.path().join("cache")).unwrap();
    observe(&[&cache_in(folder.path())], &mut Sum { has_steps: true, ..Sum::default() }, |observer| {
        let sampled = observer.store.meter().cost();
        ask_at_random(observer).unwrap();
        assert_eq!(observer.store.meter().cost(), sampled);
    });
}
