//! `gridfiles diff`: compares two files by value. Its exit status is that of `cmp`.

use std::fmt::Write;

use gridfiles::convert::frontend::{Explain, Options};
use gridfiles::convert::{Contents, Difference, Error, Mismatch};

use crate::args::DiffArgs;
use crate::files::{InputFile, reading};
use crate::paths::is_standard;
use crate::progress::Progress;
use crate::report::{self, Failure, Status};
use crate::terminal::escape;

const DIFFERENT: Status = Status::Failure;
const TROUBLE: Status = Status::Usage;

pub(crate) fn diff(args: &DiffArgs, options: Options) -> Status {
    let outcome = compare(args, options).and_then(|difference| {
        match report::print(&describe(&difference, args)) {
            // The answer stands, whoever reads the report.
            Ok(()) | Err(Failure::ClosedPipe) => Ok(difference.is_same()),
            Err(failure) => Err(failure),
        }
    });
    match outcome {
        Ok(true) => Status::Success,
        Ok(false) => DIFFERENT,
        Err(failure) => {
            report::finish(Err(failure));
            TROUBLE
        }
    }
}

fn compare(args: &DiffArgs, options: Options) -> Result<Difference, Failure> {
    if is_standard(&args.one) && is_standard(&args.other) {
        return Err(Failure::usage("only one of the files can be stdin"));
    }
    let options = reading(options)?;
    let one = InputFile::new(&args.one, &options)?;
    let other = InputFile::new(&args.other, &options)?;
    let outcome = one.run(Progress::start(), |ours| {
        other.run(Progress::hidden(), |theirs| {
            ours.diff(theirs, args.tolerance)
        })
    });
    let difference = outcome.map_err(|error| blame(&error, [&one, &other], args))?;
    report::warn(&args.one, &difference.warnings[0]);
    report::warn(&args.other, &difference.warnings[1]);
    Ok(difference)
}

/// The error does not say which file it is about, so each is checked on its own.
fn blame(error: &Error, files: [&InputFile<'_>; 2], args: &DiffArgs) -> Failure {
    for file in files {
        if let Err(failure) = file.inspect(|input| input.validate()) {
            return failure;
        }
    }
    let other = report::name(&args.other);
    let error = error.message().with_flags();
    Failure::of_file(&args.one, format!("comparing it with {other}: {error}"))
}

fn describe(difference: &Difference, args: &DiffArgs) -> String {
    let mut text = String::new();
    let mut line = |line: String| {
        let _ = writeln!(text, "{}", escape(&line));
    };
    for (path, contents) in [&args.one, &args.other]
        .into_iter()
        .zip(&difference.contents)
    {
        line(format!(
            "{}: {}",
            report::name(path),
            describe_contents(contents)
        ));
    }
    let is_graph = |contents: &Contents| matches!(contents, Contents::Graph { .. });
    let has_graph = difference.contents.iter().any(is_graph);
    if !difference.is_same_shape {
        line(describe_shapes(&difference.contents).to_owned());
    }
    let Some(compared) = difference.compared else {
        return text;
    };
    let things = if has_graph { "edges" } else { "values" };
    let mut count = format!("{} of {compared} {things} differ", difference.differing);
    if args.tolerance > 0.0 {
        count += &format!(" by more than {}", short(args.tolerance));
    }
    line(count);
    if let Some((first, largest)) = difference.first.as_ref().zip(difference.largest.as_ref()) {
        line(format!("first: {}", describe_mismatch(first)));
        line(format!("largest: {}", describe_mismatch(largest)));
    }
    if let Some(error) = difference.relative_error.filter(|&error| error > 0.0) {
        line(format!("relative error: {}", short(error)));
    }
    text
}

fn describe_shapes(contents: &[Contents; 2]) -> &'static str {
    let is_long = |dim: &&u64| **dim != 1;
    match contents {
        [Contents::Graph { .. }, Contents::Graph { .. }] => "the numbers of vertices differ",
        [
            Contents::Array { shape: one, .. },
            Contents::Array { shape: other, .. },
        ] if one.iter().filter(is_long).eq(other.iter().filter(is_long)) => {
            "the shapes differ in dimensions of 1, which --squeeze leaves out"
        }
        _ => "the shapes differ",
    }
}

fn describe_contents(contents: &Contents) -> String {
    match contents {
        Contents::Array { dtype, shape } => {
            let dims: Vec<String> = shape.iter().map(u64::to_string).collect();
            format!("{dtype} ({})", dims.join(", "))
        }
        Contents::Graph {
            vertices,
            edges: Some(edges),
        } => format!("{vertices} vertices, {edges} edges"),
        Contents::Table { rows, columns } => format!("{rows} rows, {columns} columns"),
        _ => "other data".to_owned(),
    }
}

fn describe_mismatch(mismatch: &Mismatch) -> String {
    let place = &mismatch.place;
    match &mismatch.values {
        [Some(one), Some(other)] if mismatch.distance.is_finite() => {
            format!(
                "{place}, {one} and {other}, {} apart",
                short(mismatch.distance)
            )
        }
        [Some(one), Some(other)] => format!("{place}, {one} and {other}"),
        [Some(_), None] => format!("{place}, only in the first file"),
        [None, _] => format!("{place}, only in the second file"),
    }
}

/// Three significant digits.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if (1e-3..1e6).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
