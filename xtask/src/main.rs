//! Maintainers' tasks, run as `cargo xtask TASK`.
#![forbid(unsafe_code)]

mod cross;
mod fixtures;
mod installs;
mod keywords;
mod shell;

use std::env;
use std::process::{Command, ExitCode};

const USAGE: &str = "\
usage: cargo xtask TASK

  gen-fixtures [--check]   write the golden files in testdata/, or fail if one differs
  gen-keywords             write the types of Python's keywords, from the table of options
  bench [OPTIONS] [ROW..]  measure ours beside its peers; see `cargo xtask bench --help`
  cross [TARGET..]         test on aarch64, 32-bit big-endian and Windows; check macOS and wasm32
  try-installs             depend on and install the committed code, in each way that cargo and pip have";

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    let outcome = match args[..] {
        ["gen-fixtures"] => fixtures::generate(&shell::root().join("testdata")),
        ["gen-fixtures", "--check"] => fixtures::check(&shell::root().join("testdata")),
        ["gen-keywords"] => keywords::generate(),
        ["bench", ref rest @ ..] => bench(rest),
        ["cross", ref targets @ ..] => cross::run(targets),
        ["try-installs"] => installs::try_all(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// The peers are in a package outside the workspace, so that no other build waits for them.
fn bench(args: &[&str]) -> Result {
    let target = shell::root().join("target");

    let mut build_cli = shell::cargo();
    build_cli.args(["build", "--release", "--package", "gridfiles-cli"]);
    build_cli.arg("--target-dir").arg(&target);
    shell::run(&mut build_cli)?;

    let mut build_bench = shell::cargo();
    build_bench.args(["build", "--release"]);
    build_bench.args(["--manifest-path", "xtask/bench/Cargo.toml"]);
    build_bench.arg("--target-dir").arg(target.join("bench"));
    if args.contains(&"--cnr") {
        build_bench.arg("--features=webgraph");
    }
    shell::run(&mut build_bench)?;

    let mut bench = Command::new(target.join("bench/release/bench"));
    bench.env("GRIDFILES", target.join("release/gridfiles"));
    shell::run(bench.args(args))
}
