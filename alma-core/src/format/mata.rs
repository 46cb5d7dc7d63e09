//! NFAs with explicit letters in the `.mata` format of the Mata library, and in its forerunner `.vtf`.
//!
//! A file is a section such as `@NFA-explicit`, lines of a key and its values such as `%Initial q0`, and
//! one `source letter target` a line. `#` starts a comment, and a `\` at the end of a line continues it.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::epsilon::EpsilonNfa;
use super::names::Letters;
use super::ranges;
use super::text::{Line, Text, excerpt};
use crate::buchi::State;
use crate::limits::MAX_FILE_STATES;
use crate::nfa::Nfa;
use crate::scanner::Scanner;
use crate::words::{Letter, letter_of_character};
use crate::{Limits, Result};

const SECTIONS: [&str; 4] = ["@NFA-explicit", "@DFA-explicit", "@NFA", "@DFA"];
/// The empty word in `.vtf`, and the number that Mata keeps for it.
const EPSILON: [&str; 2] = ["()", "4294967295"];
/// The most characters of a token that a message shows.
const SHOWN_CHARACTERS: usize = 30;

/// A line with those that continue it.
struct Statement<'a> {
    line: Line<'a>,
    tokens: Vec<Token<'a>>,
}

struct Token<'a> {
    text: Cow<'a, str>,
    is_quoted: bool,
}

impl Token<'_> {
    fn is(&self, symbol: &str) -> bool {
        !self.is_quoted && self.text == symbol
    }
}

/// Whether a file starts with a section of this format, even one that is not read.
pub fn is_mata(text: &Text) -> bool {
    let mut lines = text.lines().filter(|line| !line.text.starts_with('#'));
    let Some(first) = lines.next() else { return false };
    let section = first.text.split('#').next().unwrap_or_default().trim_end();
    let is_section = ["@NFA", "@DFA", "@AFA", "@NFT"].iter().any(|kind| section.starts_with(kind));
    // FAdo has the same words, with its states after them and no keys.
    is_section
        && !section.contains(char::is_whitespace)
        && (section.contains('-') || lines.any(|line| line.text.starts_with('%')))
}

pub fn read(text: &Text, limits: &Limits) -> Result<Nfa> {
    let statements = statements(text)?;
    let Some((section, body)) = statements.split_first() else {
        return Err(text.error("the file has only comments; expected `@NFA-explicit`"));
    };
    if section.tokens.len() > 1 || !SECTIONS.iter().any(|name| section.tokens[0].is(name)) {
        return Err(section.line.error(
            "expected `@NFA-explicit`, the only kind of .mata that is read; load any other NFA with Mata, \
             which mintermizes it, and save it with `print_to_mata`",
        ));
    }
    let mut reader = Reader::default();
    let (keys, transitions): (Vec<_>, Vec<_>) = body.iter().partition(|statement| statement.key().is_some());
    // A key may come after the transitions that it speaks of.
    for statement in keys {
        reader.read_key(statement)?;
    }
    for statement in transitions {
        reader.read_transition(statement)?;
    }
    reader.finish(text, limits)
}

impl Statement<'_> {
    fn key(&self) -> Option<&str> {
        self.tokens[0].text.strip_prefix('%').filter(|_| !self.tokens[0].is_quoted)
    }
}

fn statements(text: &Text) -> Result<Vec<Statement<'_>>> {
    let mut statements = Vec::new();
    let mut open: Option<Statement> = None;
    for line in text.lines() {
        let mut statement = open.take().unwrap_or(Statement { line, tokens: Vec::new() });
        let is_continued = read_tokens(line, &mut statement)?;
        if is_continued {
            open = Some(statement);
        } else if !statement.tokens.is_empty() {
            statements.push(statement);
        }
    }
    match open {
        Some(statement) => Err(statement.line.error("this line is continued with `\\`, but the file ends")),
        None => Ok(statements),
    }
}

