//! All that can be done with the bytes of a file.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use gridfiles_detect::Format;
use gridfiles_io::support::Audience;

use super::output::{Conversion, Destination, Subject};
use super::side::SideFile;
use super::stored::{Stored, blaming_changes, if_intact};
use super::{Array, Graph, Records, array_for_memory};
use crate::formats::{self, LongText, Origin, Source};
use crate::inspect::{self, Excerpt, Raster, RasterOptions, Summary};
use crate::model::{
    Content, Contents, Context, Data, Detail, Extras, KeyRole, Losses, Progress, ReadOptions,
    Request, Result, Shape, Warning, WriteOptions,
};
use crate::plan::{Planner, find_vertices, read_for_selection, select, take_matrix_as_graph};
use crate::text::Text;
use crate::transform::{cast_content, matrix_to_array};

/// For an excerpt, a text is read whole up to this length, and past it only so far.
const EXCERPT_BYTES: usize = 4 << 20;
/// The end of a quoted cell that goes on past that length is looked for so far.
const QUOTED_BYTES: usize = 64 << 20;

/// The bytes of a file of any readable [`Format`]. Nothing is read until a method asks for it.
///
/// Reading and writing text, expanding distances and encoding a command stream use several
/// threads, unless [`ReadOptions::limits`] turns them off.
///
/// ```
/// use gridfiles_convert::{Input, WriteOptions};
/// use gridfiles_detect::Format;
///
/// let table = Input::new(b"x;y\n1,5;2\n3;4,25\n", Format::Csv);
/// let mut json = Vec::new();
/// table.write(&mut json, Format::Json, &WriteOptions::default())?;
///
/// assert_eq!(json, b"[\n{\"x\":1.5,\"y\":2.0},\n{\"x\":3.0,\"y\":4.25}\n]\n");
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Input<'a> {
    origin: Origin<'a>,
    /// The files that the bytes are from, if they are. Every result is checked against these.
    pub(super) files: &'a [Stored],
    pub(super) side_file: Option<&'a SideFile>,
    /// What the expansion limit is relative to: the bytes as they were stored.
    stored_len: usize,
    options: ReadOptions,
    allows_losses: bool,
    progress: Option<Progress>,
}

impl<'a> Input<'a> {
    /// A file in `format`, which [`Format::detect`] or [`Format::from_path`] can tell.
    pub fn new(bytes: &'a [u8], format: Format) -> Self {
        let origin = Origin {
            format,
            extension: Some(format),
            bytes,
            is_start_only: false,
            partner: &[],
            watch: None,
            table: None,
        };
        Self::from_origin(origin, bytes.len(), &[])
    }

    /// The two files of an MGS 1 or 2 graph.
    pub fn pair(index: &'a [u8], data: &'a [u8]) -> Self {
        let origin = Origin {
            format: Format::MgsPair,
            extension: None,
            bytes: index,
            is_start_only: false,
            partner: data,
            watch: None,
            table: None,
        };
        Self::from_origin(origin, index.len() + data.len(), &[])
    }

    /// The two files of a BART array.
    pub fn cfl(data: &'a [u8], header: &'a [u8]) -> Self {
        let mut input = Self::pair(data, header);
        input.origin.format = Format::Cfl;
        input
    }

    pub(super) fn options(&self) -> &ReadOptions {
        &self.options
    }

    pub(super) fn format(&self) -> Format {
        self.origin.format
    }

    pub(super) fn from_origin(origin: Origin<'a>, stored_len: usize, files: &'a [Stored]) -> Self {
        Self {
            origin,
            files,
            side_file: None,
            stored_len,
            options: ReadOptions::default(),
            allows_losses: false,
            progress: None,
        }
    }

    /// Sets how the file is read.
    pub fn with_options(self, mut options: ReadOptions) -> Self {
        options.audience = options.audience.and(self.options.audience);
        Self { options, ..self }
    }

