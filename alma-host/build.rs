//! Finds the commit that is being built, for `--version`.

use std::path::Path;
use std::process::Command;

/// So many digits of the commit are shown, as git shows them by default.
const DIGITS: usize = 7;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let mut version = std::env::var("CARGO_PKG_VERSION").expect("cargo sets it");
    if let Some(commit) = commit_of_package().or_else(commit_of_checkout) {
        version += &format!(" ({})", commit.chars().take(DIGITS).collect::<String>());
    }
    println!("cargo::rustc-env=ALMA_VERSION={version}");
}

/// `cargo package` notes the commit in a file of JSON, as `"sha1": "…"`.
fn commit_of_package() -> Option<String> {
    let note = std::fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let (_, rest) = note.split_once("\"sha1\"")?;
    rest.split('"').nth(1).map(String::from)
}

fn commit_of_checkout() -> Option<String> {
    // A copy of the sources may lie inside another project's repository, whose commits say nothing about ours.
    let repository = Path::new(&git(&["rev-parse", "--show-toplevel"])?).canonicalize().ok()?;
    if repository != Path::new("..").canonicalize().ok()? {
        return None;
    }
    // The log of HEAD grows with each commit and each checkout.
    for file in ["HEAD", "logs/HEAD"] {
        if let Some(path) = git(&["rev-parse", "--git-path", file]).filter(|path| Path::new(path).exists()) {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    git(&["rev-parse", "HEAD"])
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}
