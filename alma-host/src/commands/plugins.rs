//! `plugins`: which oracles there are.

use alma_plugin_api::abi::Identity;
use alma_run::oracle::PROCESS_OPTIONS;
use alma_run::plugin::{self, ABI_VERSION, BUILT_IN, PROCESS, Plugin};
use alma_run::{Result, Status, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// Libraries to load and list too
    #[arg(value_name = "PATH")]
    libraries: Vec<String>,
}

pub fn options(identity: &Identity) -> String {
    match identity.options.as_deref() {
        None => "any".into(),
        Some([]) => "none".into(),
        Some(keys) => keys.join(", "),
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut lines = vec![format!("Built in (ABI version {ABI_VERSION}):")];
    for (name, purpose) in BUILT_IN {
        let options =
            if name == PROCESS { PROCESS_OPTIONS.join(", ") } else { options(&Plugin::load(name)?.identity) };
        lines.push(format!("  {name:8} {purpose}; options: {options}"));
    }
    // These are listed and not loaded, since loading runs their code.
    let installed = plugin::installed();
    if !installed.is_empty() {
        lines.push("Libraries beside this program:".into());
        lines.extend(installed.iter().map(|path| format!("  {}", path.display())));
    }
    for path in &arguments.libraries {
        let identity = Plugin::load(path)?.identity;
        lines.push(format!(
            "{path}:\n  {} {}; options: {}",
            identity.name,
            identity.version,
            options(&identity)
        ));
    }
    lines.push("Any library loads by its path. `alma-host new-plugin DIR` starts one of your own.".into());
    output::print_line(lines.join("\n")).map(|()| Status::Done)
}