    /// Lets values change as they are read into memory, as [`WriteOptions::lossy`] does in a conversion.
    /// For example, [`ReadOptions::dtype`] may then round them.
    pub fn allow_losses(self, allows_losses: bool) -> Self {
        Self {
            allows_losses,
            ..self
        }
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
        if_intact(self.files, || {
            let cx = self.context(Losses::Describing);
            let mut description = self.open(&cx)?.describe(&cx)?;
            if let Some(name) = self.own_side_file().and_then(|side| side.path.file_name()) {
                description.add("side_file", Detail::Text(name.display().to_string()));
            }
            if let Contents::Graph { vertices, .. } = &mut description.contents {
                *vertices = self.count_with_isolated(&cx).unwrap_or(*vertices);
            }
            Ok(Summary {
                format: self.origin.format,
                contents: description.contents,
                details: description.details,
                warnings: cx.take_warnings(),
            })
        })
    }

    /// Reads all of the file, and fails at its first fault, or at a value that cannot be read as it
    /// is written.
    pub fn validate(&self) -> Result<Vec<Warning>> {
        if_intact(self.files, || {
            let cx = self.context(Losses::Showing);
            self.open(&cx)?.validate(&cx)?;
            self.side_extras(&cx)?;
            Ok(cx.take_warnings())
        })
    }

    /// The first `limit` rows and columns, or edges, without a pass over the rest. LZ4 data and
    /// MGS pairs of unknown layout are the exceptions: they are read whole.
    pub fn excerpt(&self, limit: usize) -> Result<Excerpt> {
        if_intact(self.files, || {
            let cx = self.context(Losses::Showing);
            let mut origin = self.origin_with_layout(&cx);
            let start = start_of_long_text(origin).filter(|_| !self.options.picks_or_names());
            origin.bytes = start.unwrap_or(origin.bytes);
            origin.is_start_only = start.is_some();
            let mut excerpt = match formats::module(origin.format).long_text {
                LongText::Lines { comment_marks } if start.is_some() => {
                    let text = Text::decode(origin.bytes, &cx)?;
                    inspect::first_lines(&text, comment_marks, limit)
                }
                LongText::Lines { .. } | LongText::Start => {
                    let source = formats::open(origin, &cx)?;
                    // The start of a text need not have the rows or the vertices that a side file names.
                    let data = match start {
                        Some(_) => read_for_selection(source, &Request::any(), &cx)?,
                        None => self.data_of(source, &Request::any(), &cx)?,
                    };
                    let mut data = select(data, &cx)?;
                    // The numbers of a sparse matrix's entries could be taken for its labels.
                    if let Content::Graph(matrix) = &data.content
                        && matrix.columns.is_some()
                        && data.extras.has_labels()
                    {
                        data.content = Content::Array(matrix_to_array(matrix.clone(), &cx)?);
                    }
                    inspect::excerpt(data, limit, &cx)?
                }
            };
            excerpt.is_partial |= start.is_some();
            excerpt.warnings = cx.take_warnings();
            Ok(excerpt)
        })
    }

    /// Like [`excerpt`](Self::excerpt), for the edges from one vertex, which is given by its name or its
    /// id. It takes a pass over the graph.
    pub fn excerpt_of_vertex(&self, vertex: &str, limit: usize) -> Result<Excerpt> {
        if_intact(self.files, || {
            let (data, cx) = self.read(&Request::new(&[Shape::Graph]))?;
            let options = WriteOptions::default();
            let graph = Planner::new(data.extras, &options, &cx).graph(data.content)?;
            let id = find_vertices(&graph, &[vertex.to_owned()])?[0];
            let edges = graph.map_blocks(move |edges| edges.retain(|source, _| source == id));
            let mut excerpt = inspect::excerpt(Content::Graph(edges).into(), limit, &cx)?;
            excerpt.warnings = cx.take_warnings();
            Ok(excerpt)
        })
    }

    /// Averages the planes of an array, or a graph's adjacency matrix, down to pictures. A volume gives
    /// up to 25 slices, of which the first has the warnings. Distances leave out their diagonal, and a
    /// small graph shows its weights.
    pub fn rasters(&self, options: &RasterOptions) -> Result<Vec<Raster>> {
        if_intact(self.files, || {
            let (data, cx) = self.read(&Request::any())?;
            let mut rasters = inspect::rasters(data, options, &cx)?;
            rasters[0].warnings = cx.take_warnings();
            Ok(rasters)
        })
    }

