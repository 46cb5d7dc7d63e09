//! Running and measuring the release build of `alma-host`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

use crate::Result;

pub struct Host {
    binaries: PathBuf,
    scratch: tempfile::TempDir,
}

pub struct Cost {
    pub seconds: f64,
    pub megabytes: u64,
    /// Whether the status was 0 and not 1, which answers a question with no.
    pub is_yes: bool,
}

pub fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// A file of the corpus, if `ALMA_CORPUS` names one.
pub fn corpus(name: &str) -> Option<String> {
    Some(std::path::absolute(std::env::var_os("ALMA_CORPUS")?).ok()?.join(name).display().to_string())
}

impl Host {
    pub fn build() -> Result<Self> {
        let arguments = ["build", "--quiet", "--release"];
        if !Command::new(env!("CARGO")).args(arguments).current_dir(root()).status()?.success() {
            return Err("the build failed".into());
        }
        Ok(Self {
            binaries: std::env::current_exe()?.with_file_name("../release"),
            scratch: tempfile::tempdir()?,
        })
    }

    pub fn binary(&self) -> PathBuf {
        self.binaries.join("alma-host")
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Runs in a scratch folder. Arguments are separated by spaces, and `@m2ma` is that plugin's library.
    pub fn run(&self, arguments: &str, kernel: &str) -> Result<Cost> {
        self.run_binary(&self.binary(), arguments, kernel)
    }

    /// Like [`run`](Self::run), with another build of the host.
    pub fn run_binary(&self, binary: &Path, arguments: &str, kernel: &str) -> Result<Cost> {
        let expand = |argument: &str| match argument.strip_prefix('@') {
            Some(name) => self.binaries.join(format!("{DLL_PREFIX}alma_plugin_{name}{DLL_SUFFIX}")),
            None => argument.into(),
        };
        let mut command = Command::new(binary);
        command
            .args(arguments.split(' ').map(expand))
            .env("ALMA_KERNEL", kernel)
            .current_dir(self.scratch.path());
        command.stdout(Stdio::null()).stderr(std::fs::File::create(self.file("errors"))?);
        let started = Instant::now();
        let ended = command.spawn()?.wait4()?;
        if !matches!(ended.status.code(), Some(0 | 1)) {
            return Err(
                format!("alma-host {arguments}: {}", std::fs::read_to_string(self.file("errors"))?).into()
            );
        }
        Ok(Cost {
            seconds: started.elapsed().as_secs_f64(),
            megabytes: ended.rusage.maxrss / 1_000_000,
            is_yes: ended.status.success(),
        })
    }

    /// The fastest of some runs.
    pub fn best(&self, runs: usize, arguments: &str, kernel: &str) -> Result<Cost> {
        least(runs, || self.run(arguments, kernel))
    }

    pub fn report(&self, arguments: &str) -> Result<Value> {
        self.run(&format!("{arguments} -d --report report.json"), "")?;
        Ok(serde_json::from_slice(&std::fs::read(self.file("report.json"))?)?)
    }

    /// Makes a random three-letter M2MA, and returns the arguments that learn it.
    pub fn random_m2ma(&self, dimension: usize) -> Result<String> {
        self.run(
            &format!("generate m2ma --dimension {dimension} --letters 3 --seed 1 --output random.json"),
            "",
        )?;
        Ok("--plugin @m2ma --input random.json".into())
    }
}

/// The fastest of some runs.
pub fn least(runs: usize, run: impl Fn() -> Result<Cost>) -> Result<Cost> {
    let costs = (0..runs).map(|_| run()).collect::<Result<Vec<_>>>()?;
    Ok(costs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?)
}

pub fn number(report: &Value, key: &str) -> f64 {
    report[key].as_f64().unwrap_or(f64::NAN)
}

/// Membership queries ÷ k · d².
pub fn query_ratio(report: &Value) -> f64 {
    let letters = report["alphabet"].as_array().map_or(0, Vec::len) as f64;
    number(report, "membership_queries") / letters / number(report, "dimension").powi(2)
}
