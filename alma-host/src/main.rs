//! The program `alma-host`.

use std::process::ExitCode;

fn main() -> ExitCode {
    let program = std::env::current_exe().unwrap_or_default().to_string_lossy().into();
    ExitCode::from(alma_host::main(std::env::args_os(), vec![program]))
}
