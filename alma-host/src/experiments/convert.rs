//! `convert`: the sizes of many automata, as CSV.

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, sync_channel};

use alma_core::{Error, Limits};
use alma_run::digest::sha256;
use alma_run::{Failure, Result, Status, counted, output};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rayon::prelude::*;

use super::batch::{Batch, Family, Item, Sizes};
use super::journal::Journal;
use super::receipt::Receipt;
use crate::flags::LimitArguments;
use crate::interrupt;
use crate::terminal::{self, Progress};

const COLUMNS: &str = "index,states,dimension,dfa_states,status";

#[derive(clap::Args)]
pub struct Arguments {
    /// A batch of SUBAs, a recipe for NBAs or DBAs, a stream of HOA automata, or many automaton files
    #[arg(value_name = "BATCH", required = true)]
    inputs: Vec<PathBuf>,
    /// What the input holds; a recipe needs nba or dba
    #[arg(long, value_name = "KIND", value_parser = PossibleValuesParser::new(Family::names()).try_map(|name| Family::named(&name)))]
    from: Option<Family>,
    /// Also count the states of each minimal DFA
    #[arg(short = 'a', long = "dfa-size")]
    dfa: bool,
    /// Do only automata I, I + N, I + 2N and so on, counting from 1; `join` puts shards together
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<(usize, usize)>,
    /// The seed of a recipe's automata
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Where to write the CSV; with a file, an interrupted batch resumes [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArguments,
}

fn parse_shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(shard, shards)| Some((shard.parse().ok()?, shards.parse().ok()?)));
    numbers.filter(|(shard, shards)| (1..=*shards).contains(shard)).ok_or("expected I/N with I from 1 to N")
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let file = arguments.output.as_deref().filter(|path| !output::is_stream(path));
    let shard_file = file.filter(|_| arguments.shard.is_some());
    let outputs = [arguments.output.clone(), file.map(Journal::path_for), shard_file.map(Receipt::path_for)];
    output::check(outputs.iter().flatten().map(PathBuf::as_path), &arguments.inputs)?;
    let limits = arguments.limits.apply()?;
    let batch = Batch::open(&arguments.inputs, arguments.from.unwrap_or_default(), arguments.seed, &limits)?;
    let (shard, shards) = arguments.shard.unwrap_or((1, 1));
    let has_streams = batch.has_streams();
    let header = match batch {
        _ if has_streams => format!("{COLUMNS},file,automaton\n"),
        Batch::Files { .. } => format!("{COLUMNS},file\n"),
        _ => format!("{COLUMNS}\n"),
    };
    let automata = LazyCell::new(|| batch.fingerprint());
    let digest = |part: &str| {
        let Limits { max_states, max_memory_mb, .. } = limits;
        sha256(format!("{} {} {part} {max_states} {max_memory_mb}", *automata, arguments.dfa).as_bytes())
    };
    let receipt = shard_file.map(|file| {
        let batch_digest = digest(&limits.max_dimension.to_string());
        (Receipt { batch: batch_digest, rows: batch.count(), shard, shards, sha256: None }, file)
    });
    if let Some((_, file)) = receipt.as_ref().filter(|(receipt, file)| receipt.is_on_file(file)) {
        terminal::say(format_args!("{} is complete already.", file.display()));
        return Ok(Status::Done);
    }

    let mut statuses = BTreeMap::<String, u64>::new();
    let mut tally = |row: &str| {
        *statuses.entry(row.split(',').nth(4).unwrap_or_default().trim().into()).or_default() += 1
    };
    let mut journal = file
        .map(|file| Journal::open(file, &digest(&format!("{shard}/{shards}")), &mut tally))
        .transpose()?;
    // From here on, rows that an earlier batch left under this name cannot be joined.
    receipt.iter().try_for_each(|(receipt, file)| receipt.write(file))?;
    let resumed = journal.as_ref().map_or(0, |journal| journal.resumed);
    if resumed > 0 {
        terminal::say(format_args!("Resuming after {}.", counted(resumed as u64, "row", "rows")));
    }
    let mut stream: Box<dyn Write> = match arguments.output.as_deref().filter(|_| file.is_none()) {
        Some(path) => output::open_stream(path).map_err(|error| output::cannot_write(path, error))?,
        None => output::stdout(),
    };
    if journal.is_none() {
        output::still_open(stream.write_all(header.as_bytes()))?;
    }
    interrupt::defer(true);
    let total = (shard..=batch.count()).step_by(shards).count();
    let progress = Progress::start(total as u64, || {
        terminal::style("{wide_bar} {human_pos} of {human_len}, {eta} left")
    });
    progress.0.set_position(resumed as u64);

    let items = (1..).zip(batch.items()?).skip(shard - 1).step_by(shards).skip(resumed).enumerate();
    let (sender, finished) = sync_channel(4096);
    let written = std::thread::scope(|scope| {
        let (limits, items) = (&limits, items.take_while(|_| !interrupt::stop().is_raised()));
        let work = move |(place, (index, item))| {
            sender.send((place, row(index, item, arguments.dfa, has_streams, limits)?)).ok()
        };
        scope.spawn(|| alma_core::threads::run(|| items.par_bridge().try_for_each(work)));
        in_order(finished, |row| {
            tally(row);
            progress.0.inc(1);
            match &mut journal {
                Some(journal) => journal.append(row).map(|()| true),
                None => output::still_open(stream.write_all(row.as_bytes())),
            }
        })
    })?;
    drop(progress);
    if resumed + written < total && interrupt::stop().is_raised() {
        let Failure { status, message } = interrupt::stop().explain(alma_core::Error::Interrupted.into());
        let hint = if journal.is_some() { "; the same command resumes" } else { "" };
        return Err(Failure::new(
            status,
            format!("{message}, after {} of {total} rows{hint}", resumed + written),
        ));
    }
    if let Some((journal, file)) = journal.zip(file) {
        journal.finish(file, &header)?;
        receipt.map_or(Ok(()), |(receipt, file)| receipt.signed(file).write(file))?;
        let counts: Vec<_> = statuses.iter().map(|(status, count)| format!("; {count} {status}")).collect();
        terminal::say(format_args!(
            "Wrote {} to {}{}.",
            counted(total as u64, "row", "rows"),
            file.display(),
            counts.concat()
        ));
    }
    Ok(Status::Done)
}

