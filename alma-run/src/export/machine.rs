//! Writing a Mealy or Moore machine: as JSON, as DOT, or as a picture.

use std::io::{self, Write};
use std::path::Path;

use alma_core::draw::{Fold, MachinePicture};
use alma_core::format::machine::{write_dot, write_json};
use alma_core::machine::{LinearMachine, Machine};
use alma_core::{Error, Limits};

use super::foreign_extension::warn_if_foreign;
use super::format::Format;
use super::picture::PictureOptions;
use super::rescue;
use crate::failure::{Failure, Result, Status};
use crate::output;
use crate::output::count::grouped;

/// The most transitions of a DOT file, which then has about 100 MB.
const MOST_DOT_TRANSITIONS: usize = 2_000_000;
/// Where no format is named, a machine of up to so many transitions is written as DOT, which people
/// can read, and a larger one as JSON.
const MOST_UNASKED_TRANSITIONS: usize = 10_000;

/// How a machine is written.
///
/// ```
/// use alma_run::export::{Format, MachineExport};
///
/// assert!(MachineExport::new(None, Some("model.dot".as_ref())).is_ok());
/// assert!(MachineExport::new(Some(Format::Hoa), None).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct MachineExport {
    /// `None` picks DOT or JSON by the machine's size.
    format: Option<Format>,
    options: PictureOptions,
    fold: Fold,
}

/// What is ready to be written. All that can fail for another cause than the disk is done by then.
enum Prepared<'a> {
    Json(&'a LinearMachine),
    Dot { machine: Machine, output_bits: Option<usize> },
    Picture(String),
}

impl MachineExport {
    /// In the format that was named, or else in that of the path. Fails if that cannot hold a machine.
    pub fn new(named: Option<Format>, path: Option<&Path>) -> Result<Self> {
        let format = match Format::chosen(named, path)? {
            format @ (Format::Json | Format::Dot | Format::Svg) => Some(format),
            Format::M2ma if named.is_none() => None,
            other => {
                let (name, _) =
                    Format::ALL.iter().copied().find(|named| named.1 == other).unwrap_or(("", other));
                return Err(Failure::usage(format!(
                    "the format `{name}` cannot hold a machine with outputs; write it as json, dot or svg"
                )));
            }
        };
        Ok(Self { format, options: PictureOptions::default(), fold: Fold::default() })
    }

    /// The same with the options of a picture. Fails if one would have no effect.
    pub fn with_picture(self, options: PictureOptions, fold: Fold) -> Result<Self> {
        if options.model || options.sink || options.vectors {
            return Err(Failure::usage(
                "--model, --sink and --vectors do not apply to a machine with outputs",
            ));
        }
        let format = self.format.unwrap_or(Format::Json);
        options.check(format)?;
        if fold != Fold::default() && !options.apply_to(format) {
            return Err(Failure::usage(
                "only a picture folds inputs: an output that ends in .svg, or DOT with --picture",
            ));
        }
        Ok(Self { options, fold, ..self })
    }

    /// Writes a machine to a file, or to standard output if there is no path.
    pub fn save(&self, machine: &LinearMachine, path: Option<&Path>, limits: &Limits) -> Result<()> {
        self.put(&self.prepare(machine, limits)?, path)
    }

    /// What [`save`](Self::save) writes.
    pub fn text(&self, machine: &LinearMachine, limits: &Limits) -> Result<String> {
        let mut bytes = Vec::new();
        self.prepare(machine, limits)?.write(&mut bytes).map_err(Failure::usage)?;
        Ok(String::from_utf8(bytes).expect("every format is text"))
    }

    /// Like [`save`](Self::save), for a machine that exists nowhere else. If the format cannot hold this
    /// one, it is written as JSON to a new file beside the path, and the failure says where.
    pub(crate) fn save_or_rescue(
        &self,
        machine: &LinearMachine,
        path: Option<&Path>,
        limits: &Limits,
    ) -> Result<()> {
        let (failure, path) = match (self.prepare(machine, limits), path) {
            (Ok(prepared), _) => return self.put(&prepared, path),
            (Err(failure), Some(path)) => (failure, path),
            (Err(failure), None) => return Err(failure),
        };
        rescue::as_json("machine", path, &failure, |out| write_json(machine, out))
    }

    fn put(&self, prepared: &Prepared, path: Option<&Path>) -> Result<()> {
        output::write(path, |out| prepared.write(out))?;
        if self.format.is_none() {
            warn_if_foreign(path, if matches!(prepared, Prepared::Json(_)) { "JSON" } else { "DOT" });
        }
        Ok(())
    }

    fn prepare<'a>(&self, linear: &'a LinearMachine, limits: &Limits) -> Result<Prepared<'a>> {
        let output_bits = linear.output_coding().bits();
        match self.format {
            Some(format) if self.options.apply_to(format) => self.picture(linear, format, limits),
            Some(Format::Dot) => {
                Ok(Prepared::Dot { machine: listed(linear, MOST_DOT_TRANSITIONS, limits)?, output_bits })
            }
            Some(_) => Ok(Prepared::Json(linear)),
            None => Ok(match listed(linear, MOST_UNASKED_TRANSITIONS, limits) {
                Ok(machine) => Prepared::Dot { machine, output_bits },
                Err(_) => Prepared::Json(linear),
            }),
        }
    }

    fn picture(&self, machine: &LinearMachine, format: Format, limits: &Limits) -> Result<Prepared<'static>> {
        let picture = MachinePicture::new(machine, &self.options.style(), &self.fold, limits)?;
        if format == Format::Dot {
            return Ok(Prepared::Picture(picture.styled_dot()));
        }
        let drawing = picture.drawn(limits)?;
        if let Some(note) = drawing.note {
            log::warn!(target: "note", "{note}");
        }
        Ok(Prepared::Picture(drawing.svg))
    }
}

impl Prepared<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Json(machine) => write_json(machine, out),
            Self::Dot { machine, output_bits } => write_dot(machine, *output_bits, out),
            Self::Picture(text) => out.write_all(text.as_bytes()),
        }
    }
}

/// The minimal explicit machine, if it has at most so many transitions.
fn listed(machine: &LinearMachine, most_transitions: usize, limits: &Limits) -> Result<Machine> {
    let most_states = most_transitions / machine.alphabet().size();
    let mut bounded = limits.clone();
    bounded.max_states = limits.max_states.min(most_states);
    match machine.to_machine(&bounded) {
        Err(Error::Limit(cause)) if most_states < limits.max_states && cause.contains("max_states") => {
            let message = format!(
                "the {} machine has more than {} states, too many to list in DOT; JSON holds it as a linear \
                 model of dimension {}",
                machine.kind(),
                grouped(most_states as u64),
                machine.dimension()
            );
            Err(Failure::new(Status::Limit, message))
        }
        listed => Ok(listed?),
    }
}
