//! The automata of an experiment, and the sizes of each.

use std::path::{Path, PathBuf};

use alma_core::buchi::{Nba, Suba};
use alma_core::format::{Automaton, Content, Kind, Text, alma};
use alma_core::generate::Recipe;
use alma_core::words::Alphabet;
use alma_core::{Dfa, Error, Limits, Random};
use alma_run::digest::{file_sha256, sha256};
use alma_run::{Failure, Result};
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Family {
    Suba,
    Nba,
    Dba,
    M2ma,
    Hoa,
    Ba,
    Json,
}

pub enum Batch {
    Subas { text: Text, count: usize, as_nbas: bool },
    Recipes { alphabet: Alphabet, lines: Vec<(usize, Recipe)>, deterministic: bool, seed: u64 },
    Files { paths: Vec<PathBuf>, kind: Option<Kind> },
}

/// One automaton, or how to get it.
pub enum Item<'a> {
    Listed { nba: Nba, is_suba: bool },
    Random { alphabet: &'a Alphabet, recipe: Recipe, deterministic: bool, random: Random },
    File(&'a Path, Option<Kind>),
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
    pub fn open(paths: &[PathBuf], family: Option<Family>, seed: u64) -> Result<Self> {
        if let Some(missing) = paths.iter().find(|path| !path.exists()) {
            Text::read(missing)?;
        }
        if let [path] = paths {
            let text = Text::read(path)?;
            let as_one_automaton = Automaton::parse(&text, None).map(drop);
            match (Kind::of(&text)?, family) {
                _ if as_one_automaton.is_ok() => {}
                (Kind::SubaBatch, None | Some(Family::Suba | Family::Nba)) => {
                    let (count, mut automata) = alma::read_suba_batch(&text)?;
                    automata.try_for_each(|nba| nba.map(drop))?;
                    drop(automata);
                    return Ok(Self::Subas { text, count, as_nbas: family == Some(Family::Nba) });
                }
                (Kind::Recipe, Some(Family::Nba | Family::Dba)) => {
                    let (alphabet, lines) = alma::read_recipe(&text)?;
                    return Ok(Self::Recipes {
                        alphabet,
                        lines,
                        deterministic: family == Some(Family::Dba),
                        seed,
                    });
                }
                (Kind::Recipe, _) => {
                    return Err(text.error("this is a recipe; say --from nba or --from dba").into());
                }
                (Kind::SubaBatch, _) => {
                    return Err(text.error("this is a batch of SUBAs; say --from suba").into());
                }
                _ => as_one_automaton?,
            }
        }
        let kind = family.map(|family| match family {
            Family::Suba => Kind::Suba,
            Family::Nba | Family::Dba => Kind::Nba,
            Family::M2ma => Kind::M2ma,
            Family::Hoa => Kind::Hoa,
            Family::Ba => Kind::Ba,
            Family::Json => Kind::Json,
        });
        Ok(Self::Files { paths: paths.to_vec(), kind })
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Subas { count, .. } => *count,
            Self::Recipes { lines, .. } => lines.iter().map(|(count, _)| count).sum(),
            Self::Files { paths, .. } => paths.len(),
        }
    }

    /// Changes whenever the automata do.
    pub fn fingerprint(&self) -> String {
        match self {
            Self::Subas { text, as_nbas, .. } => format!("{} {as_nbas}", sha256(text.content().as_bytes())),
            Self::Recipes { alphabet, lines, deterministic, seed } => {
                format!("{} {lines:?} {deterministic} {seed}", alphabet.size())
            }
            Self::Files { paths, kind } => format!(
                "{paths:?} {:?} {kind:?}",
                paths.iter().map(|path| file_sha256(path)).collect::<Vec<_>>()
            ),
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
            Self::Files { paths, kind } => Box::new(paths.iter().map(|path| Item::File(path, *kind))),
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
            Self::File(path, kind) => Automaton::parse(&Text::read(path)?, kind)
                .map(|read| (read.content, read.kind == Kind::Suba))?,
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
            with_dfa.then(|| Dfa::of(&minimal, limits)).transpose()?.map(|(dfa, _)| dfa.states());
        Ok(())
    }
}
