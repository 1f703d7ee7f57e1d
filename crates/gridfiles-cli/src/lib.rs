//! The `gridfiles` command: arguments, printing, progress and plots, over the library's `convert`.
//!
//! This is a library only so that the Python package can install the same command. It has no API.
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

use std::ffi::OsString;
use std::io::{self, Write};

use args::Command;
use report::Failure;

/// Runs the command, and returns its exit status. The first argument is the program's name.
///
/// It ends the process itself after printing help, on bad usage, and on Ctrl-C.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let (command, options) = args::parse(arguments);
    let status = match command {
        Command::Info(args) => report::for_each_file(&args.files, |path| {
            commands::info(path, &args, &options.read)
        }),
        Command::Check(args) => {
            report::for_each_file(&args.files, |path| commands::check(path, &options.read))
        }
        Command::Cat(args) => report::finish(commands::cat(&args, options)),
        Command::Convert(args) => commands::convert(&args, options),
        Command::Plot(args) => report::finish(commands::plot(&args, options)),
        Command::Diff(args) => commands::diff(&args, options),
        Command::Completions { shell } => report::finish(print_completions(shell)),
    };
    // Only a Rust program's own `main` does this at its end.
    let _ = io::stdout().flush();
    status as u8
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // `generate` panics if a write fails, so it gets a buffer instead of stdout.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "gridfiles", &mut script);
    io::stdout().write_all(&script).map_err(Failure::of_stdout)
}
