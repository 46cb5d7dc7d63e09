//! A scratch folder in which to run the host.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use serde_json::Value;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
pub const LINE_ORACLE: &str = env!("CARGO_BIN_EXE_line-oracle");

/// `cargo test` builds neither another package's binary nor its libraries, so this does.
pub static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(LINE_ORACLE).parent().unwrap();
    let profile = if folder.ends_with("release") { "release" } else { "dev" };
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--quiet", "--workspace", "--exclude", "alma-tests", "--profile", profile]);
    assert!(
        build.arg("--target-dir").arg(folder.parent().unwrap()).current_dir(ROOT).status().unwrap().success()
    );
    folder.into()
});

/// The program under test. `ALMA_HOST` names another build of it, such as an earlier release.
pub static HOST: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::var_os("ALMA_HOST").map_or_else(|| BUILT.join("alma-host"), PathBuf::from));

pub fn library_name(name: &str) -> String {
    format!("{DLL_PREFIX}{name}{DLL_SUFFIX}")
}

/// Waits for what another process is about to do.
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "it never happened that {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(unix)]
pub fn signal(name: &str, process: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).output().unwrap().status.success()
}

/// Starts with a copy of `configs/inputs`.
pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.copy_from("configs/inputs");
        sandbox
    }

    pub fn copy_from(&self, folder: &str) {
        for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), self.0.path().join(entry.file_name())).unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Writes `run.toml` for the line oracle; `more` goes on in its `[oracle]` table.
    pub fn configure_process(&self, behaviour: &str, more: &str) {
        let oracle = format!("[oracle]\ncommand = ['{LINE_ORACLE}', '{behaviour}']\n{more}");
        self.write(
            "run.toml",
            format!("plugin = 'process'\nalphabet = ['a', 'b']\nequivalence.tests = 3000\n{oracle}"),
        );
    }

    /// Arguments are separated by spaces, outside single quotes. `@nba` is that plugin's library, and
    /// `~/` the repository.
    pub fn command(&self, arguments: &str) -> Command {
        let expand = |argument: &str| match (argument.strip_prefix('@'), argument.strip_prefix("~/")) {
            (Some(name), _) => BUILT.join(library_name(&format!("alma_plugin_{name}"))),
            (_, Some(path)) => Path::new(ROOT).join(path),
            _ => argument.into(),
        };
        let mut command = Command::new(&*HOST);
        for (index, part) in arguments.split('\'').enumerate() {
            if index % 2 == 1 {
                command.arg(part)
            } else {
                command.args(part.split_whitespace().map(expand))
            };
        }
        self.place(command)
    }

    /// A line for bash, with `bin` here, the host and the line oracle on its PATH. `$PLUGINS` followed by
    /// `nba$SUFFIX` is that plugin's library, and `$ROOT` the repository.
    #[cfg(unix)]
    pub fn script(&self, script: &str) -> Command {
        let folders = [self.path("bin"), HOST.parent().unwrap().into(), BUILT.clone()];
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths(folders.into_iter().chain(std::env::split_paths(&inherited)));
        let mut command = Command::new("bash");
        command.args(["-e", "-o", "pipefail", "-c", script]).env("PATH", path.unwrap()).env("ROOT", ROOT);
        command.env("PLUGINS", BUILT.join(format!("{DLL_PREFIX}alma_plugin_"))).env("SUFFIX", DLL_SUFFIX);
        self.place(command)
    }

    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.script(script).spawn().unwrap())
    }

    fn place(&self, mut command: Command) -> Command {
        command.current_dir(self.0.path()).env("RUST_BACKTRACE", "0").env_remove("RUST_LOG");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
        Run::of(child)
    }

    /// The report of a run that must succeed.
    #[track_caller]
    pub fn report(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --report report.json")).succeeds();
        self.json("report.json")
    }
}

impl Run {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    /// Checks the status, and that standard error holds each of the phrases.
    #[track_caller]
    pub fn ends(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        phrases
            .iter()
            .for_each(|phrase| assert!(self.err.contains(phrase), "no {phrase:?} in: {}", self.err));
        self
    }

    /// Returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.ends(0, &[]).out
    }
}
