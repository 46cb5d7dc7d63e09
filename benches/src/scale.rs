//! Large inputs, and inputs ten times as large: does the cost grow only as the job needs?

use std::fs;

use crate::host::Host;
use crate::{Result, duration, heading};

/// Writes the input of a size, and returns the arguments that process it.
type Job = fn(&Host, usize) -> Result<String>;

fn states(host: &Host, count: usize) -> Result<String> {
    host.run(&format!("generate dba --states {count} --output large.txt"), "")?;
    Ok("export large.txt --output large.hoa".into())
}

fn letters(host: &Host, count: usize) -> Result<String> {
    host.run(&format!("generate m2ma --dimension 10 --letters {count} --output letters.txt"), "")?;
    Ok("--plugin m2ma --input letters.txt -d".into())
}

fn valuations(host: &Host, count: usize) -> Result<String> {
    let names: String = (0..count.ilog2()).map(|index| format!(" \"p{index}\"")).collect();
    let header = format!("HOA: v1 Start: 0 AP: {}{names} Acceptance: 2 Inf(0) & Inf(1)", count.ilog2());
    fs::write(
        host.file("wide.hoa"),
        header + " --BODY-- State: 0 [0 & 5] 0 {0} [!0 & 9] 0 {1} [t] 0 --END--",
    )?;
    Ok("--plugin nba --input wide.hoa -d".into())
}

fn word_length(host: &Host, length: usize) -> Result<String> {
    Ok(format!("{} -d --set check.max_length={length} --set check.tests=100", host.random_m2ma(20)?))
}

fn batch(host: &Host, count: usize) -> Result<String> {
    fs::write(host.file("recipe.txt"), format!("25\n1000\n1000\na b\n1\n{count} 4 1 2\n"))?;
    Ok("convert recipe.txt --from dba -a --output sizes.csv".into())
}

pub fn tenfold(host: &Host) -> Result {
    let jobs: [(&str, Job, [usize; 2]); 5] = [
        ("states, text to HOA", states, [100_000, 1_000_000]),
        ("distinct letters, learned", letters, [1000, 10_000]),
        ("valuations, learned", valuations, [4096, 65_536]),
        ("letters a word, checked", word_length, [100_000, 1_000_000]),
        ("automata, converted", batch, [10_000, 100_000]),
    ];
    heading("Number of | Size | Cost | Larger size | Cost");
    for (name, job, sizes) in jobs {
        print!("| {name} |");
        for size in sizes {
            let cost = host.run(&job(host, size)?, "")?;
            print!(" {size} | {}, {} MB |", duration(cost.seconds), cost.megabytes);
        }
        println!();
    }
    Ok(())
}
