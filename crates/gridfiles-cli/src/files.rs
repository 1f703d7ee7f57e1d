//! Opening inputs, and guarding outputs.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use gridfiles::convert::{self, Input};
use gridfiles::{FileBytes, Format};

use crate::args::InputArgs;
use crate::progress::Progress;
use crate::report::Failure;

/// A pipe's bytes past this many go to a temporary file, to keep memory bounded.
const PIPE_BYTES: u64 = 32 << 20;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) struct Opened<'a> {
    path: &'a Path,
    args: &'a InputArgs,
    format: Format,
    bytes: FileBytes,
    pair_data: Option<FileBytes>,
}

impl<'a> Opened<'a> {
    pub(crate) fn new(path: &'a Path, args: &'a InputArgs) -> Result<Self, Failure> {
        if is_standard(path) && args.from == Some(Format::MgsPair) {
            return Err(Failure::usage(
                "an MGS pair is two files, so it cannot come from stdin",
            ));
        }
        let bytes = load(path).map_err(|error| Failure::of_file(path, error))?;
        let Some(format) = args
            .from
            .or_else(|| Format::detect(&bytes))
            .or_else(|| Format::from_path(path))
        else {
            let unknown =
                "neither its content nor its extension is of a known format; name one with --from";
            return Err(Failure::of_file(
                path,
                if bytes.is_empty() {
                    "the file is empty"
                } else {
                    unknown
                },
            ));
        };
        let data_path = (format == Format::MgsPair).then(|| gridfiles::mgs::data_path(path));
        let pair_data = data_path
            .map(|path| load(&path).map_err(|error| Failure::of_file(&path, error)))
            .transpose()?;
        Ok(Self {
            path,
            args,
            format,
            bytes,
            pair_data,
        })
    }

    /// Does `work` under a progress bar, which is gone before anything else is printed.
    pub(crate) fn run<T>(
        &self,
        progress: Progress,
        work: impl FnOnce(&Input<'_>) -> Result<T, convert::Error>,
    ) -> Result<T, convert::Error> {
        let input = self.pair_data.as_ref().map_or_else(
            || Input::new(&self.bytes, self.format),
            |data| Input::pair(&self.bytes, data),
        );
        work(
            &input
                .with_options(self.args.options())
                .with_progress(progress.reporter()),
        )
    }

    pub(crate) fn look<T>(
        &self,
        work: impl FnOnce(&Input<'_>) -> Result<T, convert::Error>,
    ) -> Result<T, Failure> {
        self.run(Progress::start(), work)
            .map_err(|error| Failure::of_input(self.path, &error))
    }
}

fn load(path: &Path) -> io::Result<FileBytes> {
    if is_standard(path) {
        return load_stream(io::stdin().lock());
    }
    let file = File::open(path)?;
    // A file of length 0 may be one that the system makes up as it is read.
    let is_mappable = file
        .metadata()
        .is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0);
    if is_mappable {
        map(&file)
    } else {
        load_stream(file)
    }
}

fn load_stream(mut stream: impl Read) -> io::Result<FileBytes> {
    let start = FileBytes::from_reader(stream.by_ref().take(PIPE_BYTES))?;
    if (start.len() as u64) < PIPE_BYTES {
        return Ok(start);
    }
    let mut file = tempfile::tempfile()?;
    file.write_all(&start)?;
    io::copy(&mut stream, &mut file)?;
    map(&file)
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<FileBytes> {
    // SAFETY: this process replaces files only by renaming. That no other changes an input while
    // it is read is a documented condition of the command.
    unsafe { FileBytes::map_file(file) }
}

/// Refuses to replace a file without `--force`. A pipe or device is not replaced, only written to.
pub(crate) fn require_free(path: &Path, force: bool) -> Result<(), Failure> {
    match path.metadata() {
        Ok(old) if old.is_dir() => Err(Failure::of_file(path, "it is a folder")),
        Ok(old) if old.is_file() && !force => Err(Failure::of_file(
            path,
            "it exists already; pass --force to replace it",
        )),
        _ => Ok(()),
    }
}

/// Stdout's other names lead to the file that it is redirected to, which must not be replaced.
pub(crate) fn is_stdout(path: &Path) -> bool {
    is_standard(path) || ["/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path)
}

pub(crate) fn is_terminal(path: &Path) -> bool {
    (is_stdout(path) || path == Path::new("/dev/tty")) && io::stdout().is_terminal()
}
