//! `export`: an automaton in another format, or as a picture.

use std::path::PathBuf;

use alma_core::format::Content;
use alma_run::export::{Format, extension};
use alma_run::{Failure, Result, Status, output};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::Reading;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA or BA
    file: PathBuf,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format [default: by the output's extension, or else m2ma]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    to: Option<Format>,
    #[command(flatten)]
    reading: Reading,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMED.map(|(name, _)| name)).try_map(|name| name.parse::<Format>())
}

pub fn run(Arguments { file, output, to, reading }: &Arguments) -> Result<Status> {
    let output = output.as_deref();
    output::check(output, &[file])?;
    if let (None, Some(other @ ("png" | "pdf" | "jpg" | "eps"))) = (to, extension(output).as_deref()) {
        return Err(Failure::usage(format!(
            "there is no export to .{other}; pictures are .svg, or .dot for Graphviz"
        )));
    }
    let (format, limits) = (to.unwrap_or(Format::of(output)), reading.limits.apply()?);
    let automaton = reading.automaton(file)?;
    match (&automaton.content, format) {
        (Content::Buchi(nba), Format::Hoa | Format::Ba) => format.write_buchi(nba, output)?,
        (Content::M2ma(model), Format::M2ma | Format::Json | Format::Dot | Format::Svg) => {
            format.write(model, output, &limits)?
        }
        _ => format.write(&automaton.to_m2ma(&limits)?.minimized(&limits)?, output, &limits)?,
    }
    Ok(Status::Done)
}
