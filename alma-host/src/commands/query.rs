//! `query` and `-i`: asking an automaton about words.

use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use alma_core::M2ma;
use alma_core::format::{Content, Text, word_list};
use alma_core::words::{Alphabet, Letter, split_lasso};
use alma_run::stdin::InputLines;
use alma_run::{Failure, Result, Status, output};
use rustyline::error::ReadlineError;

use crate::input::Reading;
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA, BA, DOT or an LTL formula
    file: PathBuf,
    /// Words, each with spaces between its letters [default: a line each from standard input]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    #[command(flatten)]
    reading: Reading,
}

fn verdict(accepted: bool) -> &'static str {
    if accepted { "accepted" } else { "rejected" }
}

/// `accepts`, which also explains the first word that is rejected for being no lasso.
fn with_hint(alphabet: &Alphabet, accepts: impl Fn(&[Letter]) -> bool) -> impl Fn(&[Letter]) -> bool {
    let dollar = Cell::new(alphabet.dollar());
    move |word| {
        let accepted = accepts(word);
        if !accepted && dollar.get().is_some_and(|dollar| split_lasso(word, dollar).is_none()) {
            dollar.set(None);
            say(
                "hint: this automaton reads infinite words: write u (v)^ω as `u $ v`, with one `$` and a letter after it",
            );
        }
        accepted
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    if Text::is_standard_input(&arguments.file) && arguments.words.is_empty() {
        return Err(Failure::usage("standard input holds the automaton, so give the words as arguments"));
    }
    let content = arguments.reading.automaton(&arguments.file)?.content;
    let alphabet = match &content {
        Content::M2ma(automaton) => automaton.alphabet(),
        Content::Buchi(automaton) => automaton.lasso_alphabet(),
    };
    let accepts = with_hint(alphabet, |word| match &content {
        Content::M2ma(automaton) => automaton.accepts(word),
        Content::Buchi(automaton) => alphabet
            .dollar()
            .and_then(|dollar| split_lasso(word, dollar))
            .is_some_and(|(stem, cycle)| automaton.accepts(stem, cycle)),
    });
    if arguments.words.is_empty() {
        return answer_input(alphabet, &accepts, false).map(|()| Status::Done);
    }
    let read = |text: &String| word_list::read_line(text, alphabet).map(Option::unwrap_or_default);
    let words = arguments.words.iter().map(read).collect::<alma_core::Result<Vec<_>>>()?;
    output::print(|out| words.iter().try_for_each(|word| writeln!(out, "{}", verdict(accepts(word)))))
        .map(|()| Status::Done)
}

/// In a conversation, `quit` ends the input, and a mistyped word does not.
fn answer_input(
    alphabet: &Alphabet,
    accepts: &dyn Fn(&[Letter]) -> bool,
    is_conversation: bool,
) -> Result<()> {
    let (mut lines, mut out) = (InputLines::new(), std::io::BufWriter::new(output::stdout()));
    while let Some(line) = lines.next_line()?.filter(|line| !(is_conversation && line.trim() == "quit")) {
        let written = match word_list::read_line(&line, alphabet) {
            Ok(word) => word.map_or(Ok(()), |word| writeln!(out, "{}", verdict(accepts(&word)))),
            Err(error) if is_conversation => out.flush().map(|()| say(error)),
            Err(error) => return Err(lines.error(error, &line)),
        };
        if !output::still_open(written.and_then(|()| if lines.is_ready() { Ok(()) } else { out.flush() }))? {
            break;
        }
    }
    output::still_open(out.flush()).map(drop)
}

/// Answers typed words until `quit`, with line editing and history on a terminal.
pub fn converse(model: &M2ma) -> Result<()> {
    let accepts = with_hint(model.alphabet(), |word| model.accepts(word));
    if !std::io::stdin().is_terminal() {
        return answer_input(model.alphabet(), &accepts, true);
    }
    say(format_args!(
        "Type words over {}, with spaces between the letters, or `quit`.",
        model.alphabet().summary()
    ));
    // The prompt goes to the terminal itself, since standard output may be a file.
    let config =
        rustyline::Config::builder().auto_add_history(true).behavior(rustyline::Behavior::PreferTerm).build();
    let mut editor = rustyline::DefaultEditor::with_config(config).map_err(Failure::usage)?;
    loop {
        match editor.readline("word> ") {
            Ok(line) if line.trim() != "quit" => match word_list::read_line(&line, model.alphabet()) {
                Ok(word) => word.map_or(Ok(()), |word| output::print_line(verdict(accepts(&word))))?,
                Err(error) => say(error),
            },
            Ok(_) | Err(ReadlineError::Eof | ReadlineError::Interrupted) => return Ok(()),
            Err(error) => return Err(Failure::usage(error)),
        }
    }
}
