//! `export`, and the formats in which any command can write a model.

use std::path::{Path, PathBuf};

use alma_core::buchi::Nba;
use alma_core::draw::Picture;
use alma_core::equivalence::{Distribution, check};
use alma_core::format::{Content, alma, ba, hoa, json};
use alma_core::oracle::NbaOracle;
use alma_core::words::Alphabet;
use alma_core::{Limits, M2ma, Random};
use clap::ValueEnum;

use crate::failure::{Failure, Result, Status};
use crate::input::Reading;
use crate::output;
use crate::terminal::say;

/// The lassos on which an exported Büchi automaton is compared with its model, and their length.
const SPELLING_TESTS: u64 = 2000;
const SPELLING_LENGTH: usize = 12;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA or BA
    file: PathBuf,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format [default: by the output's extension, or else m2ma]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    M2ma,
    Json,
    Dot,
    Svg,
    DfaDot,
    DfaSvg,
    Hoa,
    Ba,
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

fn extension(path: Option<&Path>) -> Option<String> {
    Some(path?.extension()?.to_string_lossy().to_lowercase())
}

impl Format {
    pub fn of(path: Option<&Path>) -> Self {
        match extension(path).as_deref() {
            Some("json") => Self::Json,
            Some("dot" | "gv") => Self::Dot,
            Some("svg") => Self::Svg,
            Some("hoa") => Self::Hoa,
            Some("ba") => Self::Ba,
            _ => Self::M2ma,
        }
    }

    /// Whether the format can hold a model over this alphabet.
    pub fn check(self, alphabet: &Alphabet) -> Result<()> {
        match self {
            Self::Hoa | Self::Ba if alphabet.dollar().is_none() => Err(Failure::usage(
                "HOA and BA hold infinite words, but this model is of finite ones: it has no letter `$`",
            )),
            _ => Ok(()),
        }
    }

    pub fn write(self, model: &M2ma, path: Option<&Path>, limits: &Limits) -> Result<()> {
        self.check(model.alphabet())?;
        let text = match self {
            // A sparse model can be small as JSON, and still fill the memory and the disk as text.
            Self::M2ma if model.dimension().pow(2) / 8_000_000 > limits.max_memory_mb => {
                let message =
                    "a matrix of this model would outgrow limits.max_memory_mb as text; write it as .json";
                return Err(Failure::new(Status::Limit, message));
            }
            Self::M2ma => return output::write(path, |out| alma::write_m2ma(model, out)),
            Self::Json => return output::write(path, |out| json::write(model, out)),
            Self::Hoa | Self::Ba => return self.write_buchi(&buchi_of(model, limits)?, path),
            Self::Dot => Picture::of_m2ma(model.clone()).dot()?,
            Self::Svg => Picture::of_m2ma(model.clone()).svg(),
            Self::DfaDot => Picture::of_dfa(model, limits)?.dot()?,
            Self::DfaSvg => Picture::of_dfa(model, limits)?.svg(),
        };
        output::write(path, |out| out.write_all(text.as_bytes()))
    }

    pub fn write_buchi(self, nba: &Nba, path: Option<&Path>) -> Result<()> {
        output::write(path, |out| if self == Self::Ba { ba::write(nba, out) } else { hoa::write(nba, out) })
    }
}

/// A model does not record whether it was learned exactly, so its export is tested.
fn buchi_of(model: &M2ma, limits: &Limits) -> Result<Nba> {
    let nba = Nba::from_lassos(model, limits)?;
    say(
        "note: an approximate model may treat two spellings of one infinite word differently, and the Büchi \
         automaton then differs from it. For an exact model, the two have the same language.",
    );
    let describe = |word: &[_]| model.alphabet().describe(word);
    if let Some([first, second]) = model.uneven_spellings(1, limits)?.first() {
        log::warn!("this model does: it accepts only one of {}, and {}", describe(first), describe(second));
    } else if nba.lasso_alphabet() == model.alphabet() {
        // Whether a repeated loop matters is no question of linear algebra, so it is tested.
        let lassos = Distribution::lassos(model.alphabet(), SPELLING_LENGTH);
        let outcome = check(
            model,
            &mut NbaOracle::new(nba.clone()),
            SPELLING_TESTS,
            &lassos,
            &mut Random::new(0),
            limits,
        )?;
        if let Some(shortest) =
            outcome.counterexamples.iter().min_by_key(|counterexample| counterexample.word.len())
        {
            log::warn!("this model does: the two differ on {}", describe(&shortest.word));
        }
    }
    Ok(nba)
}
