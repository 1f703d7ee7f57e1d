//! Maintainers' tasks, run as `cargo xtask TASK`.
#![forbid(unsafe_code)]

mod fixtures;
mod installs;
mod shell;

use std::env;
use std::process::{Command, ExitCode};

const USAGE: &str = "\
usage: cargo xtask TASK

  gen-fixtures [--check]   write the golden files in testdata/, or fail if one differs
  bench [OPTIONS] [ROW..]  measure ours beside its peers; see `cargo xtask bench --help`
  try-installs             depend on and install the committed code, by git URL and from .crate files";

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let outcome = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["gen-fixtures"] => fixtures::generate(&shell::root().join("testdata")),
        ["gen-fixtures", "--check"] => fixtures::check(&shell::root().join("testdata")),
        ["bench", ref rest @ ..] => bench(rest),
        ["try-installs"] => installs::try_all(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// The peers are in a package outside the workspace, so that no other build waits for them.
fn bench(args: &[&str]) -> Result {
    let target = shell::root().join("target");
    shell::run(
        shell::cargo()
            .args([
                "build",
                "--release",
                "--package",
                "gridfiles-cli",
                "--target-dir",
            ])
            .arg(&target),
    )?;
    let mut build = shell::cargo();
    build
        .args([
            "build",
            "--release",
            "--manifest-path",
            "xtask/bench/Cargo.toml",
            "--target-dir",
        ])
        .arg(target.join("bench"));
    shell::run(build.args(args.contains(&"--cnr").then_some("--features=webgraph")))?;
    shell::run(
        Command::new(target.join("bench/release/bench"))
            .env("GRIDFILES", target.join("release/gridfiles"))
            .args(args),
    )
}