/// Passes rows on in the order of their places, until `write` returns false. Returns how many.
fn in_order(
    finished: Receiver<(usize, String)>,
    mut write: impl FnMut(&str) -> Result<bool>,
) -> Result<usize> {
    let (mut early, mut next) = (BTreeMap::new(), 0);
    for (place, row) in finished {
        early.insert(place, row);
        while let Some(row) = early.remove(&next) {
            if !write(&row)? {
                return Ok(next);
            }
            next += 1;
        }
    }
    Ok(next)
}

/// `None` if the run is interrupted.
fn row(index: usize, item: Item, with_dfa: bool, has_streams: bool, limits: &Limits) -> Option<String> {
    let file = match item {
        Item::InFile { file, number, .. } if has_streams => format!(",{},{number}", text_cell(&file.path)),
        Item::InFile { file, .. } => format!(",{}", text_cell(&file.path)),
        _ => String::new(),
    };
    let mut sizes = Sizes::default();
    let status = match item.measure(&mut sizes, with_dfa, limits) {
        Ok(()) => "ok",
        Err(Error::Interrupted) => return None,
        Err(Error::Limit(_)) => "too_large",
        Err(Error::Invalid(_)) => "ambiguous",
        Err(error) => {
            log::warn!("{error}");
            "unreadable"
        }
    };
    let [states, dimension, dfa] = [sizes.states, sizes.dimension, sizes.dfa_states]
        .map(|size| size.map(|size| size.to_string()).unwrap_or_default());
    Some(format!("{index},{states},{dimension},{dfa},{status}{file}\n"))
}

/// A spreadsheet takes `=x.hoa` for a formula and `1-2` for a date. With `./` before it, a name is
/// text, and still the file's path.
fn text_cell(path: &Path) -> String {
    let name = path.to_string_lossy().replace(['\n', '\r'], " ");
    let is_plain = path.is_absolute()
        || output::stream::is_standard(path)
        || name.starts_with("./")
        || (name.starts_with(char::is_alphabetic) && name.contains('.'));
    let name = if is_plain { name } else { format!("./{name}") };
    if name.contains([',', '"', ';', '\t']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}
