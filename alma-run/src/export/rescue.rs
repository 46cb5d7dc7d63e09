//! Saving what was learned when the format that was asked for cannot hold it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result, Status};
use crate::output;

/// Writes JSON to a new file beside `path`, and then fails with a message that says why, and where it is.
pub fn as_json(
    what: &str,
    path: &Path,
    cause: &Failure,
    write_json: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let with_ending = |number: usize| {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".json".into() } else { format!(".{number}.json") });
        PathBuf::from(name)
    };
    let rescue = (1..).map(with_ending).find(|name| !name.exists()).expect("some name is free");
    output::write(Some(&rescue), write_json)?;
    let message =
        format!("{} is not written: {cause}\nThe {what} is saved in {}.", path.display(), rescue.display());
    Err(Failure::new(Status::Limit, message))
}
