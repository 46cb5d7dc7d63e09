//! `new-plugin`: a crate that builds into a working oracle.

use std::fs;
use std::path::{Path, PathBuf};

use alma_run::{Failure, Result, Status, output};

const API: &str = "alma-plugin-api";

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../templates/", $name, ".in"))
    };
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A new or empty folder, whose name becomes the plugin's
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Start from an oracle of infinite words
    #[arg(long)]
    lasso: bool,
    /// Start from a system with outputs
    #[arg(long, value_name = "KIND", value_parser = ["mealy", "moore"], conflicts_with = "lasso")]
    machine: Option<String>,
    /// Take alma-plugin-api from a checkout or a git repository [default: a copy inside the crate]
    #[arg(long, value_name = "PATH|URL")]
    api: Option<String>,
}

pub fn run(Arguments { folder, lasso, machine, api }: &Arguments) -> Result<Status> {
    let absolute = std::path::absolute(folder).map_err(|error| output::cannot_write(folder, error))?;
    let name = absolute.file_name().unwrap_or_default().to_string_lossy();
    if !name.starts_with(|c: char| c.is_ascii_alphabetic())
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        || name == API
    {
        return Err(Failure::usage(format!(
            "`{name}` cannot name a crate: use a letter, then letters, digits, `-` and `_`"
        )));
    }
    if folder.exists() && !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(output::cannot_write(folder, "it exists, and is not an empty folder"));
    }
    let library = libloading::library_filename(name.replace('-', "_")).to_string_lossy().into_owned();
    let source = api.as_deref().map_or(Ok(format!("path = \"{API}\"")), api_source)?;
    let fill = |template: &str| {
        template.replace("{{name}}", &name).replace("{{library}}", &library).replace("{{api}}", &source)
    };
    let (code, config) = match machine.as_deref() {
        Some("mealy") => (template!("mealy.rs"), template!("mealy.toml")),
        Some(_) => (template!("moore.rs"), template!("moore.toml")),
        None if *lasso => (template!("lasso.rs"), template!("lasso.toml")),
        None => (template!("finite.rs"), template!("finite.toml")),
    };
    let own = [
        ("Cargo.toml", template!("Cargo.toml")),
        ("README.md", template!("README.md")),
        (".gitignore", "/target\n"),
        ("run.toml", config),
        ("src/lib.rs", code),
    ];
    let copied = alma_plugin_api::SOURCES
        .iter()
        .filter(|_| api.is_none())
        .map(|(path, text)| (Path::new(API).join(path), text.to_string()));
    for (path, text) in own.into_iter().map(|(path, template)| (path.into(), fill(template))).chain(copied) {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .map_err(|error| Failure::usage(format!("cannot create {}: {error}", folder.display())))?;
        output::write(Some(&path), |out| out.write_all(text.as_bytes()))?;
    }
    let shown = folder.display();
    output::print_line(format_args!(
        "Created {shown}. The oracle is in src/lib.rs. Next:\n  cd {shown}\n  cargo build --release\n  \
         alma-host --plugin target/release/{library} --config run.toml"
    ))?;
    Ok(Status::Done)
}

/// The dependency's source, in Cargo's syntax.
fn api_source(api: &str) -> Result<String> {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    if api.contains("://") {
        return Ok(format!("git = {}", quoted(api)));
    }
    // Cargo takes git's short form `user@host:path` only as a URL.
    if let Some((host, path)) = api.split_once(':').filter(|(host, _)| host.contains('@')) {
        return Ok(format!("git = {}", quoted(&format!("ssh://{host}/{path}"))));
    }
    let is_api = |folder: &PathBuf| folder.join("src/abi/v1.rs").is_file();
    let found = [Path::new(api).join(API), api.into()]
        .into_iter()
        .find(is_api)
        .and_then(|folder| std::path::absolute(folder).ok());
    let missing =
        || Failure::usage(format!("--api {api}: this is neither a URL nor a checkout that holds {API}"));
    Ok(format!("path = {}", quoted(&found.ok_or_else(missing)?.to_string_lossy())))
}
