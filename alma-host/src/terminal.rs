//! Standard error: messages, the log, and the progress line that they share it with.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Writes a line. Unlike `eprintln!`, it does not panic on a closed pipe.
pub fn say(message: impl Display) {
    let write = || drop(writeln!(std::io::stderr(), "{message}"));
    match SHOWN.lock().ok().and_then(|shown| shown.clone()) {
        Some(progress) => progress.suspend(write),
        None => write(),
    }
}

pub fn start_logging() {
    let format = |_: &mut _, record: &log::Record| {
        let level = match record.level() {
            // The libraries print nothing, so this is how they tell the user what is no fault.
            _ if record.target() == "note" => "note",
            log::Level::Warn => "warning",
            other => other.as_str(),
        };
        say(format_args!("{}: {}", level.to_lowercase(), record.args()));
        Ok(())
    };
    env_logger::Builder::from_env(env_logger::Env::new().default_filter_or("warn")).format(format).init();
}

/// A progress line, shown on a terminal until it is dropped.
pub struct Progress(pub ProgressBar);

impl Progress {
    pub fn start(length: u64, style: impl FnOnce() -> ProgressStyle) -> Self {
        if !std::io::stderr().is_terminal() {
            return Self(ProgressBar::hidden());
        }
        let bar = ProgressBar::new(length).with_style(style());
        bar.enable_steady_tick(Duration::from_millis(100));
        if let Ok(mut shown) = SHOWN.lock() {
            *shown = Some(bar.clone());
        }
        Self(bar)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

pub fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are fixed")
}
