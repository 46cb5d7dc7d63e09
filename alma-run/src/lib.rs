//! A whole run of `alma-host`, as a library. It prints nothing and installs no signal handler:
//! warnings go to the `log` crate, and progress and cancellation are arguments of a [`Run`].
//!
//! ```
//! use alma_run::{Config, Function, Run};
//!
//! let config = Config::read(None, &["alphabet=[a,b]", "seed=1"])?;
//! let no_bb = Function::new(|word| !word.concat().contains("bb"));
//!
//! let outcome = Run::new(&config).function(no_bb).learn()?;
//! println!("{}", outcome.report.summary());
//! assert_eq!(outcome.into_model()?.dimension(), 2);
//! # Ok::<(), alma_run::Failure>(())
//! ```
//!
//! A plugin library or a process is named by the configuration, with the keys of a config file:
//!
//! ```no_run
//! # use alma_run::{Config, Run};
//! let config = Config::read(Some("run.toml".as_ref()), &["plugin=libmy_mq.so", "output.model=model.json"])?;
//! let outcome = Run::new(&config).learn()?;
//! outcome.save(&config.settings.output)?;
//! let model = outcome.into_model()?;
//! # Ok::<(), alma_run::Failure>(())
//! ```

pub mod config;
mod context;
mod count;
pub mod digest;
mod event;
pub mod export;
mod failure;
mod learn;
pub mod oracle;
mod outcome;
pub mod output;
pub mod plugin;
mod progress;
mod protocol;
pub mod report;
mod run;
pub mod serve;
mod source;
pub mod stdin;
mod steps;
mod stop;
mod summary;

pub use config::Config;
pub use context::Context;
pub use count::counted;
pub use event::Event;
pub use failure::{Failure, Result, Status, suggestion};
pub use oracle::Function;
pub use outcome::Outcome;
pub use progress::Progress;
pub use report::Report;
pub use run::Run;
pub use source::{Source, Verdict};
pub use stop::Stop;
