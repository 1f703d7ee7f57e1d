//! Opening a file by its path: undoing gzip, finding the format, and finding a pair's other file.

use std::fmt;

use std::io::Read;

use std::path::{Path, PathBuf};

use gridfiles_detect::Format;
use gridfiles_detect::signature::{self, has_gzip_extension, without_gzip_extension};
use gridfiles_io::FileBytes;
use gridfiles_io::support::{Audience, Version};

use super::container::{require_text, unwrap};
use super::output::{check_options, format_of};
use super::paths::{is_file_of, require_id_map_apart, with_added_extension};
use super::side::SideFile;
use super::stored::Stored;
use super::{Array, Graph, Input, Records};
use crate::formats::{self, Origin};
use crate::model::{
    Context, Error, Losses, ReadOptions, Result, Unsuitable, Usage, Warning, WriteOptions,
};

/// Opens a file of any readable format, which may be gzipped.
///
/// The format is that of the file's content, or else of its extension. Text that has neither is a
/// table. The file is read into memory; [`ReadOptions::with_mapper`] can have it mapped instead.
pub fn open(path: impl AsRef<Path>) -> Result<DataFile> {
    open_with(path, &ReadOptions::default())
}

/// Like [`open`], with options.
pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<DataFile> {
    let path = path.as_ref();
    DataFile::new(
        Stored::load(path, options, options.versions[0].as_ref())?,
        Some(path),
        options,
    )
}

/// Converts the file at `source` to `target`, in the format that its extension or
/// [`WriteOptions::format`] names. An old file stays whole until the new one is.
pub fn convert_file(
    source: impl AsRef<Path>,
    target: impl AsRef<Path>,
    read: &ReadOptions,
    write: &WriteOptions,
) -> Result<Vec<Warning>> {
    let source = source.as_ref();
    let target = target.as_ref();
    let format = format_of(target, write)?;
    check_options(read, write, format)?;
    require_id_map_apart(write, source, read.format)?;
    let mut read = read.clone();

    // Windows refuses to replace a file while it is mapped.
    if cfg!(windows) && is_file_of(source, target, Some(format)) {
        read.mapper = None;
    }
    open_with(source, &read)?
        .input()
        .save(target, format, write)
}

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct DataFile {
    format: Format,
    extension: Option<Format>,
    /// Whether the file was gzipped, so that `bytes` are not its own.
    pub(crate) is_unpacked: bool,
    /// The file, and then the second one of a pair.
    pub(super) files: Vec<Stored>,
    pub(super) side_file: Option<SideFile>,
    /// The length of the files as they were stored.
    stored_len: usize,

    pub(crate) options: ReadOptions,
    allows_losses: bool,
}

impl DataFile {
    /// Like [`open_with`], for a stream, which is read to its end. A pair cannot be one.
    pub fn from_reader(reader: impl Read, options: &ReadOptions) -> Result<Self> {
        if let Some(format) = options
            .format
            .filter(|&format| format.partner_extension().is_some())
        {
            return Err(Usage::PairInStream { format }.into());
        }
        let stored = Stored {
            bytes: context(options).buffer(reader)?,
            watch: None,
            audience: Audience::Anyone,
        };
        Self::new(stored, None, options)
    }

    fn new(mut stored: Stored, path: Option<&Path>, options: &ReadOptions) -> Result<Self> {
        // PHYLIP's files are told from other text by their content alone.
        let is_telling = |format: &Format| *format != Format::Phylip;
        let given = options.format.filter(is_telling);
        let named = options.format.or_else(|| Format::from_path(path?));
        let named = named.filter(is_telling);
        let partner_extension = named.and_then(Format::partner_extension);
        // A pair has no signature, so its first bytes may be any by chance.
        let trusts_signatures = partner_extension.is_none() || path.is_some_and(has_gzip_extension);
        let mut stored_len = stored.bytes.len();
        let is_unpacked = trusts_signatures && stored.bytes.starts_with(signature::GZIP);
        let mut side_file = None;
        if let Some(path) = path.filter(|_| !options.no_aux) {
            side_file = SideFile::find(path, is_unpacked.then_some(&stored.bytes))?;
            stored_len =
                stored_len.saturating_add(side_file.as_ref().map_or(0, |side| side.len as usize));
        }
        if trusts_signatures {
            stored.bytes = unwrap(stored.bytes, options)?;
        }
        let bytes = &stored.bytes;

        let partner_path = path
            .zip(partner_extension)
            .map(|(path, extension)| partner_path(path, extension));
        let format = match &partner_path {
            Some(partner) if partner.exists() => named,
            _ => given.or_else(|| Format::detect(bytes)).or(named),
        };
        if format.is_none()
            && let Some(path) = path
        {
            refuse_partner(path)?;
        }
        if format.is_none() && bytes.is_empty() {
            return Err(Error::Empty);
        }
        if format.is_none() {
            require_text(bytes, options)?;
        }
        let mut files = vec![stored];
        if let Some(partner_path) = partner_path.filter(|_| format == named) {
            let mut partner = Stored::load(&partner_path, options, options.versions[1].as_ref())?;
            stored_len += partner.bytes.len();
            if has_gzip_extension(&partner_path) {
                partner.bytes = unwrap(partner.bytes, options)?;
            }
            files.push(partner);
        }
        if let (Some(path), [Some(_), _, earlier]) = (path, &options.versions) {
            let reopen = || SideFile::reopen(side_file.take(), earlier.as_ref(), path);
            side_file = options.had_side_file.then(reopen).transpose()?;
        }
        // Even the values of a text can depend on its side file.
        if let Some(side) = &side_file
            && side.is_changed
            && format.is_none_or(Format::is_text)
        {
            return Err(side.changed());
        }
        if let Some(side) = &side_file {
            side.read_early(&files, &Context::new(options, Losses::Reading, stored_len));
        }
        let mut options = options.clone();
        options.audience = files
            .iter()
            .map(|file| file.audience)
            .fold(options.audience, Audience::and);
        Ok(Self {
            format: format.unwrap_or(Format::Csv),
            extension: path.map_or(format, Format::from_path),
            is_unpacked,
            files,
            side_file,
            stored_len,
            options,
            allows_losses: false,
        })
    }