/// Appends a line's tokens, and says whether the next line continues it.
fn read_tokens<'a>(line: Line<'a>, statement: &mut Statement<'a>) -> Result<bool> {
    let mut scanner = Scanner::new(line.text);
    loop {
        scanner.skip_spaces();
        if scanner.is_done() || scanner.sees("#") || scanner.rest() == "\\" {
            return Ok(scanner.rest() == "\\");
        }
        // Only these two keys take a formula, so elsewhere `!` and `&` may be part of a name.
        let takes_formula =
            !statement.tokens.is_empty() && matches!(statement.key(), Some("Initial" | "Final"));
        let is_operator = |character| takes_formula && "!&|()".contains(character);
        let token = if scanner.sees("\"") {
            let quoted =
                scanner.take_string().ok_or_else(|| line.error("this string has no closing quote"))?;
            let pieces: Vec<_> = quoted.split("\\\\").map(|piece| piece.replace("\\\"", "\"")).collect();
            Token { text: pieces.join("\\").into(), is_quoted: true }
        } else if scanner.rest().starts_with(is_operator) {
            Token { text: scanner.advance(1).into(), is_quoted: false }
        } else {
            let word = scanner.peek_while(|character| !character.is_whitespace() && !is_operator(character));
            let continues = word.len() == scanner.rest().len() && word.ends_with('\\');
            Token { text: scanner.advance(word.len() - usize::from(continues)).into(), is_quoted: false }
        };
        if token.text.contains(char::REPLACEMENT_CHARACTER) {
            line.names()?;
        }
        statement.tokens.push(token);
    }
}

/// The value of `%Initial` or of `%Final`.
#[derive(Default)]
struct StateSet {
    listed: Vec<State>,
    /// `!p & !q` stands for all states but these.
    all_but: Option<FxHashSet<State>>,
    is_given: bool,
}

impl StateSet {
    fn members(mut self, states: usize) -> Vec<State> {
        if let Some(exceptions) = self.all_but {
            self.listed.extend((0..states as u32).map(State).filter(|state| !exceptions.contains(state)));
        }
        self.listed
    }
}

#[derive(Default)]
struct Reader<'a> {
    states: FxHashMap<&'a str, State>,
    letters: Letters,
    /// The letters that `%Alphabet-enum` lists, if the file has that key.
    declared: Option<FxHashSet<&'a str>>,
    /// Whether the letters are characters, so that `[a-z]` is a class of them.
    has_classes: bool,
    epsilons: FxHashSet<&'a str>,
    initial: StateSet,
    finals: StateSet,
    nfa: EpsilonNfa,
    /// The lines of `%Alphabet-enum`, whose letters are numbered once it is known which are ε.
    declarations: Vec<&'a Statement<'a>>,
}

impl<'a> Reader<'a> {
    fn state(&mut self, token: &'a Token, line: Line) -> Result<State> {
        let fresh = State(self.states.len() as u32);
        let state = *self.states.entry(&token.text).or_insert(fresh);
        if self.states.len() > MAX_FILE_STATES {
            return Err(line.error(format!("there are more than {MAX_FILE_STATES} states")));
        }
        Ok(state)
    }

    fn read_key(&mut self, statement: &'a Statement<'a>) -> Result<()> {
        let values = &statement.tokens[1..];
        let texts = values.iter().map(|token| &*token.text);
        match statement.key().unwrap_or_default() {
            "Initial" => {
                let earlier = std::mem::take(&mut self.initial);
                self.initial = self.with_states(earlier, statement)?;
            }
            "Final" => {
                let earlier = std::mem::take(&mut self.finals);
                self.finals = self.with_states(earlier, statement)?;
            }
            "States" | "States-enum" => {
                for token in values {
                    self.state(token, statement.line)?;
                }
            }
            "Alphabet" | "Alphabet-enum" => {
                self.declared.get_or_insert_default().extend(texts);
                self.declarations.push(statement);
            }
            "Alphabet-chars" | "Alphabet-utf" => self.has_classes = true,
            "Epsilon" => self.epsilons.extend(texts),
            "Alphabet-auto" | "Alphabet-numbers" | "Alphabet-marked" | "States-auto" | "States-marked"
            | "Name" => {}
            other => {
                return Err(statement.line.error(format!(
                    "`%{}` is no key that is read; expected %Initial, %Final, %Epsilon or the like",
                    excerpt(other, SHOWN_CHARACTERS)
                )));
            }
        }
        Ok(())
    }

