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

use args::Command;
use report::Failure;

fn main() -> ExitCode {
    let (command, options) = args::parse();
    let status = match command {
        Command::Info(args) => report::for_each_file(&args.files, |path| {
            commands::info(path, &args, &options.read)
        }),
        Command::Check(args) => {
            report::for_each_file(&args.files, |path| commands::check(path, &options.read))
        }
        Command::Cat(args) => report::finish(commands::cat(&args, options)),
        Command::Convert(args) => report::finish(commands::convert(&args, options)),
        Command::Plot(args) => report::finish(commands::plot(&args, options)),
        Command::Diff(args) => commands::diff(&args, options),
        Command::Completions { shell } => report::finish(print_completions(shell)),
    };
    ExitCode::from(status as u8)
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // `generate` panics if a write fails, so it gets a buffer instead of stdout.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "gridfiles", &mut script);
    std::io::stdout()
        .write_all(&script)
        .map_err(Failure::of_stdout)
}
