//! What says of a shard's file which batch it belongs to, and that it is whole.
//!
//! It stands beside the file, since the rows of a shard are those of one run and nothing more.

use std::path::{Path, PathBuf};

use alma_core::format::Text;
use alma_run::digest::file_sha256;
use alma_run::{Result, output};
use serde::{Deserialize, Serialize};

pub const EXTENSION: &str = "receipt";

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Receipt {
    /// A digest of the automata, and of all settings that change a row.
    pub batch: String,
    /// The rows of all shards together.
    pub rows: usize,
    pub shard: usize,
    pub shards: usize,
    /// The digest of the shard's file, once that is finished.
    pub sha256: Option<String>,
}

impl Receipt {
    pub fn path_for(shard: &Path) -> PathBuf {
        let mut path = shard.as_os_str().to_owned();
        path.push(format!(".{EXTENSION}"));
        path.into()
    }

    /// `None` if the shard has none.
    pub fn of(shard: &Path) -> Result<Option<Self>> {
        let path = Self::path_for(shard);
        if !path.exists() {
            return Ok(None);
        }
        let text = Text::read(&path)?;
        let damaged = |error: toml::de::Error| {
            text.error(format!("this receipt is damaged ({}); convert its shard again", error.message()))
        };
        Ok(Some(toml::from_str(&text.without_comments()?).map_err(damaged)?))
    }

    /// This receipt, for the file as it is now.
    pub fn signed(&self, shard: &Path) -> Self {
        Self { sha256: file_sha256(shard), ..self.clone() }
    }

    /// Whether an earlier run has finished this very shard, and its file is untouched.
    pub fn is_on_file(&self, shard: &Path) -> bool {
        shard.is_file() && Self::of(shard).ok().flatten() == Some(self.signed(shard))
    }

    pub fn write(&self, shard: &Path) -> Result<()> {
        output::write(Some(&Self::path_for(shard)), |out| {
            let keys = toml::to_string(self).map_err(std::io::Error::other)?;
            write!(out, "# Keep this beside its shard, for `alma-host join`.\n{keys}")
        })
    }
}
