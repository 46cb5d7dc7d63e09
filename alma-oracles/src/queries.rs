//! Passing the plugin interface's queries to an oracle of `alma-core`.

use alma_core::oracle::{self, Membership};
use alma_core::words::{Letter, Words};
use alma_plugin_api::{Block, Cells, Result, Word};

use crate::input::export;

pub fn members<'a>(oracle: &mut dyn Membership, words: impl Iterator<Item = Word<'a>>) -> Result<Vec<bool>> {
    let words: Words = words.map(|word| bytemuck::cast_slice::<_, Letter>(word.indices())).collect();
    Ok(oracle.answers(&words).map_err(export)?.iter().collect())
}

pub fn member(oracle: &mut dyn Membership, word: Word) -> Result<bool> {
    Ok(members(oracle, std::iter::once(word))?[0])
}

pub fn block(oracle: &mut dyn Membership, block: Block) -> Result<Option<Cells>> {
    let Block { table, rows, columns, .. } = block;
    let (prefixes, suffixes) = (bytemuck::cast_slice(block.prefixes), bytemuck::cast_slice(block.suffixes));
    let cells = oracle.block(&oracle::Block { table, prefixes, suffixes, rows, columns }).map_err(export)?;
    Ok(cells.map(|cells| Cells(cells.into_words())))
}

/// Implements the three kinds of membership queries by the oracle in the field `oracle`.
macro_rules! answer_from_core {
    () => {
        fn member(&mut self, word: alma_plugin_api::Word) -> Result<bool> {
            crate::queries::member(&mut self.oracle, word)
        }

        fn members(&mut self, words: alma_plugin_api::Batch) -> Result<Option<Vec<bool>>> {
            crate::queries::members(&mut self.oracle, words.iter()).map(Some)
        }

        fn block(&mut self, block: alma_plugin_api::Block) -> Result<Option<alma_plugin_api::Cells>> {
            crate::queries::block(&mut self.oracle, block)
        }
    };
}
pub(crate) use answer_from_core;
