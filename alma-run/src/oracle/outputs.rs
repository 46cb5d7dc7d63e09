//! Whether an oracle has outputs, and of which kind: what it says itself, against the configuration.

use alma_core::machine::{MAX_OUTPUT_BITS, MachineKind};
use alma_plugin_api::Description;

use crate::config::{Config, WordKind};
use crate::failure::{Failure, Result, Status};

/// The kind of machine and its `output_bits`. A description without `machine` is a language's.
pub(super) fn settle(
    config: &Config,
    name: &str,
    description: &Description,
) -> Result<(Option<MachineKind>, Option<usize>)> {
    let Config { settings, layers, .. } = config;
    let faulty = |cause: String| {
        Failure::new(Status::Oracle, format!("the oracle `{name}` describes itself wrongly: {cause}"))
    };
    let Some(own) = &description.machine else {
        let key = match (settings.machine, settings.output_bits) {
            (None, None) => return Ok((None, None)),
            (None, Some(_)) => {
                let message = "`output_bits` needs `machine` too, which is \"mealy\" or \"moore\"";
                return Err(layers.error("output_bits", message));
            }
            (Some(_), _) => "machine",
        };
        let message = format!(
            "`{key}` is set, but the oracle `{name}` answers only yes or no\n\
             A system with outputs is a program (`process`), a file for the built-in `m2ma`, \
             or a plugin from `alma-host new-plugin --machine mealy`."
        );
        return Err(layers.error(key, message));
    };
    let kind: MachineKind = own.parse().map_err(|error: alma_core::Error| faulty(error.to_string()))?;
    if let Some(given) = settings.machine.filter(|&given| given != kind) {
        let message =
            format!("`machine` is \"{}\", but the oracle `{name}` is a {kind} machine", given.name());
        return Err(layers.error("machine", message));
    }
    if settings.words == Some(WordKind::Lasso) {
        let message = format!("`words` is \"lasso\", but a {kind} machine reads finite words");
        return Err(layers.error("words", message));
    }
    if description.lasso {
        return Err(faulty("a machine cannot read lassos".into()));
    }
    if description.output_bits.is_some_and(|bits| !(1..=MAX_OUTPUT_BITS).contains(&bits)) {
        return Err(faulty(format!("its `output_bits` must be from 1 to {MAX_OUTPUT_BITS}")));
    }
    Ok((Some(kind), settings.output_bits.or(description.output_bits)))
}
