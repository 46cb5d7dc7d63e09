//! The shortest accepted word through each live vector. A wrong hypothesis tends to reach vectors that
//! the system has no state for, and this finds them.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

#[derive(Default)]
pub struct StateCover {
    covered: usize,
}

impl TestSource for StateCover {
    fn next_word(&mut self, context: &TestContext, _: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let Some(&state) = graph.live.get(self.covered) else { return false };
        self.covered += 1;
        Path::to(state, graph, word).end_accepted();
        true
    }

    fn restart(&mut self, _: &mut Random) {
        self.covered = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn each_live_state_gives_one_accepted_word() {
        assert_eq!(draw(StateCover::default(), 10), ["ac"; 3]);
    }
}
