//! `export`: an automaton in another format, or as a picture.

use std::path::PathBuf;

use alma_core::format::Content;
use alma_core::machine::{output_name, output_text};
use alma_run::export::{Fold, Format, MachineExport, PictureOptions, View};
use alma_run::{Failure, Result, Status, output};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::{Input, Reading};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA, BA, DOT or an LTL formula
    file: PathBuf,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format [default: by the output's extension, or else m2ma]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    to: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    picture: PictureArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Pictures")]
struct PictureArguments {
    /// Draw the graph or the matrices [default: the graph, or its start if it is too large to read]
    #[arg(long, value_name = "VIEW", value_parser = view_parser())]
    draw: Option<View>,
    /// Draw the M2MA itself, even of a Büchi automaton, and even where its DFA is easier to read
    #[arg(long)]
    model: bool,
    /// Show the sink, and any other state that lies on no accepting path
    #[arg(long)]
    sink: bool,
    /// Name the states of the DFA by their vectors
    #[arg(long)]
    vectors: bool,
    /// Draw each edge all the way to its target, however many others it crosses
    #[arg(long)]
    whole_edges: bool,
    /// Write DOT in the style of a picture: short labels and no sink
    #[arg(long)]
    picture: bool,
    /// Draw a machine's loops with this output as "other" [default: each state's most usual answer]
    #[arg(long, value_name = "OUTPUT")]
    fold: Option<String>,
    /// Name every input on a machine's edges
    #[arg(long, conflicts_with = "fold")]
    no_fold: bool,
}

impl PictureArguments {
    fn fold(&self) -> Fold {
        match &self.fold {
            // The output may be typed with its spaces, or with `%20` for them.
            Some(output) => Fold::Loops(output_name(&output_text(output))),
            None if self.no_fold => Fold::Nothing,
            None => Fold::default(),
        }
    }
}

fn view_parser() -> impl TypedValueParser<Value = View> {
    PossibleValuesParser::new(["graph", "matrices"])
        .map(|name| if name == "graph" { View::Graph } else { View::Matrices })
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|(name, _)| name)).try_map(|name| name.parse::<Format>())
}

pub fn run(Arguments { file, output, to, reading, picture }: &Arguments) -> Result<Status> {
    let fold = picture.fold();
    let &PictureArguments { draw, model, sink, vectors, whole_edges, picture, .. } = picture;
    let mut options =
        PictureOptions { draw: draw.unwrap_or_default(), model, sink, vectors, whole_edges, picture };
    let output = output.as_deref();
    output::check(output, &[file])?;
    let (format, limits) = (Format::chosen(*to, output)?, reading.limits.apply()?);
    options.check(format)?;
    let automaton = match reading.input(file)? {
        Input::Machine(machine) => {
            let export = MachineExport::new(*to, output)?.with_picture(options, fold)?;
            return export.save(&machine, output, &limits).map(|()| Status::Done);
        }
        Input::Automaton(_) if fold != Fold::default() => {
            return Err(Failure::usage("--fold and --no-fold are for machines with outputs; see --machine"));
        }
        Input::Automaton(automaton) => automaton,
    };
    // Asked for by name, `svg` of an M2MA is that M2MA, as `dfa-svg` is its DFA.
    options.model |=
        *to == Some(Format::Svg) && matches!(automaton.content, Content::M2ma(_)) && !vectors && !sink;
    format.save(&automaton, &options, output, &limits).map(|()| Status::Done)
}
