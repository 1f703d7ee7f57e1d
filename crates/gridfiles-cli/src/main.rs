//! The `gridfiles` command. Its code is in this package's library.

use std::process::ExitCode;

fn main() -> ExitCode {
    gridfiles_cli::run(std::env::args_os()).into()
}
