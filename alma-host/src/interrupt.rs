//! Signals, and the context that they stop.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use alma_run::{Context, Status, Stop};

static CONTEXT: OnceLock<Context> = OnceLock::new();
static HAS_WORK_TO_SAVE: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and termination signals end the process with status 130. `host` starts this program.
pub fn catch_signals(host: Vec<String>) {
    let mut context = Context::default();
    context.host = host;
    let _ = CONTEXT.set(context);
    let handler = || {
        if !HAS_WORK_TO_SAVE.load(Ordering::Relaxed) || !stop().interrupt() {
            std::process::exit(Status::Interrupted as i32);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        log::warn!("Ctrl-C will end the run without writing anything: {error}");
    }
}

/// While there is work to save, the first signal only raises the flag. A second one ends the process.
pub fn defer(has_work_to_save: bool) {
    HAS_WORK_TO_SAVE.store(has_work_to_save, Ordering::Relaxed);
}

pub fn context() -> &'static Context {
    CONTEXT.get_or_init(Context::default)
}

pub fn stop() -> &'static Stop {
    &context().stop
}
