//! `plugins`: which oracles there are.

use alma_plugin_api::abi::Identity;
use alma_run::oracle::{PROCESS_OPTIONS, PROTOCOL_OPTION};
use alma_run::plugin::{self, ABI_VERSION, BUILT_IN, PROCESS, Plugin, SYSTEM_ABI_VERSION};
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
    let mut lines = vec![format!("Built in (ABI versions {ABI_VERSION} and {SYSTEM_ABI_VERSION}):")];
    for (name, purpose) in BUILT_IN {
        let options = if name == PROCESS {
            format!("{}, {PROTOCOL_OPTION}", PROCESS_OPTIONS.join(", "))
        } else {
            options(&Plugin::load(name)?.identity)
        };
        lines.push(format!("  {name:8} {purpose}; options: {options}"));
    }
    // These are listed and not loaded, since loading runs their code.
    let installed = plugin::installed();
    if !installed.is_empty() {
        lines.push("Libraries beside this program:".into());
        lines.extend(installed.iter().map(|path| format!("  {}", path.display())));
    }
    for path in &arguments.libraries {
        let plugin = Plugin::load(path)?;
        let Identity { name, version, .. } = &plugin.identity;
        let kind = if plugin.is_system() { ", a system with outputs" } else { "" };
        lines.push(format!("{path}:\n  {name} {version}{kind}; options: {}", options(&plugin.identity)));
    }
    lines.push("Any library loads by its path. `alma-host new-plugin DIR` starts one of your own.".into());
    output::print_line(lines.join("\n")).map(|()| Status::Done)
}
