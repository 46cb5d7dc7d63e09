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

mod answers;
pub mod config;
mod control;
mod deprecated;
pub mod digest;
pub mod export;
mod failure;
mod learn;
pub mod oracle;
pub mod output;
pub mod plugin;
mod protocol;
pub mod report;
mod run;
pub mod serve;
mod source;
pub mod stdin;

pub use config::Config;
pub use control::context::Context;
pub use control::event::Event;
pub use control::progress::Progress;
pub use control::stop::Stop;
pub use failure::{Failure, Result, Status, suggestion};
pub use oracle::{Function, SystemUnderLearning};
pub use output::count::counted;
pub use report::Report;
pub use run::Run;
pub use run::outcome::Outcome;
pub use source::{Opened, Source, SystemSource, Verdict};
