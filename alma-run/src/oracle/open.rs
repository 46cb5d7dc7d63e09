//! From a configuration to an open oracle and its alphabet.

use std::path::PathBuf;

use alma_core::Error;
use alma_core::words::{Alphabet, LetterClasses, letter_of_character};
use alma_plugin_api::abi::Identity;
use alma_plugin_api::{Description, Setup};

use super::function::Function;
use super::isolated::Isolated;
use super::process::{self, Pool};
use super::profile::{Profile, explain_refusal};
use crate::config::{Config, WordKind};
use crate::control::context::Context;
use crate::control::stop::Stop;
use crate::failure::{Failure, Result, Status};
use crate::plugin::{Instance, PROCESS, Plugin};
use crate::source::Source;

/// Opens the oracle that the configuration names.
pub fn open(config: &Config, context: &Context) -> Result<(Profile, Box<dyn Source>)> {
    let missing =
        "no oracle is named: give --plugin, or `plugin` in the config file; `alma-host plugins` lists some";
    let name = config.settings.plugin.as_deref().ok_or_else(|| Failure::usage(missing))?;
    if name == PROCESS {
        let options = Some(process::OPTIONS.map(String::from).to_vec());
        let identity = Identity { name: PROCESS.into(), version: env!("CARGO_PKG_VERSION").into(), options };
        check_options(config, &identity)?;
        let program = process::configure(config)?;
        let profile =
            Profile { is_slow: true, ..profile(config, identity, Description::default(), program.script())? };
        let pool = Pool::new(program, &profile.alphabet, &context.stop);
        Ok((profile, Box::new(pool)))
    } else if config.settings.isolate.enabled {
        let (mut isolated, description) =
            Isolated::start(config, context, name, setup(config), |identity| check_options(config, identity))
                .map_err(|failure| config.with_input_named(failure))?;
        let profile = Profile {
            is_slow: true,
            ..profile(config, description.identity, description.oracle, description.library)?
        };
        isolated.connect(&profile.alphabet);
        Ok((profile, Box::new(isolated)))
    } else {
        let (profile, instance) = open_plugin(config, &Plugin::load(name)?, &context.stop)?;
        Ok((profile, Box::new(instance)))
    }
}

pub(crate) fn open_function(config: &Config, function: Function) -> Result<(Profile, Box<dyn Source>)> {
    if config.settings.plugin.is_some() || config.settings.isolate.enabled {
        return Err(Failure::usage("the oracle is a function, so `plugin` and `isolate` cannot be set"));
    }
    let (name, version) = (function.name.clone(), function.version.clone());
    let identity = Identity { name, version, options: Some(Vec::new()) };
    check_options(config, &identity)?;
    let profile = Profile { is_slow: true, ..profile(config, identity, Description::default(), None)? };
    let source = function.start(&profile.alphabet);
    Ok((profile, source))
}

/// Makes an oracle of a loaded plugin, in this process.
pub fn open_plugin(config: &Config, plugin: &Plugin, stop: &Stop) -> Result<(Profile, Instance)> {
    check_options(config, &plugin.identity)?;
    let instance = Instance::create(plugin, &config.options(), &setup(config), stop).map_err(|refusal| {
        let key = format!("oracle.{}", refusal.option);
        match config.with_input_named(explain_refusal(&plugin.identity.name, refusal)) {
            Failure { status: Status::Usage, message } => config.layers.error(&key, message),
            other => other,
        }
    })?;
    Ok((
        profile(config, plugin.identity.clone(), instance.description.clone(), plugin.library.clone())?,
        instance,
    ))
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
    let dollar_separates = description.dollar_separates.unwrap_or(name == "m2ma");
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
    Ok(Profile { identity, description, file, alphabet, classes, lassos, is_slow: false })
}
