//! The options of reading.

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gridfiles_detect::Format;
use gridfiles_io::{FileBytes, Limits};

use crate::model::{DType, Slice};

/// Defines a `with_*` method for each field that it is given.
macro_rules! setters {
    ($($method:ident($field:ident: $type:ty),)+) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = $field.into();
            self
        }
    )+};
}

pub(super) use setters;

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnChoice {
    /// The column with this heading, in either case.
    Name(String),
    /// The column at this position, from 1.
    Number(usize),
}

/// Digits are a number, and anything else is a name.
impl From<&str> for ColumnChoice {
    fn from(text: &str) -> Self {
        match text.trim().parse() {
            Ok(number) => Self::Number(number),
            Err(_) => Self::Name(text.trim().to_owned()),
        }
    }
}

impl From<usize> for ColumnChoice {
    fn from(number: usize) -> Self {
        Self::Number(number)
    }
}

/// A function that maps an open file into memory. See [`ReadOptions::with_mapper`].
pub type Mapper = fn(&File) -> io::Result<FileBytes>;

/// How to read an input. An option that has no effect on the input gets a
/// [`Warning::Unused`](crate::Warning::Unused).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of a file that is opened, instead of what its content or extension says.
    pub format: Option<Format>,
    /// Maps files that would otherwise be read into memory.
    pub mapper: Option<Mapper>,
    /// What the input may expand to, and how many threads may work on it.
    pub limits: Limits,
    /// The memory that a conversion may use for data that it has to keep or sort, instead of 1 GiB.
    /// The rest goes to temporary files. Less than 64 MiB counts as that.
    pub max_memory: Option<u64>,
    /// RawArray: the codec, where two readings fit.
    pub codec: Option<rawarray::Codec>,
    /// RawArray, mm-repr and mm-dist: read the whole frames or rows of a truncated file.
    pub salvage: bool,
    /// MGS pairs: the version, where the files do not tell.
    pub mgs_version: Option<mgs::Version>,
    /// MGS pairs: the id width, where the files do not tell.
    pub id_width: Option<mgs::IdWidth>,
    /// MGS: the revision of a CG file, where two readings fit.
    pub cg_revision: Option<mgs::CgRevision>,
    /// MTRX: which of several matrices, from 0.
    pub item: Option<usize>,
    /// Tables: the byte between cells. A space stands for any run of spaces.
    pub delimiter: Option<u8>,
    /// Tables: the decimal mark.
    pub decimal: Option<Decimal>,
    /// Tables: whether a row of column names comes before the data.
    pub header: Option<bool>,
    /// Tables: the first column labels the rows, even if it holds numbers.
    pub row_labels: bool,
    /// Tables: how many lines to skip at the top.
    pub skip_rows: u64,
    /// Tables: an empty cell among numbers is NaN.
    pub empty_as_nan: bool,
    /// Tables: the columns to read. For an edge list: the source, the target and perhaps the weight.
    pub columns: Vec<ColumnChoice>,
    /// Graphs: each edge goes both ways.
    pub undirected: bool,
    /// A name for each index of an array's first dimension, or for each vertex of a graph, as from
    /// [`read_labels`](crate::read_labels).
    /// Like the next two, this has no part in a summary or a check.
    pub labels: Vec<String>,
    /// Arrays: the part to read. Of a plain file that is mapped, only that part's pages are touched.
    pub slice: Option<Slice>,
    /// Arrays: leave out the dimensions of 1, after slicing.
    pub squeeze: bool,
    /// Another thread can set this to end the work with [`Error::Stopped`](crate::Error::Stopped).
    /// It is seen between blocks, but not while a format's own crate checks or decodes a whole file.
    pub stop: Option<Arc<AtomicBool>>,
    /// The type to read values or weights as, instead of the file's. Like the next two, this is for
    /// reading an array, a graph or records. In a conversion, it stands in for the same option of
    /// [`WriteOptions`](crate::WriteOptions).
    pub dtype: Option<DType>,
    /// Allow values to change and data to be dropped.
    pub lossy: bool,
    /// Read distances as SciPy's condensed vector, instead of as a square.
    pub condensed: bool,
    /// Where to keep temporary files, instead of the system's directory or beside the output.
    pub temp_dir: Option<PathBuf>,
    /// The points, matrices or rows to keep, in this order: their labels, or without
    /// [`labels`](Self::labels) their indices from 0. For a graph, these are the names or the ids of
    /// the vertices of a subgraph. It applies before [`slice`](Self::slice).
    pub select: Option<Vec<String>>,
}

impl ReadOptions {
    setters! {
        with_format(format: Format),
        with_limits(limits: Limits),
        with_max_memory(max_memory: u64),
        with_codec(codec: rawarray::Codec),
        with_salvage(salvage: bool),
        with_mgs_version(mgs_version: mgs::Version),
        with_id_width(id_width: mgs::IdWidth),
        with_cg_revision(cg_revision: mgs::CgRevision),
        with_item(item: usize),
        with_delimiter(delimiter: u8),
        with_decimal(decimal: Decimal),
        with_header(header: bool),
        with_row_labels(row_labels: bool),
        with_skip_rows(skip_rows: u64),
        with_empty_as_nan(empty_as_nan: bool),
        with_undirected(undirected: bool),
        with_labels(labels: Vec<String>),
        with_select(select: Vec<String>),
        with_slice(slice: Slice),
        with_squeeze(squeeze: bool),
        with_stop(stop: Arc<AtomicBool>),
        with_dtype(dtype: DType),
        with_lossy(lossy: bool),
        with_condensed(condensed: bool),
    }

    /// Sets [`temp_dir`](Self::temp_dir).
    #[must_use]
    pub fn with_temp_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.temp_dir = Some(path.into());
        self
    }

    /// Returns true if an option picks or names parts of the data.
    pub(crate) fn picks_or_names(&self) -> bool {
        self.slice.is_some() || self.select.is_some() || !self.labels.is_empty()
    }

    /// Sets [`columns`](Self::columns), from names or from numbers.
    #[must_use]
    pub fn with_columns<C: Into<ColumnChoice>>(
        mut self,
        columns: impl IntoIterator<Item = C>,
    ) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Has `mapper` map an input instead of reading it, so that only the pages in use take memory.
    /// Over 32 MiB of piped, gzipped or transcoded input then goes to a temporary file, which
    /// `mapper` maps too.
    ///
    /// Mapping is unsafe, since another process can change the file, so the caller supplies it:
    ///
    /// ```
    /// use gridfiles_convert::ReadOptions;
    /// use gridfiles_io::FileBytes;
    ///
    /// // SAFETY: nothing changes this program's inputs while it runs.
    /// let options = ReadOptions::default().with_mapper(|file| unsafe { FileBytes::map_file(file) });
    /// ```
    #[must_use]
    pub fn with_mapper(mut self, mapper: Mapper) -> Self {
        self.mapper = Some(mapper);
        self
    }
}
