//! Runs the built command in a folder.

use std::io::Write;
use std::process::{Command, Output, Stdio};

pub(crate) use crate::folder::{Folder, Outcome, raw_array, sevens};

const GRIDFILES: &str = env!("CARGO_BIN_EXE_gridfiles");

impl Folder {
    /// The command with `args`, split at spaces, and with its three streams piped.
    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(GRIDFILES);
        command
            .args(args.split_whitespace())
            .current_dir(self.path("."));
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, args: &str) -> Outcome {
        self.feed(args, &[])
    }

    pub(crate) fn feed(&self, args: &str, stdin: &[u8]) -> Outcome {
        let mut child = self.command(args).spawn().unwrap();
        child.stdin.take().unwrap().write_all(stdin).unwrap();
        Outcome::new(args, child.wait_with_output().unwrap())
    }

    /// Runs a script in which `gridfiles` is the built command.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Outcome {
        let whole = format!("gridfiles() {{ \"$GRIDFILES\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &whole])
            .env("GRIDFILES", GRIDFILES)
            .current_dir(self.path("."));
        Outcome::new(script, shell.output().unwrap())
    }
}

impl Outcome {
    pub(crate) fn new(command: &str, output: Output) -> Self {
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self {
            command: command.into(),
            code: output.status.code(),
            stdout: output.stdout,
            stderr,
        }
    }
}
