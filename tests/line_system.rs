//! A system for the line protocol that can misbehave: `line-system mealy|moore words|steps [BEHAVIOUR]`.
//!
//! It is a buffer of three items, with the letters `put` and `take`. As a Mealy machine it says how a
//! letter went, and as a Moore machine how many items it holds. Most faults strike at a `put` into the
//! full buffer. It notes its process number in `pids`, and each line in `heard`, in its working folder.

use std::fs::File;
use std::io::{self, Write};
use std::time::Duration;

const CAPACITY: usize = 3;

struct Buffer {
    is_moore: bool,
    behaviour: String,
    items: usize,
    steps: usize,
}

impl Buffer {
    fn reset(&mut self) -> String {
        if self.behaviour != "no-reset" {
            self.items = 0;
        }
        if self.is_moore { self.items.to_string() } else { String::new() }
    }

    fn step(&mut self, letter: &str) -> String {
        self.steps += 1;
        let result = match letter {
            "put" if self.items == CAPACITY => "full",
            "take" if self.items == 0 => "no%20item",
            _ => "ok",
        };
        if result == "ok" {
            self.items = if letter == "put" { self.items + 1 } else { self.items - 1 };
        }
        let output = if self.is_moore { self.items.to_string() } else { result.into() };
        match self.behaviour.as_str() {
            "counter" => self.steps.to_string(),
            _ if result != "full" => output,
            "too-few" => String::new(),
            "too-many" => format!("{output} up"),
            "two-lines" => format!("{output}\n{output}"),
            "exit" => std::process::exit(7),
            "exit-once" if File::create_new("exited").is_ok() => std::process::exit(7),
            "cut-short" => {
                print!("fu");
                let _ = io::stdout().flush();
                std::process::exit(7)
            }
            "hang" => {
                std::thread::sleep(Duration::from_secs(600));
                output
            }
            _ => output,
        }
    }
}

fn main() -> io::Result<()> {
    let argument = |place| std::env::args().nth(place).unwrap_or_default();
    let mut buffer = Buffer { is_moore: argument(1) == "moore", behaviour: argument(3), items: 0, steps: 0 };
    let takes_steps = argument(2) == "steps";
    let append = |name| File::options().create(true).append(true).open(name);
    append("pids")?.write_all(format!("{}\n", std::process::id()).as_bytes())?;
    let mut heard = append("heard")?;
    for line in io::stdin().lines() {
        let line = line?;
        heard.write_all(format!("{line}\n").as_bytes())?;
        if takes_steps {
            println!("{}", if line.is_empty() { buffer.reset() } else { buffer.step(&line) });
            continue;
        }
        let mut outputs = vec![buffer.reset()];
        outputs.extend(line.split_whitespace().map(|letter| buffer.step(letter)));
        let first = if buffer.is_moore { outputs.len() - 1 } else { 1 };
        println!("{}", outputs[first..].join(" "));
    }
    Ok(())
}
