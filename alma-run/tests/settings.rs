//! What a caller of the library sets or implements must reach the run.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::Words;
use alma_run::{Config, Context, Function, Outcome, Run, Status};

fn learn(settings: &[&str], context: &Context, function: Function) -> Outcome {
    let config = Config::read(None, &[&["alphabet=ab"], settings].concat()).unwrap();
    Run::new(&config).context(context).function(function).learn().unwrap()
}

fn even_length() -> Function {
    Function::new(|word| word.len() % 2 == 0)
}

/// Its first answer waits for the time limit, which it sees in the caller's own flag.
fn never_in_time(context: &Context) -> Function {
    let stop = context.stop.clone();
    Function::new(move |word| {
        while !stop.is_raised() {
            std::thread::sleep(Duration::from_millis(5));
        }
        word.is_empty()
    })
}

#[test]
fn each_run_with_one_context_has_its_own_time_limit() {
    let (context, few) = (Context::default(), "equivalence.tests=50");
    let in_time = learn(&[few, "limits.max_seconds=3600"], &context, even_length());
    assert!(in_time.failure.is_none());
    for seconds in ["0.01", "0.02"] {
        let limit = format!("limits.max_seconds={seconds}");
        let failure = learn(&[&limit], &context, never_in_time(&context)).failure.unwrap();
        assert!(failure.status == Status::Limit && failure.message.contains(seconds), "{failure}");
    }
    assert_eq!(learn(&[few], &context, even_length()).into_model().unwrap().dimension(), 2);

    assert!(context.stop.interrupt());
    assert_eq!(learn(&[few], &context, even_length()).failure.unwrap().status, Status::Interrupted);
}

/// The words of even length, with a count of the calls of each optional method.
#[derive(Clone, Default)]
struct Counting {
    asked_again: Rc<Cell<usize>>,
    blocks: Rc<Cell<usize>>,
}

impl Membership for Counting {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        for (index, word) in words.iter().enumerate() {
            answer(index, word.len() % 2 == 0);
        }
        Ok(())
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.asked_again.set(self.asked_again.get() + 1);
        self.members(words, answer)
    }

    fn block(&mut self, _: &Block) -> alma_core::Result<Option<BitMatrix>> {
        self.blocks.set(self.blocks.get() + 1);
        Ok(None)
    }
}

#[test]
fn a_batch_oracle_is_asked_through_all_its_methods() {
    let counting = Counting::default();
    let oracle = counting.clone();
    let outcome = learn(&["equivalence.tests=50"], &Context::default(), Function::in_batches(|_| oracle));
    assert_eq!(outcome.into_model().unwrap().dimension(), 2);
    assert!(counting.asked_again.get() > 0);
    assert!(counting.blocks.get() > 0);
}
