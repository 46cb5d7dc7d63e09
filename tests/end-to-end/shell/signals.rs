//! Signals, as a terminal, `nohup`, `timeout` and a scheduler send them.

use std::process::Child;
use std::thread::sleep;
use std::time::Duration;

use crate::sandbox::{Run, Sandbox, eventually, signal};

/// A run whose oracle waits in the middle until the file `resume` is there, and the host's number.
fn paused(sandbox: &Sandbox, before: &str, flags: &str) -> (Child, String) {
    sandbox.configure_process("slow", "");
    let script =
        format!("exec {before} alma-host --config run.toml -o model.txt --report report.json {flags}");
    let host = sandbox.script(&script).spawn().unwrap();
    eventually("the oracle waits", || sandbox.path("hanging").exists());
    let number = host.id().to_string();
    (host, number)
}

#[test]
fn under_nohup_a_hang_up_changes_nothing() {
    let sandbox = Sandbox::new();
    let (host, number) = paused(&sandbox, "nohup", "");
    assert!(signal("HUP", &number));
    sleep(Duration::from_millis(200));
    sandbox.write("resume", "");
    Run::of(host).ends(0, &["dimension 33"]);
}

#[test]
fn two_signals_at_once_are_one_and_a_later_one_ends_the_host() {
    let sandbox = Sandbox::new();
    let arguments = "--plugin @misbehaving --set alphabet=[a,b] --set oracle.fault=loop -o model.txt";
    let mut host = sandbox
        .command(arguments)
        .stderr(std::fs::File::create(sandbox.path("log")).unwrap())
        .spawn()
        .unwrap();
    eventually("the plugin is stuck", || sandbox.read("log").contains("stuck"));
    let twice = format!("kill {0}; sleep 0.02; kill {0}", host.id());
    sandbox.shell(&twice).succeeds();
    sleep(Duration::from_secs(1));
    assert!(host.try_wait().unwrap().is_none(), "it still hopes to save its model");
    assert!(signal("INT", &host.id().to_string()));
    Run::of(host).ends(130, &[]);
}

#[test]
fn a_signal_to_every_process_of_the_job_is_an_interruption() {
    let sandbox = Sandbox::new();
    let (host, number) = paused(&sandbox, "", "");
    sandbox.shell(&format!("kill $(cat pids); sleep 0.05; kill {number}")).succeeds();
    Run::of(host).ends(130, &["interrupted"]);
    assert!(sandbox.json("report.json")["status"] == "interrupted" && sandbox.path("model.txt").exists());
}

#[test]
fn no_clock_runs_while_the_job_is_suspended() {
    let sandbox = Sandbox::new();
    let (host, number) = paused(&sandbox, "", "--set oracle.timeout_seconds=3");
    assert!(signal("STOP", &number));
    sleep(Duration::from_millis(3200));
    assert!(signal("CONT", &number));
    sleep(Duration::from_millis(100));
    sandbox.write("resume", "");
    Run::of(host).ends(0, &["dimension 33"]);
}

#[test]
fn a_killed_host_takes_along_all_that_its_workers_started() {
    let sandbox = Sandbox::new();
    sandbox.shell("mkfifo held").succeeds();
    // The reader of this pipe ends when the last of its writers has.
    let mut reader = sandbox.script("exec cat held").spawn().unwrap();
    sandbox.write("mq.sh", "exec 3> held\nsleep 150 &\nexec line-oracle slow\n");
    let (mut host, _) = paused(&sandbox, "", "--set oracle.command=[sh,mq.sh]");
    host.kill().unwrap();
    host.wait().unwrap();
    eventually("the worker's child is gone", || reader.try_wait().unwrap().is_some());
}

#[cfg(target_os = "linux")]
#[test]
fn a_host_killed_while_it_writes_leaves_no_file() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("out")).unwrap();
    let mut host = sandbox.command("generate m2ma --dimension 8000 -o out/large.txt").spawn().unwrap();
    let (descriptors, out) = (format!("/proc/{}/fd", host.id()), sandbox.path("out").canonicalize().unwrap());
    eventually("it writes", || {
        std::fs::read_dir(&descriptors).unwrap().flatten().map(|entry| entry.path()).any(|path| {
            path.read_link().is_ok_and(|file| file.starts_with(&out))
                && path.metadata().is_ok_and(|file| file.len() > 0)
        })
    });
    host.kill().unwrap();
    host.wait().unwrap();
    assert_eq!(out.read_dir().unwrap().count(), 0);
}

#[test]
fn a_worker_has_time_to_save_its_state() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("", "");
    let learn = "alma-host --config run.toml --set oracle.command=[sh,mq.sh] -d";
    sandbox.write("mq.sh", "line-oracle; sleep 2; touch saved");
    sandbox.shell(&format!("{learn}; rm saved")).succeeds();
    sandbox.write("mq.sh", "trap 'touch saved' TERM; line-oracle; sleep 150");
    sandbox
        .shell(&format!("{learn} --set oracle.shutdown_seconds=0.1; rm saved"))
        .ends(0, &["shutdown_seconds"]);

    sandbox.write("mq.sh", "trap 'touch saved; exit' TERM; line-oracle slow");
    let (host, number) = paused(&sandbox, "", "--set oracle.command=[sh,mq.sh]");
    assert!(signal("INT", &number));
    Run::of(host).ends(130, &[]);
    assert!(sandbox.path("saved").exists());
}