    /// See [`Input::allow_losses`].
    #[must_use]
    pub fn allow_losses(self, allows_losses: bool) -> Self {
        Self {
            allows_losses,
            ..self
        }
    }

    /// Gives a graph's adjacency matrix a row for every id from 1, or from 0 if there is such a vertex, up to the
    /// largest. Without this, a graph whose ids have gaps cannot be read as an array.
    #[must_use]
    pub fn keep_ids(mut self, keeps_ids: bool) -> Self {
        self.options.keeps_ids = keeps_ids;
        self
    }

    /// Keeps the side file valid although the values are about to be changed in place.
    pub(crate) fn allow_changes(&self) -> Result {
        let cx = self.input().context(Losses::Reading);
        self.side_file
            .iter()
            .try_for_each(|side| side.allow_changes(&self.files, &cx))
    }

    /// The file's bytes, after any gzip is undone. An [`Array`] of plain values borrows from these.
    pub fn as_bytes(&self) -> &[u8] {
        &self.files[0].bytes
    }

    /// Hands over those bytes.
    pub fn into_bytes(mut self) -> FileBytes {
        self.files.swap_remove(0).bytes
    }

    /// The format. Text whose format is unknown counts as [`Format::Csv`].
    pub fn format(&self) -> Format {
        self.format
    }

    /// The file, to summarise, check, excerpt or convert.
    pub fn input(&self) -> Input<'_> {
        let origin = Origin {
            format: self.format,
            extension: self.extension,
            bytes: self.as_bytes(),
            is_start_only: false,
            partner: self.files.get(1).map_or(&[], |partner| &partner.bytes),
            watch: self.files[0].watch.as_ref().filter(|_| !self.is_unpacked),
            table: None,
        };
        let mut input = Input::from_origin(origin, self.stored_len, &self.files);
        input.side_file = self.side_file.as_ref();
        input
            .with_options(self.options.clone())
            .allow_losses(self.allows_losses)
    }

    /// The data as an array: see [`Input::array`].
    pub fn array(&self) -> Result<Array<'_>> {
        self.input().array()
    }

    /// The data as a graph: see [`Input::graph`].
    pub fn graph(&self) -> Result<Graph> {
        self.input().graph()
    }

    /// The data as columns: see [`Input::records`].
    pub fn records(&self) -> Result<Records> {
        self.input().records()
    }

    /// What each of its mapped files was like when it was opened, for [`ReadOptions::versions`].
    pub(crate) fn versions(&self) -> Vec<Vec<u8>> {
        let of_file =
            |index: usize| Some(self.files.get(index)?.watch.as_ref()?.version().to_bytes());
        // A side file that could not be opened has no version, but must not be forgotten.
        let of_side = self
            .side_file
            .as_ref()
            .map(|side| side.version().map_or(vec![0], Version::to_bytes));
        [of_file(0), of_file(1), of_side]
            .map(Option::unwrap_or_default)
            .into()
    }

    /// Whether the file's format and wrapping allow for elements that are read where they are stored.
    pub(crate) fn can_be_plain(&self) -> bool {
        !self.is_unpacked
            && !self.format.is_text()
            && formats::module(self.format).arrays().is_some()
    }

    /// Fails if `what` may not take so many bytes.
    pub(super) fn check_expansion(&self, what: &'static str, bytes: u64) -> Result {
        Ok(self
            .options
            .limits
            .check_bytes(what, bytes, self.stored_len)?)
    }
}

impl fmt::Debug for DataFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DataFile")
            .field("format", &self.format)
            .field("bytes", &self.files[0].bytes)
            .finish_non_exhaustive()
    }
}

pub(super) fn context(options: &ReadOptions) -> Context {
    Context::new(options, Losses::Reading, 0)
}

/// The other file of a pair. If `path` is gzipped, the other may be or not.
fn partner_path(path: &Path, extension: &str) -> PathBuf {
    let plain = without_gzip_extension(path).with_extension(extension);
    let gzipped = with_added_extension(&plain, "gz");
    if has_gzip_extension(path) && gzipped.exists() {
        gzipped
    } else {
        plain
    }
}

/// Fails if `path` is the second file of a pair whose first is beside it.
fn refuse_partner(path: &Path) -> Result {
    for format in Format::ALL {
        let is_partner = format
            .partner_extension()
            .is_some_and(|partner| path.extension() == Some(partner.as_ref()));
        let first = path.with_extension(format.extension());
        if is_partner && first.exists() {
            return Err(Unsuitable::Partner { main: first }.into());
        }
    }
    Ok(())
}
