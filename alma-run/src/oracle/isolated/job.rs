//! What the host and a child tell each other, as JSON.

use std::path::PathBuf;

use alma_plugin_api::abi::Identity;
use alma_plugin_api::{Description, Setup};
use serde::{Deserialize, Serialize};

/// The lists are the letters of the alphabet that the host has settled.
#[derive(Clone, Serialize, Deserialize)]
pub enum Job {
    Identify,
    Describe,
    Model(Vec<String>),
    Serve(Vec<String>),
}

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub plugin: String,
    /// As TOML, which keeps every number as it is.
    pub options: String,
    pub setup: Setup,
    /// Whether `$` among the letters of a job is a letter of finite words.
    #[serde(default)]
    pub has_ordinary_dollar: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Described {
    pub identity: Identity,
    pub library: Option<PathBuf>,
    pub oracle: Description,
}
