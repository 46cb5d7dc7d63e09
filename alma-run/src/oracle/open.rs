//! From a configuration to an open oracle and its alphabet.

use std::path::PathBuf;

use alma_core::Error;
use alma_core::format::{Text, machine};
use alma_core::machine::MachineKind;
use alma_core::words::{Alphabet, LetterClasses, letter_of_character};
use alma_plugin_api::abi::Identity;
use alma_plugin_api::{Description, Setup};

use super::function::Function;
use super::isolated::Isolated;
use super::outputs;
use super::own_system::SystemUnderLearning;
use super::plugin_system::{ModelForm, PluginSystem};
use super::process::{self, Pool, ProgramSystem};
use super::profile::{Profile, explain_refusal};
use crate::config::{Config, WordKind};
use crate::control::context::Context;
use crate::control::stop::Stop;
use crate::failure::{Failure, Result, Status};
use crate::plugin::{Created, Instance, MACHINE_READER, PROCESS, Plugin};
use crate::source::stepwise::Stepwise;
use crate::source::{Opened, Source, SystemSource};

/// Opens the oracle that the configuration names, which must answer yes or no.
pub fn open(config: &Config, context: &Context) -> Result<(Profile, Box<dyn Source>)> {
    match open_any(config, context)? {
        (profile, Opened::Language(source)) => Ok((profile, source)),
        (profile, Opened::System(_)) => Err(has_outputs(&profile)),
    }
}

/// Opens the oracle that the configuration names, which must be a system with outputs.
pub fn open_system(config: &Config, context: &Context) -> Result<(Profile, Box<dyn SystemSource>)> {
    match open_any(config, context)? {
        (profile, Opened::System(system)) => Ok((profile, system)),
        (profile, Opened::Language(_)) => Err(lacks_outputs(&profile)),
    }
}

/// Opens the oracle that the configuration names. It is a system with outputs if `machine` is set, or
/// if the plugin or the input file says so.
pub fn open_any(config: &Config, context: &Context) -> Result<(Profile, Opened)> {
    let missing =
        "no oracle is named: give --plugin, or `plugin` in the config file; `alma-host plugins` lists some";
    let name = config.settings.plugin.as_deref().ok_or_else(|| Failure::usage(missing))?;
    if name == PROCESS {
        return open_program(config, &context.stop);
    }
    let setup = setup(config);
    if config.settings.isolate.enabled {
        let (isolated, described) =
            Isolated::start(config, context, name, setup, |identity| check_options(config, identity))
                .map_err(|failure| config.with_input_named(failure))?;
        let profile = profile(config, described.identity, described.oracle, described.library)?;
        let opened = isolated.connect(&profile);
        return Ok((Profile { is_slow: true, ..profile }, opened));
    }
    let plugin = Plugin::load_for(name, setup.machine.is_some())?;
    Ok(match create(config, &plugin, &setup, &context.stop)? {
        (profile, Created::Language(instance)) => (profile, Opened::Language(Box::new(instance))),
        (profile, Created::System(instance)) => {
            let system = Stepwise::new(instance, &context.stop);
            let form = ModelForm::of(&profile);
            (profile, Opened::System(Box::new(PluginSystem { system, form })))
        }
    })
}

/// Loads the plugin that the configuration names. For `m2ma`, that depends on what its file holds.
pub fn load_plugin(config: &Config) -> Result<Plugin> {
    Plugin::load_for(config.settings.plugin.as_deref().unwrap_or_default(), stated_machine(config).is_some())
}

fn open_program(config: &Config, stop: &Stop) -> Result<(Profile, Opened)> {
    let options = process::OPTIONS.into_iter().chain([process::PROTOCOL_OPTION]).map(String::from).collect();
    let version = env!("CARGO_PKG_VERSION").into();
    let identity = Identity { name: PROCESS.into(), version, options: Some(options) };
    check_options(config, &identity)?;
    let program = process::configure(config)?;
    let profile = profile(config, identity, description_of(config.settings.machine), program.script())?;
    let pool = Pool::new(program, &profile.alphabet, stop);
    let opened = match profile.machine {
        None => Opened::Language(Box::new(pool)),
        Some(_) => Opened::System(Box::new(ProgramSystem::new(pool))),
    };
    Ok((Profile { is_slow: true, ..profile }, opened))
}

