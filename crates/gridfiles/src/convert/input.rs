use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::context::{Context, Progress};
use super::formats::{self, Destination, Source};
use super::{Excerpt, Raster, ReadOptions, Result, Summary, Warning, WriteOptions, look};
use crate::{AtomicFile, Format};

/// The bytes of a file of any readable [`Format`]. Nothing is read until a method asks for it.
///
/// Expanding distances and encoding a command stream use several threads, unless
/// [`ReadOptions::limits`] turns them off.
#[derive(Clone)]
#[must_use]
pub struct Input<'a> {
    format: Format,
    bytes: &'a [u8],
    pair_data: &'a [u8],
    options: ReadOptions,
    progress: Option<Arc<Progress>>,
}

impl<'a> Input<'a> {
    /// A file in `format`, which [`Format::detect`] or [`Format::from_path`] can tell.
    pub fn new(bytes: &'a [u8], format: Format) -> Self {
        Self {
            format,
            bytes,
            pair_data: &[],
            options: ReadOptions::default(),
            progress: None,
        }
    }

    /// The two files of an MGS 1 or 2 graph.
    pub fn pair(index: &'a [u8], data: &'a [u8]) -> Self {
        Self {
            pair_data: data,
            ..Self::new(index, Format::MgsPair)
        }
    }

    /// Sets how the file is read.
    pub fn with_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// Has `progress` called now and then with the share, 0 to 1, of the current pass over the
    /// data that is done. A conversion may take several passes.
    pub fn with_progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(progress)),
            ..self
        }
    }

    /// What the file holds. A graph's edges, and a table's rows, are counted in a pass.
    pub fn summary(&self) -> Result<Summary> {
        let ((contents, details), warnings) = self.look(|source, cx| source.describe(cx))?;
        Ok(Summary {
            format: self.format,
            contents,
            details,
            warnings,
        })
    }

    /// Reads all of the file, and fails at its first fault.
    pub fn validate(&self) -> Result<Vec<Warning>> {
        self.look(|source, cx| source.validate(cx))
            .map(|((), warnings)| warnings)
    }

    /// The first `limit` rows and columns, or edges, without a pass over the rest. LZ4 data and
    /// MGS pairs of unknown layout are the exceptions: they are read whole.
    pub fn excerpt(&self, limit: usize) -> Result<Excerpt> {
        let Some(start) = look::start_of_long_text(self.bytes, self.format) else {
            let (excerpt, warnings) =
                self.look(|source, cx| look::excerpt(source.data(cx)?, limit))?;
            return Ok(Excerpt {
                warnings,
                ..excerpt
            });
        };
        let excerpt = match self.format {
            Format::Csv | Format::Tsv => Input {
                bytes: start,
                ..self.clone()
            }
            .excerpt(limit)?,
            _ => look::first_lines(start, self.format, limit)?,
        };
        Ok(Excerpt {
            is_partial: true,
            ..excerpt
        })
    }

    /// Averages a plane of an array, or a graph's adjacency matrix, down to at most `max_side`
    /// cells a side. `index` picks the slice or matrix of an array with more than two dims.
    pub fn raster(&self, max_side: u32, index: Option<u64>) -> Result<Raster> {
        let (raster, warnings) = self
            .look(|source, cx| look::raster(source.data(cx)?, self.format, max_side, index, cx))?;
        Ok(Raster { warnings, ..raster })
    }

    /// Converts to a stream. After an error, the stream holds an unfinished file.
    pub fn write(
        &self,
        mut out: impl Write,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        self.convert(Destination::Stream(&mut out), format, options, None)
    }

    /// Converts to `path`, which may be the input's own. An old file stays whole until the new
    /// one is.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        let path = std::path::absolute(path)?;
        let is_device = path.metadata().is_ok_and(|old| !old.is_file());
        self.convert(
            Destination::Path(&path),
            format,
            options,
            path.parent().filter(|_| !is_device),
        )
    }

    fn convert(
        &self,
        destination: Destination<'_>,
        format: Format,
        options: &WriteOptions,
        folder: Option<&Path>,
    ) -> Result<Vec<Warning>> {
        options.check(format)?;
        let cx = Context {
            target: Some(format),
            output_folder: folder,
            ..self.context(options)
        };
        formats::write(&*self.open(&cx)?, destination, format, &cx)?;
        match cx.id_map.take() {
            Some(file) => AtomicFile::commit(file)?,
            None if options.id_map.is_some() => {
                cx.warn_dropped("the id map, as no vertices were numbered")
            }
            None => {}
        }
        Ok(cx.warnings.take())
    }

    fn look<T>(
        &self,
        work: impl FnOnce(&dyn Source, &Context<'_>) -> Result<T>,
    ) -> Result<(T, Vec<Warning>)> {
        let options = WriteOptions::default();
        let cx = self.context(&options);
        let outcome = work(&*self.open(&cx)?, &cx)?;
        Ok((outcome, cx.warnings.take()))
    }

    fn open(&self, cx: &Context<'_>) -> Result<Box<dyn Source + 'a>> {
        formats::open(self.format, self.bytes, self.pair_data, cx)
    }

    pub(super) fn context<'c>(&'c self, write: &'c WriteOptions) -> Context<'c> {
        Context {
            read: &self.options,
            write,
            target: None,
            input_len: self.bytes.len() + self.pair_data.len(),
            output_folder: None,
            progress: self.progress.as_deref(),
            warnings: Default::default(),
            id_map: Default::default(),
        }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("format", &self.format)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
