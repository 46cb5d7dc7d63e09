//! `plugins`: which oracles there are.

use crate::failure::{Result, Status};
use crate::oracle::PROCESS_OPTIONS;
use crate::output;
use crate::plugin::{self, ABI_VERSION, BUILT_IN, PROCESS, Plugin};

pub fn run() -> Result<Status> {
    let mut lines = vec![format!("Built in (ABI version {ABI_VERSION}):")];
    for (name, purpose) in BUILT_IN {
        let options = if name == PROCESS {
            PROCESS_OPTIONS.join(", ")
        } else {
            Plugin::load(name)?.identity.options.unwrap_or_default().join(", ")
        };
        lines.push(format!("  {name:8} {purpose}; options: {options}"));
    }
    // These are listed and not loaded, since loading runs their code.
    let installed = plugin::installed();
    if !installed.is_empty() {
        lines.push("Libraries beside this program:".into());
        lines.extend(installed.iter().map(|path| format!("  {}", path.display())));
    }
    lines.push("Any library loads by its path. `alma-host new-plugin DIR` starts one of your own.".into());
    output::print_line(lines.join("\n")).map(|()| Status::Done)
}
