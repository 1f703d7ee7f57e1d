//! The `gridfiles` command: arguments, printing, progress and plots, over the library's `convert`.
#![deny(unsafe_code)]

mod args;
mod commands;
mod files;
mod interrupt;
mod paths;
mod plot;
mod progress;
mod report;
mod terminal;

use std::io::Write;
use std::process::ExitCode;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use report::Failure;

fn main() -> ExitCode {
    let status = match Cli::parse().command {
        Command::Info(args) => {
            report::for_each_file(&args.files, |path| commands::info(path, &args))
        }
        Command::Check(args) => {
            report::for_each_file(&args.files, |path| commands::check(path, &args.input))
        }
        Command::Cat(args) => report::finish(commands::cat(&args)),
        Command::Convert(args) => report::finish(commands::convert(&args)),
        Command::Plot(args) => report::finish(commands::plot(&args)),
        Command::Diff(args) => commands::diff(&args),
        Command::Completions { shell } => report::finish(print_completions(shell)),
    };
    ExitCode::from(status as u8)
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // `generate` panics if a write fails, so it gets a buffer instead of stdout.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gridfiles", &mut script);
    std::io::stdout()
        .write_all(&script)
        .map_err(Failure::of_stdout)
}