pub(crate) fn open_function(config: &Config, function: Function) -> Result<(Profile, Box<dyn Source>)> {
    let profile = own_profile(config, &function.name, &function.version, None)?;
    let source = function.start(&profile.alphabet);
    Ok((profile, source))
}

/// Opens a system in the caller's own code.
pub fn open_own_system(
    config: &Config,
    system: SystemUnderLearning,
    stop: &Stop,
) -> Result<(Profile, Box<dyn SystemSource>)> {
    let profile = own_profile(config, &system.name, &system.version, Some(system.kind))?;
    let source = system.start(&profile.alphabet, stop);
    Ok((profile, source))
}

/// The profile of an oracle in the caller's own code.
fn own_profile(config: &Config, name: &str, version: &str, kind: Option<MachineKind>) -> Result<Profile> {
    if config.settings.plugin.is_some() || config.settings.isolate.enabled {
        return Err(Failure::usage("the oracle is a function, so `plugin` and `isolate` cannot be set"));
    }
    let identity = Identity { name: name.into(), version: version.into(), options: Some(Vec::new()) };
    check_options(config, &identity)?;
    Ok(Profile { is_slow: true, ..profile(config, identity, description_of(kind), None)? })
}

/// The description of an oracle that cannot describe itself.
fn description_of(kind: Option<MachineKind>) -> Description {
    let mut description = Description::default();
    description.machine = kind.map(|kind| kind.name().into());
    description
}

/// Makes an oracle of a loaded plugin that answers yes or no, in this process.
pub fn open_plugin(config: &Config, plugin: &Plugin, stop: &Stop) -> Result<(Profile, Instance)> {
    match create(config, plugin, &setup(config), stop)? {
        (profile, Created::Language(instance)) => Ok((profile, instance)),
        (profile, Created::System(_)) => Err(has_outputs(&profile)),
    }
}

fn create(config: &Config, plugin: &Plugin, setup: &Setup, stop: &Stop) -> Result<(Profile, Created)> {
    check_options(config, &plugin.identity)?;
    let created = plugin.create(&config.options(), setup, stop).map_err(|refusal| {
        let key = format!("oracle.{}", refusal.option);
        match config.with_input_named(explain_refusal(&plugin.identity.name, refusal)) {
            Failure { status: Status::Usage, message } => config.layers.error(&key, message),
            other => other,
        }
    })?;
    let description = created.description().clone();
    Ok((profile(config, plugin.identity.clone(), description, plugin.library.clone())?, created))
}

fn has_outputs(profile: &Profile) -> Failure {
    Failure::usage(format!("the oracle `{}` answers with outputs, not with yes or no", profile.identity.name))
}

fn lacks_outputs(profile: &Profile) -> Failure {
    Failure::usage(format!("the oracle `{}` answers yes or no, not with outputs", profile.identity.name))
}

/// The kind of machine that the settings name, or else that the built-in oracle's file says it holds.
fn stated_machine(config: &Config) -> Option<MachineKind> {
    let in_file = || {
        let input = config.input().filter(|_| config.settings.plugin.as_deref() == Some(MACHINE_READER))?;
        machine::kind_of(&Text::read(input).ok()?)
    };
    config.settings.machine.or_else(in_file)
}

fn check_options(config: &Config, identity: &Identity) -> Result<()> {
    let Some(options) = &identity.options else { return Ok(()) };
    let full = |key: &String| format!("oracle.{key}");
    let listed = if options.is_empty() { "no options".into() } else { options.join(", ") };
    let note = format!("\nThe oracle `{}` takes {listed}.", identity.name);
    config.layers.check_keys(
        config.settings.oracle.keys().map(full),
        &options.iter().map(full).collect::<Vec<_>>(),
        &note,
    )
}

