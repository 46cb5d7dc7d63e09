//! `query` and `-i`: asking an automaton or a machine about words.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use alma_core::M2ma;
use alma_core::format::{Content, Text, word_list};
use alma_core::machine::LinearMachine;
use alma_core::words::{Alphabet, Letter, split_lasso};
use alma_run::stdin::InputLines;
use alma_run::{Failure, Result, Status, output};
use rustyline::error::ReadlineError;

use crate::input::{Input, Reading};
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

/// The line that is printed for a word. Only a faulty machine fails to give one.
type Answer = alma_core::Result<Cow<'static, str>>;

/// What the line protocol answers: the outputs, with spaces between them.
fn outputs_of(machine: &LinearMachine) -> impl Fn(&[Letter]) -> Answer {
    |word| Ok(machine.outputs(word)?.join(" ").into())
}

/// `accepted` or `rejected`. It also explains the first word that is rejected for being no lasso.
fn verdicts(alphabet: &Alphabet, accepts: impl Fn(&[Letter]) -> bool) -> impl Fn(&[Letter]) -> Answer {
    let dollar = Cell::new(alphabet.dollar());
    move |word| {
        let accepted = accepts(word);
        if !accepted && dollar.get().is_some_and(|dollar| split_lasso(word, dollar).is_none()) {
            dollar.set(None);
            say(
                "hint: this automaton reads infinite words: write u (v)^ω as `u $ v`, with one `$` and a letter after it",
            );
        }
        Ok(if accepted { "accepted" } else { "rejected" }.into())
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    if Text::is_standard_input(&arguments.file) && arguments.words.is_empty() {
        return Err(Failure::usage("standard input holds the automaton, so give the words as arguments"));
    }
    let content = match arguments.reading.input(&arguments.file)? {
        Input::Automaton(automaton) => automaton.content,
        Input::Machine(machine) => {
            return answer_words(&arguments.words, machine.alphabet(), &outputs_of(&machine));
        }
    };
    let alphabet = match &content {
        Content::M2ma(automaton) => automaton.alphabet(),
        Content::Buchi(automaton) => automaton.lasso_alphabet(),
    };
    let answer = verdicts(alphabet, |word| match &content {
        Content::M2ma(automaton) => automaton.accepts(word),
        Content::Buchi(automaton) => alphabet
            .dollar()
            .and_then(|dollar| split_lasso(word, dollar))
            .is_some_and(|(stem, cycle)| automaton.accepts(stem, cycle)),
    });
    answer_words(&arguments.words, alphabet, &answer)
}

/// Answers the words that were given, or else those on standard input.
fn answer_words(
    words: &[String],
    alphabet: &Alphabet,
    answer: &dyn Fn(&[Letter]) -> Answer,
) -> Result<Status> {
    if words.is_empty() {
        return answer_input(alphabet, answer, false).map(|()| Status::Done);
    }
    let read = |text: &String| word_list::read_line(text, alphabet).map(Option::unwrap_or_default);
    let answers = words.iter().map(|text| answer(&read(text)?)).collect::<alma_core::Result<Vec<_>>>()?;
    output::print(|out| answers.iter().try_for_each(|answer| writeln!(out, "{answer}")))
        .map(|()| Status::Done)
}

/// The answer to a typed line; `None` if the line is only a comment.
fn answer_line(
    line: &str,
    alphabet: &Alphabet,
    answer: &dyn Fn(&[Letter]) -> Answer,
) -> alma_core::Result<Option<Cow<'static, str>>> {
    word_list::read_line(line, alphabet)?.map(|word| answer(&word)).transpose()
}

/// In a conversation, `quit` ends the input, and a mistyped word does not.
fn answer_input(
    alphabet: &Alphabet,
    answer: &dyn Fn(&[Letter]) -> Answer,
    is_conversation: bool,
) -> Result<()> {
    let (mut lines, mut out) = (InputLines::new(), std::io::BufWriter::new(output::stdout()));
    while let Some(line) = lines.next_line()?.filter(|line| !(is_conversation && line.trim() == "quit")) {
        let written = match answer_line(&line, alphabet, answer) {
            Ok(answer) => answer.map_or(Ok(()), |answer| writeln!(out, "{answer}")),
            Err(error) if is_conversation => out.flush().map(|()| say(error)),
            Err(error) => return Err(lines.error(error, &line)),
        };
        if !output::still_open(written.and_then(|()| if lines.is_ready() { Ok(()) } else { out.flush() }))? {
            break;
        }
    }
    output::still_open(out.flush()).map(drop)
}

pub fn converse(model: &M2ma) -> Result<()> {
    answer_typed_words(model.alphabet(), &verdicts(model.alphabet(), |word| model.accepts(word)))
}

pub fn converse_with_machine(machine: &LinearMachine) -> Result<()> {
    answer_typed_words(machine.alphabet(), &outputs_of(machine))
}

/// Answers typed words until `quit`, with line editing and history on a terminal.
fn answer_typed_words(alphabet: &Alphabet, answer: &dyn Fn(&[Letter]) -> Answer) -> Result<()> {
    if !std::io::stdin().is_terminal() {
        return answer_input(alphabet, answer, true);
    }
    say(format_args!("Type words over {}, with spaces between the letters, or `quit`.", alphabet.summary()));
    // The prompt goes to the terminal itself, since standard output may be a file.
    let config =
        rustyline::Config::builder().auto_add_history(true).behavior(rustyline::Behavior::PreferTerm).build();
    let mut editor = rustyline::DefaultEditor::with_config(config).map_err(Failure::usage)?;
    loop {
        match editor.readline("word> ") {
            Ok(line) if line.trim() != "quit" => match answer_line(&line, alphabet, answer) {
                Ok(answer) => answer.map_or(Ok(()), output::print_line)?,
                Err(error) => say(error),
            },
            Ok(_) | Err(ReadlineError::Eof | ReadlineError::Interrupted) => return Ok(()),
            Err(error) => return Err(Failure::usage(error)),
        }
    }
}
