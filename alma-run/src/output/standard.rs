//! Standard output, which can be kept from a plugin that prints.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use super::prompt::PromptWriter;

static RESERVED: OnceLock<File> = OnceLock::new();

/// The process's standard output, also after [`reserve_stdout`].
pub fn stdout() -> Box<dyn Write> {
    shareable_stdout()
}

/// The same behind a buffer that holds nothing back for more than a moment, for [`serve`](crate::serve).
pub fn prompt_stdout() -> impl Write {
    PromptWriter::new(shareable_stdout())
}

fn shareable_stdout() -> Box<dyn Write + Send> {
    match RESERVED.get() {
        Some(file) => Box::new(file),
        None => Box::new(io::stdout()),
    }
}

/// From now on only [`stdout`] reaches standard output, and all else that the process prints goes to
/// standard error. It is for a program's `main`, before a plugin is loaded: a run never calls it.
pub fn reserve_stdout() -> io::Result<()> {
    // Only `io::stdout` writes Unicode to a Windows console, and nothing parses what appears there.
    let is_console = cfg!(windows) && io::stdout().is_terminal();
    if RESERVED.get().is_none() && !is_console {
        let _ = RESERVED.set(redirect()?);
    }
    Ok(())
}

#[cfg(unix)]
fn redirect() -> io::Result<File> {
    // Above the descriptors that a script names, so that `/dev/fd/3` cannot mean this one by mistake.
    let copy = |lowest| rustix::io::fcntl_dupfd_cloexec(io::stdout(), lowest);
    let reserved = copy(100).or_else(|_| copy(3))?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(reserved.into())
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn redirect() -> io::Result<File> {
    use std::os::windows::io::{AsHandle, AsRawHandle};

    use windows_sys::Win32::System::Console::{STD_OUTPUT_HANDLE, SetStdHandle};
    let reserved = io::stdout().as_handle().try_clone_to_owned()?;
    // SAFETY: the handle of standard error stays open for as long as the process runs.
    match unsafe { SetStdHandle(STD_OUTPUT_HANDLE, io::stderr().as_raw_handle()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(reserved.into()),
    }
}