fn setup(config: &Config) -> Setup {
    let (mut setup, settings) = (Setup::default(), &config.settings);
    setup.alphabet.clone_from(&settings.alphabet);
    setup.lasso = settings.words == Some(WordKind::Lasso);
    setup.machine = stated_machine(config).map(|kind| kind.name().into());
    setup.output_bits = settings.output_bits;
    setup.folder = config.layers.folder().into();
    (setup.seed, setup.threads) = (settings.seed, settings.threads);
    (setup.max_states, setup.max_memory_mb) = (settings.limits.max_states, settings.limits.max_memory_mb);
    setup
}

/// A plugin gets a space or a line end as it is, but in lines and files that letter needs a name.
fn alphabet_of(letters: &[String]) -> alma_core::Result<Alphabet> {
    Alphabet::finite(
        letters.iter().map(|name| name.parse().map_or_else(|_| name.clone(), letter_of_character)),
    )
}

/// Settles the alphabet, by the same rule as the plugin's side: its own, or else the configuration's.
fn profile(
    config: &Config,
    identity: Identity,
    description: Description,
    file: Option<PathBuf>,
) -> Result<Profile> {
    let (settings, name) = (&config.settings, &identity.name);
    let faulty = |cause: String| {
        Failure::new(Status::Oracle, format!("the oracle `{name}` describes itself wrongly: {cause}"))
    };
    let (machine, output_bits) = outputs::settle(config, name, &description)?;
    let in_config = |error: Error| config.layers.error("alphabet", format!("`alphabet`: {error}"));
    let given = settings.alphabet.as_deref().map(alphabet_of).transpose().map_err(in_config)?;
    let own = description
        .alphabet
        .as_deref()
        .map(alphabet_of)
        .transpose()
        .map_err(|error| faulty(error.to_string()))?;
    let letters = match (own, given) {
        (Some(own), Some(given))
            if own.size() != given.size() || given.names().iter().any(|name| own.letter(name).is_none()) =>
        {
            let message =
                format!("`alphabet` differs from the oracle's own, which is {}; leave it out", own.summary());
            return Err(config.layers.error("alphabet", message));
        }
        (Some(letters), _) | (None, Some(letters)) => letters,
        (None, None) => {
            let remedy =
                "put alphabet = [\"a\", \"b\"] at the top of the config file, or give --set 'alphabet=[a,b]'";
            return Err(Failure::usage(format!("the oracle `{name}` brings no alphabet; {remedy}")));
        }
    };
    if description.lasso && settings.words == Some(WordKind::Finite) {
        return Err(config
            .layers
            .error("words", format!("`words` is \"finite\", but the oracle `{name}` reads lassos")));
    }
    let lassos = description.lasso || settings.words == Some(WordKind::Lasso);
    // The `m2ma` libraries of earlier releases do not say, and to them every `$` is that of lassos.
    let dollar_separates = description.dollar_separates.unwrap_or(name == "m2ma") && machine.is_none();
    let alphabet = if lassos {
        letters.with_dollar().map_err(in_config)?
    } else if dollar_separates && settings.words != Some(WordKind::Finite) {
        Alphabet::new(letters.names())?
    } else {
        letters.clone()
    };
    let classes = match &description.letter_classes {
        None => LetterClasses::distinct(alphabet.size()),
        Some(numbers) if numbers.len() == letters.size() => {
            LetterClasses::by_key(numbers.iter().map(Some).chain(lassos.then_some(None)))
        }
        Some(_) => return Err(faulty("it needs one letter class for each letter".into())),
    };
    Ok(Profile {
        identity,
        description,
        file,
        alphabet,
        classes,
        lassos,
        machine,
        output_bits,
        is_slow: false,
    })
}
