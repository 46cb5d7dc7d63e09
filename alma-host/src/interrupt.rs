//! Signals, and the context that they stop.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use alma_run::{Context, Status, Stop};

/// Signals that come closer together are one: `timeout` sends its own to the process and then to
/// the group, and a terminal that closes sends one itself and another through the shell.
const SAME_SIGNAL: Duration = Duration::from_millis(500);

static CONTEXT: OnceLock<Context> = OnceLock::new();
static HAS_WORK_TO_SAVE: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and termination signals end the process with status 130. `host` starts this program.
pub fn catch_signals(host: Vec<String>) {
    let mut context = Context::default();
    context.host = host;
    let _ = CONTEXT.set(context);
    let mut first = None;
    let handler = move || {
        stop().interrupt();
        let is_second = first.get_or_insert_with(Instant::now).elapsed() > SAME_SIGNAL;
        if is_second || !HAS_WORK_TO_SAVE.load(Ordering::Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
    };
    if let Err(error) = listen(handler) {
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

#[cfg(unix)]
fn listen(mut handler: impl FnMut() + Send + 'static) -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithOrigin;

    let is_in_background = is_ignored(SIGINT);
    let unless_ignored =
        [SIGHUP, SIGTERM, SIGXCPU, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = SignalsInfo::<WithOrigin>::new(unless_ignored.chain([SIGINT]))?;
    let handle_all = move || {
        for origin in &mut signals {
            match origin.signal {
                // Past `ulimit -f` the write then fails, and is reported like a full disk.
                SIGXFSZ => {}
                // A script's background job is deaf to the keyboard, but not to `kill -INT`.
                SIGINT if is_in_background && origin.process.is_none() => {}
                // This one comes again every second, and is no sign of impatience.
                SIGXCPU if stop().is_raised() => {}
                _ => handler(),
            }
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(handle_all).map(drop)
}

/// Whether the caller wants the signal ignored, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn listen(handler: impl FnMut() + Send + 'static) -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(handler)
}
