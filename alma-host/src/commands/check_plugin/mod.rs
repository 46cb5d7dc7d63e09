//! `check-plugin`: what a plugin is, and whether its answers agree with each other.

mod language;
mod system;
mod trials;

use alma_run::digest::file_sha256;
use alma_run::oracle::{self, Profile};
use alma_run::output::print_line;
use alma_run::plugin::PROCESS;
use alma_run::{Config, Failure, Result, Status};

use crate::flags::Sources;
use crate::interrupt;

#[derive(clap::Args)]
pub struct Arguments {
    /// A plugin library, or m2ma, suba, nba or ltl
    #[arg(value_name = "PATH")]
    plugin: String,
    #[command(flatten)]
    sources: Sources,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut config = arguments.sources.load(Some(&arguments.plugin), Vec::new())?;
    // The trials are of the plugin itself, so they run it in this process.
    config.settings.isolate.enabled = false;
    let limits = config.settings.apply_limits(interrupt::stop());
    if arguments.plugin == PROCESS {
        return Err(Failure::usage(
            "`process` is no library, and a program's answers are checked during each run",
        ));
    }
    let plugin = oracle::load_plugin(&config)?;
    let identity = &plugin.identity;
    let options = super::plugins::options(identity);
    print_line(format_args!(
        "name:      {}\nversion:   {}\nABI:       {}\noptions:   {options}",
        identity.name,
        identity.version,
        plugin.abi_version()
    ))?;
    if let Some(hash) = plugin.library.as_deref().and_then(file_sha256) {
        print_line(format_args!("sha256:    {hash}"))?;
    }
    if plugin.aborts_on_panic() {
        print_line(
            "panics:    end the host, and lose the model, since it is built with panic = \"abort\"; \
             build it with \"unwind\", or run it with --isolate",
        )?;
    }
    if plugin.is_system() {
        let open = |config: &Config| oracle::open_system(config, interrupt::context());
        try_out(&mut config, open, |profile, system| system::Trials::new(profile, system, limits).run())
    } else {
        let open = |config: &Config| oracle::open_plugin(config, &plugin, interrupt::stop());
        try_out(&mut config, open, |profile, instance| language::Trials::new(profile, instance).run())
    }
}

/// Opens the oracle, and puts it through its trials.
fn try_out<Oracle>(
    config: &mut Config,
    open: impl Fn(&Config) -> Result<(Profile, Oracle)>,
    trials: impl FnOnce(&Profile, Oracle) -> Result<Status>,
) -> Result<Status> {
    let opened = open(config).or_else(|failure| {
        // An oracle that brings no alphabet can be tried on any.
        let had_none = config.settings.alphabet.get_or_insert_default().is_empty();
        config.settings.alphabet = Some(vec!["a".into(), "b".into()]);
        if had_none && failure.status == Status::Usage { open(config) } else { Err(failure) }
    });
    let (profile, oracle) = match opened {
        Err(Failure { status: Status::Oracle, message }) => {
            return print_line(format_args!("FAILED  creation: {message}")).map(|()| Status::No);
        }
        Err(Failure { status: Status::Usage, message }) if config.settings.oracle.is_empty() => {
            return Err(Failure::usage(format!(
                "{message}\nTo try the plugin, give it settings: --config run.toml, --input or --set."
            )));
        }
        opened => opened?,
    };
    print_line(format_args!("alphabet:  {}", profile.alphabet.summary()))?;
    trials(&profile, oracle)
}
