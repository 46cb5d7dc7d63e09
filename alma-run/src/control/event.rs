//! What a run can show of its steps.

use std::cell::RefCell;
use std::rc::Rc;

use alma_core::M2ma;
use alma_core::learn::Learner;
use alma_core::m2ma::Minimization;

use crate::control::steps;

/// A step of a run.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The oracle's model is about to be minimized. Only a run that asks for this step is told of it.
    Minimizing(&'a M2ma),
    /// It has been.
    Minimized(&'a Minimization),
    /// An equivalence query was answered, and its counterexamples were used.
    Queried(&'a Learner),
    /// Something that the user should be told now, such as what a long test will cost.
    Notice(&'a str),
}

impl Event<'_> {
    /// The step as the command shows it. For a large table, that is costly.
    pub fn text(&self) -> String {
        match *self {
            Self::Minimizing(input) => steps::input(input),
            Self::Minimized(minimization) => steps::minimization(minimization),
            Self::Queried(learner) => steps::observations(learner),
            Self::Notice(notice) => notice.into(),
        }
    }
}

/// The caller's function for events, shared among the parts of a run.
#[derive(Clone)]
pub(crate) struct Watcher {
    watch: Rc<RefCell<Watch>>,
    pub sees_minimization: bool,
}

type Watch = dyn FnMut(Event);

impl Watcher {
    pub fn new(watch: impl FnMut(Event) + 'static) -> Self {
        Self { watch: Rc::new(RefCell::new(watch)), sees_minimization: false }
    }

    pub fn tell(&self, event: Event) {
        self.watch.borrow_mut()(event);
    }
}
