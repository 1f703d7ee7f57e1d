//! Errors and warnings on stderr, and the exit status.
//!
//! Messages quote file names and file contents, so all of them are escaped for the terminal. A
//! closed pipe is not an error: the command stops quietly.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gridfiles::convert::frontend::{Explain, escape_controls};
use gridfiles::convert::{Error, Warning};

use crate::paths::is_standard;
use crate::terminal::{escape, width};

pub(crate) const EXISTS: &str = "the file exists already; pass --force to replace it";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    Failure = 1,
    Usage = 2,
}

pub(crate) enum Failure {
    /// Whoever read stdout has had enough.
    ClosedPipe,
    /// The message is fit for a terminal.
    Message(Status, String),
}

pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) {
        "stdin".to_owned()
    } else {
        escape(&path.to_string_lossy())
    }
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Message(Status::Usage, escape(&message.to_string()))
    }

    pub(crate) fn of_file(path: &Path, cause: impl Display) -> Self {
        let cause = escape(&cause.to_string());
        Self::Message(Status::Failure, format!("{}: {cause}", name(path)))
    }

    pub(crate) fn of_input(path: &Path, error: &Error) -> Self {
        match error {
            Error::Usage(_) => Self::usage(error.message().with_flags()),
            Error::File { path, cause } => match &**cause {
                Error::Io(cause) => Self::of_io(path, cause),
                cause => Self::of_input(path, cause),
            },
            _ => Self::Message(Status::Failure, describe(path, error, error.excerpt())),
        }
    }

    pub(crate) fn of_output(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::of_one_output(path, error),
        }
    }

    /// For one of several outputs. A closed pipe is then a failure, since the others are not saved.
    pub(crate) fn of_one_output(path: &Path, error: &io::Error) -> Self {
        let path = if is_standard(path) {
            Path::new("stdout")
        } else {
            path
        };
        Self::of_io(path, error)
    }

    fn of_io(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::AlreadyExists => Self::of_file(path, EXISTS),
            io::ErrorKind::BrokenPipe => Self::of_file(
                path,
                "the pipe was closed by its reader, so the other output was not saved",
            ),
            _ => Self::of_file(path, error),
        }
    }

    pub(crate) fn of_stdout(error: io::Error) -> Self {
        Self::of_output(Path::new("-"), &error)
    }
}

/// The message, and below it the faulty line with a mark under the fault.
fn describe(path: &Path, report: &impl Explain, excerpt: Option<[&str; 3]>) -> String {
    let message = escape_controls(&report.message().with_flags(), &['\n']);
    let message = format!("{}: {}", name(path), message.replace('\n', "\n  "));
    let Some(parts) = excerpt else {
        return message;
    };
    let [before, at, after] = parts.map(|part| escape(&part.replace('\t', " ")));
    let indent = " ".repeat(width(&before));
    let mark = "^".repeat(width(&at).max(1));
    format!("{message}\n  {before}{at}{after}\n  {indent}{mark}")
}

/// If stderr fails, there is nowhere to say so.
fn print_to_stderr(level: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

pub(crate) fn warn(path: &Path, warnings: &[Warning]) {
    for warning in warnings {
        let message = describe(path, warning, warning.excerpt());
        print_to_stderr("warning", &message);
    }
}

/// For a warning that is the command's own.
pub(crate) fn warn_in_words(path: &Path, message: &str) {
    print_to_stderr("warning", &format!("{}: {message}", name(path)));
}

/// Prints the error, if there is one, and returns the exit status.
pub(crate) fn finish(outcome: Result<(), Failure>) -> Status {
    let Err(Failure::Message(status, message)) = outcome else {
        return Status::Success;
    };
    print_to_stderr("error", &message);
    status
}

/// One bad file does not keep the others from being seen.
pub(crate) fn for_each_file(
    paths: &[PathBuf],
    work: impl Fn(&Path) -> Result<(), Failure>,
) -> Status {
    let mut worst = Status::Success;
    for path in paths {
        let outcome = work(path);
        if matches!(outcome, Err(Failure::ClosedPipe)) {
            break;
        }
        worst = worst.max(finish(outcome));
    }
    worst
}

pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout
        .write_all(text.as_bytes())
        .map_err(Failure::of_stdout)?;
    stdout.flush().map_err(Failure::of_stdout)
}
