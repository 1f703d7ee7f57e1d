use std::io;
use std::path::Path;

use gridfiles::Format;

use crate::args::ConvertArgs;
use crate::files::{Opened, is_standard, is_terminal, require_free};
use crate::progress::Progress;
use crate::report::{self, Failure};
use crate::terminal::Escaping;

pub(crate) fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    let (source, target) = (&args.source, &args.target);
    let (format, options) = (output_format(args)?, args.output.options());
    options.check(format).map_err(Failure::usage)?;
    guard_outputs(args, format)?;
    let opened = Opened::new(source, &args.input)?;
    let outcome = if is_terminal(target) {
        opened.run(Progress::hidden(), |input| {
            input.write(Escaping::new(io::stdout().lock()), format, &options)
        })
    } else if is_standard(target) {
        opened.run(Progress::start(), |input| input.write(io::stdout().lock(), format, &options))
    } else {
        opened.run(Progress::start(), |input| input.save(target, format, &options))
    };
    let warnings = outcome.map_err(|error| match error.as_io() {
        Some(failed) if failed.kind() != io::ErrorKind::OutOfMemory => {
            Failure::of_output(target, failed)
        }
        _ => Failure::of_input(source, &error),
    })?;
    report::warn(source, &warnings);
    Ok(())
}

fn output_format(args: &ConvertArgs) -> Result<Format, Failure> {
    let target = &args.target;
    let format =
        args.to.or_else(|| Format::from_path(target)).ok_or_else(|| match is_standard(target) {
            true => Failure::usage("an OUT of - needs --to FORMAT"),
            false => {
                let known: Vec<&str> =
                    Format::ALL.iter().map(|format| format.extension()).collect();
                Failure::usage(format!(
                    "{}: the extension names no format; use one of {}, or --to",
                    target.display(),
                    known.join(", ")
                ))
            }
        })?;
    if format == Format::MgsPair && is_standard(target) {
        return Err(Failure::usage("an MGS pair is two files, so it cannot go to stdout"));
    }
    if !format.is_text() && is_terminal(target) {
        return Err(Failure::usage(format!(
            "{format} is binary, and stdout is a terminal; redirect it, or name a file"
        )));
    }
    Ok(format)
}

fn guard_outputs(args: &ConvertArgs, format: Format) -> Result<(), Failure> {
    let mut outputs = Vec::from_iter((!is_standard(&args.target)).then(|| args.target.clone()));
    outputs.extend((format == Format::MgsPair).then(|| gridfiles::mgs::data_path(&args.target)));
    if let Some(id_map) = &args.output.id_map {
        let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if is_standard(id_map)
            || outputs.iter().chain([&args.source]).any(|other| resolve(other) == resolve(id_map))
        {
            return Err(Failure::usage("--id-map needs a file of its own"));
        }
        outputs.push(id_map.clone());
    }
    outputs.iter().try_for_each(|path| require_free(path, args.force))
}
