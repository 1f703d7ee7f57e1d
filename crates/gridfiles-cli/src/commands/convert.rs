//! `gridfiles convert`: writes a file in another format.
//!
//! The output's format, options and paths are checked before the input is opened, so that a usage
//! error comes at once.

use std::io;
use std::path::{Path, PathBuf};

use gridfiles::Format;
use gridfiles::convert::Error;
use gridfiles::convert::frontend::{Options, is_same_path};

use super::batch;
use crate::args::ConvertArgs;
use crate::files::{InputFile, require_replaceable, with_files_read};
use crate::interrupt::clean_up_on_ctrl_c;
use crate::paths::{is_stdout, is_terminal, terminal};
use crate::progress::Progress;
use crate::report::{self, Failure, Status};
use crate::terminal::Escaping;

pub(crate) fn convert(args: &ConvertArgs, given: Options) -> Status {
    let Some((target, sources @ [_, ..])) = args.paths.split_last() else {
        let failure = Failure::usage("convert needs a file to read and a file to write");
        return report::finish(Err(failure));
    };
    let outcome = with_files_read(given).and_then(|given| match sources {
        [source] if !batch::names_directory(target, &given) => {
            let progress = if terminal(target).is_some() {
                Progress::hidden()
            } else {
                Progress::start()
            };
            convert_one(source, target, given, progress).map(|()| Status::Success)
        }
        sources => batch::convert_all(sources, target, given),
    });
    outcome.unwrap_or_else(|failure| report::finish(Err(failure)))
}

pub(super) fn convert_one(
    source: &Path,
    target: &Path,
    given: Options,
    progress: Progress,
) -> Result<(), Failure> {
    let mut options = given.write.clone();

    let format = output_format(target, options.format)?;
    given
        .check(source, target, format)
        .map_err(|error| Failure::of_input(source, &error))?;
    let outputs = output_paths(target, format, &given)?;
    for path in &outputs {
        require_replaceable(path, !options.keep_existing)?;
    }
    clean_up_on_ctrl_c();
    let reading = given.read;
    // Windows refuses to replace a file while it is mapped.
    let file = if cfg!(windows) && outputs.iter().any(|path| is_same_path(path, source)) {
        InputFile::open(source, &reading)?
    } else {
        InputFile::new(source, &reading)?
    };
    let is_sole_output = options.id_map.is_none() && format.partner_extension().is_none();
    let terminal = terminal(target);
    options.listener = Some(progress.listener(source.to_owned()));
    let outcome = file.run(progress, |input| match terminal {
        Some(terminal) => input.write(Escaping::new(terminal), format, &options),
        None if is_stdout(target) => input.write(io::stdout().lock(), format, &options),
        None => input.save(target, format, &options),
    });
    outcome.map_err(|error| to_failure(&error, source, target, is_sole_output))?;
    Ok(())
}

/// The input has been read by now, so failed I/O is the output's, unless it names its own file.
fn to_failure(error: &Error, source: &Path, target: &Path, is_sole_output: bool) -> Failure {
    match (error, error.as_io()) {
        (Error::File { .. }, _) | (_, None) => Failure::of_input(source, error),
        (_, Some(cause)) if cause.kind() == io::ErrorKind::OutOfMemory => {
            Failure::of_input(source, error)
        }
        (_, Some(cause)) if is_sole_output => Failure::of_output(target, cause),
        (_, Some(cause)) => Failure::of_one_output(target, cause),
    }
}

fn output_format(target: &Path, named: Option<Format>) -> Result<Format, Failure> {
    let Some(format) = named.or_else(|| Format::from_path(target)) else {
        if is_stdout(target) {
            return Err(Failure::usage("writing to stdout needs --to FORMAT"));
        }
        if target
            .extension()
            .is_some_and(|extension| extension == "png")
        {
            return Err(Failure::usage("to draw a picture, use gridfiles plot"));
        }
        let known: Vec<&str> = Format::ALL
            .iter()
            .map(|format| format.extension())
            .collect();
        return Err(Failure::usage(format!(
            "{}: the extension is not that of a known format; use one of {}, or name the format with --to",
            target.display(),
            known.join(", ")
        )));
    };
    if format.partner_extension().is_some() && is_stdout(target) {
        return Err(Failure::usage(format!(
            "{format} output is two files, so it cannot go to stdout"
        )));
    }
    if !format.is_text() && is_terminal(target) {
        return Err(Failure::usage(format!(
            "{format} is binary, and the output is a terminal; redirect the output, or name a file"
        )));
    }
    Ok(format)
}

/// The files that the conversion writes, of which no two may be the same.
fn output_paths(target: &Path, format: Format, options: &Options) -> Result<Vec<PathBuf>, Failure> {
    let mut outputs = Vec::new();
    if !is_stdout(target) {
        outputs.push(target.to_owned());
    }
    if let Some(extension) = format.partner_extension() {
        let partner = target.with_extension(extension);
        if partner == target {
            return Err(Failure::usage(format!(
                "give the path of the pair's .{format} file, not of its .{extension} file"
            )));
        }
        outputs.push(partner);
    }
    if let Some(id_map) = &options.write.id_map {
        if is_stdout(id_map) {
            return Err(Failure::usage("--id-map needs a file of its own"));
        }

        outputs.push(id_map.clone());
    }
    Ok(outputs)
}
