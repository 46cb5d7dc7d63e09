//! The automata of an experiment, and the sizes of each.

use std::path::{Path, PathBuf};

use alma_core::buchi::{Nba, Suba};
use alma_core::format::{Content, Kind, Stream, Text, alma};
use alma_core::generate::Recipe;
use alma_core::words::Alphabet;
use alma_core::{Dfa, Error, Limits, Random};
use alma_run::digest::{file_sha256, sha256};
use alma_run::output::is_stream;
use alma_run::{Failure, Result};

/// What `--from` says that the input holds.
#[derive(Clone, Copy, Default)]
pub struct Family {
    kind: Option<Kind>,
    /// Whether a recipe makes DBAs. In a file, a DBA is an NBA like any other.
    deterministic: bool,
}

impl Family {
    const DBA: &str = "dba";

    pub fn names() -> impl Iterator<Item = &'static str> {
        Kind::names().chain([Self::DBA])
    }

    pub fn named(name: &str) -> alma_core::Result<Self> {
        let deterministic = name == Self::DBA;
        Ok(Self { kind: Some(if deterministic { Kind::Nba } else { name.parse()? }), deterministic })
    }
}

pub enum Batch {
    Subas { text: Text, count: usize, as_nbas: bool },
    Recipes { alphabet: Alphabet, lines: Vec<(usize, Recipe)>, deterministic: bool, seed: u64 },
    Files { files: Vec<File>, kind: Option<Kind> },
}

pub struct File {
    pub path: PathBuf,
    /// Kept if it cannot be read again, or holds several automata. Other files are read in their turn.
    content: Option<alma_core::Result<Stream>>,
}

impl File {
    fn open(path: &Path, content: alma_core::Result<Text>, kind: Option<Kind>) -> Self {
        let content = Some(content.map(|text| Stream::new(text, kind)));
        let file = Self { path: path.into(), content };
        if file.count() > 1 || is_stream(path) { file } else { Self { content: None, ..file } }
    }

    fn stream(&self) -> Option<&Stream> {
        self.content.as_ref()?.as_ref().ok()
    }

    fn count(&self) -> usize {
        self.stream().map_or(1, Stream::count)
    }

    fn digest(&self) -> Option<String> {
        match self.stream() {
            Some(stream) => Some(sha256(stream.text().content().as_bytes())),
            None => file_sha256(&self.path),
        }
    }
}

