//! Oracles that change or err under a cache, and a disk that fills up.

use crate::sandbox::Sandbox;

const LEARN: &str = "alma-host --config run.toml --tests 300 --cache cache.sqlite -d";

/// Accepts a^n if the modulus divides n.
fn script(modulus: &str) -> String {
    format!("#!/bin/sh\nm={modulus}\nwhile read -r w; do echo $(( (${{#w}} + 1) / 2 % m == 0 )); done\n")
}

fn with_command(command: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("run.toml", format!("plugin = 'process'\nalphabet = ['a']\noracle.command = {command}"));
    sandbox.write("mq.sh", script("3"));
    sandbox
}

#[test]
fn an_edit_is_noticed_whatever_the_shape_of_the_command() {
    let setup = r#"mkdir -p bin venv; ln -s /bin/sh venv/sh; chmod +x mq.sh; ln -s ../mq.sh bin/my-mq
        printf '#!/bin/sh\nexec sh "$(dirname "$0")/mq.sh"\n' > wrapper
        printf '#!/bin/sh\nexec sh mq.sh\n' > bin/snake; chmod +x bin/snake; touch mq.py"#;
    for (command, edited) in [
        ("['venv/sh', 'mq.sh']", "mq.sh"),
        ("['sh', '-o', 'nounset', 'mq.sh']", "mq.sh"),
        ("['env', 'X=1', 'sh', 'mq.sh']", "mq.sh"),
        ("['sh', '-c', 'exec sh mq.sh']", "mq.sh"),
        ("['my-mq']", "mq.sh"),
        ("['sh', 'wrapper']", "mq.sh"),
        ("['snake', '-m', 'mq']", "mq.py"),
    ] {
        let sandbox = with_command(command);
        assert_eq!(sandbox.shell(&format!("{setup}\n{LEARN}; {LEARN}")).succeeds(), "3\n3\n");
        // No sample can notice this edit.
        sandbox.write(edited, sandbox.read(edited) + "# edited\n");
        sandbox.shell(LEARN).ends(2, &["another version", "cache.force"]);
        assert_eq!(sandbox.shell(&format!("{LEARN} --set cache.force=true; {LEARN}")).succeeds(), "3\n3\n");
    }
}

#[test]
fn what_a_served_config_names_is_watched_too() {
    for edited in ["served.toml", "paper.txt"] {
        let sandbox = with_command("['alma-host', 'serve', '--config', 'served.toml']");
        sandbox.write("served.toml", "plugin = 'm2ma'\noracle.input = 'paper.txt'\n");
        sandbox.shell(LEARN).succeeds();
        sandbox.write(edited, sandbox.read(edited) + "// edited\n");
        sandbox.shell(LEARN).ends(2, &[&format!("{edited} has changed")]);
    }
}

#[test]
fn the_sample_notices_what_no_file_shows() {
    let sandbox = with_command("['sh', 'mq.sh']");
    sandbox.write("mq.sh", script("$MODULUS"));
    sandbox.shell(&format!("MODULUS=3 {LEARN}")).succeeds();
    let before = std::fs::read(sandbox.path("cache.sqlite")).unwrap();
    // The first changes only accepted words, and the second only rejected ones.
    for modulus in [6, 1] {
        sandbox.shell(&format!("MODULUS={modulus} {LEARN}")).ends(2, &["another oracle", "such as a"]);
    }
    assert!(before == std::fs::read(sandbox.path("cache.sqlite")).unwrap());
    assert_eq!(sandbox.shell(&format!("MODULUS=3 {LEARN}")).succeeds(), "3\n");
}

#[test]
fn a_log_that_the_command_names_is_no_change() {
    for before in ["", "echo old > words"] {
        let sandbox = with_command("['sh', '-c', 'while read -r w; do echo $w >> words; echo 1; done']");
        assert_eq!(sandbox.shell(&format!("{before}\n{LEARN}; {LEARN}; {LEARN}")).succeeds(), "1\n1\n1\n");
    }
}

#[test]
fn a_piped_input_counts_by_its_content() {
    let (sandbox, learn) = (Sandbox::new(), "alma-host --plugin nba --cache cache.sqlite -d --input");
    sandbox.shell(&format!("{learn} <(cat abbb.txt)")).succeeds();
    sandbox.shell(&format!("{learn} <(sed 's/2 b 3/2 a 3/' abbb.txt)")).ends(2, &["input file"]);
    sandbox.shell(&format!("{learn} abbb.txt; {learn} - < abbb.txt")).succeeds();
}

#[test]
fn a_slip_never_spoils_the_next_run() {
    let learn = "--config run.toml --cache cache.sqlite -d";
    for slipping_run in 0..2 {
        let sandbox = Sandbox::new();
        sandbox.configure_process("slip", "");
        for run in 0..=slipping_run {
            if run == slipping_run {
                sandbox.write("will-slip", "");
            }
            sandbox.run(learn);
        }
        assert!(!sandbox.path("will-slip").exists());
        assert_eq!(sandbox.run(learn).succeeds(), "33\n");
    }
}

#[test]
fn votes_use_no_answer_that_had_fewer() {
    let sandbox = with_command("['sh', 'mq.sh']");
    let hits = |votes| {
        let report =
            sandbox.report(&format!("--config run.toml --tests 300 --cache c.sqlite --set votes={votes}"));
        report["cache_hits"].as_u64().unwrap()
    };
    let [one, five, three, seven] = [1, 5, 3, 7].map(hits);
    assert!([one, five, seven] == [0; 3] && three > 0);
}

#[test]
fn a_full_disk_is_no_failure_of_the_oracle() {
    let sandbox = Sandbox::new();
    let learn = "alma-host --plugin ${PLUGINS}example_mq$SUFFIX --set alphabet=[a,b] --set oracle.modulus=5 \
                 --tests 20000 --set check.tests=300000 --cache cache.sqlite --report report.json -d";
    sandbox.shell(&format!("ulimit -f 200; {learn}")).ends(2, &["cannot use the cache", "free space"]);
    assert_eq!(sandbox.json("report.json")["status"], "failed");
    assert_eq!(sandbox.shell(&learn.replace("=300000", "=10")).succeeds(), "5\n");
}

#[test]
fn a_file_that_the_user_names_is_watched() {
    let sandbox = with_command("['sh', 'mq.sh']");
    sandbox.write("run.toml", sandbox.read("run.toml") + "\ncache.watch = ['rules.csv']");
    sandbox.shell(LEARN).ends(2, &["cache.watch", "rules.csv"]);
    sandbox.write("rules.csv", "1");
    assert_eq!(sandbox.shell(&format!("{LEARN}; {LEARN}")).succeeds(), "3\n3\n");
    sandbox.write("rules.csv", "2");
    sandbox.shell(LEARN).ends(2, &["rules.csv has changed"]);
    // A flag's paths start from the current folder, and name the same files.
    let elsewhere = "mkdir sub; cd sub; alma-host --config ../run.toml --cache ../cache.sqlite";
    sandbox
        .shell(&format!("{elsewhere} --set cache.watch=[../rules.csv]"))
        .ends(2, &["rules.csv has changed"]);
}
