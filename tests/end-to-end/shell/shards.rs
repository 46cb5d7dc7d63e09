//! Shards, and the recipes that run and join them.

use crate::sandbox::Sandbox;

const JOIN: &str = r#""$ROOT/recipes/join.sh" all.csv results-*-of-3.csv"#;

/// Runs tasks of an array of three as Slurm starts them, and returns what they say.
fn submit(sandbox: &Sandbox, tasks: &str, seed: u32) -> String {
    let script = format!(
        r#"export SLURM_ARRAY_TASK_COUNT=3 SLURM_CPUS_PER_TASK=1
        for task in {tasks}; do
          SLURM_ARRAY_TASK_ID=$task bash "$ROOT/recipes/slurm.sbatch" recipe.txt --from dba --seed {seed}
        done"#
    );
    sandbox.shell(&script).ends(0, &[]).err
}

fn in_one_run(sandbox: &Sandbox, seed: u32) -> String {
    sandbox.run(&format!("convert recipe.txt --from dba --seed {seed}")).succeeds()
}

#[test]
fn joining_needs_every_row_once() {
    let sandbox = Sandbox::new();
    submit(&sandbox, "1 2", 0);
    sandbox.shell(JOIN).ends(2, &["80 of 120 rows", "shard 3/3"]);
    assert_eq!(submit(&sandbox, "1 2 3", 0).matches("complete already").count(), 2);
    sandbox.shell(&format!("{JOIN} results-2-of-3.csv")).ends(2, &["row 2 is in"]);
    let whole = sandbox.read("results-3-of-3.csv");
    sandbox.write("results-3-of-3.csv", &whole[..=whole.trim_end().rfind('\n').unwrap()]);
    sandbox.shell(JOIN).ends(2, &["results-3-of-3.csv", "has changed"]);
    assert!(!sandbox.path("all.csv").exists());

    submit(&sandbox, "3", 0);
    sandbox.shell(JOIN).ends(0, &["120 rows"]);
    assert_eq!(sandbox.read("all.csv"), in_one_run(&sandbox, 0));
}

#[test]
fn the_shards_of_another_batch_are_neither_reused_nor_joined() {
    let sandbox = Sandbox::new();
    submit(&sandbox, "1 2 3", 0);
    submit(&sandbox, "1 2", 1);
    sandbox.shell(JOIN).ends(2, &["different batches"]);
    submit(&sandbox, "3", 1);
    sandbox.shell(JOIN).succeeds();
    assert_eq!(sandbox.read("all.csv"), in_one_run(&sandbox, 1));
}

#[test]
fn shards_without_receipts_are_checked_as_far_as_their_rows_allow() {
    let sandbox = Sandbox::new();
    let convert = |shard| {
        format!("alma-host convert recipe.txt --from dba --shard {shard}/3 > results-{shard}-of-3.csv")
    };
    sandbox.shell(&format!("{}; {}; {JOIN}", convert(1), convert(2))).ends(2, &["shard 3/3"]);
    sandbox.shell(&format!("{}; {JOIN}", convert(3))).ends(0, &["not proven"]);
    assert_eq!(sandbox.read("all.csv"), in_one_run(&sandbox, 0));
}
