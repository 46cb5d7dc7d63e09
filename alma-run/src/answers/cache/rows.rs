//! Reading and writing the tables of answers. A word is the names of its letters, with one space between them.

use std::collections::BTreeMap;

use alma_core::Result;

use super::database::{Content, Database};
use crate::answers::answer::Answer;
use crate::config::Votes;

/// The words that start with the word `?1`, and are longer. In the order of texts, `!` follows the space.
const LONGER: &str = "word > ?1 || ' ' AND word < ?1 || '!'";

pub struct Rows {
    content: Content,
    /// Only answers with so many votes or more are used.
    votes: u32,
    /// Whether the table `voted` is worth a look.
    has_voted_answers: bool,
    /// The queries for a trace that starts with a word, and for any trace at all.
    longer_trace: [String; 2],
}

impl Rows {
    pub fn new(database: &Database, Votes(votes): Votes) -> Result<Self> {
        let content = database.content;
        let has_voted_answers = content == Content::Answers
            && (votes > 1 || database.select::<u32>("SELECT 1 FROM voted", [])?.is_some());
        let query = |words| format!("SELECT word, outputs FROM traces WHERE {words} AND votes >= ?2 LIMIT 1");
        Ok(Self { content, votes, has_voted_answers, longer_trace: [query(LONGER), query("word > ?1")] })
    }

    pub fn get<A: Answer>(&self, database: &Database, word: &str) -> Result<Option<A>> {
        if self.content == Content::Traces {
            return Ok(self.trace(database, word)?.map(|trace| A::from_text(&trace)));
        }
        let mut accepted: Option<bool> = None;
        if self.has_voted_answers {
            accepted = database
                .select("SELECT accepted FROM voted WHERE word = ? AND votes >= ?", (word, self.votes))?;
        }
        if accepted.is_none() && self.votes == 1 {
            accepted = database.select("SELECT accepted FROM answers WHERE word = ?", [word])?;
        }
        Ok(accepted.map(|accepted| A::from_text(accepted.text())))
    }

    /// The word's own trace, or else the start of a longer word's.
    fn trace(&self, database: &Database, word: &str) -> Result<Option<String>> {
        let keys = (word, self.votes);
        let mut found = database.select("SELECT outputs FROM traces WHERE word = ? AND votes >= ?", keys)?;
        if found.is_none() {
            // Every other word extends the empty one, which therefore has a query of its own.
            database.each_pair(&self.longer_trace[usize::from(word.is_empty())], keys, |longer, trace| {
                found = trace_of_prefix(word, longer, trace).map(String::from);
            })?;
        }
        Ok(found)
    }

    /// Shows each stored word that [`get`](Self::get) would use, with its answer.
    pub fn scan(&self, database: &Database, see: impl FnMut(&str, &str)) -> Result<()> {
        let query = match self.content {
            Content::Traces => "SELECT word, outputs FROM traces WHERE votes >= ?1",
            Content::Answers => {
                "SELECT word, CAST(accepted AS TEXT) FROM voted WHERE votes >= ?1 UNION ALL
                 SELECT word, CAST(accepted AS TEXT) FROM answers
                 WHERE ?1 = 1 AND word NOT IN (SELECT word FROM voted)"
            }
        };
        database.each_pair(query, [self.votes], see)
    }

    pub fn insert(&self, database: &mut Database, word: &str, answer: &str) {
        let accepted = bool::from_text(answer);
        match (self.content, self.votes) {
            (Content::Answers, 1) => {
                database.execute("INSERT OR IGNORE INTO answers VALUES (?, ?)", (word, accepted))
            }
            (Content::Answers, votes) => {
                database.execute("INSERT OR REPLACE INTO voted VALUES (?, ?, ?)", (word, accepted, votes));
            }
            (Content::Traces, votes) => {
                database.execute("INSERT OR REPLACE INTO traces VALUES (?, ?, ?)", (word, answer, votes));
            }
        }
    }

    /// Drops a word, unless its answer is the one to `keep`.
    pub fn delete(&self, database: &mut Database, word: &str, keep: Option<&str>) {
        if self.content == Content::Traces {
            return database.execute("DELETE FROM traces WHERE word = ? AND outputs IS NOT ?", (word, keep));
        }
        let keep = keep.map(bool::from_text);
        database.execute("DELETE FROM answers WHERE word = ? AND accepted IS NOT ?", (word, keep));
        database.execute("DELETE FROM voted WHERE word = ? AND accepted IS NOT ?", (word, keep));
    }

    /// Drops a word whose answer is in doubt, and the longer traces that repeat it. If most of those traces agree
    /// on the word's output, they stay: one slip at a short word must not cost much of the file.
    pub fn delete_doubtful(&self, database: &mut Database, word: &str) {
        self.delete(database, word, None);
        if self.content == Content::Answers {
            return;
        }
        let mut words_by_output: BTreeMap<String, Vec<String>> = BTreeMap::new();
        let longer = if word.is_empty() { "word > ?1" } else { LONGER };
        // The run is about to fail with a better message than a failure to read could give.
        let _ = database.each_pair(
            &format!("SELECT word, outputs FROM traces WHERE {longer}"),
            [word],
            |longer, trace| {
                if let Some(output) =
                    trace_of_prefix(word, longer, trace).and_then(|trace| trace.rsplit(' ').next())
                {
                    words_by_output.entry(output.into()).or_default().push(longer.into());
                }
            },
        );
        let total: usize = words_by_output.values().map(Vec::len).sum();
        for words in words_by_output.values() {
            let is_majority = words.len() >= 2 && 2 * words.len() > total;
            for longer in words.iter().filter(|_| !is_majority) {
                self.delete(database, longer, None);
            }
        }
    }
}

/// What a word's trace says about a prefix of the word, if anything.
fn trace_of_prefix<'a>(prefix: &str, word: &str, trace: &'a str) -> Option<&'a str> {
    let extra_letters = word[prefix.len()..].split(' ').filter(|letter| !letter.is_empty()).count();
    (0..extra_letters).try_fold(trace, |trace, _| Some(trace.rsplit_once(' ')?.0))
}
