//! The options of reading.

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gridfiles_detect::Format;
use gridfiles_io::support::{Audience, Version};
use gridfiles_io::{Encoding, FileBytes, Limits};

use crate::model::{DType, Slice};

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
///
/// ```
/// use gridfiles_convert::{DType, ReadOptions};
///
/// let mut options = ReadOptions::default();
/// options.dtype = Some(DType::Float32);
/// options.slice = Some(":,:,5".parse()?);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of a file that is opened, instead of what its content or extension says.
    pub format: Option<Format>,
    /// Maps files that would otherwise be read into memory.
    pub mapper: Option<Mapper>,
    /// Who may read all the files that the data comes from.
    pub(crate) audience: Audience,
    /// The versions whose data the file, its partner and its side file must still have.
    pub(crate) versions: [Option<Version>; 3],
    /// Whether there was a side file at the time of those versions.
    pub(crate) had_side_file: bool,
    /// The file that the labels were read from. If it is the input's side file, the user vouches for that.
    pub(crate) labels_file: Option<PathBuf>,
    /// Whether only values will be given to the caller, so that it needs no names from a side file.
    pub(crate) skips_names: bool,
    /// Whether a graph's matrix has a row for each id up to the largest.
    pub(crate) keeps_ids: bool,
    /// Neither read nor write `NAME.aux.json`, the side file that has what a format cannot hold.
    pub no_aux: bool,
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
    /// Text: the encoding of a file that has no byte-order mark, instead of UTF-8.
    pub encoding: Option<&'static Encoding>,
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
    /// Tables: whether a line that starts with `#` or `%` is a comment.
    pub comments: Option<bool>,
    /// Tables: the row below the header has units, which are metadata.
    pub units: bool,
    /// Tables: the rows are those of an adjacency matrix or of distances, and not a list.
    pub matrix: bool,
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
    /// Work that is stopped replaces no file.
    pub stop: Option<Arc<AtomicBool>>,
    /// The type to read values or weights as, instead of the input's. An output then has that type.
    pub dtype: Option<DType>,
    /// Distances are SciPy's condensed vector instead of a square: in the result, or in the input if
    /// the output is a file of distances.
    pub condensed: bool,
    /// Where to keep temporary files, instead of the system's directory or beside the output.
    pub temp_dir: Option<PathBuf>,
    /// The points, matrices or rows to keep, in this order: their labels, or else
    /// their indices from 0. For a graph, these are the names or the ids of
    /// the vertices of a subgraph. It applies before [`slice`](Self::slice).
    pub select: Option<Vec<String>>,
}

impl ReadOptions {
    /// Sets [`max_memory`](Self::max_memory).
    #[must_use]
    pub fn with_max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// Returns true if an option picks or names parts of the data.
    pub(crate) fn picks_or_names(&self) -> bool {
        self.slice.is_some() || self.select.is_some() || !self.labels.is_empty()
    }

    /// Has `mapper` map an input instead of reading it, so that only the pages in use take memory.
    /// Over 32 MiB of piped, gzipped or transcoded input then goes to a temporary file, which
    /// `mapper` maps too.
    ///
    /// If another process changes a mapped file, the work that read it fails with
    /// [`Error::Changed`](crate::Error::Changed). But a file that is shortened can kill the process before
    /// that. So mapping is unsafe, and the caller supplies it:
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
