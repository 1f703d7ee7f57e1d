//! Errors and warnings on stderr, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gridfiles::convert::{Error, Warning};

use crate::paths::is_standard;
use crate::terminal::{escape, escape_but, width};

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
        Self::Message(
            Status::Failure,
            format!("{}: {}", name(path), escape(&cause.to_string())),
        )
    }

    pub(crate) fn of_input(path: &Path, error: &Error) -> Self {
        match error {
            Error::Options(_) => Self::usage(error),
            Error::File { path, cause } => Self::of_file(path, cause),
            _ => Self::Message(Status::Failure, describe(path, error, error.excerpt())),
        }
    }

    pub(crate) fn of_output(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::of_file(
                if is_standard(path) {
                    Path::new("stdout")
                } else {
                    path
                },
                error,
            ),
        }
    }

    pub(crate) fn of_stdout(error: io::Error) -> Self {
        Self::of_output(Path::new("-"), &error)
    }
}

/// The message, and below it the faulty line with a mark under the place.
fn describe(path: &Path, message: impl Display, excerpt: Option<[&str; 3]>) -> String {
    let message = format!(
        "{}: {}",
        name(path),
        escape_but(&message.to_string(), &['\n']).replace('\n', "\n  ")
    );
    let Some([before, at, after]) =
        excerpt.map(|parts| parts.map(|part| escape(&part.replace('\t', " "))))
    else {
        return message;
    };
    format!(
        "{message}\n  {before}{at}{after}\n  {}{}",
        " ".repeat(width(&before)),
        "^".repeat(width(&at).max(1))
    )
}

/// If stderr fails, there is nowhere to say so.
fn tell(level: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

pub(crate) fn warn(path: &Path, warnings: &[Warning]) {
    warnings
        .iter()
        .for_each(|warning| tell("warning", &describe(path, warning, warning.excerpt())));
}

pub(crate) fn conclude(outcome: Result<(), Failure>) -> Status {
    let Err(Failure::Message(status, message)) = outcome else {
        return Status::Success;
    };
    tell("error", &message);
    status
}

/// One bad file does not keep the others from being seen.
pub(crate) fn for_each_file(
    paths: &[PathBuf],
    work: impl Fn(&Path) -> Result<(), Failure>,
) -> Status {
    let outcomes = paths
        .iter()
        .map(|path| work(path))
        .take_while(|outcome| !matches!(outcome, Err(Failure::ClosedPipe)));
    outcomes.map(conclude).max().unwrap_or(Status::Success)
}

pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
        .map_err(Failure::of_stdout)
}
