//! Every way to a system with outputs. Most of them lead to one buffer of three items.

mod models;
mod plugins;
mod programs;
mod serving;

use crate::sandbox::Sandbox;

const LINE_SYSTEM: &str = env!("CARGO_BIN_EXE_line-system");

/// The buffer as a Mealy machine, as another tool would write it.
const MEALY_BUFFER: &str = r#"digraph {
    __start0 -> s0;
    s0 -> s1 [label="put/ok"]; s0 -> s0 [label="take/no item"];
    s1 -> s2 [label="put/ok"]; s1 -> s0 [label="take/ok"];
    s2 -> s3 [label="put/ok"]; s2 -> s1 [label="take/ok"];
    s3 -> s3 [label="put/full"]; s3 -> s2 [label="take/ok"];
}"#;

/// The buffer as a Moore machine that gives the number of its items.
const MOORE_BUFFER: &str = r#"digraph {
    node [shape=record];
    s0 [label="s0|0"]; s1 [label="s1|1"]; s2 [label="s2|2"]; s3 [label="s3|3"];
    __start0 -> s0;
    s0 -> s1 [label="put"]; s0 -> s0 [label="take"];
    s1 -> s2 [label="put"]; s1 -> s0 [label="take"];
    s2 -> s3 [label="put"]; s2 -> s1 [label="take"];
    s3 -> s3 [label="put"]; s3 -> s2 [label="take"];
}"#;

/// A sandbox with the buffer in `mealy.dot` and `moore.dot`.
fn with_buffers() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mealy.dot", MEALY_BUFFER);
    sandbox.write("moore.dot", MOORE_BUFFER);
    sandbox
}

/// Also has `run.toml` for the line system; `more` goes on in its `[oracle]` table.
fn with_program(kind: &str, protocol: &str, behaviour: &str, more: &str) -> Sandbox {
    let sandbox = with_buffers();
    let command = format!("['{LINE_SYSTEM}', '{kind}', '{protocol}', '{behaviour}']");
    let oracle = format!("[oracle]\ncommand = {command}\nprotocol = '{protocol}'\n{more}");
    let top = format!("plugin = 'process'\nalphabet = ['put', 'take']\nmachine = '{kind}'");
    sandbox.write("run.toml", format!("{top}\n{oracle}"));
    sandbox
}