    /// The data as an array, which borrows the file's bytes if they are plain. A graph gives its
    /// adjacency matrix.
    pub fn array(&self) -> Result<Array<'a>> {
        if_intact(self.files, || {
            let (data, cx) = self.read_array()?;
            Array::load(select(data, &cx)?, &cx)
        })
    }

    /// Like [`array`](Self::array), but gives `None` if the values would have to be decoded or copied.
    pub fn as_array(&self) -> Result<Option<Array<'a>>> {
        if self.origin.format.is_text() {
            return Ok(None);
        }
        let (data, cx) = self.read_array()?;
        let (array, extras) = array_for_memory(select(data, &cx)?, &cx)?;
        let stored = self.origin.bytes.as_ptr_range();
        let is_stored = |bytes: &[u8]| bytes.is_empty() || stored.contains(&bytes.as_ptr());
        if !array.as_bytes().is_some_and(|(bytes, _)| is_stored(bytes)) {
            return Ok(None);
        }
        Array::of_planned(array, extras, &cx).map(Some)
    }

    /// The data as a graph. An array of up to two dimensions gives its entries that are not zero.
    pub fn graph(&self) -> Result<Graph> {
        if_intact(self.files, || {
            let (data, cx) = self.read_cast(Request::new(&[Shape::Graph]))?;
            Graph::load(data, &cx)
        })
    }

    /// The data as columns, each of its own type. A vector or a matrix gives its columns.
    pub fn records(&self) -> Result<Records> {
        if_intact(self.files, || {
            let mut request = Request::columns();
            request.keeps_vectors = self.options.select.is_none() && self.options.dtype.is_none();
            request.takes_label_column = true;
            let (data, cx) = self.read_cast(request)?;
            Records::load(data, &cx)
        })
    }

    /// Converts to a stream. After an error, the stream holds an unfinished file.
    pub fn write(
        &self,
        mut out: impl Write,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        self.convert(Destination::Stream(&mut out), format, options)
    }

    /// Converts to `path`, which may be the input's own. An old file stays whole until the new
    /// one is. A path that ends in `.gz` is compressed.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        self.convert(Destination::Path(path.as_ref()), format, options)
    }

    fn convert(
        &self,
        destination: Destination<'_>,
        format: Format,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        blaming_changes(self.files, || {
            let context = |read: &ReadOptions, losses| self.context_with(read, losses);
            let mut read = self.options.clone();
            if let Some(side) = self.own_side_file() {
                read.audience = read.audience.and(Audience::of_path(&side.path));
            }
            let conversion = Conversion::new(format, &read, options, &destination, context)?;
            let source = self.open(&conversion.cx)?;
            conversion.run(Subject::File(self, source), destination)
        })
    }

    pub(super) fn read(&self, request: &Request) -> Result<(Data<'a>, Context)> {
        let cx = self.context(Losses::Showing);
        let data = select(self.data_of(self.open(&cx)?, request, &cx)?, &cx)?;
        Ok((data, cx))
    }

    /// The data for an array in memory, before any part of it is selected.
    pub(crate) fn read_array(&self) -> Result<(Data<'a>, Context)> {
        let mut request = Request::new(&[Shape::Array, Shape::Distances]);
        if self.options.condensed {
            request.shapes.reverse();
        }
        self.read_typed(request)
    }

    /// The selected data, in the type that the options ask for.
    fn read_cast(&self, request: Request) -> Result<(Data<'a>, Context)> {
        let (data, cx) = self.read_typed(request)?;
        let mut data = select(data, &cx)?;
        data.content = cast_content(data.content, self.options.dtype, &cx)?;
        Ok((data, cx))
    }

    /// Text has no type of its own, so it is read in the one that the options ask for.
    fn read_typed(&self, mut request: Request) -> Result<(Data<'a>, Context)> {
        let cx = self.context(Losses::Reading.unless_lossy(self.allows_losses));
        request.dtype = self.options.dtype.filter(|dtype| !dtype.is_opaque());
        let data = self.data_of(self.open(&cx)?, &request, &cx)?;
        Ok((data, cx))
    }

    pub(crate) fn open(&self, cx: &Context) -> Result<Box<dyn Source<'a> + 'a>> {
        formats::open(self.origin_with_layout(cx), cx)
    }

    fn origin_with_layout(&self, cx: &Context) -> Origin<'a> {
        Origin {
            table: self.side_of_text(cx).and_then(|extras| extras.table),
            ..self.origin
        }
    }

    /// Only a text can need its side file for its values. If that is damaged or stale, the text stands alone.
    fn side_of_text(&self, cx: &Context) -> Option<&'a Extras<'static>> {
        let side = self
            .own_side_file()
            .filter(|_| self.origin.format.is_text());
        Some(&side?.own(self.files, cx).ok()??.extras)
    }

    fn own_side_file(&self) -> Option<&'a SideFile> {
        self.side_file.filter(|_| !self.options.no_aux)
    }

    /// The data of `source`, which is this input's, with what its side file adds. Nothing is selected yet.
    pub(super) fn data_of(
        &self,
        source: Box<dyn Source<'a> + 'a>,
        request: &Request,
        cx: &Context,
    ) -> Result<Data<'a>> {
        let mut data = read_for_selection(source, request, cx)?;
        let is_needed = !cx.options().skips_names || self.count_with_isolated(cx).is_some();
        if let Some(side) = self
            .own_side_file()
            .filter(|side| is_needed || side.is_named(cx))
        {
            data = side.restore(data, self.files, cx)?;
        }
        take_matrix_as_graph(&mut data, request, cx);
        Ok(data)
    }

    /// The number of vertices of a list whose isolated ones are only in its side file.
    fn count_with_isolated(&self, cx: &Context) -> Option<u64> {
        let (keys, role) = self.side_of_text(cx)?.keys.as_ref()?;
        (*role == KeyRole::Ends).then(|| keys.count())
    }

    /// The content of the side file, for a copy of the main file.
    pub(super) fn side_extras(&self, cx: &Context) -> Result<Extras<'static>> {
        let side = self
            .own_side_file()
            .map(|side| side.own(self.files, cx))
            .transpose()?;
        Ok(side
            .flatten()
            .map(|side| side.extras.clone())
            .unwrap_or_default())
    }

    /// The same input, for a caller that gets no names. It needs those only to select by them.
    pub(crate) fn for_values(mut self) -> Self {
        self.options.skips_names = self.options.select.is_none() && !self.options.keeps_ids;
        self
    }

    pub(crate) fn context(&self, losses: Losses) -> Context {
        self.context_with(&self.options, losses)
    }

    fn context_with(&self, options: &ReadOptions, losses: Losses) -> Context {
        Context::new(options, losses, self.stored_len).with_progress(self.progress.clone())
    }
}

