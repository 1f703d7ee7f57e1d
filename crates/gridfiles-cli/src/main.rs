//! The `gridfiles` command: arguments, printing, progress and plots, over the library's `convert`.
#![deny(unsafe_code)]

mod args;
mod commands;
mod files;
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
        Command::Cat(args) => report::conclude(commands::cat(&args)),
        Command::Convert(args) => report::conclude(commands::convert(&args)),
        Command::Plot(args) => report::conclude(commands::plot(&args)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "gridfiles", &mut script);
            report::conclude(
                std::io::stdout()
                    .write_all(&script)
                    .map_err(Failure::of_stdout),
            )
        }
    };
    ExitCode::from(status as u8)
}
