//! Every command and flag. The help, the man page and the completions are made from these.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};

use crate::lang::{LANGUAGES, Language, Options, Setting};
use crate::machine::Step;

const EXAMPLES: &str = "\
Examples:
  pidbg                                   choose a sample, or a program in this folder
  pidbg prog.imp                          step through a program, forward and back
  pidbg run prog.imp --set n=5            run it to the end
  pidbg trace prog.imp --state 37         print state 37
  pidbg quiz prog.imp                     practise: which rule applies, and what does it do?
  pidbg script prog.imp -e 'break #MUL' -e continue -e state
  pidbg diff prog.imp mine.jsonl          find the first state that your automaton gets wrong

Exit codes:
  0 finished, 1 the program has errors (or a trace differs), 2 wrong usage or an unreadable
  file, 3 stuck, 4 a limit was reached";

/// A reversible step-debugger for Imp on the π automaton, L2, EZL and first-year C
#[derive(Parser)]
#[command(name = "pidbg", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    #[command(flatten)]
    pub screen: Screen,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Run a program to the end, and print its output
    #[command(after_help = "Example:\n  pidbg run prog.l2 --input 5 --json")]
    Run(Run),
    /// Print the numbered states of a run
    #[command(after_help = "Examples:\n  pidbg trace prog.imp --from 20 --to 27 --format latex\n  \
                            pidbg trace prog.imp --format html > prog.html")]
    Trace(Trace),
    /// Print the desk check: a row for each statement that changes a variable or prints
    #[command(after_help = "Example:\n  pidbg table prog.imp z y --format csv")]
    Table(Table),
    /// Practise on a program's states, or print a sheet of questions with its key
    #[command(after_help = "Examples:\n  pidbg quiz prog.imp\n  \
                            pidbg quiz prog.imp --questions 20 --seed 7 --format latex > exam.tex")]
    Quiz(Quiz),
    /// Report errors and warnings, without running
    #[command(after_help = "Example:\n  pidbg check *.imp")]
    Check(Check),
    /// Print the π term, the L2 term or the quadruples
    #[command(after_help = "Example:\n  pidbg ir prog.imp > prog.pi")]
    Ir(Ir),
    /// Run debugger commands without a screen
    #[command(after_help = "Example:\n  pidbg script prog.imp -e 'goto end' -e back -e 'why z' -e state")]
    Script(Script),
    /// Compare another implementation's trace with the true one
    #[command(after_help = "Example:\n  ./my-automaton prog.imp | pidbg diff prog.imp -")]
    Diff(Diff),
    /// Be an editor's debug adapter, on standard input and output
    Dap,
    /// Be an editor's language server, on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// How to read a program.
#[derive(Args)]
pub struct Reading {
    /// The language, if the extension does not say
    #[arg(long = "lang", value_name = "LANG", ignore_case = true, value_parser = language())]
    pub language: Option<&'static Language>,
    /// Give a variable its starting value
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<Setting>,
    /// Do not type-check an L2 term, to see where an ill-typed one gets stuck
    #[arg(long)]
    no_types: bool,
}

impl Reading {
    pub fn options(&self) -> Options {
        Options { settings: self.settings.clone(), skip_types: self.no_types }
    }
}

fn language() -> impl TypedValueParser<Value = &'static Language> {
    PossibleValuesParser::new(LANGUAGES.iter().flat_map(Language::names))
        .try_map(|name| Language::named(&name).ok_or("there is no such language"))
}

fn step(text: &str) -> Result<Step, &'static str> {
    text.replace([',', '_'], "").parse().map(Step).map_err(|_| "it must be a whole number, 0 or more")
}

/// How to run a program.
#[derive(Args)]
pub struct Running {
    #[command(flatten)]
    pub reading: Reading,
    /// Stop after N steps
    #[arg(long, value_name = "N", value_parser = step)]
    pub max_steps: Option<Step>,
    /// What the program reads; otherwise standard input, or a prompt on the screen
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<String>,
}

#[derive(Args)]
pub struct Screen {
    /// The program to debug. A file that does not exist opens as a new one
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Run {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Report the number of steps and the time on standard error
    #[arg(long)]
    pub stats: bool,
    /// Print one JSON object, whatever the status
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Html,
}

#[derive(Args)]
pub struct Trace {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Only state N
    #[arg(long, value_name = "N", value_parser = step, conflicts_with_all = ["last", "from", "to"])]
    pub state: Option<Step>,
    /// Only the state N steps before the final one
    #[arg(long, value_name = "N", value_parser = step, conflicts_with_all = ["from", "to"])]
    pub last: Option<Step>,
    /// Start at state A
    #[arg(long, value_name = "A", value_parser = step)]
    pub from: Option<Step>,
    /// End at state B, included
    #[arg(long, value_name = "B", value_parser = step)]
    pub to: Option<Step>,
    /// How to write the states. As html they are a page to step through, by default of the first 5,000
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    pub format: Format,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum TableFormat {
    Text,
    Csv,
    Json,
    Markdown,
    Latex,
}

#[derive(Args)]
pub struct Table {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Variables or expressions, one for each column; otherwise the outermost variables
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    /// How to write the table
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    pub format: TableFormat,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum SheetFormat {
    Markdown,
    Latex,
    Json,
}

#[derive(Args)]
pub struct Quiz {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// How many questions to ask
    #[arg(long, value_name = "N", default_value = "10", value_parser = question_count)]
    pub questions: usize,
    /// Which questions: one seed, one sheet. Without it a sheet has seed 1, and the screen a new one
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Print a sheet, with the key at the end, instead of asking on the screen
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<SheetFormat>,
    #[command(flatten)]
    pub running: Running,
}

fn question_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("it must be a whole number, 1 or more")
}

#[derive(Args)]
pub struct Check {
    /// The programs, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Ir {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Print the tokens instead
    #[arg(long, group = "view")]
    pub tokens: bool,
    /// Print the typing derivation of an L2 term instead
    #[arg(long, group = "view")]
    pub types: bool,
    /// Print the symbol table of an EZL program instead
    #[arg(long, group = "view")]
    pub symbols: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Script {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// A debugger command. With none, commands come from standard input, one a line
    #[arg(short = 'e', long = "execute", value_name = "COMMAND", allow_hyphen_values = true)]
    pub commands: Vec<String>,
    /// Print one line of JSON for each command
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Diff {
    /// The program
    pub file: PathBuf,
    /// JSON lines, or what Ocampiler prints with -t; or - for standard input
    pub trace: PathBuf,
    #[command(flatten)]
    pub running: Running,
}