/// The first whole lines of a text that is too long to read for an excerpt.
fn start_of_long_text(origin: Origin<'_>) -> Option<&[u8]> {
    let start = origin
        .bytes
        .get(..EXCERPT_BYTES)
        .filter(|_| origin.format.is_text())?;
    let mut end = memchr::memrchr2(b'\n', b'\r', start)?;
    if memchr::memchr_iter(b'"', &start[..end]).count() % 2 == 1 {
        end = end_of_quoted_row(origin.bytes, end).unwrap_or(end);
    }
    // A cut before the line end keeps UTF-16's units whole, in either byte order.
    let is_utf16 = start[..64].contains(&0);
    Some(&origin.bytes[..if is_utf16 { end & !1 } else { end }])
}

/// The first line end outside quotes, given that `offset` is within them.
fn end_of_quoted_row(text: &[u8], offset: usize) -> Option<usize> {
    let rest = &text[offset..text.len().min(offset + QUOTED_BYTES)];
    let mut is_quoted = true;
    for distance in memchr::memchr3_iter(b'"', b'\n', b'\r', rest) {
        if rest[distance] == b'"' {
            is_quoted = !is_quoted;
        } else if !is_quoted {
            return Some(offset + distance);
        }
    }
    (!is_quoted).then_some(offset + rest.len())
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("format", &self.origin.format)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