/// One automaton, or how to get it.
pub enum Item<'a> {
    Listed { nba: Nba, is_suba: bool },
    Random { alphabet: &'a Alphabet, recipe: Recipe, deterministic: bool, random: Random },
    InFile { file: &'a File, number: usize, kind: Option<Kind> },
}

/// What is known of an automaton; more of it the better it went.
#[derive(Default)]
pub struct Sizes {
    pub states: Option<usize>,
    pub dimension: Option<usize>,
    pub dfa_states: Option<usize>,
}

impl Batch {
    /// Reads a batch file through, so that a fault in it shows before the work starts.
    pub fn open(paths: &[PathBuf], family: Family, seed: u64, limits: &Limits) -> Result<Self> {
        let Family { kind, deterministic } = family;
        let [path] = paths else { return Self::of_files(paths, kind) };
        let text = Text::read(path)?;
        let is_automaton = |kind| {
            let stream = Stream::new(text.clone(), kind);
            match (stream.count() == 1).then(|| stream.read(None, limits)) {
                None | Some(Ok(_) | Err(Error::Limit(_))) => Ok(()),
                Some(Err(error)) => Err(error),
            }
        };
        let as_it_looks = is_automaton(None);
        match (Kind::of(&text)?, kind) {
            _ if as_it_looks.is_ok() => {}
            (Kind::SubaBatch, None | Some(Kind::Suba | Kind::Nba)) if !deterministic => {
                let (count, mut automata) = alma::read_suba_batch(&text)?;
                automata.try_for_each(|nba| nba.map(drop))?;
                drop(automata);
                return Ok(Self::Subas { text, count, as_nbas: kind == Some(Kind::Nba) });
            }
            (Kind::Recipe, Some(Kind::Nba)) => {
                let (alphabet, lines) = alma::read_recipe(&text)?;
                return Ok(Self::Recipes { alphabet, lines, deterministic, seed });
            }
            (Kind::Recipe, _) => {
                return Err(text.error("this is a recipe; say --from nba or --from dba").into());
            }
            (Kind::SubaBatch, _) => {
                return Err(text.error("this is a batch of SUBAs; say --from suba").into());
            }
            _ => is_automaton(kind)?,
        }
        Ok(Self::Files { files: vec![File::open(path, Ok(text), kind)], kind })
    }

    /// A file that is there but unreadable only gets a row that says so.
    fn of_files(paths: &[PathBuf], kind: Option<Kind>) -> Result<Self> {
        let open = |path: &PathBuf| match Text::read(path) {
            Err(missing) if !path.exists() && !is_stream(path) => Err(missing.into()),
            content => Ok(File::open(path, content, kind)),
        };
        Ok(Self::Files { files: paths.iter().map(open).collect::<Result<_>>()?, kind })
    }

    /// Whether some file holds several automata.
    pub fn has_streams(&self) -> bool {
        matches!(self, Self::Files { files, .. } if files.iter().any(|file| file.count() > 1))
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Subas { count, .. } => *count,
            Self::Recipes { lines, .. } => lines.iter().map(|(count, _)| count).sum(),
            Self::Files { files, .. } => files.iter().map(File::count).sum(),
        }
    }

    /// Changes whenever the automata do.
    pub fn fingerprint(&self) -> String {
        match self {
            Self::Subas { text, as_nbas, .. } => format!("{} {as_nbas}", sha256(text.content().as_bytes())),
            Self::Recipes { alphabet, lines, deterministic, seed } => {
                format!("{} {lines:?} {deterministic} {seed}", alphabet.size())
            }
            Self::Files { files, kind } => {
                let (paths, digests): (Vec<_>, Vec<_>) =
                    files.iter().map(|file| (&file.path, file.digest())).unzip();
                format!("{paths:?} {digests:?} {kind:?}")
            }
        }
    }

    pub fn items(&self) -> Result<Box<dyn Iterator<Item = Item<'_>> + Send + '_>, Failure> {
        Ok(match self {
            Self::Subas { text, as_nbas, .. } => Box::new(
                alma::read_suba_batch(text)?.1.flatten().map(|nba| Item::Listed { nba, is_suba: !*as_nbas }),
            ),
            Self::Recipes { alphabet, lines, deterministic, seed } => {
                let recipes = lines.iter().flat_map(|&(count, recipe)| std::iter::repeat_n(recipe, count));
                // A source of its own for each automaton makes it the same in any shard.
                let item = |(index, recipe)| Item::Random {
                    alphabet,
                    recipe,
                    deterministic: *deterministic,
                    random: Random::stream(*seed, index),
                };
                Box::new((0..).zip(recipes).map(item))
            }
            Self::Files { files, kind } => Box::new(files.iter().flat_map(move |file| {
                (1..=file.count()).map(move |number| Item::InFile { file, number, kind: *kind })
            })),
        })
    }
}

impl Item<'_> {
    /// Fills in the sizes one by one. [`Error::Invalid`] means an ambiguous SUBA.
    pub fn measure(self, sizes: &mut Sizes, with_dfa: bool, limits: &Limits) -> Result<(), Error> {
        let (content, is_suba) = match self {
            Self::Listed { nba, is_suba } => (Content::Buchi(nba), is_suba),
            Self::Random { alphabet, recipe, deterministic, mut random } => {
                let make = if deterministic { Recipe::dba } else { Recipe::nba };
                (Content::Buchi(make(&recipe, alphabet, &mut random)?), false)
            }
            Self::InFile { file, number, kind } => {
                let automaton = match &file.content {
                    Some(stream) => stream.as_ref().map_err(Error::clone)?.read(Some(number), limits)?,
                    None => Stream::new(Text::read(&file.path)?, kind).read(None, limits)?,
                };
                (automaton.content, automaton.kind == Kind::Suba)
            }
        };
        let minimal = match content {
            Content::M2ma(automaton) => {
                sizes.states = Some(automaton.dimension());
                automaton.minimized(limits)?
            }
            Content::Buchi(nba) => {
                sizes.states = Some(nba.states());
                if is_suba {
                    Suba::new(&nba, limits)?.to_m2ma(limits)?.minimized(limits)?
                } else {
                    nba.to_m2ma(limits)?
                }
            }
        };
        sizes.dimension = Some(minimal.dimension());
        sizes.dfa_states =
            with_dfa.then(|| Dfa::of_minimal(&minimal, limits)).transpose()?.map(|dfa| dfa.states());
        Ok(())
    }
}
