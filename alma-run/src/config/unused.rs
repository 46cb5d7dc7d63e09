//! Settings that are valid, but that other settings leave without effect.

use super::{Patience, Settings};
use crate::plugin::PROCESS;

impl Settings {
    /// A sentence for each setting that differs from its default, and that the run will not use.
    pub(crate) fn unused(&self) -> Vec<String> {
        let is_program = self.plugin.as_deref() == Some(PROCESS);
        let is_isolated = self.isolate.enabled && !is_program;
        let has_cache = self.cache.path.is_some();
        let (given, default) = (&self.isolate.patience, Patience::default());
        let not_isolated = if is_program {
            "on a program, which runs in its own processes and takes such options under [oracle]"
        } else {
            "without `isolate.enabled`"
        };
        let no_cache = "without `cache.path`";
        let rules = [
            ("isolate.enabled", self.isolate.enabled && is_program, not_isolated),
            ("isolate.workers", !is_isolated && given.workers != default.workers, not_isolated),
            ("isolate.timeout_seconds", !is_isolated && given.timeout() != default.timeout(), not_isolated),
            ("isolate.retries", !is_isolated && given.retries != default.retries, not_isolated),
            ("cache.force", !has_cache && self.cache.force, no_cache),
            ("cache.watch", !has_cache && !self.cache.watch.is_empty(), no_cache),
        ];
        let broken = rules.into_iter().filter(|(_, is_unused, _)| *is_unused);
        broken.map(|(key, _, why)| format!("`{key}` has no effect {why}")).collect()
    }
}
