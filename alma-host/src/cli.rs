//! The commands. Each one's arguments stand beside its code.

use clap::{Parser, Subcommand};

use crate::commands::{
    check_plugin, describe, export, minimize, new_plugin, operations, plugins, query, words,
};
use crate::experiments::{convert, generate, join, stats};
use crate::flags::OracleArguments;
use crate::learn;

const EXAMPLES: &str = "\
Examples:
  alma-host --plugin nba --input automaton.hoa          learn a Büchi automaton's language
  alma-host --plugin libmy_mq.so --config run.toml      learn from an oracle of your own
  alma-host new-plugin my-mq                            start writing one
  alma-host minimize suba.txt -d                        print the minimal dimension
  alma-host describe model.txt                          say what a model is
  alma-host query model.txt 'a b $ b'                   ask a model about a word
  alma-host equiv model.txt automaton.hoa               compare two languages
  alma-host export model.txt --output model.svg         draw a model

Exit status:
  0 done, or yes    1 no    2 bad usage or input    3 the oracle failed
  4 stopped at a limit, or the final check failed    130 interrupted";

/// Learns a regular language, of finite or infinite words, by asking an oracle about words, and
/// writes it as the smallest modulo 2 multiplicity automaton (M2MA)
#[derive(Parser)]
#[command(name = "alma-host", version, long_version = env!("ALMA_VERSION"), after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub learn: learn::Arguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// Learn a language from an oracle (the default)
    #[command(
        after_help = "Example:\n  alma-host learn --plugin suba --input suba.txt --output model.json -a"
    )]
    Learn(Box<learn::Arguments>),
    /// Write the minimal M2MA of an automaton, without learning
    #[command(after_help = "Example:\n  alma-host minimize automaton.hoa --output model.txt -a")]
    Minimize(minimize::Arguments),
    /// Say whether an automaton accepts words
    #[command(after_help = "Example:\n  alma-host query model.txt 'a b $ b' ''")]
    Query(query::Arguments),
    /// Say what an automaton is, in plain sentences
    #[command(after_help = "Example:\n  alma-host describe model.json")]
    Describe(describe::Arguments),
    /// List the first accepted words, or draw random ones
    #[command(after_help = "Example:\n  alma-host words model.json --count 5 --length 12 --random --seed 1")]
    Words(words::Listing),
    /// Count the accepted words of a length
    #[command(after_help = "Example:\n  alma-host count model.json --length 100")]
    Count(words::Counting),
    /// Do A and B accept the same words?
    #[command(
        after_help = "Example:\n  alma-host equiv learned.txt automaton.hoa\n  alma-host equiv learned.txt pattern.regex --witnesses 5"
    )]
    Equiv(operations::Equiv),
    /// Does A accept all that B accepts?
    #[command(after_help = "Example:\n  alma-host includes property.hoa system.hoa")]
    Includes(operations::Pair),
    /// Does A accept nothing?
    #[command(after_help = "Example:\n  alma-host empty automaton.ba")]
    Empty(operations::Single),
    /// Write the minimal M2MA of two combined languages
    #[command(after_help = "Example:\n  alma-host combine minus a.txt b.txt --output only-a.txt")]
    Combine(operations::Combine),
    /// Write the minimal M2MA of the words that A rejects
    #[command(after_help = "Example:\n  alma-host complement automaton.hoa --output complement.hoa")]
    Complement(operations::Complement),
    /// Write an automaton in another format, or as a picture
    #[command(after_help = "Example:\n  alma-host export model.txt --to dfa-svg --output dfa.svg")]
    Export(export::Arguments),
    /// Write a seeded random automaton
    #[command(
        after_help = "Example:\n  alma-host generate m2ma --dimension 1000 --letters 3 --seed 1 --output random.json"
    )]
    Generate(generate::Arguments),
    /// Compute the sizes of many automata, as CSV
    #[command(
        after_help = "Example:\n  alma-host convert batch.txt --from suba -a --shard 2/8 --output results-2-of-8.csv"
    )]
    Convert(convert::Arguments),
    /// Join the shards of `convert`, and prove that each row of the batch is there once
    #[command(after_help = "Example:\n  alma-host join results-*-of-8.csv --output results.csv")]
    Join(join::Arguments),
    /// Summarize the results of `convert`, or ALMA's, by automaton size
    #[command(after_help = "Example:\n  alma-host stats results-*.csv --plot sizes.svg")]
    Stats(stats::Arguments),
    /// List the built-in oracles, and the plugin libraries beside this program
    Plugins(plugins::Arguments),
    /// Start a crate for an oracle of your own
    #[command(after_help = "Example:\n  alma-host new-plugin my-mq && cd my-mq && cargo build --release")]
    NewPlugin(new_plugin::Arguments),
    /// Describe a plugin, and test that its answers agree with each other
    #[command(after_help = "Example:\n  alma-host check-plugin libmy_mq.so --config run.toml")]
    CheckPlugin(check_plugin::Arguments),
    /// Answer the line protocol on standard input, for any plugin
    #[command(after_help = "Example:\n  echo 'a $ b' | alma-host serve --plugin nba --input automaton.hoa")]
    Serve(OracleArguments),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
    /// The child process of --isolate
    #[command(hide = true)]
    Isolated,
}
