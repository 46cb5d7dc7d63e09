//! `join`: the shards of a batch as the file that one run would have written.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use alma_core::format::Text;
use alma_run::{Failure, Result, Status, counted, output};

use super::receipt::{self, Receipt};
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Arguments {
    /// The files of `convert --shard`, all of them, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// Where to write the CSV [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

struct Shard {
    text: Text,
    receipt: Option<Receipt>,
}

impl Shard {
    fn read(path: &Path) -> Result<Self> {
        let (receipt, text) = (Receipt::of(path)?, Text::read(path)?);
        let fault = match &receipt {
            Some(Receipt { sha256: None, .. }) => {
                "its run has not finished, and these rows are an earlier run's"
            }
            Some(receipt) if receipt.signed(path) != *receipt => "it has changed since `convert` wrote it",
            _ if !text.content().starts_with("index,") => "this is no CSV as `convert` writes it",
            _ if !text.content().ends_with('\n') => "its last row is cut off",
            _ => return Ok(Self { text, receipt }),
        };
        Err(text.error(format!("{fault}; convert this shard again")).into())
    }

    fn header(&self) -> &str {
        self.text.content().lines().next().unwrap_or_default()
    }

    /// Each row with its index.
    fn rows(&self) -> Result<Vec<(usize, &str)>> {
        let indexed = |(number, row): (usize, _)| {
            let index = str::split_once(row, ',').and_then(|(index, _)| index.parse().ok());
            let malformed = || self.text.error_on_line(number, "expected a row that starts with its index");
            Ok((index.filter(|&index| index > 0).ok_or_else(malformed)?, row))
        };
        (1..).zip(self.text.content().lines()).skip(1).map(indexed).collect()
    }

    fn batch(&self) -> (Option<(&str, usize)>, &str) {
        (self.receipt.as_ref().map(|receipt| (receipt.batch.as_str(), receipt.rows)), self.header())
    }
}

pub fn run(Arguments { shards: paths, output: target }: &Arguments) -> Result<Status> {
    output::check(target.as_deref(), paths)?;
    // A pattern such as `results-*` takes in the receipts.
    let paths = paths.iter().filter(|path| path.extension().is_none_or(|end| end != receipt::EXTENSION));
    let shards = paths.map(|path| Shard::read(path)).collect::<Result<Vec<_>>>()?;
    let first =
        shards.first().ok_or_else(|| Failure::usage("name the shards, and not only their receipts"))?;
    if let Some(other) = shards.iter().find(|shard| shard.batch() != first.batch()) {
        let cause = match (&first.receipt, &other.receipt) {
            (Some(_), None) | (None, Some(_)) => "only one of them has a receipt",
            _ => "they are of different batches or settings",
        };
        let (first, other) = (first.text.name(), other.text.name());
        return Err(Failure::usage(format!("cannot join {first} and {other}: {cause}")));
    }
    let mut rows = BTreeMap::new();
    for shard in &shards {
        for (index, row) in shard.rows()? {
            if let Some((_, earlier)) = rows.insert(index, (row, shard.text.name())) {
                return Err(shard.text.error(format!("row {index} is in {earlier} too")).into());
            }
        }
    }
    let (total, stride) = match &first.receipt {
        Some(receipt) => (receipt.rows, receipt.shards.max(1)),
        None => (rows.keys().last().copied().unwrap_or(0), stride_of(&shards)?),
    };
    if rows.len() != total || !rows.keys().copied().eq(1..=total) {
        return Err(incomplete(&rows, total, stride));
    }
    output::write(target.as_deref(), |out| {
        writeln!(out, "{}", first.header())?;
        rows.values().try_for_each(|(row, _)| writeln!(out, "{row}"))
    })?;
    if first.receipt.is_none() {
        log::warn!(
            "without receipts it is not proven that these shards are of one batch, and that its last rows \
             are there; `convert --shard I/N --output FILE` writes them"
        );
    }
    let [rows, shards] = [(total, "row", "rows"), (shards.len(), "shard", "shards")]
        .map(|(count, one, many)| counted(count as u64, one, many));
    say(format_args!("Joined {rows} from {shards}."));
    Ok(Status::Done)
}

/// The number of shards, as the distance between two rows of one.
fn stride_of(shards: &[Shard]) -> Result<usize> {
    for shard in shards {
        if let [(first, _), (second, _), ..] = shard.rows()?[..] {
            return Ok(first.abs_diff(second));
        }
    }
    Err(Failure::usage(
        "these shards have no receipts, and too few rows to show how many there are; \
         make them with `convert --shard I/N --output FILE`",
    ))
}

fn incomplete<T>(rows: &BTreeMap<usize, T>, total: usize, stride: usize) -> Failure {
    const SHOWN: usize = 20;
    let missing = (1..=total).filter(|index| !rows.contains_key(index)).take(SHOWN);
    let shards: BTreeSet<_> = missing.map(|index| (index - 1) % stride + 1).collect();
    let more = if shards.len() == SHOWN { ", ..." } else { "" };
    let shards: Vec<_> = shards.iter().map(|shard| format!("{shard}/{stride}")).collect();
    Failure::usage(format!(
        "these files hold {} of {}; rows are missing from shard {}{more}",
        rows.len(),
        counted(total as u64, "row", "rows"),
        shards.join(", ")
    ))
}