    /// Adds the states of `p q`, `p | q`, `!p & !q`, `true` or `false`.
    fn with_states(&mut self, mut set: StateSet, statement: &'a Statement<'a>) -> Result<StateSet> {
        let line = statement.line;
        let unread = || {
            line.error("expected a list of states, as in `p q` or `p | q`, or all but some, as in `!p & !q`")
        };
        let tokens = match &statement.tokens[1..] {
            [open, inner @ .., close] if open.is("(") && close.is(")") => inner,
            tokens => tokens,
        };
        let is_name = |token: &Token| !["!", "&", "|", "(", ")"].iter().any(|operator| token.is(operator));
        set.is_given = true;
        let mut exceptions = FxHashSet::default();
        match tokens {
            [only] if only.is("false") || only.is("\\false") => return Ok(set),
            [only] if only.is("true") || only.is("\\true") => {}
            [first, ..] if first.is("!") => {
                for literal in tokens.split(|token| token.is("&")) {
                    match literal {
                        [not, name] if not.is("!") && is_name(name) => {
                            exceptions.insert(self.state(name, line)?)
                        }
                        _ => return Err(unread()),
                    };
                }
            }
            _ => {
                for token in tokens.iter().filter(|token| !token.is("|")) {
                    if !is_name(token) {
                        return Err(unread());
                    }
                    set.listed.push(self.state(token, line)?);
                }
                return Ok(set);
            }
        }
        // Several lines of one key add up.
        if let Some(earlier) = &set.all_but {
            exceptions.retain(|state| earlier.contains(state));
        }
        set.all_but = Some(exceptions);
        Ok(set)
    }

    fn number_declared_letters(&mut self) -> Result<()> {
        for statement in std::mem::take(&mut self.declarations) {
            for token in &statement.tokens[1..] {
                self.letters_of(token, statement.line)?;
            }
        }
        Ok(())
    }

    /// What a transition's middle token stands for. `None` is the empty word.
    fn letters_of(&mut self, token: &Token, line: Line) -> Result<Vec<Option<Letter>>> {
        let name = &*token.text;
        if self.epsilons.contains(name) || EPSILON.iter().any(|epsilon| token.is(epsilon)) {
            return Ok(vec![None]);
        } else if self.declared.as_ref().is_some_and(|declared| !declared.contains(name)) {
            return Err(
                line.error(format!("`{}` is not in the file's alphabet", excerpt(name, SHOWN_CHARACTERS)))
            );
        }
        let mut letters = Vec::new();
        if let Ok(character) = name.parse() {
            letters.push(line.locate(self.letters.number(&letter_of_character(character)))?);
        } else if self.has_classes && !token.is_quoted && name.starts_with('[') {
            let inner = name[1..].strip_suffix(']').filter(|inner| !inner.starts_with('^'));
            let class = inner.and_then(ranges::character_class);
            for range in class
                .ok_or_else(|| line.error("expected a class that lists its characters, such as `[a-z_]`"))?
            {
                line.locate(range.append_to(&mut letters, &mut self.letters))?;
            }
        } else {
            letters.push(line.locate(self.letters.number(name))?);
        }
        Ok(letters.into_iter().map(Some).collect())
    }

    fn read_transition(&mut self, statement: &'a Statement<'a>) -> Result<()> {
        self.number_declared_letters()?;
        let line = statement.line;
        let [source, symbol, target] = &statement.tokens[..] else {
            return Err(line.error(if line.text.starts_with('@') {
                "a second section starts here; a file holds one automaton"
            } else {
                "expected a transition, `source letter target`"
            }));
        };
        let source = self.state(source, line)?;
        let target = self.state(target, line)?;
        for letter in self.letters_of(symbol, line)? {
            line.locate(self.nfa.add(source, letter, target))?;
        }
        Ok(())
    }

    fn finish(mut self, text: &Text, limits: &Limits) -> Result<Nfa> {
        self.number_declared_letters()?;
        if !self.initial.is_given {
            return Err(text.error("the file has no line `%Initial`, so the automaton has no initial state"));
        } else if !self.finals.is_given {
            // Mata leaves the line out when it would be empty.
            log::warn!("{}", text.error("the file has no line `%Final`, so no word is accepted"));
        }
        let alphabet = self
            .letters
            .alphabet()
            .map_err(|_| text.error("no transition has a letter, so there is no alphabet"))?;
        let states = self.states.len();
        let nfa = EpsilonNfa {
            states,
            initial: self.initial.members(states),
            finals: self.finals.members(states),
            ..self.nfa
        };
        nfa.into_nfa(alphabet, limits)
    }
}
